//! From a macro's tokens to a checked grammar: all that precedes code generation.
//!
//! The macro and the command both come this way, so that they cannot disagree.

use crate::Sites;
use crate::spec::{Interface, Lexer, Spec};
use proc_macro2::TokenStream;
use univocal_core::build::lexer::{self, Compiled};
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::model::options::Options;
use univocal_core::model::spelling::{NoLexer, Speller};
use univocal_core::pipeline::{Review, review};
use univocal_core::support::sort_by_rank;

/// What came of one `grammar!`.
pub struct Compilation {
    /// Where the diagnostics' sites are.
    pub sites: Sites,
    /// The errors, then the warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// What callers see, unless even the module's name is missing.
    pub interface: Option<Interface>,
    /// The grammar, unless a mistake kept it from being checked. It may still have errors.
    pub checked: Option<Checked>,
}

/// A grammar that was checked for ambiguity.
pub struct Checked {
    /// The grammar, with its types and actions.
    pub spec: Spec,
    /// Its lexer, unless that is external.
    pub lexer: Option<Compiled>,
    /// Its table and its verdict. The review's diagnostics are among the compilation's.
    pub review: Review,
}

impl Compilation {
    /// Whether the build fails.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Checked {
    /// What writes the grammar's words as text.
    pub fn speller(&self) -> &dyn Speller {
        speller(self.lexer.as_ref())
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
    let mut diagnostics = parsed.diagnostics;
    let checked = check(parsed.spec, &parsed.options, &mut diagnostics, progress);
    sort_by_rank(&mut diagnostics, &|it| (!it.is_error()).into());
    Compilation {
        sites: parsed.sites,
        diagnostics,
        interface: parsed.interface,
        checked,
    }
}

fn check(
    spec: Spec,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
    progress: &mut dyn FnMut(u64),
) -> Option<Checked> {
    let has_mistakes = diagnostics.iter().any(Diagnostic::is_error);
    let lexer = match &spec.lexer {
        Lexer::Generated(lexicon) => Some(lexer::compile(lexicon, &spec.grammar, diagnostics)?),
        Lexer::External(_) => None,
    };
    if has_mistakes {
        return None;
    }
    let review = review(&spec.grammar, options, speller(lexer.as_ref()), progress);
    let review = review.map_err(|error| diagnostics.push(error)).ok()?;
    diagnostics.extend(review.diagnostics.iter().cloned());
    Some(Checked {
        spec,
        lexer,
        review,
    })
}

fn speller(lexer: Option<&Compiled>) -> &dyn Speller {
    match lexer {
        Some(lexer) => lexer,
        None => &NoLexer,
    }
}
