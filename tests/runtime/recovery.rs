//! Where a recovering parse takes up again, and what it reports.

use univocal::ErrorKind;

univocal::grammar! {
    mod script(source: &str);

    token NUM = r"[0-9]+";

    pub script -> Vec<String> { statement* }

    statement -> String {
        value:value ";" => value,
        error@bad ";" => format!("<{}>", &source[bad]),
    }

    value -> String {
        n:NUM =>? n.parse::<u8>().map(|n| n.to_string()),
        "(" values:value* ")" => format!("({})", values.join(" ")),
        "(" error@bad ")" => format!("(<{}>)", &source[bad]),
        plain "?" "!" => "plain".to_owned(),
        loud "?" "!" "!" => "loud".to_owned(),
    }

    plain { () }
    loud { () }
}

univocal::grammar! {
    mod stubborn;

    pub items { item* }
    item { "a", error =>? Err("never") }
}

/// The statements, and the kind and offset of each error.
fn parse(input: &str) -> (String, Vec<(ErrorKind, usize)>) {
    let parsed = script::parse_script_recovering(input, input);
    let errors = parsed.errors.iter().map(|it| (it.kind(), it.span().start));
    (parsed.value.unwrap().join("; "), errors.collect())
}

#[test]
fn the_innermost_rule_that_fits_the_nearest_token_takes_the_error() {
    assert_eq!(parse("(1 ! 2); 3;").0, "(<1 ! 2>); 3");
    assert_eq!(parse("(1 ! 2; (3);").0, "<(1 ! 2>; (3)");
}

#[test]
fn a_complete_statement_before_the_error_is_kept() {
    assert_eq!(
        parse("1; ) ; 2;"),
        ("1; <)>; 2".into(), vec![(ErrorKind::Syntax, 3)])
    );
    assert_eq!(parse("1; ; 2;").0, "1; <>; 2");
}

#[test]
fn an_input_that_ends_too_early_gives_its_complete_start() {
    assert_eq!(
        parse("1; 2; (3"),
        ("1; 2".into(), vec![(ErrorKind::Syntax, 8)])
    );
}

#[test]
fn each_stretch_of_unknown_text_is_one_error() {
    let errors = vec![(ErrorKind::Lexing, 2), (ErrorKind::Lexing, 8)];
    assert_eq!(parse("1 ### 2 é; 3;"), ("<1 ### 2 é>; 3".into(), errors));
}

#[test]
fn a_failed_action_is_recovered_from() {
    let errors = vec![(ErrorKind::Action, 3), (ErrorKind::Action, 11)];
    assert_eq!(
        parse("(1 300 2); 400; 5;"),
        ("(<1 300 2>); <400>; 5".into(), errors)
    );
}

#[test]
fn an_error_while_a_conflict_is_open_is_recovered_from() {
    let input = "?!; ?! 1; ?!!;";
    assert_eq!(parse(input).0, "plain; <?! 1>; loud");
    let errors = script::parse_script_recovering(input, input).errors;
    assert_eq!(errors, [script::parse_script(input, input).unwrap_err()]);
}

#[test]
fn a_recovery_whose_own_action_fails_still_ends() {
    let parsed = stubborn::parse_items_recovering("a # a");
    let kinds = Vec::from_iter(parsed.errors.iter().map(|it| it.kind()));
    assert!(kinds.contains(&ErrorKind::Lexing) && kinds.contains(&ErrorKind::Action));
    assert_eq!(parsed.value, None);
}
