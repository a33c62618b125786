//! Where tokens come from.

use super::context::Context;
use super::grammar::Grammar;
use super::lexer::Mark;
use crate::error::Flaw;
use core::ops::Range;
use univocal_tables::Symbol;

/// One token of the input.
#[derive(Clone, Copy)]
pub struct Lexeme<P = ()> {
    pub(crate) token: Symbol,
    /// Whether recovery has made it up.
    pub(crate) is_inserted: bool,
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// What an external lexer gave for it.
    pub payload: P,
}

impl<P> Lexeme<P> {
    /// Where an error at it is shown. A token of the layout ends before it starts.
    pub(super) fn span(&self) -> Range<usize> {
        self.start..self.end.max(self.start)
    }
}

impl Lexeme {
    /// A copy of what a call has read. Without it the LR loop would keep every token in the memory
    /// that the call writes to, and reading it back from there stalls the processor.
    #[inline(always)]
    pub(super) fn rebuilt(self) -> Self {
        Self::new(self.token, self.start, self.end)
    }
}

impl<P: Default> Lexeme<P> {
    #[inline(always)]
    pub(super) fn new(token: Symbol, start: usize, end: usize) -> Self {
        Self {
            token,
            start,
            end,
            is_inserted: false,
            payload: P::default(),
        }
    }

    /// A token with no text, before the one at `start` and after the one that has `end`.
    pub(super) fn inserted(token: Symbol, start: usize, end: usize) -> Self {
        Self {
            is_inserted: true,
            ..Self::new(token, start.max(end), end)
        }
    }

    /// `lexeme`, with a payload of another type or none.
    pub(super) fn like<Q>(lexeme: &Lexeme<Q>) -> Self {
        Self {
            is_inserted: lexeme.is_inserted,
            ..Self::new(lexeme.token, lexeme.start, lexeme.end)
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

    /// Whether more text could turn what stands from `offset` on into one of the `expected` tokens.
    fn may_go_on(&mut self, _offset: usize, _expected: &[Symbol]) -> bool {
        false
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
            is_inserted: false,
            payload,
        }
    }

    fn error(payload: Self::Payload) -> Option<E> {
        payload?.err()
    }
}
