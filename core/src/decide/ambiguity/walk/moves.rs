//! The moves of a pair of runs.
//!
//! A reduction takes two moves: a run *commits* to it and pops what it can, and later *lands* on the
//! transition for its rule. Of two committed runs the shallower lands first, so that neither pops
//! past the point where they could meet.

use super::pair::{Intent, Pair, Side, Stacks};
use super::terrain::SetId;
use super::{GroupId, Node, NodeId, Origin, Plan, Walk};
use crate::build::lr::{Action, StateId};
use crate::decide::ambiguity::proof::noncanonical::GapId;
use crate::model::grammar::{ProductionId, RuleId, Symbol};
use crate::support::Id;

/// For each run, the production that it commits to, if it does.
type Reductions = [Option<ProductionId>; 2];

/// By symbols, what it costs for runs in one state to part again. Most words need no second parting.
const PARTING: u32 = 4;

impl Walk<'_, '_> {
    /// Starts a pair in each state where `group` has conflicts.
    pub(super) fn seed(&mut self, id: GroupId) {
        let (group, table) = (&self.groups[id.index()], self.terrain.automaton.table);
        let reductions = group.actions.map(|action| match action {
            Action::Shift => None,
            Action::Reduce(production) => Some(production),
        });
        let state_of = |&conflict: &usize| table.conflicts[conflict].state;
        for conflicts in group.conflicts.chunk_by(|a, b| state_of(a) == state_of(b)) {
            let state = state_of(&conflicts[0]);
            let tokens = conflicts.iter().map(|&it| table.conflicts[it].token);
            self.budget.charge(4 + conflicts.len() / 4);
            let mut pair = Pair {
                frame: self.root_frame(id, state),
                sides: [Side::new(self.stacks.single(state)); 2],
                lookaheads: self.terrain.set_of(tokens),
                shared: 0,
                calls: None,
            };
            self.commit(&mut pair.sides[0], reductions[0]);
            self.commit(&mut pair.sides[1], reductions[1]);
            self.land(pair, 0, Origin::Start(reductions));
        }
    }

    pub(super) fn expand(&mut self, id: NodeId) {
        let Node { pair, cost, .. } = self.nodes[id];
        if let Some(targets) = pair.calls {
            return self.call(id, pair, targets);
        }
        match (pair.sides[0].intent, pair.sides[1].intent) {
            (Intent::Free, Intent::Reduce { .. }) => self.choose_alone(id, pair, cost, 0),
            (Intent::Reduce { .. }, Intent::Free) => self.choose_alone(id, pair, cost, 1),
            (Intent::Reduce { .. }, _) | (_, Intent::Reduce { .. }) => self.dig(id, pair, cost),
            _ if self.ends_here(id, pair) => {}
            (Intent::Free, Intent::Free) => {
                self.shift(id, pair, cost, true);
                self.choose_together(id, pair, cost);
            }
            (first, _) => {
                self.shift(id, pair, cost, false);
                self.choose_alone(id, pair, cost, matches!(first, Intent::Shift) as usize);
            }
        }
    }

    /// Deals with stacks that meet, or may. Says whether there is no need to go on from them.
    fn ends_here(&mut self, id: NodeId, pair: Pair) -> bool {
        let [first, second] = pair.sides;
        let is_one_symbol = |side: Side| !side.has_gap() && self.stacks.len(side.stack) == 2;
        if !is_one_symbol(first) || !is_one_symbol(second) {
            return false;
        }
        let states = &self.terrain.automaton.table.states;
        let symbol = |side: Side| states[self.stacks.top(side.stack)].symbol;
        let (Some(Symbol::Rule(rule)), Some(Symbol::Rule(other))) = (symbol(first), symbol(second))
        else {
            return false;
        };
        rule.0 == other.0
            && match self.frames[pair.frame].group {
                Some(group) => self.meet(id, group, (self.frames[pair.frame].opening[0], rule)),
                None => pair.shared == 0,
            }
    }

