//! The command line.

use crate::cfg::{self, Configuration};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use std::path::{Path, PathBuf};
use univocal_core::build::lr::TableKind;
use univocal_core::model::options::Options;
use univocal_core::model::verdict::Bounds;

/// The tables, by their names in `#[table]` and `--table`.
const TABLES: [(&str, TableKind); 4] = [
    ("slr", TableKind::Slr),
    ("lalr", TableKind::Lalr),
    ("lr1", TableKind::Lr1),
    ("minimal", TableKind::Minimal),
];

pub(crate) fn table_name(kind: TableKind) -> &'static str {
    let named = TABLES.iter().find(|(_, known)| *known == kind);
    named.expect("every table has a name").0
}

pub(crate) fn command() -> Command {
    Command::new("univocal")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Checks univocal, Bison, LALRPOP and grmtools grammars for ambiguity")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([check(), graph(), trace(), convert()])
}

fn check() -> Command {
    let files = file("Rust files with `grammar!` blocks, or Bison, LALRPOP or grmtools files")
        .num_args(1..);
    Command::new("check")
        .about("Looks for a word with two parses, or a proof that there is none")
        .after_help("Exit codes: 0 unambiguous, 1 ambiguous, 2 bad input, 3 undecided")
        .args([
            files,
            flag("json", "Print one JSON object a line, one for each grammar"),
            flag("html", "Print one self-contained HTML page").conflicts_with("json"),
            flag("deep", "Search for a few seconds more than a build would"),
            option("steps", "N", "The most work to spend").value_parser(value_parser!(u64)),
            option("max-len", "N", "The longest word to look for, in tokens")
                .value_parser(value_parser!(u32)),
            flag(
                "first",
                "Stop at the first ambiguous word; skip fixes and the precedence audit",
            ),
            baseline(
                "baseline",
                "Show and fail on only the conflicts that this file lacks",
            ),
            baseline(
                "write-baseline",
                "Record the conflicts that are ambiguous or open in this file",
            )
            .conflicts_with_all(["baseline", "first"]),
            table(),
            cfg(),
        ])
}

fn graph() -> Command {
    let conflict = "Draw only what is around the conflict of this number, counted from 1";
    Command::new("graph")
        .about("Prints a grammar's SR-automaton as DOT, for Graphviz")
        .args([
            file("A Rust file with a `grammar!` block, or a Bison, LALRPOP or grmtools file"),
            option("conflict", "N", conflict).value_parser(value_parser!(usize)),
            option(
                "module",
                "NAME",
                "The block to draw, if the file has several",
            ),
            table(),
            cfg(),
        ])
}

fn trace() -> Command {
    let bound = |name, help| {
        option(name, "N", help)
            .value_parser(value_parser!(u32))
            .default_value("4")
    };
    let conflict = "Analyse only the conflict of this number, counted from 1";
    Command::new("trace")
        .about("Runs the search of Quaglia's paper, and prints its guesses and validations")
        .args([
            file("A file with a grammar, as for `check`"),
            bound(
                "l1",
                "Guess words shorter than this on the way to a conflict",
            ),
            bound("l2", "Guess words shorter than this from there to the end"),
            option("steps", "N", "The most work to spend")
                .value_parser(value_parser!(u64))
                .default_value("20000000"),
            option("conflict", "N", conflict).value_parser(value_parser!(usize)),
            option(
                "module",
                "NAME",
                "The block to search, if the file has several",
            ),
            table(),
            cfg(),
        ])
}

fn convert() -> Command {
    Command::new("convert")
        .about("Prints another tool's grammar as a `grammar!` block")
        .arg(file(
            "A LALRPOP or grmtools file, or a Bison file, whose actions are left out",
        ))
}

fn file(help: &'static str) -> Arg {
    let file = Arg::new("file").value_name("FILE").help(help);
    file.required(true).value_parser(value_parser!(PathBuf))
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .help(help)
        .action(ArgAction::SetTrue)
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

fn baseline(name: &'static str, help: &'static str) -> Arg {
    let option = option(name, "FILE", help).conflicts_with("html");
    option.value_parser(value_parser!(PathBuf))
}

fn table() -> Arg {
    let kinds = PossibleValuesParser::new(TABLES.map(|(name, _)| name)).map(|name| {
        let named = TABLES.iter().find(|(known, _)| *known == name);
        named.expect("clap takes only these names").1
    });
    option(
        "table",
        "KIND",
        "The table to build, in place of the grammar's own",
    )
    .value_parser(kinds)
}

fn cfg() -> Arg {
    let help = r#"Set an option for `#[cfg]`, as `name` or `name="value"`; may be repeated"#;
    let option = option("cfg", "SPEC", help).action(ArgAction::Append);
    option.value_parser(cfg::flag)
}

/// The options that `--cfg` sets.
pub(crate) fn configuration(matches: &ArgMatches) -> Configuration {
    Configuration::new(matches.get_many("cfg").into_iter().flatten().cloned())
}

/// Changes a grammar's own options as the flags of `check` say.
pub(crate) fn adjust(matches: &ArgMatches, options: &mut Options) {
    let bounds = &mut options.bounds;
    if matches.get_flag("deep") {
        bounds.steps = bounds.steps.max(Bounds::DEEP.steps);
        bounds.max_len = bounds.max_len.max(Bounds::DEEP.max_len);
    }
    bounds.steps = *matches.get_one("steps").unwrap_or(&bounds.steps);
    bounds.max_len = *matches.get_one("max-len").unwrap_or(&bounds.max_len);
    bounds.first_only = matches.get_flag("first");
    adjust_table(matches, options);
}

pub(crate) fn adjust_table(matches: &ArgMatches, options: &mut Options) {
    options.table = *matches.get_one("table").unwrap_or(&options.table);
}

/// The files that the command is to work on: at least one.
pub(crate) fn files(matches: &ArgMatches) -> Vec<&Path> {
    let files = matches.get_many::<PathBuf>("file").into_iter().flatten();
    files.map(PathBuf::as_path).collect()
}
