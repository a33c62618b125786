//! `univocal check`: the macro's review, on each grammar of each file.

use crate::checked::Status;
use crate::source::Source;
use crate::terminal::{self, Output};
use crate::{args, html, json, read};
use clap::ArgMatches;

/// Returns the exit code.
pub(crate) fn run(matches: &ArgMatches, out: &mut Output) -> u8 {
    let (as_json, as_html) = (matches.get_flag("json"), matches.get_flag("html"));
    let mut worst = Status::Unambiguous;
    let mut sections = String::new();
    for path in args::files(matches) {
        let source = match Source::read(path) {
            Ok(source) => source,
            Err(why) => {
                worst = Status::BadInput;
                if as_json {
                    out.print(&json::unreadable(path, &why));
                }
                terminal::complain(&why);
                continue;
            }
        };
        let adjust = |options: &mut _| args::adjust(matches, options);
        for checked in read::check_under(&source, &args::configuration(matches), &adjust) {
            worst = worst.max(checked.status());
            if as_json {
                out.print(&json::report(&checked));
            } else if as_html {
                sections += &html::section(&checked);
            } else {
                out.print(&terminal::report(&checked));
            }
        }
    }
    if !sections.is_empty() {
        out.print(&html::page(&sections));
    }
    worst.exit_code()
}
