//! The grammar of Lua 5.4, after section 9 of its reference manual.

use super::ast::{BinaryOp::*, *};
use super::literals::{self, long_bracket};
use bumpalo::Bump;

univocal::grammar! {
    pub mod lua(file: &'input [u8], arena: &'input Bump);

    skip r"[ \t-\r]+";
    // `a--b` is `a` and a comment.
    #[allow(lost_words)]
    skip r"--((?!\[)|\[=*(?![=\[]))[^\r\n]*";
    skip r"--\[=*\[" => long_bracket;

    #[display("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    // A numeral may not touch a letter or a further dot: `3x` and `1..2` are mistakes.
    #[display("a number")]
    token NUMBER = r"(?xi-u) (
        ([0-9]+ \.? [0-9]* | \. [0-9]+) (e[+-]?[0-9]+)?
        | 0x ([0-9a-f]+ \.? [0-9a-f]* | \. [0-9a-f]+) (p[+-]?[0-9]+)?
    ) (?![\w.])";

    #[display("a malformed number")] #[priority(-1)] #[allow(unused)]
    token MALFORMED = r"(?-u)\.?[0-9][\w.]*";

    #[display("a string")]
    token STRING = r#"(?x)
          "([^"\\\r\n] | \\([abfnrtv\\"'0-9] | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\}
                            | z[\ \t-\r]* | \r\n? | \n\r?))*"
        | '([^'\\\r\n] | \\([abfnrtv\\"'0-9] | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\}
                            | z[\ \t-\r]* | \r\n? | \n\r?))*'"#;

    #[display("a long string")]
    token LONG_STRING = r"\[=*\[" => long_bracket;

    #[display("`#!`")] #[contextual]
    token SHEBANG = r"#[^\n]*(?![^\n])";

    // Lua takes the longest operator wherever it stands, and so refuses `local a <const>= 1` and
    // `a...5`.
    #[allow(lost_words)] token ">=";
    #[allow(lost_words)] token "...";

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    /// A file.
    pub chunk -> Block<'input> { _:shebang? block }

    shebang {
        SHEBANG@span =>? match &file[..span.start] {
            b"" | b"\xef\xbb\xbf" => Ok(()),
            _ => Err("only the first line may start with `#`"),
        }
    }

    block -> Block<'input> {
        @span statements:statement* results:("return" values:list<expr>? ";"?)? => Block {
            statements: keep(arena, statements),
            results: results.map(Option::unwrap_or_default),
            span,
        },
    }

    statement -> Statement<'input> {
        ";" => Statement::Empty,
        targets:list<variable> "=" values:list<expr> => Statement::Assign(targets, values),
        call:call => Statement::Call(call),
        "::" label:name "::" => Statement::Label(label),
        "goto" label:name => Statement::Goto(label),
        "break"@span => Statement::Break(span),
        body:do_block => Statement::Do(body),
        "while" condition:expr body:do_block => Statement::While(condition, body),
        "repeat" body:block "until" condition:expr => Statement::Repeat(body, condition),
        "if" branches:(expr "then" block) ++ "elseif" otherwise:("else" block)? "end" =>
            Statement::If { branches: keep(arena, branches), otherwise },
        "for" name:name "=" start:kept "," limit:kept step:("," kept)? body:do_block =>
            Statement::NumericFor { name, start, limit, step, body },
        "for" names:list<name> "in" values:list<expr> body:do_block =>
            Statement::GenericFor { names, values, body },
        "function" path:name ++ "." method:(":" name)? function:function =>
            Statement::Function { path: keep(arena, path), method, function },
        "local" "function" name:name function:function => Statement::LocalFunction(name, function),
        "local" names:list<(name attribute?)> values:("=" list<expr>)? =>
            Statement::Local(names, values.unwrap_or_default()),
    }

    do_block -> Block<'input> { "do" block "end" }

    attribute -> Attribute {
        "<" word:NAME ">" =>? match word {
            "const" => Ok(Attribute::Const),
            "close" => Ok(Attribute::Close),
            _ => Err(format!("unknown attribute `{word}`")),
        }
    }

    expr -> Expr<'input> {
        "nil" => Expr::Nil,
        "true" => Expr::Bool(true),
        "false" => Expr::Bool(false),
        text:NUMBER => Expr::Number(text),
        "..."@span => Expr::Varargs(span),
        "function" function:function => Expr::Function(arena.alloc(function)),
        string,
        table,

        // Lua's known ambiguity: `a = f (g)()` is one statement, or else two. Lua always goes on
        // with the call, even where only two statements would parse, as in `a = f (g).x = 1`.
        #[prefer(shift)] #[allow(lost_words)] prefix,

        #[prec(UNARY)] op:unary_operator e:expr => Expr::Unary(op, arena.alloc(e)),
        l:expr "or" r:expr => Expr::Binary(arena.alloc(l), Or, arena.alloc(r)),
        l:expr "and" r:expr => Expr::Binary(arena.alloc(l), And, arena.alloc(r)),
        l:expr "<" r:expr => Expr::Binary(arena.alloc(l), Less, arena.alloc(r)),
        l:expr ">" r:expr => Expr::Binary(arena.alloc(l), Greater, arena.alloc(r)),
        l:expr "<=" r:expr => Expr::Binary(arena.alloc(l), LessOrEqual, arena.alloc(r)),
        l:expr ">=" r:expr => Expr::Binary(arena.alloc(l), GreaterOrEqual, arena.alloc(r)),
        l:expr "~=" r:expr => Expr::Binary(arena.alloc(l), NotEqual, arena.alloc(r)),
        l:expr "==" r:expr => Expr::Binary(arena.alloc(l), Equal, arena.alloc(r)),
        l:expr "|" r:expr => Expr::Binary(arena.alloc(l), BitOr, arena.alloc(r)),
        l:expr "~" r:expr => Expr::Binary(arena.alloc(l), BitXor, arena.alloc(r)),
        l:expr "&" r:expr => Expr::Binary(arena.alloc(l), BitAnd, arena.alloc(r)),
        l:expr "<<" r:expr => Expr::Binary(arena.alloc(l), ShiftLeft, arena.alloc(r)),
        l:expr ">>" r:expr => Expr::Binary(arena.alloc(l), ShiftRight, arena.alloc(r)),
        l:expr ".." r:expr => Expr::Binary(arena.alloc(l), Concatenate, arena.alloc(r)),
        l:expr "+" r:expr => Expr::Binary(arena.alloc(l), Add, arena.alloc(r)),
        l:expr "-" r:expr => Expr::Binary(arena.alloc(l), Subtract, arena.alloc(r)),
        l:expr "*" r:expr => Expr::Binary(arena.alloc(l), Multiply, arena.alloc(r)),
        l:expr "/" r:expr => Expr::Binary(arena.alloc(l), Divide, arena.alloc(r)),
        l:expr "//" r:expr => Expr::Binary(arena.alloc(l), FloorDivide, arena.alloc(r)),
        l:expr "%" r:expr => Expr::Binary(arena.alloc(l), Modulo, arena.alloc(r)),
        l:expr "^" r:expr => Expr::Binary(arena.alloc(l), Power, arena.alloc(r)),
    }

    unary_operator -> UnaryOp {
        "not" => UnaryOp::Not,
        "#" => UnaryOp::Length,
        "-" => UnaryOp::Negate,
        "~" => UnaryOp::BitNot,
    }

    /// What can be called or indexed.
    prefix -> Expr<'input> {
        variable:variable => Expr::Variable(variable),
        // The same ambiguity, after a call that could be a statement: `f() (g)()`.
        #[prefer(reduce)] #[allow(lost_words)] call:call => Expr::Call(call),
        "(" inner:kept ")" => Expr::Bracketed(inner),
    }

    variable -> Variable<'input> {
        name:name => Variable::Name(name),
        table:prefix "." key:name => Variable::Field(arena.alloc(table), key),
        table:prefix "[" key:kept "]" => Variable::Index(arena.alloc(table), key),
    }

    call -> Call<'input> {
        callee:prefix method:(":" name)? arguments:arguments =>
            Call { callee: arena.alloc(callee), method, arguments },
    }

    arguments -> &[Expr<'input>] {
        "(" all:list<expr>? ")" => all.unwrap_or_default(),
        only:(table | string) => arena.alloc([only]),
    }

    function -> Function<'input> {
        "(" (parameters, is_variadic):parameters ")" body:block "end" =>
            Function { parameters: keep(arena, parameters), is_variadic, body },
    }

    parameters -> (Vec<Name<'input>>, bool) {
        names:name ** "," => (names, false),
        names:(name ++ "," ",")? "..." => (names.unwrap_or_default(), true),
    }

    table -> Expr<'input> { "{" all:field **? ("," | ";") "}" => Expr::Table(keep(arena, all)) }

    field -> Field<'input> {
        value:expr => Field::Positional(value),
        key:name "=" value:expr => Field::Named(key, value),
        "[" key:expr "]" "=" value:expr => Field::Keyed(key, value),
    }

    string -> Expr<'input> {
        STRING@span =>? literals::string(&file[span], arena).map(Expr::String),
        LONG_STRING@span => Expr::String(literals::long_string(&file[span], arena)),
    }

    list<X> -> &[X] { items:X ++ "," => keep(arena, items) }
    kept -> &Expr<'input> { e:expr => arena.alloc(e) }
    name -> Name<'input> { text:NAME@span => Name { text, span } }
}

fn keep<T>(arena: &Bump, items: Vec<T>) -> &[T] {
    arena.alloc_slice_fill_iter(items)
}
