//! Hands out sites for stretches of tokens, and collects what is said about them.

use super::{Sites, limits};
use proc_macro2::Span;
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::outline::Outline;
use univocal_core::support::{IdVec, sort_by_rank};

/// Proof that an error was reported, so that the caller need only recover.
pub struct Reported;

#[derive(Default)]
pub struct Reporter {
    sites: Sites,
    /// The position of the item being read, by which messages are put in the order of the source.
    pub item: usize,
    pub outline: Outline,
    /// Set while text that has had its error is read again, for what can be kept of it.
    pub is_muted: bool,
    items: IdVec<Site, usize>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// The first error for which there was no more room.
    overflow: Option<Site>,
}

impl Reporter {
    /// A site for the tokens from `first` to `last`.
    pub fn site(&mut self, first: Span, last: Span) -> Site {
        self.items.push(self.item);
        self.sites.push((first, last))
    }

    /// The first token of `site`.
    pub fn span(&self, site: Site) -> Span {
        self.sites[site].0
    }

    /// Reports an error once, however many instances of a rule repeat it.
    pub fn error(&mut self, error: Diagnostic) -> Reported {
        if !self.is_muted && !self.is_full() && !self.errors.contains(&error) {
            match self.errors.len() < limits::ERRORS.most {
                true => self.errors.push(error),
                false => self.overflow = Some(error.site),
            }
        }
        Reported
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.warnings.extend((!self.is_muted).then_some(warning));
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether further errors are dropped, so that no work need go into their advice.
    pub fn is_full(&self) -> bool {
        self.overflow.is_some()
    }

    pub fn finish(mut self) -> (Sites, Vec<Diagnostic>) {
        for messages in [&mut self.errors, &mut self.warnings] {
            sort_by_rank(messages, &|it| {
                (self.items[it.site] as u64) << 32 | u64::from(it.site.0)
            });
        }
        let overflow = self.overflow.map(|site| limits::ERRORS.error(site));
        self.errors
            .extend(overflow.into_iter().chain(self.warnings));
        (self.sites, self.errors)
    }
}
