//! Each action as a function of its own, so that it stands once and `return` and `?` work in it.

use super::header::Header;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use univocal_syntax::spec::{Action, ActionId, Spec};

/// The name of an action's function.
pub fn name(action: ActionId) -> Ident {
    format_ident!("__action_{}", action.0)
}

/// The name of the value at `position` among a function's arguments or a production's symbols.
pub fn value_name(position: usize) -> Ident {
    format_ident!("__{position}", span = Span::mixed_site())
}

/// The functions. Each takes its bindings as a tuple, and then the state.
pub fn methods(header: &Header<'_>, spec: &Spec) -> TokenStream {
    let actions = spec.actions.entries();
    actions.map(|(id, it)| method(header, id, it)).collect()
}

fn method(header: &Header<'_>, id: ActionId, action: &Action) -> TokenStream {
    let Action {
        parameters,
        ty,
        body,
        ..
    } = action;
    let Header { runtime, state, .. } = header;
    let (output, result) = if action.fallible {
        let error = (header.interface.error.clone()).unwrap_or_else(|| quote!(#runtime::Message));
        // An error that cannot be converted is reported at this name.
        let convert = Ident::new("into_target", action.span);
        let result = quote! {
            let __result: ::core::result::Result<#ty, _> = #body;
            #[allow(unreachable_code)]
            {
                use #runtime::ConvertError as _;
                #runtime::ActionResult::<_, _, #error>::new(__result).#convert()
            }
        };
        (quote!(::core::result::Result<#ty, #error>), result)
    } else {
        // Without brackets, `match … {} + 1` would start with a statement.
        (ty.clone(), quote!((#body)))
    };
    let names = Vec::from_iter((0..parameters.len()).map(value_name));
    let types = parameters.iter().map(|parameter| &parameter.ty);
    let patterns = parameters.iter().map(|parameter| &parameter.pattern);
    let name = name(id);
    quote! {
        #[cfg_attr(not(debug_assertions), inline)]
        fn #name((#(#names,)*): (#(#types,)*) #state) -> #output {
            #(let #patterns = #names;)*
            #result
        }
    }
}
