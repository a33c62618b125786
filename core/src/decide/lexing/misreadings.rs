//! The lexer's audit: finds words of the grammar whose text the lexer reads as other tokens.
//!
//! Each clash is put into a few words, in places where the parser can take the thief and in places
//! where it cannot. The text is then read as a parser would read it, so a finding is always true.
//! The search is bounded, so silence proves nothing.

use super::clashes::{Clash, Clashes};
use super::search::Search;
use super::speller::{NoText, Piece};
use super::{Reader, Reading, Writer};
use crate::build::context::{Goal, Places};
use crate::build::lexer::{DefinitionId, Pattern, Patterns, START};
use crate::build::lr::StateId;
use crate::model::grammar::{EntryId, TokenId};
use crate::model::spelling::Spelled;
use crate::support::{Budget, sort_by_rank};
use indexmap::IndexMap;
use std::ops::Range;

/// How many places of each kind a clash is tried in.
const PLACES: usize = 3;

/// How many tokens are tried after a clash, beside the shortest ending.
const ENDINGS: usize = 4;

/// How many places may be given up because precedence forbids the word that leads to them.
const TRIES: usize = 12;

/// Why a misreading matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Harm {
    /// No text reads as these tokens.
    NoText,
    /// A `skip` pattern takes a token.
    Skipped,
    /// The text is rejected.
    Rejected,
    /// The text parses as another word.
    OtherParse,
}

/// A text for a word of the grammar, which the lexer reads otherwise.
#[derive(Clone, Debug)]
pub struct Misreading {
    /// The definition that takes too much.
    pub thief: DefinitionId,
    /// What comes of that.
    pub harm: Harm,
    /// The entry point.
    pub entry: EntryId,
    /// The word.
    pub word: Vec<TokenId>,
    /// The text, with the places of the word's tokens.
    pub spelled: Spelled,
    /// What the lexer makes of it.
    pub reading: Reading,
    /// The positions of the word's tokens that the thief takes text from.
    pub robbed: Range<usize>,
    /// The bytes that it takes.
    pub taken: Range<usize>,
}

/// A misreading for each thief that `is_wanted`, as far as `budget` allows.
pub fn misreadings(
    patterns: &Patterns,
    places: &Places,
    is_wanted: &dyn Fn(DefinitionId) -> bool,
    budget: &mut Budget,
) -> Vec<Misreading> {
    let writer = Writer::new(patterns, places);
    let mut clashes = Clashes::new(&writer);
    let mut by_thief = IndexMap::<_, Vec<_>>::new();
    for clash in budget.lend(budget.left() / 2, |budget| clashes.find(budget)) {
        if is_wanted(clash.thief) && may_compete(patterns, places, &clash) {
            by_thief.entry(clash.thief).or_default().push(clash);
        }
    }
    let mut audit = Audit {
        writer: &writer,
        clashes,
        is_wanted,
        found: Vec::new(),
    };
    // Those with few clashes go first, and leave their steps to the others.
    let mut groups = Vec::from_iter(by_thief.into_values());
    sort_by_rank(&mut groups, &|it| it.len() as u64);
    for (done, group) in groups.iter().enumerate() {
        budget.lend(budget.left() / (groups.len() - done) as u64, |budget| {
            for clash in group {
                if !audit.has(clash.thief) && !budget.is_spent() {
                    budget.lend(budget.left() / 2, |budget| audit.try_clash(clash, budget));
                }
            }
        });
    }
    sort_by_rank(&mut audit.found, &|it| it.thief.0.into());
    audit.found
}

/// Where either is marked, the thief and its first victim meet only if one state takes both.
fn may_compete(patterns: &Patterns, places: &Places, clash: &Clash) -> bool {
    let (thief, victim) = (&patterns.definitions[clash.thief], clash.tokens[0]);
    let mut all = patterns.definitions.iter();
    let is_marked = thief.is_marked() || all.any(|it| it.is_marked() && it.token() == Some(victim));
    thief
        .token()
        .is_none_or(|it| !is_marked || places.companions(it).contains(victim))
}

