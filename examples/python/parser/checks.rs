//! What `ast.parse` refuses although the reference's grammar allows it.
//!
//! It accepts much that only the compiler refuses, such as `return` outside a function.

use super::ast::{Expr, ExprKind, Parameters, Value};

pub type Checked<T> = Result<T, &'static str>;

pub fn defaults<'a>(all: &'a Parameters<'a>) -> Checked<&'a Parameters<'a>> {
    let positional = all.positional_only.iter().chain(all.ordinary);
    match positional.is_sorted_by_key(|it| it.default.is_some()) {
        true => Ok(all),
        false => Err("a parameter without a default follows one with a default"),
    }
}

/// The name after `as` or `**` in a pattern, which is `None` for the wildcard.
pub fn binding(name: Option<&str>) -> Checked<&str> {
    name.ok_or("`_` cannot be bound here")
}

/// The `r` of `f"{x!r}"`.
pub fn conversion(name: &str, touches_mark: bool) -> Checked<char> {
    match name.parse() {
        Ok(letter @ ('s' | 'r' | 'a')) if touches_mark => Ok(letter),
        _ => Err("a conversion is `!s`, `!r` or `!a`"),
    }
}

/// The text of a bytes literal.
pub fn ascii(text: &str) -> Checked<()> {
    let problem = "a bytes literal can hold only ASCII characters";
    text.is_ascii().then_some(()).ok_or(problem)
}

/// Adjacent literals.
pub fn same_kind(literals: &[Expr<'_>]) -> Checked<()> {
    let is_bytes = |it: &Expr<'_>| matches!(it.kind, ExprKind::Constant(Value::Bytes(_)));
    match literals.iter().all(is_bytes) || !literals.iter().any(is_bytes) {
        true => Ok(()),
        false => Err("bytes cannot be joined to a string"),
    }
}
