//! A progress bar for searches that last. It is drawn on standard error, and only on a terminal.

use indicatif::{ProgressBar, ProgressStyle};
use std::time::{Duration, Instant};
use univocal_core::model::spelling::printable;

/// A check that ends sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(250);

pub(crate) struct Progress<'a> {
    name: &'a str,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl<'a> Progress<'a> {
    pub(crate) fn new(name: &'a str) -> Self {
        Self {
            name,
            started: Instant::now(),
            bar: None,
        }
    }

    pub(crate) fn show(&mut self, spent: u64, limit: u64) {
        if self.bar.is_none() && self.started.elapsed() >= PATIENCE {
            let style = ProgressStyle::with_template("searching {msg} [{wide_bar}] {percent:>3}%");
            let style = style.expect("the template is sound").progress_chars("=> ");
            let bar = ProgressBar::new(limit).with_style(style);
            self.bar = Some(bar.with_message(printable(self.name)));
        }
        if let Some(bar) = &self.bar {
            bar.set_position(spent);
        }
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
