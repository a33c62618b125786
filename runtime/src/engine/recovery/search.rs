//! Searches for the fewest edits after which the parser goes on, and of those the best.
//!
//! The frame is that of Diekmann and Tratt ("Don't Panic! Better, Fewer, Syntax Errors for LR
//! Parsers", 2020): edits in order of their number, with shifts between, until three tokens shift.
//! Those that succeed are then raced. We depart from it in three ways. A replacement is one edit.
//! The first edit may lie among the last symbols on the stack, where a mistake often is. And if
//! every cheapest repair soon fails again, one that costs one more may take its place.

use super::stacks::{Heads, Stacks};
use crate::engine::input::{Lookahead, Place};
use crate::engine::source::Lexeme;
use crate::error::literal;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use univocal_tables::Symbol;

/// A repair succeeds once this many tokens shift after it.
const SHIFTS: usize = 3;

/// An edit may lie before as many symbols as this that the parser has taken.
const HISTORY: usize = 6;

/// Repairs are raced over so many tokens, and then as long as several are left over the next.
const LAPS: [usize; 2] = [200, 4000];

/// A dearer repair must get this many tokens further to be worth it.
const GAIN: usize = 8;

/// One move of a repair.
#[derive(Clone, Copy)]
pub(super) struct Move {
    /// The token of the input that it passes.
    pub passed: Option<Lexeme>,
    /// Whether that token is kept.
    pub is_shift: bool,
    pub inserted: Option<Symbol>,
    /// The rule's name, if the inserted token starts a phrase that has one.
    pub phrase: Option<&'static str>,
    /// For an edit before the error, how many symbols follow it.
    pub above: Option<usize>,
}

/// A parser after some moves.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub heads: Heads,
    pub place: Place,
    /// One more than the position of its last move in the trail, or 0.
    pub last: usize,
    /// How unlikely its edits are to be what was meant.
    pub penalty: u32,
    /// How many tokens of the input it has passed.
    pub passed: usize,
}

/// The moves of a repair, and the place in the input after the last.
pub(super) struct Plan {
    pub moves: Vec<Move>,
    pub place: Place,
}

pub(super) struct Search<'a, 'b> {
    pub stacks: Stacks<'b>,
    pub input: &'a mut dyn Lookahead,
    pub text: &'a str,
    /// The tokens that may be inserted.
    pub tokens: Vec<Symbol>,
    /// The count of steps at which to stop.
    pub limit: u64,
    /// Each move, after the position of the one before it.
    trail: Vec<(usize, Move)>,
    seen: BTreeSet<(u64, usize)>,
    /// The runs with the current number of edits that need more, and those that succeed.
    stuck: Vec<Run>,
    successes: Vec<Run>,
}

/// The winner of a race.
struct Winner {
    run: Run,
    /// How many tokens it passed, and whether it then failed.
    reach: usize,
    has_failed: bool,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(
        stacks: Stacks<'b>,
        input: &'a mut dyn Lookahead,
        text: &'a str,
        tokens: Vec<Symbol>,
    ) -> Self {
        Self {
            stacks,
            input,
            text,
            tokens,
            limit: 0,
            trail: Vec::new(),
            seen: BTreeSet::new(),
            stuck: Vec::new(),
            successes: Vec::new(),
        }
    }

    /// The parser before each of the `pending` tokens and after the last, as far as it gets.
    pub fn origins(&mut self, pending: usize) -> Vec<Run> {
        let mut run = Run {
            heads: self.stacks.at_depth(self.stacks.frames.len()),
            place: self.input.place(0),
            last: 0,
            penalty: 0,
            passed: 0,
        };
        let mut runs = alloc::vec![run];
        for index in 0..pending {
            let Some(heads) = self.stacks.shift(run.heads, self.input.peek(index).token) else {
                return Vec::new();
            };
            (run.heads, run.place) = (heads, self.input.place(index + 1));
            if runs.len() > HISTORY {
                runs.remove(0);
            }
            runs.push(run);
        }
        runs
    }

    /// The best repair of an error after `origins`, within `steps`.
    pub fn repair(&mut self, origins: &[Run], pending: usize, steps: u64) -> Option<Plan> {
        self.limit = self.stacks.steps + steps;
        self.consider(*origins.last()?);
        let mut best = self.race();
        let mut is_first = true;
        while best.as_ref().is_none_or(|it| it.has_failed)
            && !self.stuck.is_empty()
            && !self.is_spent()
        {
            for run in core::mem::take(&mut self.stuck) {
                self.edit(run);
            }
            if core::mem::take(&mut is_first) {
                self.edit_history(origins, pending);
            }
            let dearer = self.race();
            if let Some(cheaper) = best {
                let is_worth = |it: &Winner| !it.has_failed || it.reach >= cheaper.reach + GAIN;
                return Some(self.plan(dearer.filter(is_worth).unwrap_or(cheaper).run));
            }
            best = dearer;
        }
        best.map(|it| self.plan(it.run))
    }

    pub fn is_spent(&self) -> bool {
        self.stacks.steps > self.limit
    }

