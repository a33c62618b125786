//! The subset construction. Its inner loops count by hand, which is quicker at opt-level 0.

use super::alphabet::Alphabet;
use super::automaton::{Automaton, DEAD, START};
use super::limits::{Passed, Work, check_states};
use super::nfa::{Nfa, Node};
use indexmap::IndexSet;

/// A DFA that does not yet say what it accepts.
pub struct Subsets {
    /// Its states are in the order of their shortest texts.
    pub automaton: Automaton,
    /// The positions of the definitions that match in each state, in order.
    pub matches: Vec<Vec<usize>>,
}

/// Ends the start's subset, so that no other state is taken for it: the empty text is no match.
const START_MARK: u32 = u32::MAX;

pub fn determinise(nfa: &Nfa, alphabet: &Alphabet, work: &mut Work) -> Result<Subsets, Passed> {
    let width = alphabet.samples.len();
    let mut builder = Builder {
        nfa,
        alphabet,
        work,
        subsets: IndexSet::from([Vec::new()]),
        transitions: vec![DEAD; width],
        matches: vec![Vec::new()],
        targets: vec![Vec::new(); width],
        visited: vec![0; nfa.nodes.len()],
        visit: 0,
    };
    builder.build().map_err(|mut limit| {
        limit.culprit = builder.subsets.last().and_then(|last| nfa.busiest(last));
        limit
    })?;
    let mut matches = builder.matches;
    matches[START as usize].clear();
    let automaton = Automaton {
        width,
        transitions: builder.transitions,
        accepts: vec![None; matches.len()],
    };
    Ok(Subsets { automaton, matches })
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    work: &'a mut Work,
    /// The nodes of each state that read or match, in order.
    subsets: IndexSet<Vec<u32>>,
    transitions: Vec<u32>,
    matches: Vec<Vec<usize>>,
    /// The nodes that each class leads to from the state at hand.
    targets: Vec<Vec<u32>>,
    /// The last visit in which each node was seen.
    visited: Vec<usize>,
    visit: usize,
}

impl Builder<'_> {
    fn build(&mut self) -> Result<(), Passed> {
        let mut start = self.closure(self.nfa.starts.clone())?;
        start.push(START_MARK);
        self.subsets.insert(start);
        while self.matches.len() < self.subsets.len() {
            self.gather(self.matches.len())?;
            self.add_row()?;
            check_states(self.subsets.len())?;
        }
        Ok(())
    }

    /// Fills in the targets and the matches of `state`.
    fn gather(&mut self, state: usize) -> Result<(), Passed> {
        let (targets, mut matches) = (self.targets.as_mut_slice(), Vec::new());
        for &node in &self.subsets[state] {
            match self.nfa.nodes.get(node as usize) {
                Some(&Node::Read(set, next)) => {
                    let classes = self.alphabet.members[set].as_slice();
                    self.work.spend(classes.len())?;
                    let mut at = 0;
                    while at < classes.len() {
                        targets[classes[at]].push(next);
                        at += 1;
                    }
                }
                Some(&Node::Match(definition)) => matches.push(definition),
                Some(Node::Split(..)) | None => {}
            }
        }
        self.matches.push(matches);
        Ok(())
    }

    /// Turns the targets into states, and empties them.
    fn add_row(&mut self) -> Result<(), Passed> {
        self.work.spend(self.targets.len())?;
        // Most classes go where the one before them went, as all letters do in a name.
        let (mut last_nodes, mut last_state) = (Vec::new(), DEAD);
        for class in 0..self.targets.len() {
            let nodes = &mut self.targets[class];
            if nodes.is_empty() {
                self.transitions.push(DEAD);
                continue;
            }
            if *nodes == last_nodes {
                nodes.clear();
            } else {
                last_nodes = std::mem::take(nodes);
                let subset = self.closure(last_nodes.clone())?;
                last_state = self.subsets.insert_full(subset).0 as u32;
            }
            self.transitions.push(last_state);
        }
        Ok(())
    }

    /// The nodes that read or match, among those that `todo` lead to without reading.
    fn closure(&mut self, mut todo: Vec<u32>) -> Result<Vec<u32>, Passed> {
        let (nodes, visited) = (self.nfa.nodes.as_slice(), self.visited.as_mut_slice());
        let (mut subset, mut steps) = (Vec::new(), 0);
        self.visit += 1;
        while let Some(node) = todo.pop() {
            steps += 1;
            if visited[node as usize] != self.visit {
                visited[node as usize] = self.visit;
                if let Node::Split(one, other) = nodes[node as usize] {
                    todo.push(one);
                    todo.push(other);
                } else {
                    subset.push(node);
                }
            }
        }
        // Sorting and hashing a node cost several steps.
        self.work.spend(steps + 4 * subset.len())?;
        subset.sort_unstable();
        Ok(subset)
    }
}
