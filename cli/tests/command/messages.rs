//! The errors: readings that can be told apart, in the author's terms, on one screen.

use crate::helpers::{check, diagnostic, diagnostics, run, source};
use crate::support::grammars;
use univocal_core::model::options::Options;
use univocal_core::model::spelling::NoLexer;
use univocal_core::pipeline::{MAX_ERRORS, review};

fn readings(items: &str) -> [String; 2] {
    let error = diagnostic(items);
    let mut readings = [0, 1].map(|at| error.notes[at]["second: ".len()..].to_owned());
    readings.sort();
    readings
}

#[test]
fn readings_show_just_enough_to_differ() {
    let cases = [
        (
            r#"pub s { "(" e ")" } e { e "+" e, t } t { "a" }"#,
            ["( [[a + a] + a] )", "( [a + [a + a]] )"],
        ),
        (
            r#"pub s { x, y } x { "a", "b" } y { "a", "c" }"#,
            ["s[x[a]]", "s[y[a]]"],
        ),
        (
            r#"pub s { x "a", y "a" } x { (), "b" } y { (), "c" }"#,
            ["s[x[] a]", "s[y[] a]"],
        ),
        (r#"pub s { t, "a" } t { s, "b" }"#, ["s[a]", "s[t[s[a]]]"]),
        (r#"pub s { "b"?, "a", "a" }"#, ["s#2[a]", "s#3[a]"]),
        (r#"pub s { "a"? "a"? }"#, ["s[[] a]", "s[a []]"]),
        (r#"pub s { ("a" | "a") }"#, ["s#1.1[a]", "s#1.2[a]"]),
        (
            r#"pub s { l<"a">, l<x> } l<T> { T } x { "a", "b" }"#,
            ["s[l[a]]", "s[x[a]]"],
        ),
        (r#"pub s { ("a"+)+ }"#, ["[[a a]]", "[[a] [a]]"]),
        (r#"pub s { item* } item { "a"? }"#, ["s[]", "s[item[]]"]),
        (
            r#"pub e { e "[" e, "a" }"#,
            [r#"[[a "[" a] "[" a]"#, r#"[a "[" [a "[" a]]"#],
        ),
    ];
    for (items, expected) in cases {
        assert_eq!(readings(items), expected, "{items}");
    }
}

#[test]
fn the_readings_of_random_grammars_always_differ() {
    grammars::for_all(200, true, |grammar| {
        let mut options = Options::default();
        options.bounds.steps = 10_000;
        let review = review(grammar, &options, &NoLexer, &mut |_| {}).unwrap();
        for error in review.diagnostics.iter().filter(|it| it.is_error()) {
            assert_ne!(
                error.notes[0]["first:  ".len()..],
                error.notes[1]["second: ".len()..]
            );
            assert!(!error.helps.is_empty());
        }
    });
}

#[test]
fn where_no_fix_works_the_overlap_is_named() {
    let cases = [
        (
            r#"pub s { "a"+ "a"+ }"#,
            "`a` can end a repetition or group, or begin",
        ),
        (r#"pub s { item* } item { "a"? }"#, "`item` can be empty"),
        (r#"pub s { ("a"*)* }"#, "what is repeated here can be empty"),
        (
            r#"pub s { ("a"+)+ }"#,
            "this repetition can split `a a` into items in two ways",
        ),
        (
            r#"pub s { t, "a" } t { s, "b" }"#,
            "`s` can be just another `s`",
        ),
    ];
    for (items, reason) in cases {
        let helps = diagnostic(items).helps;
        assert!(helps[0].starts_with(reason), "{items}: {helps:?}");
    }
}

#[test]
fn one_alternative_that_ends_in_two_ways_is_named_whatever_is_around_it() {
    let errors = diagnostics(
        r#"pub s { t } e { "a", e e, "," e ("," e)?, e "," "," e, "," e }
           t { "a" ",", e "," t }"#,
    );
    let mut unfixed = errors.iter().filter(|it| it.fixes.is_empty());
    let help = &unfixed.next().unwrap().helps[0];
    assert!(help.contains("can end at one place in two ways"), "{help}");
}

#[test]
fn no_message_names_a_helper_rule() {
    let run = run("check", "g.y", "%% s: {} 'a' | {} 'a';");
    assert!(run.code == 1 && !run.out.contains("$@"), "{}", run.out);
    let error = diagnostic(r#"pub s { x* x* } x { "a" }"#);
    assert!(!format!("{error:?}").contains("x+"), "{error:?}");
}

#[test]
fn a_word_of_hundreds_of_tokens_fits_on_a_screen() {
    let doubling = (0..6).map(|it| format!("t{it} {{ t{0} t{0} }} ", it + 1));
    let doubling: String = doubling.collect();
    let items =
        format!(r#"pub s {{ t0 "=" e ";" t0 }} e {{ e "+" e, t0 }} {doubling} t6 {{ "a" }}"#);
    let text = format!("grammar! {{ mod m; {items} }}");
    let report = run("check --json", "g.rs", &text).json();
    assert_eq!(
        report["ambiguities"][0]["word"].as_array().unwrap().len(),
        324
    );
    let error = &report["diagnostics"][0];
    assert!(
        error["message"].as_str().unwrap().chars().count() < 170,
        "{error}"
    );
    assert_eq!(error["notes"][0], "first:  … [[e + e] + e] …");
    assert_eq!(error["notes"][1], "second: … [e + [e + e]] …");
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let chain: String = (0..3000)
        .map(|it| format!("t{it}: t{};\n", it + 1))
        .collect();
    let file = source(&format!("\n%% s: t0 | 'a';\n{chain}t3000: 'a' | 'b';"));
    let small = std::thread::Builder::new().stack_size(256 << 10);
    let notes = small.spawn(move || {
        univocal_cli::read::check(&file, &|_| {})[0].diagnostics[0]
            .notes
            .clone()
    });
    let notes = notes.unwrap().join().unwrap();
    assert!(
        notes.iter().any(|it| it.ends_with("s[t3000['a']]")),
        "{notes:?}"
    );
}

#[test]
fn unrelated_ambiguities_are_each_reported_up_to_a_limit() {
    let grammar = |mistakes| {
        let alternatives = (0..mistakes).map(|it| format!("\"t{it}\", \"t{it}\", "));
        format!("pub s {{ {} }}", alternatives.collect::<String>())
    };
    assert_eq!(diagnostics(&grammar(3)).len(), 3);
    let errors = diagnostics(&grammar(MAX_ERRORS + 2));
    assert_eq!(errors.len(), MAX_ERRORS);
    assert!(
        errors[MAX_ERRORS - 1]
            .notes
            .last()
            .unwrap()
            .ends_with("2 more were found")
    );
}

#[test]
fn an_undecided_check_does_as_the_grammar_says() {
    let said = |option| {
        let text = format!(
            r#"grammar! {{ #[search(max_len = 3)] {option} mod m; pub e {{ e "+" e, "a" }} }}"#
        );
        let all = check(&source(&text)).diagnostics;
        all.iter()
            .map(|it| (it.is_error(), it.helps[0].contains("max_len = 1000")))
            .collect::<Vec<_>>()
    };
    assert_eq!(said(""), [(false, true)]);
    assert_eq!(said("#[undecided(deny)]"), [(true, true)]);
    assert_eq!(said("#[undecided(allow)]"), []);
}

#[test]
fn a_word_has_the_recovery_token_only_if_it_needs_it() {
    let word = |rules: &str| {
        diagnostic(rules)
            .message
            .split('`')
            .nth(1)
            .unwrap()
            .to_owned()
    };
    let branches = r#"pub s { "if" s ("else" s)?, "x" "=" "y" ";", error ";" }"#;
    assert_eq!(word(branches), "if if x = y ; else x = y ;");
    assert_eq!(word(r#"pub e { e "+" e, error, "a" }"#), "a + a + a");
    assert_eq!(word(r#"pub s { error, t, "a" } t { error }"#), "error");
}

#[test]
fn a_reason_fits_the_shape_of_the_overlap() {
    let help = |rules: &str| diagnostic(rules).helps.concat();
    let commas = help(r#"left ","; pub e { e "," e, "f" "(" e ** "," ")", "a" }"#);
    assert!(
        commas.contains("an item can hold the separator"),
        "{commas}"
    );
    let lists = help(r#"pub e { "a"+ "a"+ }"#);
    assert!(lists.contains("or begin"), "{lists}");
}

#[test]
fn prec_takes_only_a_parameter_that_is_a_token() {
    let error = crate::helpers::diagnostic(
        r#"pub e { "a", b<op> } op { "+" } b<O> { #[prec(O)] "(" O e ")" }"#,
    );
    assert_eq!(error.message, "`#[prec(O)]` needs a token here");
}

#[test]
fn a_tiebreak_in_a_group_needs_a_repetition() {
    let error = diagnostic(r#"pub s { (#[tiebreak(shift)] "a" "b") }"#);
    assert_eq!(
        error.message,
        "a group with a `#[tiebreak]` holds just one repetition"
    );
}
