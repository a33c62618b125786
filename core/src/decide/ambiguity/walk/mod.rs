//! Walks two runs at once, outwards from a conflict, until they meet or one of them dies.
//!
//! This is the paper's search with its guessing made lazy:
//!
//! - **No way in is guessed.** The runs start at the conflict's state, on an unknown stack that they
//!   share. A reduction that pops into it uncovers one predecessor at a time, for both runs.
//! - **No way out is guessed.** Once the stacks are equal, the shortest context makes a word.
//! - **Both runs shift one symbol together, which may be a rule.** It stands for a subtree that
//!   both trees have.
//! - **Each shift opens a *frame*,** named by the two states that it leads to. What happens above
//!   those states is worked out once, and its *exits*, the pairs that must pop below them, are
//!   handed to every *caller*. So nesting costs nothing, however deep.
//!
//! A walk that ends with no word is a proof: see `proof::exhausted` and `proof::noncanonical`.

mod buckets;
mod groups;
mod moves;
mod pair;
mod terrain;
mod witness;

pub use groups::Group;
pub use terrain::Terrain;

use super::Findings;
use super::proof::exhausted::{Doubts, FrameId};
use super::proof::noncanonical::Gaps;
use crate::build::lr::StateId;
use crate::model::grammar::{ProductionId, RuleId, Symbol};
use crate::support::{Budget, IdVec, Interner, Rng, Spent, define_id};
use buckets::Buckets;
use pair::{Pair, Stacks};

/// How to walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// By the number of tokens, so that words are shortest ones.
    ByLength,
    /// By the number of symbols, which goes further where phrases are long.
    BySymbols,
    /// For a proof only, on an approximation.
    Forgetful {
        /// How many states of a stack to keep in order: at least two.
        depth: u32,
        /// How many distinct states to remember of the rest. Past that, any state may be there.
        gap: usize,
    },
}

/// How the walk from one group of conflicts ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// No two accepting runs part by the group's actions at its conflicts.
    Clear,
    /// The group has a word, and walking on would give no shorter one.
    Shortest,
    /// Neither.
    Unfinished,
}

/// What a walk showed, beside the words that it handed in.
pub struct Walked {
    /// One for each group.
    pub endings: Vec<Ending>,
    /// No word with fewer tokens has two runs that part in a group without a word.
    pub covered_len: u32,
}

define_id!(NodeId);
define_id!(GroupId);

/// A pair that the walk has reached, and the cheapest way to it so far.
#[derive(Clone, Copy)]
struct Node {
    pair: Pair,
    /// What has been read since its frame opened, as the plan counts it.
    cost: u32,
    origin: Origin,
    expanded: bool,
}

#[derive(Clone, Copy)]
enum Origin {
    /// The first pair of a frame, or of a conflict, with the reductions that start the two runs.
    Start([Option<ProductionId>; 2]),
    /// From a node, by these reductions.
    Reduced(NodeId, [Option<ProductionId>; 2]),
    /// From a node, by an empty phrase of a rule.
    ShiftedEmpty(NodeId, RuleId),
    /// A caller: a node about to shift a symbol.
    Shifting(NodeId, Symbol),
    /// From a node, by uncovering the symbol under the shared stack.
    Uncovered(NodeId, Symbol),
    /// An exit, put on top of a caller.
    Returned { caller: NodeId, exit: NodeId },
}

struct Frame {
    /// For a frame on the shared stack, whose it is.
    group: Option<GroupId>,
    /// The bottom state of each run: where a shift led, or the lowest state uncovered.
    opening: [StateId; 2],
    /// The cost of the cheapest way to its opening. By length, that is from the start of the word.
    outer: u32,
    callers: Vec<NodeId>,
    exits: Vec<NodeId>,
}

/// The state of one group's search.
#[derive(Clone, Copy)]
struct Quest {
    /// Pairs from this priority on are of no use to it.
    bound: u32,
    spoiled: bool,
}

struct Walk<'w, 'a> {
    terrain: &'w mut Terrain<'a>,
    findings: &'w mut Findings<'a>,
    groups: &'w [Group],
    plan: Plan,
    budget: &'w mut Budget,
    rng: Rng,
    stacks: Stacks,
    gaps: Gaps,
    nodes: IdVec<NodeId, Node>,
    node_keys: Interner,
    frames: IdVec<FrameId, Frame>,
    frame_keys: Interner,
    doubts: Doubts,
    queue: Buckets<NodeId>,
    quests: IdVec<GroupId, Quest>,
    /// The greatest of the quests' bounds, and how many have it.
    horizon: u32,
    at_horizon: usize,
    /// The least priority of a pair that was given up.
    given_up: u32,
}

/// Walks from all `groups` at once, and hands the words that turn up to `findings`.
/// With `first_only`, the first word ends the walk.
pub fn walk<'a>(
    terrain: &mut Terrain<'a>,
    findings: &mut Findings<'a>,
    groups: &[Group],
    (plan, first_only): (Plan, bool),
    budget: &mut Budget,
) -> Walked {
    let quest = |group: &Group| Quest {
        bound: match plan {
            Plan::ByLength => group.shortest(findings).unwrap_or(u32::MAX),
            _ => u32::MAX,
        },
        spoiled: false,
    };
    let mut walk = Walk {
        quests: groups.iter().map(quest).collect(),
        terrain,
        findings,
        groups,
        plan,
        rng: Rng::new(budget.left()),
        budget,
        stacks: Stacks::new(),
        gaps: Gaps::new(match plan {
            Plan::Forgetful { gap, .. } => gap,
            _ => 0,
        }),
        nodes: IdVec::default(),
        node_keys: Interner::new(),
        frames: IdVec::default(),
        frame_keys: Interner::new(),
        doubts: Doubts::default(),
        queue: Buckets::new(),
        at_horizon: 0,
        horizon: u32::MAX,
        given_up: u32::MAX,
    };
    match walk.run(first_only) {
        Ok(()) => walk.conclude(),
        Err(Spent) => Walked {
            endings: vec![Ending::Unfinished; groups.len()],
            covered_len: 0,
        },
    }
}

