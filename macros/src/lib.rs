//! The procedural macro behind `univocal::grammar!`.

mod codegen;
mod conditions;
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
    let Some((krate, grammar)) = split(input.into()) else {
        return misuse().into();
    };
    let question = conditions::ask(&krate, &grammar);
    question.unwrap_or_else(|| expand(&krate, grammar)).into()
}

/// The second step for a grammar with conditions.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn configured(
    _: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    let input = conditions::answer(item.into());
    input
        .map_or_else(misuse, |(krate, grammar)| expand(&krate, grammar))
        .into()
}

/// The path to the crate `univocal`, and the grammar.
fn split(input: TokenStream) -> Option<(TokenStream, TokenStream)> {
    let mut tokens = input.into_iter();
    match tokens.next()? {
        TokenTree::Group(krate) => Some((krate.stream(), tokens.collect())),
        _ => None,
    }
}

fn misuse() -> TokenStream {
    quote!(::core::compile_error!("use `univocal::grammar!`");)
}

fn expand(krate: &TokenStream, grammar: TokenStream) -> TokenStream {
    let compilation = compile(grammar, krate, |_| {}, &mut |_| {});
    let emit = |severity| {
        let all = compilation.diagnostics.iter();
        let chosen = all.filter(|it| it.severity == severity);
        TokenStream::from_iter(chosen.map(|it| diagnostics::emit(it, &compilation.sites)))
    };
    let (errors, warnings) = (emit(Severity::Error), emit(Severity::Warning));
    let Some(interface) = &compilation.interface else {
        return quote!(#errors #warnings);
    };
    let header = Header::new(krate, interface);
    let (verdict, items) = match &compilation.checked {
        Some(checked) if !compilation.has_errors() => (
            checked.review.report.verdict(),
            codegen::parser(&header, checked),
        ),
        _ => {
            let first = compilation.diagnostics.first();
            let error = first.map(|it| diagnostics::main(it, &compilation.sites));
            let items =
                codegen::failed(&header, &compilation.fragments, &error.unwrap_or_default());
            (Verdict::Undecided, items)
        }
    };
    // Inside the module, the messages obey its `#[cfg]` and its lint attributes.
    codegen::module(&header, verdict, &quote!(#items #errors #warnings))
}

#[cfg(test)]
mod tests;
