//! A parser over the tokens of an external lexer: `cargo run --example logos -- "x = 2; x * 21"`.

use logos::Logos;
use std::collections::HashMap;
use std::process::ExitCode;

#[derive(Logos)]
#[logos(skip r"\s+", error = Problem)]
enum Token<'input> {
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| Problem::Overflow))]
    Number(u64),
    #[regex("[a-z]+")]
    Name(&'input str),
}

/// What the lexer and the actions fail with.
#[derive(Clone, Debug, Default, PartialEq)]
enum Problem {
    #[default]
    Character,
    Overflow,
    Unbound(String),
}

impl std::fmt::Display for Problem {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Character => write!(out, "unexpected character"),
            Self::Overflow => write!(out, "the number is too large"),
            Self::Unbound(name) => write!(out, "`{name}` has no value"),
        }
    }
}

univocal::grammar! {
    /// Assignments, and then an expression.
    mod script(variables: &mut HashMap<&'input str, u64>);

    type Error = Problem;

    extern Token<'input> {
        "+" = Token::Plus,
        "*" = Token::Star,
        "=" = Token::Equals,
        ";" = Token::Semicolon,
        #[display("a number")] NUMBER(value: u64) = Token::Number(value),
        #[display("a name")] NAME(text: &'input str) = Token::Name(text),
    }

    left "+";
    left "*";

    pub script -> u64 { assignment* result:expr }

    assignment {
        name:NAME "=" value:expr ";" => _ = variables.insert(name, value),
    }

    expr -> u64 {
        l:expr "+" r:expr =>? l.checked_add(r).ok_or(Problem::Overflow),
        l:expr "*" r:expr =>? l.checked_mul(r).ok_or(Problem::Overflow),
        name:NAME =>? variables.get(name).copied().ok_or_else(|| Problem::Unbound(name.into())),
        NUMBER,
    }
}

fn evaluate(text: &str) -> Result<u64, univocal::Error<Problem>> {
    let tokens = Token::lexer(text).spanned();
    // The parser sees only tokens. With the text, its error gets a line and a column.
    script::parse_script(tokens, &mut HashMap::new()).map_err(|error| error.locate(text))
}

fn main() -> ExitCode {
    match evaluate(&Vec::from_iter(std::env::args().skip(1)).join(" ")) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn payloads_reach_the_actions() {
    assert_eq!(evaluate("x = 2; y = x + 1; x + y * 10"), Ok(32));
}

#[test]
fn errors_come_from_the_lexer_the_parser_and_the_actions() {
    let error = |text| evaluate(text).unwrap_err().to_string();
    assert_eq!(error("1 +\n ?"), "2:2: unexpected character");
    assert_eq!(
        error("99999999999999999999"),
        "1:1: the number is too large"
    );
    assert_eq!(
        error("1 + ;"),
        r#"1:5: expected a number or a name, found ";""#
    );
    assert_eq!(error("x = 1; y"), "1:8: `y` has no value");
}
