//! Files for other tools are named as such, and Bison files never are.

use crate::helpers::run;

const NAMES: [&str; 5] = ["Lemon", "Menhir", "Lrama", "ANTLR", "pest"];

const SAMPLES: [(&str, &str); 12] = [
    (
        "Lemon",
        "%token_type {int}\n%left PLUS.\nsum(R) ::= sum(A) PLUS N. { R = A; }\n",
    ),
    ("Lemon", "// it's empty\nlist ::= .\n"),
    ("Menhir", "(* it's a sum *)\n%token N\n%%\nsum: N { 1 }\n"),
    (
        "Menhir",
        "%token N\n%start <'a list> sum\n%%\nsum: N { [] }\n",
    ),
    ("Menhir", "%token N\n%%\nsum: n = N { n }\n"),
    (
        "Menhir",
        "%token N\n%%\nsum: op N { 1 }\n%inline op: N { 2 }\n",
    ),
    ("Menhir", "%token N\n%%\nlet sum := N\n"),
    (
        "Lrama",
        "%token N\n%rule pair(X): X X ;\n%%\nsum: pair(N);\n",
    ),
    ("Lrama", "%token N\n%%\nsum: option(N) { $$ = $1; };\n"),
    (
        "ANTLR",
        "/** Sums. */\nparser grammar Sum;\nsum : sum '+' sum | N ;\n",
    ),
    ("pest", "//! Sums.\nsum = { n ~ (\"+\" ~ n)* }\n"),
    ("pest", "WHITESPACE = _{ \" \" }\n"),
];

fn named(output: &str) -> Vec<&'static str> {
    NAMES.into_iter().filter(|it| output.contains(it)).collect()
}

#[test]
fn the_text_names_the_format_to_every_command() {
    for (format, text) in SAMPLES {
        for (command, name) in [("check", "g.y"), ("graph", "g"), ("convert", "g.txt")] {
            let run = run(command, name, text);
            assert_eq!(
                (run.code, named(&(run.out + &run.err))),
                (2, vec![format]),
                "{text}"
            );
        }
    }
}

#[test]
fn so_does_the_name_of_a_file_that_is_not_bisons() {
    for (name, format) in [
        ("g.lemon", "Lemon"),
        ("g.MLY", "Menhir"),
        ("g.g4", "ANTLR"),
        ("g.pest", "pest"),
    ] {
        let report = run("check --json", name, "?").json();
        let message = report["diagnostics"][0]["message"].as_str().unwrap();
        assert_eq!(named(message), [format]);
    }
}

#[test]
fn a_mly_file_gets_no_verdict_that_rests_on_a_leading_bar() {
    let text = "%token A B\n%%\ns: a { 0 } | b { 1 }\na: | A { 2 }\nb: | B { 3 }\n";
    assert_eq!(run("check", "g.y", text).code, 1);
    let refused = run("check", "g.mly", text);
    assert_eq!((refused.code, named(&refused.out)), (2, vec!["Menhir"]));
    let read = run("check", "g.mly", text.replace(": |", ":"));
    assert_eq!((read.code, named(&read.out)), (0, vec!["Menhir"]));
}

#[test]
fn a_bison_file_is_never_taken_for_another() {
    let text = "/* a ::= b. (* c *) %inline\ngrammar G; */\n%{ int a = { 1 }; %}\n%token let\n%%\n\
        s: \"::=\" '.' let { x = y; f(* p); option(x); } // %rule\n;\n%%\nint b = { 2 };";
    for name in ["g.y", "g.g4", "g.pest"] {
        let run = run("check", name, text);
        assert_eq!(
            run.out,
            format!("{name}: unambiguous (6 states, no conflicts)\n")
        );
    }
    for mistake in ["t ::= s.", "t: s = s;", "t: <s>;", "t: missing;"] {
        let run = run(
            "check",
            "g.y",
            text.replace("\n;\n", &format!("\n; {mistake}\n")),
        );
        assert_eq!((run.code, named(&run.out)), (2, vec![]), "{mistake}");
    }
}

#[test]
fn a_form_that_does_not_settle_the_format_gets_a_note() {
    let repeated = run("check", "g.y", "%% s: 'a'+;");
    assert!(repeated.out.starts_with("error: unexpected character `+`"));
    assert_eq!(named(&repeated.out), ["Menhir", "Lrama"]);
    let hook = run("check", "g.y", "%after-shift hook %% s: 'a';");
    assert_eq!((hook.code, named(&hook.out)), (0, vec!["Lrama"]));
}
