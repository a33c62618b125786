//! Parses Lua 5.4 to a typed AST: `cargo run --example lua -- [--ast] FILE…`.
//!
//! It is silent on a good file, as `luac -p` is. `compare.py` holds the two against each other.

mod ast;
mod grammar;
mod lexer;
mod scopes;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

/// The tree of `source`, or its first error after the number of the line.
fn parse(source: &[u8]) -> Result<ast::Block<'_>, String> {
    let describe = |message: &dyn std::fmt::Display, span: ast::Span| {
        let line = source[..span.start].split(|&byte| byte == b'\n').count();
        format!("{line}: {message}")
    };
    let chunk = grammar::lua::parse_chunk(lexer::Lexer::new(source));
    let chunk = chunk.map_err(|error| describe(&error.message(), error.span()))?;
    scopes::check(&chunk).map_err(|(message, span)| describe(&message, span))?;
    Ok(chunk)
}

fn run(path: &str, prints: bool) -> Result<(), String> {
    let source = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
    let chunk = parse(&source).map_err(|error| format!("{path}:{error}"))?;
    if prints {
        println!("{chunk:#?}");
    }
    Ok(())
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
