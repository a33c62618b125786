//! How well repairs mend real files in which one token is deleted, inserted or replaced.

mod grmtools;
mod lua_grammar;

/// The examples with repairs turned on, and the grammar that grmtools has too.
#[allow(dead_code, reason = "it has all of each example's tree")]
pub mod repairing {
    include!(concat!(env!("OUT_DIR"), "/repairing.rs"));
}

use crate::files;
use anyhow::Result;
use bumpalo::Bump;
use fastrand::Rng;
use repairing::{lua, plain_lua, python};
use std::path::Path;
use univocal::{Error, Tree};
use univocal_benches::{row, seconds, table};

/// How many broken files each language is tried on, and how many of them grmtools gets.
const BROKEN: usize = 3000;
const RACED: usize = 500;

/// Larger files only take longer.
const LARGEST: usize = 60_000;

type ToTree = fn(&str) -> Result<Tree<'_>, Error>;

/// Whether there is a value, and how many errors.
type Outcome = (bool, usize);

type Parse<'a> = &'a dyn Fn(&str) -> Outcome;

pub fn run(python_folder: &Path, lua_folder: &Path) -> Result<()> {
    let columns = [
        "Language",
        "Broken files",
        "Exactly one error",
        "A value",
        "Time for each",
    ];
    table("Repairs of one mistake", &columns);
    let texts = broken(lua_folder, "lua", BROKEN, |it| {
        lua::grammar::lua::parse_chunk_tree(it)
    })?;
    study("Lua", &texts, &|text| {
        let arena = &Bump::new();
        let parsed = lua::grammar::lua::parse_chunk_recovering(text, text.as_bytes(), arena);
        (parsed.value.is_some(), parsed.errors.len())
    });
    let texts = broken(python_folder, "py", BROKEN, |it| {
        python::grammar::python::parse_file_tree(it)
    })?;
    study("Python", &texts, &|source| {
        let arena = &Bump::new();
        let new = &python::build::Builder { source, arena };
        let parsed = python::grammar::python::parse_file_recovering(source, new);
        (parsed.value.is_some(), parsed.errors.len())
    });

    let texts = broken(lua_folder, "lua", RACED, |it| {
        plain_lua::parse_block_tree(it)
    })?;
    let (title, peer) = (
        format!("{RACED} broken Lua files, on one grammar"),
        grmtools::Parser::new()?,
    );
    table(&title, &["Parser", "Repaired", "Errors", "Time"]);
    let ours = |text: &str| {
        let parsed = plain_lua::parse_block_recovering(text);
        (parsed.value.is_some(), parsed.errors.len())
    };
    let contenders: [(_, Parse<'_>); 2] = [("univocal", &ours), ("lrpar", &|it| peer.parse(it))];
    for (name, parse) in contenders {
        let (outcomes, time) = outcomes(&texts, parse);
        let repaired = outcomes.iter().filter(|it| it.0).count();
        let errors: usize = outcomes.iter().map(|it| it.1).sum();
        row(&[
            name.to_owned(),
            repaired.to_string(),
            errors.to_string(),
            format!("{time:.2} s"),
        ]);
    }
    Ok(())
}

fn outcomes(texts: &[String], parse: Parse<'_>) -> (Vec<Outcome>, f64) {
    let mut outcomes = Vec::new();
    let time = seconds(|| outcomes.extend(texts.iter().map(|text| parse(text))));
    (outcomes, time)
}

fn study(language: &str, texts: &[String], parse: Parse<'_>) {
    let (outcomes, time) = outcomes(texts, parse);
    let share = |holds: fn(&&Outcome) -> bool| {
        format!(
            "{:.1}%",
            100.0 * outcomes.iter().filter(holds).count() as f64 / texts.len() as f64
        )
    };
    let each = format!("{:.2} ms", 1e3 * time / texts.len() as f64);
    row(&[
        language.to_owned(),
        texts.len().to_string(),
        share(|it| it.1 == 1),
        share(|it| it.0),
        each,
    ]);
}

/// Copies of valid files, each with one edit that makes it invalid. A new token comes from the file.
fn broken(folder: &Path, extension: &str, count: usize, parse: ToTree) -> Result<Vec<String>> {
    let mut files = files::read(folder, extension)?;
    files.retain(|(_, text)| {
        text.len() < LARGEST && parse(text).is_ok_and(|it| !it.root().span().is_empty())
    });
    anyhow::ensure!(!files.is_empty(), "{} has no such file", folder.display());
    let (mut random, mut texts) = (Rng::with_seed(1), Vec::new());
    while texts.len() < count {
        let (_, text) = &files[random.usize(..files.len())];
        let tree = parse(text)?;
        let tokens = tree
            .root()
            .descendants()
            .filter(|it| it.is_token() && !it.text().is_empty());
        let tokens = Vec::from_iter(tokens.map(|it| it.span()));
        let [at, other] = [(); 2].map(|()| tokens[random.usize(..tokens.len())].clone());
        let (head, tail) = (&text[..at.start], &text[at.end..]);
        let edited = match random.usize(..3) {
            0 => format!("{head}{}", tail.trim_start_matches(' ')),
            1 => format!("{head}{} {}{tail}", &text[other], &text[at]),
            _ => format!("{head}{}{tail}", &text[other]),
        };
        if parse(&edited).is_err() {
            texts.push(edited);
        }
    }
    Ok(texts)
}
