//! Tiebreaks give the tree that their definition picks, and keep the parse linear.

use crate::harness::Parser;
use crate::random::printed;
use crate::support::grammars::{for_all, for_all_tied, spell, with_tiebreaks};
use crate::support::{KINDS, brute};
use std::cell::Cell;
use univocal::{ErrorKind, Limits};
use univocal_core::build::lr::Action;
use univocal_core::build::sr::Step;
use univocal_core::model::grammar::{EntryId, Grammar, TokenId};
use univocal_core::support::Rng;

/// Holds the parser to all the runs of `word`: it gives the one that beats the others, if any does.
pub fn check_word(parser: &Parser<'_>, entry: EntryId, word: &[TokenId]) {
    let Parser { grammar, table, .. } = parser;
    let parsed = parser
        .tree(entry, word)
        .map(|tree| tree.to_string())
        .map_err(|error| error.kind());
    let Some(runs) =
        brute::all_runs(grammar, table, entry, word).filter(|_| !brute::has_cycle(grammar))
    else {
        return assert_ne!(parsed, Err(ErrorKind::WorkLimit));
    };
    let beats_all = |run: &&Vec<_>| {
        runs.iter()
            .all(|it| it == *run || brute::beats(grammar, run, it))
    };
    let tree = |run: &Vec<Action>| {
        let mut tokens = word.iter();
        let step = |action: &Action| match *action {
            Action::Shift => tokens.next().map(|&token| Step::Shift(token)),
            Action::Reduce(production) => Some(Step::Reduce(production)),
        };
        printed(grammar, run.iter().filter_map(step))
    };
    let otherwise = if runs.is_empty() {
        ErrorKind::Syntax
    } else {
        ErrorKind::Ambiguity
    };
    let wanted = runs.iter().find(beats_all).map(tree).ok_or(otherwise);
    assert_eq!(parsed, wanted, "`{}`", spell(grammar, word));
}

#[test]
fn the_tree_is_that_of_the_best_run() {
    let tied = Cell::new(0);
    let test = |grammar: &Grammar| {
        let parser = Parser::new(grammar, KINDS[grammar.productions.len() % 4], None);
        let mut words = brute::trees(grammar, EntryId(0), 7);
        words.retain(|_, trees| *trees > 1);
        for word in words.keys().step_by(1 + words.len() / 25) {
            check_word(&parser, EntryId(0), word);
            tied.set(tied.get() + 1);
        }
    };
    for_all_tied(80, test);
    for_all(80, false, |plain| {
        test(&with_tiebreaks(plain, &mut Rng::new(1)))
    });
    println!("{} words with several trees", tied.get());
    assert!(tied.get() > 500);
}

univocal::grammar! {
    mod usual;

    left "and";
    left "between";

    pub sum -> usize { #[tiebreak(reduce)] l:sum "+" sum => l + 1, "a" => 0 }
    pub power -> usize { #[tiebreak(shift)] power "^" r:power => r + 1, "a" => 0 }
    pub filter { filter "and" filter, #[tiebreak(reduce)] filter "between" filter "and" filter, "a" }
    pub file -> Vec<char> { statement* }
    statement -> char {
        #[tiebreak(shift)] "if" statement ("else" statement)? => 'i',
        "while" statement => 'w',
        declaration ";" => 'd',
        expression ";" => 'e',
        error ";" => '!',
    }
    declaration { "a" declarator }
    declarator { "a", "*" declarator, "(" declarator ")" }
    expression { #[tiebreak(shift)] expression "*" expression, "(" expression ")", #[tiebreak(shift)] "a" }
}

#[test]
fn a_tie_whose_winner_loses_nothing_takes_no_step() {
    let (none, count) = (Limits::work(0, 0), 20_000);
    let chain = |link: &str| format!("a{}", link.repeat(count));
    assert_eq!(usual::parse_sum_with(&chain("+a"), none), Ok(count));
    assert_eq!(usual::parse_power_with(&chain("^a"), none), Ok(count));
    assert!(usual::parse_filter_with(&chain(" between a and a and a"), none).is_ok());
    let error = usual::parse_sum_with(&(chain("+a") + "+"), none).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax);
}

#[test]
fn ties_that_are_soon_settled_take_constant_steps_for_each_token() {
    let (limits, count) = (Limits::work(100, 30), 5_000);
    let nested = "if while ".repeat(count) + "a;" + &" else a;".repeat(count);
    assert_eq!(usual::parse_file_with(&nested, limits), Ok(vec!['i']));
    let chained = "if a; else ".repeat(count) + "a;";
    assert!(usual::parse_file_tree_with(&chained, limits).is_ok());
    let deep = format!("a * {}a{};", "(".repeat(count), ")".repeat(count));
    assert_eq!(usual::parse_file_with(&deep, limits), Ok(vec!['d']));

    let file = "a * a; a * (a) * a; a * ) ;".repeat(count);
    let parsed = usual::parse_file_recovering_with(&file, limits);
    assert_eq!(parsed.errors.len(), count);
    assert_eq!(parsed.value, Some(['d', 'e', '!'].repeat(count)));
}
