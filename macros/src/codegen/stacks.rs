//! `__Values`: the values of the symbols on the LR stack, on one stack for each type.
//!
//! So no value is tagged, boxed or moved when a rule only passes it on. A symbol of type `()` has
//! no stack, nor has a token of our own lexer, whose text follows from its span.

use super::header::Header;

use indexmap::{IndexMap, IndexSet};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use univocal_core::export::column;
use univocal_core::model::grammar::{RuleId, Symbol, TokenId};
use univocal_core::support::{BitSet, IdVec};
use univocal_syntax::spec::{Lexer, Spec, Type, Value};

/// One of the stacks. As code it is the name of its field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StackId(pub usize);

impl ToTokens for StackId {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        format_ident!("stack_{}", self.0).to_tokens(tokens);
    }
}

pub struct Stacks<'a> {
    header: &'a Header<'a>,
    spec: &'a Spec,
    /// Each stack's type, and whether it holds unfinished lists. Two spellings of one type only
    /// cost a second stack.
    types: IndexSet<(&'a Type, bool)>,
    /// How many of the stacks, from the first on, hold values of tokens.
    for_tokens: usize,
    tokens: IdVec<TokenId, Option<StackId>>,
    rules: IdVec<RuleId, Option<StackId>>,
}

impl<'a> Stacks<'a> {
    pub fn new(header: &'a Header<'a>, spec: &'a Spec) -> Self {
        let mut types = IndexSet::new();
        let mut stack_for = |ty: &'a Type, is_list: bool| {
            (!ty.is_unit()).then(|| StackId(types.insert_full((ty, is_list)).0))
        };
        let mut tokens = IdVec::filled(None, spec.token_types.len());
        let (read, error) = (read_by_actions(spec), spec.grammar.recovery);
        if let Lexer::External(_) = spec.lexer {
            for token in read.iter().filter(|&it| Some(it) != error) {
                tokens[token] = stack_for(&spec.token_types[token], false);
            }
        }
        let for_tokens = tokens.iter().flatten().map(|it| it.0 + 1).max();
        if let Some(error) = error.filter(|&it| read.contains(it)) {
            tokens[error] = stack_for(&spec.caught, false);
        }
        let mut is_list = IdVec::<RuleId, _>::filled(false, spec.rule_types.len());
        for (production, value) in spec.values.entries() {
            is_list[spec.grammar.productions[production].lhs] |= matches!(value, Value::Push(..));
        }
        let rules = spec.rule_types.entries();
        let rules = rules
            .map(|(rule, ty)| stack_for(ty, is_list[rule]))
            .collect();
        Self {
            header,
            spec,
            types,
            for_tokens: for_tokens.unwrap_or(0),
            tokens,
            rules,
        }
    }

    /// The stack that holds the values of `symbol`.
    pub fn of(&self, symbol: Symbol) -> Option<StackId> {
        match symbol {
            Symbol::Token(token) => self.tokens[token],
            Symbol::Rule(rule) => self.rules[rule],
        }
    }

    /// The tokens that have a stack.
    pub fn valued(&self) -> Vec<TokenId> {
        self.tokens
            .ids()
            .filter(|&it| self.tokens[it].is_some())
            .collect()
    }

    /// The stacks that hold values of tokens, with their types.
    pub fn for_tokens(&self) -> impl Iterator<Item = (StackId, &'a Type)> + Clone {
        let types = self.types.iter().take(self.for_tokens).enumerate();
        types.map(|(index, &(ty, _))| (StackId(index), ty))
    }

    /// An expression for stacks with nothing on them.
    pub fn empty(&self) -> TokenStream {
        let stacks = self.ids();
        quote! {
            Self {
                #(#stacks: ::core::default::Default::default(),)*
                text: __request.text.unwrap_or_default(),
                generics: ::core::marker::PhantomData,
            }
        }
    }

    /// The type, and what the runtime needs of it. `shift` takes in a token that has a `payload`.
    pub fn definition(&self, payload: &TokenStream, shift: &TokenStream) -> TokenStream {
        let runtime = &self.header.runtime;
        let stacks = self.ids();
        let types = self.types.iter().map(|&(ty, is_list)| match is_list {
            true => quote!(#runtime::Lists<#ty>),
            false => quote!(#runtime::Vec<#ty>),
        });

        let values = quote!(#runtime::Values<#payload>);
        let head = self.header.impl_for_values(Some(values));
        let discards = self.discards();
        let caught = self
            .spec
            .grammar
            .recovery
            .and_then(|it| self.tokens[it])
            .into_iter();
        let fields = quote!(#(#stacks: #types,)* text: &'input ::core::primitive::str,);
        let definition = self.header.struct_for_values(&fields);
        quote! {
            #definition

            #head {
                #[inline(always)]
                fn shift(&mut self, __lexeme: #runtime::Lexeme<#payload>) {
                    #shift
                }

                #(fn catch(&mut self, __caught: #runtime::Caught) {
                    self.#caught.push(__caught);
                })*

                fn discard(&mut self, __symbol: #runtime::Symbol) {
                    match __symbol.0 {
                        #discards
                        _ => {}
                    }
                }
            }
        }
    }

    fn ids(&self) -> impl Iterator<Item = StackId> + use<> {
        (0..self.types.len()).map(StackId)
    }

    /// The arms that drop a symbol's value. Only recovery does that.
    fn discards(&self) -> Option<TokenStream> {
        if !self.header.interface.recovers {
            return None;
        }
        let mut columns = IndexMap::<StackId, Vec<Literal>>::new();
        let tokens = self.tokens.ids().map(Symbol::Token);
        for symbol in tokens.chain(self.rules.ids().map(Symbol::Rule)) {
            if let Some(stack) = self.of(symbol) {
                let column = Literal::u32_unsuffixed(column(&self.spec.grammar, symbol).0);
                columns.entry(stack).or_default().push(column);
            }
        }
        let arms = columns
            .iter()
            .map(|(stack, columns)| quote!(#(#columns)|* => _ = self.#stack.pop(),));
        Some(arms.collect())
    }
}

/// The tokens whose values some production uses.
fn read_by_actions(spec: &Spec) -> BitSet<TokenId> {
    let mut read = BitSet::new(spec.grammar.tokens.len());
    for (production, value) in spec.values.entries() {
        let mut todo = vec![value];
        while let Some(value) = todo.pop() {
            match value {
                Value::Symbol(position) => {
                    if let Symbol::Token(token) =
                        spec.grammar.productions[production].rhs[*position]
                    {
                        read.insert(token);
                    }
                }
                Value::Span(_) => {}
                Value::Tuple(values) | Value::Call(_, values) => todo.extend(values),
                Value::Option(value) | Value::Vec(value) => todo.extend(value.as_deref()),
                Value::Push(list, item) => todo.extend([&**list, &**item]),
            }
        }
    }
    read
}
