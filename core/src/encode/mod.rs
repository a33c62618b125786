//! Writes a parser's tables as one byte string, which costs the compiler a single token.
//!
//! The runtime's `Tables::new` reads the parts in the order that they are written here. The table
//! keeps exactly its actions: with no reductions by default, the parser is the one that was checked.

mod endless;
mod packed;

use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::lexer::{Accept, Dfa};
use crate::lr::{Action, State, StateId, Table};
use crate::support::IdVec;
use endless::Endless;
use indexmap::IndexMap;
use packed::{Row, Writer};

/// The columns between tokens and rules: for a token that the grammar lacks, and a lexing error.
const BAD_INPUT: [&str; 2] = ["an unknown token", "a lexing error"];

/// The low bits of a cell, which say what the rest of it is.
const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const FORK: u32 = 3;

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
    /// The `error` token, if the grammar has it.
    pub error_token: Option<TokenId>,
}

/// The tables of `input`, as the runtime reads them.
pub fn encode(input: &Input<'_>) -> Vec<u8> {
    let Input { grammar, table, .. } = *input;
    let mut out = Writer::default();
    out.number(grammar.tokens.len() as u32);
    out.number(input.error_token.unwrap_or(TokenId::END).0);
    write_actions(&mut out, grammar, table);
    let symbol = |state: &State| state.symbol.map_or(0, |it| column(grammar, it));
    out.array(table.states.iter().map(symbol));
    let productions = || grammar.productions.iter();
    out.array(productions().map(|it| column(grammar, Symbol::Rule(it.lhs))));
    out.array(productions().map(|it| it.rhs.len() as u32));
    write_names(&mut out, input);
    write_lexer(&mut out, input.dfa);
    out.finish()
}

/// The number by which the runtime knows `symbol`.
pub fn column(grammar: &Grammar, symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Token(token) => token.0,
        Symbol::Rule(rule) => (grammar.tokens.len() + BAD_INPUT.len()) as u32 + rule.0,
    }
}

fn shift(target: StateId) -> u32 {
    target.0 << 2 | SHIFT
}

fn reduce(production: ProductionId) -> u32 {
    production.0 << 2 | REDUCE
}

/// Lists of actions to try side by side, each stored once and closed by a zero.
#[derive(Default)]
struct Forks {
    cells: Vec<u32>,
    starts: IndexMap<Vec<u32>, u32>,
}

impl Forks {
    fn cell(&mut self, actions: Vec<u32>) -> u32 {
        let start = self.starts.entry(actions).or_insert_with_key(|actions| {
            let start = self.cells.len() as u32;
            self.cells.extend(actions.iter().chain(&[0]));
            start
        });
        *start << 2 | FORK
    }
}

fn write_actions(out: &mut Writer, grammar: &Grammar, table: &Table) {
    let endless = Endless::new(grammar, table);
    let mut forks = Forks::default();
    let mut conflicts = table.conflicts.iter().peekable();
    let rows = table.states.entries().map(|(id, state)| {
        let transition = |(symbol, target)| (column(grammar, symbol), shift(target));
        let mut row: Row = state.transitions().map(transition).collect();
        for reduction in &state.reductions {
            let mut cell = reduce(reduction.production);
            if endless.may_follow(id, reduction.production) {
                cell = forks.cell(vec![cell]);
            }
            row.extend(reduction.lookaheads.iter().map(|token| (token.0, cell)));
        }
        while let Some(conflict) = conflicts.next_if(|conflict| conflict.state == id) {
            let cells = conflict.actions.iter().filter_map(|action| match *action {
                Action::Shift => state.shift(conflict.token).map(shift),
                Action::Reduce(production) => Some(reduce(production)),
            });
            row.push((conflict.token.0, forks.cell(cells.collect())));
        }
        row
    });
    let columns = grammar.tokens.len() + BAD_INPUT.len() + grammar.rules.len();
    out.matrix(columns, rows);
    out.array(forks.cells);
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

fn write_lexer(out: &mut Writer, dfa: Option<&Dfa>) {
    let Some(dfa) = dfa else {
        out.array([]);
        out.matrix(0, std::iter::empty());
        return out.array([]);
    };
    out.array(dfa.classes.map(u32::from));
    let rows = dfa.transitions.chunks(dfa.class_count).map(|targets| {
        let cells = (0..).zip(targets.iter().map(|target| target.0));
        cells.filter(|&(_, target)| target != 0).collect()
    });
    out.matrix(dfa.class_count, rows);
    out.array(dfa.accepts.iter().map(|accept| match accept {
        None => 0,
        Some(Accept::Skip) => 1,
        Some(Accept::Token(token)) => token.0 + 1,
    }));
}
