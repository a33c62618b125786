//! Follows the reductions that a token forces, without making them.
//!
//! Under a right-recursive list such a chain is as long as the list, and recovery asks about it
//! at every error. So the ends of long chains are remembered, which keeps recovery linear.

use super::stack::Frame;
use alloc::vec::Vec;
use univocal_tables::{Action, State, Symbol, Tables};

/// The stack is cut into stretches of so many frames. A chain is remembered where it enters one.
const SPACING: usize = 32;

/// A stack that has one state of its own, over the bottom frames of the real stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Summit {
    /// How many real frames lie below.
    pub below: usize,
    pub state: State,
}

/// How a chain of forced reductions ends.
#[derive(Clone, Copy)]
pub(super) struct ChainEnd {
    /// The last summit on the way.
    pub summit: Summit,
    /// The first action that is no reduction.
    pub action: Action,
    /// Where that is taken.
    pub outlook: Outlook,
}

/// The top of a stack after the reductions that a token forces.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub state: State,
    pub depth: usize,
}

/// The known ends of chains.
#[derive(Default)]
pub(super) struct Shortcuts {
    /// By the stretch.
    known: Vec<Vec<(Summit, Symbol, ChainEnd)>>,
    /// The summits to remember from the current chain.
    trail: Vec<Summit>,
    /// The states that empty reductions have put over the current summit.
    over: Vec<State>,
}

impl Shortcuts {
    /// Forgets what rests on more than the bottom `depth` frames.
    pub fn keep_below(&mut self, depth: usize) {
        self.known.truncate(depth / SPACING + 1);
        if let Some(last) = self.known.get_mut(depth / SPACING) {
            last.retain(|it| it.0.below <= depth);
        }
    }

    /// Follows the reductions that `token` forces from `summit`.
    pub fn follow(
        &mut self,
        tables: &Tables,
        frames: &[Frame],
        mut summit: Summit,
        token: Symbol,
    ) -> ChainEnd {
        let (mut stretch, mut entered) = (summit.below / SPACING, 0);
        let end = loop {
            if summit.below / SPACING != stretch {
                (stretch, entered) = (summit.below / SPACING, entered + 1);
                let mut known = self.known.get(stretch).into_iter().flatten();
                if let Some(&(.., end)) = known.find(|it| (it.0, it.1) == (summit, token)) {
                    break end;
                }
                // Most chains that enter one stretch are short.
                self.trail.extend((entered > 1).then_some(summit));
            }
            match self.next_summit(tables, frames, summit, token) {
                Ok(next) => summit = next,
                Err(action) => {
                    let outlook = Outlook {
                        state: *self.over.last().unwrap_or(&summit.state),
                        depth: summit.below + 1 + self.over.len(),
                    };
                    break ChainEnd {
                        summit,
                        action,
                        outlook,
                    };
                }
            }
        };
        while let Some(summit) = self.trail.pop() {
            let stretch = summit.below / SPACING;
            self.known
                .resize_with(self.known.len().max(stretch + 1), Vec::new);
            self.known[stretch].push((summit, token, end));
        }
        end
    }

    /// Reduces until the state of `summit` is popped, or else gives the action that ends the chain.
    fn next_summit(
        &mut self,
        tables: &Tables,
        frames: &[Frame],
        summit: Summit,
        token: Symbol,
    ) -> Result<Summit, Action> {
        self.over.clear();
        let top = |over: &[State]| *over.last().unwrap_or(&summit.state);
        loop {
            let (rule, len) = match tables.action(top(&self.over), token) {
                Action::Reduce(production) => tables.production(production),
                action => return Err(action),
            };
            let Some(kept) = self.over.len().checked_sub(len as usize) else {
                let below = summit.below + 1 + self.over.len() - len as usize;
                let state = tables.goto(frames[below - 1].state, rule);
                return Ok(Summit { below, state });
            };
            self.over.truncate(kept);
            self.over.push(tables.goto(top(&self.over), rule));
        }
    }
}
