//! The parser's tables.
//!
//! They hold exactly the actions that the check for ambiguity saw: no reduction is made by default.

use crate::{Array, LexerTables, Matrix, Number};

ids! {
    /// A state of the LR automaton. The initial state of an entry point has that entry's number.
    State;
    /// A column of the table: the grammar's tokens, two that stand for bad input, and its rules.
    Symbol;
    /// A production.
    Production;
    /// A list of actions to try side by side.
    Fork;
}

impl Symbol {
    /// The end of the input.
    pub const END: Self = Self(0);

    /// The names of the columns between tokens and rules.
    pub const BAD_INPUT: [&str; 2] = ["an unknown token", "a lexing error"];

    /// The column of the rule with this number, in a grammar of so many `tokens`.
    pub const fn of_rule(rule: u32, tokens: u32) -> Self {
        Self(tokens + Self::BAD_INPUT.len() as u32 + rule)
    }
}

/// What a state does with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// The token is wrong.
    Reject,
    /// Shift, or after a reduction go, to this state.
    Shift(State),
    /// Reduce by this production.
    Reduce(Production),
    /// Try each action of this list. There is one for every conflict, and for every reduction that
    /// might start an endless chain of them.
    Fork(Fork),
}

/// Numbers the actions: after 0, which rejects, come the productions, the states and the forks.
#[derive(Clone, Copy)]
pub struct Cells {
    /// How many productions there are.
    pub productions: u32,
    /// How many states there are.
    pub states: u32,
}

impl Cells {
    /// The number of `action`.
    #[inline(always)]
    pub fn encode(self, action: Action) -> u32 {
        match action {
            Action::Reject => 0,
            Action::Reduce(production) => 1 + production.0,
            Action::Shift(state) => 1 + self.productions + state.0,
            Action::Fork(fork) => 1 + self.productions + self.states + fork.0,
        }
    }

    /// The tests for these ranges also stand in for bounds checks later on.
    #[inline(always)]
    fn decode(self, cell: u32) -> Action {
        let production = cell.wrapping_sub(1);
        let state = production.wrapping_sub(self.productions);
        if production < self.productions {
            Action::Reduce(Production(production))
        } else if state < self.states {
            Action::Shift(State(state))
        } else if cell == 0 {
            Action::Reject
        } else {
            Action::Fork(Fork(state - self.states))
        }
    }
}

/// Which run wins where two that both accept part at the reduction of some production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tiebreak {
    /// The one that shifts.
    Shift = 1,
    /// The one that makes this reduction.
    Reduce = 2,
}

record! {
    /// All that the runtime knows of a grammar.
    Tables, written from Parts {
        /// How many tokens the grammar has, with the end.
        tokens: Number,
        /// The `error` token, or the end if there is none.
        error: Number,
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
        /// The [`Tiebreak`] of each production, or 0. A grammar with none leaves this empty.
        tiebreaks: Array,
        /// The symbols' names, end to end. A helper rule's is empty.
        names: Array,
        /// Where each name starts, and where the last one ends.
        name_starts: Array,
        /// The lexer. An external one has empty parts.
        lexer: LexerTables,
    }
}

impl Tables {
    /// Reads the headers of `bytes`.
    #[must_use]
    pub const fn new(mut bytes: &'static [u8]) -> Self {
        Self::read(&mut bytes)
    }

    /// The lexer's tables.
    #[inline(always)]
    pub fn lexer(&self) -> &LexerTables {
        &self.lexer
    }

    /// The grammar's tokens, with the end last.
    pub fn tokens(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (1..self.tokens.0).chain([0]).map(Symbol)
    }

    /// Stands for an external lexer's token that the grammar does not list.
    #[inline(always)]
    pub fn unknown_token(&self) -> Symbol {
        Symbol(self.tokens.0)
    }

    /// Stands for a lexing error. It is the last column before the rules.
    #[inline(always)]
    pub fn invalid_token(&self) -> Symbol {
        Symbol(self.tokens.0 + 1)
    }

    /// The `error` token, if some production has it.
    #[inline(always)]
    pub fn error_token(&self) -> Option<Symbol> {
        match self.error.0 {
            0 => None,
            token => Some(Symbol(token)),
        }
    }

    /// Whether any action is an [`Action::Fork`].
    #[inline(always)]
    pub fn has_forks(&self) -> bool {
        !self.forks.is_empty()
    }

    /// How many states there are.
    #[inline(always)]
    pub fn state_count(&self) -> usize {
        self.symbols.len()
    }

    /// What `state` does with `token`.
    #[inline(always)]
    pub fn action(&self, state: State, token: Symbol) -> Action {
        self.cells().decode(self.actions.get(state.0, token.0))
    }

    /// Where the transition on `rule` leads.
    #[inline(always)]
    pub fn goto(&self, state: State, rule: Symbol) -> State {
        let first = self.cells().encode(Action::Shift(State(0)));
        State(self.actions.get(state.0, rule.0) - first)
    }

    /// The actions of an [`Action::Fork`].
    pub fn fork(&self, list: Fork) -> impl Iterator<Item = Action> {
        let actions = (list.0 as usize..).map(|at| self.cells().decode(self.forks.get(at)));
        actions.take_while(|&action| action != Action::Reject)
    }

    /// The symbol that leads into `state`.
    pub fn symbol(&self, state: State) -> Symbol {
        Symbol(self.symbols.get(state.0 as usize))
    }

    /// The rule of `production`, and its length.
    #[inline(always)]
    pub fn production(&self, production: Production) -> (Symbol, u32) {
        let index = production.0 as usize;
        (Symbol(self.rules.get(index)), self.lengths.get(index))
    }

    /// Whether any production has a tiebreak.
    #[inline(always)]
    pub fn has_tiebreaks(&self) -> bool {
        !self.tiebreaks.is_empty()
    }

    /// The tiebreak of `production`.
    pub fn tiebreak(&self, production: Production) -> Option<Tiebreak> {
        let code = self.tiebreaks.get_or_zero(production.0 as usize);
        let mut all = [Tiebreak::Shift, Tiebreak::Reduce].into_iter();
        all.find(|&tiebreak| tiebreak as u32 == code)
    }

    /// What errors and trees call `symbol`.
    pub fn name(&self, symbol: Symbol) -> &'static str {
        let start = |column: u32| self.name_starts.get(column as usize) as usize;
        let bytes = &self.names.bytes()[start(symbol.0)..start(symbol.0 + 1)];
        str::from_utf8(bytes).unwrap_or_default()
    }

    #[inline(always)]
    fn cells(&self) -> Cells {
        Cells {
            productions: self.lengths.len() as u32,
            states: self.state_count() as u32,
        }
    }
}
