//! Trial runs: stacks of states that share the real one, and places in the input ahead.
//!
//! The graph of stacks follows one input. A search follows many, each on a few stacks, so here a
//! stack is a plain linked list.

use crate::engine::context::{self, Context};
use crate::engine::input::{Lookahead, Place};
use crate::engine::shortcuts::{Shortcuts, Summit};
use crate::engine::source::Lexeme;
use crate::engine::stack::Frame;
use alloc::vec::Vec;
use univocal_tables::{Action, Mode, State, Symbol, Tables};

/// One token is followed on at most this many stacks, and through this many forks.
const WIDEST: usize = 16;
const MOST_FORKS: usize = 256;

/// The frames of the real stack are the first nodes.
type NodeId = usize;

#[derive(Clone, Copy)]
struct Node {
    state: State,
    below: NodeId,
    /// Stands for all its states. Two stacks with one hash are taken to be equal, which at worst
    /// loses a repair.
    hash: u64,
    depth: usize,
    /// How many real frames it rests on.
    floor: usize,
}

/// The stacks that some input leads to: a range of [`Stacks::tops`].
#[derive(Clone, Copy)]
pub(super) struct Heads(usize, usize);

pub(super) struct Stacks<'a> {
    pub tables: &'static Tables,
    pub frames: &'a [Frame],
    shortcuts: &'a mut Shortcuts,
    nodes: Vec<Node>,
    tops: Vec<NodeId>,
    todo: Vec<NodeId>,
    /// The work so far.
    pub steps: u64,
}

impl<'a> Stacks<'a> {
    pub fn new(tables: &'static Tables, frames: &'a [Frame], shortcuts: &'a mut Shortcuts) -> Self {
        Self {
            tables,
            frames,
            shortcuts,
            nodes: Vec::new(),
            tops: Vec::new(),
            todo: Vec::new(),
            steps: 0,
        }
    }

    /// The bottom `depth` frames.
    pub fn at_depth(&mut self, depth: usize) -> Heads {
        self.only(depth - 1)
    }

    /// The stacks that shift `token`.
    pub fn shift(&mut self, heads: Heads, token: Symbol) -> Option<Heads> {
        let (tables, nodes, first) = (self.tables, self.nodes.len(), self.tops.len());
        self.todo.extend(self.tops[heads.0..heads.1].iter().rev());
        let mut forks = 0;
        while let Some(node) = self.todo.pop() {
            match tables.action(self.state(node), token) {
                Action::Fork(_) if forks == MOST_FORKS => {}
                Action::Fork(list) => {
                    forks += 1;
                    tables
                        .fork(list)
                        .for_each(|it| self.act(node, it, token, first));
                }
                action => self.act(node, action, token, first),
            }
        }
        if self.tops.len() == first {
            self.nodes.truncate(nodes);
            return None;
        }
        Some(Heads(first, self.tops.len()))
    }

    /// Whether some stack shifts `token`.
    pub fn takes(&mut self, heads: Heads, token: Symbol) -> bool {
        let (nodes, tops) = (self.nodes.len(), self.tops.len());
        let takes = self.shift(heads, token).is_some();
        self.nodes.truncate(nodes);
        self.tops.truncate(tops);
        takes
    }

    /// The first stack with `symbol` on it, if that takes no reduction.
    pub fn follow(&mut self, heads: Heads, symbol: Symbol) -> Option<Heads> {
        let top = self.tops[heads.0];
        self.steps += 1;
        let state = self.tables.transition(self.state(top), symbol)?;
        let node = self.push(top, state);
        Some(self.only(node))
    }

    /// The next token from `place` on, as it is read for `heads`.
    pub fn read(&mut self, heads: Heads, input: &mut dyn Lookahead, place: &mut Place) -> Lexeme {
        let lexeme = input.try_next(place, &mut Trial(self, heads));
        // A long token may have to be read again and again.
        self.steps += 2 + (lexeme.span().len() / 32) as u64;
        lexeme
    }

