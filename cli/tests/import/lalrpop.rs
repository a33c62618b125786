//! What the command says of LALRPOP files.

use crate::helpers::run;
use crate::{assert_refused, first_said};
use serde_json::json;

const SUM: &str = r#"grammar;
pub Sum: u32 = {
    r"[0-9]+" => <>.parse().unwrap(),
    <l:Sum> "+" <r:Sum> => l + r,
};
"#;

#[test]
fn an_ambiguity_is_shown_in_the_file_and_in_its_terms() {
    let checked = run("check --json", "sum.lalrpop", SUM);
    assert_eq!(checked.code, 1);
    assert!(first_said(&checked).starts_with("4:5: ambiguous grammar"));
    let (report, number) = (checked.json(), r#"r"[0-9]+""#);
    let word = json!([number, "\"+\"", number, "\"+\"", number]);
    assert_eq!(
        report["ambiguities"][0],
        json!({"word": word, "entry": "Sum"})
    );
    // Levels cannot be declared in this file.
    assert_eq!(report["diagnostics"][0]["fixes"], json!([]));
    assert!(!checked.out.contains("left"));
    let block = run("convert", "sum.lalrpop", SUM).out;
    let converted = run("check --json", "sum.rs", block).json();
    assert_eq!(converted["states"], report["states"]);
    assert_ne!(converted["diagnostics"][0]["fixes"], json!([]));
}

#[test]
fn no_advice_names_an_attribute_of_the_macro() {
    let grammars = [
        r#"pub S = { "i" S => (), "i" S "e" S => (), "x" => () }; Unused = "u";"#,
        r#"pub S = { "a" <S> "a", "b" <S> "b", "a" <A> "c", () }; A: () = { S S };"#,
        r#"pub S = (r"[a-z]+" r"[a-c]+")*;"#,
        r#"pub S = r"-?[0-9]+" "-" r"-?[0-9]+";"#,
    ];
    for rules in grammars {
        for flags in ["check --json", "check --json --steps 1"] {
            let checked = run(flags, "g.lalrpop", format!("grammar; {rules}"));
            assert_ne!(checked.json()["diagnostics"], json!([]), "{rules}");
            assert!(
                !checked.out.contains("#[") && !checked.out.contains("edits"),
                "{}",
                checked.out
            );
        }
    }
}

#[test]
fn a_grammar_that_lalrpop_refuses_for_a_conflict_can_be_unambiguous() {
    let text = r#"grammar; pub S: () = { A "x" "a", B "x" "b" }; A = "y"; B = "y";"#;
    let checked = run("check --json", "g.lalrpop", text);
    assert_eq!(
        (checked.code, &checked.json()["conflicts"]["reduce_reduce"]),
        (0, &json!(1))
    );
}

#[test]
fn conditions_follow_the_flags() {
    let text = r#"grammar; pub S: () = { "x", #[cfg(feature = "twice")] S S };"#;
    let unset = run("check", "g.lalrpop", text);
    assert!(unset.code == 0 && unset.out.contains("--cfg 'feature=\"twice\"'"));
    assert_eq!(run("check --cfg feature=twice", "g.lalrpop", text).code, 1);
}

#[test]
fn the_graph_is_drawn_and_the_text_tells_the_format() {
    assert!(run("graph", "sum.lalrpop", SUM).out.contains("Sum → Sum"));
    assert_eq!(run("check", "stdin", SUM.replace('\n', "\r\n")).code, 1);
}

#[test]
fn mistakes_are_reported_where_they_stand() {
    let deep = format!("pub S = {};", "(".repeat(100_000));
    let cases = [
        ("pub S = T;", "2:9: `T` is not defined"),
        ("pub S = M; M<T> = T;", "2:9: `M` takes 1 argument"),
        (
            "match { \"a\" => A, \"b\" => A }",
            "2:19: two terminals have the name `A`",
        ),
        (
            "pub S = \"a\"",
            "2:12: expected `;`, found the end of the file",
        ),
        ("pub S = \"a;", "2:9: this literal is not closed"),
        ("pub S = \"a\"; /* ", "2:14: this comment is not closed"),
        ("pub S: () = \"a\" => f(;", "2:17: this action does not end"),
        (
            "pub S: () = S S S => f(<>, <>);",
            "2:19: this action has 2 `<>` for 3 symbols",
        ),
        (
            "match { \"a\" } pub S = \"b\";",
            "2:23: `\"b\"` is not in the `match` block",
        ),
        (
            "extern { enum T {} } pub S = \"b\";",
            "2:30: `\"b\"` is not in the `extern` block",
        ),
        (
            "pub S = M<S>; M<T> = \"a\" if T == \"b\";",
            "2:11: a condition tests this, so it must be a string",
        ),
        (
            "pub S = { #[precedence(level=\"0\")] #[assoc(side=\"left\")] \"a\" };",
            "2:58: the tightest level cannot have an `#[assoc]`",
        ),
        ("pub S: () = \"a\" S;", "2:5: `S` derives nothing"),
        (&deep, "2:41: this is nested more than 32 deep"),
    ];
    for (items, expected) in cases {
        assert_refused("g.lalrpop", &format!("grammar;\n{items}"), expected);
    }
}

#[test]
fn what_has_no_counterpart_gets_a_comment_and_a_warning() {
    let cases = [
        (
            "extern { type Location = Place; enum T { \"a\" => T::A } } pub S = @L \"a\";",
            "spans are ranges of `usize`",
            "to_location(span.start)",
        ),
        (
            "pub S = \"a\" => 1;",
            "the type of `S` cannot be inferred",
            "pub S {",
        ),
        (
            "pub S: usize = ! => <>.dropped_tokens.len();",
            "this action builds or opens an `ErrorRecovery`",
            "caught:error!",
        ),
        (
            "pub S = @L;",
            "with no symbol beside it",
            "@span () => span.start",
        ),
        (
            "pub S: () = \"a\" =>? Err(lalrpop_util::ParseError::InvalidToken { location: 0 });",
            "this action fails with LALRPOP's `ParseError`",
            "type Error = lalrpop_util::ParseError<usize, ",
        ),
    ];
    for (items, message, code) in cases {
        let converted = run("convert", "g.lalrpop", format!("grammar; {items}"));
        assert_eq!(converted.code, 0, "{}", converted.err);
        assert!(
            converted.err.contains(&format!("warning: {message}")),
            "{}",
            converted.err
        );
        assert!(
            converted
                .out
                .contains(&format!("// TODO(univocal): {message}"))
        );
        assert!(converted.out.contains(code), "{}", converted.out);
    }
}

#[test]
fn names_that_the_macro_keeps_for_itself_are_changed() {
    let text = r#"grammar; pub S = error `a b` none; error = "e"; `a b` = "a"; none = "n"?*;"#;
    let block = run("convert", "type.lalrpop", text).out;
    assert!(
        block.contains("pub mod type_;") && block.contains("(\"n\"?)*"),
        "{block}"
    );
    assert_eq!(run("check", "type.rs", block).code, 1);
}

#[test]
fn a_long_chain_of_inferred_types_needs_no_deep_stack() {
    let rules = String::from_iter((0..3_000).map(|it| format!("R{it} = R{};", it + 1)));
    let converted = run(
        "convert",
        "g.lalrpop",
        format!("grammar; pub {rules} R3000: u8 = => 1;"),
    );
    assert!(converted.out.contains("pub R0 -> u8 { R1 }"));
}

#[test]
fn text_in_a_legacy_code_page_is_not_copied_in_silence() {
    let action = b"grammar; pub S: &'static str = \"a\" => \"\xe9\";";
    assert!(
        run("convert", "g.lalrpop", action)
            .err
            .contains("copied as if it were Latin-1")
    );
    assert_eq!(run("check", "g.lalrpop", action).code, 0);
    assert_eq!(
        run("check", "g.lalrpop", b"grammar; pub S = \"\xe9\";").code,
        2
    );
}

#[test]
fn a_rule_that_conditions_leave_empty_never_matches() {
    let text = r#"grammar;
        pub S: () = { "x", Outer, Never<"a">+ S };
        Outer: () = ("(" Inner)+;
        Inner: () = { #[cfg(feature = "twice")] S S };
        Never<T>: () = { () if T == "b" };"#;
    assert_eq!(run("check", "g.lalrpop", text).code, 0);
    assert_eq!(run("check --cfg feature=twice", "g.lalrpop", text).code, 1);
    let block = run("convert", "g.lalrpop", text).out;
    assert!(block.contains(r#"#[allow(unused)] token "(";"#));
    assert!(
        block.contains(r#"pub S { "x", #[cfg(feature = "twice")] Outer }"#),
        "{block}"
    );
}

#[test]
fn comments_of_every_kind_stay_comments() {
    let text = "//! a\ngrammar; /* b /* c */ */ pub S = { /// d\n /** e */ \"x\" /*! f */ }; /// g";
    let block = run("convert", "g.lalrpop", text).out;
    assert!(
        ('a'..='g').all(|it| block.contains(&format!(" {it}"))),
        "{block}"
    );
    assert_eq!(
        run("check --json", "g.rs", block).json()["diagnostics"],
        json!([])
    );
}
