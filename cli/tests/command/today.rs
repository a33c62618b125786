//! What messages on a Bison file say of Bison's own parser. Each ending was seen in a parser that
//! Bison 3.8.2 generated.

use crate::helpers::{check, diagnostic, run, source};
use univocal_core::model::diagnostic::Diagnostic;

fn error(text: &str) -> Diagnostic {
    check(&source(text)).diagnostics.remove(0)
}

/// The remarks on the fix whose help has `part`.
fn remarks(text: &str, part: &str) -> Vec<String> {
    let error = error(text);
    let fix = error.fixes.iter().find(|it| it.help.contains(part));
    let help = &fix.unwrap_or_else(|| panic!("{error:#?}")).help;
    assert!(error.helps.contains(help));
    help.lines()
        .filter(|it| it.starts_with('('))
        .map(String::from)
        .collect()
}

#[test]
fn each_ambiguity_says_what_bison_does_with_its_word() {
    let cases = [
        ("%% e: e '+' e | 'a';", "parser takes the second"),
        ("%% s: b | a; a: 'x'; b: 'x';", "parser takes the first"),
        (
            "%% s: a 'y' | b 'y' | 'x' 'y' 'z'; a: 'x'; b: 'x';",
            "parser rejects this word: its default",
        ),
        (
            "%nonassoc '<' %% s: a '<' | b '<' | c '<' | 'a' '<' 'y'; a: 'a' %prec '<'; b: 'a'; c: 'a';",
            "parser rejects this word: `%nonassoc` makes `'<'` an error",
        ),
        (
            "%start s %% a: a | 'x'; s: a;",
            "parser reduces without end",
        ),
        ("%% s: error | error;", "table takes the first"),
        (
            "%glr-parser %% e: e '+' e | 'a';",
            "GLR parser follows both",
        ),
    ];
    for (text, does) in cases {
        let notes = error(text).notes;
        let note = notes
            .iter()
            .find_map(|it| it.strip_prefix("today Bison's "));
        assert!(
            note.is_some_and(|it| it.starts_with(does)),
            "{text}: {notes:#?}"
        );
    }
}

#[test]
fn it_is_the_files_own_table_that_counts() {
    // Under LALR the two states after `'e'` are one, and the earlier rule wins there for both.
    let text = "%% s: 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd' | 'b' y 'c'; x: 'e'; y: 'e';";
    assert!(
        run("check --table lr1", "g.y", text)
            .out
            .contains("parser rejects this word")
    );
    let ielr = format!("%define lr.type ielr {text}");
    assert!(
        run("check --table lalr", "g.y", ielr)
            .out
            .contains("parser takes the first")
    );
}

#[test]
fn a_fix_that_changes_a_parse_says_so() {
    let changes = ["(that changes how Bison parses this word)"];
    let sum = "%% e: e '+' e | 'a';";
    assert_eq!(remarks(sum, "%left"), changes);
    assert!(remarks(sum, "%right").is_empty());
    assert_eq!(
        remarks("%% v: 'd' | l; l: 'd' | 'd' 'u';", "remove"),
        changes
    );
    assert!(remarks("%% s: 'a' {} 'b' | 'c' | 'c';", "remove").is_empty());
    // The word shown has `'^'` alone, and keeps its parse.
    let other = remarks("%% e: e '^' e | e '+' e | 'a';", "%right '^'");
    assert!(
        other[0].starts_with("(that changes how Bison parses `'a' "),
        "{other:?}"
    );
}

#[test]
fn advice_that_yacc_lacks_says_so() {
    let text = "%token IF ELSE %% s: IF s | IF s ELSE s | 'x';";
    assert_eq!(
        remarks(text, "%precedence"),
        ["(plain yacc lacks `%precedence`)"]
    );
    let replaced = remarks("%precedence '+' %% e: e '+' e | 'a';", "%right");
    assert!(replaced.is_empty(), "{replaced:?}");
}

#[test]
fn nothing_of_this_is_said_of_a_block() {
    let error = diagnostic(r#"pub e { e "+" e, "a" }"#);
    assert!(!format!("{error:?}").contains("Bison"));
}
