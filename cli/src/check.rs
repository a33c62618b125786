//! `univocal check`: the macro's review, on each grammar of each file.

use crate::checked::{Checked, Status};
use crate::progress::Progress;
use crate::source::Source;
use crate::subject::{self, Reading};
use crate::terminal::{self, Output};
use crate::{args, json};
use clap::ArgMatches;
use std::path::PathBuf;
use univocal_core::review::review_with;

pub(crate) fn run(matches: &ArgMatches, out: &mut Output) -> Status {
    let as_json = matches.get_flag("json");
    let mut worst = Status::Unambiguous;
    for path in matches.get_many::<PathBuf>("file").into_iter().flatten() {
        let source = match Source::read(path) {
            Ok(source) => source,
            Err(why) => {
                worst = Status::BadInput;
                if as_json {
                    out.print(&json::unreadable(path, &why));
                } else {
                    terminal::complain(&why);
                }
                continue;
            }
        };
        for reading in subject::read(&source) {
            let checked = check(&source, reading, matches);
            worst = worst.max(checked.status());
            if as_json {
                out.print(&json::report(&checked));
            } else {
                out.print(&terminal::report(&checked));
            }
        }
    }
    worst
}

fn check<'a>(source: &'a Source, mut reading: Reading, matches: &ArgMatches) -> Checked<'a> {
    let mut review = None;
    if let Some(subject) = &mut reading.subject {
        subject.options = args::check_options(matches, subject.options);
        let mut progress = Progress::new(&source.name, subject.options.bounds.steps);
        let (grammar, speller) = (&subject.grammar, &*subject.speller);
        let on_step = &mut |steps| progress.show(steps);
        match review_with(grammar, &subject.options, speller, on_step) {
            Ok(done) => reading
                .diagnostics
                .append(&mut review.insert(done).diagnostics),
            Err(too_large) => reading.diagnostics.push(too_large),
        }
    }
    Checked {
        source,
        reading,
        review,
    }
}
