//! A parser generator whose builds fail on ambiguity.

#![no_std]

#[doc(inline)]
pub use univocal_runtime::{
    Caught, Edit, Error, ErrorKind, Limits, Node, Recovered, Tree, Verdict,
};

/// Generates a parser from a grammar, or fails the build with a word that has two parses.
///
/// ```
/// univocal::grammar! {
///     /// Integer arithmetic.
///     pub mod calc;
///
///     token NUM = r"[0-9]+";
///
///     left "+" "-"; // Later lines bind tighter.
///     left "*";
///
///     pub expr -> i64 {
///         l:expr "+" r:expr => l + r,
///         l:expr "-" r:expr => l - r,
///         l:expr "*" r:expr => l * r,
///         "(" expr ")",
///         n:NUM =>? n.parse(),
///     }
/// }
///
/// assert_eq!(calc::parse_expr("1 + 2 * 3"), Ok(7));
/// assert_eq!(calc::VERDICT, univocal::Verdict::Unambiguous);
/// ```
///
/// # What it generates
///
/// The first line names a module, which has [`VERDICT`](Verdict) and, for each `pub` rule `r`:
///
/// | Function | Returns |
/// |---|---|
/// | `parse_r(input)` | The rule's value, or the first [`Error`] |
/// | `parse_r_tree(input)` | A [`Tree`], running no actions |
/// | `parse_r_recovering(input)` | All that was [`Recovered`], if the grammar has `error` or repairs |
/// | `parse_r_tree_recovering(input)` | Likewise with a tree |
///
/// Each has a twin, such as `parse_r_with`, that also takes [`Limits`].
///
/// # Items
///
/// | Form | Meaning |
/// |---|---|
/// | `pub mod name<'a>(state: &'a mut State);` | The module, with optional generics and state for actions |
/// | `token NAME = r"regex";` | A token, whose value is its text |
/// | `skip r"regex";`, `skip none;` | What may stand between tokens; by default, white space |
/// | `token NAME = r"regex" => path;` | A token whose end a function finds; so too for `skip` |
/// | `layout NEWLINE INDENT DEDENT;` | Tokens for lines and indentation, which `#[brackets("(" ")")]` suspend |
/// | `extern Token { "+" = Token::Plus, NUM(n: i64) = Token::Num(n) }` | The tokens of an external lexer |
/// | `left "+" "-";` | A precedence level; also `right`, `nonassoc` and `precedence` |
/// | `type Error = MyError;` | What fallible actions fail with |
/// | `use path;` | An import; actions also see the enclosing module's items |
/// | `name -> Type { alternative, alternative }` | A rule; without a type it yields `()` |
/// | `list<T, S> -> Vec<T> { … }` | A rule with parameters, used as `list<expr, ",">` |
///
/// # Alternatives
///
/// | Form | Meaning |
/// |---|---|
/// | `"text"`, `"text"i` | A literal token; the same in any case |
/// | `()` | No symbols |
/// | `x?`, `x*`, `x+` | An `Option`, a `Vec`, a `Vec` that is not empty |
/// | `x ** ","`, `x ++ ","` | Separated lists; `**?` and `++?` allow a trailing separator |
/// | `(a b)`, `(a \| b)` | A group, a choice |
/// | `error`, `error!` | Where recovery may take up the parse again; the same with what was [`Caught`] as its value |
/// | `pattern:symbol` | Binds the symbol's value |
/// | `symbol@name`, a leading `@name` | Binds the span of the symbol, or of the alternative |
/// | `=> expr`, `=>? expr` | An action; one that returns a `Result` |
///
/// # Attributes
///
/// | On | Attributes |
/// |---|---|
/// | Any item, an alternative | `#[cfg(…)]`, `#[cfg_attr(…)]` |
/// | The module | `#[search(max_len = N, steps = N)]`, `#[undecided(allow \| warn \| deny)]`, `#[table(minimal \| lalr \| slr \| lr1)]`, `#[case_insensitive]`, `#[recovery(repair)]` |
/// | A token | `#[priority(N)]`, `#[contextual]`, `#[verbatim]`, `#[soft(NAME)]`, `#[display("a name")]`, `#[allow(unused, lost_words)]` |
/// | A level | `#[allow(unused, lost_words)]` |
/// | A rule | `#[display("a name")]`, `#[allow(unused)]` |
/// | An alternative | `#[prec(TOKEN \| none)]`, `#[prefer(shift \| reduce)]`, `#[tiebreak(shift \| reduce)]`, `#[tiebreak(reduce, priority = N)]`, `#[allow(unused, lost_words)]` |
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { ($crate) $($grammar)* }
    };
}

/// What generated code names. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use univocal_macros::{configured, grammar};
    pub use univocal_runtime::__private::*;
}

/// The manual, so that its Rust is tested.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/tutorial.md")]
    struct Tutorial;
    #[doc = include_str!("../docs/syntax.md")]
    struct Syntax;
    #[doc = include_str!("../docs/lexing.md")]
    struct Lexing;
    #[doc = include_str!("../docs/parsers.md")]
    struct Parsers;
    #[doc = include_str!("../docs/recovery.md")]
    struct Recovery;
    #[doc = include_str!("../docs/porting.md")]
    struct Porting;
    #[doc = include_str!("../docs/diagnostics.md")]
    struct Diagnostics;
}
