//! Parses Lua 5.4 to a typed AST. Another crate can take this module in by `#[path]`.

pub mod ast;
pub mod grammar;
mod literals;
pub mod scopes;

use bumpalo::Bump;

/// The tree of a file. It borrows names and most strings, and has all else in `arena`.
pub fn parse<'a>(file: &'a [u8], arena: &'a Bump) -> Result<ast::Block<'a>, univocal::Error> {
    grammar::lua::parse_chunk(text(file, arena), file, arena)
}

/// Strings and comments may hold any bytes, and the lexer reads a `&str`. So each byte that is not
/// UTF-8 becomes a `?`, which can stand only there, and strings take their values from the file.
pub fn text<'a>(file: &'a [u8], arena: &'a Bump) -> &'a str {
    str::from_utf8(file).unwrap_or_else(|_| {
        let mut text = bumpalo::collections::String::with_capacity_in(file.len(), arena);
        for chunk in file.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|_| '?'));
        }
        text.into_bump_str()
    })
}
