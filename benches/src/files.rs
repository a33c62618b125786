//! The real files that some sections read.

use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

/// The UTF-8 files with `extension` in `folder`, at any depth and in the order of their paths, but
/// for installed packages.
pub fn read(folder: &Path, extension: &str) -> Result<Vec<(PathBuf, String)>> {
    let (mut files, mut todo) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = todo.pop() {
        for entry in
            fs::read_dir(&folder).with_context(|| format!("cannot read {}", folder.display()))?
        {
            let (kind, path) = entry.and_then(|it| Ok((it.file_type()?, it.path())))?;
            if kind.is_dir() && !path.ends_with("site-packages") {
                todo.push(path);
            } else if kind.is_file() && path.extension().is_some_and(|it| it == extension) {
                files.extend(fs::read_to_string(&path).ok().map(|text| (path, text)));
            }
        }
    }
    files.sort();
    Ok(files)
}