    /// Lets the run on `side` take each of its choices, while the other stands by its own.
    fn choose_alone(&mut self, id: NodeId, pair: Pair, cost: u32, side: usize) {
        let (state, mut position) = (self.stacks.top(pair.sides[side].stack), 0);
        let other_shifts = matches!(pair.sides[1 - side].intent, Intent::Shift);
        while let Some((reduction, tokens)) = self.terrain.choice(state, position) {
            position += 1;
            if !(other_shifts && reduction.is_none())
                && let Some(lookaheads) = self.terrain.meet(pair.lookaheads, tokens)
            {
                let (mut next, mut reductions) = (pair, [None; 2]);
                (next.lookaheads, next.shared, reductions[side]) = (lookaheads, 0, reduction);
                self.commit(&mut next.sides[side], reduction);
                self.land(next, cost, Origin::Reduced(id, reductions));
            }
        }
        self.budget.charge(position / 2);
    }

    /// Lets two free runs take each two choices, of which one at least is a reduction.
    fn choose_together(&mut self, id: NodeId, pair: Pair, cost: u32) {
        let tops = [
            self.stacks.top(pair.sides[0].stack),
            self.stacks.top(pair.sides[1].stack),
        ];
        let mut outer = 0;
        while let Some((first, tokens)) = self.terrain.choice(tops[0], outer) {
            outer += 1;
            // A state may have thousands of reductions, and this is quadratic in them.
            if self.budget.is_spent() {
                return self.give_up(id);
            }
            let Some(so_far) = self.terrain.meet(pair.lookaheads, tokens) else {
                continue;
            };
            let mut inner = 0;
            while let Some((second, tokens)) = self.terrain.choice(tops[1], inner) {
                inner += 1;
                if (first.is_some() || second.is_some())
                    && let Some(lookaheads) = self.terrain.meet(so_far, tokens)
                {
                    let parts_again = tops[0].0 == tops[1].0 && inner != outer;
                    let cost = match self.plan {
                        Plan::BySymbols if parts_again => cost.saturating_add(PARTING),
                        _ => cost,
                    };
                    self.commit_both(id, Pair { lookaheads, ..pair }, cost, [first, second]);
                }
            }
            self.budget.charge(inner / 2);
        }
    }

    fn commit_both(&mut self, id: NodeId, mut pair: Pair, cost: u32, reductions: Reductions) {
        let mut all_shared = false;
        if let [Some(first), Some(second)] = reductions
            && first.0 == second.0
        {
            let len = self.terrain.automaton.grammar.productions[first].rhs.len();
            if len <= pair.shared as usize {
                return;
            }
            all_shared = self.is_all_shared(&pair);
        }
        pair.shared = all_shared as u32;
        self.commit(&mut pair.sides[0], reductions[0]);
        self.commit(&mut pair.sides[1], reductions[1]);
        self.land(pair, cost, Origin::Reduced(id, reductions));
    }

    /// Whether both stacks hold only what was shifted together, down to the frame's opening.
    fn is_all_shared(&self, pair: &Pair) -> bool {
        let is_shared = |side: &Side| !side.has_gap() && self.stacks.len(side.stack) == pair.shared;
        is_shared(&pair.sides[0]) && is_shared(&pair.sides[1])
    }

    #[inline(always)]
    fn commit(&self, side: &mut Side, reduction: Option<ProductionId>) {
        side.intent = match reduction {
            None => Intent::Shift,
            Some(id) => {
                let production = &self.terrain.automaton.grammar.productions[id];
                let (rule, left) = (production.lhs, production.rhs.len() as u32);
                Intent::Reduce { rule, left }
            }
        };
    }

    /// Pops what can be popped, lands the reduction whose turn it is, and queues the result.
    fn land(&mut self, mut pair: Pair, cost: u32, origin: Origin) {
        let ready = [self.pop(&mut pair.sides[0]), self.pop(&mut pair.sides[1])];
        let lands = match ready {
            [Some(first), Some(second)] => {
                let heights = [0, 1].map(|side| self.stacks.len(pair.sides[side].stack));
                if heights[0] != heights[1] {
                    [heights[0] > heights[1], heights[1] > heights[0]]
                } else {
                    let ranks = [self.terrain.rank[first], self.terrain.rank[second]];
                    [ranks[0] <= ranks[1], ranks[1] <= ranks[0]]
                }
            }
            _ => [true, true],
        };
        let mut side = 0;
        while side < 2 {
            if let (Some(rule), true) = (ready[side], lands[side]) {
                if !self.follow(&mut pair.sides[side], rule) {
                    return;
                }
                pair.shared = 0;
            }
            self.forget(&mut pair.sides[side]);
            side += 1;
        }
        self.reach(pair, cost, origin);
    }

