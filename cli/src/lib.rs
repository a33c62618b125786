//! The `univocal` command, as a library for its tests and fuzzers.
//!
//! This crate's items are an implementation detail, and change without notice.

#![doc(hidden)]

mod args;
pub mod bison;
mod check;
mod checked;
mod json;
mod progress;
pub mod source;
pub mod subject;
mod terminal;

use checked::Status;
use std::process::ExitCode;

/// Runs the command on the process's arguments.
pub fn run() -> ExitCode {
    let matches = args::command().get_matches();
    let mut out = terminal::Output::default();
    let status = match matches.subcommand() {
        Some(("check", matches)) => check::run(matches, &mut out),
        _ => unreachable!("clap requires a known subcommand"),
    };
    let status = if out.failed() {
        Status::BadInput
    } else {
        status
    };
    ExitCode::from(status.exit_code())
}
