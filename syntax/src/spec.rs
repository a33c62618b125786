//! A grammar as code generation needs it: plain productions, and how each one builds its value.
//!
//! Every type here is finished Rust, and may name `'input` and the header's generics. The author's
//! types, patterns and actions keep their own tokens and spans.

pub use crate::types::{Type, UNKNOWN};

use proc_macro2::{Ident, Span, TokenStream};
use std::ops::Range;
use univocal_core::build::lexer::Lexicon;
use univocal_core::export::Errors;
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
    pub generics: Generics,
    /// What the caller passes in after the input, and every action sees.
    pub state: Vec<StateParameter>,
    /// The grammar's `use` items.
    pub imports: TokenStream,
    /// The type that `type Error = …;` names.
    pub error: Option<Type>,
    /// The type of an external lexer's tokens.
    pub external_token: Option<Type>,
    /// Whether some alternative has the `error` token, or the parser repairs.
    pub recovers: bool,
    /// The entry points.
    pub entries: IdVec<EntryId, Entry>,
    /// The names that the grammar defines, for editors.
    pub definitions: Vec<Definition>,
}

/// Generic parameters and their bounds.
#[derive(Clone, Default)]
pub struct Generics {
    /// The parameters, lifetimes first.
    pub parameters: Vec<GenericParameter>,
    /// The predicates of the `where` clause, if there are any, without a last comma.
    pub predicates: Option<TokenStream>,
}

/// `'a`, `T: Bound` or `const N: usize`.
#[derive(Clone)]
pub struct GenericParameter {
    /// Which of the three it is.
    pub kind: GenericKind,
    /// Its name, without a lifetime's `'`.
    pub name: Ident,
    /// All of it but a default.
    pub declaration: TokenStream,
}

/// What a generic parameter stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GenericKind {
    /// A lifetime.
    Lifetime,
    /// A type.
    Type,
    /// A constant.
    Const,
}

/// A name of the grammar's own.
#[derive(Clone)]
pub struct Definition {
    /// The name, where it is defined.
    pub name: Ident,
    /// Whether it is written raw, or would have to be in Rust.
    pub is_raw: bool,
    /// What it names.
    pub namespace: Namespace,
    /// Its declaration and the start of its docs, as Markdown.
    pub summary: String,
    /// The name at each place that uses it.
    pub uses: Vec<Ident>,
}

/// What a name of the grammar can stand for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// A rule.
    Rule,
    /// A token, or the marker of a level.
    Token,
    /// A parameter of the rule at this position.
    Parameter(usize),
}

/// All the expressions and patterns in a grammar, which a failed one must not hide from editors.
#[derive(Default)]
pub struct Fragments {
    /// The spec's actions, and then those that no production calls.
    pub actions: IdVec<ActionId, Action>,
    /// The paths of the scanning functions.
    pub scanning_functions: Vec<TokenStream>,
    /// The lines of the `extern` block.
    pub external: Vec<ExternalToken>,
}

/// One `name: Type` of the header.
#[derive(Clone)]
pub struct StateParameter {
    /// Its name in actions.
    pub name: Ident,
    /// Its type.
    pub ty: Type,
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
    pub ty: Type,
}

/// A grammar without mistakes of syntax or naming.
pub struct Spec {
    /// The productions, with groups, repetitions and parameters expanded.
    pub grammar: Grammar,
    /// Where tokens come from.
    pub lexer: Lexer,
    /// The paths of the lexer's scanning functions, by their numbers.
    pub scanning_functions: Vec<TokenStream>,
    /// What the grammar says about errors. Which tokens have values is left to code generation.
    pub errors: Errors,
    /// The type of the value of `error!`.
    pub caught: Type,
    /// What a parse error calls each token: its `#[display]`, or else its spelling in the grammar.
    pub display_names: IdVec<TokenId, String>,
    /// The type of each token's value: `&'input str` with our lexer, and with an external one the
    /// payload or else the token itself. It is `()` for `error`, and unknown for what is no symbol.
    pub token_types: IdVec<TokenId, Type>,
    /// The type of each rule's value.
    pub rule_types: IdVec<RuleId, Type>,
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
#[derive(Clone)]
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
    pub ty: Type,
    /// The expression.
    pub body: TokenStream,
    /// Whether the expression is all there.
    pub ending: Ending,
    /// Whether it follows `=>?`.
    pub fallible: bool,
    /// The arrow, or the symbol whose value stands in for a missing action.
    pub span: Span,
}

/// Where an expression stops. One that is being typed may stop short.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// Where it may.
    Complete,
    /// After `.` or `::`. Nothing could fill that gap without an error, so rustc reports it.
    BeforeName,
    /// At its start or after an operator. That mistake has been reported.
    BeforeOperand,
}

/// One binding of an action.
#[derive(Clone)]
pub struct Parameter {
    /// An irrefutable pattern: `x`, `mut items`, `(key, value)`.
    pub pattern: TokenStream,
    /// Its type.
    pub ty: Type,
}