    pub fn plan(&self, run: Run) -> Plan {
        let links = core::iter::successors(self.trail.get(run.last.wrapping_sub(1)), |it| {
            self.trail.get(it.0.wrapping_sub(1))
        });
        let mut moves = Vec::from_iter(links.map(|it| it.1));
        moves.reverse();
        let place = run.place;
        Plan { moves, place }
    }

    /// `run` after it has deleted `passed` and inserted `inserted`, on the stacks `heads`.
    pub fn edited(
        &mut self,
        run: Run,
        heads: Heads,
        passed: Option<Lexeme>,
        inserted: Option<Symbol>,
    ) -> Run {
        let tables = self.stacks.tables;
        let phrase = inserted.and_then(|it| tables.phrase(self.stacks.top_states(heads).1, it));
        let step = Move {
            passed,
            is_shift: false,
            inserted,
            phrase,
            above: None,
        };
        self.trail.push((run.last, step));
        // Of two tokens, the one that closes more is the likelier: `,` before `+`.
        let is_start = tables.starts_phrase(self.stacks.top_states(heads).0);
        let openness = tables.openness(self.stacks.top_states(heads).0, self.stacks.depth(heads).0);
        let openness = (openness + 48)
            .saturating_sub(2 * self.stacks.frames.len())
            .min(63);
        let mut place = run.place;
        inserted.into_iter().for_each(|it| place.insert(tables, it));
        Run {
            heads,
            place,
            last: self.trail.len(),
            penalty: run.penalty + 64 * self.penalty(passed, inserted, is_start) + openness as u32,
            passed: run.passed + usize::from(passed.is_some()),
        }
    }

    /// Ranks the kinds of edit. A token with a text of its own is the last to be lost or made up,
    /// and one that `is_start` of a phrase makes up more than one that goes on with it.
    fn penalty(&self, deleted: Option<Lexeme>, inserted: Option<Symbol>, is_start: bool) -> u32 {
        let spelling = |token| literal(self.stacks.tables.name(token));
        let text = |it: Lexeme| {
            spelling(it.token)
                .or(self.text.get(it.span()))
                .unwrap_or_default()
        };
        match (deleted, inserted.map(spelling)) {
            (Some(old), Some(Some(new))) if is_alike(text(old), new) => 0,
            (None, Some(Some(_))) if !is_start => 1,
            (Some(old), None) if spelling(old.token).is_some() => 2,
            (None, Some(Some(_))) => 3,
            (Some(_), None) => 4,
            (Some(_), Some(Some(_))) => 5,
            (None, _) => 6,
            (Some(_), Some(None)) => 7,
        }
    }

    /// Tries each edit at the place of `run`.
    fn edit(&mut self, run: Run) {
        if self.is_spent() {
            return;
        }
        let (tables, mut after) = (self.stacks.tables, run);
        let mut next = self.stacks.read(run.heads, self.input, &mut after.place);
        // A run of bad text counts as one token.
        while next.token == tables.invalid_token() && !self.is_spent() {
            let mut place = after.place;
            let more = self.stacks.read(run.heads, self.input, &mut place);
            if (more.token, more.start) != (next.token, next.end) {
                break;
            }
            (after.place, next.end) = (place, more.end);
        }
        after.place.delete(&run.place, tables, next.token);
        let next = Some(next).filter(|it| it.token != Symbol::END);
        if next.is_some() {
            let deleted = self.edited(after, run.heads, next, None);
            self.consider(deleted);
        }
        for index in 0..self.tokens.len() {
            let token = self.tokens[index];
            if let Some(heads) = self.stacks.shift(run.heads, token) {
                let inserted = self.edited(run, heads, None, Some(token));
                self.consider(inserted);
                if next.is_some_and(|it| it.token != token) {
                    let replaced = self.edited(after, heads, next, Some(token));
                    self.consider(replaced);
                }
            }
        }
    }

    /// Tries each edit among the last of the symbols on the stack and of the `pending` tokens.
    fn edit_history(&mut self, origins: &[Run], pending: usize) {
        let (tables, frames) = (self.stacks.tables, self.stacks.frames);
        let symbol = |input: &dyn Lookahead, above: usize| match pending.checked_sub(above + 1) {
            Some(index) => input.peek(index),
            None => {
                let frame = frames[frames.len() - 1 - (above - pending)];
                Lexeme::new(tables.symbol(frame.state), frame.start, frame.end)
            }
        };
        for count in 1..=HISTORY.min(pending + frames.len() - 1) {
            let (first, origin) = (symbol(self.input, count - 1), origins[origins.len() - 1]);
            let heads = match count.checked_sub(pending + 1) {
                None => origins[origins.len() - 1 - count].heads,
                Some(more) => self.stacks.at_depth(frames.len() - 1 - more),
            };
            // The values above stay where they are, so nothing may be reduced under them.
            let step = |stacks: &mut Stacks<'_>, heads, symbol, above| match above < pending
                || count <= pending
            {
                true => stacks.shift(heads, symbol),
                false => stacks.follow(heads, symbol),
            };
            let is_loose = tables.is_loose(first.token)
                && !tables.is_layout(first.token)
                && Some(first.token) != tables.error_token();
            for index in 0..=self.tokens.len() {
                let token = self.tokens.get(index).copied();
                let start =
                    token.map_or(Some(heads), |it| step(&mut self.stacks, heads, it, count));
                let Some(start) = start.filter(|_| token.is_none_or(|it| !tables.is_layout(it)))
                else {
                    continue;
                };
                for deleted in [None, Some(first)] {
                    if deleted.map_or(token.is_none(), |_| !is_loose || token == Some(first.token))
                    {
                        continue;
                    }
                    let above = count - usize::from(deleted.is_some());
                    let end = (0..above).rev().try_fold(start, |heads, above| {
                        step(
                            &mut self.stacks,
                            heads,
                            symbol(self.input, above).token,
                            above,
                        )
                    });
                    if let Some(heads) = end {
                        let mut run = self.edited(origin, start, deleted, token);
                        (run.heads, run.passed, run.penalty) =
                            (heads, 0, run.penalty + 64 * 6 + above as u32);
                        deleted
                            .into_iter()
                            .for_each(|it| run.place.take_back(tables, it.token));
                        self.trail[run.last - 1].1.above = Some(above);
                        self.consider(run);
                    }
                }
            }
        }
    }

