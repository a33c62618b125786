//! Questions about the regexes of other tools, and their forms for our lexer.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, MatchKind, util::start};
use regex_syntax::hir::{Hir, HirKind, Repetition};
use std::collections::HashSet;

/// The most bytes of one automaton's NFA.
const MOST_BYTES: usize = 1 << 20;

/// The most pairs of states that one comparison visits.
const MOST_PAIRS: usize = 4_000;

/// The longest regex that is made, in bytes: the macro takes no more.
const LONGEST: usize = 20_000;

pub(super) fn parse(regex: &str) -> Option<Hir> {
    let mut parser = regex_syntax::ParserBuilder::new().nest_limit(64).build();
    (regex.len() <= LONGEST).then(|| parser.parse(regex).ok())?
}

/// `hir` as a regex with no control character in it.
pub(super) fn print(hir: &Hir) -> String {
    escape_controls(&hir.to_string())
}

/// A regex for just `text`.
pub(super) fn escape(text: &str) -> String {
    escape_controls(&regex_syntax::escape(text))
}

fn escape_controls(regex: &str) -> String {
    let shown = |character: char| match character {
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character.is_control() || !character.is_ascii() => {
            format!("\\x{{{:X}}}", u32::from(character))
        }
        _ => character.to_string(),
    };
    regex.chars().map(shown).collect()
}

/// The one text that `hir` matches, if it is that plain.
pub(super) fn literal(hir: &Hir) -> Option<String> {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8(literal.0.to_vec()).ok(),
        _ => None,
    }
}

fn is_nullable(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

/// A regex for all that `regex` matches but the empty text, which no token of ours may match.
pub(super) fn without_empty(regex: &str) -> String {
    let Some(wanted) = parse(regex).filter(is_nullable).and_then(|it| filled(&it)) else {
        return regex.to_owned();
    };
    let plain = regex.strip_suffix('*').map(|item| format!("{item}+"));
    let plain = plain.filter(|it| parse(it).as_ref() == Some(&wanted));
    plain.unwrap_or_else(|| print(&wanted))
}

/// The same for a parsed regex, unless the result would be too large.
fn filled(hir: &Hir) -> Option<Hir> {
    if !is_nullable(hir) {
        return Some(hir.clone());
    }
    let result = match hir.kind() {
        HirKind::Capture(capture) => filled(&capture.sub)?,
        HirKind::Alternation(choices) => {
            Hir::alternation(choices.iter().map(filled).collect::<Option<_>>()?)
        }
        HirKind::Repetition(repetition) => Hir::repetition(Repetition {
            min: 1,
            ..repetition.with(filled(&repetition.sub)?)
        }),
        // Some part is the first that is not empty.
        HirKind::Concat(parts) if parts.len() <= 32 => {
            let from = |at: usize| {
                let parts = [&[filled(&parts[at])?], &parts[at + 1..]].concat();
                Some(Hir::concat(parts))
            };
            Hir::alternation((0..parts.len()).map(from).collect::<Option<_>>()?)
        }
        HirKind::Concat(_) => return None,
        _ => Hir::fail(),
    };
    (result.to_string().len() <= LONGEST).then_some(result)
}

/// A regex's automaton, which is built as far as it is walked.
pub(super) struct Automaton {
    dfa: DFA,
    cache: Cache,
    start: LazyStateID,
}

impl Automaton {
    /// It accepts all that `hir` matches.
    pub(super) fn new(hir: &Hir) -> Option<Self> {
        Self::of_kind(hir, MatchKind::All)
    }

    /// It accepts the texts that the `regex` crate matches whole: that takes its first way to match.
    pub(super) fn preferring(hir: &Hir) -> Option<Self> {
        Self::of_kind(hir, MatchKind::LeftmostFirst)
    }

    fn of_kind(hir: &Hir, kind: MatchKind) -> Option<Self> {
        let config = thompson::Config::new().nfa_size_limit(Some(MOST_BYTES));
        let mut compiler = thompson::Compiler::new();
        compiler.configure(config.which_captures(WhichCaptures::None));
        // States are remembered, so a full cache must be a failure and not a new start.
        let config = DFA::config().match_kind(kind).cache_capacity(16 << 20);
        let mut builder = DFA::builder();
        builder.configure(config.minimum_cache_clear_count(Some(0)));
        let dfa = builder.build_from_nfa(compiler.build_from_hir(hir).ok()?);
        let dfa = dfa.ok()?;
        let mut cache = dfa.create_cache();
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let start = dfa.start_state(&mut cache, &anchored).ok()?;
        Some(Self { dfa, cache, start })
    }

    fn step(&mut self, state: LazyStateID, byte: u8) -> Option<LazyStateID> {
        self.dfa.next_state(&mut self.cache, state, byte).ok()
    }

    fn is_final(&mut self, state: LazyStateID) -> Option<bool> {
        let end = self.dfa.next_eoi_state(&mut self.cache, state);
        Some(end.ok()?.is_match())
    }

    pub(super) fn accepts(&mut self, text: &str) -> Option<bool> {
        let start = self.start;
        let state = (text.bytes()).try_fold(start, |state, byte| self.step(state, byte))?;
        self.is_final(state)
    }

    /// Whether both may accept one text. In doubt they may.
    pub(super) fn may_overlap(&mut self, other: &mut Self) -> bool {
        self.finds(other, |own, others| own && others) != Some(false)
    }

    /// Whether both are known to accept the same texts, apart from the empty one.
    pub(super) fn agrees_with(&mut self, other: &mut Self) -> bool {
        self.finds(other, |own, others| own != others) == Some(false)
    }

    /// Whether the two answers on some text, which is not empty, are `wanted`.
    fn finds(&mut self, other: &mut Self, wanted: fn(bool, bool) -> bool) -> Option<bool> {
        let mut bytes = Vec::from_iter(0..=u8::MAX);
        let classes = [self.dfa.byte_classes(), other.dfa.byte_classes()];
        bytes.dedup_by_key(|byte| classes.map(|it| it.get(*byte)));
        let needs_both = !wanted(true, false) && !wanted(false, true);
        let (mut open, mut seen) = (vec![(self.start, other.start)], HashSet::new());
        while let Some((own, others)) = open.pop() {
            for &byte in &bytes {
                let next = (self.step(own, byte)?, other.step(others, byte)?);
                let dead = u8::from(next.0.is_dead()) + u8::from(next.1.is_dead());
                if dead + u8::from(needs_both) >= 2 || !seen.insert(next) {
                    continue;
                }
                if wanted(self.is_final(next.0)?, other.is_final(next.1)?) {
                    return Some(true);
                }
                (seen.len() <= MOST_PAIRS).then(|| open.push(next))?;
            }
        }
        Some(false)
    }
}
