//! JSON, in each contender's own idiom.

mod ast;
mod by_hand;
mod combinators;
mod ours;
mod peg;
mod with_pest;

use super::{Contender, INPUT_BYTES, triples, word};
pub use ast::Json;
use fastrand::Rng;
use lalrpop_util::lalrpop_mod;
use std::sync::LazyLock;

lalrpop_mod!(
    #[allow(clippy::vec_init_then_push)]
    own_lexer,
    "/parsing/json/own_lexer.rs"
);
lalrpop_mod!(
    #[allow(clippy::vec_init_then_push)]
    with_logos,
    "/parsing/json/with_logos.rs"
);

#[derive(Clone, Debug, logos::Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'a str),
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'a str),
}

pub fn contenders<'a>() -> [Contender<'a, Json<'a>>; 8] {
    // It compiles its regexes when it is made.
    static LALRPOP: LazyLock<own_lexer::ValueParser> = LazyLock::new(Default::default);
    [
        |input| ours::json::parse_value(input).ok(),
        |input| peg::json::document(input).ok(),
        combinators::with_winnow::document as Contender<_>,
        combinators::with_chumsky::document as Contender<_>,
        with_pest::document as Contender<_>,
        |input| LALRPOP.parse(input).ok(),
        |input| with_logos::ValueParser::new().parse(triples(input)).ok(),
        by_hand::document as Contender<_>,
    ]
}

/// An array of records, a line each, as a web service might send.
pub fn input() -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::from("[\n"));
    while text.len() < INPUT_BYTES {
        text += &format!("  {},\n", object(random, 0));
    }
    text + "  {}\n]\n"
}

fn object(random: &mut Rng, depth: usize) -> String {
    let members = 0..random.usize(2..9);
    let member = |_| format!("\"{}\": {}", word(random, 12), value(random, depth + 1));
    format!("{{{}}}", Vec::from_iter(members.map(member)).join(", "))
}

fn value(random: &mut Rng, depth: usize) -> String {
    match random.usize(0..if depth < 3 { 25 } else { 20 }) {
        0 => "null".to_owned(),
        1..3 => random.bool().to_string(),
        3..7 => random.u32(..100_000).to_string(),
        7..10 => format!("{:.4}", random.f64() * 360.0 - 180.0),
        10..15 => format!("\"{}\"", word(random, 12)),
        15..19 => {
            let words = Vec::from_iter((0..random.usize(2..8)).map(|_| word(random, 9)));
            format!("\"{}\"", words.join(" "))
        }
        19 => format!(r#""café \"{}\"\n\u00e9""#, word(random, 9)),
        20..23 => {
            let items = Vec::from_iter((0..random.usize(0..7)).map(|_| value(random, depth + 1)));
            format!("[{}]", items.join(", "))
        }
        _ => object(random, depth),
    }
}
