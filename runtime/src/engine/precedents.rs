//! Remembers how conflicts were settled, so that the next one like them needs no graph.
//!
//! An exploration follows from what it looks at: some states at the top of the stack, and some
//! tokens. What it looks at next follows from what it has seen. So the explorations of a parse make
//! a tree of questions, with their choices at the leaves, and a conflict that a few tokens settle
//! comes down to a few lookups. This builds, as far as the input needs it, the automaton that an
//! LR(k) table would hold.

use super::context::Context;
use super::input::Lookahead;
use super::stack::Frame;
use alloc::vec::Vec;
use univocal_tables::{Action, Mode, Symbol};

/// The size of the table, of which at most three quarters are used.
const SLOTS: usize = 1 << 10;

/// An exploration that asks more than this is not remembered.
const QUESTIONS: usize = 12;

/// A parse with no more conflicts than this is spared the table.
const FEW: usize = 3;

/// What to look at next, or the result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Question {
    /// The state below those that were seen.
    Frame,
    /// The next token, which a lexer in context reads in this mode.
    Token(Mode),
    /// So many tokens settle it, with the choices at these positions.
    Settled { tokens: u8, choices: (u16, u16) },
}

#[derive(Default)]
pub(super) struct Precedents {
    /// Open addressing. A key has the slot of a question and the answer, and leads to the next.
    slots: Vec<(u64, Question)>,
    used: usize,
    choices: Vec<Action>,
    /// The current exploration's questions, with their answers.
    notes: Vec<(Question, u32)>,
    explorations: usize,
}

/// The key of the first question, for a conflict of the top state on `token`.
#[inline(always)]
fn first_key(frames: &[Frame], token: Symbol) -> u64 {
    (SLOTS as u64 + 1 + u64::from(frames[frames.len() - 1].state.0)) << 32 | u64::from(token.0)
}

#[inline(always)]
fn next_key(slot: usize, answer: u32) -> u64 {
    (slot as u64 + 1) << 32 | u64::from(answer)
}

impl Precedents {
    /// Adds the `choices` for the conflict at `frames`, and gives the tokens that settle it, if it
    /// has a precedent. The token after `token` comes after `read` others in `input`.
    #[inline(always)]
    pub fn recall(
        &self,
        frames: &[Frame],
        token: Symbol,
        (input, mut read): (&mut impl Lookahead, usize),
        choices: &mut Vec<Action>,
    ) -> Option<usize> {
        let mut key = first_key(frames, token);
        let mut depth = frames.len() - 1;
        loop {
            let slot = self.find(key)?.ok()?;
            let answer = match self.slots[slot].1 {
                Question::Frame => {
                    depth -= 1;
                    frames[depth].state.0
                }
                Question::Token(mode) => {
                    let cx = &mut Blind(mode, false);
                    let token = input.fetch(read, cx).token;
                    if cx.has_failed() {
                        input.unread();
                        return None;
                    }
                    read += 1;
                    token.0
                }
                Question::Settled {
                    tokens,
                    choices: (start, end),
                } => {
                    self.choices[start.into()..end.into()]
                        .iter()
                        .for_each(|&it| choices.push(it));
                    return Some(tokens.into());
                }
            };
            key = next_key(slot, answer);
        }
    }

    pub fn start(&mut self) {
        self.notes.clear();
        self.explorations += 1;
    }

    /// Notes that the exploration has asked `question`. Says whether it is still short enough.
    pub fn note(&mut self, question: Option<Question>, answer: u32) -> bool {
        match question {
            Some(question) if self.notes.len() <= QUESTIONS => self.notes.push((question, answer)),
            _ => self.notes.resize(QUESTIONS + 1, (Question::Frame, 0)),
        }
        self.notes.len() <= QUESTIONS
    }

    /// Keeps the exploration from `frames` on `token`, which made `choices` after so many `tokens`.
    pub fn keep(&mut self, frames: &[Frame], token: Symbol, tokens: usize, choices: &[Action]) {
        let is_full = self.used + QUESTIONS >= SLOTS / 4 * 3;
        if self.explorations <= FEW
            || self.notes.len() > QUESTIONS
            || choices.len() > QUESTIONS
            || is_full
        {
            return;
        }
        self.slots.resize(SLOTS, (0, Question::Frame));
        let (start, mut key) = (self.choices.len(), first_key(frames, token));
        let last = Question::Settled {
            tokens: tokens as u8,
            choices: (start as u16, (start + choices.len()) as u16),
        };
        for index in 0..=self.notes.len() {
            let (question, answer) = self.notes.get(index).copied().unwrap_or((last, 0));
            let slot = match self.find(key) {
                Some(Ok(slot)) if self.slots[slot].1 == question => slot,
                Some(Err(free)) => {
                    (self.slots[free], self.used) = ((key, question), self.used + 1);
                    free
                }
                // A lexer's questions have made this one look deeper, or less deep, than another.
                _ => return,
            };
            key = next_key(slot, answer);
        }
        self.choices.extend(choices);
    }

    /// The slot of `key`, or else the free one where it belongs. Before the first there is no table.
    #[inline(always)]
    fn find(&self, key: u64) -> Option<Result<usize, usize>> {
        let slots: &[_; SLOTS] = self.slots.first_chunk()?;
        let mut slot = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize % SLOTS;
        loop {
            match slots[slot].0 {
                known if known == key => return Some(Ok(slot)),
                0 => return Some(Err(slot)),
                _ => slot = (slot + 1) % SLOTS,
            }
        }
    }
}

/// A parser of which only the lexer's mode is known. If the lexer asks more, it has failed.
struct Blind(Mode, bool);

impl Context for Blind {
    fn only_mode(&self) -> Option<Mode> {
        Some(self.0)
    }

    fn can_take(&mut self, _: Symbol) -> bool {
        self.1 = true;
        false
    }

    fn has_failed(&self) -> bool {
        self.1
    }
}
