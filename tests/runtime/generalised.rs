//! Parsers whose tables keep conflicts, and the bound on their work.

use univocal::{ErrorKind, Limits, Verdict};

univocal::grammar! {
    mod palindromes;

    pub even -> usize { "a" n:even "a" => n + 1, "b" n:even "b" => n + 1, () => 0 }
}

univocal::grammar! {
    /// Ambiguous, but the search is given no steps to find that out.
    #[search(steps = 0)]
    #[undecided(allow)]
    mod unchecked;

    pub sums { (sum ";")* }
    sum { sum "+" sum, "a" }
}

univocal::grammar! {
    mod logged(log: &mut Vec<&'static str>);

    pub pairs { pair* }
    pair { first "a" "x" => log.push("x"), second "a" "y" => log.push("y") }
    first { () => log.push("first") }
    second { () => log.push("second") }
}

#[test]
fn only_the_surviving_runs_actions_run_once_and_in_order() {
    let mut log = Vec::new();
    logged::parse_pairs("a y a x", &mut log).unwrap();
    assert_eq!(log, ["second", "y", "first", "x"]);
}

#[test]
fn an_error_expects_what_any_of_the_stacks_could_take() {
    let error = logged::parse_pairs_tree("a y a a").unwrap_err();
    assert_eq!(error.to_string(), r#"1:7: expected "x" or "y", found "a""#);
}

#[test]
fn a_word_with_two_parses_is_an_error_at_the_part_that_differs() {
    assert_eq!(unchecked::VERDICT, Verdict::Undecided);
    assert_eq!(unchecked::parse_sums("a + a; a;"), Ok(()));
    let error = unchecked::parse_sums("a; a + a + a; a;").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguity, 3..12));
    assert_eq!(error.to_string(), "1:4: ambiguous input: it has two parses");
}

#[test]
fn an_ambiguous_start_of_a_wrong_word_is_a_syntax_error() {
    let error = unchecked::parse_sums("a + a + a; a a").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 13..14));
}

#[test]
fn work_is_cubic_however_many_parses_there_are() {
    let input = "a + ".repeat(39) + "a;";
    let error = unchecked::parse_sums_with(&input, Limits::work(40 * 40 * 40, 0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguity);
}

#[test]
fn the_caller_sets_the_bound() {
    let input = "a".repeat(100);
    let parse = |limits| palindromes::parse_even_with(&input, limits).map_err(|it| it.kind());
    assert_eq!(parse(Limits::work(1_000, 0)), Err(ErrorKind::WorkLimit));
    assert_eq!(parse(Limits::work(0, 1_000)), Ok(50));
    assert_eq!(parse(Limits::NONE), Ok(50));
    let tree = palindromes::parse_even_tree_with(&input, Limits::work(1_000, 0));
    assert_eq!(tree.unwrap_err().kind(), ErrorKind::WorkLimit);
}

#[test]
fn the_default_bound_stops_a_costly_input() {
    let error = unchecked::parse_sums(&"a + ".repeat(100_000)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WorkLimit);
}
