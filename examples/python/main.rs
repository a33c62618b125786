//! Parses Python 3.13 to a typed AST: `cargo run --example python -- [--ast] [--spans] FILE…`.
//!
//! It is silent on a good file. `--ast` prints each tree on a line as `ast.dump` does, and
//! `--spans` does so with the positions of the nodes.

mod dump;
mod encoding;
mod fields;
mod parser;
mod repr;
#[cfg(test)]
mod tests;

use bumpalo::Bump;
use std::io::Write;
use std::process::ExitCode;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Output {
    Nothing,
    Tree,
    TreeWithSpans,
}

/// The text to print for a file, or its first error after the line and the column.
fn read(file: &[u8], output: Output) -> Result<String, String> {
    let source = encoding::decode(file).map_err(|(problem, before)| {
        let before = String::from_utf8_lossy(before);
        let line = before.split('\n').count();
        let column = 1 + before.chars().rev().take_while(|&it| it != '\n').count();
        format!("{line}:{column}: {problem}")
    })?;
    let arena = Bump::new();
    let module = parser::parse(&source, &arena).map_err(|error| error.to_string())?;
    Ok(match output {
        Output::Nothing => String::new(),
        Output::Tree => dump::dump(&module, None) + "\n",
        Output::TreeWithSpans => dump::dump(&module, Some(&source)) + "\n",
    })
}

fn run(path: &str, output: Output) -> Result<(), String> {
    let file = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
    let text = read(&file, output).map_err(|error| format!("{path}:{error}"))?;
    let written = std::io::stdout().write_all(text.as_bytes());
    written.map_err(|error| format!("{path}: {error}"))
}

fn main() -> ExitCode {
    let (mut output, mut paths) = (Output::Nothing, Vec::new());
    for argument in std::env::args().skip(1) {
        match argument.as_str() {
            "--ast" => output = output.max(Output::Tree),
            "--spans" => output = Output::TreeWithSpans,
            _ => paths.push(argument),
        }
    }
    if paths.is_empty() {
        eprintln!("usage: python [--ast] [--spans] FILE…");
        return ExitCode::FAILURE;
    }
    let errors = paths.iter().filter_map(|path| run(path, output).err());
    let failures = errors.inspect(|error| eprintln!("{error}")).count();
    ExitCode::from(u8::from(failures > 0))
}
