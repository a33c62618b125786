//! The graph-structured stack of generalised LR: all the stacks that the table allows, at once.
//!
//! Stacks share their nodes by state and position, as Tomita's do. Unlike his, a reduction pops one
//! symbol at a time, and reductions of one rule that reach a node with as many symbols to go are
//! merged. That makes the work cubic at worst. A reduction also waits at its node for edges that
//! come later, so empty rules, hidden left recursion and cycles need no special case.
//!
//! Each reduction keeps the first way that it was made, and whether there is a second: [`runs`]
//! reads that. Where tiebreaks say which way is the best, [`ties`] puts that one first.

mod compact;
mod runs;
mod ties;

use super::growth::push;
use super::shortcuts::{Shortcuts, Summit};
use super::stack::Frame;
use alloc::vec::Vec;
use core::ops::Range;
use ties::Ties;
use univocal_tables::{Action, State, Symbol, Tables};

/// The frames of the real stack are the first nodes, each with an edge to the one before.
pub(super) type NodeId = u32;
type EdgeId = u32;
type PopId = u32;

/// No edge or pop; as an edge that was crossed, the one between two frames.
const NONE: u32 = u32::MAX;

/// Ids stay well below [`NONE`] while the graph is smaller than this.
const LARGEST: usize = 1 << 30;

/// The work has passed its limit.
pub(super) struct Exhausted;

/// What a step on the graph needs to know.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub tables: &'a Tables,
    /// The real stack, on which the graph grows.
    pub frames: &'a [Frame],
    /// The count of steps not to pass.
    pub limit: u64,
    /// The bytes that the graph may hold.
    pub room: usize,
}

struct Node {
    state: State,
    /// How many tokens were shifted on the graph before it.
    position: u32,
    /// The edge that made it. Following these always ends on the real stack.
    first_edge: EdgeId,
    last_edge: EdgeId,
    /// Whether just one run leads to it.
    single: bool,
}

#[derive(Clone, Copy)]
struct Edge {
    to: NodeId,
    /// The previous edge from the same node.
    sibling: EdgeId,
    made: Made,
}

#[derive(Clone, Copy, PartialEq)]
enum Made {
    Shift(Choice),
    Reduce(PopId),
}

/// An action, if it was one of a fork's.
type Choice = Option<Action>;

/// A reduction under way, which has come down to a node.
#[derive(Clone, Copy)]
struct Pop {
    node: NodeId,
    rule: Symbol,
    /// How many symbols are still to pop.
    remaining: u32,
    origin: Origin,
    /// The previous pop at the same node, for this token.
    sibling: PopId,
    /// Whether it can be made in two ways.
    ambiguous: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// A state called for the reduction.
    Start(Choice),
    /// A pop crossed an edge.
    Crossing(PopId, EdgeId),
}

/// The size of the graph right after a shift, to which it can be cut back.
#[derive(Clone, Copy, Default)]
struct Level {
    nodes: usize,
    edges: usize,
    pops: usize,
    position: u32,
}

/// The stacks. Its vectors are kept from one conflict to the next.
#[derive(Default)]
pub(super) struct Graph {
    /// How many of the nodes are frames.
    base: NodeId,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    pops: Vec<Pop>,
    /// The nodes that the last shift led to.
    heads: Range<NodeId>,
    level: Level,
    /// The nodes that shift the current token, and where to.
    shifts: Vec<(NodeId, State, Choice)>,
    /// The last node of each state, and the last pop at each node. Neither is ever cleared, so an
    /// entry counts only if it is of this level and points back.
    last_node: Vec<NodeId>,
    last_pop: Vec<PopId>,
    /// What is left to visit of the run being traced.
    trail: Vec<Made>,
    ties: Ties,
    /// The lowest frame that a reduction has come down to.
    pub lowest: NodeId,
    /// The size at which to compact it.
    next_tidying: usize,
    pub steps: u64,
}

