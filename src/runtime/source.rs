//! Where tokens come from, and the queue of those that were read ahead.

use super::grammar::Grammar;
use super::tables::{END, Symbol};
use alloc::collections::VecDeque;
use core::ops::Range;

/// One token of the input.
#[derive(Clone, Copy)]
pub struct Lexeme<P = ()> {
    pub(super) token: Symbol,
    pub(super) start: usize,
    pub(super) end: usize,
    /// What an external lexer gave for it.
    pub payload: P,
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

    /// The next token. It is never asked for one past the end.
    fn next(&mut self) -> Lexeme<Self::Payload>;

    /// The error that a lexing error's payload holds.
    fn error(payload: Self::Payload) -> Option<E>;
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
    C: Fn(Token) -> Option<(Symbol, Value)>,
    F: Fn(LexError) -> E,
{
    type Payload = Option<Result<Value, E>>;

    #[inline]
    fn next(&mut self) -> Lexeme<Self::Payload> {
        let Some((item, Range { start, end })) = self.tokens.next() else {
            return Lexeme::new(END, self.end, self.end);
        };
        self.end = end;
        let tables = self.grammar.tables();
        let (token, payload) = match item.map(&self.classify) {
            Ok(Some((token, value))) => (token, Some(Ok(value))),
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
    /// The token after `index` others.
    fn peek(&mut self, index: usize) -> Lexeme;

    /// How many tokens the source has given.
    fn read(&self) -> u64;
}

/// The tokens that the parser has yet to shift.
pub(super) struct Input<S: Source<E>, E> {
    source: S,
    ahead: VecDeque<Lexeme<S::Payload>>,
    read: u64,
}

impl<S: Source<E>, E> Input<S, E> {
    pub fn new(source: S) -> Self {
        Self {
            source,
            ahead: VecDeque::new(),
            read: 0,
        }
    }

    /// The next token, for all but the LR loop, which has the lexer inlined.
    #[inline(never)]
    pub fn next(&mut self) -> Lexeme<S::Payload> {
        self.peek(0);
        self.ahead.pop_front().expect("it was just read")
    }

    /// The next token, for the LR loop.
    #[inline(always)]
    pub fn next_inline(&mut self) -> Lexeme<S::Payload> {
        match self.ahead.pop_front() {
            Some(lexeme) => lexeme,
            None => {
                self.read += 1;
                self.source.next()
            }
        }
    }

    /// The next token, for a parser that never reads ahead and has no work to count.
    #[inline(always)]
    pub fn next_from_source(&mut self) -> Lexeme<S::Payload> {
        self.source.next()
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
    fn peek(&mut self, index: usize) -> Lexeme {
        while self.ahead.len() <= index {
            self.read += 1;
            self.ahead.push_back(self.source.next());
        }
        let lexeme = &self.ahead[index];
        Lexeme::new(lexeme.token, lexeme.start, lexeme.end)
    }

    fn read(&self) -> u64 {
        self.read
    }
}
