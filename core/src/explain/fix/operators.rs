//! Candidates for operators that lack precedence: one block of levels for all of them at once.
//!
//! Levels in the usual order can lose a word, as at `x between a or b and c`. The clash that is to
//! blame is then taken out of their hands, and left to a tiebreak that leans the usual way.

use super::candidates::{leans, marker, own_token, unused_name};
use super::convention::Rank;
use super::edit::{Edit, Line, NO_LEVEL, apply};
use super::forms::Forms;
use crate::build::lr::{Action, Table, settle};
use crate::explain::{Clash, Mistake};
use crate::model::diagnostic::Site;
use crate::model::grammar::{Associativity, LevelId, Prefer, ProductionId, TokenId};
use crate::support::{Id, include, sort_by_rank};
use std::cmp::Ordering;

/// A way in which a block departs from plain levels in the usual order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Departure {
    /// This rank leans the other way.
    Flip(Rank),
    /// This rank does not lean.
    Open(Rank),
    /// This alternative gets no level.
    Loose(Site),
    /// This token gets none.
    Bare(TokenId),
    /// A production and a token have a level to themselves, which does not lean.
    Share(Clash),
}

/// A rank, or a place just below or above it.
type Place = (Rank, Ordering);

/// The names that are to get a level, loosest first.
#[derive(Default)]
struct Places(Vec<(Place, Vec<String>)>);

impl Places {
    fn of(&self, name: &str) -> Option<Place> {
        let mut places = self.0.iter();
        places
            .find(|(_, names)| names.iter().any(|it| it == name))
            .map(|it| it.0)
    }

    /// Gives `name` this place unless it has one, and says whether it now has this.
    fn claim(&mut self, name: &str, place: Place) -> bool {
        if let Some(known) = self.of(name) {
            return known == place;
        }
        let at = self.0.partition_point(|(other, _)| *other < place);
        match self.0.get_mut(at) {
            Some((same, names)) if *same == place => names.push(name.into()),
            _ => self.0.insert(at, (place, vec![name.into()])),
        }
        true
    }
}

/// The plan for one block.
#[derive(Clone)]
pub(super) struct Block<'a> {
    forms: &'a Forms<'a>,
    table: &'a Table,
    clashes: Vec<Clash>,
    departures: Vec<Departure>,
}

impl<'a> Block<'a> {
    /// Plain levels in the usual order.
    pub fn usual(forms: &'a Forms<'a>, table: &'a Table, mistake: &Mistake) -> Self {
        Self {
            forms,
            table,
            clashes: mistake.clashes(forms.grammar, table),
            departures: Vec::new(),
        }
    }

    /// The block that settles `clash` the other way, if both its sides have one rank.
    pub fn flipped(&self, (id, token): Clash) -> Option<Self> {
        let rank = self.forms.of_token(token);
        (self.forms.of_production(id) == rank).then(|| self.with(Departure::Flip(rank)))
    }

    /// The block that leaves `clash` to a tiebreak, and otherwise keeps best to the usual meaning.
    pub fn relaxed(&self, clash @ (id, token): Clash) -> Option<Self> {
        let grammar = self.forms.grammar;
        let mut options = Vec::new();
        if grammar.tokens[token].level.is_none() && !self.clashes.iter().any(|it| it.1 == token) {
            options.push(Departure::Bare(token));
        } else if self.clashes.contains(&clash) {
            let rank = self.forms.of_token(token);
            options.extend((self.forms.of_production(id) == rank).then_some(Departure::Open(rank)));
            options.extend(
                grammar
                    .level(id)
                    .is_none()
                    .then_some(Departure::Loose(grammar.productions[id].site)),
            );
            if grammar.tokens[token].level.is_none() {
                options.extend([Departure::Share(clash), Departure::Bare(token)]);
            }
        } else if grammar.level(id).is_none() {
            options.push(Departure::Loose(grammar.productions[id].site));
        }
        options.retain(|it| !self.departures.contains(it));
        let blocks = options.into_iter().map(|it| self.with(it));
        blocks.min_by_key(|block| {
            let (edits, flaws) = block.edits();
            (flaws, edits.len())
        })
    }

