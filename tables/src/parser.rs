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
    /// Shift to this state.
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
    Shift,
    /// The one that makes this reduction, unless the other makes one with at least this priority.
    Reduce(u16),
}

impl Tiebreak {
    /// The number of `tiebreak`.
    pub fn encode(tiebreak: Option<Self>) -> u32 {
        match tiebreak {
            None => 0,
            Some(Self::Shift) => 1,
            Some(Self::Reduce(priority)) => 2 + u32::from(priority),
        }
    }

    fn decode(code: u32) -> Option<Self> {
        match code {
            0 => None,
            1 => Some(Self::Shift),
            _ => Some(Self::Reduce((code - 2) as u16)),
        }
    }
}

record! {
    /// All that the runtime knows of a grammar.
    Tables, written from Parts {
        /// How many tokens the grammar has, with the end.
        tokens: Number,
        /// The `error` token, or the end if there is none.
        error: Number,
        /// 1 if a recovering parse repairs its input.
        repairs: Number,
        /// For each token, 1 if some production reads a value that only the input can give. A
        /// grammar with no such token leaves this empty.
        valued: Array,
        /// The rules that have a name for messages, those with the most first tokens first.
        phrases: Array,
        /// By such a rule's position and a token: 1 if the rule can start with it.
        phrase_starts: Matrix,
        /// By state and token.
        actions: Matrix,
        /// How many states, from the first on, have transitions on rules.
        goto_rows: Number,
        /// By such a state and the number of a rule: the target, or 0.
        gotos: Matrix,
        /// Likewise: the transition's row among the folds.
        chains: Matrix,
        /// By that row and a token: the number of the rule that a value is passed on to, or 0.
        folds: Matrix,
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
        /// For each state that a token leads to: twice the symbols of the longest phrase that the
        /// token goes on with, and one more unless it is an operator. Only some grammars need it.
        closings: Array,
        /// The symbols' names, end to end. A helper rule's is empty. Those of the phrases follow.
        names: Array,
        /// Where each name starts, and where the last one ends.
        name_starts: Array,
        /// The lexer. An external one has empty parts.
        lexer: LexerTables,
    }
}

impl Tables {
    /// A message names all that was expected if there is no more than this, and else the first few.
    pub const LISTED: usize = 10;

    /// Reads the headers of `bytes`.
    #[must_use]
    pub const fn new(mut bytes: &'static [u8]) -> Self {
        Self::read(&mut bytes)
    }

    /// The lexer's tables.
    #[inline(always)]
    pub const fn lexer(&self) -> &LexerTables {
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

    /// Whether a recovering parse repairs its input.
    #[inline(always)]
    pub const fn repairs(&self) -> bool {
        self.repairs.0 == 1
    }

    /// Whether there is any way to recover.
    #[inline(always)]
    pub const fn recovers(&self) -> bool {
        self.error.0 != 0 || self.repairs()
    }

    /// Whether `symbol` is a token with no value of its own, which can be made up or dropped.
    #[inline]
    pub fn is_loose(&self, symbol: Symbol) -> bool {
        symbol.0 < self.tokens.0 && self.valued.get_or_zero(symbol.0 as usize) == 0
    }

    /// Whether the layout makes `token`.
    pub fn is_layout(&self, token: Symbol) -> bool {
        let is_of_block = |(indent, dedent)| token == indent || token == dedent;
        self.lexer.newline() == Some(token) || self.lexer.blocks().is_some_and(is_of_block)
    }

    /// Whether any rule has a name for messages.
    #[inline(always)]
    pub fn has_phrases(&self) -> bool {
        !self.phrases.is_empty()
    }

    /// The name of the widest such rule that `token` starts in `state`.
    pub fn phrase(&self, state: State, token: Symbol) -> Option<&'static str> {
        let starts = |&at: &usize| {
            let rule = Symbol(self.phrases.get(at));
            self.phrase_starts.get(at as u32, token.0) == 1
                && self.transition(state, rule).is_some()
        };
        let first = self.name_starts.len() - 1 - self.phrases.len();
        let at = (0..self.phrases.len()).find(starts)?;
        Some(self.name(Symbol((first + at) as u32)))
    }

