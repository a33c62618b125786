//! The last stage: a parser's tables as bytes, in the format of `univocal_tables`.

mod actions;
mod endless;
mod folds;
mod lexer;

use crate::build::lexer::Dfa;
use crate::build::lr::{State, StateId, Table};
use crate::decide::dominance::without_dominated;
use crate::model::grammar::{Grammar, Production, ProductionId, RuleId, Symbol, TokenId};
use crate::support::{IdVec, sort_by_rank};
use univocal_tables::{self as run, Packed, Parts, Tiebreak};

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
    /// What it is to do about errors.
    pub errors: &'a Errors,
    /// The productions of one rule that only pass its value on.
    pub passes: &'a [ProductionId],
}

/// What a parser needs to know to report errors, and to go on after them.
#[derive(Clone, Debug, Default)]
pub struct Errors {
    /// Whether a recovering parse repairs its input.
    pub repairs: bool,
    /// The rules that messages name in place of their first tokens, each with that name.
    pub phrases: Vec<(RuleId, String)>,
    /// The tokens whose values some production reads, and which do not follow from their spans.
    pub valued: Vec<TokenId>,
}

/// The tables of `input`, as the runtime reads them.
pub fn encode(input: &Input<'_>) -> Vec<u8> {
    let Input { grammar, table, .. } = *input;
    let numbering = Numbering::new(table);
    let states = || numbering.order.iter().map(|&id| &table.states[id]);
    let mut phrases = input.errors.phrases.clone();
    let first = |rule: RuleId| table.facts.first[rule].iter();
    sort_by_rank(&mut phrases, &|it| !(first(it.0).count() as u64));
    let mut starts = phrases
        .iter()
        .map(|it| first(it.0).map(|token| (token.0, 1)).collect());
    let (names, name_starts) = names(input, &phrases);
    let mut valued = vec![0; grammar.tokens.len()];
    input
        .errors
        .valued
        .iter()
        .for_each(|it| valued[it.0 as usize] = 1);
    let symbol = |state: &State| state.symbol.map_or(0, |it| column(grammar, it).0);
    let productions = || grammar.productions.iter();
    let tiebreaks = productions().map(|it| Tiebreak::encode(it.tiebreak));
    let rules = productions().map(|it| column(grammar, Symbol::Rule(it.lhs)).0);
    let ranks_tokens = input.errors.repairs || grammar.tokens.len() > run::Tables::LISTED;
    let mut parts = Parts {
        tokens: (grammar.tokens.len() as u32).into(),
        error: grammar.recovery.unwrap_or(TokenId::END).0.into(),
        repairs: u32::from(input.errors.repairs).into(),
        valued: unless_zeros(valued),
        phrases: phrases
            .iter()
            .map(|it| column(grammar, Symbol::Rule(it.0)).0)
            .collect(),
        phrase_starts: Packed::matrix(grammar.tokens.len(), &mut starts),
        symbols: states().map(symbol).collect(),
        rules: rules.collect(),
        lengths: productions().map(|it| it.rhs.len() as u32).collect(),
        closings: states()
            .filter(|_| ranks_tokens)
            .map(|it| closing(grammar, it))
            .collect(),
        tiebreaks: unless_zeros(tiebreaks.collect()),
        names,
        name_starts,
        lexer: input
            .dfa
            .map(|it| lexer::pack(it, grammar, &numbering.order))
            .unwrap_or_default(),
        ..Parts::default()
    };
    let table = &without_dominated(grammar, table);
    actions::write(&Input { table, ..*input }, &numbering, &mut parts);
    parts.pack().bytes().to_vec()
}

/// The number by which the runtime knows `symbol`.
pub fn column(grammar: &Grammar, symbol: Symbol) -> run::Symbol {
    match symbol {
        Symbol::Token(token) => run::Symbol(token.0),
        Symbol::Rule(rule) => run::Symbol::of_rule(rule.0, grammar.tokens.len() as u32),
    }
}

/// How much the token that leads to `state` closes, as `Tables::openness` reads it.
fn closing(grammar: &Grammar, state: &State) -> u32 {
    let items = state.kernel.iter().map(|item| {
        let Production { lhs, rhs, .. } = &grammar.productions[item.production];
        let is_operator = rhs[..].starts_with(&[Symbol::Rule(*lhs)]) && !grammar.rules[*lhs].helper;
        2 * item.dot.min(100) + u32::from(!is_operator)
    });
    items.max().unwrap_or(0)
}

/// An array that is empty if it would hold only zeros, so that the code which reads it drops out.
fn unless_zeros(mut numbers: Vec<u32>) -> Packed<run::Array> {
    if numbers.iter().all(|&number| number == 0) {
        numbers.clear();
    }
    numbers.into_iter().collect()
}

/// The numbers by which the runtime knows the states. Those with transitions on rules come first,
/// so that only they need a row for those.
struct Numbering {
    order: Vec<StateId>,
    numbers: IdVec<StateId, u32>,
    with_gotos: usize,
}

impl Numbering {
    fn new(table: &Table) -> Self {
        let opens =
            |&id: &StateId| table.states[id].symbol.is_none() || !table.states[id].gotos.is_empty();
        let (mut order, others): (Vec<_>, Vec<_>) = table.states.ids().partition(opens);
        let (with_gotos, mut numbers) = (order.len(), IdVec::filled(0, table.states.len()));
        order.extend(others);
        (0..)
            .zip(&order)
            .for_each(|(number, &id)| numbers[id] = number);
        Self {
            order,
            numbers,
            with_gotos,
        }
    }
}

fn names(
    input: &Input<'_>,
    phrases: &[(RuleId, String)],
) -> (Packed<run::Array>, Packed<run::Array>) {
    let tokens = input.display_names.iter().map(String::as_str);
    let rules = input.grammar.rules.iter();
    let rules = rules.map(|rule| if rule.helper { "" } else { &rule.name });
    let (mut names, mut starts) = (String::new(), vec![0]);
    for name in tokens
        .chain(run::Symbol::BAD_INPUT)
        .chain(rules)
        .chain(phrases.iter().map(|it| &*it.1))
    {
        names.push_str(name);
        starts.push(names.len() as u32);
    }
    let names = names.bytes().map(u32::from);
    (names.collect(), starts.into_iter().collect())
}