impl Walk<'_, '_> {
    /// Fails only if the budget does not even pay for the start. Later, a node that the
    /// budget cuts short stays in the queue or is given up.
    fn run(&mut self, first_only: bool) -> Result<(), Spent> {
        self.find_horizon();
        // Last first, so that among equals the earliest leaves the queue first.
        for group in self.quests.ids().rev() {
            self.seed(group);
            self.budget.spend(1)?;
        }
        while !self.budget.is_spent()
            && let Some((priority, id)) = self.queue.pop_below(self.horizon)
        {
            let node = &mut self.nodes[id];
            let group = self.frames[node.pair.frame].group;
            if !node.expanded && group.is_none_or(|it| priority < self.quests[it].bound) {
                node.expanded = true;
                self.expand(id);
            }
            if first_only && self.findings.count() > 0 {
                break;
            }
        }
        Ok(())
    }

    /// Queues `pair`, unless it has been reached as cheaply before.
    fn reach(&mut self, pair: Pair, cost: u32, origin: Origin) {
        self.budget.charge(1);
        let (id, is_new) = self.node_keys.intern(&pair.key());
        let (id, expanded) = (NodeId(id), false);
        let node = Node {
            pair,
            cost,
            origin,
            expanded,
        };
        if is_new {
            self.nodes.push(node);
        } else if !self.nodes[id].expanded && cost < self.nodes[id].cost {
            self.nodes[id] = node;
        } else {
            return;
        }
        let total = self.frames[pair.frame].outer.saturating_add(cost);
        let height = self.stacks.len(pair.sides[0].stack) + self.stacks.len(pair.sides[1].stack);
        self.budget.charge(2);
        match self.plan {
            // Empty phrases could pile up for ever at one length.
            Plan::ByLength if height / 2 > cost.saturating_add(12) => {
                self.give_up(id);
            }
            Plan::ByLength => self.queue.push(total, id),
            _ => self.queue.push(total.saturating_add(height), id),
        }
    }

    fn frame(&mut self, group: Option<GroupId>, opening: [StateId; 2], outer: u32) -> FrameId {
        let key = [
            group.map_or(u32::MAX, |it| it.0),
            opening[0].0,
            opening[1].0,
        ];
        let (id, is_new) = self.frame_keys.intern(&key);
        if is_new {
            self.frames.push(Frame {
                group,
                opening,
                outer,
                callers: Vec::new(),
                exits: Vec::new(),
            });
            self.doubts.open();
        }
        FrameId(id)
    }

    fn root_frame(&mut self, group: GroupId, base: StateId) -> FrameId {
        let outer = match self.plan {
            Plan::ByLength => self.terrain.distance[base],
            _ => 0,
        };
        self.frame(Some(group), [base; 2], outer)
    }

    /// Leaves `id` unexplored, or partly so.
    fn give_up(&mut self, id: NodeId) {
        let Node { pair, cost, .. } = self.nodes[id];
        self.given_up = self
            .given_up
            .min(self.frames[pair.frame].outer.saturating_add(cost));
        self.spoil(pair.frame);
    }

    /// Gives up proving anything that depends on `frame`.
    fn spoil(&mut self, frame: FrameId) {
        for frame in self.doubts.spoil(frame) {
            if let Some(group) = self.frames[frame].group {
                self.quests[group].spoiled = true;
                if let Plan::Forgetful { .. } = self.plan {
                    self.bound(group, 0);
                }
            }
        }
    }

    fn bound(&mut self, group: GroupId, bound: u32) {
        let old = self.quests[group].bound;
        if bound < old {
            self.quests[group].bound = bound;
            self.at_horizon -= usize::from(old == self.horizon);
            if self.at_horizon == 0 {
                self.find_horizon();
            }
        }
    }

    fn find_horizon(&mut self) {
        self.budget.charge(self.quests.len() / 16);
        let bounds = self.quests.iter().map(|quest| quest.bound);
        self.horizon = bounds.clone().max().unwrap_or(0);
        self.at_horizon = bounds.filter(|&bound| bound == self.horizon).count();
    }

    fn conclude(mut self) -> Walked {
        let mut frontier = self.given_up;
        while let Some((priority, id)) = self.queue.pop_below(u32::MAX) {
            let Node { pair, expanded, .. } = self.nodes[id];
            if !expanded {
                frontier = frontier.min(priority);
                self.spoil(pair.frame);
            }
        }
        let by_length = self.plan == Plan::ByLength;
        let ending = |quest: &Quest| match quest.bound {
            u32::MAX if !quest.spoiled => Ending::Clear,
            bound if by_length && bound < u32::MAX && bound <= frontier => Ending::Shortest,
            _ => Ending::Unfinished,
        };
        Walked {
            endings: self.quests.iter().map(ending).collect(),
            covered_len: if by_length { frontier } else { 0 },
        }
    }
}
