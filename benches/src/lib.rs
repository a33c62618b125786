//! What both benchmark programs use: timing, and tables in Markdown.

use cpu_time::ThreadTime;
use std::hint::black_box;

/// The seconds of processor time that `work` takes, page faults included. Its result is dropped
/// after the clock stops.
pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = ThreadTime::now();
    let result = black_box(work());
    let elapsed = start.elapsed();
    drop(result);
    elapsed.as_secs_f64()
}

/// The least of `runs` measurements: whatever else the machine does only adds time.
pub fn best_of<E>(runs: usize, mut measure: impl FnMut() -> Result<f64, E>) -> Result<f64, E> {
    (0..runs).try_fold(f64::INFINITY, |best, _| Ok(best.min(measure()?)))
}

/// Starts a section with a table.
pub fn table(title: &str, columns: &[&str]) {
    println!("\n### {title}\n");
    row(columns);
    println!("|{}", "---|".repeat(columns.len()));
}

/// Adds a row to the table.
pub fn row<S: AsRef<str>>(cells: &[S]) {
    let cells = Vec::from_iter(cells.iter().map(AsRef::as_ref));
    println!("| {} |", cells.join(" | "));
}
