//! Picks the best of the ways to a reduction, by the grammar's tiebreaks.
//!
//! Two runs are compared at the first fork where they part. Two ways to one pop start at one node
//! and have the same future, so the better one is better in every run. Keeping only that makes the
//! runs that have met one again, and the parser goes back to its plain stack.
//!
//! Tiebreaks order only some actions. Their order is what two total orders agree on, so a way beats
//! all others just when it is the best in both. Each pop keeps its best in each.

use super::{Choice, Context, Exhausted, Graph, Made, NONE, Origin, PopId};
use crate::engine::growth::{push, step};
use alloc::vec::Vec;
use univocal_tables::{Action, Tables, Tiebreak};

/// One of the two total orders.
#[derive(Clone, Copy)]
enum Order {
    Forwards,
    Backwards,
}

impl Order {
    /// The place of `action`. A lower one wins.
    fn place(self, tables: &Tables, action: Choice) -> (u8, u16, u32) {
        let Some(Action::Reduce(production)) = action else {
            return (2, 0, 0);
        };
        let (plain, number) = match self {
            Self::Forwards => (4, production.0),
            Self::Backwards => (1, !production.0),
        };
        match tables.tiebreak(production) {
            Some(Tiebreak::Reduce(priority)) => (0, !priority, number),
            Some(Tiebreak::Shift) => (3, 0, number),
            None => (plain, 0, number),
        }
    }
}

#[derive(Clone, Copy)]
struct Way {
    origin: Origin,
    /// The first choice that it makes at a fork.
    first: Choice,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Fresh,
    /// Its parts are being settled.
    Open,
    Settled,
}

/// What is kept of each pop.
#[derive(Clone, Copy)]
struct Tie {
    /// The last of its further ways.
    last_rival: u32,
    /// Its best way in each order.
    best: [Way; 2],
    progress: Progress,
}

impl Tie {
    const FRESH: Self = Self {
        last_rival: NONE,
        best: [Way {
            origin: Origin::Start(None),
            first: None,
        }; 2],
        progress: Progress::Fresh,
    };
}

/// The ways to the pops. It stays empty for a grammar with no tiebreak.
#[derive(Default)]
pub(super) struct Ties {
    /// Whether this token's ties are to be settled.
    pub is_on: bool,
    pops: Vec<Tie>,
    /// This token's further ways, each with the one before it to the same pop.
    rivals: Vec<(Origin, u32)>,
    /// The pops to settle, parts on top.
    todo: Vec<PopId>,
    /// What is left of two ways that are compared, the next part on top.
    rests: [Vec<Made>; 2],
}

impl Ties {
    /// Starts on a token, with the first `pops` standing.
    pub fn restart(&mut self, pops: usize, is_on: bool) {
        self.is_on = is_on;
        self.pops.truncate(pops);
        self.rivals.clear();
    }

    /// How many further ways this token has.
    pub fn rivals(&self) -> usize {
        self.rivals.len()
    }

    /// Notes a further way to `pop`.
    pub fn add_rival(&mut self, pop: PopId, origin: Origin) {
        self.cover(pop as usize + 1);
        let last = &mut self.pops[pop as usize].last_rival;
        let before = core::mem::replace(last, self.rivals.len() as u32);
        push(&mut self.rivals, (origin, before));
    }

    /// The bytes that it holds.
    pub fn bytes(&self) -> usize {
        self.pops.capacity() * size_of::<Tie>()
            + self.rivals.capacity() * size_of::<(Origin, u32)>()
    }

    /// Makes sure that the first `pops` have their entries.
    fn cover(&mut self, pops: usize) {
        if pops > self.pops.capacity() {
            self.pops.reserve_exact(pops - self.pops.len() + step(pops));
        }
        self.pops.resize(self.pops.len().max(pops), Tie::FRESH);
    }
}

impl Graph {
    /// Gives each of this level's pops its best way, or leaves it ambiguous.
    pub(super) fn break_ties(&mut self, cx: Context<'_>) -> Result<(), Exhausted> {
        self.ties.cover(self.pops.len());
        // A cycle has no best way round. Past one, pops keep their first ways, whose parts are older.
        let mut has_cycle = false;
        for root in self.level.pops..self.pops.len() {
            self.ties.todo.clear();
            self.ties.todo.push(root as PopId);
            while !has_cycle && let Some(&id) = self.ties.todo.last() {
                match self.ties.pops[id as usize].progress {
                    Progress::Fresh => has_cycle = self.open(id),
                    Progress::Open => self.settle(cx, id, true),
                    Progress::Settled => _ = self.ties.todo.pop(),
                }
                if self.steps > cx.limit {
                    return Err(Exhausted);
                }
            }
            if self.ties.pops[root].progress != Progress::Settled {
                self.settle(cx, root as PopId, false);
            }
        }
        Ok(())
    }

