//! The grammar of Python 3.13, after its language reference.
//!
//! It is not LR(1): `(a, b)` may prove a target or a value, and `match (a)` a statement or a call.
//! The parser follows both ways until the text decides, and the build proves that it always does.

use super::ast::{ExprKind::*, PatternKind::*, StmtKind::*, *};
use super::build::{Arguments, Builder, push};
use super::{checks, literals};

univocal::grammar! {
    pub mod python(new: &Builder<'input>);

    // Lines

    skip r"#[^\r\n]*";
    // A backslash joins its line to the next, which must exist.
    skip r"\\(\r\n|\r(?!\n)|\n)(?=[\s\S])";

    #[brackets("(" ")", "[" "]", "{" "}")]
    layout
        #[display("the end of the line")] NEWLINE
        #[display("an indent")] INDENT
        #[display("a dedent")] DEDENT;

    // Names and literals

    #[display("a name")]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
    #[soft(NAME)] token "match";
    #[soft(NAME)] token "case";
    #[soft(NAME)] token "type";

    #[display("an integer")]
    token INTEGER = r"(?xi)
        [1-9](_?[0-9])* | 0(_?0)* | 0b(_?[01])+ | 0o(_?[0-7])+ | 0x(_?[0-9a-f])+";
    // `1.real` is a mistake in Python too: the dot belongs to the number.
    #[display("a float")] #[allow(lost_words)]
    token FLOAT = r"(?xi)
        ([0-9](_?[0-9])* \. ([0-9](_?[0-9])*)? | \. [0-9](_?[0-9])*) (e[+-]?[0-9](_?[0-9])*)?
        | [0-9](_?[0-9])* e[+-]?[0-9](_?[0-9])*";
    #[display("an imaginary number")]
    token IMAGINARY = r"(?xi)
        ([0-9](_?[0-9])* (\. ([0-9](_?[0-9])*)?)? | \. [0-9](_?[0-9])*) (e[+-]?[0-9](_?[0-9])*)? j";

    #[display("a string")]
    token STRING = r#"(?xsi) (u | r | b | br | rb)? (
          ''(?!') | '([^\\'\r\n] | \\. | \\\r\n)+' | '''('{0,2} ([^\\'] | \\.))*'''
        | ""(?!") | "([^\\"\r\n] | \\. | \\\r\n)+" | """("{0,2} ([^\\"] | \\.))*"""
    )"#;

    // The parts of f-strings

    #[display("an f-string")] #[priority(1)] token F = r#"(?i)f(?=['"])"#;
    #[display("a raw f-string")] #[priority(1)] token RAW_F = r#"(?i)(fr|rf)(?=['"])"#;
    #[contextual] token "'";
    #[contextual] token "\"";
    // The first three quotes in a row close a long string, so its text cannot end with one.
    #[contextual] #[allow(lost_words)] token "'''";
    #[contextual] #[allow(lost_words)] token "\"\"\"";
    #[contextual] token "{{";
    #[contextual] token "}}";
    // A backslash does not hide a brace, except in `\N{EM DASH}`.
    #[display("text")] #[verbatim]
    token TEXT = r#"(?x) ([^{}\\'"\r\n] | \\([^{}N] | \r\n | (?=[{}]) | N\{[^{}'"]*\}))+"#;
    #[display("text")] #[verbatim]
    token RAW_TEXT = r#"(?x) ([^{}\\'"\r\n] | \\([^{}] | \r\n | (?=[{}])))+"#;
    #[display("a line break")] #[verbatim] token BREAK = r"[\r\n]+";
    // In `f"{x:=9}"` the colon starts a format.
    #[contextual] token ":=";

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "@" "/" "//" "%";
    precedence UNARY;
    right "**";

    /// A source file.
    pub file -> Module<'_> { all:statements? => Module { body: new.list(all.unwrap_or_default()) } }

    statements -> Vec<Stmt<'_>> {
        all:statements? next:compound_statement => push(all, next, &[]),
        all:statements? (next, rest):line => push(all, next, &rest),
    }

    line -> (Stmt<'_>, Vec<Stmt<'_>>) {
        first:simple_statement rest:(";" simple_statement)* ";"? NEWLINE => (first, rest),
    }

    block -> Block<'_> {
        ":" (first, rest):line => new.chain(first, rest),
        ":" NEWLINE INDENT all:statements DEDENT => new.list(all),
    }

    // Simple statements

    simple_statement -> Stmt<'_> { @at kind:simple => new.node(at, kind) }

    simple -> StmtKind<'_> {
        value:value => Expression(value),
        targets:(targets "=")+ value:value => Assign { targets: new.list(targets), value },
        target:single_target op:augmented value:value => AugAssign { target, op, value },
        target:single_target@at ":" annotation:expression value:("=" value)? => {
            let is_simple = matches!(target.kind, Name(_)) && target.span == at;
            AnnAssign { target, annotation, value, is_simple }
        }
        "type" name:variable type_params:type_params "=" value:expression =>
            TypeAlias { name, type_params, value },
        "pass" => Pass,
        "break" => Break,
        "continue" => Continue,
        "return" value:expressions<expression>? => Return(value),
        "raise" => Raise { exception: None, cause: None },
        "raise" exception:expression cause:("from" expression)? =>
            Raise { exception: Some(exception), cause },
        "assert" test:expression message:("," expression)? => Assert { test, message },
        "del" targets:del_target ++? "," => Delete(new.list(targets)),
        "global" names:name ++ "," => Global(new.list(names)),
        "nonlocal" names:name ++ "," => Nonlocal(new.list(names)),
        "import" names:alias<dotted_name> ++ "," => Import(new.list(names)),
        "from" level:dots? module:dotted_name "import" names:imported =>
            ImportFrom { level: level.unwrap_or(0), module: Some(module), names },
        "from" level:dots "import" names:imported => ImportFrom { level, module: None, names },
    }

    value -> Expr<'_> { expressions<expression>, yield_expression<expression> }

    augmented -> Operator {
        "+=" => Operator::Add, "-=" => Operator::Sub, "*=" => Operator::Mult,
        "@=" => Operator::MatMult, "/=" => Operator::Div, "//=" => Operator::FloorDiv,
        "%=" => Operator::Mod, "**=" => Operator::Pow, "<<=" => Operator::LShift,
        ">>=" => Operator::RShift, "&=" => Operator::BitAnd, "^=" => Operator::BitXor,
        "|=" => Operator::BitOr,
    }

    imported -> &[Alias<'_>] {
        names:alias<name> ++ "," => new.list(names),
        "(" names:alias<name> ++? "," ")" => new.list(names),
        "*"@span => new.list([Alias { name: "*", rename: None, span }]),
    }

    alias<N> -> Alias<'_> { @span name:N rename:("as" name)? => Alias { name, rename, span } }
    dotted_name -> &str { first:name rest:("." name)* => new.dotted(first, rest) }
    dots -> usize { before:dots? last:("." | "...") => before.unwrap_or(0) + last.len() }

    // Targets

    targets -> Expr<'_> { star_target, @at items:commas<star_target> => new.node(at, Tuple(items)) }
    star_target -> Expr<'_> { target<star_target>, starred<target<star_target>> }
    del_target -> Expr<'_> { target<del_target> }
    single_target -> Expr<'_> { variable, member, "(" single_target ")" }

    target<Item> -> Expr<'_> {
        variable,
        member,
        "(" target<Item> ")",
        @at "(" items:commas<Item>? ")" => new.node(at, Tuple(items.unwrap_or_default())),
        @at "[" items:Item **? "," "]" => new.node(at, List(new.list(items))),
    }

    // Compound statements

    compound_statement -> Stmt<'_> { function, class, @at kind:compound => new.node(at, kind) }

    compound -> StmtKind<'_> {
        "if" branches,
        "while" test:named_expression body:block orelse:else_block => While { test, body, orelse },
        marker:"async"? "for" target:targets "in" iter:expressions<expression> body:block
            orelse:else_block => For { is_async: marker.is_some(), target, iter, body, orelse },
        marker:"async"? "with" items:with_items body:block =>
            With { is_async: marker.is_some(), items, body },
        "try" body:block "finally" finally:block =>
            Try(new.alloc(TryBlocks { body, handlers: &[], is_star: false, orelse: &[], finally })),
        "try" body:block (handlers, is_star):handlers orelse:else_block last:("finally" block)? => {
            let finally = last.unwrap_or_default();
            Try(new.alloc(TryBlocks { body, handlers, is_star, orelse, finally }))
        }
        "match" subject:subject ":" NEWLINE INDENT cases:case+ DEDENT =>
            Match { subject, cases: new.list(cases) },
    }

    branches -> StmtKind<'_> {
        test:named_expression body:block orelse:else_block => If { test, body, orelse },
        test:named_expression body:block ("elif" next:branches)@at =>
            If { test, body, orelse: new.list([new.node(at, next)]) },
    }

    else_block -> Block<'_> { "else" block, () => &[] }

    with_items -> &[WithItem<'_>] {
        items:with_item ++ "," => new.list(items),
        "(" items:with_item ++? "," ")" => new.list(items),
    }

    with_item -> WithItem<'_> {
        // Python's one ambiguity: `with (a, b):` has two items, or else one that is a tuple.
        #[tiebreak(reduce)]
        context:expression target:("as" star_target)? => WithItem { context, target },
    }

    handlers -> (&[Handler<'_>], bool) {
        all:handler+ => (new.list(all), false),
        all:star_handler+ => (new.list(all), true),
    }

    handler -> Handler<'_> {
        @span "except" body:block => Handler { class: None, name: None, body, span },
        @span "except" class:expression name:("as" name)? body:block =>
            Handler { class: Some(class), name, body, span },
    }

    star_handler -> Handler<'_> {
        @span "except" "*" class:expression name:("as" name)? body:block =>
            Handler { class: Some(class), name, body, span },
    }

    // Definitions

    decorator -> Expr<'_> { "@" named_expression _:NEWLINE }

    function -> Stmt<'_> {
        decorators:decorator* (
            marker:"async"? "def" name:name type_params:type_params
            "(" parameters:signature ")" returns:("->" expression)? body:block
        )@at => {
            let (decorators, is_async) = (new.list(decorators), marker.is_some());
            new.node(at, FunctionDef(new.alloc(Function {
                decorators, is_async, name, type_params, parameters, returns, body,
            })))
        }
    }

    class -> Stmt<'_> {
        decorators:decorator* (
            "class" name:name type_params:type_params arguments:("(" arguments ")")? body:block
        )@at => {
            let decorators = new.list(decorators);
            let (bases, keywords) = new.arguments(arguments.unwrap_or_default());
            let it = Class { decorators, name, type_params, bases, keywords, body };
            new.node(at, ClassDef(new.alloc(it)))
        }
    }

    signature -> &Parameters<'_> {
        parameters<annotated<expression>, annotated<star_expression<expression>>>,
    }

    /// `P` is a parameter, and `V` the one after `*`.
    parameters<P, V> -> &Parameters<'_> {
        all:ordinary_parameters<P, V>? =>? checks::defaults(new.alloc(all.unwrap_or_default())),
        first:default<P> ++ "," "," "/" rest:("," ordinary_parameters<P, V>?)? =>? {
            let rest = rest.flatten().unwrap_or_default();
            checks::defaults(new.alloc(Parameters { positional_only: new.list(first), ..rest }))
        }
    }

    ordinary_parameters<P, V> -> Parameters<'_> {
        star_parameters<P, V>,
        first:default<P> ++ "," rest:("," star_parameters<P, V>?)? =>
            Parameters { ordinary: new.list(first), ..rest.flatten().unwrap_or_default() },
    }

    star_parameters<P, V> -> Parameters<'_> {
        "*" star:V named:("," default<P>)* last:("," last_parameter<P>?)? =>
            new.star_parameters(Some(star), named, last.flatten()),
        "*" named:("," default<P>)+ last:("," last_parameter<P>?)? =>
            new.star_parameters(None, named, last.flatten()),
        last:last_parameter<P> => new.star_parameters(None, Vec::new(), Some(last)),
    }

    last_parameter<P> -> Parameter<'_> { "**" P _:","? }
    default<P> -> Parameter<'_> { it:P default:("=" expression)? => Parameter { default, ..it } }

    plain -> Parameter<'_> {
        name:name@span => Parameter { name, annotation: None, default: None, span },
    }

    annotated<A> -> Parameter<'_> {
        @span name:name annotation:(":" A)? => Parameter { name, annotation, default: None, span },
    }

    type_params -> &[TypeParam<'_>] { "[" all:type_param ++? "," "]" => new.list(all), () => &[] }

    type_param -> TypeParam<'_> {
        @span name:name bound:(":" expression)? default:("=" expression)? =>
            TypeParam { kind: TypeParamKind::TypeVar { bound }, name, default, span },
        @span "*" name:name default:("=" star_expression<expression>)? =>
            TypeParam { kind: TypeParamKind::TypeVarTuple, name, default, span },
        @span "**" name:name default:("=" expression)? =>
            TypeParam { kind: TypeParamKind::ParamSpec, name, default, span },
    }

    // Patterns

    subject -> Expr<'_> {
        named_expression,
        @at items:commas<element> => new.node(at, Tuple(items)),
    }

    case -> Case<'_> {
        "case" pattern:patterns guard:("if" named_expression)? body:block =>
            Case { pattern, guard, body },
    }

    patterns -> Pattern<'_> {
        pattern,
        @at items:commas<star_pattern> => new.node(at, MatchSequence(items)),
    }

    star_pattern -> Pattern<'_> { pattern, @at "*" name:capture => new.node(at, MatchStar(name)) }

    pattern -> Pattern<'_> {
        or_pattern,
        @at inner:or_pattern "as" name:binding => new.node(at, MatchAs(Some(inner), Some(name))),
    }

    or_pattern -> Pattern<'_> {
        closed_pattern,
        @at first:closed_pattern rest:("|" closed_pattern)+ =>
            new.node(at, MatchOr(new.chain(first, rest))),
    }

    closed_pattern -> Pattern<'_> { "(" pattern ")", @at kind:closed => new.node(at, kind) }

    closed -> PatternKind<'_> {
        name:capture => MatchAs(None, name),
        value:singleton => MatchSingleton(value),
        value:pattern_value => MatchValue(value),
        "(" items:commas<star_pattern>? ")" => MatchSequence(items.unwrap_or_default()),
        "[" items:star_pattern **? "," "]" => MatchSequence(new.list(items)),
        "{" pairs:key_pattern **? "," "}" => MatchMapping(new.list(pairs), None),
        "{" pairs:(key_pattern ++ "," ",")? "**" rest:binding ","? "}" =>
            MatchMapping(new.list(pairs.unwrap_or_default()), Some(rest)),
        class:path "(" items:pattern **? "," ")" => MatchClass(class, new.list(items), &[]),
        class:path "(" items:(pattern ++ "," ",")? named:(name "=" pattern) ++? "," ")" =>
            MatchClass(class, new.list(items.unwrap_or_default()), new.list(named)),
    }

    key_pattern -> (Expr<'_>, Pattern<'_>) { ((pattern_value | constant<singleton>) ":" pattern) }
    capture -> Option<&str> { name:name => Some(name).filter(|&it| it != "_") }
    binding -> &str { name:capture =>? checks::binding(name) }
    path -> Expr<'_> { variable, attribute<path> }

    pattern_value -> Expr<'_> {
        strings,
        attribute<path>,
        signed<real>,
        signed<imaginary>,
        @at l:signed<real> "+" r:constant<imaginary> => new.node(at, BinOp(l, Operator::Add, r)),
        @at l:signed<real> "-" r:constant<imaginary> => new.node(at, BinOp(l, Operator::Sub, r)),
    }

    signed<N> -> Expr<'_> {
        constant<N>,
        @at "-" number:constant<N> => new.node(at, UnaryOp(Unary::USub, number)),
    }

    // Expressions, from the loosest to the tightest

    /// What makes a tuple: one item or more, with at least one comma.
    commas<X> -> &[X] { first:X "," rest:X **? "," => new.chain(first, rest) }

    expressions<E> -> Expr<'_> {
        star_expression<E>,
        @at items:commas<star_expression<E>> => new.node(at, Tuple(items)),
    }

    yield_expression<E> -> Expr<'_> {
        @at "yield" value:expressions<E>? => new.node(at, Yield(value)),
        @at "yield" "from" value:E => new.node(at, YieldFrom(value)),
    }

    starred<X> -> Expr<'_> { @at "*" value:X => new.node(at, Starred(value)) }
    star_expression<E> -> Expr<'_> { E, starred<operand> }
    element -> Expr<'_> { named_expression, starred<operand> }

    named_expression -> Expr<'_> {
        expression,
        @at target:variable ":=" value:expression => new.node(at, NamedExpr { target, value }),
    }

    expression -> Expr<'_> {
        disjunction,
        conditional<expression>,
        @at "lambda" parameters:parameters<plain, plain> ":" body:expression =>
            new.node(at, Lambda { parameters, body }),
    }

    conditional<E> -> Expr<'_> {
        @at body:disjunction "if" test:disjunction "else" orelse:E =>
            new.node(at, IfExp { test, body, orelse }),
    }

    disjunction -> Expr<'_> {
        conjunction,
        @at first:conjunction rest:("or" conjunction)+ => new.node(at, Or(new.chain(first, rest))),
    }

    conjunction -> Expr<'_> {
        inversion,
        @at first:inversion rest:("and" inversion)+ => new.node(at, And(new.chain(first, rest))),
    }

    inversion -> Expr<'_> {
        operand,
        @at first:operand rest:(comparison operand)+ =>
            new.node(at, Compare(first, new.list(rest))),
        @at "not" value:inversion => new.node(at, UnaryOp(Unary::Not, value)),
    }

    comparison -> Comparison {
        "==" => Comparison::Eq, "!=" => Comparison::NotEq,
        "<" => Comparison::Lt, "<=" => Comparison::LtE,
        ">" => Comparison::Gt, ">=" => Comparison::GtE,
        "is" => Comparison::Is, "is" "not" => Comparison::IsNot,
        "in" => Comparison::In, "not" "in" => Comparison::NotIn,
    }

    operand -> Expr<'_> {
        @at l:operand "|" r:operand => new.node(at, BinOp(l, Operator::BitOr, r)),
        @at l:operand "^" r:operand => new.node(at, BinOp(l, Operator::BitXor, r)),
        @at l:operand "&" r:operand => new.node(at, BinOp(l, Operator::BitAnd, r)),
        @at l:operand "<<" r:operand => new.node(at, BinOp(l, Operator::LShift, r)),
        @at l:operand ">>" r:operand => new.node(at, BinOp(l, Operator::RShift, r)),
        @at l:operand "+" r:operand => new.node(at, BinOp(l, Operator::Add, r)),
        @at l:operand "-" r:operand => new.node(at, BinOp(l, Operator::Sub, r)),
        @at l:operand "*" r:operand => new.node(at, BinOp(l, Operator::Mult, r)),
        @at l:operand "@" r:operand => new.node(at, BinOp(l, Operator::MatMult, r)),
        @at l:operand "/" r:operand => new.node(at, BinOp(l, Operator::Div, r)),
        @at l:operand "//" r:operand => new.node(at, BinOp(l, Operator::FloorDiv, r)),
        @at l:operand "%" r:operand => new.node(at, BinOp(l, Operator::Mod, r)),
        #[prec(UNARY)] @at op:sign value:operand => new.node(at, UnaryOp(op, value)),
        @at l:operand "**" r:operand => new.node(at, BinOp(l, Operator::Pow, r)),
        @at "await" value:primary => new.node(at, Await(value)),
        primary,
    }

    sign -> Unary { "+" => Unary::UAdd, "-" => Unary::USub, "~" => Unary::Invert }

    primary -> Expr<'_> {
        variable,
        member,
        strings,
        constant<(singleton | real | imaginary)>,
        generator,
        "(" (named_expression | yield_expression<expression>) ")",
        @at kind:display => new.node(at, kind),
        @at "..." => new.node(at, Constant(Value::Ellipsis)),
        @at callee:primary "(" arguments:arguments ")" => {
            let (arguments, keywords) = new.arguments(arguments);
            new.node(at, Call { callee, arguments, keywords })
        }
        @at callee:primary only:generator =>
            new.node(at, Call { callee, arguments: new.list([only]), keywords: &[] }),
    }

    member -> Expr<'_> {
        attribute<primary>,
        @at value:primary "[" index:slices "]" => new.node(at, Subscript { value, index }),
    }

    attribute<X> -> Expr<'_> {
        @at value:X "." name:name => new.node(at, Attribute { value, name }),
    }

    slices -> Expr<'_> {
        slice,
        @at only:starred<expression> => new.node(at, Tuple(new.list([only]))),
        @at items:commas<(slice | starred<expression>)> => new.node(at, Tuple(items)),
    }

    slice -> Expr<'_> {
        named_expression,
        @at lower:expression? ":" upper:expression? step:(":" expression?)? =>
            new.node(at, Slice { lower, upper, step: step.flatten() }),
    }

    /// Positional arguments come first, then keywords and `*a`, and then keywords and `**a`.
    arguments -> Arguments<'_> {
        (positional_arguments | keyword_arguments | last_arguments) _:","?,
        () => Arguments::default(),
    }

    positional_arguments -> Arguments<'_> {
        all:(positional_arguments ",")? next:(named_expression | starred<expression>) =>
            all.unwrap_or_default().and(next),
    }

    keyword_arguments -> Arguments<'_> {
        all:((positional_arguments | keyword_arguments) ",")? next:keyword =>
            all.unwrap_or_default().and_keyword(next),
        all:keyword_arguments "," next:starred<expression> => all.and(next),
    }

    last_arguments -> Arguments<'_> {
        all:((positional_arguments | keyword_arguments | last_arguments) ",")?
            ("**" value:expression)@span =>
            all.unwrap_or_default().and_keyword(Keyword { name: None, value, span }),
        all:last_arguments "," next:keyword => all.and_keyword(next),
    }

    keyword -> Keyword<'_> {
        @span name:name "=" value:expression => Keyword { name: Some(name), value, span },
    }

    display -> ExprKind<'_> {
        "(" items:commas<element>? ")" => Tuple(items.unwrap_or_default()),
        "[" items:element **? "," "]" => List(new.list(items)),
        "{" items:element ++? "," "}" => Set(new.list(items)),
        "{" items:entry **? "," "}" => Dict(new.list(items)),
        "[" item:named_expression loops:loops "]" => ListComp(item, loops),
        "{" item:named_expression loops:loops "}" => SetComp(item, loops),
        "{" key:expression ":" value:expression loops:loops "}" => DictComp(key, value, loops),
    }

    generator -> Expr<'_> {
        @at "(" item:named_expression loops:loops ")" => new.node(at, GeneratorExp(item, loops)),
    }

    entry -> (Option<Expr<'_>>, Expr<'_>) {
        key:expression ":" value:expression => (Some(key), value),
        "**" value:operand => (None, value),
    }

    loops -> &[Comprehension<'_>] { all:comprehension+ => new.list(all) }

    comprehension -> Comprehension<'_> {
        marker:"async"? "for" target:targets "in" iter:disjunction tests:("if" disjunction)* =>
            Comprehension { is_async: marker.is_some(), target, iter, tests: new.list(tests) },
    }

    name -> &str { text:NAME => new.identifier(text) }
    variable -> Expr<'_> { name:name@at => new.node(at, Name(name)) }
    constant<V> -> Expr<'_> { value:V@at => new.node(at, Constant(value)) }

    singleton -> Value<'_> {
        "None" => Value::None, "True" => Value::Bool(true), "False" => Value::Bool(false),
    }

    real -> Value<'_> {
        text:INTEGER => literals::integer(text),
        text:FLOAT => Value::Float(literals::float(text)),
    }

    imaginary -> Value<'_> { text:IMAGINARY => Value::Imaginary(literals::float(text)) }

    // Strings

    strings -> Expr<'_> { @at first:string rest:string* =>? new.concatenate(at, first, rest) }

    string -> Expr<'_> {
        text:STRING@at =>? literals::string(new.arena, text).map(|it| new.node(at, Constant(it))),
        @at F parts:quoted<text> => new.joined(at, parts),
        @at RAW_F parts:quoted<raw<RAW_TEXT>> => new.joined(at, parts),
    }

    /// Inside one kind of quotes, the others are text.
    quoted<T> -> Vec<Expr<'_>> {
        "'" part<(T | raw<"\"">)>* "'",
        "\"" part<(T | raw<"'">)>* "\"",
        "'''" part<(T | raw<("'" | "\"" | BREAK)>)>* "'''",
        "\"\"\"" part<(T | raw<("'" | "\"" | BREAK)>)>* "\"\"\"",
    }

    part<T> -> Expr<'_> { T, field<T>, twice:("{{" | "}}")@at =>? new.text(at, &twice[1..], true) }
    text -> Expr<'_> { text:TEXT@at =>? new.text(at, text, false) }
    raw<T> -> Expr<'_> { text:T@at =>? new.text(at, text, true) }

    field<T> -> Expr<'_> {
        @at "{" value:field_value echo:"="? (conversion:conversion? format:format<T>? "}")@rest =>?
            new.field(at, value, echo.map(|_| rest.start), conversion, format),
    }

    field_value -> Expr<'_> { expressions<no_lambda>, yield_expression<no_lambda> }
    /// The colon of a `lambda` would start the format.
    no_lambda -> Expr<'_> { disjunction, conditional<no_lambda> }
    conversion -> char { "!"@mark name:NAME@at =>? checks::conversion(name, mark.end == at.start) }
    format<T> -> Expr<'_> { @at ":" parts:(T | field<T>)* => new.joined(at, parts) }
}
