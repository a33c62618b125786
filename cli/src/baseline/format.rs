//! The baseline as text: a version line, then one sorted line for each entry.
//!
//! Tabs part the fields of a line: the file, `mod NAME` for a block, the token, and the actions.

use super::entry::Entry;
use std::collections::{BTreeMap, BTreeSet};

const HEADER: &str = "univocal baseline ";

/// The version that is written. Every earlier one must stay readable.
const VERSION: u64 = 1;

/// Which grammar an entry is for.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Owner {
    /// From the baseline's folder, with `/` between its parts.
    pub(super) file: String,
    pub(super) module: Option<String>,
}

pub(super) type Entries = BTreeMap<Owner, BTreeSet<Entry>>;

pub(super) fn write(entries: &Entries, line_end: &str) -> String {
    let mut lines = Vec::new();
    for (owner, entries) in entries {
        let module = owner.module.as_ref().map(|it| format!("mod {it}"));
        for entry in entries {
            let head = [&owner.file]
                .into_iter()
                .chain(&module)
                .chain([&entry.token]);
            lines.push(Vec::from_iter(head.chain(&entry.actions).map(String::as_str)).join("\t"));
        }
    }
    lines.sort();
    lines.insert(0, format!("{HEADER}{VERSION}"));
    lines.join(line_end) + line_end
}

/// Fails unless `text` begins as a baseline that this release knows.
pub(super) fn check_version(text: &str) -> Result<(), String> {
    let first = text.lines().next().unwrap_or_default().trim();
    match first
        .strip_prefix(HEADER)
        .and_then(|it| it.parse::<u64>().ok())
    {
        Some(1..=VERSION) => Ok(()),
        Some(newer @ 1..) => Err(format!(
            "it has version {newer}, and this univocal reads only up to {VERSION}; install a newer one"
        )),
        _ => Err(format!(
            "it is no baseline: its first line is not `{HEADER}{VERSION}`"
        )),
    }
}

pub(super) fn read(text: &str) -> Result<Entries, String> {
    check_version(text)?;
    let mut entries = Entries::new();
    for (line, number) in text.lines().zip(1..).skip(1) {
        if line.trim().is_empty() {
            continue;
        }
        let (owner, entry) = read_line(line.trim_end()).ok_or_else(|| {
            format!(
                "line {number} is damaged: expected a file, a token and two actions or more, with \
                 tabs between them; mend it, or write the file anew with `--write-baseline`"
            )
        })?;
        entries.entry(owner).or_default().insert(entry);
    }
    Ok(entries)
}

fn read_line(line: &str) -> Option<(Owner, Entry)> {
    let mut fields = line.split('\t').peekable();
    let file = fields.next()?.to_owned();
    let module = fields.next_if(|it| it.starts_with("mod "));
    let module = module.map(|it| it["mod ".len()..].to_owned());
    let token = fields.next()?.to_owned();
    let actions: BTreeSet<_> = fields.map(String::from).collect();
    let is_action =
        |it: &String| (it.starts_with("shift ") || it.starts_with("reduce ")) && it.contains(':');
    let is_sound =
        !file.is_empty() && !token.is_empty() && actions.len() > 1 && actions.iter().all(is_action);
    is_sound.then_some((Owner { file, module }, Entry { token, actions }))
}
