//! What each reduction does to the value stacks, and `__parse`, which hands that to the runtime.
//!
//! Each reduction is a function of its own: one large `match` would be slow to compile, and in a
//! debug build its frame would hold the temporaries of all its arms.

use super::actions::{self, value_name};
use super::header::Header;
use super::stacks::Stacks;
use super::tokens;
use indexmap::IndexMap;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use univocal_core::build::lexer::Pattern;
use univocal_core::build::lr::Table;
use univocal_core::model::grammar::{ProductionId, RuleId, Symbol};
use univocal_syntax::spec::{Lexer, Spec, Value};

/// `__parse`, and the reductions. Productions that do the same share one. With them come the
/// productions that only pass a value on.
pub fn methods(
    header: &Header<'_>,
    spec: &Spec,
    table: &Table,
    stacks: &Stacks<'_>,
) -> (TokenStream, Vec<ProductionId>) {
    let (mut bodies, mut passes) = (
        IndexMap::<String, (TokenStream, Vec<Literal>)>::new(),
        Vec::new(),
    );
    let rules = table.facts.useful.entries();
    let rules = rules.filter(|&(rule, _)| rule != RuleId::ACCEPT);
    for &production in rules.flat_map(|(_, productions)| productions) {
        let reduction = Reduction {
            header,
            spec,
            stacks,
            production,
        };
        if let Some(body) = reduction.body() {
            let (_, users) = bodies.entry(body.to_string()).or_insert((body, Vec::new()));
            users.push(Literal::u32_unsuffixed(production.0));
        } else if let [Symbol::Rule(_)] = spec.grammar.productions[production].rhs[..] {
            passes.push(production);
        }
    }
    let Header { runtime, error, .. } = header;
    let (state, state_arguments) = (header.state_parameter(), header.state_argument());
    let result = quote!(::core::result::Result<(), #error>);
    let arms = bodies.values().enumerate().map(|(index, (_, users))| {
        let name = format_ident!("__reduce_{index}");
        quote!(#(#users)|* => Self::#name(__values, __phrase #state_arguments),)
    });
    let methods = bodies.values().enumerate().map(|(index, (body, _))| {
        let name = format_ident!("__reduce_{index}");
        quote! {
            #[cfg_attr(not(debug_assertions), inline)]
            fn #name(&mut self, __phrase: #runtime::Phrase<'_> #state) -> #result {
                #body
                ::core::result::Result::Ok(())
            }
        }
    });
    let (input, input_type) = (format_ident!("__input"), header.input_type());
    let (source, empty) = (tokens::source(header, &input), stacks.empty());
    // An unfit type of state is an error even in a grammar with no action.
    let lent = actions::state(header);
    let methods = quote! {
        fn __parse(
            __request: #runtime::Request<'input>,
            #input: #input_type
            #state
        ) -> #runtime::Outcome<Self, #error> {
            { #lent }
            #runtime::parse(__Grammar, __request, #source, #empty, #[inline(always)] |__values, __production, __phrase| {
                match __production.0 {
                    #(#arms)*
                    _ => ::core::result::Result::Ok(()),
                }
            })
        }

        #(#methods)*
    };
    (methods, passes)
}

struct Reduction<'a> {
    header: &'a Header<'a>,
    spec: &'a Spec,
    stacks: &'a Stacks<'a>,
    production: ProductionId,
}

impl Reduction<'_> {
    /// The statements that replace the values of the symbols by that of the rule, if it takes any.
    fn body(&self) -> Option<TokenStream> {
        let production = &self.spec.grammar.productions[self.production];
        let value = &self.spec.values[self.production];
        let target = self.stacks.of(Symbol::Rule(production.lhs));
        let symbols = production.rhs.iter().enumerate().rev();
        let stacked = symbols.filter_map(|(at, &symbol)| Some((at, self.stacks.of(symbol)?)));
        let mut stacked = Vec::from_iter(stacked);
        let is_in_place = match stacked[..] {
            [] => target.is_none() && *value == Value::UNIT,
            [(at, stack)] => target == Some(stack) && *value == Value::Symbol(at),
            _ => false,
        };
        if is_in_place {
            return None;
        }
        let runtime = &self.header.runtime;
        let (value, finish) = match (value, target) {
            (Value::Vec(Some(item)), _) => {
                let open = quote!(self.#target.open(); self.#target.append(__value););
                (&**item, open)
            }
            (Value::Push(_, item), _) => {
                // The list is the first symbol, and stays where it is.
                stacked.pop();
                (&**item, quote!(self.#target.append(__value);))
            }
            (_, Some(_)) => (value, quote!(#runtime::push(&mut self.#target, __value);)),
            (_, None) => (value, quote!(let () = __value;)),
        };
        let pops = stacked.iter().map(|&(position, stack)| {
            let name = value_name(position);
            quote!(let #name = #runtime::present(self.#stack.pop());)
        });
        let value = self.expression(value);

        Some(quote!(#(#pops)* let __value = #value; #finish))
    }

    /// The front end bounds the depth of a value, and with it this recursion.
    fn expression(&self, value: &Value) -> TokenStream {
        let runtime = &self.header.runtime;
        let tuple = |values: &[Value]| {
            let values = values.iter().map(|value| self.expression(value));
            quote!((#(#values,)*))
        };
        match value {
            Value::Symbol(position) => self.symbol(*position),
            Value::Span(positions) => {
                let (from, to) = (positions.start, positions.end);
                quote!(__phrase.span(#from, #to))
            }
            Value::Tuple(values) => tuple(values),
            Value::Option(None) => quote!(::core::option::Option::None),
            Value::Option(Some(value)) => {
                let value = self.expression(value);
                quote!(::core::option::Option::Some(#value))
            }
            Value::Vec(None) => quote!(#runtime::Vec::new()),
            Value::Vec(Some(_)) | Value::Push(..) => {
                unreachable!("only the productions of a repetition add to a list")
            }
            Value::Call(action, arguments) => {
                let (name, arguments) = (actions::name(*action), tuple(arguments));
                let question = self.spec.actions[*action].fallible.then(|| quote!(?));
                let state = self.header.state_argument();
                quote!(Self::#name(#arguments #state) #question)
            }
        }
    }

    fn symbol(&self, position: usize) -> TokenStream {
        let symbol = self.spec.grammar.productions[self.production].rhs[position];
        match (symbol, &self.spec.lexer) {
            _ if self.stacks.of(symbol).is_some() => {
                let name = value_name(position);
                quote!(#name)
            }
            (Symbol::Token(token), Lexer::Generated(lexicon)) => {
                let mut all = lexicon
                    .definitions
                    .iter()
                    .filter(|_| self.spec.errors.repairs);
                match all
                    .find(|it| it.token() == Some(token))
                    .map(|it| &it.pattern)
                {
                    Some(Pattern::Literal(own) | Pattern::Caseless(own)) => {
                        quote!(__phrase.literal(self.text, #position, #own))
                    }
                    _ => quote!(__phrase.text(self.text, #position)),
                }
            }
            _ => quote!(()),
        }
    }
}
