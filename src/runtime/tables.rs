//! A grammar's tables, as `univocal_core::export` lays them out.
//!
//! They hold exactly the actions that the check for ambiguity saw: no reduction is made by default.

use super::packed::{Array, Matrix};

/// A state of the LR automaton. The initial state of an entry point has that entry's number.
pub(super) type State = u32;

/// A column of the table: the grammar's tokens, then two that stand for bad input, then its rules.
pub(super) type Symbol = u32;

/// The end of the input.
pub(super) const END: Symbol = 0;

/// What a state does with a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Reject,
    Shift(State),
    /// Reduce by this production.
    Reduce(u32),
    /// Try each action of this list. There is one for every conflict, and for every reduction that
    /// might start an endless chain of them.
    Fork(u32),
}

/// All that the runtime knows of a grammar.
pub struct Tables {
    /// How many tokens the grammar has, with the end.
    pub(super) tokens: u32,
    /// The `error` token, or the end if there is none.
    error: Symbol,
    /// By state and symbol. A transition on a rule is a shift.
    actions: Matrix,
    /// Lists of actions, each closed by [`Action::Reject`].
    forks: Array,
    /// The symbol that leads into each state.
    symbols: Array,
    /// The rule of each production.
    rules: Array,
    /// The length of each production.
    lengths: Array,
    /// The symbols' names, end to end. A helper rule's is empty.
    names: Array,
    /// Where each name starts, and where the last one ends.
    name_starts: Array,
    pub(super) dfa: Dfa,
}

/// The lexer's automaton. With an external lexer it is empty.
pub(super) struct Dfa {
    /// What each byte tells at the start of a match, as the lexer has it.
    pub first_bytes: Array,
    /// The class of each byte.
    pub classes: Array,
    /// What each state accepts, likewise.
    pub accepts: Array,
    /// By state and class.
    pub transitions: Matrix,
}

impl Dfa {
    #[inline(always)]
    pub fn next(&self, state: u32, byte: u8) -> u32 {
        let class = self.classes.get(usize::from(byte));
        self.transitions.get(state, class)
    }
}

impl Tables {
    /// Reads the headers of `bytes`.
    #[must_use]
    pub const fn new(mut bytes: &'static [u8]) -> Self {
        let input = &mut bytes;
        Self {
            tokens: Array::read_number(input),
            error: Array::read_number(input),
            actions: Matrix::read(input),
            forks: Array::read(input),
            symbols: Array::read(input),
            rules: Array::read(input),
            lengths: Array::read(input),
            names: Array::read(input),
            name_starts: Array::read(input),
            dfa: Dfa {
                first_bytes: Array::read(input),
                classes: Array::read(input),
                accepts: Array::read(input),
                transitions: Matrix::read(input),
            },
        }
    }

    /// Stands for an external lexer's token that the grammar does not list.
    #[inline(always)]
    pub(super) fn unknown_token(&self) -> Symbol {
        self.tokens
    }

    /// Stands for a lexing error.
    #[inline(always)]
    pub(super) fn invalid_token(&self) -> Symbol {
        self.tokens + 1
    }

    #[inline(always)]
    pub(super) fn error_token(&self) -> Option<Symbol> {
        (self.error != END).then_some(self.error)
    }

    #[inline(always)]
    pub(super) fn has_forks(&self) -> bool {
        !self.forks.bytes.is_empty()
    }

    #[inline(always)]
    pub(super) fn state_count(&self) -> usize {
        self.symbols.len()
    }

    #[inline(always)]
    pub(super) fn action(&self, state: State, token: Symbol) -> Action {
        self.decode(self.actions.get(state, token))
    }

    #[inline(always)]
    pub(super) fn goto(&self, state: State, rule: Symbol) -> State {
        self.actions.get(state, rule) - self.first_shift()
    }

    /// The actions of an [`Action::Fork`].
    pub(super) fn fork(&self, list: u32) -> impl Iterator<Item = Action> {
        let actions = (list as usize..).map(|at| self.decode(self.forks.get(at)));
        actions.take_while(|&action| action != Action::Reject)
    }

    /// The symbol that leads into `state`.
    pub(super) fn symbol(&self, state: State) -> Symbol {
        self.symbols.get(state as usize)
    }

    /// The rule of `production`, and its length.
    #[inline(always)]
    pub(super) fn production(&self, production: u32) -> (Symbol, u32) {
        let index = production as usize;
        (self.rules.get(index), self.lengths.get(index))
    }

    pub(super) fn name(&self, symbol: Symbol) -> &'static str {
        let start = |symbol: Symbol| self.name_starts.get(symbol as usize) as usize;
        str::from_utf8(&self.names.bytes[start(symbol)..start(symbol + 1)]).unwrap_or_default()
    }

    /// Cells count up from 0, which rejects, through the productions, the states and the forks.
    /// The tests for these ranges also stand in for bounds checks later on.
    #[inline(always)]
    fn decode(&self, cell: u32) -> Action {
        let (production, state) = (cell.wrapping_sub(1), cell.wrapping_sub(self.first_shift()));
        if (production as usize) < self.lengths.len() {
            Action::Reduce(production)
        } else if (state as usize) < self.state_count() {
            Action::Shift(state)
        } else if cell == 0 {
            Action::Reject
        } else {
            Action::Fork(state - self.state_count() as u32)
        }
    }

    #[inline(always)]
    fn first_shift(&self) -> u32 {
        1 + self.lengths.len() as u32
    }
}
