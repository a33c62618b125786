//! Candidates for operators that lack precedence: one set of levels for all of them at once.

use super::candidates::{marker, own_token, unused_name};
use super::convention::Rank;
use super::edit::{Edit, Line};
use crate::build::lr::Table;
use crate::explain::{Clash, Mistake};
use crate::model::grammar::{Associativity, Grammar, LevelId, ProductionId, Symbol, TokenId};
use crate::support::{Id, include};

/// What the operators on one rule lack.
#[derive(Default)]
struct Needs {
    /// The names that are to get a level, loosest first.
    ranks: Vec<(Rank, Vec<String>)>,
    /// The edits that give alternatives a token to take their level from.
    precs: Vec<Edit>,
    /// The levels that are to get an associativity.
    undecided: Vec<LevelId>,
}

impl Needs {
    fn rank_of(&self, name: &str) -> Option<Rank> {
        let mut ranks = self.ranks.iter();
        ranks
            .find(|(_, names)| names.iter().any(|it| it == name))
            .map(|it| it.0)
    }

    /// Gives `name` this rank, unless it has one.
    fn rank(&mut self, name: String, rank: Rank) {
        if self.rank_of(&name).is_some() {
            return;
        }
        let at = self.ranks.partition_point(|(other, _)| *other < rank);
        match self.ranks.get_mut(at) {
            Some((same, names)) if *same == rank => names.push(name),
            _ => self.ranks.insert(at, (rank, vec![name])),
        }
    }
}

/// Candidates for a mistake of operators: those that fit new levels in among the
/// old ones, and those that put them last.
pub(super) fn candidates(
    grammar: &Grammar,
    table: &Table,
    mistake: &Mistake,
) -> [Vec<Vec<Edit>>; 2] {
    let clashes = mistake.clashes(grammar, table);
    [true, false].map(|among_old_levels| {
        // The second kind is the fallback, so it does without markers for prefixes too.
        let needs = needs(grammar, table, &clashes, among_old_levels);
        let choices: &[_] = match needs.ranks.len() + needs.undecided.len() {
            1 => &[Some(Associativity::Left), Some(Associativity::Right)],
            _ => &[None],
        };
        let candidate = |&choice: &Option<Associativity>| {
            let mut edits = needs.precs.clone();
            let associate = |&level| Edit::Associate(level, choice.unwrap_or(Associativity::Left));
            edits.extend(needs.undecided.iter().map(associate));
            edits.extend(levels(grammar, &needs.ranks, choice, among_old_levels));
            edits
        };
        choices.iter().map(candidate).collect()
    })
}

fn needs(grammar: &Grammar, table: &Table, clashes: &[Clash], marks_prefixes: bool) -> Needs {
    let mut needs = Needs::default();
    let name = |token: TokenId| grammar.tokens[token].name.clone();
    let lacks_level = |token: &TokenId| grammar.tokens[*token].level.is_none();
    let mut productions: Vec<_> = clashes.iter().map(|&(id, _)| id).collect();
    productions.dedup();
    // A token that is both infix and prefix, such as `-`, is ranked as infix. Its prefix use then
    // gets a marker.
    let is_infix = |&id: &ProductionId| infix_token(grammar, table, id).is_some();
    let (infix, others): (Vec<_>, _) = productions.into_iter().partition(is_infix);
    for id in [infix, others].concat() {
        let rhs = &grammar.productions[id].rhs;
        let infix = infix_token(grammar, table, id);
        let hidden = rhs
            .iter()
            .find_map(|&symbol| only_token(grammar, table, symbol));
        let own = own_token(grammar, id);
        let rank = match (infix, own.or(hidden)) {
            (Some(token), _) => Rank::of_infix(&grammar.tokens[token].name),
            // A cast, `(type) e`, is as tight as any prefix.
            (None, Some(last)) if rhs.len() > 2 && !name(last).contains(')') => Rank::OPEN_ENDED,
            (None, Some(_)) => Rank::Prefix,
            (None, None) => Rank::Juxtaposition,
        };
        let is_infix_too = |it: TokenId| needs.rank_of(&name(it)).is_some_and(|it| it < rank);
        if marks_prefixes && rank == Rank::Prefix && own.is_some_and(is_infix_too) {
            let name = unused_name(grammar, "PREFIX".into());
            needs.rank(name.clone(), rank);
            let site = |id: ProductionId| grammar.productions[id].site;
            let is_marked =
                |it: &Edit| matches!(it, Edit::Prec(other, _) if site(*other) == site(id));
            if !needs.precs.iter().any(is_marked) {
                needs.precs.push(Edit::Prec(id, name));
            }
        }
        for token in [infix, own.or(hidden)]
            .into_iter()
            .flatten()
            .filter(lacks_level)
        {
            needs.rank(name(token), rank);
        }
        if own.is_none() {
            let name = hidden.map_or_else(|| marker(grammar, id), name);
            if hidden.is_none() {
                needs.rank(name.clone(), rank);
            }
            needs.precs.push(Edit::Prec(id, name));
        }
    }
    for &(id, token) in clashes {
        match grammar.tokens[token].level {
            None if is_postfix(grammar, token) => needs.rank(name(token), Rank::Postfix),
            None => needs.rank(name(token), Rank::Juxtaposition),
            Some(level) if grammar.level(id) == Some(level) => {
                _ = include(&mut needs.undecided, level)
            }
            Some(_) => {}
        }
    }
    needs
}

/// Whether some alternative has `token` right after a first operand.
fn is_postfix(grammar: &Grammar, token: TokenId) -> bool {
    let mut all = grammar.productions.iter().map(|it| &it.rhs[..]);
    all.any(|rhs| matches!(rhs, [Symbol::Rule(_), Symbol::Token(second), ..] if *second == token))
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
    ranks: &[(Rank, Vec<String>)],
    choice: Option<Associativity>,
    among_old_levels: bool,
) -> Vec<Edit> {
    let mut old = vec![None; grammar.levels.len()];
    for token in grammar.tokens.iter().filter(|_| among_old_levels) {
        if let (Some(level), rank @ Rank::Infix(_)) = (token.level, Rank::of_infix(&token.name)) {
            old[level.index()].get_or_insert(rank);
        }
    }
    let (mut edits, mut declared) = (Vec::new(), vec![Vec::new(); old.len() + 1]);
    for &(rank, ref names) in ranks {
        // A level that cannot take the operator twice in a row would not settle it.
        if let Some(level) = old
            .iter()
            .position(|&it| it == Some(rank))
            .map(LevelId::new)
            && let Associativity::Left | Associativity::Right = grammar.levels[level].associativity
        {
            edits.push(Edit::Join(level, names.clone()));
            continue;
        }
        let looser = old.iter().rposition(|it| it.is_some_and(|it| it <= rank));
        let after = match (rank, looser) {
            (Rank::Infix(_), Some(level)) => Some(level + 1),
            (Rank::OPEN_ENDED, None) if among_old_levels => Some(0),
            (Rank::Infix(_), None) => old.iter().position(Option::is_some),
            _ => None,
        };
        declared[after.unwrap_or(old.len())].push(Line {
            associativity: choice.unwrap_or(rank.associativity()),
            names: names.clone(),
        });
    }
    for (after, lines) in declared.into_iter().enumerate() {
        if !lines.is_empty() {
            edits.push(Edit::Declare(after, lines));
        }
    }
    edits
}
