//! Parses Lua 5.4 to a typed AST: `cargo run --example lua -- [--ast] FILE…`.
//!
//! It is silent on a good file, as `luac -p` is.

mod parser;
#[cfg(test)]
mod tests;

use bumpalo::Bump;
use parser::ast::{Block, Span};
use std::io::Write;
use std::process::ExitCode;

/// `Debug` recurses, so `--ast` prints no deeper tree.
const MAX_PRINTED_DEPTH: usize = 300;

/// The tree of `file` and its depth, or its first error after the number of the line.
fn parse<'a>(file: &'a [u8], arena: &'a Bump) -> Result<(Block<'a>, usize), String> {
    let describe = |message: &dyn std::fmt::Display, span: Span| {
        let line = file[..span.start].split(|&byte| byte == b'\n').count();
        format!("{line}: {message}")
    };
    let chunk = parser::parse(file, arena).map_err(|it| describe(&it.message(), it.span()))?;
    let depth =
        parser::scopes::check(&chunk).map_err(|(message, span)| describe(&message, span))?;
    Ok((chunk, depth))
}

/// The text to print for `file`.
fn read(file: &[u8], prints: bool) -> Result<String, String> {
    match parse(file, &Bump::new())? {
        _ if !prints => Ok(String::new()),
        (chunk, ..=MAX_PRINTED_DEPTH) => Ok(format!("{chunk:#?}\n")),
        (_, depth) => Err(format!("1: a tree of {depth} levels is too deep to print")),
    }
}

fn run(path: &str, prints: bool) -> Result<(), String> {
    let file = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
    let text = read(&file, prints).map_err(|error| format!("{path}:{error}"))?;
    let written = std::io::stdout().write_all(text.as_bytes());
    written.map_err(|error| format!("{path}: {error}"))
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|it| it == "--ast");
    if paths.is_empty() {
        eprintln!("usage: lua [--ast] FILE…");
        return ExitCode::FAILURE;
    }
    let errors = paths
        .iter()
        .filter_map(|it| run(it, !flags.is_empty()).err());
    let failures = errors.inspect(|error| eprintln!("{error}")).count();
    ExitCode::from(u8::from(failures > 0))
}
