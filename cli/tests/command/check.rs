//! `univocal check`: its flags, exit codes and JSON, and Rust files.

use crate::helpers::{LIST, SUM, run, run_among};
use serde_json::json;

const LR2: &str = "%% s: x 'b' 'c' | y 'b' 'd'; x: 'a'; y: 'a';";

#[test]
fn json_has_the_verdict_the_counts_and_the_word() {
    let run = run("check --json", "sum.y", SUM);
    let report = run.json();
    assert_eq!(
        (run.code, &report["verdict"], &report["states"]),
        (1, &json!("ambiguous"), &json!(6))
    );
    assert_eq!(
        report["conflicts"],
        json!({"shift_reduce": 1, "reduce_reduce": 0})
    );
    assert_eq!(
        report["ambiguities"][0]["word"],
        json!(["a", "'+'", "a", "'+'", "a"])
    );
    let outcome = json!({"state": 5, "token": "'+'", "outcome": "ambiguous", "ambiguity": 0});
    assert_eq!(report["outcomes"], json!([outcome]));
    let error = &report["diagnostics"][0];
    assert_eq!((&error["line"], &error["column"]), (&json!(3), &json!(4)));
}

#[test]
fn a_harmless_conflict_names_its_proof() {
    let run = run("check --json", "g.y", LR2);
    let report = run.json();
    assert_eq!((run.code, &report["ambiguities"]), (0, &json!([])));
    assert_eq!(report["outcomes"][0]["outcome"], "harmless");
    assert!(report["outcomes"][0]["proof"].is_string());
}

#[test]
fn flags_set_the_bounds_and_the_table() {
    assert_eq!(run("check --steps 0", "g.y", SUM).code, 3);
    assert_eq!(run("check --max-len 4 --steps 20000", "g.y", SUM).code, 3);
    assert_eq!(run("check --max-len 5", "g.y", SUM).code, 1);
    assert_eq!(
        run("check --json --table lr1", "g.y", SUM).json()["table"],
        "lr1"
    );
    assert_eq!(run("check --table lr2", "g.y", SUM).code, 2);
    let bounded = r#"grammar! { #[search(steps = 1)] mod m; pub e { e "+" e, "a" } }"#;
    assert_eq!(run("check", "g.rs", bounded).code, 3);
    assert_eq!(run("check --deep", "g.rs", bounded).code, 1);
}

#[test]
fn first_skips_fixes_and_the_audit() {
    assert!(!run("check --first", "g.y", SUM).out.contains("help:"));
    let lossy = "%right '+' %% s: e '+' '!' | e; e: e '+' e | 'a';";
    let lost = |flags| run(flags, "g.y", lossy).json()["lost_words"].clone();
    assert_eq!(
        lost("check --json")[0]["word"],
        json!(["'a'", "'+'", "'a'", "'+'", "'!'"])
    );
    assert_eq!(lost("check --json --first"), json!([]));
}

#[test]
fn many_files_give_a_line_each_and_the_gravest_exit_code() {
    let files = [
        ("a.y", LIST.as_bytes()),
        ("b.y", SUM.as_bytes()),
        ("c.y", b"%%"),
    ];
    assert_eq!(run_among(&files, &["check", "b.y", "a.y"]).code, 1);
    let run = run_among(&files, &["check", "--json", "c.y", "gone.y", "a.y", "b.y"]);
    let verdicts: Vec<_> = run.lines().iter().map(|it| it["verdict"].clone()).collect();
    assert_eq!(verdicts, ["error", "error", "unambiguous", "ambiguous"]);
    assert!(run.lines().iter().all(|it| it["ambiguities"].is_array()));
    assert_eq!(run.code, 2);
}

#[test]
fn every_block_of_a_rust_file_is_checked() {
    let text = r#"#!/usr/bin/env cargo
        // grammar! { mod commented; }
        univocal::grammar! { mod top; pub s { "é" } }
        mod outer { fn f() { let grammar = "grammar! {}"; grammar!(mod inner; pub s { "é", "é" }); } }"#;
    let run = run("check --json", "main.rs", text);
    let [top, inner] = &run.lines()[..] else {
        panic!("{}", run.out)
    };
    assert_eq!(
        (&top["module"], &top["verdict"]),
        (&json!("top"), &json!("unambiguous"))
    );
    assert_eq!((&inner["module"], run.code), (&json!("inner"), 1));
    let second = &inner["diagnostics"][0]["related"][0];
    assert_eq!(
        (&second["line"], &second["column"]),
        (&json!(4), &json!(92))
    );
}

#[test]
fn a_rust_file_that_cannot_be_checked_is_bad_input() {
    let cases = [
        ("fn main() {}", "has no `grammar!` block"),
        ("grammar! { mod m; ", "this is not Rust"),
        ("grammar! {}", "error"),
        ("grammar! { mod m; pub s { t } }", "`t`"),
        (
            "macro_rules! m { ($n:ident) => { grammar! { mod $n; } } }",
            "only a build can check it",
        ),
        (
            r#"grammar! { mod m; token A = r"a+"; token B = r"a"; pub s { A B } }"#,
            "ambiguous tokens",
        ),
    ];
    for (text, message) in cases {
        let run = run("check", "g.rs", text);
        assert!(
            run.code == 2 && run.out.contains(message),
            "{text}: {}",
            run.out
        );
    }
}

#[test]
fn deep_nesting_overflows_no_stack() {
    let nested = |inside: &str| format!("{}{inside}{}", "(".repeat(50_000), ")".repeat(50_000));
    let around = nested(r#"grammar! { mod m; pub s { "a" } }"#);
    assert_eq!(run("check --json", "g.rs", around).code, 0);
    let inside = format!("grammar! {{ mod m; pub s {{ {} }} }}", nested("\"a\""));
    assert_eq!(run("check --json", "g.rs", inside).code, 2);
}

#[test]
fn conflicts_that_stay_open_beside_an_ambiguity_are_named() {
    let text = "%% s: 'x' | 'x' | a 'y' 'z' | 'a' 'y' 'y'; a: 'a';";
    let line = "open before `'y'`: end the alternative `'a'` in `a`, or read on";
    assert!(run("check --first", "g.y", text).out.contains(line));
    assert!(!run("check", "g.y", text).out.contains("open"));
}
