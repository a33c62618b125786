//! Splits the states of the LR(0) automaton by their lookaheads: phase 3 of IELR(1).
//!
//! The copies of one state are its *isocores*. A transition goes to the first isocore that is
//! compatible with the lookaheads that it brings. For canonical LR(1) that means equal. For the
//! minimal table it means that no annotated conflict would end differently.

use super::annotations::{Annotation, annotate};
use super::slots::{Slots, Source};
use super::{MAX_STATES, StateId, States, TableKind, TooLarge, drop_unreachable, set_cost};
use crate::model::grammar::{Facts, Grammar, TokenId};
use crate::support::{BitSet, Budget, IdVec};
use indexmap::IndexMap;

/// A set for each slot of a state, or none at all if no lookahead of that state matters.
type Lookaheads = Vec<BitSet<TokenId>>;

/// The split automaton, or `None` if the minimal table needs no state split. For that table,
/// `cores` has its LALR(1) lookaheads.
pub(super) fn split(
    grammar: &Grammar,
    facts: &Facts,
    cores: &States,
    kind: TableKind,
    budget: &mut Budget,
) -> Result<Option<States>, TooLarge> {
    let conflicts = super::conflicts(cores, budget)?;
    if kind == TableKind::Minimal && conflicts.is_empty() {
        return Ok(None);
    }
    let slots = Slots::new(grammar, facts, cores, budget)?;
    let test = match kind {
        TableKind::Minimal => {
            let annotations = annotate(grammar, cores, &slots, &conflicts, budget)?;
            let filters = filters(grammar, &slots, &annotations);
            Test::Annotated(annotations, filters)
        }
        _ => Test::Equal(IndexMap::new()),
    };
    let mut splitter = Splitter {
        grammar,
        cores,
        slots: &slots,
        test,
        isocores: cores.ids().map(Isocore::new).collect(),
        copies: IdVec::filled(Vec::new(), cores.len()),
        grown: Vec::new(),
    };
    splitter.run(budget)?;
    if kind == TableKind::Minimal && splitter.isocores.len() == cores.len() {
        return Ok(None);
    }
    Ok(Some(splitter.finish()))
}

/// For each state, the lookaheads that its annotations ask about.
fn filters(
    grammar: &Grammar,
    slots: &Slots,
    annotations: &IdVec<StateId, Vec<Annotation>>,
) -> IdVec<StateId, Lookaheads> {
    let filter = |(state, annotations): (StateId, &Vec<Annotation>)| {
        let mut filter = Vec::new();
        for annotation in annotations {
            filter.resize_with(slots.of(state).len(), || BitSet::new(grammar.tokens.len()));
            annotation.mark(&mut filter);
        }
        filter
    };
    annotations.entries().map(filter).collect()
}

/// What makes lookaheads compatible with an isocore.
enum Test<'a> {
    Equal(IndexMap<(StateId, Lookaheads), StateId>),
    Annotated(
        IdVec<StateId, Vec<Annotation<'a>>>,
        IdVec<StateId, Lookaheads>,
    ),
}

struct Isocore {
    core: StateId,
    lookaheads: Lookaheads,
    /// Where each of the core's transitions leads. Empty until it has been visited.
    targets: Vec<StateId>,
}

impl Isocore {
    fn new(core: StateId) -> Self {
        Self {
            core,
            lookaheads: Vec::new(),
            targets: Vec::new(),
        }
    }
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    cores: &'a States,
    slots: &'a Slots<'a>,
    test: Test<'a>,
    /// The first isocore of each core has the core's id.
    isocores: IdVec<StateId, Isocore>,
    /// The isocores of each core that some transition has reached.
    copies: IdVec<StateId, Vec<StateId>>,
    /// Visited isocores whose lookaheads have grown since.
    grown: Vec<StateId>,
}

