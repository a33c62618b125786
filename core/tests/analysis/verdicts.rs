//! The whole check.

use crate::support::grammars::for_all;
use crate::support::{KINDS, brute};
use univocal_core::check::check;
use univocal_core::grammar::Grammar;
use univocal_core::lr::Table;
use univocal_core::verdict::{Bounds, Outcome};

/// How long the words are that brute force tries.
const MAX_LEN: usize = 6;

/// Holds every claim of a report against brute force.
fn assert_report_is_true(grammar: &Grammar) {
    let bounds = Bounds {
        steps: 30_000,
        ..Bounds::DEFAULT
    };
    let table = Table::build(grammar, KINDS[grammar.productions.len() % 4]).unwrap();
    let report = check(grammar, &table, bounds);
    for (position, found) in report.ambiguities.iter().enumerate() {
        assert_eq!(
            report.outcomes[found.conflict],
            Outcome::Ambiguous(position)
        );
        if position < 3 && found.word.len() < 12 {
            assert_eq!(brute::trees_of(grammar, found.entry, &found.word), 2);
            assert_eq!(brute::runs_of(grammar, &table, found.entry, &found.word), 2);
        }
    }
    for entry in grammar.entries.ids() {
        let mut words: Vec<_> = brute::trees(grammar, entry, MAX_LEN).into_iter().collect();
        words.retain(|(_, trees)| *trees == 2);
        words.sort_by_key(|(word, _)| word.len());
        for (word, _) in words.iter().take(24) {
            let partings = brute::partings(grammar, &table, entry, word);
            for &(state, token) in &partings {
                let outcome = report.outcomes[table.conflict_at(state, token).unwrap()];
                assert!(
                    !matches!(outcome, Outcome::Harmless(_)),
                    "{outcome:?}: {word:?}"
                );
            }
            match report.ambiguities.first() {
                _ if partings.is_empty() => {}
                Some(first) if table.settled.is_empty() => assert!(first.word.len() <= word.len()),
                Some(_) => {}
                None => assert!(report.covered_len as usize <= word.len()),
            }
        }
    }
}

#[test]
fn reports_are_true() {
    for_all(200, false, assert_report_is_true);
}

#[test]
fn reports_are_true_under_precedence() {
    for_all(200, true, assert_report_is_true);
}
