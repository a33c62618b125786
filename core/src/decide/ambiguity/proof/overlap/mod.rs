//! Vertical and horizontal overlap on regular approximations, after Brabrand, Giegerich and Møller
//! (2007). It needs no lookahead, and so reaches palindromes, and markers that must be counted
//! before they are read.
//!
//! A rule *overlaps* if one phrase comes from two of its productions (vertically), or divides among
//! the symbols of one production in two ways (horizontally).
//!
//! # The argument
//!
//! Take two trees of one word, whose runs part at some conflict. Go down from the root: while both
//! nodes have the same production and divide their phrase alike, go to the first child that differs.
//! This ends at two nodes of one rule, over one phrase, that show an overlap of that rule.
//!
//! The runs are the same up to those nodes. If they part within them, at least one takes a reduction
//! that belongs in its node's subtree. If not, one subtree's moves are a prefix of the other's, whose
//! further moves are a cycle `A ⇒+ A`. The longer run then lags by a cycle, and where they part it is
//! still reducing within a phrase of `A` or of a rule on that cycle, which derive each other. Either
//! way a rule that overlaps derives the rule of one of the conflict's reductions. So a conflict is
//! harmless if no rule that does so overlaps.
//!
//! Each production is replaced by a finite automaton that reads all its phrases and more (see
//! `regular`), and that knows which symbol each token falls under. An overlap of the rule is then
//! an overlap of these automata, which a walk over pairs of their states finds. Precedence is left
//! out: it only takes trees away.
//!
//! The original proves whole grammars. Looking only above the conflict lets the rest of a grammar
//! be one that precedence settles.

mod brackets;
mod regular;

use crate::build::lr::{Action, Conflict};
use crate::model::grammar::{Facts, Grammar, ProductionId, RuleId, rules_in};
use crate::support::{BitSet, Budget, IdVec, Interner, Spent};
use indexmap::IndexMap;
use regular::{Place, Precision, Regular};

/// The approximations to try, coarsest first.
const PRECISIONS: [Precision; 4] = [
    Precision::new(0, 0),
    Precision::new(1, 0),
    Precision::new(2, 0),
    Precision::new(2, 2),
];

/// The overlap test on one grammar. It remembers what it has worked out.
pub struct Overlap<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    users: IdVec<RuleId, Vec<RuleId>>,
    /// Made on demand, in the order of [`PRECISIONS`].
    approximations: Vec<Regular<'a>>,
    /// Whether each rule is shown not to overlap.
    clear: IdVec<RuleId, Option<bool>>,
    /// For the pairs of productions that were tried, the next precision to try, or none if they
    /// are apart. So a turn that is cut short loses only its last walk.
    pairs: IndexMap<[ProductionId; 2], Option<usize>>,
    /// Whether each rule and all that derive it are shown not to.
    clear_above: IdVec<RuleId, Option<bool>>,
}

impl<'a> Overlap<'a> {
    /// Prepares the test, in time linear in `grammar`.
    pub fn new(grammar: &'a Grammar, facts: &'a Facts) -> Self {
        let mut users = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
        for &id in facts.useful.iter().skip(1).flatten() {
            let production = &grammar.productions[id];
            rules_in(&production.rhs).for_each(|rule| users[rule].push(production.lhs));
        }
        Self {
            grammar,
            facts,
            users,
            approximations: Vec::new(),
            pairs: IndexMap::new(),
            clear: IdVec::filled(None, grammar.rules.len()),
            clear_above: IdVec::filled(None, grammar.rules.len()),
        }
    }

    /// Whether `conflict` is harmless by the argument above.
    pub fn proves(&mut self, conflict: &Conflict, budget: &mut Budget) -> Result<bool, Spent> {
        for action in &conflict.actions {
            if let Action::Reduce(id) = *action
                && !self.is_clear_above(self.grammar.productions[id].lhs, budget)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_clear_above(&mut self, rule: RuleId, budget: &mut Budget) -> Result<bool, Spent> {
        if let Some(known) = self.clear_above[rule] {
            return Ok(known);
        }
        let (mut above, mut seen) = (vec![rule], BitSet::of(self.users.len(), [rule]));
        let mut done = 0;
        while let Some(&next) = above.get(done) {
            budget.spend(1 + self.users[next].len() / 4)?;
            above.extend(self.users[next].iter().filter(|&&user| seen.insert(user)));
            done += 1;
        }
        let mut clear = above.iter().all(|&it| self.clear[it] != Some(false));
        for next in above {
            if clear && self.clear[next].is_none() {
                clear = self.is_clear(next, budget)?;
                self.clear[next] = Some(clear);
            }
        }
        self.clear_above[rule] = Some(clear);
        Ok(clear)
    }

    fn is_clear(&mut self, rule: RuleId, budget: &mut Budget) -> Result<bool, Spent> {
        let productions = &self.facts.useful[rule];
        for (position, &second) in productions.iter().enumerate() {
            // With fewer than two rules in it, a production divides a phrase in one way only.
            let divisible = rules_in(&self.grammar.productions[second].rhs)
                .nth(1)
                .is_some();
            for &first in &productions[..position + usize::from(divisible)] {
                if !self.are_apart([first, second], budget)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether some approximation shows that two productions share no phrase or, if they are one,
    /// that it divides none in two ways.
    fn are_apart(&mut self, pair: [ProductionId; 2], budget: &mut Budget) -> Result<bool, Spent> {
        budget.spend(1)?;
        let Some(first) = *self.pairs.entry(pair).or_insert(Some(0)) else {
            return Ok(true);
        };
        for (position, &precision) in PRECISIONS.iter().enumerate().skip(first) {
            if position == self.approximations.len() {
                let made = Regular::new(self.grammar, self.facts, precision, budget)?;
                self.approximations.push(made);
            }
            let regular = &mut self.approximations[position];
            if !regular.is_redundant() && !may_overlap(regular, pair, budget)? {
                self.pairs.insert(pair, None);
                return Ok(true);
            }
            self.pairs.insert(pair, Some(position + 1));
        }
        Ok(false)
    }
}

/// Reads the same tokens in both automata, and notes whether the readings have differed.
fn may_overlap(
    regular: &mut Regular,
    pair: [ProductionId; 2],
    budget: &mut Budget,
) -> Result<bool, Spent> {
    let [first, second] = pair.map(|production| regular.start(production));
    let mut seen = Interner::new();
    seen.intern(&[first.0, second.0, u32::from(pair[0] != pair[1])]);
    let mut done = 0;
    while (done as usize) < seen.len() {
        let places = [Place(seen.field(done, 0)), Place(seen.field(done, 1))];
        let differ = seen.field(done, 2) == 1;
        done += 1;
        let [first, second] = regular.moves(places, budget)?;
        if differ && first.accepts && second.accepts {
            return Ok(true);
        }
        let (left, right) = (first.edges.as_slice(), second.edges.as_slice());
        budget.spend(2 + (left.len() + right.len()) / 8)?;
        let mut start = 0;
        for one in left {
            while start < right.len() && right[start].letter < one.letter {
                start += 1;
            }
            let mut at = start;
            while at < right.len() && right[at].letter == one.letter {
                let differ = differ || one.under != right[at].under;
                seen.intern(&[one.target.0, right[at].target.0, differ as u32]);
                at += 1;
            }
            budget.spend(at - start)?;
        }
    }
    Ok(false)
}
