//! `@` binds the span of a symbol, a group or an alternative.

#![deny(deprecated)]

use std::ops::Range;

univocal::grammar! {
    mod parser;
    token X = r"[a-zé]+";

    pub parts -> [Range<usize>; 4] {
        @all "<"@open _:X "-"?@dash X*@rest ">" => [all, open, dash, rest],
    }
    pub both -> (&str, Range<usize>, Range<usize>) {
        "[" (name:X@own "=" pair)@group "]" => (name, own, group),
    }
    pair { "(" X ")" }

    /// A marker before the first symbol would conflict with the other alternatives.
    pub early -> Range<usize> { @all X "!" => all, X@first "?" => first, X X@second => second }
}

#[test]
fn a_span_runs_from_the_first_token_to_the_last() {
    assert_eq!(
        parser::parse_parts(" < é - a  b > "),
        Ok([1..14, 1..2, 6..7, 8..12])
    );
    assert_eq!(parser::parse_both("[ a = (b) ]"), Ok(("a", 2..3, 2..9)));
}

#[test]
fn what_is_absent_has_an_empty_span_in_its_place() {
    assert_eq!(parser::parse_parts("<a>"), Ok([0..3, 0..1, 2..2, 2..2]));
}

#[test]
fn a_span_adds_no_conflict() {
    assert_eq!(
        ["a !", "a ?", "a b"].map(parser::parse_early),
        [Ok(0..3), Ok(0..1), Ok(2..3)]
    );
}

#[test]
fn an_empty_span_follows_the_token_before_it_but_stays_within_its_alternative() {
    univocal::grammar! {
        mod parser;
        pub s -> [Range<usize>; 4] { first:empty "a" inner:inner last:empty => [first, inner.0, inner.1, last] }
        inner -> (Range<usize>, Range<usize>) { "x"?@leading "b" "y"?@between "c" => (leading, between) }
        empty -> Range<usize> { @all () => all }
    }
    assert_eq!(parser::parse_s(" a  b  c "), Ok([0..0, 4..4, 5..5, 8..8]));
}
