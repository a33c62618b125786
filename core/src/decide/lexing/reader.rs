//! Reads a text by the rules that a generated lexer follows, with none of its shortcuts.

use crate::build::context::{Places, PrefixId, Prefixes};
use crate::build::lexer::{DEAD, DefinitionId, Layout, Patterns, Reach, START};
use crate::model::grammar::{EntryId, TokenId};
use crate::support::Budget;
use std::ops::Range;

/// The steps for running the table on the texts of one word.
const STEPS: u64 = 200_000;

/// What a lexer makes of a text.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// The tokens.
    pub word: Vec<TokenId>,
    /// The bytes of each.
    pub spans: Vec<Range<usize>>,
    /// Each match, of a token or of skipped text.
    pub matches: Vec<(DefinitionId, Range<usize>)>,
    /// Whether it got to the end of the text.
    pub is_whole: bool,
}

/// Reads texts that are meant as one word.
pub struct Reader<'a> {
    pub(super) patterns: &'a Patterns,
    pub(super) prefixes: Prefixes<'a>,
    pub(super) entry: EntryId,
    pub(super) meant: Vec<TokenId>,
    /// How many transitions the searches for its texts have tried.
    pub(super) searched: usize,
    /// The verbatim tokens.
    verbatim: Vec<TokenId>,
    /// The tokens that were last asked about, and the prefix before the first and after each.
    known: (Vec<TokenId>, Vec<Option<PrefixId>>),
}

impl<'a> Reader<'a> {
    /// A reader for `entry`. Where the table has no context left, as in a word that precedence
    /// rejects, the next token of `meant` stands in for one.
    pub fn new(
        patterns: &'a Patterns,
        places: &'a Places<'a>,
        entry: EntryId,
        meant: &[TokenId],
    ) -> Self {
        let verbatim = patterns.definitions.iter();
        let verbatim = verbatim.filter(|it| it.reach == Reach::Verbatim);
        Self {
            patterns,
            prefixes: Prefixes::new(places, Budget::new(STEPS)),
            entry,
            meant: meant.to_vec(),
            searched: 0,
            verbatim: verbatim.filter_map(|it| it.token()).collect(),
            known: (Vec::new(), vec![Some(PrefixId(entry.0))]),
        }
    }

    /// Whether the parser can take `token` after `before`.
    pub fn takes(&mut self, before: &[TokenId], token: TokenId) -> bool {
        let (tokens, prefixes) = &mut self.known;
        if !tokens.starts_with(before) {
            let common = std::iter::zip(&*tokens, before)
                .take_while(|(a, b)| a == b)
                .count();
            prefixes.truncate(common + 1);
            *tokens = before.to_vec();
            for &token in &before[common..] {
                let last = prefixes[prefixes.len() - 1];
                prefixes.push(last.and_then(|it| self.prefixes.next(it, token)));
            }
        }
        let meant = self
            .meant
            .get(before.len())
            .copied()
            .unwrap_or(TokenId::END);
        match prefixes[before.len()] {
            Some(prefix) if self.prefixes.next(prefix, token).is_some() => true,
            Some(prefix) => {
                token == meant
                    && self.meant.starts_with(before)
                    && self.prefixes.next(prefix, meant).is_none()
            }
            None => token == meant,
        }
    }

    /// Whether it can take a verbatim token there.
    pub fn is_verbatim(&mut self, before: &[TokenId]) -> bool {
        (0..self.verbatim.len()).any(|at| self.takes(before, self.verbatim[at]))
    }

    /// Whether the table accepts `word`.
    pub fn accepts(&mut self, word: &[TokenId]) -> bool {
        self.prefixes.accepts(self.entry, word)
    }

    /// Whether its answers can be trusted.
    pub fn is_sure(&self) -> bool {
        !self.prefixes.budget.is_spent()
    }

    /// The matches at the start of `text` that compete after `before`, each with its length.
    pub fn rivals(&mut self, before: &[TokenId], text: &str) -> Vec<(DefinitionId, usize)> {
        let (patterns, mut state, mut hits) = (self.patterns, START, Vec::new());
        let mut class = patterns.class(text.chars().next());
        for (at, letter) in text.char_indices() {
            let end = at + letter.len_utf8();
            state = patterns.automaton().row(state)[class];
            if state == DEAD {
                break;
            }
            class = patterns.class(text[end..].chars().next());
            hits.extend(patterns.matches(state, class).map(|id| (id, end)));
        }
        self.prefixes.budget.charge(hits.len());
        let verbatim = self.is_verbatim(before);
        let mut competes = |id, stand_back| {
            patterns.competes(id, (verbatim, stand_back), &mut |it| self.takes(before, it))
        };
        let mut marked = hits
            .iter()
            .filter(|it| patterns.definitions[it.0].is_marked());
        let stand_back = marked.any(|it| competes(it.0, false));
        hits.retain(|it| competes(it.0, stand_back));
        let longest = hits.last().map_or(0, |it| it.1);
        hits.retain(|it| it.1 == longest);
        hits
    }

