//! A grammar with the result of its check: what text, JSON and HTML are all made from.

use crate::source::Source;
use crate::subject::Reading;
use univocal_core::review::{Dialect, Review};
use univocal_core::verdict::Verdict;

/// How a check ended. Over many grammars, the greatest decides the exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Unambiguous,
    Undecided,
    Ambiguous,
    BadInput,
}

impl Status {
    pub(crate) fn exit_code(self) -> u8 {
        match self {
            Self::Unambiguous => 0,
            Self::Ambiguous => 1,
            Self::BadInput => 2,
            Self::Undecided => 3,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Unambiguous => "unambiguous",
            Self::Ambiguous => "ambiguous",
            Self::BadInput => "error",
            Self::Undecided => "undecided",
        }
    }
}

pub(crate) struct Checked<'a> {
    pub(crate) source: &'a Source,
    /// Its diagnostics include the review's.
    pub(crate) reading: Reading,
    /// There is none after bad input.
    pub(crate) review: Option<Review>,
}

impl Checked<'_> {
    pub(crate) fn status(&self) -> Status {
        match self.review.as_ref().map(|review| review.report.verdict()) {
            Some(Verdict::Unambiguous) => Status::Unambiguous,
            Some(Verdict::Undecided) => Status::Undecided,
            Some(Verdict::Ambiguous) => Status::Ambiguous,
            None => Status::BadInput,
        }
    }

    /// The file, and the module if the grammar has one.
    pub(crate) fn title(&self) -> String {
        match &self.reading.name {
            Some(name) => format!("{} (mod {name})", self.source.name),
            None => self.source.name.clone(),
        }
    }

    /// The number of states. Bison spends one more on choosing among several start symbols.
    pub(crate) fn states(&self) -> usize {
        let choosing = self.reading.subject.as_ref().is_some_and(|subject| {
            subject.options.dialect == Dialect::Bison && subject.grammar.entries.len() > 1
        });
        let states = self.review.as_ref().map(|review| review.table.states.len());
        states.unwrap_or(0) + usize::from(choosing)
    }
}
