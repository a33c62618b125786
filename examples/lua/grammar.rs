//! The grammar of Lua 5.4, after section 9 of its reference manual.

use crate::ast::{
    Attribute, BinaryOp, Block, Call, Expr, Field, Function, Name, Statement, UnaryOp, Variable,
};
use crate::lexer::Token::{self, Fixed};

univocal::grammar! {
    pub mod lua;

    extern Token<'input> {
        #[display("a name")] NAME(text: &'input str) = Token::Name(text),
        #[display("a number")] NUMBER(text: &'input str) = Token::Number(text),
        #[display("a string")] STRING(bytes: Vec<u8>) = Token::String(bytes),

        "and" = Fixed("and"), "break" = Fixed("break"), "do" = Fixed("do"), "else" = Fixed("else"),
        "elseif" = Fixed("elseif"), "end" = Fixed("end"), "false" = Fixed("false"),
        "for" = Fixed("for"), "function" = Fixed("function"), "goto" = Fixed("goto"),
        "if" = Fixed("if"), "in" = Fixed("in"), "local" = Fixed("local"), "nil" = Fixed("nil"),
        "not" = Fixed("not"), "or" = Fixed("or"), "repeat" = Fixed("repeat"),
        "return" = Fixed("return"), "then" = Fixed("then"), "true" = Fixed("true"),
        "until" = Fixed("until"), "while" = Fixed("while"),

        "+" = Fixed("+"), "-" = Fixed("-"), "*" = Fixed("*"), "/" = Fixed("/"), "//" = Fixed("//"),
        "%" = Fixed("%"), "^" = Fixed("^"), "#" = Fixed("#"), "&" = Fixed("&"), "~" = Fixed("~"),
        "|" = Fixed("|"), "<<" = Fixed("<<"), ">>" = Fixed(">>"), "==" = Fixed("=="),
        "~=" = Fixed("~="), "<=" = Fixed("<="), ">=" = Fixed(">="), "<" = Fixed("<"),
        ">" = Fixed(">"), "=" = Fixed("="), "(" = Fixed("("), ")" = Fixed(")"), "{" = Fixed("{"),
        "}" = Fixed("}"), "[" = Fixed("["), "]" = Fixed("]"), "::" = Fixed("::"), ";" = Fixed(";"),
        ":" = Fixed(":"), "," = Fixed(","), "." = Fixed("."), ".." = Fixed(".."),
        "..." = Fixed("..."),
    }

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
    pub chunk -> Block<'input> { block }

    block -> Block<'input> {
        statements:statement* results:("return" list:expr ** "," ";"?)? =>
            Block { statements, results },
    }

    statement -> Statement<'input> {
        ";" => Statement::Empty,
        targets:variable ++ "," "=" values:expr ++ "," => Statement::Assign(targets, values),
        call:call => Statement::Call(call),
        "::" label:name "::" => Statement::Label(label),
        "goto" label:name => Statement::Goto(label),
        "break"@span => Statement::Break(span),
        body:do_block => Statement::Do(body),
        "while" condition:expr body:do_block => Statement::While(condition, body),
        "repeat" body:block "until" condition:expr => Statement::Repeat(body, condition),
        "if" branches:(expr "then" block) ++ "elseif" otherwise:("else" block)? "end" =>
            Statement::If { branches, otherwise },
        "for" name:name "=" start:boxed "," limit:boxed step:("," boxed)? body:do_block =>
            Statement::NumericFor { name, start, limit, step, body },
        "for" names:name ++ "," "in" values:expr ++ "," body:do_block =>
            Statement::GenericFor { names, values, body },
        "function" path:name ++ "." method:(":" name)? function:function =>
            Statement::Function { path, method, function },
        "local" "function" name:name function:function => Statement::LocalFunction(name, function),
        "local" names:(name attribute?) ++ "," values:("=" expr ++ ",")? =>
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
        "function" function:function => Expr::Function(Box::new(function)),
        string,
        table,

        // Lua's known ambiguity: `a = f (g)()` is one statement, or else two. Lua always goes on
        // with the call, even where only two statements would parse, as in `a = f (g).x = 1`.
        #[prefer(shift)] #[allow(lost_words)] prefix,

        #[prec(UNARY)] op:unary_operator e:expr => Expr::Unary(op, Box::new(e)),
        l:expr "or" r:expr => binary(l, BinaryOp::Or, r),
        l:expr "and" r:expr => binary(l, BinaryOp::And, r),
        l:expr "<" r:expr => binary(l, BinaryOp::Less, r),
        l:expr ">" r:expr => binary(l, BinaryOp::Greater, r),
        l:expr "<=" r:expr => binary(l, BinaryOp::LessOrEqual, r),
        l:expr ">=" r:expr => binary(l, BinaryOp::GreaterOrEqual, r),
        l:expr "~=" r:expr => binary(l, BinaryOp::NotEqual, r),
        l:expr "==" r:expr => binary(l, BinaryOp::Equal, r),
        l:expr "|" r:expr => binary(l, BinaryOp::BitOr, r),
        l:expr "~" r:expr => binary(l, BinaryOp::BitXor, r),
        l:expr "&" r:expr => binary(l, BinaryOp::BitAnd, r),
        l:expr "<<" r:expr => binary(l, BinaryOp::ShiftLeft, r),
        l:expr ">>" r:expr => binary(l, BinaryOp::ShiftRight, r),
        l:expr ".." r:expr => binary(l, BinaryOp::Concatenate, r),
        l:expr "+" r:expr => binary(l, BinaryOp::Add, r),
        l:expr "-" r:expr => binary(l, BinaryOp::Subtract, r),
        l:expr "*" r:expr => binary(l, BinaryOp::Multiply, r),
        l:expr "/" r:expr => binary(l, BinaryOp::Divide, r),
        l:expr "//" r:expr => binary(l, BinaryOp::FloorDivide, r),
        l:expr "%" r:expr => binary(l, BinaryOp::Modulo, r),
        l:expr "^" r:expr => binary(l, BinaryOp::Power, r),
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
        "(" inner:boxed ")" => Expr::Bracketed(inner),
    }

    variable -> Variable<'input> {
        name:name => Variable::Name(name),
        table:prefix "." key:name => Variable::Field(Box::new(table), key),
        table:prefix "[" key:boxed "]" => Variable::Index(Box::new(table), key),
    }

    call -> Call<'input> {
        callee:prefix method:(":" name)? arguments:arguments =>
            Call { callee: Box::new(callee), method, arguments },
    }

    arguments -> Vec<Expr<'input>> {
        "(" expr ** "," ")",
        only:(table | string) => vec![only],
    }

    function -> Function<'input> {
        "(" (parameters, is_variadic):parameters ")" body:block "end" =>
            Function { parameters, is_variadic, body },
    }

    parameters -> (Vec<Name<'input>>, bool) {
        names:name ** "," => (names, false),
        names:(name ++ "," ",")? "..." => (names.unwrap_or_default(), true),
    }

    table -> Expr<'input> { "{" fields:field **? ("," | ";") "}" => Expr::Table(fields) }

    field -> Field<'input> {
        value:expr => Field::Positional(value),
        key:name "=" value:expr => Field::Named(key, value),
        "[" key:expr "]" "=" value:expr => Field::Keyed(key, value),
    }

    string -> Expr<'input> { bytes:STRING => Expr::String(bytes) }
    boxed -> Box<Expr<'input>> { e:expr => Box::new(e) }
    name -> Name<'input> { text:NAME@span => Name { text, span } }
}

fn binary<'a>(left: Expr<'a>, op: BinaryOp, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(Box::new(left), op, Box::new(right))
}
