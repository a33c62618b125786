//! Reductions that are worked out before they are made.
//!
//! A recovering parser must know that a token fits before it runs an action. What it has looked up
//! to find that out is kept, so that the loop need not look it up again.

use super::stack::Frame;
use univocal_tables::{Action, Production, State, Symbol, Tables};

/// A longer chain of reductions is left to the explorer.
const LONGEST: usize = 48;

/// One reduction.
#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    pub production: Production,
    pub len: u32,
    /// The state that it leads to.
    pub target: State,
}

/// Room for the reductions that one token forces.
pub(super) struct Plan([Step; LONGEST]);

impl Plan {
    #[inline(always)]
    pub fn new() -> Self {
        Self([Step::default(); LONGEST])
    }

    /// Plans the reductions from that of `production` on, if a few plain ones lead from `frames` to
    /// the shift of `token`. Gives them, and the state of that. It `folds` those that only pass a
    /// value on.
    #[inline(always)]
    pub fn make(
        &mut self,
        tables: &Tables,
        frames: &[Frame],
        mut production: Production,
        token: Symbol,
        folds: bool,
    ) -> Option<(&[Step], State)> {
        let mut below = frames.len() - 1;
        // An empty reduction buries the top state. One such is kept, which is nearly always enough.
        let (mut target, mut buried) = (frames[below].state, None);
        for at in 0..LONGEST {
            let (rule, len) = tables.production_inline(production);
            let under = match (len, buried) {
                (0, Some(_)) => return None,
                (0, None) => *buried.insert(target),
                (1, Some(under)) => under,
                _ => {
                    below = below + 1 + usize::from(buried.take().is_some()) - len as usize;
                    frames[below - 1].state
                }
            };
            target = tables.goto_inline(under, rule, token, folds);
            self.0[at] = Step {
                production,
                len,
                target,
            };
            match tables.action_inline(target, token) {
                Action::Reduce(next) => production = next,
                Action::Shift(next) => return Some((&self.0[..=at], next)),
                Action::Fork(_) | Action::Reject => return None,
            }
        }
        None
    }
}
