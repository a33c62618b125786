//! The macro's grammar language: from its tokens to plain productions and typed actions.
//!
//! `configure` settles `#[cfg]`, `parser` builds the `ast`, `scope` says what its names mean,
//! `validate` finds the mistakes that show as written, and `lower` expands it to a [`Spec`]. Each
//! goes on past a mistake, so that one build reports all that are independent, and the author's
//! Rust still reaches the compiler. `compile` then has the grammar checked.
//!
//! This crate is an implementation detail: its items change without notice. Use `univocal`.

#![doc(hidden)]

mod ast;
mod bindings;
mod compile;
mod configure;
mod limits;
mod lower;
mod names;
mod parser;
mod reporter;
mod scope;
pub mod spec;
mod suggest;
mod types;
mod unused;
mod validate;

pub use compile::{Checked, Compilation, compile};
pub use configure::configure;
pub use limits::{ERRORS, Limit, PRODUCTIONS, RULES, TOKENS};
pub use parser::string_value;

use proc_macro2::{Span, TokenStream};
use reporter::Reporter;
use scope::Scope;
use spec::{Fragments, Interface, Spec};
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::options::Options;
use univocal_core::support::IdVec;

/// The first and the last token of each site. Stable Rust cannot join them into one span.
pub type Sites = IdVec<Site, (Span, Span)>;

/// All that the text of a grammar says.
pub struct Parsed {
    /// Where each site is.
    pub sites: Sites,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// How to check the grammar.
    pub options: Options,
    /// What callers see, unless even the module's name is missing.
    pub interface: Option<Interface>,
    /// The grammar. After an error parts of it are missing, and only its lexer is worth a further look.
    pub spec: Spec,
    /// The Rust in it, for when there is no parser to hold that.
    pub fragments: Fragments,
}

/// Reads the inside of a `grammar!`. Generated types reach the runtime by the path `krate`.
pub fn parse(tokens: TokenStream, krate: &TokenStream) -> Parsed {
    let mut reporter = Reporter::default();
    let file = parser::parse(tokens, &mut reporter);
    let mut scope = Scope::new(&file, &mut reporter);
    validate::validate(&file, &mut scope, &mut reporter);
    if !reporter.has_errors() {
        // After a mistake, what looks unused is most often what the mistaken text meant to use.
        unused::warn(&file, &scope, &mut reporter);
    }
    let (spec, fragments) = lower::lower(&file, scope, krate, &mut reporter);
    let (sites, diagnostics) = reporter.finish();
    Parsed {
        sites,
        diagnostics,
        options: file.settings.options.clone(),
        interface: file.into_interface(spec.grammar.recovery.is_some() || spec.errors.repairs),
        spec,
        fragments,
    }
}
