//! Shows errors and warnings through the compiler, with what stable Rust offers.
//!
//! A message can underline only one stretch of code, so each related place gets one of its own.

use proc_macro_error3::{DiagnosticExt, Level, SpanRange};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use univocal_core::model::diagnostic::{Diagnostic, Severity, Site};
use univocal_syntax::Sites;

/// Items that make the compiler show `diagnostic`.
pub fn emit(diagnostic: &Diagnostic, sites: &Sites) -> TokenStream {
    let related = diagnostic.related.iter().cloned();
    let related = related.map(|(site, message)| show(diagnostic.severity, sites, site, message));
    [main(diagnostic, sites)]
        .into_iter()
        .chain(related)
        .collect()
}

/// The same without its related places. For an error, it is one call of a macro.
pub fn main(diagnostic: &Diagnostic, sites: &Sites) -> TokenStream {
    show(
        diagnostic.severity,
        sites,
        diagnostic.site,
        text(diagnostic),
    )
}

fn show(severity: Severity, sites: &Sites, site: Site, message: String) -> TokenStream {
    let (first, last) = sites[site];
    let range = SpanRange { first, last };
    match severity {
        Severity::Error => error(range, message),
        Severity::Warning => warning(range, &message),
    }
}

/// The message with its notes and helps, laid out as the compiler lays out its own.
fn text(diagnostic: &Diagnostic) -> String {
    let notes = diagnostic.notes.iter().map(|note| ("note", note));
    let helps = diagnostic.helps.iter().map(|help| ("help", help));
    let mut text = diagnostic.message.clone();
    for (kind, lines) in notes.chain(helps) {
        let lines = lines.replace('\n', "\n          ");
        text.extend(["\n  = ", kind, ": ", &lines]);
    }
    text
}

fn error(range: SpanRange, message: String) -> TokenStream {
    proc_macro_error3::Diagnostic::spanned_range(range, Level::Error, message).into_token_stream()
}

/// A macro cannot warn, but the use of a deprecated item does. That of a field underlines the whole
/// expression, which here runs from the first token of `range` to the last.
fn warning(range: SpanRange, message: &str) -> TokenStream {
    let value = Ident::new("__univocal", range.first);
    let access = quote_spanned!(range.last=> .warning);
    quote! {
        const _: () = {
            struct Grammar {
                #[deprecated(note = #message)]
                warning: (),
            }
            let _: fn(Grammar) = |#value| #value #access;
        };
    }
}
