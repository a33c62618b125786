//! Candidates for operators that lack precedence: one set of levels for all of them at once.

use super::candidates::{marker, own_token};
use super::convention::Rank;
use super::edit::{Edit, Line};
use crate::explain::Mistake;
use crate::grammar::{Associativity, Grammar, LevelId, ProductionId, Symbol, TokenId};
use crate::lr::Table;
use crate::support::Id;
use indexmap::IndexMap;
use std::collections::{BTreeMap, BTreeSet};

/// What the operators on one rule lack.
#[derive(Default)]
struct Needs {
    /// The names that are to get a level.
    ranks: IndexMap<String, Rank>,
    /// The edits that give alternatives a token to take their level from.
    precs: Vec<Edit>,
    /// The levels that are to get an associativity.
    undecided: BTreeSet<LevelId>,
}

/// Candidates for a mistake of operators: those that fit new levels in among the
/// old ones, and those that put them last.
pub(super) fn candidates(
    grammar: &Grammar,
    table: &Table,
    mistake: &Mistake,
) -> [Vec<Vec<Edit>>; 2] {
    let needs = needs(grammar, table, &mistake.clashes(grammar, table));
    let mut by_rank = BTreeMap::<Rank, Vec<String>>::new();
    for (name, rank) in &needs.ranks {
        by_rank.entry(*rank).or_default().push(name.clone());
    }
    let choices: &[_] = match by_rank.len() + needs.undecided.len() {
        1 => &[Some(Associativity::Left), Some(Associativity::Right)],
        _ => &[None],
    };
    [true, false].map(|among_old_levels| {
        let candidate = |&choice: &Option<Associativity>| {
            let mut edits = needs.precs.clone();
            let associate = |&level| Edit::Associate(level, choice.unwrap_or(Associativity::Left));
            edits.extend(needs.undecided.iter().map(associate));
            edits.extend(levels(grammar, &by_rank, choice, among_old_levels));
            edits
        };
        choices.iter().map(candidate).collect()
    })
}

fn needs(grammar: &Grammar, table: &Table, clashes: &BTreeSet<(ProductionId, TokenId)>) -> Needs {
    let mut needs = Needs::default();
    let name = |token: TokenId| grammar.tokens[token].name.clone();
    let lacks_level = |token: &TokenId| grammar.tokens[*token].level.is_none();
    let mut productions: Vec<_> = clashes.iter().map(|&(id, _)| id).collect();
    productions.dedup();
    // A token that is both infix and prefix, such as `-`, is ranked as infix.
    productions.sort_by_key(|&id| infix_token(grammar, table, id).is_none());
    for id in productions {
        let rhs = &grammar.productions[id].rhs;
        let infix = infix_token(grammar, table, id);
        let hidden = rhs
            .iter()
            .find_map(|&symbol| only_token(grammar, table, symbol));
        let own = own_token(grammar, id);
        let rank = match (infix, own.or(hidden)) {
            (Some(token), _) => Rank::of_infix(&grammar.tokens[token].name),
            (None, Some(_)) if rhs.len() > 2 => Rank::OpenEnded,
            (None, Some(_)) => Rank::Prefix,
            (None, None) => Rank::Postfix,
        };
        for token in [infix, own.or(hidden)]
            .into_iter()
            .flatten()
            .filter(lacks_level)
        {
            needs.ranks.entry(name(token)).or_insert(rank);
        }
        if own.is_none() {
            let name = hidden.map_or_else(|| marker(grammar, id), name);
            if hidden.is_none() {
                needs.ranks.insert(name.clone(), rank);
            }
            needs.precs.push(Edit::Prec(id, name));
        }
    }
    for &(id, token) in clashes {
        match grammar.tokens[token].level {
            None => _ = needs.ranks.entry(name(token)).or_insert(Rank::Postfix),
            Some(level) if grammar.level(id) == Some(level) => _ = needs.undecided.insert(level),
            Some(_) => {}
        }
    }
    needs
}

/// The token that is all that `symbol` can be.
fn only_token(grammar: &Grammar, table: &Table, symbol: Symbol) -> Option<TokenId> {
    let symbols = match symbol {
        Symbol::Token(token) => return Some(token),
        Symbol::Rule(rule) => match table.facts.useful[rule][..] {
            [only] => &grammar.productions[only].rhs,
            _ => return None,
        },
    };
    match symbols[..] {
        [Symbol::Token(token)] => Some(token),
        _ => None,
    }
}

/// The token after the left operand of `id`, if it has one.
fn infix_token(grammar: &Grammar, table: &Table, id: ProductionId) -> Option<TokenId> {
    match grammar.productions[id].rhs[..] {
        [left, operator, _, ..] if only_token(grammar, table, left).is_none() => {
            only_token(grammar, table, operator)
        }
        _ => None,
    }
}

/// Declares each rank: where it belongs among the old levels, or else after them all.
fn levels(
    grammar: &Grammar,
    by_rank: &BTreeMap<Rank, Vec<String>>,
    choice: Option<Associativity>,
    among_old_levels: bool,
) -> Vec<Edit> {
    let mut old = vec![None; grammar.levels.len()];
    for token in grammar.tokens.iter().filter(|_| among_old_levels) {
        if let (Some(level), rank @ Rank::Infix(_)) = (token.level, Rank::of_infix(&token.name)) {
            old[level.index()].get_or_insert(rank);
        }
    }
    let (mut edits, mut declared) = (Vec::new(), BTreeMap::<usize, Vec<Line>>::new());
    for (&rank, names) in by_rank {
        if let Some(level) = old.iter().position(|&it| it == Some(rank)) {
            edits.push(Edit::Join(LevelId::new(level), names.clone()));
            continue;
        }
        let after = match rank {
            Rank::OpenEnded if among_old_levels => Some(0),
            Rank::Infix(_) => {
                let looser = old.iter().rposition(|it| it.is_some_and(|it| it < rank));
                looser
                    .map(|level| level + 1)
                    .or(old.iter().position(Option::is_some))
            }
            _ => None,
        };
        declared
            .entry(after.unwrap_or(old.len()))
            .or_default()
            .push(Line {
                associativity: choice.unwrap_or(rank.associativity()),
                names: names.clone(),
            });
    }
    edits.extend(
        declared
            .into_iter()
            .map(|(after, lines)| Edit::Declare(after, lines)),
    );
    edits
}
