//! Parses Python 3.13 to a typed AST. Another crate can take this module in by `#[path]`.

pub mod ast;
pub mod build;
mod checks;
pub mod grammar;
mod literals;
mod strings;

use bumpalo::Bump;

/// The tree of `source`. It borrows names and most strings, and has all else in `arena`.
pub fn parse<'a>(source: &'a str, arena: &'a Bump) -> Result<ast::Module<'a>, univocal::Error> {
    grammar::python::parse_file(source, &build::Builder { source, arena })
}
