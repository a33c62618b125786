//! The procedural macro behind `univocal::grammar!`.

mod codegen;
mod diagnostics;

use codegen::Header;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use univocal_core::model::diagnostic::Severity;
use univocal_core::model::verdict::Verdict;
use univocal_syntax::compile;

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
    let emit = |severity| {
        let all = compilation.diagnostics.iter();
        let chosen = all.filter(|it| it.severity == severity);
        TokenStream::from_iter(chosen.map(|it| diagnostics::emit(it, &compilation.sites)))
    };
    let (errors, warnings) = (emit(Severity::Error), emit(Severity::Warning));
    let Some(interface) = &compilation.interface else {
        return quote!(#errors #warnings);
    };
    let header = Header::new(&krate, interface);
    let (verdict, items) = match &compilation.checked {
        Some(checked) if !compilation.has_errors() => (
            checked.review.report.verdict(),
            codegen::parser(&header, checked),
        ),
        _ => (Verdict::Undecided, codegen::stubs(&header)),
    };
    // Inside the module, the warnings obey its lint attributes.
    let module = codegen::module(&header, verdict, &quote!(#warnings #items));
    quote!(#errors #module)
}

#[cfg(test)]
mod tests;
