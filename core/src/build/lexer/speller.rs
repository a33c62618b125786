//! Writes a word of tokens as text that the lexer reads back as just those tokens.
//!
//! Mostly the plainest text of each token will do, with a space between. Where tokens would then
//! run together, a search finds a text if there is one: it reads a character at a time, and follows
//! each earlier match for as long as that might yet grow longer.

use super::automaton::{Automaton, DEAD, START};
use super::{Accept, Dfa};
use crate::model::grammar::TokenId;
use crate::model::spelling::{Spelled, Speller};
use indexmap::{IndexMap, IndexSet};
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many transitions one search may try.
const EFFORT: usize = 300_000;

/// A compiled lexer.
pub struct Compiled {
    /// The table to run.
    pub dfa: Dfa,
    /// The same over characters.
    automaton: Automaton,
    /// A character of each class.
    samples: Vec<char>,
    /// The plainest text of each token and of `Skip`. Only a message needs them.
    texts: OnceCell<IndexMap<Accept, String>>,
}

impl Speller for Compiled {
    fn spell(&self, word: &[TokenId]) -> Option<Spelled> {
        let texts = self.texts.get_or_init(|| self.plainest_texts());
        let text_of = |&token: &TokenId| texts.get(&Accept::Token(token)).map(String::as_str);
        let parts: Vec<&str> = word.iter().map(text_of).collect::<Option<_>>()?;
        let skipped = texts.get(&Accept::Skip).map(String::as_str);
        let mut gaps = [" ", ""].into_iter().chain(skipped);
        let joined = gaps.find_map(|gap| self.read_back(parts.join(gap), word));
        joined.or_else(|| self.read_back(Search::new(self, word).run()?, word))
    }
}

impl Compiled {
    pub(super) fn new(dfa: Dfa, automaton: Automaton, samples: Vec<char>) -> Self {
        Self {
            dfa,
            automaton,
            samples,
            texts: OnceCell::new(),
        }
    }

    fn plainest_texts(&self) -> IndexMap<Accept, String> {
        let (paths, mut texts) = (self.automaton.paths(), IndexMap::new());
        for &state in &paths.order {
            if let Some(accept) = self.automaton.accept(state) {
                let text = || paths.text(state, &self.samples);
                texts.entry(accept).or_insert_with(text);
            }
        }
        texts
    }

    /// `text` with the places of its tokens, if those are `word`.
    fn read_back(&self, text: String, word: &[TokenId]) -> Option<Spelled> {
        let (mut at, mut tokens) = (0, Vec::new());
        while at < text.len() {
            let (accept, len) = self.dfa.longest_match(&text[at..])?;
            if let Accept::Token(token) = accept {
                word.get(tokens.len()).filter(|&&next| next == token)?;
                tokens.push(at..at + len);
            }
            at += len;
        }
        (tokens.len() == word.len()).then_some(Spelled { text, tokens })
    }
}

/// Where the lexer stands after some text.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    /// How many tokens of the word are read.
    done: usize,
    /// The state of the match under way.
    state: u32,
    /// The states of earlier matches that are not dead yet, in order. None may accept again.
    earlier: Vec<u32>,
}

/// A search that presses on with the most tokens read, by the shortest text.
struct Search<'a> {
    lexer: &'a Compiled,
    word: &'a [TokenId],
    places: IndexSet<Place>,
    /// The place and the character before each place but the first.
    before: Vec<Option<(usize, char)>>,
    open: BinaryHeap<(usize, Reverse<usize>)>,
    /// Whether each state leads to a match of a token or of `Skip`, for the tokens met so far.
    useful: IndexMap<TokenId, Vec<bool>>,
    predecessors: Vec<Vec<u32>>,
}

impl<'a> Search<'a> {
    fn new(lexer: &'a Compiled, word: &'a [TokenId]) -> Self {
        let mut predecessors = vec![Vec::new(); lexer.automaton.accepts.len()];
        for state in START..predecessors.len() as u32 {
            let mut targets = lexer.automaton.row(state).to_vec();
            targets.dedup();
            targets
                .into_iter()
                .for_each(|it| predecessors[it as usize].push(state));
        }
        Self {
            lexer,
            word,
            places: IndexSet::new(),
            before: Vec::new(),
            open: BinaryHeap::new(),
            useful: IndexMap::new(),
            predecessors,
        }
    }

    fn run(mut self) -> Option<String> {
        let start = Place {
            done: 0,
            state: START,
            earlier: Vec::new(),
        };
        self.reach(start, None);
        for _ in 0..EFFORT / self.lexer.automaton.width {
            let (done, Reverse(at)) = self.open.pop()?;
            if done == self.word.len() {
                let steps = std::iter::successors(self.before[at], |&(at, _)| self.before[at]);
                let letters = Vec::from_iter(steps.map(|(_, letter)| letter));
                return Some(letters.into_iter().rev().collect());
            }
            self.step(at);
        }
        None
    }

    /// Tries each class of characters after the place at position `at`.
    fn step(&mut self, at: usize) {
        let (automaton, from) = (&self.lexer.automaton, self.places[at].clone());
        let (done, token) = (from.done, self.word[from.done]);
        for (class, &state) in automaton.row(from.state).iter().enumerate() {
            let earlier = from.earlier.iter().map(|&it| automaton.row(it)[class]);
            let mut earlier = Vec::from_iter(earlier.filter(|&it| it != DEAD));
            let grows = earlier.iter().any(|&it| automaton.accept(it).is_some());
            if grows || !self.is_useful(state, token) {
                continue;
            }
            let before = Some((at, self.lexer.samples[class]));
            let place = |done, state, earlier| Place {
                done,
                state,
                earlier,
            };
            self.reach(place(done, state, earlier.clone()), before);
            earlier.push(state);
            match automaton.accept(state) {
                Some(Accept::Skip) => self.reach(place(done, START, earlier), before),
                Some(Accept::Token(read)) if read == token => {
                    self.reach(place(done + 1, START, earlier), before);
                }
                _ => {}
            }
        }
    }

    fn reach(&mut self, mut place: Place, before: Option<(usize, char)>) {
        place.earlier.sort_unstable();
        place.earlier.dedup();
        let done = place.done;
        if let (at, true) = self.places.insert_full(place) {
            self.before.push(before);
            self.open.push((done, Reverse(at)));
        }
    }

    fn is_useful(&mut self, state: u32, token: TokenId) -> bool {
        let useful = self.useful.entry(token).or_insert_with(|| {
            let wanted = [Some(Accept::Token(token)), Some(Accept::Skip)];
            let accepts = self.lexer.automaton.accepts.iter();
            let mut useful = Vec::from_iter(accepts.map(|accept| wanted.contains(accept)));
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
}
