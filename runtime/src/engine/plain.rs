//! The plain LR loop, in which a parser spends nearly all its time. It pauses for anything rare.

use super::context::OnStack;
use super::grammar::Grammar;
use super::input::Lookahead;
use super::parser::{Halt, Parser};
use super::plan::{Plan, Step};
use super::source::Source;
use super::stack::Phrase;
use super::values::Values;
use univocal_tables::{Action, Production, Symbol};

/// Why the loop stopped. Unless it shifted the token that it was at, that is put back.
pub(super) enum Pause<E> {
    Accepted,
    /// In a recovering parse, the token may prove wrong.
    Doubtful,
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
        reduce: &mut impl FnMut(&mut V, Production, Phrase<'_>) -> Result<(), E>,
    ) -> Result<(), Halt> {
        loop {
            match self.advance(reduce) {
                Pause::Accepted => return Ok(()),
                Pause::Doubtful => unreachable!("all tokens are cleared"),
                Pause::Rejected => return Err(self.reject(0)),
                Pause::Forked if const { !G::NEEDS.forks } => unreachable!("it has no fork"),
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
        reduce: &mut impl FnMut(&mut V, Production, Phrase<'_>) -> Result<(), E>,
    ) -> Pause<E> {
        // LLVM would try to pass what `reduce` captures by value. Proving that safe takes it minutes
        // on a grammar the size of Python's.
        core::hint::black_box(&*reduce);
        let Self {
            grammar,
            stack,
            input,
            values,
            explorer,
            cleared,
            is_blocked,
            caught,
            ..
        } = self;
        // What a grammar does not need drops out of its copy of the loop.
        let tables = grammar.tables();
        let mut state = stack.top().state;
        let is_wary = const { G::NEEDS.recovery } && *cleared != usize::MAX;
        let mut plan = Plan::new();
        let (pause, lexeme) = 'tokens: loop {
            // Whether the token may yet prove wrong, in a parse that would then need its values.
            let mut is_doubted = is_wary;
            let lexeme = if const { G::NEEDS.forks || G::NEEDS.recovery } && input.len() > 0 {
                let lexeme = input.next();
                if is_wary {
                    match cleared.checked_sub(1) {
                        Some(left) => (*cleared, is_doubted) = (left, false),
                        None if *is_blocked => break (Pause::Doubtful, lexeme),
                        None => {}
                    }
                }
                lexeme
            } else {
                let cx = &mut OnStack {
                    grammar: *grammar,
                    state,
                    stack,
                    explorer,
                    read: input.read(),
                };
                match const { G::NEEDS.forks || G::NEEDS.recovery } {
                    true => input.next_inline(cx, is_wary && tables.lexer().asks_parser()),
                    // It never reads ahead, and has no work to count.
                    false => input.source.next(cx),
                }
            };
            let token = lexeme.token;
            let next = loop {
                let mut action = tables.action_inline(state, token);
                if const { G::NEEDS.forks }
                    && !is_doubted
                    && let Action::Fork(_) = action
                {
                    let choice = explorer.choices.pop();
                    match choice.or_else(|| explorer.recall(stack.frames(), token, input)) {
                        Some(choice) => action = choice,
                        None => break 'tokens (Pause::Forked, lexeme),
                    }
                }
                let production = match action {
                    Action::Reduce(production) => production,
                    Action::Shift(next) => break next,
                    _ if is_doubted => break 'tokens (Pause::Doubtful, lexeme),
                    Action::Fork(_) | Action::Reject => break 'tokens (Pause::Rejected, lexeme),
                };
                let only;
                let (mut steps, shift) = if const { G::NEEDS.recovery } && is_doubted {
                    match plan.make(tables, stack.frames(), production, token, !V::SEES_PASSES) {
                        Some((steps, next)) => (steps, Some(next)),
                        None => break 'tokens (Pause::Doubtful, lexeme),
                    }
                } else {
                    let (rule, len) = tables.production_inline(production);
                    state = tables.goto_inline(stack.under(len), rule, token, !V::SEES_PASSES);
                    only = [Step {
                        production,
                        len,
                        target: state,
                    }];
                    (&only as &[Step], None)
                };
                while let [step, rest @ ..] = steps {
                    let phrase = stack.phrase(step.len, lexeme.start);
                    if let Err(error) = reduce(values, step.production, phrase) {
                        break 'tokens (Pause::Failed(step.production, error), lexeme);
                    }
                    stack.reduce(tables, step.len, step.target, lexeme.start);
                    steps = rest;
                }
                if let Some(next) = shift {
                    break next;
                }
            };
            if lexeme.token == Symbol::END {
                return Pause::Accepted;
            }
            state = next;
            stack.shift(state, lexeme.start, lexeme.end);
            if let Some(error) = tables.error_token()
                && !tables.is_loose(error)
                && let Some(caught) = caught.take_if(|_| lexeme.token == error)
            {
                values.catch(caught);
            }
            values.shift(lexeme);
        };
        input.put_back(lexeme);
        pause
    }
}
