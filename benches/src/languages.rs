//! The examples on real files, against the parsers that people use for those languages.

#[allow(dead_code, reason = "it has all of the example's tree")]
#[path = "../../examples/python/parser/mod.rs"]
mod python;

use crate::files;
use crate::process::{cargo, checkout, measure, output};
use crate::recovery::repairing;
use anyhow::{Result, ensure};
use bumpalo::Bump;
use rustpython_parser::Parse;
use std::path::Path;
use std::process::Command;
use univocal_benches::{row, seconds, table};

/// Parses a file, and gives the seconds for that and the number of its statements.
type Contender = fn(&str) -> (f64, Option<usize>);

/// Times `parse` but neither `count` nor dropping the tree.
fn timed<T>(
    parse: impl FnOnce() -> Option<T>,
    count: impl FnOnce(&T) -> usize,
) -> (f64, Option<usize>) {
    let mut tree = None;
    (seconds(|| tree = parse()), tree.as_ref().map(count))
}

const PYTHON: [Contender; 3] = [
    |text| {
        let arena = Bump::new();
        timed(|| python::parse(text, &arena).ok(), |it| it.body.len())
    },
    |text| {
        timed(
            || rustpython_parser::ast::Suite::parse(text, "").ok(),
            Vec::len,
        )
    },
    |text| {
        timed(
            || ruff_python_parser::parse_module(text).ok(),
            |it| it.syntax().body.len(),
        )
    },
];

const MODES: [Contender; 3] = [
    PYTHON[0],
    |source| {
        use repairing::python::{build::Builder, grammar::python};
        let arena = &Bump::new();
        let parse = || python::parse_file_recovering(source, &Builder { source, arena }).value;
        timed(parse, |it| it.body.len())
    },
    |text| {
        timed(
            || python::grammar::python::parse_file_tree(text).ok(),
            |_| 0,
        )
    },
];

/// The sum over `texts` of each contender's best time. They take turns.
fn race(texts: &[String], contenders: [Contender; 3], runs: usize) -> [f64; 3] {
    let mut sums = [0.0; 3];
    for text in texts {
        let mut best = [f64::INFINITY; 3];
        for (index, parse) in contenders.iter().enumerate().cycle().take(3 * runs) {
            best[index] = best[index].min(parse(text).0);
        }
        sums = [0, 1, 2].map(|it| sums[it] + best[it]);
    }
    sums
}

pub fn python(folder: &Path) -> Result<()> {
    let is_debug = cfg!(debug_assertions);
    let files = files::read(folder, "py")?.into_iter().map(|(_, text)| text);
    let mut texts = Vec::new();
    for text in files.step_by(if is_debug { 8 } else { 1 }) {
        // rustpython-parser lacks some of Python 3.12.
        if let [Some(ours), Some(one), Some(other)] = PYTHON.map(|parse| parse(&text).1) {
            ensure!([one, other] == [ours; 2], "the parsers disagree");
            texts.push(text);
        }
    }
    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let times = race(&texts, PYTHON, if is_debug { 1 } else { 3 });
    let columns = [
        "Build",
        "Input",
        "univocal",
        "rustpython-parser",
        "ruff",
        "To rustpython-parser",
        "To ruff",
    ];
    table("Python's standard library, to an AST", &columns);
    let mut cells = vec![if is_debug { "Debug" } else { "Release" }.to_owned()];
    cells.push(format!("{} files, {megabytes:.0} MB", texts.len()));
    cells.extend(times.map(|time| format!("{:.1} MB/s", megabytes / time)));
    cells.extend([1, 2].map(|peer| format!("{:.2}", times[peer] / times[0])));
    row(&cells);
    if is_debug {
        return Ok(());
    }
    let [plain, recovering, tree] = race(&texts, MODES, 3);
    table(
        "The same files, as a ratio to the time of a plain parse",
        &["Recovering", "To a syntax tree"],
    );
    row(&[recovering, tree].map(|time| format!("{:.2}", time / plain)));
    Ok(())
}

pub fn lua(folder: &Path) -> Result<()> {
    output(&mut cargo(
        checkout(),
        &["build", "--release", "--example", "lua"],
    ))?;
    let mut ours = Command::new(checkout().join("target/release/examples/lua"));
    let mut files = files::read(folder, "lua")?;
    files.retain(|(path, _)| {
        Command::new("luac5.4")
            .arg("-p")
            .arg(path)
            .output()
            .is_ok_and(|it| it.status.success())
    });
    // `luac` takes only so many files at a time, so each gets them all as one.
    let texts = files
        .iter()
        .filter(|(_, text)| !text.starts_with(['#', '\u{feff}']));
    let text = String::from_iter(texts.map(|(_, text)| format!("_ = function(...) {text}\nend\n")));
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, &text)?;
    let mut peer = Command::new("luac5.4");
    let mut best = [f64::INFINITY; 2];
    let mut commands = [ours.arg(file.path()), peer.arg("-p").arg(file.path())];
    for _ in 0..15 {
        for (best, command) in best.iter_mut().zip(&mut commands) {
            *best = best.min(measure(command, &[0])?.busy);
        }
    }
    table(
        "Real Lua files, as a process",
        &["Input", "The example", "`luac5.4 -p`", "Speed to `luac`"],
    );
    let [ours, peer] = best.map(|time| format!("{:.0} ms", time * 1e3));
    row(&[
        format!("{:.1} MB", text.len() as f64 / 1e6),
        ours,
        peer,
        format!("{:.2}", best[1] / best[0]),
    ]);
    Ok(())
}
