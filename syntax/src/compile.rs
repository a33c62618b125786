//! From a macro's tokens to a checked grammar: all that precedes code generation.
//!
//! The macro and the command both come this way, so that they cannot disagree.

use crate::spec::{Fragments, Interface, Lexer, Spec};
use crate::{Parsed, Sites};
use proc_macro2::TokenStream;
use univocal_core::build::lexer::Dfa;
use univocal_core::decide::lexing::Writer;
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::model::grammar::TokenId;
use univocal_core::model::options::Options;
use univocal_core::model::spelling::{NoLexer, Spelled, Speller};
use univocal_core::pipeline::{Review, places, review, review_text};
use univocal_core::support::sort_by_rank;

/// What came of one `grammar!`.
pub struct Compilation {
    /// Where the diagnostics' sites are.
    pub sites: Sites,
    /// The errors, then the warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// What callers see, unless even the module's name is missing.
    pub interface: Option<Interface>,
    /// The Rust in the grammar, for when it gets no parser.
    pub fragments: Fragments,
    /// The grammar, unless a mistake kept it from being checked. It may still have errors.
    pub checked: Option<Checked>,
}

/// A grammar that was checked for ambiguity.
pub struct Checked {
    /// The grammar, with its types and actions.
    pub spec: Spec,
    /// Its lexer, unless that is external.
    pub lexer: Option<Dfa>,
    /// Its table and its verdict. The review's diagnostics are among the compilation's.
    pub review: Review,
}

impl Compilation {
    /// Whether the build fails.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Speller for Checked {
    fn spell(&self, word: &[TokenId]) -> Option<Spelled> {
        let patterns = &self.lexer.as_ref()?.patterns;
        let places = places(&self.spec.grammar, &self.review.table, patterns);
        Writer::new(patterns, &places).spell(word)
    }
}

/// Reads and checks the inside of a `grammar!`. Generated types reach the runtime by `krate`.
///
/// `adjust` may overrule the grammar's own options, and `progress` hears of the check's steps.
pub fn compile(
    tokens: TokenStream,
    krate: &TokenStream,
    adjust: impl FnOnce(&mut Options),
    progress: &mut dyn FnMut(u64),
) -> Compilation {
    let mut parsed = crate::parse(tokens, krate);
    adjust(&mut parsed.options);
    parsed.compile(progress)
}

impl Parsed {
    /// Checks the grammar that was read.
    pub fn compile(self, progress: &mut dyn FnMut(u64)) -> Compilation {
        let mut diagnostics = self.diagnostics;
        let checked = check(self.spec, &self.options, &mut diagnostics, progress);
        sort_by_rank(&mut diagnostics, &|it| (!it.is_error()).into());
        Compilation {
            sites: self.sites,
            diagnostics,
            interface: self.interface,
            fragments: self.fragments,
            checked,
        }
    }
}

fn check(
    spec: Spec,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
    progress: &mut dyn FnMut(u64),
) -> Option<Checked> {
    let (lexer, review) = match &spec.lexer {
        Lexer::Generated(lexicon) => {
            let (dfa, review) =
                review_text(&spec.grammar, lexicon, options, diagnostics, progress)?;
            (Some(dfa), review)
        }
        Lexer::External(_) if diagnostics.iter().any(Diagnostic::is_error) => return None,
        Lexer::External(_) => {
            let review = review(&spec.grammar, options, &NoLexer, progress);
            (None, review.map_err(|error| diagnostics.push(error)).ok()?)
        }
    };
    diagnostics.extend(review.diagnostics.iter().cloned());
    Some(Checked {
        spec,
        lexer,
        review,
    })
}
