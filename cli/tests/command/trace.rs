//! The paper's search, as the command shows it. The paper's own example is in `docs/method.md`.

use crate::helpers::{LIST, SUM, run};

const PALINDROMES: &str = "%% s: 'a' s 'a' | 'b' s 'b' | ;";

fn last_line(arguments: &str, name: &str, text: &str) -> String {
    let run = run(arguments, name, text);
    assert_eq!((run.code, &*run.err), (0, ""));
    run.out.lines().last().unwrap().into()
}

#[test]
fn it_ends_with_what_the_search_shows() {
    let harmless = "%% s: a 'x' 'y' | b 'x' 'z'; a: 'a'; b: 'a';";
    let cases = [
        ("trace", SUM, "ambiguous"),
        ("trace", "%% s: s | 'a';", "ambiguous"),
        ("trace --l1 3", SUM, "undecided with l1 = 3 and l2 = 4"),
        ("trace --l2 2", SUM, "undecided with l1 = 4 and l2 = 2"),
        (
            "trace --l1 0 --l2 0",
            harmless,
            "undecided with l1 = 0 and l2 = 0",
        ),
        ("trace", LIST, "unambiguous: the table has no conflict"),
        (
            "trace --l1 4000000000",
            harmless,
            "unambiguous: every conflict is harmless",
        ),
        ("trace", PALINDROMES, "undecided with l1 = 4 and l2 = 4"),
        ("trace", "%start t s %% t: 'b'; s: 'a' | 'a';", "ambiguous"),
    ];
    for (arguments, text, ending) in cases {
        assert_eq!(
            last_line(arguments, "g.y", text),
            ending,
            "{arguments} {text}"
        );
    }
}

#[test]
fn a_failed_guess_says_why() {
    let out = run("trace --l1 2 --conflict 1", "g.y", PALINDROMES).out;
    assert!(
        out.contains("    'a' $ fails to validate from the first\n"),
        "{out}"
    );
    assert!(
        out.contains("    'a' 'a' $ fails to validate from the second\n"),
        "{out}"
    );
    assert!(!out.contains("conflict 2"));
    let out = run(
        "trace",
        "g.y",
        "%% s: a 'x' 'y' | b 'x' 'z'; a: 'a'; b: 'a';",
    )
    .out;
    assert!(out.contains("    'y' $ does not lead from "), "{out}");
}

#[test]
fn one_harmless_conflict_is_no_verdict_on_the_grammar() {
    let text = "%% s: a 'x' 'y' | b 'x' 'z' | 'c' | 'c'; a: 'a'; b: 'a';";
    let endings = [2, 1].map(|it| last_line(&format!("trace --conflict {it}"), "g.y", text));
    assert_eq!(
        endings,
        ["the other conflicts were not analysed", "ambiguous"]
    );
    let missing = run("trace --conflict 3", "g.y", text);
    assert_eq!((missing.code, &*missing.out), (2, ""));
}

#[test]
fn the_step_limit_keeps_the_sets_that_are_complete() {
    let out = run("trace --steps 300", "g.y", SUM).out;
    assert!(
        out.contains("GR = {a, a '+' a}") && !out.contains("VQs"),
        "{out}"
    );
    for text in [PALINDROMES, "%% s: e s 'b' | 'a'; e: ;"] {
        let ending = last_line("trace --steps 50000 --l1 4000000000", "g.y", text);
        assert!(ending.starts_with("stopped after 50000 steps"), "{ending}");
    }
}

#[test]
fn a_block_is_searched_with_its_tiebreaks() {
    let block = |mark| {
        format!(r#"grammar! {{ mod m; pub s {{ {mark} a, b }} a {{ {mark} "x" }} b {{ "x" }} }}"#)
    };
    assert_eq!(last_line("trace", "g.rs", &block("")), "ambiguous");
    let ordered = last_line("trace", "g.rs", &block("#[tiebreak(reduce)]"));
    assert_eq!(ordered, "unambiguous: every conflict is harmless");
}
