//! Searches all texts for one that reads as a given word.
//!
//! It reads a character at a time, and follows each earlier match for as long as that might yet
//! grow longer. A match is judged only once the next character is known, as look-ahead needs.

use super::Reader;
use super::speller::{NoText, Piece, block_step};
use crate::build::lexer::{Accept, DEAD, DefinitionId, START};
use crate::model::grammar::TokenId;
use crate::support::{Queue, include};
use indexmap::{IndexMap, IndexSet};

/// How many transitions one search may try.
const EFFORT: usize = 100_000;

/// One run of the DFA.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Scan {
    state: u32,
    /// How many tokens come before it. Out of context that does not matter, and it is 0.
    position: usize,
    /// Whether a marked token has matched, so that those stand back which cannot be taken.
    stand_back: bool,
}

/// Where the lexer stands after some text.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    /// How many tokens of the word are read.
    done: usize,
    /// The match under way.
    scan: Scan,
    /// The earlier ones that are not dead yet. None may match again.
    earlier: Vec<Scan>,
}

/// How a place was reached.
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    /// What ended just before the character.
    ended: Option<Accept>,
    letter: Option<char>,
}

/// A search that presses on with the most tokens read, by the shortest text.
pub(super) struct Search<'r, 'a> {
    reader: &'r mut Reader<'a>,
    word: Vec<TokenId>,
    /// How many of its tokens to spell. If not all, any character may follow.
    len: usize,
    places: IndexSet<Place>,
    steps: Vec<Option<Step>>,
    open: Queue<usize>,
    /// Whether each state leads to a match of a token or of `Skip`, for the tokens met so far.
    useful: IndexMap<Option<TokenId>, Vec<bool>>,
    predecessors: Vec<Vec<u32>>,
    /// Whether a way was left untried, since a scanning function would have decided.
    has_doubt: bool,
}

impl<'r, 'a> Search<'r, 'a> {
    /// A search for the first `len` tokens of the word that `reader` is meant for.
    pub fn new(reader: &'r mut Reader<'a>, len: usize) -> Self {
        Self {
            word: reader.meant.clone(),
            predecessors: reader.patterns.automaton().predecessors(),
            reader,
            len,
            places: IndexSet::new(),
            steps: Vec::new(),
            open: Queue::new(),
            useful: IndexMap::new(),
            has_doubt: false,
        }
    }

    pub fn run(mut self) -> Result<Vec<Piece>, NoText> {
        let width = self.reader.patterns.automaton().width;
        self.reach(self.fresh(0, Vec::new()), None);
        for _ in 0..EFFORT / width {
            let Some((_, at)) = self.open.pop() else {
                let is_sure = !self.has_doubt && self.reader.is_sure();
                return Err(if is_sure {
                    NoText::Impossible
                } else {
                    NoText::Unknown
                });
            };
            self.reader.searched += width;
            // The end of the text goes first.
            for class in [width].into_iter().chain(0..width) {
                if let Some(last) = self.step(at, class) {
                    return Ok(self.pieces(last));
                }
            }
        }
        Err(NoText::Unknown)
    }

    /// The place before the token after `done` others.
    fn fresh(&self, mut done: usize, earlier: Vec<Scan>) -> Place {
        let patterns = self.reader.patterns;
        while done < self.len && block_step(patterns, self.word[done]) != 0 {
            done += 1;
        }
        let scan = Scan {
            state: START,
            position: if patterns.in_context() { done } else { 0 },
            stand_back: false,
        };
        Place {
            done,
            scan,
            earlier,
        }
    }

