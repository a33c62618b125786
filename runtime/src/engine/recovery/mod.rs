//! Going on after an error.
//!
//! The plain loop runs as ever, but takes no token that may prove wrong, since values cannot be
//! taken apart again. At an error each [`Strategy`] has its turn: a [`repair`], the grammar's own
//! `error` [`rules`], and [`skipping`]. A strategy leaves the parser able to shift.

mod completion;
mod repair;
mod rules;
mod search;
mod skipping;
mod stacks;

use super::context::OnStack;
use super::expectation::Expectation;
use super::grammar::Grammar;
use super::input::Lookahead;
use super::parser::{Halt, Parser, Reach};
use super::plain::Pause;
use super::source::Source;
use super::stack::Phrase;
use super::values::Values;
use crate::error::Locator;
use repair::Repair;
use rules::Rules;
use skipping::Skipping;
use univocal_tables::{Action, Production};

/// A place at which the parser cannot go on.
struct Fault {
    /// How many of the next tokens some run still shifts. There are any only under a conflict.
    pending: usize,
    /// What could have come after those, until that is reported.
    expected: Option<Expectation>,
    /// The stretch that is bad so far. It may end before it starts.
    start: usize,
    end: usize,
    /// How many faults there were since a token of the input was last shifted, and the depth of the
    /// stack after the last of them. An action may fail on whatever recovery hands it.
    stalls: u32,
    last_depth: usize,
}

/// A way to go on after a fault.
trait Strategy<P> {
    /// Changes the stack and the input of `parser` so that it can go on, and reports `fault`. Or
    /// else it changes nothing, and says so.
    fn resume(&mut self, parser: &mut P, fault: &mut Fault) -> Result<bool, Halt>;
}

impl Fault {
    /// Reports it, unless that is done. Says whether it is the last of the parser's errors.
    fn report<G: Grammar, S: Source<E>, V, E>(&mut self, parser: &mut Parser<G, S, V, E>) -> bool {
        let expected = self.expected.take();
        expected.is_some_and(|expected| parser.report_token(self.pending, expected))
    }

    /// The greatest depth at which a strategy that drops symbols may resume. It falls while faults
    /// recur at one place, so that recovery ends.
    fn deepest(&self, depth: usize) -> usize {
        match self.stalls {
            0 => depth,
            _ => depth.min(self.last_depth.saturating_sub(1)),
        }
    }
}

/// A parse that goes on after errors.
pub(super) struct Recovery<'a, G, S: Source<E>, V, E> {
    parser: &'a mut Parser<G, S, V, E>,
    repair: Repair<'a>,
    rules: Rules<'a>,
    /// If the token after those that are cleared is known to be wrong, what could have come.
    expected: Option<Expectation>,
    /// The place in the input at which the parser last resumed, with that fault's count and depth.
    resumed: Option<(u64, u32, usize)>,
}

impl<'a, G: Grammar, S: Source<E>, V: Values<S::Payload>, E> Recovery<'a, G, S, V, E> {
    pub fn new(parser: &'a mut Parser<G, S, V, E>, text: Option<&'a str>) -> Self {
        Self {
            parser,
            repair: Repair::new(text.unwrap_or_default()),
            rules: Rules::new(text.map(Locator::new)),
            expected: None,
            resumed: None,
        }
    }

