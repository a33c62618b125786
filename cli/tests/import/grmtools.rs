//! What the command says of grmtools files.

use crate::helpers::{Run, SUM, edited_by, run, run_among};
use crate::{assert_refused, first_said};
use serde_json::json;

const SUMS: &str = "%start E\n%%\nE -> u8: 'INT' { 1 }\n  | E '+' E { $1 + $3 };\n";

fn run_with(arguments: &str, grammar: &str, lexer: &str) -> Run {
    let arguments = Vec::from_iter(arguments.split(' ').chain(["g.y"]));
    run_among(
        &[("g.y", grammar.as_bytes()), ("g.l", lexer.as_bytes())],
        &arguments,
    )
}

#[test]
fn a_word_is_text_with_a_lexer_and_tokens_without() {
    let bare = run("check --json", "g.y", SUMS);
    let word = "4:5: ambiguous grammar: `'INT' '+' 'INT' '+' 'INT'` has two parses";
    assert_eq!((bare.code, &*first_said(&bare)), (1, word));
    let lexed = run_with("check --json", SUMS, "%%\n7 'INT'\n\\+ '+'\n");
    assert_eq!(
        first_said(&lexed),
        "4:5: ambiguous grammar: `7+7+7` has two parses"
    );
    assert_eq!(lexed.json()["ambiguities"], bare.json()["ambiguities"]);
}

#[test]
fn every_fix_is_grmtools_and_mends_the_file() {
    let grammars = [
        SUMS,
        "%left '+'\n%%\nE -> (): 'N' {} | E '+' E {} | E \"*\" E {};",
        "%token N\n%left '+' // sums\n%%\nE -> (): N {} | E '+' E {} | '-' E {};",
        "%%\nS -> (): 'if' S {} | 'if' S 'else' S {} | 'x' {};",
        "%left '-'\n%%\nE -> (): 'N' {} | E '-' E {} | E E {};",
    ];
    let mut followed = 0;
    for text in grammars {
        let report = run("check --json", "g.y", text).json();
        let ambiguous = &report["ambiguities"][0];
        assert!(!ambiguous.is_null() && !report.to_string().contains("%precedence"));
        for fix in report["diagnostics"][0]["fixes"].as_array().unwrap() {
            let fixed = edited_by(text.as_bytes(), fix, |it| it.into());
            let after = run("check --json", "g.y", &fixed).json();
            assert_ne!(after["verdict"], "error", "{fix}");
            assert!(
                !after["ambiguities"].as_array().unwrap().contains(ambiguous),
                "{fix}"
            );
            assert_eq!(after["lost_words"], json!([]), "{fix}");
            followed += 1;
        }
    }
    assert!(followed >= 6, "{followed}");
}

#[test]
fn a_loss_can_be_allowed_as_the_warning_says() {
    let text = "%left 'a'\n%%\nS -> (): A 'a' 'b' {} | 'a' 'a' {}; A -> (): 'a' {};";
    assert!(
        run("check", "g.y", text)
            .out
            .contains("/* allow(lost_words) */")
    );
    let allowed = text.replacen('\n', " /* allow(lost_words) */\n", 1);
    assert_eq!(
        run("check --json", "g.y", allowed).json()["diagnostics"],
        json!([])
    );
}

#[test]
fn a_bison_file_is_not_taken_for_one() {
    let text = format!("%{{\n%epp\n%}}\n/*\n%grmtools */\n{SUM}");
    assert_eq!(run("check --json", "g.y", text).json()["table"], "lalr");
    assert_eq!(run("check --json", "g.y", SUMS).json()["table"], "minimal");
}

#[test]
fn a_pattern_that_would_lex_otherwise_is_not_kept() {
    let cases = [
        (
            "%%\n1|12 'INT'\n\\+ '+'",
            "line 2 of `g.l` needs a new pattern: lrlex takes the first",
        ),
        (
            "%%\n\\+ '+'\n1\\b 'INT'",
            "line 3 of `g.l` needs a new pattern: our patterns have no",
        ),
        (
            "%x S\n%%\n<S>1 'INT'\n\\+ '+'",
            "line 3 of `g.l` needs a new pattern: start states",
        ),
        ("%%\n\\+ '+'", "`g.l` has no rule for this token"),
        ("%%\nnonsense", "line 2 of `g.l` is wrong"),
    ];
    for (lexer, message) in cases {
        let converted = run_with("convert", SUMS, lexer);
        assert!(
            converted.code == 0 && converted.err.contains(message),
            "{}",
            converted.err
        );
        assert!(converted.out.contains("// TODO(univocal)"));
        assert!(
            converted.out.contains("token INT = r\"INT\";"),
            "{}",
            converted.out
        );
        let checked = run_with("check", SUMS, lexer);
        assert!(checked.code == 1 && checked.out.contains("words are shown as tokens"));
    }
    let kept = run_with("convert", SUMS, "%%\n12|1 'INT'\n\\+ '+'").out;
    assert!(kept.contains("token INT = r\"12|1\";") && kept.contains("skip none;"));
}

#[test]
fn mistakes_are_reported_where_they_stand() {
    let cases = [
        ("%%\nE -> u8: F { 1 };", "3:10: `F` is not defined"),
        ("%start F\n%%\nE: 'a';", "2:8: `F` is not defined"),
        (
            "%%\nE -> u8: 'a' { $2 };",
            "3:14: `$2` stands for nothing here",
        ),
        ("%%\nE -> u8: 'a' { 1 ;", "3:14: this action is not closed"),
        (
            "%%\nE -> u8: 'a' { 1 } 'b';",
            "3:20: expected `|` or `;`, found `'`",
        ),
        ("%union {}\n%%\nE: 'a';", "2:1: grmtools has no `%union`"),
        ("%%", "2:1: this grammar has no rules"),
    ];
    for (text, expected) in cases {
        assert_refused(
            "g.y",
            &format!("%grmtools{{yacckind: Grmtools}}\n{text}"),
            expected,
        );
    }
}
