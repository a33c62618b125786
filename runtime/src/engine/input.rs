//! The tokens that the parser has yet to shift: those that were read ahead, and then the source's.

use super::context::Context;
use super::growth::step;
use super::lexer::Mark;
use super::source::{Lexeme, Source};
use alloc::collections::VecDeque;
use univocal_tables::{Symbol, Tables};

/// A look at the tokens to come, for code that is not compiled anew for each grammar.
pub(super) trait Lookahead {
    /// The token after `index` others. If it has yet to be read, `cx` is the parser after those.
    fn fetch(&mut self, index: usize, cx: &mut dyn Context) -> Lexeme;

    /// The token after `index` others, which has been read.
    fn peek(&self, index: usize) -> Lexeme;

    /// How many tokens the source has given.
    fn read(&self) -> u64;

    /// Gives the last token back to the source, if it may be another in another context.
    fn unread(&mut self);

    /// The bytes that the tokens ahead take.
    fn bytes(&self) -> usize;

    /// The place before the token after `index` others, which has been read.
    fn place(&self, index: usize) -> Place;

    /// The token at `place` for the parser `cx`. The place moves past it.
    fn try_next(&mut self, place: &mut Place, cx: &mut dyn Context) -> Lexeme;
}

/// A place in the input ahead.
///
/// Where tokens depend on the parser, each trial must read the text for itself. It then takes from
/// the queue only the tokens that cannot be read again, and goes on from a mark of the lexer's.
#[derive(Clone, Copy)]
pub(super) struct Place {
    index: usize,
    mark: Mark,
}

impl Place {
    /// A number that grows along the input.
    pub fn position(&self) -> usize {
        self.index + self.mark.offset()
    }

    /// Notes that `token` is inserted here.
    pub fn insert(&mut self, tables: &Tables, token: Symbol) {
        self.mark.count(tables.lexer(), token, true);
    }

    /// Notes that `token`, which stands somewhere before, is deleted.
    pub fn take_back(&mut self, tables: &Tables, token: Symbol) {
        self.mark.count(tables.lexer(), token, false);
    }

    /// Notes that `token`, which stood between `before` and here, is deleted.
    pub fn delete(&mut self, before: &Self, tables: &Tables, token: Symbol) {
        self.mark.forget(&before.mark, tables.lexer(), token);
    }
}

pub(super) struct Input<S: Source<E>, E> {
    pub source: S,
    ahead: VecDeque<Lexeme<S::Payload>>,
    /// How many of those are inserted.
    inserted: usize,
    /// Whether its tokens depend on the parser.
    rereads: bool,
    /// Where the source stood before its last token, while that may be read again.
    mark: Option<Mark>,
    read: u64,
}

impl<S: Source<E>, E> Input<S, E> {
    #[inline(always)]
    pub fn new(source: S, tables: &Tables) -> Self {
        Self {
            source,
            ahead: VecDeque::new(),
            inserted: 0,
            rereads: tables.lexer().asks_parser(),
            mark: None,
            read: 0,
        }
    }

    /// Takes the next token, which has been read.
    #[inline(always)]
    pub fn next(&mut self) -> Lexeme<S::Payload> {
        let lexeme = self.ahead.pop_front().expect("it was fetched");
        self.inserted -= usize::from(lexeme.is_inserted);
        lexeme
    }

    /// The next token, for the LR loop, which has the lexer inlined. It `marks` if it may reread.
    #[inline(always)]
    pub fn next_inline(&mut self, cx: &mut impl Context, marks: bool) -> Lexeme<S::Payload> {
        self.read += 1;
        if marks {
            self.mark = Some(self.source.mark());
        }
        self.source.next(cx)
    }

    /// Makes `lexeme` the next token. The queue gets a copy, so that the loop's can stay in registers.
    #[inline(always)]
    pub fn put_back(&mut self, lexeme: Lexeme<S::Payload>) {
        self.inserted += usize::from(lexeme.is_inserted);
        let copy = Lexeme::like(&lexeme);
        self.ahead.push_front(Lexeme {
            payload: lexeme.payload,
            ..copy
        });
    }

