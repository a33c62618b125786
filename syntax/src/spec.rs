//! A grammar as code generation needs it: plain productions, and how each one builds its value.
//!
//! Every type here is finished Rust, and may name `'input` and the header's generics. The author's
//! types, patterns and actions keep their own tokens and spans.

use proc_macro2::{Ident, Span, TokenStream};
use std::ops::Range;
use univocal_core::build::lexer::Lexicon;
use univocal_core::model::grammar::{EntryId, Grammar, ProductionId, RuleId, TokenId};
use univocal_core::support::{IdVec, define_id};

define_id! {
    /// An action.
    pub ActionId
}

/// What callers see of a grammar. One with mistakes has it too, for its stubs.
#[derive(Clone)]
pub struct Interface {
    /// The module's attributes, such as its doc comments, without our own options.
    pub attributes: TokenStream,
    /// The module's visibility.
    pub visibility: TokenStream,
    /// The module's name.
    pub name: Ident,
    /// The header's generics and `where` clause. They never declare `'input`.
    pub generics: syn::Generics,
    /// What the caller passes in after the input, and every action sees.
    pub state: Vec<StateParameter>,
    /// The grammar's `use` items.
    pub imports: TokenStream,
    /// The type that `type Error = …;` names.
    pub error: Option<TokenStream>,
    /// The type of an external lexer's tokens.
    pub external_token: Option<TokenStream>,
    /// Whether some alternative has the `error` token.
    pub recovers: bool,
    /// The entry points.
    pub entries: IdVec<EntryId, Entry>,
}

/// One `name: Type` of the header.
#[derive(Clone)]
pub struct StateParameter {
    /// Its name in actions.
    pub name: Ident,
    /// Its type.
    pub ty: TokenStream,
}

/// A `pub` rule.
#[derive(Clone)]
pub struct Entry {
    /// The rule's name, which may be raw.
    pub name: Ident,
    /// The visibility of its functions.
    pub visibility: TokenStream,
    /// Its doc comments, as attributes.
    pub docs: TokenStream,
    /// Its type.
    pub ty: TokenStream,
}

/// A grammar without mistakes of syntax or naming.
pub struct Spec {
    /// The productions, with groups, repetitions and parameters expanded.
    pub grammar: Grammar,
    /// Where tokens come from.
    pub lexer: Lexer,
    /// The paths of the lexer's scanning functions, by their numbers.
    pub scanning_functions: Vec<TokenStream>,
    /// What a parse error calls each token: its `#[display]`, or else its spelling in the grammar.
    pub display_names: IdVec<TokenId, String>,
    /// The type of each token's value: `&'input str` with our lexer, and with an external one the
    /// payload or else the token itself. It is `()` for `$`, `error` and names of levels.
    pub token_types: IdVec<TokenId, TokenStream>,
    /// The type of each rule's value.
    pub rule_types: IdVec<RuleId, TokenStream>,
    /// How each production builds its value. An entry point's passes its first symbol's on.
    pub values: IdVec<ProductionId, Value>,
    /// The actions. All the productions of one alternative call the same one.
    pub actions: IdVec<ActionId, Action>,
}

/// Where tokens come from.
pub enum Lexer {
    /// From text, by a DFA for these definitions.
    Generated(Lexicon),
    /// From the caller. The first pattern that matches says which token it is.
    External(Vec<ExternalToken>),
}

/// One line of an `extern` block.
pub struct ExternalToken {
    /// The terminal.
    pub token: TokenId,
    /// A Rust pattern for the caller's token, without a guard.
    pub pattern: TokenStream,
    /// The value, as an expression over the pattern's bindings. Without one it is the token itself.
    pub payload: Option<TokenStream>,
}

/// An expression over the symbols of one production. It uses each symbol's value at most once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// The value of the symbol at this position.
    Symbol(usize),
    /// The span of the symbols at these positions. With none, it is empty and stands at that gap.
    Span(Range<usize>),
    /// A tuple, never of one value. With no values it is `()`.
    Tuple(Vec<Value>),
    /// `None` or `Some`.
    Option(Option<Box<Value>>),
    /// A new `Vec`, of no item or of one.
    Vec(Option<Box<Value>>),
    /// The first value, a `Vec`, with the second pushed onto it.
    Push(Box<Value>, Box<Value>),
    /// An action's result for these arguments. Only an infallible one is ever nested in a value.
    Call(ActionId, Vec<Value>),
}

impl Value {
    /// `()`.
    pub const UNIT: Self = Self::Tuple(Vec::new());
}

/// A function from an alternative's bindings to its rule's value.
#[derive(Clone)]
pub struct Action {
    /// The bindings, in the order of the arguments.
    pub parameters: Vec<Parameter>,
    /// The type of the value, which a fallible action wraps in a `Result`.
    pub ty: TokenStream,
    /// The expression.
    pub body: TokenStream,
    /// Whether it follows `=>?`.
    pub fallible: bool,
    /// The arrow, or the symbol whose value stands in for a missing action.
    pub span: Span,
}

/// One binding of an action.
#[derive(Clone)]
pub struct Parameter {
    /// An irrefutable pattern: `x`, `mut items`, `(key, value)`.
    pub pattern: TokenStream,
    /// Its type.
    pub ty: TokenStream,
}
