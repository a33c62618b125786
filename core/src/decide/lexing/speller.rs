//! Writes a word of tokens as text that the lexer reads back as just those tokens.
//!
//! Mostly the plainest text of each token will do, with a space between. Where tokens would then
//! run together, a [`Search`] finds a text if there is one.

use super::Reader;
use super::search::Search;
use crate::build::context::Places;
use crate::build::lexer::{Accept, DefinitionId, Patterns};
use crate::model::grammar::TokenId;
use crate::model::spelling::{Spelled, Speller};
use indexmap::IndexMap;
use std::cell::OnceCell;

/// Writes the words of one grammar.
pub struct Writer<'a> {
    pub(super) patterns: &'a Patterns,
    pub(super) places: &'a Places<'a>,
    /// The plainest text of each token and of `Skip`.
    texts: OnceCell<IndexMap<Accept, String>>,
}

/// The text of one token, and what stands before it. The last piece of a word has no token.
#[derive(Clone, Default)]
pub(super) struct Piece {
    pub gap: String,
    pub text: String,
}

/// Why a word has no text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NoText {
    /// No text reads as it.
    Impossible,
    Unknown,
}

impl Speller for Writer<'_> {
    /// The text reads so from each entry point that accepts the word.
    fn spell(&self, word: &[TokenId]) -> Option<Spelled> {
        let entries = self.places.grammar.entries.ids();
        let reader = |entry| Reader::new(self.patterns, self.places, entry, word);
        let mut readers = Vec::from_iter(entries.map(reader));
        if self.patterns.in_context() && readers.iter_mut().any(|it| it.accepts(word)) {
            readers.retain_mut(|reader| reader.accepts(word));
        } else {
            readers.truncate(1);
        }
        let pieces = self.pieces(readers.first_mut()?).ok()?;
        let text = self.render(word, &pieces).text;
        let readings = readers
            .iter_mut()
            .map(|it| it.read(&text).filter(|it| it.word == word));
        let tokens = readings.collect::<Option<Vec<_>>>()?.pop()?.spans;
        Some(Spelled { text, tokens })
    }
}

impl<'a> Writer<'a> {
    /// A writer for the lexer `patterns`, in the contexts of `places`.
    pub fn new(patterns: &'a Patterns, places: &'a Places<'a>) -> Self {
        Self {
            patterns,
            places,
            texts: OnceCell::new(),
        }
    }

    /// Pieces that `reader` reads as the word that it is meant for.
    pub(super) fn pieces(&self, reader: &mut Reader) -> Result<Vec<Piece>, NoText> {
        let word = reader.meant.clone();
        let reads_back = |reader: &mut Reader, pieces: &[Piece]| {
            let reading = reader.read(&self.render(&word, pieces).text);
            reading.is_some_and(|it| it.is_whole && it.word == word)
        };
        for gap in [" ", ""].into_iter().chain(self.text(Accept::Skip)) {
            let pieces = self.plain(reader, gap).ok_or(NoText::Unknown)?;
            if reads_back(reader, &pieces) {
                return Ok(pieces);
            }
        }
        let pieces = Search::new(reader, word.len()).run()?;
        reads_back(reader, &pieces)
            .then_some(pieces)
            .ok_or(NoText::Unknown)
    }

    /// The plainest text of each token, with `gap` between wherever text may be skipped.
    pub(super) fn plain(&self, reader: &mut Reader, gap: &str) -> Option<Vec<Piece>> {
        let (word, mut pieces) = (reader.meant.clone(), Vec::new());
        let newline = self.patterns.layout.as_ref().map(|it| it.newline);
        for (at, &token) in word.iter().enumerate() {
            let is_tight = at == 0 || Some(token) == newline || reader.is_verbatim(&word[..at]);
            pieces.push(match block_step(self.patterns, token) {
                0 => Piece {
                    gap: if is_tight { "" } else { gap }.to_owned(),
                    text: self.text(Accept::Token(token))?.to_owned(),
                },
                _ => Piece::default(),
            });
        }
        pieces.push(Piece::default());
        Some(pieces)
    }

    /// The text of `pieces`, with its lines indented as `word` says.
    pub(super) fn render(&self, word: &[TokenId], pieces: &[Piece]) -> Spelled {
        let newline = self.patterns.layout.as_ref().map(|it| it.newline);
        let (mut spelled, mut level, mut starts_line) = (Spelled::default(), 0, newline.is_some());
        for (&token, piece) in word.iter().zip(pieces) {
            level += block_step(self.patterns, token);
            if !piece.text.is_empty() {
                match std::mem::replace(&mut starts_line, Some(token) == newline) {
                    true => spelled.text += &"  ".repeat(level.max(0) as usize),
                    false => spelled.text += &piece.gap,
                }
            }
            let start = spelled.text.len();
            spelled.text += &piece.text;
            spelled.tokens.push(start..spelled.text.len());
        }
        spelled.text += &pieces[word.len()].gap;
        spelled
    }

    /// The plainest text that no other definition would win, or else the plainest of all.
    pub(super) fn text(&self, accept: Accept) -> Option<&str> {
        let texts = self.texts.get_or_init(|| {
            let (patterns, mut texts) = (self.patterns, IndexMap::new());
            let mut note = |state, id: DefinitionId| {
                let definition = &patterns.definitions[id];
                if definition.function.is_none() {
                    texts
                        .entry(definition.accept)
                        .or_insert_with(|| patterns.text(state));
                }
            };
            for &state in &patterns.paths().order {
                let best = patterns.best(patterns.matches(state, patterns.class(None)));
                best.into_iter().for_each(|id| note(state, id));
            }
            for &state in &patterns.paths().order {
                let matches = &patterns.automaton().label(state).matches;
                matches.iter().for_each(|it| note(state, it.definition));
            }
            texts
        });
        texts.get(&accept).map(String::as_str)
    }
}

/// What `token` adds to the depth of blocks. Only tokens that add nothing have a text.
pub(super) fn block_step(patterns: &Patterns, token: TokenId) -> i32 {
    let blocks = patterns.layout.as_ref().and_then(|it| it.blocks);
    blocks.map_or(0, |it| i32::from(token == it.0) - i32::from(token == it.1))
}
