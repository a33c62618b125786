//! Each method on its own: all that it claims is true, and it settles what it is there for.

use crate::support::grammars::{for_all, grammar};
use crate::support::{KINDS, brute};
use std::collections::BTreeMap;
use univocal_core::build::lr::{Table, TableKind};
use univocal_core::decide::ambiguity::walk::Plan;
use univocal_core::decide::ambiguity::{Method, TURNS, check_by};
use univocal_core::model::grammar::Grammar;
use univocal_core::model::verdict::{Bounds, Outcome, Proof, Report, Verdict};

fn check_alone(method: Method, grammar: &Grammar, table: &Table, steps: u64) -> Report {
    let bounds = Bounds {
        steps,
        ..Bounds::DEFAULT
    };
    check_by(&[method.with_share(1)], grammar, table, bounds, &mut |_| {})
}

/// Conflicts at which brute force sees two runs part, each with the length of such a word.
fn known_partings(grammar: &Grammar, table: &Table) -> BTreeMap<usize, usize> {
    let mut words = Vec::new();
    for entry in grammar.entries.ids() {
        let ambiguous = brute::trees(grammar, entry, 6)
            .into_iter()
            .filter(|it| it.1 == 2);
        words.extend(ambiguous.map(|(word, _)| (word.len(), entry, word)));
    }
    words.sort();
    let mut partings = BTreeMap::new();
    for (len, entry, word) in words.iter().take(24) {
        for (state, token) in brute::partings(grammar, table, *entry, word) {
            partings
                .entry(table.conflict_at(state, token).unwrap())
                .or_insert(*len);
        }
    }
    partings
}

/// Holds each method against brute force, and against the words that the other methods find.
fn assert_methods_are_truthful(grammar: &Grammar) {
    let table = Table::build(grammar, KINDS[grammar.productions.len() % 4]).unwrap();
    if table.conflicts.is_empty() {
        for entry in grammar.entries.ids() {
            assert!(
                brute::runs(grammar, &table, entry, 5)
                    .values()
                    .all(|&runs| runs == 1)
            );
        }
        return;
    }
    let mut partings = known_partings(grammar, &table);
    let methods = TURNS.map(|it| it.method).into_iter();
    let reports: Vec<_> = methods
        .map(|it| (it, check_alone(it, grammar, &table, 8000)))
        .collect();
    for (_, report) in &reports {
        if let Some(found) = report.ambiguities.first().filter(|it| it.word.len() < 10) {
            assert_eq!(brute::trees_of(grammar, found.entry, &found.word), 2);
            assert_eq!(brute::runs_of(grammar, &table, found.entry, &found.word), 2);
        }
        for found in &report.ambiguities {
            partings.entry(found.conflict).or_insert(found.word.len());
        }
    }
    for (method, report) in &reports {
        for (&conflict, &len) in &partings {
            let outcome = report.outcomes[conflict];
            assert!(
                !matches!(outcome, Outcome::Harmless(_)),
                "{method:?}: {outcome:?}"
            );
            assert!(
                report.covered_len as usize <= len,
                "{method:?} covers a word of {len}"
            );
        }
    }
}

#[test]
fn each_method_is_truthful() {
    for_all(120, false, assert_methods_are_truthful);
}

#[test]
fn each_method_is_truthful_under_precedence() {
    for_all(120, true, assert_methods_are_truthful);
}

fn assert_proves(method: Method, proof: Proof, texts: &[&str]) {
    for text in texts {
        let grammar = grammar(text);
        let table = Table::build(&grammar, TableKind::Lalr).unwrap();
        let report = check_alone(method, &grammar, &table, 100_000);
        assert!(!report.outcomes.is_empty(), "{text} has no conflict");
        assert!(
            report
                .outcomes
                .iter()
                .all(|&it| it == Outcome::Harmless(proof)),
            "{text}"
        );
    }
}

#[test]
fn lr1_clears_what_lalr_confuses() {
    assert_proves(
        Method::Lr1,
        Proof::Lr1,
        &["S: a A c | a B d | b A d | b B c; A: e; B: e"],
    );
}

#[test]
fn the_walk_exhausts_further_lookahead_and_nesting() {
    let texts = [
        "S: A x x x y | B x x x z; A: a; B: a",
        // Patterns against expressions: the difference comes after brackets of any depth.
        "S: P = n | E; P: n | ( P , P ); E: n | ( E , E )",
        "left +; S: A E x | B E y; A: a; B: a; E: E + E | ( E ) | n",
    ];
    for plan in [Plan::ByLength, Plan::BySymbols] {
        assert_proves(Method::Walk(plan), Proof::Exhausted, &texts);
    }
}

#[test]
fn the_noncanonical_test_copes_with_a_run_that_lags() {
    let texts = [
        "S: [ L ] | [ L , ]; L: x | x , L",
        "S: a L x | b M x; L: A y | B z; M: A z | B y; A: i | i A; B: j | i B | C; C: i",
    ];
    assert_proves(
        Method::Walk(Plan::Forgetful { depth: 2, gap: 16 }),
        Proof::Noncanonical,
        &texts,
    );
}

#[test]
fn overlap_reaches_palindromes_and_hidden_left_recursion() {
    let texts = [
        "S: a S a | b S b |",
        "S: M S + T | T; T: n | ( S ); M:",
        "left +; S: E | p P; P: a P a | b P b |; E: E + E | n",
    ];
    assert_proves(Method::Overlap, Proof::NoOverlap, &texts);
}

#[test]
fn each_search_finds_the_dangling_else() {
    let grammar = grammar("S: if c S | if c S else S | { L } | x; L: | L S");
    let table = Table::build(&grammar, TableKind::Minimal).unwrap();
    let walks = [Plan::ByLength, Plan::BySymbols].map(Method::Walk);
    for method in walks.into_iter().chain([Method::Sample, Method::Sweep]) {
        let report = check_alone(method, &grammar, &table, 1_000_000);
        assert_eq!(report.verdict(), Verdict::Ambiguous, "{method:?}");
        assert_eq!(report.ambiguities[0].word.len(), 7, "{method:?}");
    }
}
