//! The baseline on disk, and the names that it has for files.

use super::format::{self, Entries};
use crate::source::{MAX_MIB, Source};
use std::path::{Path, PathBuf};
use univocal_core::model::spelling::printable;

pub(super) struct Store {
    pub(super) path: PathBuf,
    folder: PathBuf,
    line_end: &'static str,
}

impl Store {
    pub(super) fn new(path: &Path) -> Self {
        Self {
            path: path.into(),
            folder: folder_of(path),
            line_end: "\n",
        }
    }

    pub(super) fn load(&self) -> Result<Entries, String> {
        let name = self.path.display();
        if !self.path.exists() {
            return Err(format!(
                "there is no baseline `{name}`; `--write-baseline` makes one"
            ));
        }
        let source = Source::read(&self.path)?;
        let entries = format::read(&source.text).and_then(|entries| {
            if source.is_guessed(&(0..source.text.len())) {
                return Err("it is in a legacy code page; save it as UTF-8".into());
            }
            Ok(entries)
        });
        entries.map_err(|why| format!("cannot read the baseline `{name}`: {why}"))
    }

    /// Fails if saving would destroy something else, such as a grammar named in the wrong place.
    pub(super) fn prepare(&mut self) -> Result<(), String> {
        if self.path.is_file() {
            let old = Source::read(&self.path)?;
            self.line_end = old.line_end();
            if !old.text.trim().is_empty() {
                let refusal =
                    |why| format!("will not overwrite `{}`, as {why}", self.path.display());
                format::check_version(&old.text).map_err(refusal)?;
            }
        }
        Ok(())
    }

    pub(super) fn save(&self, entries: &Entries) -> Result<(), String> {
        let text = format::write(entries, self.line_end);
        let saved = if text.len() as u64 > MAX_MIB << 20 {
            Err(format!("it would be over the limit of {MAX_MIB} MiB"))
        } else {
            std::fs::write(&self.path, text).map_err(|error| error.to_string())
        };
        saved.map_err(|why| format!("cannot write `{}`: {why}", self.path.display()))
    }

    /// The way from the baseline's folder to `file`, which is the same from any working folder and
    /// in any checkout.
    pub(super) fn name_of(&self, file: &Path) -> String {
        let file = folder_of(file).join(file.file_name().unwrap_or_default());
        let shared = self
            .folder
            .iter()
            .zip(&file)
            .take_while(|(a, b)| a == b)
            .count();
        let up = self.folder.iter().skip(shared).map(|_| "..".into());
        let down = file.iter().skip(shared).map(|it| it.to_string_lossy());
        printable(&Vec::from_iter(up.chain(down)).join("/"))
    }

    /// Whether the file of that name is there.
    pub(super) fn exists(&self, name: &str) -> bool {
        self.folder.join(name).exists()
    }
}

fn folder_of(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.into());
    let folder = file.parent().unwrap_or(&file);
    folder.canonicalize().unwrap_or_else(|_| folder.into())
}
