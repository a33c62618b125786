//! The command against Bison, on grammars from outside. Both are timed from their start.

use crate::process::{measure, univocal};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::process::Command;
use univocal_benches::{best_of, row, table};

/// The exit codes of `univocal check` that come with a verdict.
const VERDICTS: [i32; 3] = [0, 1, 3];

pub fn postgres(folder: &Path) -> Result<()> {
    let (grammar, univocal) = (postgres_grammar(folder)?, univocal()?);
    let mut ours = Command::new(univocal);
    ours.args(["check", "--json"]).arg(&grammar);
    let mut theirs = bison(&grammar, "-Wnone");
    let ours = best_of(5, || measure(&mut ours, &VERDICTS).map(|it| it.seconds))?;
    let theirs = best_of(5, || measure(&mut theirs, &[0]).map(|it| it.seconds))?;
    let columns = ["`univocal check`", "`bison -fsyntax-only`", "Ratio"];
    table("Checking PostgreSQL's grammar", &columns);
    let times = [ours, theirs].map(|it| format!("{it:.2} s"));
    row(&[&times[0], &times[1], &format!("{:.2}", ours / theirs)]);
    Ok(())
}

pub fn postgres_grammar(folder: &Path) -> Result<PathBuf> {
    let mut grammars = grammars(folder)?.into_iter();
    let found = grammars.find(|path| path.ends_with("postgres-gram.y"));
    found.with_context(|| format!("{} has no postgres-gram.y", folder.display()))
}

fn grammars(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    let entries = std::fs::read_dir(folder);
    for entry in entries.with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(grammars(&path)?);
        } else if path.extension().is_some_and(|it| it == "y") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

fn bison(grammar: &Path, warnings: &str) -> Command {
    let mut command = Command::new("bison");
    command.args(["-fsyntax-only", warnings]).arg(grammar);
    command.env("LC_ALL", "C");
    command
}
