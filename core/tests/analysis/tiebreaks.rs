//! The check of grammars with tiebreaks.

use crate::support::grammars::{for_all, for_all_tied, grammar, spell, with_tiebreaks};
use crate::support::{KINDS, brute};
use std::cell::Cell;
use univocal_core::build::lr::{Table, TableKind};
use univocal_core::decide::ambiguity::{TURNS, check, check_by};
use univocal_core::decide::dominance::without_dominated;
use univocal_core::model::grammar::{EntryId, Grammar, TokenId};
use univocal_core::model::verdict::{Bounds, Outcome, Proof, Report, Verdict};
use univocal_core::support::Rng;

fn report(text: &str) -> Report {
    let grammar = grammar(text);
    check(
        &grammar,
        &Table::build(&grammar, TableKind::Minimal).unwrap(),
        Bounds::DEFAULT,
    )
}

fn for_many(cases: u32, test: impl Fn(&Grammar)) {
    for precedence in [false, true] {
        for_all(cases, precedence, |plain| {
            test(&with_tiebreaks(
                plain,
                &mut Rng::new(plain.productions.len() as u64),
            ))
        });
    }
    for_all_tied(cases.into(), test);
}

#[test]
fn an_ordered_pair_needs_no_proof() {
    for text in [
        "E: E + E @?shift | a",
        "E: E + E @?reduce | a",
        "S: if S @?reduce | if S else S | x",
        "S: A | B; A: a @?reduce; B: a @?shift",
    ] {
        assert_eq!(
            report(text).outcomes,
            [Outcome::Harmless(Proof::Tiebreak)],
            "{text}"
        );
    }
}

#[test]
fn other_pairs_and_cycles_stay_ambiguous() {
    for text in [
        "S: A | B; A: a @?shift; B: a",
        "S: A | B; A: a @?reduce; B: a @?reduce",
        "S: S @?reduce | a",
        "S: S @?shift | a",
        "S: E S | a; E: @?reduce",
        "T: S @?reduce; S: S E | a; E:",
    ] {
        assert_eq!(report(text).verdict(), Verdict::Ambiguous, "{text}");
    }
}

/// Whether `word` has two runs that no tiebreak orders, if brute force can tell.
fn is_ambiguous(
    grammar: &Grammar,
    table: &Table,
    entry: EntryId,
    word: &[TokenId],
) -> Option<bool> {
    let runs = brute::all_runs(grammar, table, entry, word)?;
    let beats = |a: usize, b: usize| brute::beats(grammar, &runs[a], &runs[b]);
    Some((0..runs.len()).any(|a| (0..a).any(|b| !beats(a, b) && !beats(b, a))))
}

#[test]
fn each_method_is_truthful_under_tiebreaks() {
    let test = |grammar: &Grammar| {
        let table = Table::build(grammar, TableKind::Minimal).unwrap();
        let mut words = brute::runs(grammar, &table, EntryId(0), 5);
        words.retain(|word, runs| {
            *runs > 1 && is_ambiguous(grammar, &table, EntryId(0), word) == Some(true)
        });
        let shortest = words.keys().map(Vec::len).min();
        let bounds = Bounds {
            steps: 5000,
            ..Bounds::DEFAULT
        };
        for turn in TURNS {
            let report = check_by(&[turn], grammar, &table, bounds, &mut |_| {});
            if let Some(len) = shortest {
                assert_ne!(report.verdict(), Verdict::Unambiguous, "{turn:?}");
                assert!(report.covered_len as usize <= len, "{turn:?}");
            }
            if let Some(found) = report
                .ambiguities
                .first()
                .filter(|_| !brute::has_cycle(grammar))
            {
                let truth = is_ambiguous(grammar, &table, found.entry, &found.word);
                assert_ne!(truth, Some(false), "`{}`", spell(grammar, &found.word));
            }
        }
    };
    for_many(40, test);
}

#[test]
fn the_usual_ties_need_no_second_stack() {
    let operators = |mark: &str| {
        let infix: String = (0..20).map(|n| format!("E op{n} E {mark} | ")).collect();
        format!("E: {infix} - E {mark} | E ! | ( E ) | a")
    };
    for text in [
        &operators("@?reduce"),
        &operators("@?shift"),
        "E: E + E @?reduce | E ^ E @?shift | a",
        "E: E E @?reduce | ( E ) | a",
        "E: E E @?shift | ( E ) | a",
        "E: E E @?reduce | E + E @?reduce | a",
        "left +; S: if E S @?shift | if E S else S | while E S | { L } | E !; L: | L S; E: E + E | a",
        "left and; left between; E: E and E | E between E and E @?reduce | a",
    ] {
        let grammar = grammar(text);
        for kind in [TableKind::Lalr, TableKind::Minimal] {
            let table = Table::build(&grammar, kind).unwrap();
            assert!(!table.conflicts.is_empty());
            assert_eq!(without_dominated(&grammar, &table).conflicts, [], "{text}");
        }
    }
}

#[test]
fn dropping_dominated_actions_drops_no_best_run() {
    let pruned_tables = Cell::new(0);
    let test = |grammar: &Grammar| {
        let table = Table::build(grammar, KINDS[grammar.productions.len() % 4]).unwrap();
        let pruned = without_dominated(grammar, &table);
        if pruned.conflicts == table.conflicts {
            return;
        }
        pruned_tables.set(pruned_tables.get() + 1);
        for word in brute::trees(grammar, EntryId(0), 7)
            .keys()
            .step_by(3)
            .take(80)
        {
            let unbeaten = |table| {
                let runs = brute::all_runs(grammar, table, EntryId(0), word)?;
                let is_unbeaten =
                    |run: &&Vec<_>| !runs.iter().any(|it| brute::beats(grammar, it, run));
                Some(Vec::from_iter(runs.iter().filter(is_unbeaten).cloned()))
            };
            if let Some(runs) = unbeaten(&table) {
                assert_eq!(unbeaten(&pruned), Some(runs), "`{}`", spell(grammar, word));
            }
        }
    };
    for_many(60, test);
    assert!(pruned_tables.get() >= 20, "{pruned_tables:?}");
}
