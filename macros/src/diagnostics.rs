//! Shows errors and warnings through the compiler, with what stable Rust offers.
//!
//! A message can underline only one stretch of code, so each related place gets one of its own.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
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
    match severity {
        Severity::Error => error(sites[site], &message),
        Severity::Warning => warning(sites[site], &message),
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

/// The compiler underlines the whole call, which here runs from the `first` token to the `last`.
fn error((first, last): (Span, Span), message: &str) -> TokenStream {
    let mut text = Literal::string(message);
    text.set_span(last);
    let mut call = quote_spanned!(first=> compile_error!);
    call.extend(quote_spanned!(last=> { #text }));
    call
}

/// A macro cannot warn, but the use of a deprecated item does. That of a field underlines the whole
/// expression, which here runs from the `first` token to the `last`.
fn warning((first, last): (Span, Span), message: &str) -> TokenStream {
    let value = Ident::new("__univocal", first);
    let access = quote_spanned!(last=> .warning);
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
