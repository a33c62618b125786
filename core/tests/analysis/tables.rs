//! The four kinds of table, and the chart that parses on them.

use crate::support::grammars::{for_all, grammar, word};
use crate::support::{KINDS, brute};
use std::collections::BTreeSet;
use univocal_core::build::lr::{MAX_STATES, Table, TableKind};
use univocal_core::build::sr::{Chart, Parses, SrAutomaton, word_of};
use univocal_core::model::grammar::{EntryId, Grammar};
use univocal_core::support::Budget;

/// The states and the conflicts of each of `KINDS`.
fn sizes(text: &str) -> [(usize, usize); 4] {
    KINDS.map(|kind| {
        let table = Table::build(&grammar(text), kind).unwrap();
        (table.states.len(), table.conflicts.len())
    })
}

#[test]
fn lalr_is_finer_than_slr() {
    let sizes = sizes("S: L = R | R; L: * R | x; R: L");
    assert_eq!(sizes, [(11, 1), (11, 0), (15, 0), (11, 0)]);
}

#[test]
fn the_minimal_table_splits_only_the_state_that_lalr_confuses() {
    let sizes = sizes("S: a A c | a B d | b A d | b B c; A: e; B: e");
    assert_eq!(sizes, [(14, 2), (14, 2), (15, 0), (15, 0)]);
}

#[test]
fn lalr_can_lose_a_word_to_precedence_that_the_minimal_table_keeps() {
    let grammar = grammar("left a; S: a A a | b A b; A: a | a a");
    let word = word(&grammar, "b a a b");
    let runs = KINDS.map(|kind| {
        let table = Table::build(&grammar, kind).unwrap();
        brute::runs_of(&grammar, &table, EntryId(0), &word)
    });
    assert_eq!(runs, [0, 0, 1, 1]);
}

#[test]
fn conflicts_are_counted_as_bison_counts_them() {
    let grammar = grammar("S: A x | B x | C x | a x; A: a; B: a; C: a");
    let counts = Table::build(&grammar, TableKind::Lalr)
        .unwrap()
        .conflict_counts();
    assert_eq!((counts.shift_reduce, counts.reduce_reduce), (1, 2));
}

#[test]
fn each_declaration_keeps_the_words_that_it_should() {
    let runs = |text: &str, input: &str| {
        let grammar = grammar(text);
        let table = Table::build(&grammar, TableKind::Minimal).unwrap();
        brute::runs_of(&grammar, &table, EntryId(0), &word(&grammar, input))
    };
    for (level, expected) in [
        ("left", 1),
        ("right", 1),
        ("nonassoc", 0),
        ("precedence", 2),
    ] {
        assert_eq!(
            runs(&format!("{level} +; E: E + E | a"), "a + a + a"),
            expected
        );
    }
    let choice = |mark: &str| format!("S: A b x | a b y; A: a {mark}");
    let both = |mark| ["a b x", "a b y"].map(|input| runs(&choice(mark), input));
    assert_eq!(
        [both(""), both("@shift"), both("@reduce")],
        [[1, 1], [0, 1], [1, 0]]
    );
}

#[test]
fn an_exponential_automaton_meets_the_limit() {
    // A state must remember which of the lists are still possible: any subset of them.
    let lists: Vec<String> = (0..18).map(|it| format!("L{it}")).collect();
    let mut text = format!("S: {};", lists.join(" | "));
    for list in 0..18 {
        let others = (0..18).filter(|&it| it != list);
        let steps: String = others.map(|it| format!("a{it} L{list} | ")).collect();
        text += &format!("L{list}: {steps} b{list};");
    }
    let limit = Table::build(&grammar(&text), TableKind::Minimal).unwrap_err();
    assert_eq!((limit.what, limit.limit), ("LR states", MAX_STATES));
}

#[test]
fn conflicts_count_against_the_limit_before_they_are_listed() {
    let each = |pattern: &str| {
        Vec::from_iter((0..100).map(|n| pattern.replace('#', &n.to_string()))).join("|")
    };
    let grammar = grammar(&format!(
        "S: {}; T: {}; X: {}",
        each("t# X T"),
        each("t#"),
        each("")
    ));
    let mut budget = Budget::new(500_000);
    assert!(Table::build_within(&grammar, TableKind::Lalr, &mut budget).is_err());
    assert!(budget.used() < 600_000);
}

