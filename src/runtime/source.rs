//! Where tokens come from, and the queue of those that were read ahead.

use super::context::Context;
use super::grammar::Grammar;
use super::lexer::Mark;
use crate::error::Flaw;
use alloc::collections::VecDeque;
use core::ops::Range;
use univocal_tables::Symbol;

/// One token of the input.
#[derive(Clone, Copy)]
pub struct Lexeme<P = ()> {
    pub(super) token: Symbol,
    pub(super) start: usize,
    pub(super) end: usize,
    /// What an external lexer gave for it.
    pub payload: P,
}

impl<P> Lexeme<P> {
    /// Where an error at it is shown. A token of the layout ends before it starts.
    pub(super) fn span(&self) -> Range<usize> {
        self.start..self.end.max(self.start)
    }
}

impl<P: Default> Lexeme<P> {
    #[inline(always)]
    pub(super) fn new(token: Symbol, start: usize, end: usize) -> Self {
        Self {
            token,
            start,
            end,
            payload: P::default(),
        }
    }
}

/// A lexer, for a parser whose errors carry an `E`.
pub trait Source<E> {
    /// What comes with each token.
    type Payload: Default;

    /// The next token, for the parser `cx`. It is never asked for one past the end.
    fn next(&mut self, cx: &mut impl Context) -> Lexeme<Self::Payload>;

    /// The error that a lexing error's payload holds.
    fn error(payload: Self::Payload) -> Option<E>;

    /// What is wrong with the text, and where, if that is the cause of an error at `offset`.
    fn flaw(&self, _offset: usize) -> Option<(Range<usize>, Flaw)> {
        None
    }

    /// Where it stands, if it can read its tokens again.
    fn mark(&self) -> Mark {
        Mark::default()
    }

    /// Goes back to a mark.
    fn reset(&mut self, _: Mark) {}
}

/// The caller's tokens.
pub struct External<G, I, C, F> {
    grammar: G,
    tokens: I,
    /// Gives a token's number and value, if the grammar lists that token.
    classify: C,
    /// Turns the lexer's errors into the parser's.
    convert: F,
    /// Where the last token ended.
    end: usize,
}

impl<G, I, C, F> External<G, I, C, F> {
    /// Starts on `tokens`.
    pub fn new(
        grammar: G,
        tokens: impl IntoIterator<IntoIter = I>,
        classify: C,
        convert: F,
    ) -> Self {
        Self {
            grammar,
            tokens: tokens.into_iter(),
            classify,
            convert,
            end: 0,
        }
    }
}

impl<G, I, C, F, Token, Value, LexError, E> Source<E> for External<G, I, C, F>
where
    G: Grammar,
    I: Iterator<Item = (Result<Token, LexError>, Range<usize>)>,
    C: Fn(Token) -> Option<(u32, Value)>,
    F: Fn(LexError) -> E,
{
    type Payload = Option<Result<Value, E>>;

    #[inline]
    fn next(&mut self, _: &mut impl Context) -> Lexeme<Self::Payload> {
        let Some((item, Range { start, end })) = self.tokens.next() else {
            return Lexeme::new(Symbol::END, self.end, self.end);
        };
        self.end = end;
        let tables = self.grammar.tables();
        let (token, payload) = match item.map(&self.classify) {
            Ok(Some((token, value))) => (Symbol(token), Some(Ok(value))),
            Ok(None) => (tables.unknown_token(), None),
            Err(error) => (tables.invalid_token(), Some(Err((self.convert)(error)))),
        };
        Lexeme {
            token,
            start,
            end,
            payload,
        }
    }

    fn error(payload: Self::Payload) -> Option<E> {
        payload?.err()
    }
}

/// A look at the tokens to come, for code that is not compiled anew for each grammar.
pub(super) trait Lookahead {
    /// The token after `index` others. If it has yet to be read, `cx` is the parser after those.
    fn fetch(&mut self, index: usize, cx: &mut dyn Context) -> Lexeme;

    /// The token after `index` others, which has been read.
    fn peek(&self, index: usize) -> Lexeme;

    /// How many tokens the source has given.
    fn read(&self) -> u64;
}

/// The tokens that the parser has yet to shift.
pub(super) struct Input<S: Source<E>, E> {
    pub source: S,
    ahead: VecDeque<Lexeme<S::Payload>>,
    /// Where the source stood before each of the last tokens that were fetched.
    marks: VecDeque<Mark>,
    read: u64,
}

impl<S: Source<E>, E> Input<S, E> {
    pub fn new(source: S) -> Self {
        Self {
            source,
            ahead: VecDeque::new(),
            marks: VecDeque::new(),
            read: 0,
        }
    }

    /// Takes the next token, which has been read.
    #[inline(never)]
    pub fn next(&mut self) -> Lexeme<S::Payload> {
        self.ahead.pop_front().expect("it was fetched")
    }

    /// The next token, for the LR loop, which has the lexer inlined.
    #[inline(always)]
    pub fn next_inline(&mut self, cx: &mut impl Context) -> Lexeme<S::Payload> {
        match self.ahead.pop_front() {
            Some(lexeme) => lexeme,
            None => {
                self.read += 1;
                self.source.next(cx)
            }
        }
    }

    /// Gives the tokens that were fetched back to the source, to be read in another context.
    pub fn unread(&mut self) {
        if let Some(&mark) = self.marks.get(self.marks.len() - self.ahead.len()) {
            self.source.reset(mark);
            self.read = self.position();
            self.ahead.clear();
        }
    }

    /// Makes `lexeme` the next token.
    pub fn put_back(&mut self, lexeme: Lexeme<S::Payload>) {
        self.ahead.push_front(lexeme);
    }

    /// How many of the source's tokens lie behind.
    pub fn position(&self) -> u64 {
        self.read - self.ahead.len() as u64
    }
}

impl<S: Source<E>, E> Lookahead for Input<S, E> {
    fn fetch(&mut self, index: usize, mut cx: &mut dyn Context) -> Lexeme {
        if index == self.ahead.len() {
            while self.marks.len() > index {
                self.marks.pop_front();
            }
            self.marks.push_back(self.source.mark());
            self.read += 1;
            self.ahead.push_back(self.source.next(&mut cx));
        }
        self.peek(index)
    }

    fn peek(&self, index: usize) -> Lexeme {
        let lexeme = &self.ahead[index];
        Lexeme::new(lexeme.token, lexeme.start, lexeme.end)
    }

    fn read(&self) -> u64 {
        self.read
    }
}
