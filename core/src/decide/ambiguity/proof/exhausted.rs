//! A walk that ends with no word, and has left nothing out.
//!
//! # The argument
//!
//! Take two accepting runs on one word that part at a conflict. We show that the walk from that
//! conflict, if it is not cut short, sees the stacks meet. A meeting gives a word, or else the pair
//! goes on, and *spoils* the proof when it comes to accept. So if the walk ends unspoiled and with no
//! word, there are no such runs.
//!
//! Between two shifts, each run makes its reductions under one lookahead. The walk tries every
//! action of every state, keeps the set of lookaheads that allow the actions chosen, and tries every
//! predecessor and every caller. So some path of it follows the two runs token by token. Both runs
//! end with the stack "initial state, entry rule", so on that path the stacks meet there at the
//! latest. The walk drops a pair in only three cases:
//!
//! 1. It has seen that pair before. The earlier one has the same future.
//! 2. Both runs reduce by one production the very symbols that they shifted together, or shift into
//!    a state that can do nothing else.
//! 3. Both runs have reduced all that they read in a frame to one rule.
//!
//! In cases 2 and 3 both runs have a phrase of one rule over one stretch of the word. Go back to the
//! pair at which that stretch began, and shift the rule instead. That is allowed: both states have
//! the transition, and the phrase is empty or starts with one of the pair's lookaheads. The path then
//! reaches the same stacks with fewer reductions and no fewer lookaheads. So of the paths that follow
//! the runs, one with the fewest reductions is never dropped.
//!
//! A shifted rule is not checked against precedence. That adds paths and removes none.

use crate::support::{IdVec, define_id};

define_id! {
    /// A frame of the walk.
    pub FrameId
}

/// Which frames the argument does not cover: something in them is unexplored, or may meet.
#[derive(Default)]
pub struct Doubts {
    frames: IdVec<FrameId, Doubt>,
}

#[derive(Default)]
struct Doubt {
    is_spoiled: bool,
    /// The frames whose proof rests on this one's.
    callers: Vec<FrameId>,
}

impl Doubts {
    /// Notes one more frame.
    pub fn open(&mut self) {
        self.frames.push(Doubt::default());
    }

    /// Notes that `caller` rests on `frame`, and says whether that is spoiled already.
    pub fn call(&mut self, caller: FrameId, frame: FrameId) -> bool {
        self.frames[frame].callers.push(caller);
        self.frames[frame].is_spoiled
    }

    /// Spoils `frame` and all that rest on it. Returns those that were not spoiled before.
    pub fn spoil(&mut self, frame: FrameId) -> Vec<FrameId> {
        if self.frames[frame].is_spoiled {
            return Vec::new();
        }
        let (mut todo, mut spoiled) = (vec![frame], Vec::new());
        while let Some(id) = todo.pop() {
            let frame = &mut self.frames[id];
            if !std::mem::replace(&mut frame.is_spoiled, true) {
                todo.append(&mut frame.callers);
                spoiled.push(id);
            }
        }
        spoiled
    }
}
