//! What the readers' targets do with a file.

use univocal_cli::checked::Checked;
use univocal_cli::source::Source;

/// Checks `source` within small bounds, and sees that every message can be shown.
pub fn check(source: &Source) -> Vec<Checked<'_>> {
    let all = univocal_cli::read::check(source, &|options| options.bounds.steps = 3_000);
    for checked in &all {
        assert!(checked.subject.is_some() || checked.diagnostics.iter().any(|it| it.is_error()));
        for diagnostic in &checked.diagnostics {
            let related = diagnostic.related.iter().map(|(site, _)| *site);
            for site in related.chain([diagnostic.site]) {
                assert!(source.text.get(checked.sites[site].clone()).is_some());
            }
        }
        assert!(univocal_cli::json::report(checked).lines().count() == 1);
        assert!(!univocal_cli::html::section(checked).contains("<script"));
    }
    all
}