    /// Pops for a committed reduction, but leaves one state. Returns its rule if all is popped.
    #[inline(always)]
    fn pop(&self, side: &mut Side) -> Option<RuleId> {
        let Intent::Reduce { rule, left } = &mut side.intent else {
            return None;
        };
        while *left > 0 && self.stacks.len(side.stack) > 1 {
            side.stack = self.stacks.below(side.stack);
            *left -= 1;
        }
        if *left == 0 { Some(*rule) } else { None }
    }

    /// Follows the transition on `rule`, and says whether there is one.
    #[inline(always)]
    fn follow(&mut self, side: &mut Side, rule: RuleId) -> bool {
        let state = &self.terrain.automaton.table.states[self.stacks.top(side.stack)];
        let Some(next) = state.goto(rule) else {
            return false;
        };
        (side.stack, side.intent) = (self.stacks.push(side.stack, next), Intent::Free);
        true
    }

    #[inline(always)]
    fn forget(&mut self, side: &mut Side) {
        if let Plan::Forgetful { depth, .. } = self.plan
            && self.stacks.len(side.stack) > depth
        {
            let kept = self.stacks.graft(Stacks::EMPTY, side.stack, depth);
            for _ in 0..depth {
                side.stack = self.stacks.below(side.stack);
            }
            side.gap = self.gaps.widen(
                side.gap,
                GapId::NONE,
                self.stacks.states(side.stack),
                self.budget,
            );
            side.stack = kept;
        }
    }

    /// Shifts each symbol that both runs can, and with `empty` the empty phrases too.
    fn shift(&mut self, id: NodeId, pair: Pair, cost: u32, empty: bool) {
        let table = self.terrain.automaton.table;
        let first = &table.states[self.stacks.top(pair.sides[0].stack)];
        let second = &table.states[self.stacks.top(pair.sides[1].stack)];
        if first.shifts.len() + first.gotos.len() == 0 {
            return;
        }
        let lookaheads = self.terrain.set(pair.lookaheads).clone();
        let mut scanned = common(&first.shifts, &second.shifts, |token, targets| {
            if lookaheads.contains(token) {
                self.shift_symbol(id, pair, cost, Symbol::Token(token), targets);
            }
        });
        scanned += common(&first.gotos, &second.gotos, |rule, targets| {
            if table.facts.first[rule].intersects(&lookaheads) {
                self.shift_symbol(id, pair, cost, Symbol::Rule(rule), targets);
            }
            if empty && table.facts.nullable(Symbol::Rule(rule)) {
                let mut next = pair;
                for side in &mut next.sides {
                    self.follow(side, rule);
                    self.forget(side);
                }
                let heights = next.sides.map(|side| self.stacks.len(side.stack));
                next.shared = (pair.shared + 1).min(heights[0]).min(heights[1]);
                self.reach(next, cost, Origin::ShiftedEmpty(id, rule));
            }
        });
        self.budget.charge(1 + scanned / 8);
    }

    fn shift_symbol(&mut self, id: NodeId, pair: Pair, cost: u32, on: Symbol, to: [StateId; 2]) {
        // Such a frame could only reduce its one shared symbol, and would drop that pair.
        let automaton = self.terrain.automaton;
        if to[0].0 == to[1].0
            && let [item] = automaton.table.states[to[0]].kernel.as_slice()
            && automaton.grammar.productions[item.production].rhs.len() == 1
        {
            return;
        }
        let len = match (self.plan, on) {
            (Plan::ByLength, Symbol::Rule(rule)) => self.terrain.nonempty_len[rule],
            _ => 1,
        };
        let mut caller = pair;
        (caller.lookaheads, caller.calls) = (SetId::ALL, Some(to));
        self.reach(caller, cost.saturating_add(len), Origin::Shifting(id, on));
    }

    /// Opens the frame of `targets` if it is new, and takes its exits.
    fn call(&mut self, id: NodeId, caller: Pair, targets: [StateId; 2]) {
        let outer = self.frames[caller.frame]
            .outer
            .saturating_add(self.nodes[id].cost);
        let frame = self.frame(None, targets, outer);
        if self.frames[frame].callers.is_empty() {
            let first = Pair {
                frame,
                sides: targets.map(|state| Side::new(self.stacks.single(state))),
                lookaheads: SetId::ALL,
                shared: 1,
                calls: None,
            };
            self.reach(first, 0, Origin::Start([None; 2]));
        }
        self.frames[frame].callers.push(id);
        if self.doubts.call(caller.frame, frame) {
            self.spoil(caller.frame);
        }
        for position in 0..self.frames[frame].exits.len() {
            self.resume(id, self.frames[frame].exits.as_slice()[position]);
        }
    }