impl Splitter<'_> {
    /// Cores are numbered breadth first, so each has been reached by the time of its visit.
    fn run(&mut self, budget: &mut Budget) -> Result<(), TooLarge> {
        let mut next = 0;
        while next < self.isocores.len() {
            self.grown.push(StateId(next as u32));
            while let Some(id) = self.grown.pop() {
                self.visit(id, budget);
                budget.spend(1)?;
                if self.isocores.len() > MAX_STATES {
                    return Err(TooLarge::STATES);
                }
            }
            next += 1;
        }
        Ok(())
    }

    fn visit(&mut self, id: StateId, budget: &mut Budget) {
        let core = &self.cores[self.isocores[id].core];
        let mut targets = Vec::with_capacity(core.degree());
        // Set before the loop, so that a transition back to `id` sees it as visited.
        self.isocores[id].targets = vec![id];
        budget.charge(core.degree());
        core.for_each_target(|next| {
            targets.push(match &self.test {
                Test::Annotated(annotations, _) if annotations[next].is_empty() => next,
                _ => {
                    let lookaheads = self.carry(id, next);
                    budget.charge(lookaheads.len() * set_cost(self.grammar) * 4);
                    self.isocore_for(next, lookaheads, budget)
                }
            });
        });
        self.isocores[id].targets = targets;
    }

    /// The lookaheads that a transition from the isocore `from` brings to the core `to`.
    fn carry(&self, from: StateId, to: StateId) -> Lookaheads {
        let Isocore {
            core, lookaheads, ..
        } = &self.isocores[from];
        let carry = |(position, &slot)| {
            let mut set = BitSet::new(self.grammar.tokens.len());
            let filter: Option<&BitSet<TokenId>> = match &self.test {
                Test::Annotated(_, filters) => filters[to].get(position),
                Test::Equal(_) => None,
            };
            if filter.is_some_and(BitSet::is_empty) {
                return set;
            }
            let mut inherit = |slot: usize| lookaheads.get(slot).map(|it| set.union_with(it));
            match self.slots.source_before(*core, slot) {
                Source::Slot(slot) => _ = inherit(slot),
                Source::Predicted(always, inherited) => {
                    inherited.iter().for_each(|slot| _ = inherit(slot));
                    set.union_with(always);
                }
            }
            match filter {
                Some(filter) => set.intersection(filter),
                None => set,
            }
        };
        self.slots.of(to).iter().enumerate().map(carry).collect()
    }

    fn isocore_for(&mut self, core: StateId, brought: Lookaheads, budget: &mut Budget) -> StateId {
        let fresh = match self.copies[core].is_empty() {
            true => core,
            false => StateId(self.isocores.len() as u32),
        };
        let id = match &mut self.test {
            Test::Equal(known) => *known.entry((core, brought.clone())).or_insert(fresh),
            Test::Annotated(annotations, _) => {
                let fits = |&copy: &StateId| {
                    let pair = [brought.as_slice(), &self.isocores[copy].lookaheads];
                    budget.charge(1);
                    pair[0] == pair[1]
                        || annotations[core].iter().all(|annotation| {
                            budget.charge(annotation.width());
                            annotation.is_compatible(self.grammar, pair)
                        })
                };
                self.copies[core]
                    .iter()
                    .copied()
                    .find(fits)
                    .unwrap_or(fresh)
            }
        };
        if id == fresh {
            if id != core {
                self.isocores.push(Isocore::new(core));
            }
            self.copies[core].push(id);
            self.isocores[id].lookaheads = brought;
            return id;
        }
        let isocore = &mut self.isocores[id];
        let mut grew = false;
        for (set, more) in isocore.lookaheads.iter_mut().zip(&brought) {
            grew |= set.union_with(more);
        }
        if grew && !isocore.targets.is_empty() {
            self.grown.push(id);
        }
        id
    }

    fn finish(self) -> States {
        let state = |isocore: &Isocore| {
            let mut state = self.cores[isocore.core].clone();
            for (position, &target) in isocore.targets.iter().enumerate() {
                *state.target_mut(position) = target;
            }
            state
        };
        let mut states = self.isocores.iter().map(state).collect();
        // A transition that moved on to another isocore may have left one behind.
        drop_unreachable(&mut states, self.grammar.entries.len());
        states
    }
}