    fn with(&self, departure: Departure) -> Self {
        let mut block = self.clone();
        block.departures.push(departure);
        block
    }

    fn has(&self, departure: Departure) -> bool {
        self.departures.contains(&departure)
    }

    /// How this block means to settle `clash`.
    pub fn way(&self, clash @ (id, token): Clash) -> Prefer {
        let rank = self.forms.of_token(token);
        let is_flipped = self.has(Departure::Flip(rank)) && self.forms.of_production(id) == rank;
        match (self.forms.usual(clash), is_flipped) {
            (Prefer::Shift, false) | (Prefer::Reduce, true) => Prefer::Shift,
            _ => Prefer::Reduce,
        }
    }

    /// The one alternative of all its clashes, if they all go one way.
    pub fn single(&self) -> Option<(ProductionId, Prefer)> {
        let key = |&clash: &Clash| {
            (
                self.forms.grammar.productions[clash.0].site,
                self.way(clash),
            )
        };
        let first = self.clashes[0];
        self.clashes
            .iter()
            .all(|it| key(it) == key(&first))
            .then(|| (first.0, self.way(first)))
    }

    /// Its edits, and at how many places they miss what it means.
    pub fn edits(&self) -> (Vec<Edit>, usize) {
        let mut places = self.places_of_tokens();
        let mut edits = self.precs(&mut places);
        let grammar = self.forms.grammar;
        let mut open = Vec::new();
        for &(id, token) in &self.clashes {
            if let Some(level) = grammar
                .level(id)
                .filter(|&it| grammar.tokens[token].level == Some(it))
                && let associativity =
                    self.associativity((self.forms.of_token(token), Ordering::Equal))
                && associativity != Associativity::Unspecified
                && include(&mut open, level) + 1 == open.len()
                && !edits
                    .iter()
                    .any(|it| matches!(it, Edit::Associate(other, _) if *other == level))
            {
                edits.push(Edit::Associate(level, associativity));
            }
        }
        edits.extend(self.declarations(&places));
        let (mut tiebreaks, flaws) = self.tiebreaks(&edits);
        tiebreaks.append(&mut edits);
        (tiebreaks, flaws)
    }

    fn associativity(&self, (rank, side): Place) -> Associativity {
        match rank.associativity() {
            _ if side != Ordering::Equal || self.has(Departure::Open(rank)) => {
                Associativity::Unspecified
            }
            Associativity::Left if self.has(Departure::Flip(rank)) => Associativity::Right,
            _ if self.has(Departure::Flip(rank)) => Associativity::Left,
            usual => usual,
        }
    }

    /// A token's level is that of the operator that it starts after an operand.
    fn places_of_tokens(&self) -> Places {
        let (grammar, mut places) = (self.forms.grammar, Places::default());
        for departure in &self.departures {
            if let &Departure::Share((id, token)) = departure {
                let rank = self.forms.of_token(token);
                let side = if self.forms.of_production(id) > rank {
                    Ordering::Greater
                } else {
                    Ordering::Less
                };
                if !self.has(Departure::Bare(token)) {
                    places.claim(&grammar.tokens[token].name, (rank, side));
                }
            }
        }
        let mut tokens = Vec::from_iter(self.clashes.iter().map(|it| it.1));
        sort_by_rank(&mut tokens, &|it| it.0.into());
        for token in tokens {
            if grammar.tokens[token].level.is_none() && !self.has(Departure::Bare(token)) {
                places.claim(
                    &grammar.tokens[token].name,
                    (self.forms.of_token(token), Ordering::Equal),
                );
            }
        }
        places
    }