    /// Finds what lies under a pair whose reductions need more states than it has.
    fn dig(&mut self, id: NodeId, pair: Pair, cost: u32) {
        let automaton = self.terrain.automaton;
        let is_in_gap =
            |side: &Side| side.has_gap() && matches!(side.intent, Intent::Reduce { .. });
        if let Some(side) = pair.sides.iter().position(is_in_gap) {
            let Side { stack, gap, .. } = pair.sides[side];
            let predecessors = automaton.predecessors(self.stacks.top(stack));
            for below in self.gaps.among(gap, predecessors, self.budget) {
                let (mut next, bottom) = (pair, self.stacks.single(below));
                next.sides[side].stack = self.stacks.graft(bottom, stack, 1);
                self.land(next, cost, Origin::Reduced(id, [None; 2]));
                if below == self.frames[pair.frame].opening[side] {
                    next.sides[side].gap = GapId::NONE;
                    self.land(next, cost, Origin::Reduced(id, [None; 2]));
                }
            }
        } else if let Some(group) = self.frames[pair.frame].group {
            let base = self.frames[pair.frame].opening[0];
            let Some(symbol) = automaton.table.states[base].symbol else {
                return;
            };
            let cost = cost.saturating_add(match self.plan {
                Plan::ByLength => automaton.table.facts.min_len(symbol),
                _ => 1,
            });
            for &below in automaton.predecessors(base) {
                let under = Side::new(self.stacks.single(below));
                let mut next = self.put_on(pair, [under; 2]);
                next.frame = self.root_frame(group, below);
                self.land(next, cost, Origin::Uncovered(id, symbol));
            }
        } else {
            self.frames[pair.frame].exits.push(id);
            for position in 0..self.frames[pair.frame].callers.len() {
                self.resume(self.frames[pair.frame].callers.as_slice()[position], id);
            }
        }
    }

    /// Goes on in the frame of `caller`, with `exit` on top.
    fn resume(&mut self, caller: NodeId, exit: NodeId) {
        let (under, over) = (&self.nodes[caller], &self.nodes[exit]);
        let (cost, under, mut pair) = (under.cost.saturating_add(over.cost), under.pair, over.pair);
        self.budget.charge(1);
        if pair.shared == 1 {
            // One of the states left to pop is the frame's own.
            if matches!(pair.sides[0].intent, Intent::Reduce { left, .. } if left - 1 <= under.shared)
            {
                return;
            }
            pair.shared = self.is_all_shared(&under) as u32;
        }
        pair.frame = under.frame;
        let next = self.put_on(pair, under.sides);
        self.land(next, cost, Origin::Returned { caller, exit });
    }

    /// `pair`, with the stacks of `under` beneath its own.
    fn put_on(&mut self, mut pair: Pair, under: [Side; 2]) -> Pair {
        let mut index = 0;
        while index < 2 {
            let (side, under) = (&mut pair.sides[index], under[index]);
            index += 1;
            if side.has_gap() {
                side.gap = self.gaps.widen(
                    side.gap,
                    under.gap,
                    self.stacks.states(under.stack),
                    self.budget,
                );
                continue;
            }
            side.gap = under.gap;
            match &mut side.intent {
                Intent::Reduce { left, .. } if *left > 0 => {
                    *left -= 1;
                    side.stack = under.stack;
                }
                _ => {
                    let len = self.stacks.len(side.stack);
                    self.budget.charge(len as usize / 2);
                    side.stack = self.stacks.graft(under.stack, side.stack, len);
                }
            }
        }
        pair
    }
}

/// Visits each label that both lists have, with both targets. Returns the work that took.
#[inline(always)]
fn common<I: Id>(
    first: &[(I, StateId)],
    second: &[(I, StateId)],
    mut visit: impl FnMut(I, [StateId; 2]),
) -> usize {
    let (mut left, mut right) = (0, 0);
    while left < first.len() && right < second.len() {
        let (a, b) = (first[left].0.index(), second[right].0.index());
        if a == b {
            visit(first[left].0, [first[left].1, second[right].1]);
        }
        left += (a <= b) as usize;
        right += (b <= a) as usize;
    }
    left + right
}
