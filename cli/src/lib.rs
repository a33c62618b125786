//! The `univocal` command, as a library for its tests and fuzzers.
//!
//! This crate's items are an implementation detail, and change without notice.

#![doc(hidden)]

mod args;
mod baseline;
pub mod bison;
mod cfg;
mod check;
pub mod checked;
pub mod convert;
mod foreign;
mod graph;
pub mod html;
pub mod import;
pub mod json;
mod notation;
mod progress;
pub mod read;
mod rust;
mod select;
pub mod source;
pub mod splice;
mod terminal;
mod trace;

use checked::Status;
use std::process::ExitCode;

/// Runs the command on the process's arguments.
pub fn run() -> ExitCode {
    let matches = args::command().get_matches();
    let mut out = terminal::Output::default();
    let result = match matches.subcommand() {
        Some(("check", matches)) => check::run(matches, &mut out),
        Some(("graph", matches)) => graph::run(matches, &mut out).map(|()| 0),
        Some(("trace", matches)) => trace::run(matches, &mut out).map(|()| 0),
        Some(("convert", matches)) => convert::run(matches, &mut out).map(|()| 0),
        _ => unreachable!("clap requires a known subcommand"),
    };
    match result.inspect_err(|why| terminal::complain(why)) {
        Ok(code) if !out.failed() => code.into(),
        _ => Status::BadInput.exit_code().into(),
    }
}
