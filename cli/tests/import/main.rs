//! LALRPOP and grmtools files: what the command says of them, and what their converted parsers do.

// Some grammars ask for a feature that does not exist.
#![allow(unexpected_cfgs)]

mod grmtools;
#[allow(dead_code)]
#[path = "../command/helpers.rs"]
mod helpers;
mod lalrpop;
mod parsers;

use helpers::{Run, run};

/// The line and the column of the first diagnostic, and its message.
fn first_said(run: &Run) -> String {
    let said = &run.json()["diagnostics"][0];
    let message = said["message"].as_str().unwrap();
    format!("{}:{}: {message}", said["line"], said["column"])
}

/// Sees that `check` and `convert` both refuse the file, and that `check` says `expected`.
fn assert_refused(name: &str, text: &str, expected: &str) {
    let checked = run("check --json", name, text);
    assert_eq!(
        (checked.code, &*first_said(&checked)),
        (2, expected),
        "{text}"
    );
    let converted = run("convert", name, text);
    assert_eq!(converted.code, 2, "{text}");
    assert!(converted.err.contains(expected.split_once(": ").unwrap().1));
}
