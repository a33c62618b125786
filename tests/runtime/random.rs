//! On random small grammars, the runtime agrees with brute force on every short word.

use crate::harness::Parser;
use crate::support::grammars::{for_all, for_all_tied, grammar, spell, with_tiebreaks, word};
use crate::support::{KINDS, brute};
use std::collections::BTreeSet;
use univocal::ErrorKind;
use univocal_core::build::lr::{StateId, Table, TableKind};
use univocal_core::build::sr::{Chart, Parses, Step};
use univocal_core::model::grammar::{EntryId, Grammar, Symbol, TokenId};
use univocal_core::support::{Budget, Rng};

const LONGEST: usize = 4;

#[test]
fn parsers_agree_with_brute_force() {
    for_all(100, false, check_parses);
}

#[test]
fn parsers_agree_with_brute_force_under_precedence() {
    for_all(200, true, check_parses);
}

#[test]
fn recovery_ends_with_a_word_of_the_grammar() {
    for_all(100, false, check_recovery);
    for_all(100, true, check_recovery);
}

/// Only on deep stacks does recovery remember what it found out.
#[test]
fn recovery_holds_on_deep_stacks() {
    let grammar = grammar(
        "L: I L | ; F: ; G: ; I: a | ! ! | ( L ) | [ L ] | F b b x | G b b y | [ error ] | error !",
    );
    let pieces = [
        "a", "a", "(", ")", "[", "]", "b b x", "b b y", "b b", "!", "x",
    ];
    let (pieces, mut random) = (pieces.map(|it| word(&grammar, it)), Rng::new(4));
    for kind in [TableKind::Slr, TableKind::Minimal] {
        let parser = Parser::new(&grammar, kind, grammar.tokens.ids().next_back());
        for _ in 0..40 {
            let mut word = Vec::new();
            for _ in 0..30 {
                let repeats = *random.pick(&[1, 1, 1, 40]);
                word.extend(random.pick(&pieces).repeat(repeats));
            }
            check_recovery_on(&parser, &word);
        }
    }
}

#[test]
fn endless_reductions_end() {
    for text in [
        "S: A S a | b; A: @reduce",
        "S: A a; A: B | b @shift; B: A @reduce",
        "S: A a; A: A B | b; B: @reduce",
    ] {
        check_parses(&grammar(text));
    }
}

/// Errors and expected tokens are held to the table with all its actions, though the parser has
/// dropped the dominated ones.
#[test]
fn tiebreaks_change_no_word_and_no_error() {
    for_all_tied(15, |grammar| {
        check_parses(grammar);
        if grammar.tokens.len() < 6 {
            check_recovery(grammar);
        }
    });
    for_all(30, true, |plain| {
        check_parses(&with_tiebreaks(plain, &mut Rng::new(7)))
    });
}

fn check_parses(grammar: &Grammar) {
    for kind in KINDS {
        let parser = Parser::new(grammar, kind, None);
        for entry in grammar.entries.ids() {
            let language = brute::runs(grammar, &parser.table, entry, LONGEST);
            let start = Stacks::new(parser.table.initial(entry));
            check_from(&parser, entry, &language, &mut Vec::new(), &start);
        }
    }
}

/// Checks `word`, which leads to `stacks`, and all the short words that start with it.
fn check_from(
    parser: &Parser<'_>,
    entry: EntryId,
    language: &brute::Language,
    word: &mut Vec<TokenId>,
    stacks: &Stacks,
) {
    let Parser { grammar, table, .. } = parser;
    let tokens = grammar.tokens.ids().skip(1).chain([TokenId::END]);
    let nexts = Vec::from_iter(tokens.map(|it| (it, stacks.shift(grammar, table, it))));
    let possible = nexts.iter().filter(|(_, next)| next.is_some());
    let expected = Vec::from_iter(possible.map(|&(token, _)| &*grammar.tokens[token].name));
    let check_rejected = |word: &[TokenId], at: usize| {
        let (error, text) = (parser.tree(entry, word).unwrap_err(), spell(grammar, word));
        let found = &*grammar.tokens[*word.get(at).unwrap_or(&TokenId::END)].name;
        assert_eq!(error.kind(), ErrorKind::Syntax, "`{text}`");
        assert_eq!((error.span().start, error.found()), (at, Some(found)));
        assert_eq!(error.expected(), expected, "`{text}` on {:?}", table.kind);
    };
    match language.get(word) {
        None => check_rejected(word, word.len()),
        Some(1) => {
            let tree = parser.tree(entry, word).unwrap();
            assert_eq!(tree.to_string(), only_tree(grammar, table, entry, word));
            for node in tree.root().descendants() {
                let tokens = node.descendants().filter(|it| it.is_token());
                assert!(tokens.map(|it| it.span().start).eq(node.span()));
            }
        }
        Some(_) if !table.tiebreaks.is_empty() => crate::ties::check_word(parser, entry, word),
        Some(_) => {
            let error = parser.tree(entry, word).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Ambiguity);
            assert!(error.span().start <= error.span().end && error.span().end <= word.len());
        }
    }
    for (token, next) in &nexts[..nexts.len() - 1] {
        word.push(*token);
        match next {
            None => check_rejected(word, word.len() - 1),
            Some(next) if word.len() <= LONGEST => check_from(parser, entry, language, word, next),
            Some(_) => {}
        }
        word.pop();
    }
}

