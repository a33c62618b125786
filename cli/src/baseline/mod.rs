//! `--baseline` and `--write-baseline`: the conflicts that a project lives with, so that its check
//! fails only on others.

mod comparison;
mod entry;
mod format;
mod store;

pub(crate) use comparison::Comparison;

use crate::cfg::Configuration;
use crate::checked::{Checked, Status};
use crate::read::{self, Adjust};
use crate::source::Source;
use crate::{args, terminal};
use clap::ArgMatches;
use comparison::Index;
use entry::{Entry, entries};
use format::{Entries, Owner};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use store::Store;
use univocal_core::explain::count;
use univocal_core::model::spelling::printable;
use univocal_core::model::verdict::Outcome;

pub(crate) struct Baseline {
    store: Store,
    entries: Entries,
    is_written: bool,
    /// The grammars that were checked.
    seen: BTreeSet<Owner>,
    /// The files of which all were.
    complete: BTreeSet<String>,
}

impl Baseline {
    /// The baseline that the flags name, if they do.
    pub(crate) fn open(matches: &ArgMatches) -> Result<Option<Self>, String> {
        let [read, written] =
            ["baseline", "write-baseline"].map(|it| matches.get_one::<PathBuf>(it));
        let Some(path) = read.or(written) else {
            return Ok(None);
        };
        let mut baseline = Self {
            store: Store::new(path),
            entries: Entries::new(),
            is_written: written.is_some(),
            seen: BTreeSet::new(),
            complete: BTreeSet::new(),
        };
        if baseline.is_written {
            baseline.store.prepare()?;
        } else {
            baseline.entries = baseline.store.load()?;
            if let [only] = args::files(matches)[..] {
                baseline.follow_move(only);
            }
        }
        Ok(Some(baseline))
    }

    /// The entries for just one file go to `only` if that is the same file, moved or renamed.
    fn follow_move(&mut self, only: &Path) {
        let files = BTreeSet::from_iter(self.entries.keys().map(|it| it.file.clone()));
        if let (1, Some(old)) = (files.len(), files.first())
            && (!self.store.exists(old) || Path::new(old).file_name() == only.file_name())
        {
            let file = self.store.name_of(only);
            let moved = |(owner, entries)| {
                (
                    Owner {
                        file: file.clone(),
                        ..owner
                    },
                    entries,
                )
            };
            self.entries = std::mem::take(&mut self.entries)
                .into_iter()
                .map(moved)
                .collect();
        }
    }

    /// Each grammar of `source`, which is at `path`, checked so that known conflicts get no error.
    pub(crate) fn check<'a>(
        &mut self,
        (path, source): (&Path, &'a Source),
        cfg: &Configuration,
        adjust: Adjust,
    ) -> Vec<(Checked<'a>, Option<Comparison>)> {
        // Only its table says which conflicts a grammar has, so that is built first.
        let tables = read::check_under(source, cfg, &|options| {
            adjust(options);
            (options.bounds.steps, options.bounds.first_only) = (0, true);
        });
        let file = self.store.name_of(path);
        let owners = owners(&file, &tables);
        let conflicts = Vec::from_iter(tables.into_iter().map(|it| conflicts(&it)));
        let all = read::check_each(source, cfg, &|position, options| {
            adjust(options);
            options.known = Some(self.known(&owners[position], &conflicts[position]));
        });
        if all.iter().all(|it| it.subject.is_some()) {
            self.complete.insert(file);
        }
        let grammars = all.into_iter().zip(owners).zip(conflicts);
        let compared = grammars.map(|((checked, owner), conflicts)| {
            let outcomes = checked
                .subject
                .as_ref()
                .map(|it| &it.review().report.outcomes);
            let comparison = outcomes.map(|it| self.compare(owner, conflicts, it));
            (checked, comparison)
        });
        compared.collect()
    }

    fn known(&self, owner: &Owner, conflicts: &[Entry]) -> Vec<bool> {
        let index = self.entries.get(owner).map(Index::new);
        let has_entry = |it| index.as_ref().is_some_and(|index| index.find(it).is_some());
        conflicts
            .iter()
            .map(|it| self.is_written || has_entry(it))
            .collect()
    }

    fn compare(&mut self, owner: Owner, conflicts: Vec<Entry>, outcomes: &[Outcome]) -> Comparison {
        self.seen.insert(owner.clone());
        let entries = self.entries.entry(owner).or_default();
        if self.is_written {
            let harmful = conflicts
                .iter()
                .zip(outcomes)
                .filter(|it| !matches!(it.1, Outcome::Harmless(_)));
            entries.extend(harmful.map(|it| it.0.clone()));
        }
        Comparison::new(conflicts, outcomes, entries)
    }

    /// Writes the baseline, or names the grammars in it that are gone. `worst` is the run's status.
    pub(crate) fn close(self, worst: Status) -> Result<(), String> {
        let name = printable(&self.store.path.display().to_string());
        if self.is_written && worst == Status::BadInput {
            return Err(format!("`{name}` was not written, as the input has errors"));
        } else if self.is_written {
            return self.store.save(&self.entries);
        }
        for (owner, entries) in self.entries.iter().filter(|it| !self.seen.contains(it.0)) {
            if self.complete.contains(&owner.file) || !self.store.exists(&owner.file) {
                let module = owner.module.as_ref().map(|it| format!(" (mod {it})"));
                let title = printable(&(owner.file.clone() + &module.unwrap_or_default()));
                let lines = count(entries.len(), "line");
                terminal::print_aside(&format!(
                    "{title} is gone: {lines} of `{name}` no longer needed\n"
                ));
            }
        }
        Ok(())
    }
}

fn conflicts(checked: &Checked) -> Vec<Entry> {
    let subject = checked.subject.as_ref();
    subject.map_or(Vec::new(), |it| entries(it.grammar(), &it.review().table))
}

/// Blocks in different scopes may have one name, and are then told apart by their order.
fn owners(file: &str, all: &[Checked]) -> Vec<Owner> {
    let mut counts = HashMap::new();
    let owners = all.iter().map(|checked| {
        let count = counts.entry(&checked.name).or_insert(0);
        *count += 1;
        let module = checked.name.as_ref().map(|name| match *count {
            1 => name.clone(),
            copy => format!("{name} #{copy}"),
        });
        Owner {
            file: file.into(),
            module,
        }
    });
    owners.collect()
}
