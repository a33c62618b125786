//! The parser that Bison generates: deterministic, as it settles each conflict that is left.

use std::collections::HashSet;
use univocal_core::build::lr::{Action, Settler, StateId, Table};
use univocal_core::build::sr::{SrAutomaton, Step};
use univocal_core::model::grammar::{Associativity, EntryId, Grammar, TokenId};

/// The most moves in one parse. Only empty rules that nest very deeply take as many.
const MAX_MOVES: usize = 100_000;

/// What the parser does with a word.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Accepts(Vec<Step>),
    /// `%nonassoc` has made this token an error, whatever else the entry holds.
    NonAssoc(TokenId),
    Rejects,
    /// It reduces for ever.
    Loops,
    /// It takes over [`MAX_MOVES`].
    Unknown,
}

pub(super) struct Parser<'a> {
    pub(super) grammar: &'a Grammar,
    table: &'a Table,
    errors: HashSet<(StateId, TokenId)>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let errors = table.settled.iter().filter(|it| {
            matches!(it.by, Settler::Levels { token, production }
                if token == production && grammar.levels[token].associativity == Associativity::NonAssoc)
        });
        let errors = errors.map(|it| (it.state, it.token)).collect();
        Self {
            grammar,
            table,
            errors,
        }
    }

    /// A shift goes before a reduction, and an earlier rule before a later one.
    pub(super) fn parse(&self, entry: EntryId, word: &[TokenId]) -> Ending {
        let automaton = SrAutomaton::new(self.grammar, self.table);
        let (mut top, mut below) = (self.table.initial(entry), Vec::new());
        let (mut run, mut rest) = (Vec::new(), word);
        // Each reduction since the last shift whose opening is still on the stack: its height, that
        // opening and its target. The same two states again mean the same moves again.
        let mut reductions: Vec<(usize, [StateId; 2])> = Vec::new();
        while run.len() < MAX_MOVES {
            let token = rest.first().copied().unwrap_or(TokenId::END);
            let state = &self.table.states[top];
            if self.errors.contains(&(top, token)) {
                return Ending::NonAssoc(token);
            }
            below.push(top);
            match (state.shift(token), state.actions(token).next()) {
                (Some(next), _) if automaton.is_final(next) => return Ending::Accepts(run),
                (Some(next), _) => {
                    (top, rest) = (next, rest.get(1..).unwrap_or_default());
                    run.push(Step::Shift(token));
                    reductions.clear();
                }
                (None, Some(Action::Reduce(id))) => {
                    let height = below.len() - self.grammar.productions[id].rhs.len();
                    below.truncate(height);
                    top = automaton.after(below[height - 1], id);
                    run.push(Step::Reduce(id));
                    reductions.truncate(reductions.partition_point(|it| it.0 <= height));
                    let states = [below[height - 1], top];
                    if reductions.iter().any(|it| it.1 == states) {
                        return Ending::Loops;
                    }
                    reductions.push((height, states));
                }
                (None, _) => return Ending::Rejects,
            }
        }
        Ending::Unknown
    }
}