    /// Reads `text` as far as it is tokens. Where a scanning function would decide, nothing is known.
    pub fn read(&mut self, text: &str) -> Option<Reading> {
        let (patterns, mut reading, mut at) = (self.patterns, Reading::default(), 0);
        let mut lines = patterns.layout.as_ref().map(Lines::new);
        loop {
            if let Some(lines) = &mut lines {
                at = lines.pass_blanks(text, at);
            }
            if at == text.len() {
                break;
            }
            let rivals = self.rivals(&reading.word, &text[at..]);
            let best = patterns.best(rivals.iter().map(|it| it.0));
            let token = best.map(|id| patterns.definitions[id].token());
            if let Some(lines) = &mut lines
                && token != Some(None)
                && token != Some(Some(lines.layout.newline))
                && lines.open(text, at, &mut reading)?
            {
                continue;
            }
            let Some(best) = best else {
                return self.is_sure().then_some(reading);
            };
            let definition = &patterns.definitions[best];
            let ties = |it: &(DefinitionId, _)| patterns.definitions[it.0].ties_with(definition);
            if definition.function.is_some() || patterns.in_context() && rivals.iter().any(ties) {
                return None;
            }
            let span = at..at + rivals[0].1;
            at = span.end;
            reading.matches.push((best, span.clone()));
            if let Some(token) = definition.token()
                && lines.as_mut().is_none_or(|it| it.keeps(token, at))
            {
                reading.push(token, span);
            }
        }
        if let Some(lines) = lines {
            lines.close(self, at, &mut reading);
        }
        reading.is_whole = true;
        self.is_sure().then_some(reading)
    }
}

impl Reading {
    fn push(&mut self, token: TokenId, span: Range<usize>) {
        self.word.push(token);
        self.spans.push(span);
    }
}

/// The layout, for texts that are indented by spaces.
struct Lines<'a> {
    layout: &'a Layout,
    /// Where the line starts, while it has no token.
    blank_from: Option<usize>,
    brackets: usize,
    /// The indentation of each open block.
    blocks: Vec<usize>,
}

impl<'a> Lines<'a> {
    fn new(layout: &'a Layout) -> Self {
        Self {
            layout,
            blank_from: Some(0),
            brackets: 0,
            blocks: Vec::new(),
        }
    }

    fn pass_blanks(&mut self, text: &str, at: usize) -> usize {
        let Some(start) = &mut self.blank_from else {
            return at;
        };
        let end = text.len()
            - text[at..]
                .trim_start_matches([' ', '\t', '\x0c', '\n', '\r'])
                .len();
        *start = text[at..end]
            .rfind(['\n', '\r'])
            .map_or(*start, |it| at + it + 1);
        end
    }

    /// Notes a token at `at`, and says whether indents or dedents came before it.
    fn open(&mut self, text: &str, at: usize, reading: &mut Reading) -> Option<bool> {
        let (Some(start), Some((indent, dedent))) = (self.blank_from.take(), self.layout.blocks)
        else {
            return Some(false);
        };
        let rest = text[start..].trim_start_matches(' ');
        let (width, count) = (text.len() - start - rest.len(), reading.word.len());
        if width > *self.blocks.last().unwrap_or(&0) {
            self.blocks.push(width);
            reading.push(indent, at..at);
        }
        while self.blocks.pop_if(|block| *block > width).is_some() {
            reading.push(dedent, at..at);
        }
        let is_level = width == *self.blocks.last().unwrap_or(&0);
        (is_level && !rest.starts_with(['\t', '\x0c'])).then_some(reading.word.len() > count)
    }

    /// Whether the parser gets `token`, which ends at `end`.
    fn keeps(&mut self, token: TokenId, end: usize) -> bool {
        let pairs = &self.layout.brackets;
        if token == self.layout.newline {
            return self.brackets == 0 && self.blank_from.replace(end).is_none();
        } else if pairs.iter().any(|pair| pair.0 == token) {
            self.brackets += 1;
        } else if pairs.iter().any(|pair| pair.1 == token) {
            self.brackets = self.brackets.saturating_sub(1);
        }
        true
    }

    fn close(self, reader: &mut Reader, end: usize, reading: &mut Reading) {
        let dedents = self
            .layout
            .blocks
            .iter()
            .flat_map(|it| self.blocks.iter().map(|_| it.1));
        let next = dedents.clone().next().unwrap_or(TokenId::END);
        if self.brackets > 0 {
            return;
        }
        if self.blank_from.is_none()
            && !reader.takes(&reading.word, next)
            && reader.takes(&reading.word, self.layout.newline)
        {
            reading.push(self.layout.newline, end..end);
        }
        dedents.for_each(|dedent| reading.push(dedent, end..end));
    }
}
