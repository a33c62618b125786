//! The shortest way in to a phrase and out of it: what makes a whole word of it.
//!
//! The place of a phrase is a transition on its rule. Dijkstra's algorithm goes down from the entry
//! points along productions that still spell a path, and only as far as it has been asked to.

use super::phrases::Spine;
use crate::build::lr::{StateId, Table};
use crate::model::grammar::{EntryId, Grammar, ProductionId, RuleId, Symbol};
use crate::support::{Budget, IdVec, Spent};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A state, and the position of one of its transitions on rules.
type Place = (StateId, usize);

/// The best context of a place so far.
#[derive(Clone, Copy)]
struct Link {
    len: u32,
    /// The place of the enclosing phrase, its production, and the position in that.
    parent: Option<(Place, ProductionId, usize)>,
}

/// The surroundings of a phrase in a word.
#[derive(Clone, Debug)]
pub struct Context {
    /// The entry point that reads the word.
    pub entry: EntryId,
    /// The path from the entry point's rule down to the phrase.
    pub spine: Spine,
    /// The fewest tokens that stand beside that path.
    pub len: u32,
}

/// The shortest contexts of one table.
pub struct Contexts<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    links: IdVec<StateId, Vec<Option<Link>>>,
    /// For each rule, the state whose context for it is the shortest of those settled.
    nearest: IdVec<RuleId, Option<StateId>>,
    queue: BinaryHeap<Reverse<(u32, Place)>>,
}

impl<'a> Contexts<'a> {
    /// Starts at the entry points.
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let mut contexts = Self {
            grammar,
            table,
            links: table
                .states
                .iter()
                .map(|it| vec![None; it.gotos.len()])
                .collect(),
            nearest: IdVec::filled(None, grammar.rules.len()),
            queue: BinaryHeap::new(),
        };
        for entry in grammar.entries.ids() {
            let (initial, parent) = (table.initial(entry), None);
            if let Some(goto) = table.states[initial].goto_position(grammar.entry_rule(entry)) {
                contexts.offer((initial, goto), Link { len: 0, parent });
            }
        }
        contexts
    }

    /// The shortest context in which a phrase of `rule` starts in `state`, if there is any.
    pub fn of(
        &mut self,
        state: StateId,
        rule: RuleId,
        budget: &mut Budget,
    ) -> Result<Option<Context>, Spent> {
        let Some(goto) = self.table.states[state].goto_position(rule) else {
            return Ok(None);
        };
        while let Some(&Reverse((len, place))) = self.queue.peek()
            && self.links[state][goto].is_none_or(|link| link.len > len)
        {
            self.queue.pop();
            if self.links[place.0][place.1].is_some_and(|link| link.len == len) {
                let steps = self.descend(place, len);
                budget.spend(steps)?;
            }
        }
        let Some(Link { len, .. }) = self.links[state][goto] else {
            return Ok(None);
        };
        let (mut spine, mut place) = (Spine::new(), (state, goto));
        while let Some((parent, production, position)) =
            self.links[place.0][place.1].and_then(|link| link.parent)
        {
            spine.push((production, position));
            place = parent;
        }
        spine.reverse();
        let entry = EntryId(place.0.0);
        Ok(Some(Context { entry, spine, len }))
    }

    /// A state in which `rule` has a shorter context than in any state asked about, or as short.
    pub(super) fn nearest(&self, rule: RuleId) -> Option<StateId> {
        self.nearest[rule]
    }

    /// Offers a context to each rule in each production of `place`. Returns the steps taken.
    fn descend(&mut self, place: Place, outside: u32) -> usize {
        let (table, mut steps) = (self.table, 2);
        let (mut inner, rule) = (Vec::new(), table.states[place.0].gotos[place.1].0);
        self.nearest[rule].get_or_insert(place.0);
        'productions: for &production in &table.facts.useful[rule] {
            let rhs = &self.grammar.productions[production].rhs;
            if let [] | [Symbol::Token(_)] = rhs.as_slice() {
                continue;
            }
            steps += rhs.len();
            inner.clear();
            let mut state = place.0;
            for (position, &symbol) in rhs.iter().enumerate() {
                if let Symbol::Rule(rule) = symbol {
                    let goto = table.states[state].goto_position(rule);
                    inner.extend(goto.map(|goto| ((state, goto), position)));
                }
                match table.states[state].next(symbol) {
                    Some(next) => state = next,
                    None => continue 'productions,
                }
            }
            let total = outside.saturating_add(table.facts.min_len_of(rhs));
            for &(child, position) in &inner {
                let len = (total - table.facts.min_len(rhs[position])).max(outside);
                let parent = Some((place, production, position));
                self.offer(child, Link { len, parent });
            }
        }
        steps
    }

    fn offer(&mut self, place: Place, link: Link) {
        let best = &mut self.links[place.0][place.1];
        if best.is_none_or(|best| link.len < best.len) {
            *best = Some(link);
            self.queue.push(Reverse((link.len, place)));
        }
    }
}
