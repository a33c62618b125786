//! What the targets of the translated formats do with a file.

use crate::common::check;
use univocal_cli::import::{Format, convert};
use univocal_cli::source::Source;

/// Checks and converts `source`, and sees that the block has the file's table.
pub fn check_and_convert(source: &Source, format: Format) {
    let conversion = convert(source, format);
    for diagnostic in &conversion.diagnostics {
        let span = conversion.sites[diagnostic.site].clone();
        assert!(source.text.get(span).is_some());
    }
    let Some(original) = check(source).remove(0).subject else {
        return;
    };
    // The code after a grmtools grammar may be anything.
    if format == Format::Grmtools && source.text.matches("%%").count() > 1 {
        return;
    }
    let block = conversion
        .rust
        .expect("what can be checked can be converted");
    let source = Source::decode("fuzz.rs".into(), block.as_bytes()).unwrap();
    let converted = check(&source).remove(0);
    let Some(rust) = converted.subject else {
        panic!("{block}{:#?}", converted.diagnostics);
    };
    let [ours, theirs] = [rust, original].map(|it| it.review().table.states.len());
    assert_eq!(ours, theirs, "{block}");
}
