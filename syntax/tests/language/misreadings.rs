//! What the lexer's audit says of particular grammars.

use crate::{lexer, spec};
use univocal_core::model::diagnostic::Diagnostic;

fn warnings(items: &str) -> Vec<Diagnostic> {
    lexer(&spec(items)).1
}

fn messages(items: &str) -> Vec<String> {
    warnings(items).into_iter().map(|it| it.message).collect()
}

#[test]
fn a_text_that_a_look_ahead_forbids_is_not_meant() {
    let rules = r#"pub text { (ESCAPE | "+" | "-")* }"#;
    let plain = format!(r#"token ESCAPE = r"%\+|%"; {rules}"#);
    assert_eq!(messages(&plain), ["the lexer misreads `%+`"]);
    let guarded = format!(r#"token ESCAPE = r"%\+|%(?=-)"; {rules}"#);
    assert_eq!(messages(&guarded), [""; 0]);
}

#[test]
fn words_that_meet_at_an_underscore_need_a_space_like_any_others() {
    let items = r#"token NAME = "[a-z_]+"; pub text { NAME "_then", "else_" NAME }"#;
    assert_eq!(messages(items), [""; 0]);
}

/// Wherever `INT` can stand `FLOAT` can too, and to learn that takes a look at every state. The
/// many operators that run together leave each clash only a small share of the steps.
#[test]
fn a_kind_of_place_that_a_large_grammar_lacks_leaves_steps_for_the_other() {
    let statements = String::from_iter((0..500).map(|it| format!(r#""k{it}" value,"#)));
    let marks = ('←'..'⇔').map(|it| format!(r#""{it}" "{it}" ";", "{it}{it}" ";","#));
    let messages = messages(&format!(
        r#"token NAME = "[a-j]+"; token INT = "[0-9]+"; token FLOAT = r"[0-9]+\.";
        pub statement {{ {statements} {} }}
        value {{ INT, FLOAT, value "." NAME }}"#,
        String::from_iter(marks)
    ));
    assert!(messages.iter().any(|it| it.contains("0.a")), "{messages:?}");
}

#[test]
fn a_fix_keeps_the_lines_of_a_regex() {
    let items = r#"token NAME = "[a-z]+"; token INT = "[0-9]+";
        token FLOAT = r"(?x)
            [0-9]+ \.
            [0-9]*";
        pub value { FLOAT, INT "." NAME }"#;
    let fix = &warnings(items)[0].fixes[0];
    let help = r"write `FLOAT` as `… [0-9]+ \.(?![A-Za-z_]) …`, so that";
    assert!(fix.help.starts_with(help), "{}", fix.help);
    assert_eq!(fix.edits[0].text.lines().count(), 3);
}