    /// Tries a character of `class` after the place at position `at`. Gives the last step, if that
    /// ends the text.
    fn step(&mut self, at: usize, class: usize) -> Option<Step> {
        let (patterns, mut place) = (self.reader.patterns, self.places[at].clone());
        for scan in &mut place.earlier {
            if self.winner(scan, class).is_some() {
                return None;
            }
        }
        let winner = self.winner(&mut place.scan, class);
        self.has_doubt |= winner.is_some_and(|it| patterns.definitions[it].function.is_some());
        let winner = winner
            .map(|it| &patterns.definitions[it])
            .filter(|it| it.function.is_none());
        let wanted = self.word[..self.len].get(place.done).copied();
        let ended = winner.filter(|it| it.token().is_none() || it.token() == wanted);
        let cut = ended.map(|it| {
            let done = place.done + usize::from(it.token().is_some());
            let next = self.fresh(done, [&place.earlier[..], &[place.scan]].concat());
            (next, Some(it.accept))
        });
        let letter = patterns.samples().get(class).copied();
        for (mut place, ended) in cut.into_iter().chain([(place, None)]) {
            let step = Step {
                from: at,
                ended,
                letter,
            };
            let is_between = place.scan.state == START && place.done == self.len;
            if is_between && (letter.is_none() || self.len < self.word.len()) {
                return Some(step);
            } else if letter.is_some() {
                for scan in place.earlier.iter_mut().chain([&mut place.scan]) {
                    scan.state = patterns.automaton().row(scan.state)[class];
                }
                if self.is_useful(place.scan.state, place.done) {
                    self.reach(place, Some(step));
                }
            }
        }
        None
    }

    /// The best definition that competes and matches at the end of `scan`, before `class`.
    fn winner(&mut self, scan: &mut Scan, class: usize) -> Option<DefinitionId> {
        let (reader, before) = (&mut *self.reader, &self.word[..scan.position]);
        let (patterns, matches) = (reader.patterns, reader.patterns.matches(scan.state, class));
        matches.clone().next()?;
        let verbatim = reader.is_verbatim(before);
        let mut competes = |id, stand_back| {
            patterns.competes(id, (verbatim, stand_back), &mut |it| {
                reader.takes(before, it)
            })
        };
        let mut marked = matches
            .clone()
            .filter(|&id| patterns.definitions[id].is_marked());
        scan.stand_back |= marked.any(|id| competes(id, false));
        patterns.best(matches.filter(|&id| competes(id, scan.stand_back)))
    }

    fn reach(&mut self, mut place: Place, step: Option<Step>) {
        let mut earlier = Vec::new();
        for scan in place.earlier.into_iter().filter(|it| it.state != DEAD) {
            include(&mut earlier, scan);
        }
        place.earlier = earlier;
        let left = self.len - place.done;
        if let (at, true) = self.places.insert_full(place) {
            self.steps.push(step);
            self.open.push(left as u64, at);
        }
    }

    fn is_useful(&mut self, state: u32, done: usize) -> bool {
        let (patterns, token) = (
            self.reader.patterns,
            self.word[..self.len].get(done).copied(),
        );
        let useful = self.useful.entry(token).or_insert_with(|| {
            let automaton = patterns.automaton();
            let is_wanted = |state| {
                let mut matches = automaton.label(state).matches.iter();
                matches
                    .any(|it| [None, token].contains(&patterns.definitions[it.definition].token()))
            };
            let mut useful = Vec::from_iter((0..automaton.len() as u32).map(is_wanted));
            let mut todo = Vec::from_iter((0..useful.len()).filter(|&it| useful[it]));
            while let Some(state) = todo.pop() {
                for &earlier in &self.predecessors[state] {
                    if !std::mem::replace(&mut useful[earlier as usize], true) {
                        todo.push(earlier as usize);
                    }
                }
            }
            useful
        });
        useful[state as usize]
    }

    fn pieces(&self, last: Step) -> Vec<Piece> {
        let steps = Vec::from_iter(std::iter::successors(Some(last), |it| self.steps[it.from]));
        let (mut pieces, mut text) = (vec![Piece::default(); self.word.len() + 1], String::new());
        for step in steps.into_iter().rev() {
            let piece = &mut pieces[self.places[step.from].done];
            match step.ended {
                Some(Accept::Skip) => piece.gap += &std::mem::take(&mut text),
                Some(Accept::Token(_)) => piece.text = std::mem::take(&mut text),
                None => {}
            }
            text.extend(step.letter);
        }
        pieces
    }
}
