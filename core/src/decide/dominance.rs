//! Finds the ties whose loser the parser need not follow at all.
//!
//! In `a + a + a + …` under a tiebreak, the losing runs stay alive to the end, and following them
//! all is cubic. But there the winning action *dominates*: on every stack, whatever tokens the
//! loser can go on to shift, some run of the winner can shift too. Then the best run on a word, or
//! on the start of one, never takes the loser. Without it the table has the same words, trees,
//! errors and expected tokens.
//!
//! # The argument
//!
//! Dominance is shown by a game on the tops of stacks. The loser makes every move that the table
//! allows. The winner keeps all the stacks that it could have, and must shift each token that the
//! loser does. Both stand on one unknown stack, which is uncovered a state at a time, by every
//! predecessor. A position is won when the winner can have the loser's very stack. One that comes up
//! again needs no second look: an input is finite, and the winner has kept up so far. Anything else,
//! such as a stack that grows too deep, leaves the tie to the parser.
//!
//! Three shortcuts keep the positions few.
//!
//! - The loser takes no further shift that is itself dominated, since its best run would not. All
//!   beaten shifts are assumed to be, and the games are played again if one that was relied on is
//!   lost. That is an induction on the tokens left.
//! - When both have one state on top, the winner copies the loser until that is popped. So the
//!   game goes straight to the reduction of each of its kernel items.
//! - Where the winner shifts, the loser may first reduce through any number of enclosing phrases,
//!   as at a dangling `else`. Those are left unknown, as a *detour*: once the winner has made the
//!   loser's first reduction, it can make the others too.
//!
//! In the last, and wherever the lookahead is not known, the winner makes a reduction unless
//! precedence has removed it. That is right because the token is shifted in the end: so it can
//! follow each of those reductions, and every kind of table has it among their lookaheads.

use crate::build::lr::{Action, Conflict, StateId, Table};
use crate::build::sr::SrAutomaton;
use crate::model::grammar::{Grammar, ProductionId, RuleId, TokenId};
use crate::support::{BitSet, Budget, IdVec, Spent, include};
use indexmap::IndexSet;
use std::borrow::Cow;

/// The steps for all the ties of a table, and for one.
const STEPS: [u64; 2] = [3_000_000, 100_000];

/// The most states of a stack that a position may hold.
const DEPTH: usize = 14;

/// A state of the winner's that lies on the [`Detour`], and is not known.
const HIDDEN: StateId = StateId(u32::MAX);

/// The winner's stack once it has made the first reduction of the [`Detour`].
const ARRIVED: [StateId; 2] = [HIDDEN; 2];

/// `table` without the actions that a tiebreak puts behind one that dominates them.
pub fn without_dominated<'a>(grammar: &Grammar, table: &'a Table) -> Cow<'a, Table> {
    if table.tiebreaks.is_empty() {
        return Cow::Borrowed(table);
    }
    let (mut game, mut budget) = (Game::new(grammar, table), Budget::new(STEPS[0]));
    let dominated = loop {
        if let Some(dominated) = game.play_all(&mut budget) {
            break dominated;
        }
    };
    let mut pruned = table.clone();
    for (conflict, loser) in dominated {
        let Conflict {
            state,
            token,
            actions,
        } = &mut pruned.conflicts[conflict];
        pruned.states[*state].remove(*token, loser);
        actions.retain(|&it| it != loser);
    }
    pruned.conflicts.retain(|it| it.actions.len() > 1);
    Cow::Owned(pruned)
}

/// The top of a stack, from the bottom up.
type Stack = Vec<StateId>;

/// The reductions that the loser made before its first shift, and the winner has yet to make.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Detour {
    /// The rule of the first.
    rule: RuleId,
    /// The lookaheads on which precedence has removed one of the others.
    barred: Vec<TokenId>,
    /// The stack that they lead to.
    end: Stack,
}

/// Its stacks all start with one state, unless with [`HIDDEN`].
#[derive(Clone, PartialEq, Eq, Hash)]
struct Position {
    loser: Stack,
    winners: Vec<Stack>,
    detour: Option<Detour>,
    next: Next,
}

/// What the loser does next.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Next {
    /// Anything, on any lookahead.
    Free,
    /// Anything that this lookahead calls for.
    Under(TokenId),
    /// It takes an action on a lookahead.
    Takes(TokenId, Action),
    /// It takes the second action on a lookahead, once the winner has reduced by the first.
    Parts(TokenId, ProductionId, Action),
    /// It pops so many states for a rule, and so does the winner.
    Finishes(usize, RuleId),
}

