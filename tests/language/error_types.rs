//! What fallible actions fail with.

use std::num::ParseIntError;

#[derive(Debug, PartialEq)]
enum Problem<'a> {
    Number(ParseIntError),
    Reserved(&'a str),
}

impl From<ParseIntError> for Problem<'_> {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

univocal::grammar! {
    mod typed;
    type Error = Problem<'input>;
    token NUM = r"[0-9]+";
    token NAME = r"[a-z]+";
    pub value -> u8 {
        digits:NUM =>? digits.parse(),
        name:NAME =>? if name == "zero" { Ok(0) } else { Err(Problem::Reserved(name)) },
    }
}

univocal::grammar! {
    mod plain;
    pub value -> u8 {
        "text" =>? Err("no text"),
        "number" =>? "x".parse(),
        "fine" =>? Ok::<_, String>(1),
    }
}

#[test]
fn the_authors_type_comes_back_and_may_borrow_from_the_input() {
    assert_eq!(typed::parse_value("zero"), Ok(0));
    let error: univocal::Error<Problem> = typed::parse_value(" one").unwrap_err();
    assert_eq!(error.span(), 1..4);
    assert_eq!(error.into_custom(), Some(Problem::Reserved("one")));
}

#[test]
fn other_errors_are_converted_to_it() {
    let error = typed::parse_value("999").unwrap_err();
    assert!(matches!(error.custom(), Some(Problem::Number(_))));
    assert_eq!(typed::parse_value("1 2").unwrap_err().custom(), None);
}

#[test]
fn by_default_any_error_is_kept_as_its_text() {
    let error = |text| plain::parse_value(text).unwrap_err().to_string();
    assert_eq!(error("text"), "1:1: no text");
    assert_eq!(error("number"), "1:1: invalid digit found in string");
    assert_eq!(plain::parse_value("fine"), Ok(1));
}
