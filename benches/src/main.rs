//! Measures univocal against its peers in one run, and prints the tables of docs/performance.md.

mod building;
mod c_grammar;
mod checking;
mod files;
mod languages;
mod parsing;
mod process;
mod recovery;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use std::path::PathBuf;

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// What to measure; everything if none is named.
    sections: Vec<Section>,
    /// A folder of Bison grammars (`.y`, at any depth), one of them `postgres-gram.y`.
    #[arg(long, value_name = "FOLDER")]
    grammars: Option<PathBuf>,
    /// The folder of Python 3.13's standard library.
    #[arg(long, value_name = "FOLDER")]
    python: Option<PathBuf>,
    /// A folder of Lua files, at any depth.
    #[arg(long, value_name = "FOLDER")]
    lua: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Parsing Python, against rustpython-parser and ruff. Needs `--python`.
    Python,
    /// Parsing Lua, against `luac5.4`. Needs `--lua`.
    Lua,
    /// Parsing JSON and arithmetic, against other generators and combinators.
    Parse,
    /// What contextual tokens, conflicts, recovery and trees cost.
    Features,
    /// Repairs of real files, also against grmtools. Needs `--python` and `--lua`.
    Recovery,
    /// What a JSON parser adds to a binary, against rust-peg.
    Size,
    /// Time and memory at ten times the input.
    Growth,
    /// A clean build, against LALRPOP and rust-peg.
    Build,
    /// A rebuild after an edit to a C grammar, against LALRPOP.
    Rebuild,
    /// What large lexers cost the macro, with and without `build-override`.
    Lexers,
    /// PostgreSQL's grammar through the macro. Needs `--grammars`.
    Postgres,
    /// Checking PostgreSQL's grammar, against Bison. Needs `--grammars`.
    Check,
}

fn main() -> Result<()> {
    let Arguments {
        sections,
        grammars,
        python,
        lua,
    } = Arguments::parse();
    let all = sections.is_empty().then(Section::value_variants);
    for section in all.unwrap_or(&sections) {
        match (section, &grammars, &python, &lua) {
            (Section::Python, _, Some(folder), _) => languages::python(folder)?,
            (Section::Lua, .., Some(folder)) => languages::lua(folder)?,
            (Section::Parse, ..) => parsing::run()?,
            (Section::Features, ..) => parsing::features()?,
            (Section::Recovery, _, Some(python), Some(lua)) => recovery::run(python, lua)?,
            (Section::Size, ..) => building::size()?,
            (Section::Growth, ..) => process::run_sibling("growth")?,
            (Section::Build, ..) => building::clean_build()?,
            (Section::Rebuild, ..) => building::rebuild()?,
            (Section::Lexers, ..) => building::lexers()?,
            (Section::Postgres, Some(folder), ..) => building::postgres(folder)?,
            (Section::Check, Some(folder), ..) => checking::postgres(folder)?,
            _ => eprintln!("A section is left out, since it needs a folder: see `--help`."),
        }
    }
    Ok(())
}
