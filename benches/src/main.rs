//! Measures univocal against its peers in one run, and prints the tables of docs/performance.md.

mod building;
mod c_grammar;
mod checking;
mod parsing;
mod process;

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
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Parsing speed, against rust-peg and LALRPOP.
    Parse,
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
    /// The time to the first ambiguous word, against Bison. Needs `--grammars`.
    FirstWord,
}

fn main() -> Result<()> {
    let Arguments { sections, grammars } = Arguments::parse();
    let all = sections.is_empty().then(Section::value_variants);
    for section in all.unwrap_or(&sections) {
        match (section, &grammars) {
            (Section::Parse, _) => parsing::run()?,
            (Section::Growth, _) => process::run_sibling("growth")?,
            (Section::Build, _) => building::clean_build()?,
            (Section::Rebuild, _) => building::rebuild()?,
            (Section::Lexers, _) => building::lexers()?,
            (Section::Postgres, Some(folder)) => building::postgres(folder)?,
            (Section::Check, Some(folder)) => checking::postgres(folder)?,
            (Section::FirstWord, Some(folder)) => checking::first_word(folder)?,
            (_, None) => eprintln!("A section is left out, since it needs `--grammars FOLDER`."),
        }
    }
    Ok(())
}
