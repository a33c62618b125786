//! The macro's front end, its lexer and the check, on the inside of a `grammar!`.

#![no_main]

mod common;

use univocal_cli::source::Source;

libfuzzer_sys::fuzz_target!(|items: &str| {
    let text = format!("grammar! {{\n{items}\n}}");
    if let Ok(source) = Source::decode("fuzz.rs".into(), text.as_bytes()) {
        common::check(&source);
    }
});