/// The winner could not be shown to keep up.
struct Lost;

impl From<Spent> for Lost {
    fn from(_: Spent) -> Self {
        Self
    }
}

/// What the games take the shift of a conflict to be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Assumption {
    /// The loser may take it.
    None,
    Dominated,
    /// Dominated, and some game has counted on that.
    ReliedOn,
}

struct Game<'a> {
    automaton: SrAutomaton<'a>,
    /// The lookaheads on which precedence has removed a reduction of each state.
    barred: IdVec<StateId, Vec<TokenId>>,
    /// One for each conflict.
    assumptions: Vec<Assumption>,
    /// The positions of the games that were won, and then those of this one.
    positions: IndexSet<Position>,
}

impl<'a> Game<'a> {
    fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let mut barred = IdVec::<StateId, _>::filled(Vec::new(), table.states.len());
        for settled in table
            .settled
            .iter()
            .filter(|it| it.removed != Action::Shift)
        {
            barred[settled.state].push(settled.token);
        }
        let assumption = |conflict: &Conflict| {
            let is_beaten = |&it: &Action| table.tiebreaks.beats(it, Action::Shift);
            match conflict.actions[0] == Action::Shift && conflict.actions.iter().any(is_beaten) {
                true => Assumption::Dominated,
                false => Assumption::None,
            }
        };
        Self {
            assumptions: table.conflicts.iter().map(assumption).collect(),
            automaton: SrAutomaton::new(grammar, table),
            barred,
            positions: IndexSet::new(),
        }
    }

    /// The dominated actions, each with the position of its conflict, unless an assumption failed.
    fn play_all(&mut self, budget: &mut Budget) -> Option<Vec<(usize, Action)>> {
        let (table, mut dominated, mut holds) = (self.automaton.table, Vec::new(), true);
        self.positions.clear();
        for (position, conflict) in table.conflicts.iter().enumerate() {
            for &loser in &conflict.actions {
                if loser == Action::Shift && self.assumptions[position] == Assumption::None {
                    continue;
                }
                let dominates = |&winner: &Action| {
                    budget.spend(1).is_ok()
                        && table.tiebreaks.beats(winner, loser)
                        && budget.lend(STEPS[1], |budget| {
                            self.is_won(conflict, [winner, loser], budget)
                        })
                };
                if conflict.actions.iter().any(dominates) {
                    dominated.push((position, loser));
                } else if loser == Action::Shift {
                    holds &= self.assumptions[position] != Assumption::ReliedOn;
                    self.assumptions[position] = Assumption::None;
                }
            }
        }
        holds.then_some(dominated)
    }

    /// Whether the loser need not try the shift of `token` in `state`.
    fn is_spared(&mut self, state: StateId, token: TokenId) -> bool {
        let conflict = self.automaton.table.conflict_at(state, token);
        let assumed = conflict.filter(|&it| self.assumptions[it] != Assumption::None);
        assumed
            .inspect(|&it| self.assumptions[it] = Assumption::ReliedOn)
            .is_some()
    }

    fn is_won(&mut self, conflict: &Conflict, actions: [Action; 2], budget: &mut Budget) -> bool {
        let known = self.positions.len();
        let is_won = self.play(conflict, actions, budget).is_ok();
        if !is_won {
            self.positions.truncate(known);
        }
        is_won
    }

    fn play(
        &mut self,
        conflict: &Conflict,
        actions: [Action; 2],
        budget: &mut Budget,
    ) -> Result<(), Lost> {
        let mut done = self.positions.len();
        match actions {
            [Action::Reduce(winner), loser] => self.add(Position {
                loser: vec![conflict.state],
                winners: vec![vec![conflict.state]],
                detour: None,
                next: Next::Parts(conflict.token, winner, loser),
            })?,
            [Action::Shift, Action::Reduce(loser)] => {
                self.start_detours(conflict, loser, budget)?
            }
            [Action::Shift, Action::Shift] => return Err(Lost),
        }
        while let Some(position) = self.positions.get_index(done).cloned() {
            done += 1;
            budget.spend(8 + 4 * position.winners.len())?;
            self.step(position, budget)?;
        }
        Ok(())
    }

    fn add(&mut self, position: Position) -> Result<(), Lost> {
        if position.loser.len() > DEPTH || position.winners.is_empty() {
            return Err(Lost);
        }
        self.positions.insert(position);
        Ok(())
    }

    /// Starts a game at each state in which the loser can shift, after `first` and further reductions.
    fn start_detours(
        &mut self,
        conflict: &Conflict,
        first: ProductionId,
        budget: &mut Budget,
    ) -> Result<(), Lost> {
        let SrAutomaton { grammar, table, .. } = self.automaton;
        let (token, production) = (conflict.token, &grammar.productions[first]);
        let (mut reached, mut barred) = (
            BitSet::new(table.states.len()),
            BitSet::new(grammar.tokens.len()),
        );
        let mut todo = vec![(conflict.state, first)];
        while let Some((state, reduced)) = todo.pop() {
            for opening in self.automaton.opening(reduced, state) {
                budget.spend(1)?;
                let next = self.automaton.after(opening, reduced);
                if reached.insert(next) {
                    for further in table.states[next].reductions_on(token) {
                        self.barred[next]
                            .iter()
                            .for_each(|&it| _ = barred.insert(it));
                        todo.push((next, further));
                    }
                }
            }
        }
        // Of the states that `first` pops, the winner knows the top two.
        let len = production.rhs.len();
        let seconds = if len > 1 {
            self.automaton.predecessors(conflict.state).to_vec()
        } else {
            vec![HIDDEN]
        };
        let shifted = table.states[conflict.state].shift(token).ok_or(Lost)?;
        for second in seconds {
            let known = [second, conflict.state, shifted];
            let mut winner = vec![HIDDEN; len.saturating_sub(1).max(1)];
            winner.extend(&known[2 - len.min(2)..]);
            for state in reached.iter() {
                if let Some(next) = table.states[state].shift(token) {
                    budget.spend(4)?;
                    self.add(Position {
                        loser: vec![state, next],
                        winners: vec![winner.clone()],
                        detour: Some(Detour {
                            rule: production.lhs,
                            barred: barred.iter().collect(),
                            end: vec![state],
                        }),
                        next: Next::Free,
                    })?;
                }
            }
        }
        Ok(())
    }

    fn step(&mut self, mut at: Position, budget: &mut Budget) -> Result<(), Lost> {
        let SrAutomaton { grammar, table, .. } = self.automaton;
        let state = at.loser[at.loser.len() - 1];
        let top = &table.states[state];
        let shape = |id: ProductionId| {
            (
                grammar.productions[id].rhs.len(),
                grammar.productions[id].lhs,
            )
        };
        let popped = match at.next {
            Next::Takes(_, Action::Reduce(id)) | Next::Parts(_, id, _) => shape(id).0,
            Next::Finishes(len, _) => len,
            _ => 0,
        };
        let is_short = |stack: &Stack| stack[0] != HIDDEN && stack.len() <= popped;
        let pops_too = matches!(at.next, Next::Finishes(..));
        if is_short(&at.loser) || (pops_too && at.winners.iter().all(is_short)) {
            return self.uncover(&at);
        }
        match at.next {
            Next::Free if self.reach(&at, None, budget)?.contains(&at.loser) => {}
            Next::Under(token) if self.reach(&at, Some(token), budget)?.contains(&at.loser) => {}
            Next::Free if at.winners.iter().any(|it| it.last() == Some(&state)) => {
                at.winners.retain(|it| it.last() == Some(&state));
                for item in &top.kernel {
                    let rule = shape(item.production).1;
                    if rule != RuleId::ACCEPT {
                        self.add(Position {
                            next: Next::Finishes(item.dot as usize, rule),
                            ..at.clone()
                        })?;
                    }
                }
            }
            Next::Free => {
                for token in grammar
                    .tokens
                    .ids()
                    .filter(|&it| top.actions(it).next().is_some())
                {
                    self.add(Position {
                        next: Next::Under(token),
                        ..at.clone()
                    })?;
                }
            }
            Next::Under(token) => {
                for action in top.actions(token) {
                    if action == Action::Shift && self.is_spared(state, token) {
                        continue;
                    }
                    self.add(Position {
                        next: Next::Takes(token, action),
                        ..at.clone()
                    })?;
                }
            }
            Next::Parts(token, winner, action) => {
                at.winners = Vec::from_iter(self.reduced(&at, &at.loser, shape(winner)));
                self.add(Position {
                    next: Next::Takes(token, action),
                    ..at
                })?;
            }
            Next::Takes(token, Action::Reduce(id)) => {
                if let Some(loser) = self.reduced(&at, &at.loser, shape(id)) {
                    self.add(Position {
                        loser,
                        next: Next::Under(token),
                        ..at
                    })?;
                }
            }
            Next::Takes(token, Action::Shift) => {
                let shifted = |mut stack: Stack| {
                    let state = *stack.last().filter(|&&it| it != HIDDEN)?;
                    stack.push(table.states[state].shift(token)?);
                    Some(stack)
                };
                let winners = Vec::from_iter(
                    self.reach(&at, Some(token), budget)?
                        .into_iter()
                        .filter_map(shifted),
                );
                if winners.is_empty() && !self.automaton.predecessors(at.loser[0]).is_empty() {
                    return self.uncover(&at);
                }
                at.loser.extend(top.shift(token));
                self.add(Position {
                    winners,
                    next: Next::Free,
                    ..at
                })?;
            }
            Next::Finishes(len, rule) => {
                let winners = at
                    .winners
                    .iter()
                    .filter_map(|it| self.reduced(&at, it, (len, rule)))
                    .collect();
                if let Some(loser) = self.reduced(&at, &at.loser, (len, rule)) {
                    self.add(Position {
                        loser,
                        winners,
                        next: Next::Free,
                        ..at
                    })?;
                }
            }
        }
        Ok(())
    }

    /// Tries `at` again with each state that can lie under it.
    fn uncover(&mut self, at: &Position) -> Result<(), Lost> {
        let under = self.automaton.predecessors(at.loser[0]).to_vec();
        if under.is_empty() && matches!(at.next, Next::Finishes(len, _) if len < at.loser.len()) {
            return Err(Lost);
        }
        for state in under {
            let mut deeper = at.clone();
            let end = deeper.detour.iter_mut().map(|it| &mut it.end);
            for stack in deeper
                .winners
                .iter_mut()
                .chain(end)
                .chain([&mut deeper.loser])
            {
                if stack[0] != HIDDEN {
                    stack.insert(0, state);
                }
            }
            self.add(deeper)?;
        }
        Ok(())
    }

    /// `stack` after `len` of its states are popped for `rule`, if enough of it is known.
    fn reduced(
        &self,
        at: &Position,
        stack: &[StateId],
        (len, rule): (usize, RuleId),
    ) -> Option<Stack> {
        let rest = &stack[..stack.len().checked_sub(len)?];
        match *rest {
            [HIDDEN] if at.detour.as_ref()?.rule == rule => Some(ARRIVED.into()),
            [] | [.., HIDDEN] => None,
            [.., opening] => {
                Some([rest, &[self.automaton.table.states[opening].goto(rule)?]].concat())
            }
        }
    }

    /// The stacks that the winner can reduce to before `token`, or before any token.
    fn reach(
        &self,
        at: &Position,
        token: Option<TokenId>,
        budget: &mut Budget,
    ) -> Result<Vec<Stack>, Spent> {
        let SrAutomaton { grammar, table, .. } = self.automaton;
        let (mut stacks, mut done) = (at.winners.clone(), 0);
        while let Some(stack) = stacks.get(done).cloned() {
            done += 1;
            budget.spend(2 + stacks.len() / 4)?;
            let top = stack[stack.len() - 1];
            if top == HIDDEN {
                let is_open = |it: &&Detour| {
                    token.map_or(it.barred.is_empty(), |token| !it.barred.contains(&token))
                };
                if let Some(detour) = at.detour.as_ref().filter(is_open) {
                    include(&mut stacks, detour.end.clone());
                }
                continue;
            }
            for reduction in table.states[top]
                .reductions
                .iter()
                .filter(|_| stack.len() <= 2 * DEPTH)
            {
                let production = &grammar.productions[reduction.production];
                if token.map_or(self.barred[top].is_empty(), |it| {
                    reduction.lookaheads.contains(it)
                }) && let Some(next) =
                    self.reduced(at, &stack, (production.rhs.len(), production.lhs))
                {
                    include(&mut stacks, next);
                }
            }
        }
        Ok(stacks)
    }
}