    /// How many tokens are read ahead.
    pub fn len(&self) -> usize {
        self.ahead.len()
    }

    /// How many of the source's tokens lie behind.
    pub fn position(&self) -> u64 {
        self.read - (self.ahead.len() - self.inserted) as u64
    }

    pub fn take_payload(&mut self, index: usize) -> S::Payload {
        core::mem::take(&mut self.ahead[index].payload)
    }

    /// Puts an inserted token after `index` others.
    pub fn insert(&mut self, index: usize, lexeme: Lexeme) {
        self.inserted += 1;
        self.ahead.insert(index, Lexeme::like(&lexeme));
    }

    /// Adds a token that a trial has read.
    pub fn append(&mut self, lexeme: Lexeme) {
        self.read += 1;
        self.ahead.push_back(Lexeme::like(&lexeme));
    }

    /// Takes out the token after `index` others.
    pub fn remove(&mut self, index: usize) -> Lexeme {
        let lexeme = self.peek(index);
        self.inserted -= usize::from(lexeme.is_inserted);
        self.ahead.remove(index);
        self.mark = self.mark.filter(|_| index < self.ahead.len());
        lexeme
    }

    pub fn drop_inserted(&mut self) {
        if core::mem::take(&mut self.inserted) > 0 {
            self.ahead.retain(|it| !it.is_inserted);
        }
    }

    /// Goes on from `place`. The tokens that its trial has read are still to be appended.
    pub fn go_to(&mut self, place: &Place) {
        if self.rereads {
            self.unread();
            self.source.reset(place.mark);
            self.mark = None;
        }
    }

    /// Runs `trials`, and brings the source back from wherever they took it.
    pub fn try_out<T>(&mut self, trials: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.source.mark();
        let result = trials(self);
        if self.rereads {
            self.source.reset(mark);
        }
        result
    }

    /// How many of the tokens ahead are not to be read again.
    fn settled(&self) -> usize {
        let is_loose = self.rereads && self.mark.is_some();
        self.ahead.len().saturating_sub(usize::from(is_loose))
    }
}

impl<S: Source<E>, E> Lookahead for Input<S, E> {
    #[inline(never)]
    fn fetch(&mut self, index: usize, mut cx: &mut dyn Context) -> Lexeme {
        if index == self.ahead.len() {
            if self.rereads {
                self.mark = Some(self.source.mark());
            }
            if index == self.ahead.capacity() {
                self.ahead.reserve_exact(step(index));
            }
            self.read += 1;
            self.ahead.push_back(self.source.next(&mut cx));
        }
        self.peek(index)
    }

    #[inline]
    fn peek(&self, index: usize) -> Lexeme {
        Lexeme::like(&self.ahead[index])
    }

    fn read(&self) -> u64 {
        self.read
    }

    fn unread(&mut self) {
        if let Some(mark) = self.mark.filter(|_| self.settled() < self.ahead.len()) {
            self.source.reset(mark);
            self.ahead.pop_back();
            (self.read, self.mark) = (self.read - 1, None);
        }
    }

    fn bytes(&self) -> usize {
        self.ahead.capacity() * size_of::<Lexeme<S::Payload>>()
    }

    fn place(&self, index: usize) -> Place {
        let mark = match self.rereads {
            true => self
                .mark
                .filter(|_| !self.ahead.is_empty())
                .unwrap_or(self.source.mark()),
            false => Mark::default(),
        };
        Place { index, mark }
    }

    fn try_next(&mut self, place: &mut Place, mut cx: &mut dyn Context) -> Lexeme {
        if !self.rereads || place.index < self.settled() {
            place.index += 1;
            return self.fetch(place.index - 1, cx);
        }
        self.source.reset(place.mark);
        let lexeme = Lexeme::like(&self.source.next(&mut cx));
        place.mark = self.source.mark();
        lexeme
    }
}
