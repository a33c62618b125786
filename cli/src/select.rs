//! The one grammar, and perhaps the one conflict, that `graph` and `trace` are asked about.

use crate::checked::{Checked, Subject};
use crate::source::Source;
use crate::{args, read, terminal};
use clap::ArgMatches;
use univocal_core::explain::count;

/// Calls `show` with the grammar, whose table is built but not searched, and the position of the
/// conflict that `--conflict` names.
pub(crate) fn with_table(
    matches: &ArgMatches,
    show: impl FnOnce(&Subject, Option<usize>) -> Result<(), String>,
) -> Result<(), String> {
    let source = Source::read(args::files(matches)[0])?;
    let all = read::check_under(&source, &args::configuration(matches), &|options| {
        args::adjust_table(matches, options);
        (options.bounds.steps, options.bounds.first_only) = (0, true);
    });
    let checked = choose(&all, matches.get_one("module"))?;
    let Some(subject) = &checked.subject else {
        terminal::print_aside(&terminal::diagnostics(
            &source,
            &checked.sites,
            &checked.diagnostics,
        ));
        return Err("the grammar has errors, so it has no automaton".into());
    };
    let conflicts = subject.review().table.conflicts.len();
    match matches.get_one::<usize>("conflict") {
        Some(&number) if !(1..=conflicts).contains(&number) => {
            let conflicts = count(conflicts, "conflict");
            Err(format!(
                "there is no conflict {number}: the table has {conflicts}"
            ))
        }
        number => show(subject, number.map(|it| it - 1)),
    }
}

fn choose<'a>(all: &'a [Checked], module: Option<&String>) -> Result<&'a Checked<'a>, String> {
    let names: Vec<_> = all.iter().filter_map(|it| it.name.as_deref()).collect();
    let names = names.join(", ");
    match (all, module) {
        ([only], None) => Ok(only),
        (_, None) => Err(format!(
            "the file has several grammars; pick one with `--module`: {names}"
        )),
        (_, Some(name)) => {
            let named = all.iter().find(|it| it.name.as_ref() == Some(name));
            named.ok_or_else(|| format!("the file has no grammar with the module `{name}`"))
        }
    }
}
