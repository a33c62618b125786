//! Folded chains and remembered conflicts change nothing but the time.

use crate::harness::Parser;
use crate::support::grammars::{for_all, for_all_tied};
use crate::support::{KINDS, brute};
use std::cell::Cell;
use univocal_core::build::lr::TableKind;
use univocal_core::model::grammar::{EntryId, Grammar, Production, Symbol};
use univocal_core::support::Rng;

const ENTRY: EntryId = EntryId(0);

#[test]
fn folding_leaves_out_only_reductions_that_pass_a_value_on() {
    let folded = Cell::new(0);
    for_all(150, true, |grammar| {
        let is_unit = |id: &_| matches!(grammar.productions[*id].rhs[..], [Symbol::Rule(_)]);
        let passes = Vec::from_iter(grammar.productions.ids().filter(is_unit));
        for kind in KINDS.into_iter().filter(|_| !passes.is_empty()) {
            let parsers = [&[][..], &passes].map(|it| Parser::folding(grammar, kind, None, it));
            for word in brute::all_words(grammar, 3) {
                let mut heard = parsers.each_ref().map(|it| it.reductions(ENTRY, &word));
                if let [Ok(all), Ok(fewer)] = &mut heard {
                    folded.set(folded.get() + all.len() - fewer.len());
                    all.retain(|id| !is_unit(id));
                    fewer.retain(|id| !is_unit(id));
                }
                assert_eq!(heard[0], heard[1], "{word:?}");
            }
        }
    });
    assert!(folded.get() > 100, "{folded:?}");
}

/// A long list of words meets the same conflicts again and again, and a single word hardly ever.
#[test]
fn a_word_parses_in_a_long_list_as_it_does_alone() {
    let forked = Cell::new(0);
    let check = |grammar: &Grammar| {
        let (mut list, site) = (grammar.clone(), grammar.site);
        let (rule, stop) = (list.add_rule("list", site), list.add_token(";", site));
        let item = [
            Symbol::Rule(rule),
            Symbol::Rule(grammar.entry_rule(ENTRY)),
            Symbol::Token(stop),
        ];
        let [empty, more] = [&[][..], &item].map(|rhs| {
            list.productions
                .push(Production::new(rule, rhs.to_vec(), site))
        });
        let entry = list.add_entry(rule);
        let parser = Parser::new(&list, TableKind::Minimal, None);
        let alone = |mut word: Vec<_>| {
            word.push(stop);
            Some((parser.reductions(entry, &word).ok()?, word))
        };
        let words = Vec::from_iter(brute::all_words(grammar, 4).into_iter().filter_map(alone));
        let (mut random, mut all, mut wanted) = (Rng::new(1), Vec::new(), vec![empty]);
        for (heard, word) in (0..60)
            .take_while(|_| !words.is_empty())
            .map(|_| random.pick(&words))
        {
            assert_eq!((heard[0], heard[heard.len() - 1]), (empty, more));
            all.extend(word);
            wanted.extend(&heard[1..]);
        }
        assert_eq!(parser.reductions(entry, &all), Ok(wanted));
        forked.set(
            forked.get() + usize::from(!words.is_empty() && !parser.table.conflicts.is_empty()),
        );
    };
    for_all(150, false, check);
    for_all_tied(10, check);
    assert!(forked.get() > 30, "{forked:?}");
}
