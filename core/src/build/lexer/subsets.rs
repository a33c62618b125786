//! The subset construction. Its inner loops count by hand, which is quicker at opt-level 0.
//!
//! A look-ahead narrows what may come next. So a member of a subset is a node with a guard: a node
//! that reads takes only the guard's classes, and one that matches hands the guard to the lexer.

use super::DefinitionId;
use super::alphabet::Alphabet;
use super::automaton::{Automaton, DEAD, GuardId, Label, Match, START};
use super::limits::{Passed, Work, check_states};
use super::nfa::{Nfa, Node};
use indexmap::IndexSet;

/// Whether each guard has each class, and last whether it has the end of the text.
pub type Guards = IndexSet<Vec<bool>>;

/// Ends a subset that is contested.
const CONTESTED: u32 = u32::MAX;
/// This and its number end a start's subset, so that no other state is taken for it.
const START_MARK: u32 = u32::MAX / 2;

/// The automaton with a start for each of `modes`. Its states are in the order of their shortest
/// texts. One is contested once a definition has matched that `is_marked`.
pub fn determinise(
    nfa: &Nfa,
    alphabet: &Alphabet,
    modes: &[Vec<DefinitionId>],
    is_marked: &dyn Fn(DefinitionId) -> bool,
    work: &mut Work,
) -> Result<(Automaton, Guards), Passed> {
    let width = alphabet.samples.len();
    let mut builder = Builder {
        nfa,
        alphabet,
        is_marked,
        work,
        subsets: IndexSet::from([Vec::new()]),
        automaton: Automaton {
            width,
            starts: modes.len(),
            transitions: vec![DEAD; width],
            label_ids: vec![0],
            labels: IndexSet::from([Label::default()]),
        },
        guards: IndexSet::from([vec![true; width + 1]]),
        guarded: IndexSet::new(),
        targets: vec![Vec::new(); width],
        visited: vec![0; nfa.nodes.len()],
        visit: 0,
    };
    builder.build(modes).map_err(|mut limit| {
        limit.culprit = builder.subsets.last().and_then(|last| nfa.busiest(last));
        limit
    })?;
    Ok((builder.automaton, builder.guards))
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    is_marked: &'a dyn Fn(DefinitionId) -> bool,
    work: &'a mut Work,
    /// The members of each state that read or match, in order.
    subsets: IndexSet<Vec<u32>>,
    automaton: Automaton,
    guards: Guards,
    /// The members that have a guard. They are numbered on from the nodes, which are the others.
    guarded: IndexSet<(u32, GuardId)>,
    /// The nodes that each class leads to from the state at hand.
    targets: Vec<Vec<u32>>,
    /// The last visit in which each member was seen.
    visited: Vec<usize>,
    visit: usize,
}