    /// How much is left open on a stack of `depth` frames, to which a token has added `state`.
    /// After an operand that is least for `)`, more for `,`, and most for `+`.
    pub fn openness(&self, state: State, depth: usize) -> usize {
        (2 * depth).saturating_sub(self.closings.get_or_zero(state.0 as usize) as usize)
    }

    /// Whether the token that leads to `state` is the first of every phrase that it is in there.
    pub fn starts_phrase(&self, state: State) -> bool {
        self.closings.get_or_zero(state.0 as usize) / 2 == 1
    }

    /// Where the transition on `symbol` leads, if `state` has one.
    pub fn transition(&self, state: State, symbol: Symbol) -> Option<State> {
        if symbol > self.invalid_token() {
            let target = (state.0 < self.goto_rows.0).then(|| self.goto(state, symbol));
            return target.filter(|target| target.0 != 0);
        }
        let target = |action| match action {
            Action::Shift(target) => Some(target),
            _ => None,
        };
        match self.action(state, symbol) {
            Action::Fork(list) => self.fork(list).find_map(target),
            action => target(action),
        }
    }

    /// Whether `symbol` has a name, as all but helper rules do.
    #[inline(always)]
    pub fn has_name(&self, symbol: Symbol) -> bool {
        self.name_starts.get_inline(symbol.0 as usize)
            < self.name_starts.get_inline(symbol.0 as usize + 1)
    }

    /// Whether any action is an [`Action::Fork`].
    #[inline(always)]
    pub const fn has_forks(&self) -> bool {
        !self.forks.is_empty()
    }

    /// How many states there are.
    #[inline(always)]
    pub fn state_count(&self) -> usize {
        self.symbols.len()
    }

    /// What `state` does with `token`.
    #[inline(never)]
    pub fn action(&self, state: State, token: Symbol) -> Action {
        self.action_inline(state, token)
    }

    /// The same, for the loop.
    #[inline(always)]
    pub fn action_inline(&self, state: State, token: Symbol) -> Action {
        self.cells()
            .decode(self.actions.get_inline(state.0, token.0))
    }

    /// Where the transition on `rule` leads.
    #[inline(always)]
    pub fn goto(&self, state: State, rule: Symbol) -> State {
        State(self.gotos.get(state.0, self.rule_number(rule)))
    }

    /// The same, for the loop. If it `folds`, it goes on past all the reductions on `token` that
    /// only pass the value on.
    #[inline(always)]
    pub fn goto_inline(&self, state: State, rule: Symbol, token: Symbol, folds: bool) -> State {
        let mut number = self.rule_number(rule);
        if folds && !self.folds.is_empty() {
            let last = self
                .folds
                .get_inline(self.chains.get_inline(state.0, number), token.0);
            number = if last == 0 { number } else { last };
        }
        State(self.gotos.get_inline(state.0, number))
    }

    #[inline(always)]
    fn rule_number(&self, rule: Symbol) -> u32 {
        rule.0 - self.tokens.0 - Symbol::BAD_INPUT.len() as u32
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
    #[inline(never)]
    pub fn production(&self, production: Production) -> (Symbol, u32) {
        self.production_inline(production)
    }

    /// The same, for the loop.
    #[inline(always)]
    pub fn production_inline(&self, production: Production) -> (Symbol, u32) {
        let index = production.0 as usize;
        (
            Symbol(self.rules.get_inline(index)),
            self.lengths.get_inline(index),
        )
    }

    /// Whether any production has a tiebreak.
    #[inline(always)]
    pub fn has_tiebreaks(&self) -> bool {
        !self.tiebreaks.is_empty()
    }

    /// The tiebreak of `production`.
    pub fn tiebreak(&self, production: Production) -> Option<Tiebreak> {
        Tiebreak::decode(self.tiebreaks.get_or_zero(production.0 as usize))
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
