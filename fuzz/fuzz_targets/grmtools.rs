//! The grmtools readers and the check, and then the macro's front end on the converted grammar.

#![no_main]

mod common;
mod translated;

use univocal_cli::import::Format;
use univocal_cli::source::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = std::env::temp_dir().join(format!("univocal-fuzz-{}.y", std::process::id()));
    let mut parts = bytes.splitn(2, |&byte| byte == b'\x0c');
    let (grammar, lexer) = (parts.next().unwrap_or_default(), parts.next());
    if let Some(lexer) = lexer {
        std::fs::write(path.with_extension("l"), lexer).unwrap();
    }
    if let Ok(source) = Source::decode(path.display().to_string(), grammar)
        && Format::of(&source) == Some(Format::Grmtools)
    {
        translated::check_and_convert(&source, Format::Grmtools);
    }
    _ = std::fs::remove_file(path.with_extension("l"));
});