    /// Parses to the end, if there is any way to.
    pub fn run(
        &mut self,
        reduce: &mut impl FnMut(&mut V, Production, Phrase<'_>) -> Result<(), E>,
    ) -> Result<(), Halt> {
        self.parser.cleared = 0;
        loop {
            match self.parser.advance(reduce) {
                Pause::Accepted => return Ok(()),
                Pause::Doubtful => match self.expected.take() {
                    None => self.look_ahead()?,
                    expected => _ = self.recover(self.fault(0, expected))?,
                },
                Pause::Failed(production, error) => self.recover_from_action(production, error)?,
                Pause::Rejected | Pause::Forked => unreachable!("the token was cleared"),
            }
            // The loop clears tokens by itself, but not one that the chosen run alone would take.
            self.parser.is_blocked = self.expected.is_some();
        }
    }

    fn fault(&self, pending: usize, expected: Option<Expectation>) -> Fault {
        let position = self.parser.input.position();
        let resumed = self.resumed.filter(|it| it.0 == position);
        Fault {
            pending,
            expected,
            start: self.parser.input.peek(pending).start,
            end: self.parser.stack.top().end,
            stalls: resumed.map_or(0, |it| it.1 + 1),
            last_depth: resumed.map_or(0, |it| it.2),
        }
    }

    /// Gives the strategies their turns, and says whether one has dealt with `fault`. While tokens
    /// are pending only a repair can.
    fn recover(&mut self, mut fault: Fault) -> Result<bool, Halt> {
        let (parser, fault) = (&mut *self.parser, &mut fault);
        let tables = parser.grammar.tables();
        parser.explorer.forget_stale(&mut parser.stack);
        // Where an action failed the author's own rule is the better way, if one is open.
        let prefers_rules = fault.expected.is_none();
        let is_done = prefers_rules && self.rules.resume(parser, fault)?
            || tables.repairs() && self.repair.resume(parser, fault)?
            || fault.pending == 0
                && (self.rules.resume(parser, fault)?
                    || tables.repairs() && Skipping(&mut self.repair).resume(parser, fault)?);
        if is_done {
            let depth = fault.deepest(parser.stack.frames().len());
            self.resumed = Some((parser.input.position(), fault.stalls, depth));
            parser.cleared = 0;
        } else if fault.pending > 0 {
            self.expected = fault.expected.take();
            return Ok(false);
        }
        fault.report(parser);
        match is_done && parser.errors.len() <= parser.most_errors {
            true => Ok(true),
            false => Err(Halt),
        }
    }

    /// Recovers from a failed action, which has used up the values of its symbols.
    fn recover_from_action(&mut self, production: Production, error: E) -> Result<(), Halt> {
        let parser = &mut *self.parser;
        let len = parser.report_action(production, error);
        if parser
            .errors
            .last()
            .is_some_and(|it| self.repair.has_invented(it.span()))
        {
            // It failed on a token with no text, whose lack is reported already.
            parser.errors.pop();
        }
        (parser.cleared, self.expected) = (0, None);
        parser.explorer.choices.clear();
        let (mut start, mut end) = (parser.input.peek(0).start, parser.stack.top().end);
        if Some(parser.input.peek(0).token) == parser.grammar.tables().error_token() {
            end = parser.input.peek(0).end;
        }
        for _ in 0..len {
            start = parser.stack.pop().start;
        }
        parser.input.drop_inserted();
        self.fetch_next();
        let fault = Fault {
            start,
            end,
            ..self.fault(0, None)
        };
        self.recover(fault).map(drop)
    }

    fn fetch_next(&mut self) {
        let Parser {
            grammar,
            input,
            stack,
            explorer,
            ..
        } = self.parser;
        let cx = &mut OnStack {
            grammar: *grammar,
            state: stack.top().state,
            stack,
            explorer,
            read: input.read(),
        };
        input.fetch(0, cx);
    }

    /// Finds out how many tokens can be shifted, and deals with the next if that is wrong.
    fn look_ahead(&mut self) -> Result<(), Halt> {
        let parser = &mut *self.parser;
        let token = parser.input.peek(0).token;
        let Reach { tokens, is_stuck } =
            match parser.explorer.foresee_anew(&mut parser.stack, token) {
                Action::Fork(_) if const { G::NEEDS.forks } => parser.explore()?,
                action => Reach {
                    tokens: usize::from(action != Action::Reject),
                    is_stuck: action == Action::Reject,
                },
            };
        parser.cleared = tokens;
        if is_stuck {
            let expected = Some(parser.expected(tokens)?);
            if !self.recover(self.fault(tokens, expected))? {
                let Parser {
                    explorer,
                    stack,
                    grammar,
                    ..
                } = self.parser;
                let chosen = explorer.choose_run(stack.frames(), grammar.tables().error_token());
                chosen.map_err(|exhausted| self.parser.give_up(exhausted))?;
            }
        }
        Ok(())
    }
}

impl<G: Grammar, S: Source<E>, V: Values<S::Payload>, E> Parser<G, S, V, E> {
    /// Drops the symbols above `depth`. Gives the start of the first, if there is any.
    fn unwind(&mut self, depth: usize) -> Option<usize> {
        let mut start = None;
        while self.stack.frames().len() > depth {
            let frame = self.stack.pop();
            self.values
                .discard(self.grammar.tables().symbol(frame.state));
            start = Some(frame.start);
        }
        start
    }

    /// Drops the token after `index` others. If it goes on with a run of bad characters that a
    /// repairing parser has reported, that error takes it in.
    fn skip_token(&mut self, index: usize) {
        let (lexeme, tables) = (self.input.remove(index), self.grammar.tables());
        if tables.repairs()
            && lexeme.token == tables.invalid_token()
            && let Some(error) = self.errors.last_mut()
        {
            error.take_in(lexeme.span());
        }
        self.values.skip(lexeme);
    }
}
