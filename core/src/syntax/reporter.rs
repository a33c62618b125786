//! Hands out sites for stretches of tokens, and collects what is said about them.

use super::{Sites, limits};
use crate::diagnostic::{Diagnostic, Site};
use proc_macro2::Span;

/// Proof that an error was reported, so that the caller need only recover.
pub struct Reported;

#[derive(Default)]
pub struct Reporter {
    sites: Sites,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Reporter {
    /// A site for the tokens from `first` to `last`.
    pub fn site(&mut self, first: Span, last: Span) -> Site {
        self.sites.push((first, last))
    }

    /// The first token of `site`.
    pub fn span(&self, site: Site) -> Span {
        self.sites[site].0
    }

    /// Reports an error once, however many instances of a rule repeat it.
    pub fn error(&mut self, error: Diagnostic) -> Reported {
        if self.errors.len() == limits::ERRORS.most {
            self.errors.push(limits::ERRORS.error(error.site));
        } else if !self.is_full() && !self.errors.contains(&error) {
            self.errors.push(error);
        }
        Reported
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether further errors are dropped, so that no work need go into their advice.
    pub fn is_full(&self) -> bool {
        self.errors.len() > limits::ERRORS.most
    }

    pub fn finish(mut self) -> (Sites, Vec<Diagnostic>) {
        self.errors.append(&mut self.warnings);
        (self.sites, self.errors)
    }
}
