//! Tells what kind of operator each alternative and token is, and so what a reader expects of it.

use super::convention::{Conventions, Rank};
use crate::build::lr::Table;
use crate::explain::Clash;
use crate::model::grammar::{
    Associativity, Grammar, Prefer, ProductionId, RuleId, Symbol, TokenId,
};
use crate::support::IdVec;
use std::cmp::Ordering;

/// The operators on one rule.
pub(super) struct Forms<'a> {
    pub grammar: &'a Grammar,
    table: &'a Table,
    operand: RuleId,
    conventions: Conventions,
    /// The rank of each token that can follow an operand as an operator.
    operators: IdVec<TokenId, Option<Rank>>,
}

impl<'a> Forms<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table, operand: RuleId) -> Self {
        let useful = table.facts.useful.iter().flatten().copied();
        let led = Vec::from_iter(useful.filter(|&id| matches!(grammar.productions[id].rhs[..], [first, _, ..] if first == Symbol::Rule(operand))));
        let juxtaposes = led.iter().any(|&id| {
            tokens_of(grammar, table, grammar.productions[id].rhs[1]).is_empty()
                && grammar.productions[id].rhs[1..] == [Symbol::Rule(operand)]
        });
        let mut forms = Self {
            grammar,
            table,
            operand,
            conventions: Conventions::new(
                grammar,
                &|it| only_token(grammar, table, it),
                juxtaposes,
            ),
            operators: IdVec::filled(None, grammar.tokens.len()),
        };
        // A token that is both infix and postfix is ranked as infix, unless that is a mixfix form.
        let is_infix =
            |id: &ProductionId| grammar.productions[*id].rhs.last() == Some(&Symbol::Rule(operand));
        let (infix, postfix): (Vec<_>, Vec<_>) = led.into_iter().partition(is_infix);
        let (binary, mixfix): (Vec<_>, Vec<_>) = infix
            .into_iter()
            .partition(|&id| grammar.productions[id].rhs.len() == 3);
        for id in [binary, postfix, mixfix].concat() {
            for token in tokens_of(grammar, table, grammar.productions[id].rhs[1]) {
                let rank = match is_infix(&id) {
                    true => forms.of_production(id),
                    false => forms.conventions.postfix(token),
                };
                forms.operators[token].get_or_insert(rank);
            }
        }
        forms
    }

    /// The rank of `token` after an operand, if it is an operator there.
    pub fn of_operator(&self, token: TokenId) -> Option<Rank> {
        self.operators[token]
    }

    /// The same, where any other token starts a second operand.
    pub fn of_token(&self, token: TokenId) -> Rank {
        self.operators[token].unwrap_or(Rank::Juxtaposition)
    }

    /// Whether `id` ends in an operand, and has something before that.
    pub fn takes_operand(&self, id: ProductionId) -> bool {
        matches!(self.grammar.productions[id].rhs[..], [_, .., last] if last == Symbol::Rule(self.operand))
    }

    /// The rank of a production that takes an operand.
    pub fn of_production(&self, id: ProductionId) -> Rank {
        let rhs = &self.grammar.productions[id].rhs;
        let (before, conventions) = (&rhs[..rhs.len() - 1], &self.conventions);
        let tokens = |symbol: &Symbol| tokens_of(self.grammar, self.table, *symbol);
        let last = before
            .last()
            .and_then(|&it| only_token(self.grammar, self.table, it));
        let common = |ranks: Vec<Rank>, otherwise| match ranks.split_first() {
            Some((&first, others)) if others.iter().all(|&it| it == first) => first,
            _ => otherwise,
        };
        match before {
            [first, rest @ ..] if !tokens(first).is_empty() => {
                let encloses = rest.iter().any(|it| tokens(it).is_empty()) || rest.len() > 1;
                let ranks = tokens(first)
                    .into_iter()
                    .map(|it| conventions.prefix(it, last, encloses));
                common(ranks.collect(), Rank::Prefix)
            }
            [] | [_] => Rank::Juxtaposition,
            [_, second, rest @ ..] => {
                let ranks = tokens(second).into_iter().map(|it| conventions.infix(it));
                match (common(ranks.collect(), Rank::Unfamiliar), last) {
                    // `e[i] = e` is an assignment.
                    (Rank::Unfamiliar | Rank::Postfix, Some(last)) if !rest.is_empty() => {
                        conventions.infix(last)
                    }
                    (rank, _) => rank,
                }
            }
        }
    }

    /// The first token of `id`, which names its operator, even from inside a rule of its own.
    pub fn name_of(&self, id: ProductionId) -> Option<TokenId> {
        let mut symbols = self.grammar.productions[id].rhs.iter();
        symbols.find_map(|&it| only_token(self.grammar, self.table, it))
    }

    /// What a reader expects at `clash`.
    pub fn usual(&self, (id, token): Clash) -> Prefer {
        let rank = self.of_token(token);
        match self.of_production(id).cmp(&rank) {
            Ordering::Greater => Prefer::Reduce,
            Ordering::Equal if rank.associativity() == Associativity::Left => Prefer::Reduce,
            _ => Prefer::Shift,
        }
    }
}

/// The tokens that `symbol` can be, if it is always just one.
fn tokens_of(grammar: &Grammar, table: &Table, symbol: Symbol) -> Vec<TokenId> {
    /// An operator is wrapped in no more rules than this.
    const WRAPPERS: usize = 3;
    let mut symbols = vec![symbol];
    for _ in 0..=WRAPPERS {
        let (mut tokens, mut inner) = (Vec::new(), Vec::new());
        for &symbol in &symbols {
            match symbol {
                Symbol::Token(token) => {
                    tokens.push(token);
                    inner.push(symbol);
                }
                Symbol::Rule(rule) => {
                    for &id in &table.facts.useful[rule] {
                        let [only] = grammar.productions[id].rhs[..] else {
                            return Vec::new();
                        };
                        crate::support::include(&mut inner, only);
                    }
                }
            }
        }
        if tokens.len() == symbols.len() {
            return tokens;
        }
        symbols = inner;
    }
    Vec::new()
}

fn only_token(grammar: &Grammar, table: &Table, symbol: Symbol) -> Option<TokenId> {
    <[_; 1]>::try_from(tokens_of(grammar, table, symbol))
        .ok()
        .map(|[only]| only)
}
