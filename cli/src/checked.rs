//! A grammar with the result of its check: what text, JSON, HTML and DOT are all made from.

use crate::source::{Sites, Source};
use univocal_core::explain::Voice;
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::model::grammar::Grammar;
use univocal_core::model::options::Dialect;
use univocal_core::model::spelling::{NoLexer, Speller};
use univocal_core::model::verdict::Verdict;
use univocal_core::pipeline::Review;
use univocal_syntax as syntax;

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

/// A grammar that was sound enough to be reviewed.
pub enum Subject {
    /// A Bison file.
    Bison(Box<(Grammar, Review)>),
    /// A `grammar!` block.
    Macro(Box<syntax::Checked>),
}

impl Subject {
    /// The grammar, with its lexer and language.
    pub fn voice(&self) -> Voice<'_> {
        let (grammar, speller, dialect): (_, &dyn Speller, _) = match self {
            Self::Bison(file) => (&file.0, &NoLexer, Dialect::Bison),
            Self::Macro(block) => (&block.spec.grammar, &**block, Dialect::Macro),
        };
        Voice {
            grammar,
            speller,
            dialect,
        }
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        self.voice().grammar
    }

    /// Its table, and what the check found.
    pub fn review(&self) -> &Review {
        match self {
            Self::Bison(file) => &file.1,
            Self::Macro(block) => &block.review,
        }
    }

    /// The number of states. Bison spends one more on choosing among several start symbols.
    pub(crate) fn states(&self) -> usize {
        let chooses = matches!(self, Self::Bison(file) if file.0.entries.len() > 1);
        self.review().table.states.len() + usize::from(chooses)
    }
}

/// One grammar of a file, checked as far as its mistakes allow.
pub struct Checked<'a> {
    /// The file.
    pub source: &'a Source,
    /// The name of a `grammar!` block's module.
    pub name: Option<String>,
    /// Where the diagnostics' sites are.
    pub sites: Sites,
    /// All that there is to say of it, the review's diagnostics included.
    pub diagnostics: Vec<Diagnostic>,
    /// There is none after bad input.
    pub subject: Option<Subject>,
}

impl Checked<'_> {
    pub(crate) fn status(&self) -> Status {
        self.status_by(|review| review.report.verdict())
    }

    /// The status, if the rules have this `verdict`.
    pub(crate) fn status_by(&self, verdict: impl FnOnce(&Review) -> Verdict) -> Status {
        let Some(review) = self.subject.as_ref().map(Subject::review) else {
            return Status::BadInput;
        };
        // Ambiguous tokens, say, fail a build although the rules can be checked.
        let errors = |all: &[Diagnostic]| all.iter().filter(|it| it.is_error()).count();
        match verdict(review) {
            Verdict::Ambiguous => Status::Ambiguous,
            _ if errors(&self.diagnostics) > errors(&review.diagnostics) => Status::BadInput,
            Verdict::Unambiguous => Status::Unambiguous,
            Verdict::Undecided => Status::Undecided,
        }
    }

    /// The file, and the module if the grammar has one.
    pub(crate) fn title(&self) -> String {
        match &self.name {
            Some(name) => format!("{} (mod {name})", self.source.name),
            None => self.source.name.clone(),
        }
    }
}
