//! What a lexer may ask of the parser: which tokens it can take next.

use super::explorer::Explorer;
use super::grammar::Grammar;
use super::stack::Stack;
use alloc::vec::Vec;
use univocal_tables::{Action, Mode, State, Symbol};

/// The parser, between two tokens.
pub trait Context {
    /// The lexer's mode, if all stacks agree on it.
    fn only_mode(&self) -> Option<Mode>;

    /// Adds the mode of each stack to `modes`, once.
    fn modes(&self, modes: &mut Vec<Mode>) {
        modes.extend(self.only_mode());
    }

    /// Whether some stack can go on to shift `token`.
    fn can_take(&mut self, token: Symbol) -> bool;

    /// Whether finding that out took more work than is allowed, so that an answer may be wrong.
    fn has_failed(&self) -> bool;

    /// Lends it to code that is rarely run.
    #[inline(always)]
    fn lend<T>(&mut self, to: impl FnOnce(&mut dyn Context) -> T) -> T
    where
        Self: Sized,
    {
        to(self)
    }
}

/// [`Context::only_mode`], for stacks that have `modes`.
pub(super) fn agreed(mut modes: impl Iterator<Item = Mode>) -> Option<Mode> {
    modes.next().filter(|&first| modes.all(|it| it == first))
}

/// [`Context::modes`], for stacks that have `modes`.
pub(super) fn add_once(known: &mut Vec<Mode>, modes: impl Iterator<Item = Mode>) {
    for mode in modes {
        if !known.contains(&mode) {
            known.push(mode);
        }
    }
}

impl Context for &mut dyn Context {
    fn only_mode(&self) -> Option<Mode> {
        (**self).only_mode()
    }

    fn modes(&self, modes: &mut Vec<Mode>) {
        (**self).modes(modes);
    }

    fn can_take(&mut self, token: Symbol) -> bool {
        (**self).can_take(token)
    }

    fn has_failed(&self) -> bool {
        (**self).has_failed()
    }
}

/// A parser with one stack.
pub(super) struct OnStack<'a, G> {
    pub grammar: G,
    /// The state on top.
    pub state: State,
    pub stack: &'a mut Stack,
    pub explorer: &'a mut Explorer,
    /// How many tokens were read.
    pub read: u64,
}

impl<G: Grammar> Context for OnStack<'_, G> {
    #[inline(always)]
    fn only_mode(&self) -> Option<Mode> {
        Some(self.grammar.tables().lexer().mode(self.state))
    }

    #[inline(always)]
    fn can_take(&mut self, token: Symbol) -> bool {
        match self.grammar.tables().action_inline(self.state, token) {
            Action::Shift(_) => true,
            Action::Reject => false,
            _ if const { G::NEEDS.forks } => self.explorer.can_take(self.stack, token, self.read),
            _ => self.explorer.foresee_anew(self.stack, token) != Action::Reject,
        }
    }

    fn has_failed(&self) -> bool {
        self.explorer.is_exhausted
    }

    /// It lends a copy, so that the loop need not write it to memory for each token.
    #[inline(always)]
    fn lend<T>(&mut self, to: impl FnOnce(&mut dyn Context) -> T) -> T {
        to(&mut OnStack {
            stack: self.stack,
            explorer: self.explorer,
            ..*self
        })
    }
}