    /// A number that only equal stacks are likely to share.
    pub fn hash(&self, heads: Heads) -> u64 {
        let hashes = self.tops[heads.0..heads.1]
            .iter()
            .map(|&it| self.node(it).hash);
        hashes.fold(0, u64::wrapping_add)
    }

    /// The depth of the first stack, and how many real frames it rests on.
    pub fn depth(&self, heads: Heads) -> (usize, usize) {
        let node = self.node(self.tops[heads.0]);
        (node.depth, node.floor)
    }

    /// The state on top of the first stack, and the one below it.
    pub fn top_states(&self, heads: Heads) -> (State, State) {
        let node = self.node(self.tops[heads.0]);
        (node.state, self.state(node.below))
    }

    fn only(&mut self, node: NodeId) -> Heads {
        self.tops.push(node);
        Heads(self.tops.len() - 1, self.tops.len())
    }

    /// Takes `action` at `node`. The stacks that have shifted are the tops from `first` on.
    fn act(&mut self, mut node: NodeId, action: Action, token: Symbol, first: usize) {
        self.steps += 1;
        match action {
            Action::Shift(state) if self.tops.len() < first + WIDEST => {
                let top = self.push(node, state);
                let hash = self.node(top).hash;
                if !self.tops[first..]
                    .iter()
                    .any(|&it| self.node(it).hash == hash)
                {
                    self.tops.push(top);
                }
            }
            Action::Reduce(production) => {
                let (rule, len) = self.tables.production(production);
                (0..len).for_each(|_| node = self.node(node).below);
                let mut state = self.tables.goto(self.state(node), rule);
                if node < self.frames.len() {
                    let summit = Summit {
                        below: node + 1,
                        state,
                    };
                    let end = self
                        .shortcuts
                        .follow(self.tables, self.frames, summit, token);
                    (node, state) = (end.summit.below - 1, end.summit.state);
                    self.steps += 2;
                }
                let top = self.push(node, state);
                self.todo.push(top);
            }
            _ => {}
        }
    }

    fn push(&mut self, below: NodeId, state: State) -> NodeId {
        if self
            .frames
            .get(below + 1)
            .is_some_and(|it| it.state == state)
        {
            return below + 1;
        }
        let under = self.node(below);
        let hash = (under.hash ^ u64::from(state.0)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.nodes.push(Node {
            state,
            below,
            hash: hash ^ hash >> 32,
            depth: under.depth + 1,
            floor: under.floor,
        });
        self.frames.len() + self.nodes.len() - 1
    }

    #[inline]
    fn node(&self, id: NodeId) -> Node {
        match self.frames.get(id) {
            Some(frame) => Node {
                state: frame.state,
                below: id.saturating_sub(1),
                hash: (id as u64 + 1).wrapping_mul(0xbf58_476d_1ce4_e5b9),
                depth: id + 1,
                floor: id + 1,
            },
            None => self.nodes[id - self.frames.len()],
        }
    }

    #[inline]
    fn state(&self, id: NodeId) -> State {
        self.node(id).state
    }
}

/// The parser, as it would be on some trial stacks.
struct Trial<'a, 'b>(&'a mut Stacks<'b>, Heads);

impl Trial<'_, '_> {
    fn all_modes(&self) -> impl Iterator<Item = Mode> {
        let Self(stacks, heads) = self;
        let tops = stacks.tops[heads.0..heads.1].iter();
        tops.map(|&top| stacks.tables.lexer().mode(stacks.state(top)))
    }
}

impl Context for Trial<'_, '_> {
    fn only_mode(&self) -> Option<Mode> {
        context::agreed(self.all_modes())
    }

    fn modes(&self, modes: &mut Vec<Mode>) {
        context::add_once(modes, self.all_modes());
    }

    fn can_take(&mut self, token: Symbol) -> bool {
        self.0.takes(self.1, token)
    }

    fn has_failed(&self) -> bool {
        false
    }
}