impl Builder<'_> {
    fn build(&mut self, modes: &[Vec<DefinitionId>]) -> Result<(), Passed> {
        for (number, mode) in (0..).zip(modes) {
            let starts = mode
                .iter()
                .filter_map(|&id| *self.nfa.starts.get(id.0 as usize)?);
            let mut start = self.closure(starts.collect())?;
            start.push(START_MARK + number);
            self.subsets.insert(start);
        }
        while self.automaton.len() < self.subsets.len() {
            let state = self.automaton.len();
            let mut label = self.gather(state)?;
            if state < START as usize + modes.len() {
                // The empty text is no match.
                label = Label::default();
            }
            self.add_row(label.is_contested)?;
            label.is_contested &= !label.matches.is_empty();
            let id = self.automaton.labels.insert_full(label).0;
            self.automaton.label_ids.push(id as u32);
            check_states(self.subsets.len())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn parts(&self, member: u32) -> (u32, GuardId) {
        match (member as usize).checked_sub(self.nfa.nodes.len()) {
            None => (member, GuardId::ANY),
            Some(position) => self.guarded[position],
        }
    }

    fn member(&mut self, node: u32, guard: GuardId) -> u32 {
        if guard == GuardId::ANY {
            return node;
        }
        let member = self.nfa.nodes.len() + self.guarded.insert_full((node, guard)).0;
        self.visited.resize(self.visited.len().max(member + 1), 0);
        member as u32
    }

    /// Fills in the targets of `state`, and gives its label.
    fn gather(&mut self, state: usize) -> Result<Label, Passed> {
        let mut label = Label::default();
        for member in self.subsets[state].clone() {
            if member >= START_MARK {
                label.is_contested |= member == CONTESTED;
                continue;
            }
            let (node, guard) = self.parts(member);
            match self.nfa.nodes[node as usize] {
                Node::Read(set, next) => {
                    let classes = self.alphabet.members[set].as_slice();
                    let (targets, allowed) = (&mut *self.targets, &*self.guards[guard.0 as usize]);
                    self.work.spend(classes.len())?;
                    let mut at = 0;
                    while at < classes.len() {
                        if allowed[classes[at]] {
                            targets[classes[at]].push(next);
                        }
                        at += 1;
                    }
                }
                Node::Match(definition) => {
                    label.is_contested |= (self.is_marked)(definition);
                    self.add_match(&mut label.matches, Match { definition, guard })?;
                }
                Node::Split(..) | Node::Look(..) => {}
            }
        }
        Ok(label)
    }

    /// A definition that matches under several guards matches under their union.
    fn add_match(&mut self, matches: &mut Vec<Match>, new: Match) -> Result<(), Passed> {
        let is_same = |it: &&mut Match| it.definition == new.definition;
        // Members with no guard come first, and each has a definition of its own.
        let earlier = (new.guard != GuardId::ANY).then(|| matches.iter_mut().find(is_same));
        let Some(old) = earlier.flatten() else {
            matches.push(new);
            return Ok(());
        };
        let [one, other] = [old.guard, new.guard].map(|it| &self.guards[it.0 as usize]);
        old.guard = self.guard(std::iter::zip(one, other).map(|(a, b)| a | b).collect())?;
        Ok(())
    }

    fn guard(&mut self, classes: Vec<bool>) -> Result<GuardId, Passed> {
        self.work.spend(4 * classes.len())?;
        Ok(GuardId(self.guards.insert_full(classes).0 as u32))
    }

    /// Turns the targets into states, and empties them.
    fn add_row(&mut self, is_contested: bool) -> Result<(), Passed> {
        self.work.spend(self.targets.len())?;
        // Most classes go where the one before them went, as all letters do in a name.
        let (mut last_nodes, mut last_state) = (Vec::new(), DEAD);
        for class in 0..self.targets.len() {
            let nodes = &mut self.targets[class];
            if nodes.is_empty() {
                self.automaton.transitions.push(DEAD);
                continue;
            }
            if *nodes == last_nodes {
                nodes.clear();
            } else {
                last_nodes = std::mem::take(nodes);
                let mut subset = self.closure(last_nodes.clone())?;
                if is_contested && !subset.is_empty() {
                    subset.push(CONTESTED);
                }
                last_state = self.subsets.insert_full(subset).0 as u32;
            }
            self.automaton.transitions.push(last_state);
        }
        Ok(())
    }

    /// The members that read or match, among those that `todo` lead to without reading.
    fn closure(&mut self, mut todo: Vec<u32>) -> Result<Vec<u32>, Passed> {
        let (mut subset, mut steps) = (Vec::new(), 0);
        self.visit += 1;
        while let Some(member) = todo.pop() {
            steps += 1;
            if std::mem::replace(&mut self.visited[member as usize], self.visit) == self.visit {
                continue;
            }
            let (node, guard) = self.parts(member);
            match self.nfa.nodes[node as usize] {
                Node::Split(one, other) => {
                    todo.push(self.member(one, guard));
                    todo.push(self.member(other, guard));
                }
                Node::Look(set, is_wanted, next) => {
                    let mut fits = vec![!is_wanted; self.automaton.width + 1];
                    for &class in &self.alphabet.members[set] {
                        fits[class] = is_wanted;
                    }
                    let both = std::iter::zip(fits, &self.guards[guard.0 as usize]);
                    let both = Vec::from_iter(both.map(|(fits, allowed)| fits & allowed));
                    if both.contains(&true) {
                        let guard = self.guard(both)?;
                        todo.push(self.member(next, guard));
                    }
                }
                Node::Read(..) | Node::Match(_) => subset.push(member),
            }
        }
        // Sorting and hashing a node cost several steps.
        self.work.spend(steps + 4 * subset.len())?;
        subset.sort_unstable();
        Ok(subset)
    }
}
