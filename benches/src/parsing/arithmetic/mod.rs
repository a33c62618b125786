//! Arithmetic with three levels of precedence, in each contender's own idiom.

mod peers;

use super::{Contender, INPUT_BYTES, triples, word};
use fastrand::Rng;
use lalrpop_util::lalrpop_mod;
use std::sync::LazyLock;

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Number(&'a str),
    Name(&'a str),
    Negation(Box<Expr<'a>>),
    Binary(char, Box<(Expr<'a>, Expr<'a>)>),
}

impl Expr<'_> {
    fn binary(left: Self, operator: char, right: Self) -> Self {
        Self::Binary(operator, Box::new((left, right)))
    }
}

univocal::grammar! {
    mod ours;

    token NUMBER = r"[0-9]+";
    token NAME = r"[a-z]+";
    skip r"[ \t\r\n]+";

    left "+" "-";
    left "*" "/";
    precedence NEGATION;

    pub program -> Vec<Expr<'input>> { statements:statement* => statements }

    statement -> Expr<'input> { e:expr ";" => e }

    expr -> Expr<'input> {
        l:expr "+" r:expr => Expr::binary(l, '+', r),
        l:expr "-" r:expr => Expr::binary(l, '-', r),
        l:expr "*" r:expr => Expr::binary(l, '*', r),
        l:expr "/" r:expr => Expr::binary(l, '/', r),
        #[prec(NEGATION)] "-" e:expr => Expr::Negation(Box::new(e)),
        "(" e:expr ")" => e,
        text:NUMBER => Expr::Number(text),
        text:NAME => Expr::Name(text),
    }
}

peg::parser! {
    grammar with_peg() for str {
        pub rule program() -> Vec<Expr<'input>> = _ statements:statement()* { statements }

        rule statement() -> Expr<'input> = e:expr() ";" _ { e }

        rule expr() -> Expr<'input> = precedence! {
            l:(@) "+" _ r:@ { Expr::binary(l, '+', r) }
            l:(@) "-" _ r:@ { Expr::binary(l, '-', r) }
            --
            l:(@) "*" _ r:@ { Expr::binary(l, '*', r) }
            l:(@) "/" _ r:@ { Expr::binary(l, '/', r) }
            --
            "-" _ e:(@) { Expr::Negation(Box::new(e)) }
            --
            text:$(['0'..='9']+) _ { Expr::Number(text) }
            text:$(['a'..='z']+) _ { Expr::Name(text) }
            "(" _ e:expr() ")" _ { e }
        }

        rule _ = [' ' | '\t' | '\r' | '\n']*
    }
}

lalrpop_mod!(own_lexer, "/parsing/arithmetic/own_lexer.rs");
lalrpop_mod!(with_logos, "/parsing/arithmetic/with_logos.rs");

#[derive(Clone, Debug, logos::Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(";")]
    Semicolon,
    #[regex("[0-9]+")]
    Number(&'a str),
    #[regex("[a-z]+")]
    Name(&'a str),
}

pub fn contenders<'a>() -> [Contender<'a, Vec<Expr<'a>>>; 8] {
    static LALRPOP: LazyLock<own_lexer::ProgramParser> = LazyLock::new(Default::default);
    [
        |input| ours::parse_program(input).ok(),
        |input| with_peg::program(input).ok(),
        peers::with_winnow::program as Contender<_>,
        peers::with_chumsky::program as Contender<_>,
        peers::with_pest::program as Contender<_>,
        |input| LALRPOP.parse(input).ok(),
        |input| with_logos::ProgramParser::new().parse(triples(input)).ok(),
        peers::by_hand::program as Contender<_>,
    ]
}

/// Random expressions, a line each.
pub fn input() -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < INPUT_BYTES {
        text += &format!("{};\n", expression(random, 0));
    }
    text
}

fn expression(random: &mut Rng, depth: usize) -> String {
    let mut text = operand(random, depth);
    for _ in 0..random.usize(1..6) {
        text += [" + ", " - ", " * ", " / "][random.usize(..4)];
        text += &operand(random, depth);
    }
    text
}

fn operand(random: &mut Rng, depth: usize) -> String {
    match random.usize(0..if depth < 3 { 20 } else { 17 }) {
        0 => format!("-{}", operand(random, depth)),
        1..9 => random.u32(..10_000).to_string(),
        9..17 => word(random, 8),
        _ => format!("({})", expression(random, depth + 1)),
    }
}