    /// Gives a level to each production that has none: by its last token, if that can have the right
    /// one, and else by `#[prec]`.
    fn precs(&self, places: &mut Places) -> Vec<Edit> {
        let grammar = self.forms.grammar;
        let mut productions = Vec::from_iter(self.clashes.iter().map(|it| it.0));
        productions.dedup();
        productions.retain(|&id| grammar.level(id).is_none());
        // `not e` has a better claim to its token than `e is not e`.
        sort_by_rank(&mut productions, &|&id| {
            (own_token(grammar, id) != self.forms.name_of(id)).into()
        });
        let wanted = Vec::from_iter(productions.iter().map(|&id| (id, self.prec(id, places))));
        let mut edits = Vec::new();
        for (id, name) in &wanted {
            let site = grammar.productions[*id].site;
            let is_own =
                |it: &&(ProductionId, Option<String>)| grammar.productions[it.0].site == site;
            let name = match name {
                Some(name) if name == NO_LEVEL => {
                    let has_level = |it: TokenId| places.of(&grammar.tokens[it].name).is_some();
                    own_token(grammar, *id)
                        .is_some_and(has_level)
                        .then_some(name)
                }
                name => name.as_ref(),
            };
            let Some(name) = name else { continue };
            // The instances of a template share one attribute, which can name a parameter.
            let names = |parameter: &str, (id, name): &(ProductionId, Option<String>)| {
                let token = grammar.argument(grammar.productions[*id].lhs, parameter);
                token.is_some_and(|it| {
                    name.as_ref()
                        .is_none_or(|name| grammar.tokens[it].name == *name)
                })
            };
            let own = grammar
                .arguments
                .iter()
                .filter(|it| it.rule == grammar.productions[*id].lhs);
            let mut parameters = own.map(|it| &it.parameter);
            let parameter = parameters
                .find(|parameter| wanted.iter().filter(is_own).all(|it| names(parameter, it)));
            if !edits.iter().any(
                |it| matches!(it, Edit::Prec(other, _) if grammar.productions[*other].site == site),
            ) {
                edits.push(Edit::Prec(*id, parameter.unwrap_or(name).clone()));
            }
        }
        edits
    }

    /// The name that `id` is to take its level from, unless that is its own token.
    fn prec(&self, id: ProductionId, places: &mut Places) -> Option<String> {
        let (grammar, rank) = (self.forms.grammar, self.forms.of_production(id));
        let site = grammar.productions[id].site;
        for departure in &self.departures {
            match *departure {
                _ if self.has(Departure::Loose(site)) => return Some(NO_LEVEL.into()),
                Departure::Share((other, token)) if grammar.productions[other].site == site => {
                    if self.has(Departure::Bare(token)) {
                        continue;
                    }
                    return (own_token(grammar, id) != Some(token))
                        .then(|| grammar.tokens[token].name.clone());
                }
                _ => {}
            }
        }
        let mut serves = |token: TokenId| match grammar.tokens[token].level {
            Some(_) => self.forms.of_operator(token).is_none_or(|it| it == rank),
            None => {
                !self.has(Departure::Bare(token))
                    && places.claim(&grammar.tokens[token].name, (rank, Ordering::Equal))
            }
        };
        if own_token(grammar, id).is_some_and(&mut serves) {
            return None;
        } else if let Some(token) = self.forms.name_of(id).filter(|&it| serves(it)) {
            return Some(grammar.tokens[token].name.clone());
        }
        let mut name = match (rank, self.forms.name_of(id)) {
            (Rank::Prefix, _) => unused_name(grammar, "PREFIX".into()),
            (_, token) => marker(grammar, id, token),
        };
        while !places.claim(&name, (rank, Ordering::Equal)) {
            name = unused_name(grammar, name + "_");
        }
        Some(name)
    }

    /// The rank of each old level: that of an operator which has it.
    fn old_ranks(&self) -> Vec<Option<Rank>> {
        let grammar = self.forms.grammar;
        let mut ranks = vec![None; grammar.levels.len()];
        let of_tokens = grammar
            .tokens
            .entries()
            .map(|(id, it)| it.level.zip(self.forms.of_operator(id)));
        let productions = grammar
            .productions
            .ids()
            .filter(|&id| self.forms.takes_operand(id));
        let of_productions = productions.map(|id| {
            grammar
                .level(id)
                .map(|it| (it, self.forms.of_production(id)))
        });
        for (level, rank) in of_tokens.chain(of_productions).flatten() {
            ranks[level.index()].get_or_insert(rank);
        }
        ranks
    }