    /// Notes `run` as a success, or else notes the places at which it may be edited again.
    fn consider(&mut self, run: Run) {
        let (mut ahead, count) = (run, self.stuck.len());
        // Of two ways to one place the later may be the likelier, so both may succeed.
        let is_new = self
            .seen
            .insert((self.stacks.hash(run.heads), run.place.position()));
        self.stacks.steps += 4;
        for _ in 0..SHIFTS {
            self.stuck.extend(is_new.then_some(ahead));
            let next = self.stacks.read(ahead.heads, self.input, &mut ahead.place);
            let Some(heads) = self.stacks.shift(ahead.heads, next.token) else {
                return;
            };
            if next.token == Symbol::END {
                break;
            }
            let step = Move {
                passed: Some(next),
                is_shift: true,
                inserted: None,
                phrase: None,
                above: None,
            };
            self.trail.push((ahead.last, step));
            (ahead.heads, ahead.last, ahead.passed) = (heads, self.trail.len(), ahead.passed + 1);
        }
        self.stuck.truncate(count);
        self.successes.push(run);
    }

    /// The success that gets furthest. Of those that never part again, the likeliest.
    fn race(&mut self) -> Option<Winner> {
        let mut runners = Vec::from_iter(self.successes.drain(..).map(|run| (run, run)));
        runners.sort_by_key(|it| it.0.penalty);
        let (mut best, mut passed) = (None::<Winner>, BTreeSet::new());
        // A race may take as much again as the search.
        let limit = self.limit.max(self.stacks.steps) + self.limit / 2;
        for lap in LAPS {
            let mut left = Vec::new();
            'runners: for (run, mut ahead) in runners {
                while ahead.passed < lap
                    && (self.stacks.steps <= limit || left.is_empty() && best.is_none())
                {
                    if !passed.insert((self.stacks.hash(ahead.heads), ahead.place.position())) {
                        continue 'runners;
                    }
                    let next = self.stacks.read(ahead.heads, self.input, &mut ahead.place);
                    let heads = self.stacks.shift(ahead.heads, next.token);
                    let (reach, has_failed) = (ahead.passed, heads.is_none());
                    let winner = Winner {
                        run,
                        reach,
                        has_failed,
                    };
                    match heads {
                        Some(_) if next.token == Symbol::END => return Some(winner),
                        Some(heads) => (ahead.heads, ahead.passed) = (heads, reach + 1),
                        None => {
                            best = best.filter(|it| it.reach >= reach).or(Some(winner));
                            continue 'runners;
                        }
                    }
                }
                left.extend((ahead.passed >= lap).then_some((run, ahead)));
            }
            // Until they are told apart, the one with the fewest open phrases is the best guess.
            let depth = |it: &&(Run, Run)| self.stacks.depth(it.1.heads).0;
            if let Some(&(run, ahead)) = left.iter().min_by_key(depth) {
                let (reach, has_failed) = (ahead.passed, false);
                best = Some(Winner {
                    run,
                    reach,
                    has_failed,
                });
            }
            if left.len() < 2 {
                break;
            }
            runners = left;
        }
        // What fails only after a whole lap has most likely met another mistake.
        best.map(|it| Winner {
            has_failed: it.has_failed && it.reach < LAPS[0],
            ..it
        })
    }
}

/// Whether `typed` looks like a slip for `meant`: one starts the other, or most letters are shared.
fn is_alike(typed: &str, meant: &str) -> bool {
    let (shorter, longer) = (typed.len().min(meant.len()), typed.len().max(meant.len()));
    let shared = || {
        typed
            .chars()
            .filter(|it| meant.contains(it.to_ascii_lowercase()))
            .count()
    };
    let starts = typed.starts_with(meant) || meant.starts_with(typed);
    shorter > 0 && longer - shorter <= 1 && (starts || shorter > 2 && shared() + 1 >= longer)
}
