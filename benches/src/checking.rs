//! The command against Bison, on grammars from outside. Both are timed from their start.

use crate::process::{measure, univocal};
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use univocal_benches::{best_of, row, table};

/// How long Bison may look for its first unifying example.
const PATIENCE: Duration = Duration::from_secs(10);

/// The exit codes of `univocal check` that come with a verdict, and that for an ambiguous grammar.
const VERDICTS: [i32; 3] = [0, 1, 3];
const AMBIGUOUS: i32 = 1;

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

pub fn first_word(folder: &Path) -> Result<()> {
    let univocal = univocal()?;
    let mut times = Vec::new();
    for grammar in grammars(folder)? {
        let mut ours = Command::new(&univocal);
        ours.args(["check", "--json", "--first"]).arg(&grammar);
        if ours.output()?.status.code() != Some(AMBIGUOUS) {
            continue;
        }
        let Some(mut theirs) = first_unifying_example(&grammar)? else {
            continue;
        };
        for _ in 0..if theirs < 1.0 { 2 } else { 0 } {
            theirs = theirs.min(first_unifying_example(&grammar)?.unwrap_or(theirs));
        }
        let ours = best_of(3, || first_line(&mut ours))?;
        times.push((ours, theirs));
    }
    ensure!(!times.is_empty(), "no grammar has a word that both find");
    let mean = |time: fn(&(f64, f64)) -> f64| {
        (times.iter().map(|it| time(it).ln()).sum::<f64>() / times.len() as f64).exp()
    };
    let (ours, theirs) = (mean(|it| it.0), mean(|it| it.1));
    let columns = [
        "Grammars where both find one",
        "`univocal check --first`",
        "`bison -Wcounterexamples`",
        "Ratio",
        "Grammars where Bison is first",
    ];
    table("Time to the first ambiguous word, geometric mean", &columns);
    row(&[
        times.len().to_string(),
        format!("{:.1} ms", ours * 1e3),
        format!("{:.1} ms", theirs * 1e3),
        format!("{:.2}", ours / theirs),
        times.iter().filter(|it| it.1 < it.0).count().to_string(),
    ]);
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

/// The seconds until `command` prints a line.
fn first_line(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    BufReader::new(child.stdout.take().context("no pipe")?).read_line(&mut String::new())?;
    let seconds = start.elapsed().as_secs_f64();
    child.wait()?;
    Ok(seconds)
}

/// The seconds until Bison prints an example with two derivations. It is stopped there.
fn first_unifying_example(grammar: &Path) -> Result<Option<f64>> {
    let mut command = bison(grammar, "-Wcounterexamples");
    let start = Instant::now();
    let child = command.stderr(Stdio::piped()).spawn();
    let mut child = child.context("cannot run bison")?;
    let messages = BufReader::new(child.stderr.take().context("no pipe")?);
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        // Examples that do not unify are headed `First example` and `Second example`.
        let mut lines = messages.lines().map_while(Result::ok);
        let found = lines.any(|line| line.trim_start().starts_with("Example:"));
        sender.send(found.then(|| start.elapsed().as_secs_f64()))
    });
    let seconds = receiver.recv_timeout(PATIENCE).ok().flatten();
    child.kill()?;
    child.wait()?;
    Ok(seconds)
}