    /// Declares each place where it belongs among the old levels.
    fn declarations(&self, places: &Places) -> Vec<Edit> {
        let (grammar, old) = (self.forms.grammar, self.old_ranks());
        let (mut edits, mut declared) = (Vec::new(), vec![Vec::new(); old.len() + 1]);
        for &(place @ (rank, side), ref names) in &places.0 {
            let associativity = self.associativity(place);
            let joins = |&level: &LevelId| {
                old[level.index()] == Some(rank)
                    && associativity == rank.associativity()
                    // A level that cannot take the operator twice in a row would not settle it.
                    && matches!(grammar.levels[level].associativity, Associativity::Left | Associativity::Right)
            };
            if let Some(level) = grammar.levels.ids().find(joins) {
                edits.push(Edit::Join(level, names.clone()));
                continue;
            }
            // Above a `nonassoc` of its own rank, an operator could bring two of those together.
            let is_looser = |level: &LevelId| {
                let is_nonassoc = grammar.levels[*level].associativity == Associativity::NonAssoc;
                let own_side = if is_nonassoc {
                    Ordering::Greater
                } else {
                    Ordering::Equal
                };
                old[level.index()].is_some_and(|it| (it, own_side) <= (rank, side))
            };
            let after = match grammar.levels.ids().rfind(is_looser) {
                Some(level) => level.index() + 1,
                None => old.iter().position(Option::is_some).unwrap_or(old.len()),
            };
            declared[after].push(Line {
                associativity,
                names: names.clone(),
            });
        }
        let declared = declared
            .into_iter()
            .enumerate()
            .filter(|(_, lines)| !lines.is_empty());
        edits.extend(declared.map(|(after, lines)| Edit::Declare(after, lines)));
        edits
    }

    /// A tiebreak for each alternative with a clash that `levels` leave, and the count of flaws.
    fn tiebreaks(&self, levels: &[Edit]) -> (Vec<Edit>, usize) {
        if self
            .departures
            .iter()
            .all(|it| matches!(it, Departure::Flip(_)))
        {
            return (Vec::new(), 0);
        }
        let (edited, mut flaws) = (apply(self.forms.grammar, levels).0, 0);
        // Each alternative, a production of it, and how many of its clashes are to go each way.
        let (mut sites, mut votes) = (Vec::new(), Vec::<(ProductionId, [usize; 2])>::new());
        for &clash @ (id, token) in &self.clashes {
            let reduces = self.way(clash) == Prefer::Reduce;
            match settle(&edited, token, &[Action::Shift, Action::Reduce(id)])[..] {
                [] => {
                    let at = include(&mut sites, edited.productions[id].site);
                    votes.resize(sites.len(), (id, [0; 2]));
                    votes[at].1[usize::from(reduces)] += 1;
                }
                [(removed, ..)] => flaws += usize::from((removed == Action::Shift) != reduces),
                _ => flaws += 1,
            }
        }
        let (mut edits, mut reducing) = (Vec::new(), Vec::new());
        for (id, [shifts, reductions]) in votes {
            let way = if reductions >= shifts {
                Prefer::Reduce
            } else {
                Prefer::Shift
            };
            flaws += shifts.min(reductions);
            reducing.extend((way == Prefer::Reduce).then_some(Action::Reduce(id)));
            edits.extend((!leans(&edited, id, way)).then_some(Edit::Tiebreak(id, way.tiebreak())));
        }
        // Two reductions that both say `reduce` have no order, and take a further fix.
        let is_stalemate =
            |actions: &[Action]| actions.iter().filter(|it| reducing.contains(it)).count() > 1;
        flaws += usize::from(
            self.table
                .conflicts
                .iter()
                .any(|it| is_stalemate(&it.actions)),
        );
        (edits, flaws)
    }
}
