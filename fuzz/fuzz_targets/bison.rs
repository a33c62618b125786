//! The Bison reader and the check, and then the macro's front end on the converted grammar.

#![no_main]

mod common;

use univocal_cli::convert::convert;
use univocal_cli::source::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.y".into(), bytes) else {
        return;
    };
    let Some(bison) = common::check(&source).remove(0).subject else {
        return;
    };
    let table = &bison.review().table;
    let block = convert(bison.grammar(), table.kind, "fuzz");
    let source = Source::decode("fuzz.rs".into(), block.as_bytes()).unwrap();
    let converted = common::check(&source).remove(0);
    let Some(rust) = converted.subject else {
        panic!("{block}{:#?}", converted.diagnostics);
    };
    // The macro has no end marker to stand in rules.
    if !block.contains("end marker") {
        assert_eq!(
            rust.review().table.states.len(),
            table.states.len(),
            "{block}"
        );
    }
});