impl Graph {
    /// Starts anew from the real stack.
    pub fn start(&mut self, cx: Context<'_>) -> Result<(), Exhausted> {
        if cx.frames.len() > LARGEST {
            return Err(Exhausted);
        }
        self.base = cx.frames.len() as NodeId;
        (self.heads, self.lowest) = (self.base - 1..self.base, self.base - 1);
        (self.level, self.next_tidying) = (Level::default(), compact::SMALL);
        self.last_node.resize(cx.tables.state_count(), NONE);
        if self.last_pop.len() < cx.frames.len() {
            self.last_pop.resize(cx.frames.len(), NONE);
        }
        Ok(())
    }

    /// The nodes that the last shift led to.
    pub fn heads(&self) -> Range<NodeId> {
        self.heads.clone()
    }

    /// Makes every reduction that `token` calls for from `heads`, in place of those for any token
    /// tried before, and says whether some stack can then shift it.
    ///
    /// With `shortcuts` the graph gets the same states on top, but no longer knows their runs.
    pub fn reduce(
        &mut self,
        cx: Context<'_>,
        heads: Range<NodeId>,
        token: Symbol,
        mut shortcuts: Option<&mut Shortcuts>,
    ) -> Result<bool, Exhausted> {
        self.nodes.truncate(self.level.nodes);
        self.edges.truncate(self.level.edges);
        self.pops.truncate(self.level.pops);
        self.shifts.clear();
        let breaks_ties = shortcuts.is_none() && cx.tables.has_tiebreaks();
        self.ties.restart(self.level.pops, breaks_ties);
        for head in heads {
            self.act(cx, head, token);
        }
        let mut id = self.level.pops as PopId;
        while let Some(&pop) = self.pops.get(id as usize) {
            if self.steps > cx.limit || id % 64 == 63 && self.is_full(cx) {
                return Err(Exhausted);
            }
            if pop.remaining > 0 {
                self.descend(id);
            } else {
                let (to, state) = self.goto(cx, pop, token, shortcuts.as_deref_mut());
                self.complete(cx, id, to, state, token);
            }
            id += 1;
        }
        if breaks_ties && !self.shifts.is_empty() {
            self.break_ties(cx)?;
        }
        Ok(!self.shifts.is_empty())
    }

    /// Shifts the token of the last [`Self::reduce`] on every stack that can.
    pub fn shift(&mut self) {
        self.count_runs();
        self.heads.start = self.next_node();
        self.level.position += 1;
        for index in 0..self.shifts.len() {
            let (from, state, choice) = self.shifts[index];
            let (node, is_new) = self.connect(state, from, Made::Shift(choice));
            self.nodes[(node - self.base) as usize].single = is_new && self.is_single(from);
            self.steps += 1;
        }
        self.heads.end = self.next_node();
        self.close_level();
    }

    /// Whether it holds more than `cx` or its ids allow.
    pub fn is_full(&self, cx: Context<'_>) -> bool {
        self.bytes() > cx.room || self.pops.len() + self.edges.len() + self.ties.rivals() > LARGEST
    }

    fn close_level(&mut self) {
        self.level.nodes = self.nodes.len();
        self.level.edges = self.edges.len();
        self.level.pops = self.pops.len();
    }

    /// Starts on what `token` calls for at a new node.
    fn act(&mut self, cx: Context<'_>, node: NodeId, token: Symbol) {
        let entry = cx.tables.action(self.state(cx, node), token);
        let mut take = |action, choice| match action {
            Action::Shift(state) => self.shifts.push((node, state, choice)),
            Action::Reduce(production) => {
                let (rule, len) = cx.tables.production(production);
                self.arrive(node, rule, len, Origin::Start(choice));
            }
            Action::Reject | Action::Fork(_) => {}
        };
        match entry {
            Action::Fork(list) => cx.tables.fork(list).for_each(|it| take(it, Some(it))),
            action => take(action, None),
        }
    }

    /// Takes a pop across every edge that its node has so far.
    fn descend(&mut self, id: PopId) {
        let node = self.pops[id as usize].node;
        let Some(own) = self.node(node) else {
            return self.cross(id, NONE, node - 1);
        };
        let mut edge = own.last_edge;
        while let Some(&Edge { to, sibling, .. }) = self.edges.get(edge as usize) {
            self.cross(id, edge, to);
            edge = sibling;
        }
    }

