//! What the graph says about runs: whether there is just one, what it chose, and where two differ.

use super::{Graph, Made, NodeId, Origin, PopId};
use crate::engine::input::Lookahead;
use crate::engine::stack::{Frame, span};
use alloc::vec::Vec;
use core::ops::Range;
use univocal_tables::Action;

impl Graph {
    /// The head, if there is just one run.
    pub fn survivor(&self) -> Option<NodeId> {
        (self.heads.len() == 1 && self.is_single(self.heads.start)).then_some(self.heads.start)
    }

    /// Adds the actions that the first run to `head` took at forks, from its last to its first.
    pub fn trace(&mut self, mut head: NodeId, choices: &mut Vec<Action>) {
        while let Some(node) = self.node(head) {
            let edge = self.edges[node.first_edge as usize];
            head = edge.to;
            self.trail.push(edge.made);
            while let Some(made) = self.trail.pop() {
                let origin = match made {
                    Made::Shift(choice) => Origin::Start(choice),
                    Made::Reduce(pop) => self.pops[pop as usize].origin,
                };
                match origin {
                    Origin::Start(choice) => choices.extend(choice),
                    Origin::Crossing(before, edge) => {
                        let crossed = self.edges.get(edge as usize);
                        self.trail.extend(crossed.map(|edge| edge.made));
                        self.trail.push(Made::Reduce(before));
                    }
                }
            }
        }
    }

    /// A small stretch of the input in which two runs to the head differ.
    pub fn ambiguous_span(&self, frames: &[Frame], input: &dyn Lookahead) -> Range<usize> {
        let position = |id| self.node(id).map_or(0, |node| node.position as usize);
        let (bottom, tokens) = match self.innermost_ambiguity() {
            Some(pop) => (self.pops[pop as usize].node, position(self.top_of(pop))),
            None => (0, self.level.position as usize - 1),
        };
        let start = match frames.get(bottom as usize + 1) {
            Some(frame) => frame.start,
            None => input.peek(position(bottom)).start,
        };
        match tokens.checked_sub(1) {
            Some(last) => span(start, input.peek(last).end),
            None => span(start, frames[frames.len() - 1].end),
        }
    }

    /// Works out which of this level's pops and nodes have more than one run. The parts of each are
    /// older than it, unless a tie has settled it already, so one pass is enough.
    pub(super) fn count_runs(&mut self) {
        for id in self.level.pops..self.pops.len() {
            self.pops[id].ambiguous |= self.ambiguous_part(id as PopId).is_some();
        }
        for index in self.level.nodes..self.nodes.len() {
            let node = &self.nodes[index];
            let edge = self.edges[node.first_edge as usize];
            self.nodes[index].single = node.first_edge == node.last_edge
                && self.if_ambiguous(edge.made).is_none()
                && self.is_single(edge.to);
        }
    }

    pub(super) fn is_single(&self, id: NodeId) -> bool {
        self.node(id).is_none_or(|node| node.single)
    }

    /// A pop under the head that has two ways to it, while its parts have one each.
    fn innermost_ambiguity(&self) -> Option<PopId> {
        let first_edge = |id| Some(self.edges[self.node(id)?.first_edge as usize]);
        let mut path = core::iter::successors(first_edge(self.heads.start), |it| first_edge(it.to));
        let outermost = path.find_map(|edge| self.if_ambiguous(edge.made));
        core::iter::successors(outermost, |&pop| self.ambiguous_part(pop)).last()
    }

    pub(super) fn ambiguous_part(&self, pop: PopId) -> Option<PopId> {
        let Origin::Crossing(before, edge) = self.pops[pop as usize].origin else {
            return None;
        };
        let crossed = || self.if_ambiguous(self.edges.get(edge as usize)?.made);
        self.if_ambiguous(Made::Reduce(before)).or_else(crossed)
    }

    fn if_ambiguous(&self, made: Made) -> Option<PopId> {
        match made {
            Made::Reduce(pop) if self.pops[pop as usize].ambiguous => Some(pop),
            _ => None,
        }
    }

    /// The node at which the reduction of `pop` started.
    fn top_of(&self, mut pop: PopId) -> NodeId {
        while let Origin::Crossing(before, _) = self.pops[pop as usize].origin {
            pop = before;
        }
        self.pops[pop as usize].node
    }
}
