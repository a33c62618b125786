//! Keeps the graph small while a conflict stays open for long.
//!
//! All that is wanted of the past is the live stacks, and the choices that each of their symbols
//! made at forks. So now and then the graph is copied without its dead stacks, and each symbol's
//! reductions shrink to a tree of just those choices. A list then takes no room, however long.

use super::{Edge, EdgeId, Graph, Made, NONE, Node, NodeId, Origin, Pop, PopId};
use alloc::vec;
use alloc::vec::Vec;

/// A graph with fewer parts than this is left as it is.
pub(super) const SMALL: usize = 1 << 14;

/// The copy under way.
struct Survivors {
    edges: Vec<Edge>,
    pops: Vec<Pop>,
    /// What each old pop has become.
    made: Vec<Option<Made>>,
}

impl Graph {
    /// The bytes that it holds.
    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>()
            + self.edges.capacity() * size_of::<Edge>()
            + self.pops.capacity() * size_of::<Pop>()
            + self.last_pop.capacity() * size_of::<PopId>()
            + self.ties.bytes()
    }

    /// Gives back the memory of a long conflict, which the real stack may now need.
    pub fn release(&mut self) {
        if self.edges.capacity() + self.pops.capacity() > 8 * SMALL {
            let steps = self.steps;
            *self = Self {
                steps,
                ..Self::default()
            };
        }
    }

    /// Compacts it if it has doubled since the last time, and `room` bytes suffice for the copy.
    /// This comes right after a shift.
    pub fn tidy(&mut self, room: usize) {
        let size = |graph: &Self| graph.edges.len() + graph.pops.len();
        if size(self) > self.next_tidying && self.bytes() < room / 5 * 2 {
            self.compact();
            self.next_tidying = SMALL.max(2 * size(self));
        }
    }

    /// An ambiguous reduction must keep its places and its ways. While one lives nothing is done.
    #[cold]
    fn compact(&mut self) -> Option<()> {
        let renamed = self.live_nodes();
        let rename = |id: NodeId| {
            id.checked_sub(self.base)
                .map_or(id, |it| renamed[it as usize])
        };
        let mut copy = Survivors {
            edges: Vec::new(),
            pops: Vec::new(),
            made: vec![None; self.pops.len()],
        };
        let (mut nodes, mut own) = (Vec::new(), Vec::new());
        for (node, _) in self.nodes.iter().zip(&renamed).filter(|it| *it.1 != NONE) {
            own.extend(self.edges_of(node));
            let (mut first_edge, mut last_edge) = (NONE, NONE);
            while let Some(Edge { to, made, .. }) = own.pop() {
                let (to, made) = (rename(to), self.shrink(made, &mut copy)?);
                last_edge = copy.edge(to, last_edge, made);
                first_edge = first_edge.min(last_edge);
            }
            nodes.push(Node {
                first_edge,
                last_edge,
                ..*node
            });
        }
        let first = rename(self.heads.start);
        self.heads = first..first + self.heads.len() as NodeId;
        (self.nodes, self.edges, self.pops) = (nodes, copy.edges, copy.pops);
        self.close_level();
        self.note_untied();
        Some(())
    }

    /// The edges of `node`, the last first.
    fn edges_of(&self, node: &Node) -> impl Iterator<Item = Edge> {
        let edge = |id: EdgeId| self.edges.get(id as usize).copied();
        core::iter::successors(edge(node.last_edge), move |it| edge(it.sibling))
    }

    /// The new id of each node that a head leads to, in their old order.
    fn live_nodes(&self) -> Vec<NodeId> {
        let (mut renamed, mut todo) = (vec![NONE; self.nodes.len()], Vec::from_iter(self.heads()));
        while let Some(id) = todo.pop() {
            if let Some(node) = self.node(id)
                && core::mem::replace(&mut renamed[(id - self.base) as usize], 0) == NONE
            {
                todo.extend(self.edges_of(node).map(|edge| edge.to));
            }
        }
        let live = renamed.iter_mut().filter(|it| **it != NONE);
        live.zip(self.base..).for_each(|(own, id)| *own = id);
        renamed
    }

    /// What makes the same choices as `made` in the copy.
    fn shrink(&self, made: Made, copy: &mut Survivors) -> Option<Made> {
        let mut todo = Vec::new();
        loop {
            let next = todo.last().copied().unwrap_or(made);
            let (Made::Reduce(id), None) = (next, copy.known(next)) else {
                match todo.pop() {
                    Some(_) => continue,
                    None => return copy.known(made),
                }
            };
            let pop = Some(self.pops[id as usize]).filter(|it| !it.ambiguous)?;
            let parts = self.parts(pop.origin);
            match parts.map(|part| copy.known(part)) {
                [Some(first), Some(second)] => {
                    copy.made[id as usize] = Some(copy.join(pop, first, second))
                }
                _ => todo.extend(parts),
            }
        }
    }
}

impl Survivors {
    fn known(&self, made: Made) -> Option<Made> {
        match made {
            Made::Shift(_) => Some(made),
            Made::Reduce(id) => self.made[id as usize],
        }
    }

    fn edge(&mut self, to: NodeId, sibling: EdgeId, made: Made) -> EdgeId {
        self.edges.push(Edge { to, sibling, made });
        self.edges.len() as EdgeId - 1
    }

    fn pop(&mut self, model: Pop, origin: Origin) -> PopId {
        self.pops.push(Pop { origin, ..model });
        self.pops.len() as PopId - 1
    }

    /// The choices of `first` and then those of `second`.
    fn join(&mut self, model: Pop, first: Made, second: Made) -> Made {
        let before = match (first, second) {
            (Made::Shift(None), only) | (only, Made::Shift(None)) => return only,
            (_, Made::Shift(choice)) => self.pop(model, Origin::Start(choice)),
            (_, Made::Reduce(id)) => id,
        };
        let edge = self.edge(NONE, NONE, first);
        Made::Reduce(self.pop(model, Origin::Crossing(before, edge)))
    }
}
