//! Each action as a function of its own, so that it stands once and `return` and `?` work in it.

use super::header::{Header, state_name};
use super::lints::alone;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use univocal_core::support::IdVec;
use univocal_syntax::spec::{Action, ActionId, Ending, UNKNOWN};

/// The name of an action's function.
pub fn name(action: ActionId) -> Ident {
    format_ident!("__action_{}", action.0)
}

/// The name of the value at `position` among a function's arguments or a production's symbols.
pub fn value_name(position: usize) -> Ident {
    format_ident!("__{position}", span = Span::mixed_site())
}

/// The functions. Each takes its bindings as a tuple, and then the state.
pub fn methods(header: &Header<'_>, actions: &IdVec<ActionId, Action>) -> TokenStream {
    let actions = actions.entries();
    actions.map(|(id, it)| method(header, id, it)).collect()
}

/// Statements that give each part of the state its name. An unfit type is an error at that name.
pub fn state(header: &Header<'_>) -> TokenStream {
    let (runtime, state) = (&header.runtime, state_name());
    let parts = header.interface.state.iter().enumerate();
    let statements = parts.map(|(position, parameter)| {
        let (name, field) = (&parameter.name, Literal::usize_unsuffixed(position));
        quote! {
            let #name = &mut #state.#field;
            let #name = #runtime::lend(#name);
            let _ = &#name;
        }
    });
    statements.collect()
}

/// The action's expression, in brackets: without, `match … {} + 1` would start with a statement.
fn body(header: &Header<'_>, action: &Action) -> TokenStream {
    let (runtime, body) = (&header.runtime, &action.body);
    match action.ending {
        Ending::Complete => quote!((#body)),
        Ending::BeforeOperand => {
            let unknown = format_ident!("{UNKNOWN}");
            quote!((#body #runtime::absent::<#unknown>()))
        }
        Ending::BeforeName => {
            // rustc reports the closing bracket, and what it has read by then is not the value.
            let last = body.clone().into_iter().last();
            let read = quote_spanned!(last.map_or(action.span, |it| it.span())=> (#body));
            quote!(#read; #runtime::absent())
        }
    }
}

fn method(header: &Header<'_>, id: ActionId, action: &Action) -> TokenStream {
    let Action { parameters, ty, .. } = action;
    let (runtime, body) = (&header.runtime, body(header, action));
    let (output, result) = if action.fallible {
        let error = header.interface.error.as_ref();
        let error = error.map_or_else(|| quote!(#runtime::Message), ToTokens::to_token_stream);
        // An error that cannot be converted is reported at this name.
        let convert = Ident::new("into_target", action.span);
        // The `if` keeps the conversion reachable after a `return`.
        let result = quote! {
            let __result: ::core::result::Result<#ty, _> = if true { #body } else { #runtime::absent() };
            {
                use #runtime::ConvertError as _;
                #runtime::ActionResult::<_, _, #error>::new(__result).#convert()
            }
        };
        (quote!(::core::result::Result<#ty, #error>), result)
    } else {
        // A second way out keeps clippy from finding a `Some` or an `Ok` needless.
        let exit = (!ty.is_unit()).then(|| quote!(if false { return #runtime::absent(); }));
        (alone(ty, runtime), quote!(#exit #body))
    };
    let lent = state(header);
    let state = header.state_parameter();
    let names = Vec::from_iter((0..parameters.len()).map(value_name));
    let types = parameters.iter().map(|parameter| &parameter.ty);
    let patterns = parameters.iter().map(|parameter| &parameter.pattern);
    let name = name(id);
    quote! {
        #[cfg_attr(not(debug_assertions), inline)]
        fn #name((#(#names,)*): (#(#types,)*) #state) -> #output {
            #lent
            #(let #patterns = #names;)*
            #result
        }
    }
}
