//! The `error` token.

use std::ops::Range;

type Item<'a> = Result<Vec<&'a str>, Range<usize>>;

univocal::grammar! {
    mod parser;
    token NAME = r"[a-z]+";
    pub items -> Vec<Item<'input>> { item* }
    item -> Item<'input> {
        names:NAME ++ "," ";" => Ok(names),
        error@skipped ";" => Err(skipped),
    }
}

#[test]
fn a_recovering_parse_returns_every_error_and_the_rest() {
    let parsed = parser::parse_items_recovering("a, b; c d; e, f; , ; g;");
    let spans: Vec<_> = parsed.errors.iter().map(univocal::Error::span).collect();
    assert_eq!(spans, [8..9, 17..18]);
    let items = [
        Ok(vec!["a", "b"]),
        Err(6..9),
        Ok(vec!["e", "f"]),
        Err(17..18),
        Ok(vec!["g"]),
    ];
    assert_eq!(parsed.value.unwrap(), items);
}

#[test]
fn a_plain_parse_stops_at_the_first() {
    assert_eq!(parser::parse_items("a b; c d;").unwrap_err().span(), 2..3);
}

#[test]
fn error_is_never_expected_and_never_read() {
    let error = parser::parse_items(";").unwrap_err();
    assert_eq!(error.expected(), ["NAME", "end of input"]);
    assert_eq!(parser::parse_items("error;"), Ok(vec![Ok(vec!["error"])]));
}
