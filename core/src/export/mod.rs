//! Writes a parser's tables as one byte string, which costs the compiler a single token.
//!
//! The runtime's `Tables::new` reads the parts in the order that they are written here. The table
//! keeps exactly its actions: with no reductions by default, the parser is the one that was checked.

mod endless;
mod lexer;
mod packed;

pub use lexer::accept_code;

use crate::build::lexer::Dfa;
use crate::build::lr::{Action, State, StateId, Table};
use crate::model::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::support::IdVec;
use endless::Endless;
use indexmap::IndexMap;
use packed::{Row, Writer};

/// The columns between tokens and rules: for a token that the grammar lacks, and a lexing error.
const BAD_INPUT: [&str; 2] = ["an unknown token", "a lexing error"];

/// All that a parser needs at run time.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// Its table.
    pub table: &'a Table,
    /// Its lexer, unless that is external.
    pub dfa: Option<&'a Dfa>,
    /// What errors and trees call each token.
    pub display_names: &'a IdVec<TokenId, String>,
}

/// The tables of `input`, as the runtime reads them.
pub fn encode(input: &Input<'_>) -> Vec<u8> {
    let Input { grammar, table, .. } = *input;
    let mut out = Writer::default();
    out.number(grammar.tokens.len() as u32);
    out.number(input.grammar.recovery.unwrap_or(TokenId::END).0);
    write_actions(&mut out, grammar, table);
    let symbol = |state: &State| state.symbol.map_or(0, |it| column(grammar, it));
    out.array(table.states.iter().map(symbol));
    let productions = || grammar.productions.iter();
    out.array(productions().map(|it| column(grammar, Symbol::Rule(it.lhs))));
    out.array(productions().map(|it| it.rhs.len() as u32));
    write_names(&mut out, input);
    lexer::write(&mut out, input.dfa);
    out.finish()
}

/// The number by which the runtime knows `symbol`.
pub fn column(grammar: &Grammar, symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Token(token) => token.0,
        Symbol::Rule(rule) => (grammar.tokens.len() + BAD_INPUT.len()) as u32 + rule.0,
    }
}

/// Numbers the actions: after 0, which rejects, come the productions, the states and the forks.
struct Cells {
    first_shift: u32,
    first_fork: u32,
    /// Lists of actions to try side by side, each closed by a zero.
    forks: Vec<u32>,
    /// The cell of each list.
    known: IndexMap<Vec<u32>, u32>,
}

impl Cells {
    fn new(grammar: &Grammar, table: &Table) -> Self {
        let first_shift = 1 + grammar.productions.len() as u32;
        Self {
            first_shift,
            first_fork: first_shift + table.states.len() as u32,
            forks: Vec::new(),
            known: IndexMap::new(),
        }
    }

    fn reduce(&self, production: ProductionId) -> u32 {
        1 + production.0
    }

    fn shift(&self, target: StateId) -> u32 {
        self.first_shift + target.0
    }

    fn fork(&mut self, actions: Vec<u32>) -> u32 {
        *self.known.entry(actions).or_insert_with_key(|actions| {
            let cell = self.first_fork + self.forks.len() as u32;
            self.forks.extend(actions.iter().chain(&[0]));
            cell
        })
    }
}

fn write_actions(out: &mut Writer, grammar: &Grammar, table: &Table) {
    let endless = Endless::new(grammar, table);
    let mut cells = Cells::new(grammar, table);
    let mut conflicts = table.conflicts.iter().peekable();
    let rows = table.states.entries().map(|(id, state)| {
        let transition = |(symbol, target)| (column(grammar, symbol), cells.shift(target));
        let mut row: Row = state.transitions().map(transition).collect();
        for reduction in &state.reductions {
            let mut cell = cells.reduce(reduction.production);
            if endless.may_follow(id, reduction.production) {
                cell = cells.fork(vec![cell]);
            }
            row.extend(reduction.lookaheads.iter().map(|token| (token.0, cell)));
        }
        while let Some(conflict) = conflicts.next_if(|conflict| conflict.state == id) {
            let actions = conflict.actions.iter().filter_map(|action| match *action {
                Action::Shift => state.shift(conflict.token).map(|it| cells.shift(it)),
                Action::Reduce(production) => Some(cells.reduce(production)),
            });
            row.push((conflict.token.0, cells.fork(actions.collect())));
        }
        row
    });
    let columns = grammar.tokens.len() + BAD_INPUT.len() + grammar.rules.len();
    out.matrix(columns, rows);
    out.array(cells.forks);
}

fn write_names(out: &mut Writer, input: &Input<'_>) {
    let tokens = input.display_names.iter().map(String::as_str);
    let rules = input.grammar.rules.iter();
    let rules = rules.map(|rule| if rule.helper { "" } else { &rule.name });
    let (mut names, mut starts) = (String::new(), vec![0]);
    for name in tokens.chain(BAD_INPUT).chain(rules) {
        names.push_str(name);
        starts.push(names.len() as u32);
    }
    out.array(names.bytes().map(u32::from));
    out.array(starts);
}
