//! Reads TOML 1.0: `cargo run --example toml -- FILE…` prints each file's value on one line, in
//! the tagged JSON of toml-test.

mod document;
mod grammar;
mod literals;
#[cfg(test)]
mod tests;
mod value;

use std::io::Write;
use std::process::ExitCode;

/// The root table of a file, or its first error after the line and the column.
fn parse(file: &[u8]) -> Result<value::Table<'_>, String> {
    let text = str::from_utf8(file).map_err(|error| {
        let before = String::from_utf8_lossy(&file[..error.valid_up_to()]);
        let line = before.split('\n').count();
        let column = 1 + before.chars().rev().take_while(|&it| it != '\n').count();
        format!("{line}:{column}: this is not UTF-8")
    })?;
    let mut document = document::Document::default();
    grammar::toml::parse_file(text, &mut document).map_err(|error| error.to_string())?;
    Ok(document.root)
}

fn run(path: &str) -> Result<(), String> {
    let file = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
    let table = parse(&file).map_err(|error| format!("{path}:{error}"))?;
    writeln!(std::io::stdout(), "{}", table.tagged()).map_err(|error| format!("{path}: {error}"))
}

fn main() -> ExitCode {
    let paths = Vec::from_iter(std::env::args().skip(1));
    if paths.is_empty() {
        eprintln!("usage: toml FILE…");
        return ExitCode::FAILURE;
    }
    let errors = paths.iter().filter_map(|path| run(path).err());
    let failures = errors.inspect(|error| eprintln!("{error}")).count();
    ExitCode::from(u8::from(failures > 0))
}