struct Audit<'a> {
    writer: &'a Writer<'a>,
    clashes: Clashes<'a>,
    is_wanted: &'a dyn Fn(DefinitionId) -> bool,
    found: Vec<Misreading>,
}

impl Audit<'_> {
    fn has(&self, thief: DefinitionId) -> bool {
        self.found.iter().any(|it| it.thief == thief)
    }

    fn try_clash(&mut self, clash: &Clash, budget: &mut Budget) {
        let (places, thief) = (
            self.writer.places,
            &self.writer.patterns.definitions[clash.thief],
        );
        let goals = match thief.token() {
            None => vec![Goal::NONE],
            Some(token) if thief.is_marked() => vec![Goal::takes(&[token])],
            Some(token) => vec![Goal::rejects(&[token]), Goal::takes(&[token])],
        };
        // A kind of place that does not exist takes all the steps that it is given.
        for (shares, goal) in (1..=goals.len() as u64).rev().zip(goals) {
            let (goals, mut tried, mut read) = ([Goal::takes(&clash.tokens), goal], 0, 0);
            if !self.has(clash.thief) {
                _ = budget.lend(budget.left() / shares, |budget| {
                    places.search(places.resting(), &goals, budget, &mut |top, budget| {
                        tried += 1;
                        read += usize::from(self.try_place(clash, top, budget).is_some());
                        self.has(clash.thief) || read == PLACES || tried == TRIES
                    })
                });
            }
        }
    }

    /// Puts `clash` into a word after the stack with the states `top`, if there is such a word.
    fn try_place(&mut self, clash: &Clash, top: &[StateId], budget: &mut Budget) -> Option<()> {
        let Writer {
            patterns, places, ..
        } = *self.writer;
        let (entry, mut word) = places.word(top, budget).ok()?;
        let at = word.len();
        word.extend(&clash.tokens);
        let mut reader = Reader::new(patterns, places, entry, &[]);
        let mut judged = None;
        if let Some(prefix) = reader.prefixes.of(entry, &word) {
            // Where a longer literal parses in one word, what follows may make it fail in another.
            let is_literal =
                !matches!(patterns.definitions[clash.thief].pattern, Pattern::Regex(_));
            let next = places.tokens(reader.prefixes.tops(prefix)[0][0]).iter();
            let next = next
                .filter(|&it| is_literal && it != TokenId::END)
                .take(ENDINGS);
            for start in [None].into_iter().chain(next.map(Some)) {
                let longer = reader.prefixes.after(prefix, start.as_slice());
                if let Some(ending) = longer.and_then(|it| reader.prefixes.ending(it).ok()) {
                    let word = [&word, start.as_slice(), &ending].concat();
                    if !self.has(clash.thief) && reader.accepts(&word) {
                        reader.meant = word;
                        judged = self.try_word(clash, at, &mut reader).or(judged);
                    }
                }
            }
        }
        budget
            .charge(reader.prefixes.budget.used() as usize + reader.searched / 2 + 8 * word.len());
        judged
    }

    /// Reads the word of `reader`, in which `clash` stands at position `at`.
    fn try_word(&mut self, clash: &Clash, at: usize, reader: &mut Reader) -> Option<()> {
        let (writer, end) = (self.writer, at + clash.tokens.len());
        let (mut pieces, has_text) = match writer.pieces(reader) {
            Ok(pieces) => (pieces, true),
            Err(_) => (writer.plain(reader, "")?, false),
        };
        for (position, piece) in (at..).zip(&clash.pieces) {
            if position < end {
                pieces[position].text.clone_from(&piece.text);
            }
            if at < position && position < end || !piece.gap.is_empty() {
                pieces[position].gap.clone_from(&piece.gap);
            }
        }
        let Some(mut found) = self.judge(reader, &pieces, has_text) else {
            return Some(());
        };
        // `0-0` is plainer than `0 -0`.
        for position in [at, end] {
            let is_own = !clash.pieces[position - at].gap.is_empty();
            let words = position
                .checked_sub(1)
                .and_then(|it| reader.meant.get(it..=position));
            if !is_own && words.is_some_and(|it| !self.clashes.are_words(it[0], it[1])) {
                let gap = std::mem::take(&mut pieces[position].gap);
                match self.judge(reader, &pieces, has_text) {
                    Some(tight)
                        if tight.reading.word == found.reading.word && tight.harm == found.harm =>
                    {
                        found = tight
                    }
                    _ => pieces[position].gap = gap,
                }
            }
        }
        if (self.is_wanted)(found.thief) && !self.has(found.thief) {
            self.found.push(found);
        }
        Some(())
    }

    /// The first place at which `pieces` are misread, if that is worth a warning. The word may be
    /// known to have a text that is read right.
    fn judge(&self, reader: &mut Reader, pieces: &[Piece], has_text: bool) -> Option<Misreading> {
        let (word, patterns) = (reader.meant.clone(), self.writer.patterns);
        let spelled = self.writer.render(&word, pieces);
        let reading = reader.read(&spelled.text).filter(|it| it.word != word)?;
        let spans = &spelled.tokens;
        let overlap = |one: &Range<usize>, other: &Range<usize>| {
            one.start.max(other.start) < one.end.min(other.end)
        };
        // The first match that is not just one token that is meant, with the text around it.
        let (thief, taken, robbed) = reading.matches.iter().find_map(|(id, taken)| {
            let first = spans.iter().position(|it| overlap(it, taken))?;
            let last = spans.iter().rposition(|it| overlap(it, taken))?;
            let is_meant = first == last && patterns.definitions[*id].token() == Some(word[first]);
            (!is_meant || taken.end < spans[first].end)
                .then(|| (*id, taken.clone(), first..last + 1))
        })?;
        let (definition, tokens) = (&patterns.definitions[thief], &word[robbed.clone()]);
        let is_tight = tokens.len() > 1
            && spans[robbed.clone()]
                .windows(2)
                .all(|it| it[0].end == it[1].start)
            && !self.clashes.are_words(tokens[0], tokens[1])
            // A look-ahead may forbid the very neighbour, and then the author meant no such text.
            && (robbed.clone()).all(|at| self.stands(word[at], &spelled.text, &spans[at]));
        let parses = reading.is_whole && reader.accepts(&reading.word);
        let harm = match definition.token() {
            _ if definition.is_fallback => return None,
            None => Harm::Skipped,
            Some(token) if tokens.len() > 1 && tokens[..2] == [token; 2] => return None,
            _ if !has_text
                && Search::new(reader, robbed.end).run().err() == Some(NoText::Impossible) =>
            {
                Harm::NoText
            }
            _ if is_tight && !parses => Harm::Rejected,
            _ if is_tight && matches!(definition.pattern, Pattern::Regex(_)) => Harm::OtherParse,
            _ => return None,
        };
        reader.is_sure().then_some(Misreading {
            thief,
            harm,
            entry: reader.entry,
            word,
            spelled,
            reading,
            robbed,
            taken,
        })
    }

    /// Whether `token` matches the `span` of `text`, with what follows it there.
    fn stands(&self, token: TokenId, text: &str, span: &Range<usize>) -> bool {
        let patterns = self.writer.patterns;
        let step = |state, letter| patterns.automaton().row(state)[patterns.class(Some(letter))];
        let state = text[span.clone()].chars().fold(START, step);
        let mut matches = patterns.matches(state, patterns.class(text[span.end..].chars().next()));
        span.is_empty() || matches.any(|id| patterns.definitions[id].token() == Some(token))
    }
}
