//! Following the first fix, again and again, gives the meaning that readers expect.

use crate::helpers::{check, diagnostic, fixed, source};
use crate::support::brute;
use univocal_core::build::lr::Action;
use univocal_core::model::grammar::EntryId;

/// The items of a grammar whose rule `e` has `forms`, which `;` parts. Other words are literals.
fn items(levels: &str, forms: &str) -> String {
    let word = |word| match word {
        "e" => "e".to_owned(),
        ";" => ",".to_owned(),
        _ => format!("{word:?}"),
    };
    let forms = Vec::from_iter(forms.split(' ').map(word)).join(" ");
    format!("{levels} pub e {{ \"a\", {forms} }}")
}

/// Follows the first fix until nothing is left to say. Each of `readings`, without its square
/// brackets, must then parse as they show.
fn assert_reads(levels: &str, forms: &str, readings: &[&str]) {
    let mut text = format!("grammar! {{ mod m; {} }}", items(levels, forms));
    for _ in 0..6 {
        let file = source(&text);
        let checked = univocal_cli::read::check(&file, &|_| {}).remove(0);
        if checked.diagnostics.first().is_some_and(|it| it.is_error()) {
            text = fixed(&checked, 0).into_iter().next().expect(&text).1;
        }
    }
    let file = source(&text);
    let checked = check(&file);
    assert_eq!(checked.diagnostics, [], "{text}");
    let subject = checked.subject.unwrap();
    let (grammar, table) = (subject.grammar(), &subject.review().table);
    for reading in readings {
        let plain = reading.replace(['[', ']'], "");
        let token = |name| {
            grammar
                .tokens
                .ids()
                .find(|&it| grammar.tokens[it].name == format!("{name:?}"))
                .unwrap()
        };
        let word = Vec::from_iter(plain.split(' ').map(token));
        let runs = brute::all_runs(grammar, table, EntryId(0), &word).unwrap();
        let best = runs.iter().find(|&run| {
            runs.iter()
                .all(|it| it == run || brute::beats(grammar, run, it))
        });
        let (mut stack, mut tokens) = (Vec::new(), plain.split(' '));
        for action in best.expect(&text) {
            match *action {
                Action::Shift => stack.extend(tokens.next().map(String::from)),
                Action::Reduce(id) if grammar.productions[id].rhs.len() == 1 => {}
                Action::Reduce(id) => {
                    let parts = stack.split_off(stack.len() - grammar.productions[id].rhs.len());
                    stack.push(format!("[{}]", parts.join(" ")));
                }
            }
        }
        assert_eq!(stack.concat(), format!("[{reading}]"), "{text}");
    }
}

#[test]
fn signs_powers_and_postfix_operators() {
    let readings = [
        "- [a ^ a]",
        "a ^ [- a]",
        "a ^ [a ^ a]",
        "[- a] * a",
        "[a - a] - a",
        "- [a !]",
        "a ^ [a !]",
    ];
    assert_reads("", "e - e ; e * e ; e ^ e ; - e ; e !", &readings);
    assert_reads(
        r#"left "-";"#,
        "e - e ; e ** e ; ~ e",
        &["~ [a ** a]", "[~ a] - a"],
    );
    assert_reads(
        "",
        "e * e ; - e ; e as T ; e ?",
        &["[- a] as T", "a * [a as T]", "- [a ?]"],
    );
}

#[test]
fn other_tokens_tell_what_a_spelling_means() {
    assert_reads(
        "",
        "e ^ e ; e & e ; e | e ; e + e",
        &["[a + a] ^ a", "a | [a ^ [a & a]]", "[a ^ a] ^ a"],
    );
    assert_reads("", "e ^ e ; e ** e ; e * e", &["[a * a] ^ [a ** a]"]);
    assert_reads(
        "",
        "e = e ; e == e ; e || e",
        &["a = [a = [a || [a == a]]]"],
    );
    assert_reads(
        "",
        "e = e ; e and e ; e or e ; e || e",
        &["[a = [a || a]] and [a = a]"],
    );
    assert_reads("", "e < e ; e & e ; e | e", &["[[a < a] & [a < a]] | a"]);
}

#[test]
fn words_as_operators() {
    let readings = [
        "[not [a == a]] and a",
        "a or [a and a]",
        "not [a not in a]",
        "[a + a] not in [a + a]",
    ];
    assert_reads(
        "",
        "e or e ; e and e ; not e ; e == e ; e + e ; e not in e",
        &readings,
    );
    let readings = [
        "a is not a",
        "a is not [a + a]",
        "[a is not a] and a",
        "not [a is a]",
    ];
    assert_reads(
        "",
        "not e ; e is e ; e is not e ; e + e ; e and e",
        &readings,
    );
    assert_reads(
        "",
        "e + e ; e and e ; not e ; e is null",
        &["[not [[a + a] is null]] and a"],
    );
}

#[test]
fn mixfix_operators() {
    assert_reads(
        "",
        "e ? e : e ; e + e ; e = e",
        &["a ? a : [a ? a : [a + a]]", "a = [[a + a] ? a : a]"],
    );
    assert_reads(
        "",
        "e if e else e ; e or e ; lambda : e",
        &["lambda : [a if a else [a if a else [a or a]]]"],
    );
    let readings = [
        "[a between a and a] and a",
        "a and [a between a and a]",
        "a or [a and a]",
        "[a or a] or a",
        "[a and a] and a",
        "a between [a or a] and [a + a]",
    ];
    assert_reads(
        "",
        "e or e ; e and e ; e between e and e ; e + e",
        &readings,
    );
    let readings = [
        "[a like [a + a]] and a",
        "a like a escape [a + a]",
        "a like [a and a] escape a",
        "[a and a] and a",
    ];
    assert_reads(
        "",
        "e like e ; e like e escape e ; e and e ; e + e",
        &readings,
    );
}

#[test]
fn juxtaposition() {
    assert_reads("", "e e", &["[a a] a"]);
    assert_reads(
        "",
        "e e ; e + e ; \\ a -> e ; e $ e",
        &["[[a a] a] + [a a]", "\\ a -> [a $ [a $ [a a]]]"],
    );
    assert_reads(
        "",
        "e e ; e - e ; e * e ; - e",
        &["[a a] - [a * a]", "- [a a]", "[a - a] - a"],
    );
    assert_reads("", "e e ; e | e ; e *", &["[a [a *]] | a"]);
}

#[test]
fn forms_that_open_with_a_keyword() {
    let readings = [
        "if a then [if a then a else [a + a]]",
        "a + [let a = a in [a + a]]",
        "return [a + a]",
        "[sizeof a] + a",
    ];
    assert_reads(
        "",
        "if e then e ; if e then e else e ; let a = e in e ; return e ; sizeof e ; e + e",
        &readings,
    );
}

#[test]
fn a_guess_is_shown_on_a_telling_word() {
    let notes = diagnostic(&items("", "e + e ; e * e ; e ^ e ; - e")).notes;
    assert!(
        notes
            .last()
            .unwrap()
            .ends_with("a guess from common languages: `- a ^ a` would read as `[- [a ^ a]]`"),
        "{notes:?}"
    );
    let notes = diagnostic(&items("", "e + e")).notes;
    assert!(!notes.concat().contains("guess"), "{notes:?}");
}
