//! The one place where files are read, so that all commands take them as people save them.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use univocal_core::model::diagnostic::Site;
use univocal_core::support::IdVec;

/// The largest file that is read, in MiB.
pub(crate) const MAX_MIB: u64 = 16;

/// The bytes of [`Source::text`] that each site stands for.
pub type Sites = IdVec<Site, Range<usize>>;

/// A file, decoded.
pub struct Source {
    /// Its path, for messages.
    pub name: String,
    /// Its text, with no byte-order mark, and with `\n` at the ends of lines.
    pub text: String,
    /// Where bytes that were not UTF-8 stand in the text, read as Latin-1.
    guessed: Vec<usize>,
    /// Where each line break stands.
    breaks: Vec<usize>,
    /// Those of them that are two characters in the file.
    long_breaks: Vec<usize>,
    /// What ends the file's first line.
    line_end: &'static str,
    is_utf16: bool,
    has_byte_order_mark: bool,
}

impl Source {
    /// Reads `path`, or says in a sentence why not.
    pub fn read(path: &Path) -> Result<Self, String> {
        let name = path.display().to_string();
        let decoded = load(path).and_then(|bytes| Self::decode(name, &bytes));
        decoded.map_err(|why| format!("cannot read `{}`: {why}", path.display()))
    }

    /// Decodes UTF-8 or UTF-16. Older files have Latin-1 in their comments, where it does no harm.
    pub fn decode(name: String, bytes: &[u8]) -> Result<Self, String> {
        let converted = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err("it is UTF-32; save it as UTF-8".into());
            }
            [0xff, 0xfe, ..] | [1..0x80, 0, ..] => Some(utf16(bytes, u16::from_le_bytes)?),
            [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Some(utf16(bytes, u16::from_be_bytes)?),
            _ => None,
        };
        let bytes = converted.as_ref().map_or(bytes, String::as_bytes);
        let unmarked = bytes.strip_prefix("\u{feff}".as_bytes());
        let bytes = unmarked.unwrap_or(bytes);
        if bytes.contains(&0) {
            return Err("it holds zero bytes, so it is not text".into());
        }
        // Classic Mac OS ended lines with a carriage return alone.
        let line_end = if bytes.contains(&b'\n') { "\r\n" } else { "\r" };
        let (mut text, mut guessed) = (String::with_capacity(bytes.len()), Vec::new());
        let mut long_breaks = Vec::new();
        for chunk in bytes.utf8_chunks() {
            for (number, line) in chunk.valid().split(line_end).enumerate() {
                if number > 0 {
                    long_breaks.extend((line_end.len() > 1).then_some(text.len()));
                    text.push('\n');
                }
                text.push_str(line);
            }
            for &byte in chunk.invalid() {
                guessed.push(text.len());
                text.push(char::from(byte));
            }
        }
        let breaks: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
        let is_plain =
            breaks.is_empty() || (line_end.len() > 1 && breaks.first() != long_breaks.first());
        Ok(Self {
            line_end: if is_plain { "\n" } else { line_end },
            is_utf16: converted.is_some(),
            has_byte_order_mark: unmarked.is_some(),
            breaks,
            long_breaks,
            name,
            text,
            guessed,
        })
    }

    /// Whether it is to be read as Rust. Without a telling name, its text decides.
    pub fn is_rust(&self) -> bool {
        match Path::new(&self.name).extension() {
            Some(extension) => extension.eq_ignore_ascii_case("rs"),
            None => self.text.contains("grammar!") && !self.text.contains("\n%%"),
        }
    }

    /// Whether some of `span` was not UTF-8.
    pub fn is_guessed(&self, span: &Range<usize>) -> bool {
        let next = self.guessed.partition_point(|&at| at < span.start);
        self.guessed.get(next).is_some_and(|at| span.contains(at))
    }

    /// Where in the file, in bytes, the text's `offset` is.
    pub fn file_offset(&self, offset: usize) -> usize {
        let before = |places: &[usize]| places.partition_point(|&at| at < offset);
        let (mark, returns) = (
            usize::from(self.has_byte_order_mark),
            before(&self.long_breaks),
        );
        match self.is_utf16 {
            true => 2 * (mark + self.text[..offset].encode_utf16().count() + returns),
            // A guessed byte takes two in the text.
            false => 3 * mark + offset + returns - before(&self.guessed),
        }
    }

    /// What ends a line in the file.
    pub fn line_end(&self) -> &'static str {
        self.line_end
    }

    /// The line and column of `offset`, both from 1. Columns count characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.breaks.partition_point(|&at| at < offset);
        let start = self.breaks[..line].last().map_or(0, |at| at + 1);
        (line + 1, self.text[start..offset].chars().count() + 1)
    }
}

fn load(path: &Path) -> Result<Vec<u8>, String> {
    if path.is_dir() {
        return Err("it is a folder; name the grammar files in it".into());
    }
    let (limit, mut bytes) = (MAX_MIB << 20, Vec::new());
    match File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)) {
        Ok(len) if len as u64 > limit => Err(format!("it is over the limit of {MAX_MIB} MiB")),
        Ok(_) => Ok(bytes),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err("no such file".into()),
        Err(error) => Err(error.to_string()),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    match text {
        Ok(text) if odd.is_empty() => Ok(text),
        _ => Err("it starts as UTF-16 but does not go on so; save it as UTF-8".into()),
    }
}
