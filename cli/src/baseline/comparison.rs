//! How one grammar's conflicts stand to its entries, for people and as JSON.

use super::entry::Entry;
use crate::checked::{Checked, Status};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use univocal_core::explain::count;
use univocal_core::model::verdict::{Outcome, Verdict};

/// A grammar's entries, by their token.
pub(super) struct Index<'a>(BTreeMap<&'a str, Vec<&'a Entry>>);

impl<'a> Index<'a> {
    pub(super) fn new(entries: &'a BTreeSet<Entry>) -> Self {
        let mut index = BTreeMap::<_, Vec<_>>::new();
        for entry in entries {
            index.entry(&*entry.token).or_default().push(entry);
        }
        Self(index)
    }

    /// The entry that is just `conflict`, or else one that covers it.
    pub(super) fn find(&self, conflict: &Entry) -> Option<&'a Entry> {
        let alike = self.0.get(&*conflict.token)?;
        match alike.binary_search(&conflict) {
            Ok(position) => Some(alike[position]),
            Err(_) => alike.iter().copied().find(|it| it.covers(conflict)),
        }
    }
}

/// The conflicts that are ambiguous or open, against the entries.
#[derive(Default)]
pub(crate) struct Comparison {
    /// How many have an entry.
    known: usize,
    /// The others, each with its position among all conflicts.
    new: Vec<(usize, Entry)>,
    /// The entries that none needs.
    unneeded: Vec<Entry>,
}

impl Comparison {
    pub(super) fn new(
        conflicts: Vec<Entry>,
        outcomes: &[Outcome],
        entries: &BTreeSet<Entry>,
    ) -> Self {
        let (mut comparison, mut needed) = (Self::default(), BTreeSet::new());
        let index = Index::new(entries);
        for (position, conflict) in conflicts.into_iter().enumerate() {
            match (outcomes[position], index.find(&conflict)) {
                (Outcome::Harmless(_), _) => {}
                (_, Some(entry)) => {
                    comparison.known += 1;
                    needed.insert(entry);
                }
                (_, None) => comparison.new.push((position, conflict)),
            }
        }
        let unneeded = entries.iter().filter(|it| !needed.contains(it));
        comparison.unneeded = unneeded.cloned().collect();
        comparison
    }

    /// How the check of `checked` ends, if only new conflicts count.
    pub(crate) fn status(&self, checked: &Checked) -> Status {
        checked.status_by(|review| {
            let outcomes = &review.report.outcomes;
            if self.new.iter().any(|it| outcomes[it.0] != Outcome::Open) {
                Verdict::Ambiguous
            } else if self.new.is_empty() {
                Verdict::Unambiguous
            } else {
                Verdict::Undecided
            }
        })
    }

    /// The lines that follow a grammar's summary.
    pub(crate) fn text(&self) -> String {
        let known = count(self.known, "conflict");
        let mut text = match self.new.len() {
            0 => format!("  baseline: {known} known, none new\n"),
            new => format!("  baseline: {known} known, {new} new\n"),
        };
        for entry in BTreeSet::from_iter(self.new.iter().map(|it| &it.1)) {
            text += &format!("  new: {}\n", describe(entry));
        }
        for entry in &self.unneeded {
            text += &format!("  no longer needed: {}\n", describe(entry));
        }
        text
    }

    pub(crate) fn json(&self) -> Value {
        let object = |entry: &Entry| json!({"token": entry.token, "actions": entry.actions});
        let new = self.new.iter().map(|(position, entry)| {
            let mut object = object(entry);
            object["conflict"] = json!(position);
            object
        });
        let unneeded = Value::from_iter(self.unneeded.iter().map(object));
        json!({"known": self.known, "new": Value::from_iter(new), "unneeded": unneeded})
    }
}

fn describe(entry: &Entry) -> String {
    let actions = Vec::from_iter(entry.actions.iter().map(String::as_str));
    format!("on {}, {}", entry.token, actions.join(", or "))
}
