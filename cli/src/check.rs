//! `univocal check`: the macro's review, on each grammar of each file.

use crate::baseline::Baseline;
use crate::checked::Status;
use crate::source::Source;
use crate::terminal::{self, Output};
use crate::{args, html, json, read};
use clap::ArgMatches;

/// Returns the exit code.
pub(crate) fn run(matches: &ArgMatches, out: &mut Output) -> Result<u8, String> {
    let (as_json, as_html) = (matches.get_flag("json"), matches.get_flag("html"));
    let mut worst = Status::Unambiguous;
    let mut baseline = Baseline::open(matches).inspect_err(|why| {
        for path in args::files(matches).into_iter().filter(|_| as_json) {
            out.print(&json::unreadable(path, why));
        }
    })?;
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
        let cfg = &args::configuration(matches);
        let all = match &mut baseline {
            Some(baseline) => baseline.check((path, &source), cfg, &adjust),
            None => read::check_under(&source, cfg, &adjust)
                .into_iter()
                .map(|it| (it, None))
                .collect(),
        };
        for (checked, comparison) in all {
            let comparison = comparison.as_ref();
            worst = worst.max(comparison.map_or(checked.status(), |it| it.status(&checked)));
            if as_json {
                out.print(&json::report_against(&checked, comparison));
            } else if as_html {
                sections += &html::section(&checked);
            } else {
                out.print(&terminal::report(&checked, comparison));
            }
        }
    }
    if !sections.is_empty() {
        out.print(&html::page(&sections));
    }
    baseline.map_or(Ok(()), |it| it.close(worst))?;
    Ok(worst.exit_code())
}
