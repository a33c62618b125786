//! Generated code neither allows a lint nor sets one off, so a crate may forbid any.

#![forbid(warnings, unused, deprecated, nonstandard_style, future_incompatible)]
#![forbid(
    rust_2018_idioms,
    rust_2021_compatibility,
    rust_2024_compatibility,
    let_underscore_drop
)]
#![forbid(
    dead_code,
    unused_imports,
    unused_variables,
    unused_mut,
    non_snake_case
)]
#![forbid(
    unreachable_code,
    unreachable_patterns,
    private_bounds,
    private_interfaces
)]
#![forbid(
    explicit_outlives_requirements,
    missing_docs,
    unreachable_pub,
    unused_qualifications
)]
#![forbid(
    unused_lifetimes,
    unused_results,
    trivial_casts,
    missing_debug_implementations
)]
#![forbid(clippy::all, clippy::pedantic, clippy::nursery)]

use std::fmt::Debug;

#[derive(Debug, PartialEq, Eq)]
struct Private(u8);

trait Bound {}

impl Bound for u8 {}

enum Token {
    Plus,
    Number(u8),
    Word(String),
}

univocal::grammar! {
    /// Uses the grammar's own lexer.
    pub mod own<'a, T>(
        seen: &mut Vec<u8>, item: &'a T, small: &u8, a: u8, idle: u8,
    ) where T: Bound + Debug + 'a;
    use std::collections::{BTreeMap, BTreeSet};
    token NUM = r"[0-9]+";

    /// A name in another case, and a private type.
    pub Number -> Private { digits:NUM =>? digits.parse().map(Private) }
    pub item -> &'a T { "i" => { seen.push(small + a); item } }
    pub(crate) early -> u8 { "e" =>? return Ok(1), "f" =>? Ok(2), error => 3 }
    pub deep -> Vec<Option<(Vec<(u8, Option<Vec<u8>>)>, BTreeMap<u8, Vec<(u8, u8)>>)>> { "d" => Vec::new() }
    pub some -> Option<u8> { "s" => Some(1) }
    pub lists { list<NUM> list<"x">? }
    list<lower> -> usize { "[" all:lower ** "," "]"@end => BTreeSet::from([all.len(), end.start]).len() }
}

univocal::grammar! {
    mod external;
    extern Token {
        "+" = Token::Plus,
        NUM(n: u8) = Token::Number(n),
        WORD(text: String) = Token::Word(text),
    }
    pub sum -> u8 { l:sum "+" r:NUM => l + r, WORD => 0, #[cfg(test)] NUM }
}

type Log<'a> = &'a mut Vec<u8>;

const fn only_for_actions() -> u8 {
    0
}

univocal::grammar! {
    mod never_called(log: Log<'_>);
    pub s { "a" }
    _spare { "b" => log.push(only_for_actions()) }
}

#[test]
fn the_parsers_work() {
    let number = own::parse_Number("7", &mut Vec::new(), &0, &0, 0, 0);
    assert_eq!(number, Ok(Private(7)));
    let tokens = [Token::Word(String::new()), Token::Plus, Token::Number(2)];
    assert_eq!(
        external::parse_sum(tokens.map(|it| (Ok::<_, ()>(it), 0..0))),
        Ok(2)
    );
}

fn rest_of_line(_: &str, rest: &str) -> Option<usize> {
    rest.find('\n')
}

univocal::grammar! {
    #[recovery(repair)]
    mod text;
    type Error = std::num::ParseIntError;
    token NAME = r"[a-z]+";
    #[soft(NAME)] token "otherwise";
    #[contextual] token NUM = r"[0-9]+(?!%)";
    #[verbatim] token TEXT = r"[^`]+";
    skip r"#" => rest_of_line;
    layout NEWLINE;

    #[display("a line")]
    pub line -> usize {
        word:("whenever" | "otherwise") NAME NEWLINE => word.len(),
        "`" TEXT "`" digits:NUM =>? digits.parse(),
        "(" caught:error! ")" => caught.skipped().len(),
    }
}
