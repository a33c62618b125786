//! The procedural macro behind `univocal::grammar!`.

mod codegen;
mod diagnostics;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use univocal_core::compile::{Compilation, compile};

/// Expands `($crate) grammar…`. Use `univocal::grammar!`, which passes its own path along.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into()).into()
}

fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let Some(TokenTree::Group(krate)) = tokens.next() else {
        return quote!(::core::compile_error!("use `univocal::grammar!`"););
    };
    let krate = krate.stream();
    let compilation = compile(tokens.collect(), &krate, |_| {}, &mut |_| {});
    let module = module(&compilation, &krate);
    let diagnostics = compilation.diagnostics.iter();
    let diagnostics = diagnostics.map(|it| diagnostics::emit(it, &compilation.sites));
    quote!(#(#diagnostics)* #module)
}

/// The parser, or after an error its stubs, so that callers add no errors of their own.
fn module(compilation: &Compilation, krate: &TokenStream) -> Option<TokenStream> {
    let interface = compilation.interface.as_ref()?;
    let Some(checked) = compilation
        .checked
        .as_ref()
        .filter(|_| !compilation.has_errors())
    else {
        return Some(codegen::stubs(krate, interface));
    };
    let (dfa, review) = (checked.lexer.as_ref().map(|it| &it.dfa), &checked.review);
    let verdict = review.report.verdict();
    Some(codegen::parser(
        krate,
        interface,
        &checked.spec,
        dfa,
        &review.table,
        verdict,
    ))
}

#[cfg(test)]
mod tests;
