//! Files as people save them, and the places that output goes.

use crate::helpers::{SUM, command, folder, run, run_among};
use std::process::Stdio;

const BISON: &str = "%token a // é\n%%\n/* é */\te: e '+' e | a;\n";
const RUST: &str = "// é\ngrammar! { mod m;\n/* é */\tpub e { e \"+\" e, \"a\" } }\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|it| u8::try_from(it).unwrap()).collect()
}

#[test]
fn every_way_to_save_a_file_gives_the_same_report() {
    for (name, text, column) in [("my grammar.y", BISON, 12), ("my grammar.rs", RUST, 17)] {
        // The edits of fixes count bytes, and have a test of their own.
        let report = |file: &[u8]| {
            let mut report = run("check --json", name, file).json();
            report["diagnostics"][0]["fixes"].take();
            report
        };
        let clean = report(text.as_bytes());
        let error = &clean["diagnostics"][0];
        assert_eq!(
            (error["line"].as_u64(), error["column"].as_u64()),
            (Some(3), Some(column))
        );
        let marked = format!("\u{feff}{text}");
        let variants = [
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().into(),
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            latin1(text),
        ];
        for variant in variants {
            assert_eq!(report(&variant), clean, "{variant:?}");
        }
    }
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    let cases = [
        (latin1("%% s: \"é\";"), "this text is not valid UTF-8"),
        (latin1("%% é: ;"), "save it as UTF-8"),
        (b"\xff\xfe%\0%".to_vec(), "it starts as UTF-16"),
        (b"\xff\xfe\0\0%\0\0\0".to_vec(), "it is UTF-32"),
        (b"\x7fELF\0\0".to_vec(), "it is not text"),
        (vec![b' '; (16 << 20) + 1], "over the limit of 16 MiB"),
        (Vec::new(), "expected a declaration"),
    ];
    for (bytes, cause) in cases {
        let run = run("check", "g.y", bytes);
        assert!(
            run.code == 2 && (run.out + &run.err).contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn a_pattern_is_not_guessed_at() {
    let text = |pattern| {
        latin1(&format!(
            "grammar! {{ /** é */ mod m; token A = {pattern:?}; pub s {{ A }} }}"
        ))
    };
    assert_eq!(run("check", "g.rs", text("e")).code, 0);
    assert!(
        run("check", "g.rs", text("é"))
            .out
            .contains("not valid UTF-8")
    );
}

#[test]
fn a_missing_file_and_a_folder_are_named() {
    for subcommand in ["check", "graph", "convert"] {
        let missing = run_among(&[], &[subcommand, "gone.y"]);
        assert_eq!(
            (missing.code, &*missing.err),
            (2, "error: cannot read `gone.y`: no such file\n")
        );
        let folder = run_among(&[], &[subcommand, "."]);
        assert!(folder.code == 2 && folder.err.contains("it is a folder"));
    }
}

#[test]
fn a_closed_pipe_ends_the_output_and_not_the_verdict() {
    let folder = folder(&[("g.y", SUM.as_bytes())]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut check = command();
    check
        .current_dir(folder)
        .args(["check", "g.y"])
        .stdout(writer)
        .stderr(Stdio::piped());
    let output = check.output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(1), &b""[..]));
}

#[test]
fn colour_is_for_terminals() {
    assert!(!run("check", "g.y", SUM).out.contains('\x1b'));
    let folder = folder(&[("g.y", SUM.as_bytes())]);
    let mut check = command();
    let output = check
        .current_dir(folder)
        .args(["check", "g.y"])
        .env("CLICOLOR_FORCE", "1")
        .output();
    assert!(output.unwrap().stdout.contains(&0x1b));
}

#[test]
fn control_characters_never_reach_the_output() {
    let text = "%% e: e \"\x1b]0;x\x07\u{9b}\u{202e}\x7f\" e | 'a'; /* \x08\x0c\u{85} */";
    let folder = folder(&[("g.y", text.as_bytes())]);
    for arguments in ["check", "check --json", "check --html", "graph", "convert"] {
        let mut command = command();
        command
            .current_dir(&folder)
            .args(arguments.split(' '))
            .arg("g.y")
            .env("CLICOLOR_FORCE", "1");
        let out = String::from_utf8(command.output().unwrap().stdout)
            .unwrap()
            .replace("\x1b[", "");
        let is_raw = |it: char| it != '\n' && it.is_control() || it == '\u{202e}';
        assert!(
            out.contains("]0;x") && !out.contains(is_raw),
            "{arguments}: {out:?}"
        );
    }
}
