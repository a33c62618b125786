//! Runs the command as a process, or its check within the test.

use serde_json::Value;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::sync::atomic::{AtomicUsize, Ordering};
use univocal_cli::checked::Checked;
use univocal_cli::source::Source;
use univocal_core::model::diagnostic::Diagnostic;

pub const SUM: &str = "%token a\n%%\ne: e '+' e | a;\n";
pub const LIST: &str = "%token a\n%%\ne: e '+' a | a;\n";

/// A new folder that holds `files`.
pub fn folder(files: &[(&str, &[u8])]) -> PathBuf {
    static FOLDERS: AtomicUsize = AtomicUsize::new(0);
    let name = format!(
        "command/{}-{}",
        std::process::id(),
        FOLDERS.fetch_add(1, Ordering::Relaxed)
    );
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.join(name), bytes).unwrap();
    }
    folder
}

pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_univocal"));
    command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            code: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    pub fn lines(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The one line of JSON.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn run_among(files: &[(&str, &[u8])], arguments: &[&str]) -> Run {
    let folder = folder(files);
    let output = command()
        .current_dir(&folder)
        .args(arguments)
        .output()
        .unwrap();
    std::fs::remove_dir_all(folder).unwrap();
    output.into()
}

/// Runs `univocal ARGUMENTS NAME`, where that file holds `text`.
pub fn run(arguments: &str, name: &str, text: impl AsRef<[u8]>) -> Run {
    let arguments: Vec<_> = arguments.split(' ').chain([name]).collect();
    run_among(&[(name, text.as_ref())], &arguments)
}

/// A file that needs no name to show its language.
pub fn source(text: &str) -> Source {
    Source::decode("test".into(), text.as_bytes()).unwrap()
}

pub fn check(source: &Source) -> Checked<'_> {
    univocal_cli::read::check(source, &|options| options.bounds.steps = 30_000).remove(0)
}

/// What is said of the grammar with these items.
pub fn diagnostics(items: &str) -> Vec<Diagnostic> {
    check(&source(&format!("grammar! {{ mod m; {items} }}"))).diagnostics
}

/// The one thing that is said of it.
pub fn diagnostic(items: &str) -> Diagnostic {
    let mut all = diagnostics(items);
    assert_eq!(all.len(), 1, "{all:#?}");
    all.remove(0)
}

/// `file` after the edits of `fix`, which is as the JSON has it. `encode` gives the bytes of a text.
pub fn edited_by(file: &[u8], fix: &Value, encode: impl Fn(&str) -> Vec<u8>) -> Vec<u8> {
    let mut file = file.to_vec();
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|key| edit[key].as_u64().unwrap() as usize);
        file.splice(start..end, encode(edit["text"].as_str().unwrap()));
    }
    file
}

/// The text that each fix of the diagnostic at `position` leads to, with its help.
pub fn fixed(checked: &Checked, position: usize) -> Vec<(String, String)> {
    let report: Value = serde_json::from_str(&univocal_cli::json::report(checked)).unwrap();
    let fixes = report["diagnostics"][position]["fixes"].as_array().unwrap();
    let follow = |fix: &Value| {
        let file = edited_by(checked.source.text.as_bytes(), fix, |it| it.into());
        (
            fix["help"].as_str().unwrap().into(),
            String::from_utf8(file).unwrap(),
        )
    };
    fixes.iter().map(follow).collect()
}
