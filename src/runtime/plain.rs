//! The plain LR loop, in which a parser spends nearly all its time. It pauses for anything rare.

use super::context::OnStack;
use super::grammar::Grammar;
use super::parser::{Halt, Parser};
use super::source::{Lookahead, Source};
use super::stack::Phrase;
use super::values::Values;
use univocal_tables::{Action, Production, Symbol};

/// Why the loop stopped. Unless it shifted the token that it was at, that is put back.
pub(super) enum Pause<E> {
    Accepted,
    /// It shifted the one token that it was asked to.
    Shifted,
    Rejected,
    /// It met a fork, and has no choice to take there.
    Forked,
    /// The action of this production failed.
    Failed(Production, E),
}

impl<G: Grammar, S: Source<E>, V: Values<S::Payload>, E> Parser<G, S, V, E> {
    /// Parses up to the end or the first error.
    pub(super) fn run(
        &mut self,
        reduce: &mut impl FnMut(&mut V, Production, &Phrase<'_>) -> Result<(), E>,
    ) -> Result<(), Halt> {
        loop {
            match self.advance(reduce, false) {
                Pause::Accepted => return Ok(()),
                Pause::Shifted => {}
                Pause::Rejected => return Err(self.reject(0)),
                Pause::Forked => {
                    let reach = self.explore()?;
                    if reach.is_stuck {
                        return Err(self.reject(reach.tokens));
                    }
                }
                Pause::Failed(production, error) => {
                    self.report_action(production, error);
                    return Err(Halt);
                }
            }
        }
    }

    /// Parses on, taking the explorer's next choice at each fork.
    #[inline(never)]
    pub(super) fn advance(
        &mut self,
        reduce: &mut impl FnMut(&mut V, Production, &Phrase<'_>) -> Result<(), E>,
        one_token: bool,
    ) -> Pause<E> {
        let Self {
            grammar,
            stack,
            input,
            values,
            explorer,
            ..
        } = self;
        // What a grammar does not need drops out of its copy of the loop.
        let tables = grammar.tables();
        let (forks, recovers) = (tables.has_forks(), tables.error_token().is_some());
        let mut state = stack.top().state;
        let (pause, lexeme) = 'tokens: loop {
            let cx = &mut OnStack {
                tables,
                state,
                stack,
                explorer,
                read: input.read(),
            };
            let lexeme = match forks || recovers {
                true => input.next_inline(cx),
                // It never reads ahead, and has no work to count.
                false => input.source.next(cx),
            };
            let next = loop {
                let mut action = tables.action(state, lexeme.token);
                if forks && let Action::Fork(_) = action {
                    match explorer.choices.pop() {
                        Some(choice) => action = choice,
                        None => break 'tokens (Pause::Forked, lexeme),
                    }
                }
                let production = match action {
                    Action::Reduce(production) => production,
                    Action::Shift(next) => break next,
                    Action::Fork(_) | Action::Reject => break 'tokens (Pause::Rejected, lexeme),
                };
                let reduced = grammar.specialise(
                    production,
                    #[inline(always)]
                    |production| {
                        let (rule, len) = tables.production(production);
                        stack.reduce(
                            tables,
                            rule,
                            len,
                            lexeme.start,
                            #[inline(always)]
                            |phrase| reduce(values, production, phrase),
                        )
                    },
                );
                match reduced {
                    Ok(next) => state = next,
                    Err(error) => break 'tokens (Pause::Failed(production, error), lexeme),
                }
            };
            if lexeme.token == Symbol::END {
                return Pause::Accepted;
            }
            state = next;
            stack.shift(state, lexeme.start, lexeme.end);
            values.shift(lexeme);
            if recovers && one_token {
                return Pause::Shifted;
            }
        };
        input.put_back(lexeme);
        pause
    }
}
