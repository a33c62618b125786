//! The LALRPOP reader and the check, and then the macro's front end on the converted grammar.

#![no_main]

mod common;
mod translated;

use univocal_cli::import::Format;
use univocal_cli::source::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(source) = Source::decode("fuzz.lalrpop".into(), bytes) {
        translated::check_and_convert(&source, Format::Lalrpop);
    }
});