    fn cross(&mut self, id: PopId, edge: EdgeId, to: NodeId) {
        let pop = self.pops[id as usize];
        self.arrive(to, pop.rule, pop.remaining - 1, Origin::Crossing(id, edge));
    }

    /// Adds a pop, or notes a second way to one that is there.
    fn arrive(&mut self, node: NodeId, rule: Symbol, remaining: u32, origin: Origin) {
        (self.steps, self.lowest) = (self.steps + 1, self.lowest.min(node));
        let sibling = self.last_pop_at(node);
        let mut other = sibling;
        while let Some(pop) = self.pops.get_mut(other as usize) {
            if (pop.rule, pop.remaining) == (rule, remaining) {
                pop.ambiguous = true;
                if self.ties.is_on {
                    self.ties.add_rival(other, origin);
                }
                return;
            }
            other = pop.sibling;
        }
        self.last_pop[node as usize] = self.pops.len() as PopId;
        push(
            &mut self.pops,
            Pop {
                node,
                rule,
                remaining,
                origin,
                sibling,
                ambiguous: false,
            },
        );
    }

    /// The node under the state that a finished pop leads to, and that state.
    fn goto(
        &self,
        cx: Context<'_>,
        pop: Pop,
        token: Symbol,
        shortcuts: Option<&mut Shortcuts>,
    ) -> (NodeId, State) {
        let state = cx.tables.goto(self.state(cx, pop.node), pop.rule);
        match shortcuts {
            Some(shortcuts) if pop.node < self.base => {
                let below = pop.node as usize + 1;
                let end = shortcuts.follow(cx.tables, cx.frames, Summit { below, state }, token);
                (end.summit.below as NodeId - 1, end.summit.state)
            }
            _ => (pop.node, state),
        }
    }

    /// Adds the edge for a finished pop, and sets off all that follows from it.
    fn complete(&mut self, cx: Context<'_>, id: PopId, to: NodeId, state: State, token: Symbol) {
        let edge = self.edges.len() as EdgeId;
        let (node, is_new) = self.connect(state, to, Made::Reduce(id));
        if is_new {
            return self.act(cx, node, token);
        }
        // Later pops will find the edge when their turn comes.
        let mut other = self.last_pop_at(node);
        while let Some(&pop) = self.pops.get(other as usize) {
            if other < id && pop.remaining > 0 {
                self.cross(other, edge, to);
            }
            other = pop.sibling;
        }
    }

    /// Adds an edge from this level's node for `state`. Gives that node, and whether it is new.
    fn connect(&mut self, state: State, to: NodeId, made: Made) -> (NodeId, bool) {
        let edge = self.edges.len() as EdgeId;
        let mut id = self.last_node[state.0 as usize];
        let is_new = id < self.heads.start || self.node(id).is_none_or(|node| node.state != state);
        if is_new {
            id = self.next_node();
            self.last_node[state.0 as usize] = id;
            if self.last_pop.len() == id as usize {
                push(&mut self.last_pop, NONE);
            }
            push(
                &mut self.nodes,
                Node {
                    state,
                    position: self.level.position,
                    first_edge: edge,
                    last_edge: NONE,
                    single: false,
                },
            );
        }
        let last_edge = &mut self.nodes[(id - self.base) as usize].last_edge;
        let sibling = core::mem::replace(last_edge, edge);
        push(&mut self.edges, Edge { to, sibling, made });
        (id, is_new)
    }

    fn last_pop_at(&self, node: NodeId) -> PopId {
        let id = self.last_pop[node as usize];
        match self.pops.get(id as usize) {
            Some(pop) if id as usize >= self.level.pops && pop.node == node => id,
            _ => NONE,
        }
    }

    /// A node that is no frame.
    fn node(&self, id: NodeId) -> Option<&Node> {
        self.nodes.get(id.checked_sub(self.base)? as usize)
    }

    fn next_node(&self) -> NodeId {
        self.base + self.nodes.len() as NodeId
    }

    /// The state of a node.
    pub fn state(&self, cx: Context<'_>, id: NodeId) -> State {
        let frame = || cx.frames[id as usize].state;
        self.node(id).map_or_else(frame, |node| node.state)
    }
}