fn parse(grammar: &Grammar, table: &Table, entry: EntryId, max_len: usize) -> Vec<Parses> {
    let mut chart = Chart::new(grammar, table);
    let words = brute::all_words(grammar, max_len);
    let parse = |word: &Vec<_>| chart.parse(entry, word, &mut Budget::new(1 << 30)).unwrap();
    words.iter().map(parse).collect()
}

/// Holds the chart to `expected`, and replays its runs on the SR-automaton.
fn assert_language(grammar: &Grammar, table: &Table, entry: EntryId, expected: &brute::Language) {
    let automaton = SrAutomaton::new(grammar, table);
    for (word, parses) in brute::all_words(grammar, 4)
        .iter()
        .zip(parse(grammar, table, entry, 4))
    {
        let runs = match parses {
            Parses::None => vec![],
            Parses::One(run) => vec![run],
            Parses::Two(runs) => runs.into(),
        };
        assert_eq!(
            runs.len() as u8,
            expected.get(word).copied().unwrap_or(0),
            "{word:?}"
        );
        assert!(runs.len() < 2 || runs[0] != runs[1]);
        for run in &runs {
            assert_eq!(&word_of(run), word);
            assert!(automaton.replay(entry, run).is_some());
        }
    }
}

#[test]
fn every_table_has_a_run_for_each_tree() {
    for_all(150, false, |grammar| {
        for entry in grammar.entries.ids() {
            let trees = brute::trees(grammar, entry, 4);
            for kind in KINDS {
                assert_language(
                    grammar,
                    &Table::build(grammar, kind).unwrap(),
                    entry,
                    &trees,
                );
            }
        }
    });
}

#[test]
fn the_chart_counts_the_runs_that_precedence_leaves() {
    for_all(100, true, |grammar| {
        for kind in KINDS {
            let table = Table::build(grammar, kind).unwrap();
            for entry in grammar.entries.ids() {
                assert_language(
                    grammar,
                    &table,
                    entry,
                    &brute::runs(grammar, &table, entry, 4),
                );
            }
        }
    });
}

/// Follows both tables side by side. Whatever the canonical one does, the minimal one does, and
/// what precedence removes from the former is not in the latter. This covers words of any length.
fn assert_same_actions(grammar: &Grammar, canonical: &Table, minimal: &Table) {
    let mut todo = Vec::from_iter(grammar.entries.ids().map(|it| [canonical.initial(it); 2]));
    let mut seen = BTreeSet::new();
    while let Some([fine, coarse]) = todo.pop() {
        let has = |token, action| minimal.states[coarse].actions(token).any(|it| it == action);
        for token in grammar.tokens.ids() {
            assert!(
                canonical.states[fine]
                    .actions(token)
                    .all(|action| has(token, action))
            );
        }
        let mut removed = canonical.settled.iter().filter(|it| it.state == fine);
        assert!(removed.all(|it| !has(it.token, it.removed)));
        for (symbol, next) in canonical.states[fine].transitions() {
            let pair = [next, minimal.states[coarse].next(symbol).unwrap()];
            todo.extend(seen.insert(pair).then_some(pair));
        }
    }
}

#[test]
fn the_minimal_table_has_the_words_and_trees_of_canonical_lr1() {
    for_all(300, true, |grammar| {
        let [canonical, minimal] =
            [TableKind::Lr1, TableKind::Minimal].map(|kind| Table::build(grammar, kind).unwrap());
        assert_same_actions(grammar, &canonical, &minimal);
        for entry in grammar.entries.ids() {
            let parses = [&canonical, &minimal].map(|table| parse(grammar, table, entry, 5));
            for pair in parses[0].iter().zip(&parses[1]) {
                assert!(matches!(pair, (Parses::Two(_), Parses::Two(_))) || pair.0 == pair.1);
            }
        }
    });
}

#[test]
fn the_minimal_table_has_conflicts_only_if_canonical_lr1_has() {
    for_all(1000, false, |grammar| {
        let [canonical, minimal] = [TableKind::Lr1, TableKind::Minimal]
            .map(|kind| Table::build(grammar, kind).unwrap().conflicts.is_empty());
        assert_eq!(canonical, minimal);
    });
}