/// The tree that the analysis finds for `word`, as a `Tree` prints.
fn only_tree(grammar: &Grammar, table: &Table, entry: EntryId, word: &[TokenId]) -> String {
    let parses = Chart::new(grammar, table).parse(entry, word, &mut Budget::new(u64::MAX));
    let Ok(Parses::One(run)) = parses else {
        panic!("`{}` has one run", spell(grammar, word));
    };
    printed(grammar, run)
}

/// The tree of `run`, as a `Tree` prints.
pub fn printed(grammar: &Grammar, run: impl IntoIterator<Item = Step>) -> String {
    let mut stack = Vec::new();
    for step in run {
        let node = match step {
            Step::Shift(token) => format!(" {}", grammar.tokens[token].name),
            Step::Reduce(id) => {
                let production = &grammar.productions[id];
                let children = stack.split_off(stack.len() - production.rhs.len()).concat();
                format!(" ({}{children})", grammar.rules[production.lhs].name)
            }
        };
        stack.push(node);
    }
    stack.concat().trim().to_owned()
}

fn check_recovery(grammar: &Grammar) {
    let error = grammar.tokens.ids().next_back();
    let mut words = brute::all_words(grammar, LONGEST + 1);
    words.retain(|word| !word.contains(&error.unwrap()));
    for kind in [TableKind::Slr, TableKind::Minimal] {
        let parser = Parser::new(grammar, kind, error);
        for word in &words {
            check_recovery_on(&parser, word);
        }
    }
}

/// The last token of the grammar plays `error`.
fn check_recovery_on(parser: &Parser<'_>, word: &[TokenId]) {
    let (entry, error) = (EntryId(0), parser.grammar.tokens.ids().next_back());
    let parsed = parser.recover(entry, word, |_| false);
    match parser.tree(entry, word) {
        Ok(_) => assert_eq!(
            (parsed.value.as_deref(), parsed.errors.len()),
            (Some(word), 0)
        ),
        // A word can be ambiguous in several places, and either may be the one reported.
        Err(first) if first.kind() == ErrorKind::Ambiguity => {
            assert!(parsed.errors.iter().map(|it| it.kind()).eq([first.kind()]));
        }
        Err(first) => assert!(parsed.errors.contains(&first), "{first:?} in {parsed:?}"),
    }
    let failing = parser.recover(entry, word, |id| id.0 as usize % 3 == word.len() % 3);
    for parsed in [parsed, failing] {
        assert!(parsed.value.is_some() || !parsed.errors.is_empty());
        let mut kinds = parsed.errors.iter().map(|error| error.kind());
        assert!(kinds.all(|kind| kind != ErrorKind::WorkLimit));
        let Some(leaves) = parsed.value else { continue };
        let mut rest = word.iter();
        let mut kept = leaves.iter().filter(|&&leaf| Some(leaf) != error);
        assert!(kept.all(|leaf| rest.any(|token| token == leaf)));
        // The actions checked that the result is a tree of the grammar. Precedence may yet reject its
        // word: what was reduced before a bad stretch stays so, though `error` now comes next.
        if parser.table.settled.is_empty() {
            let ending = parser.tree(entry, &leaves).map_err(|error| error.kind());
            assert_ne!(ending.err(), Some(ErrorKind::Syntax));
        }
    }
}

/// A state at a position in the word.
type Node = (usize, StateId);

/// All stacks after some tokens, as the pairs of a node and the one under it.
#[derive(Clone)]
struct Stacks {
    tops: BTreeSet<Node>,
    edges: BTreeSet<(Node, Node)>,
}

impl Stacks {
    fn new(initial: StateId) -> Self {
        Self {
            tops: [(0, initial)].into(),
            edges: BTreeSet::new(),
        }
    }

    /// Makes all reductions over and over until nothing is new, and then shifts.
    fn shift(&self, grammar: &Grammar, table: &Table, token: TokenId) -> Option<Self> {
        let (mut tops, mut edges) = (self.tops.clone(), self.edges.clone());
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for top in tops.clone() {
                for id in table.states[top.1].reductions_on(token) {
                    let production = &grammar.productions[id];
                    let mut nodes = BTreeSet::from([top]);
                    for _ in &production.rhs {
                        let below = edges.iter().filter(|edge| nodes.contains(&edge.0));
                        nodes = below.map(|edge| edge.1).collect();
                    }
                    for node in nodes {
                        let state = table.states[node.1].next(Symbol::Rule(production.lhs));
                        tops.insert((top.0, state.unwrap()));
                        changed |= edges.insert(((top.0, state.unwrap()), node));
                    }
                }
            }
        }
        let shift = |top: Node| Some(((top.0 + 1, table.states[top.1].shift(token)?), top));
        let shifts = Vec::from_iter(tops.into_iter().filter_map(shift));
        let tops = BTreeSet::from_iter(shifts.iter().map(|edge| edge.0));
        edges.extend(shifts);
        (!tops.is_empty()).then_some(Self { tops, edges })
    }
}