    /// Starts anew on pops that have one way each, and whose parts come before them.
    pub(super) fn note_untied(&mut self) {
        if !core::mem::take(&mut self.ties).is_on {
            return;
        }
        self.ties.cover(self.pops.len());
        for id in 0..self.pops.len() {
            let origin = self.pops[id].origin;
            let mut parts = self.parts(origin).into_iter();
            let first = parts.find_map(|it| self.first(it, Order::Forwards));
            (self.ties.pops[id].best, self.ties.pops[id].progress) =
                ([Way { origin, first }; 2], Progress::Settled);
        }
    }

    /// Queues the parts of each way to `id`, and says whether one of them is waiting for it.
    fn open(&mut self, id: PopId) -> bool {
        self.ties.pops[id as usize].progress = Progress::Open;
        let mut next = Some((
            self.pops[id as usize].origin,
            self.ties.pops[id as usize].last_rival,
        ));
        while let Some((origin, rival)) = next {
            for part in self.parts(origin) {
                if let Made::Reduce(part) = part
                    && part as usize >= self.level.pops
                {
                    match self.ties.pops[part as usize].progress {
                        Progress::Fresh => self.ties.todo.push(part),
                        Progress::Open => return true,
                        Progress::Settled => {}
                    }
                }
            }
            next = self.ties.rivals.get(rival as usize).copied();
        }
        false
    }

    /// Finds the best ways to `id`, whose parts are settled. Unless it `compares`, that is its first.
    fn settle(&mut self, cx: Context<'_>, id: PopId, compares: bool) {
        let (index, mut is_ambiguous) = (id as usize, false);
        let mut best = [self.pops[index].origin; 2];
        let mut rival = self.ties.pops[index].last_rival;
        while let Some(&(origin, before)) = self.ties.rivals.get(rival as usize) {
            is_ambiguous |= !compares;
            for order in [Order::Forwards, Order::Backwards] {
                if compares && self.goes_before(cx.tables, [origin, best[order as usize]], order) {
                    best[order as usize] = origin;
                }
            }
            rival = before;
        }
        for order in [Order::Forwards, Order::Backwards] {
            let origin = best[order as usize];
            let first = self
                .parts(origin)
                .into_iter()
                .find_map(|it| self.first(it, order));
            self.ties.pops[index].best[order as usize] = Way { origin, first };
        }
        self.ties.pops[index].progress = Progress::Settled;
        self.pops[index].origin = best[0];
        self.pops[index].ambiguous =
            is_ambiguous || best[0] != best[1] || self.ambiguous_part(id).is_some();
    }

    /// Whether the first of `ways` wins where they part. What they share is passed over whole.
    fn goes_before(&mut self, tables: &Tables, ways: [Origin; 2], order: Order) -> bool {
        let mut rests = core::mem::take(&mut self.ties.rests);
        for (rest, way) in rests.iter_mut().zip(ways) {
            rest.clear();
            rest.extend(self.parts(way).iter().rev());
        }
        let wins = loop {
            self.steps += 1;
            let [Some(&own), Some(&other)] = rests.each_ref().map(|rest| rest.last()) else {
                break false;
            };
            let side = match (self.first(own, order), self.first(other, order)) {
                (None, _) => 0,
                (_, None) => 1,
                (own, other) if own != other => {
                    break order.place(tables, own) < order.place(tables, other);
                }
                _ if own == other => {
                    rests.iter_mut().for_each(|rest| _ = rest.pop());
                    continue;
                }
                // The newer part may hold the older.
                _ => match (own, other) {
                    (Made::Reduce(own), Made::Reduce(other)) => usize::from(other > own),
                    _ => usize::from(matches!(other, Made::Reduce(_))),
                },
            };
            if let Some(Made::Reduce(pop)) = rests[side].pop()
                && let way = self.ties.pops[pop as usize].best[order as usize]
                && way.first.is_some()
            {
                rests[side].extend(self.parts(way.origin).iter().rev());
            }
        };
        self.ties.rests = rests;
        wins
    }

    /// The parts of a way, in the order of its run. A bare choice stands as a shift.
    pub(super) fn parts(&self, origin: Origin) -> [Made; 2] {
        match origin {
            Origin::Start(choice) => [Made::Shift(None), Made::Shift(choice)],
            Origin::Crossing(before, edge) => {
                let crossed = self.edges.get(edge as usize);
                [
                    crossed.map_or(Made::Shift(None), |edge| edge.made),
                    Made::Reduce(before),
                ]
            }
        }
    }

    fn first(&self, part: Made, order: Order) -> Choice {
        match part {
            Made::Shift(choice) => choice,
            Made::Reduce(pop) => self.ties.pops[pop as usize].best[order as usize].first,
        }
    }
}
