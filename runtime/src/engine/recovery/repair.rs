//! Goes on after an error by inserting, deleting or replacing a few tokens.

use super::search::{Move, Plan, Search};
use super::stacks::Stacks;
use super::{Fault, Strategy};
use crate::engine::grammar::Grammar;
use crate::engine::input::Lookahead;
use crate::engine::parser::{Halt, Parser};
use crate::engine::source::{Lexeme, Source};
use crate::engine::values::Values;
use crate::error::{Edit, literal};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use univocal_tables::Symbol;

/// One search takes at most so many steps, and is given at least so many.
const STEPS: Range<u64> = 2_000..150_000;

/// All searches of a parse share this many steps, and this many more for each token read. So even
/// input that is all errors takes linear time with a small factor.
const CREDIT: (u64, u64) = (1_500_000, 200);

/// After this many faults at one place, repairs are given up there.
const STALLS: u32 = 3;

pub(super) struct Repair<'a> {
    text: &'a str,
    spent: u64,
    /// The offset of each inserted token that should have had a text of its own.
    invented: Vec<usize>,
}

impl<'a> Repair<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            spent: 0,
            invented: Vec::new(),
        }
    }

    /// Whether such a token lies within `span`.
    pub fn has_invented(&self, span: Range<usize>) -> bool {
        let next = self.invented.partition_point(|&at| at < span.start);
        self.invented.get(next).is_some_and(|&at| at <= span.end)
    }

    fn plan(
        &mut self,
        stacks: Stacks<'_>,
        input: &mut dyn Lookahead,
        fault: &Fault,
    ) -> Option<Plan> {
        let tables = stacks.tables;
        // An action that has failed may well fail on a token with no text.
        let is_fit = |&token: &Symbol| {
            let is_input = token != Symbol::END && Some(token) != tables.error_token();
            is_input
                && tables.is_loose(token)
                && (fault.stalls == 0 || literal(tables.name(token)).is_some())
        };
        let credit = (CREDIT.0 + CREDIT.1 * input.read()).saturating_sub(self.spent);
        let (steps, is_at_end) = (
            credit.clamp(STEPS.start, STEPS.end),
            input.peek(fault.pending).token == Symbol::END,
        );
        let mut search = Search::new(
            stacks,
            input,
            self.text,
            tables.tokens().filter(is_fit).collect(),
        );
        let origins = search.origins(fault.pending);
        let mut plan = search.repair(&origins, fault.pending, steps);
        if plan.is_none() && is_at_end {
            plan = search.completion(*origins.last()?, credit.clamp(STEPS.start, CREDIT.0));
        }
        self.spent += search.stacks.steps;
        plan
    }

    /// Makes the edit of `step` at the token after `index` others, and gives the index after it.
    fn apply<G: Grammar, S: Source<E>, V: Values<S::Payload>, E>(
        &mut self,
        parser: &mut Parser<G, S, V, E>,
        step: Move,
        index: usize,
    ) -> (usize, Lexeme) {
        let before = index.checked_sub(1).map(|it| parser.input.peek(it).end);
        let end = before.unwrap_or(parser.stack.top().end);
        if let Some(passed) = step.passed {
            if parser.input.len() == index {
                parser.input.append(passed);
            }
            // One move deletes a whole run of bad text.
            parser.skip_token(index);
            while parser.input.len() > index
                && passed.token == parser.grammar.tables().invalid_token()
                && let next = parser.input.peek(index)
                && next.token == passed.token
                && next.start < passed.end
            {
                parser.skip_token(index);
            }
        }
        let (start, end) = match step.passed {
            Some(passed) => (passed.span().end, passed.span().end),
            None => (
                if index < parser.input.len() {
                    parser.input.peek(index).start
                } else {
                    end
                },
                end,
            ),
        };
        let lexeme = Lexeme::inserted(step.inserted.unwrap_or_default(), start, end);
        if step.inserted.is_some() {
            parser.input.insert(index, lexeme);
        }
        (index + usize::from(step.inserted.is_some()), lexeme)
    }
}

/// Makes the edit of `step` below the top `above` symbols of the stack. Gives the inserted token.
fn apply_below<G: Grammar, S: Source<E>, V: Values<S::Payload>, E>(
    parser: &mut Parser<G, S, V, E>,
    step: Move,
    above: usize,
) -> Lexeme {
    let (tables, stack) = (parser.grammar.tables(), &mut parser.stack);
    let lifted = Vec::from_iter((0..above).map(|_| stack.pop()));
    let mut end = stack.top().end;
    if step.passed.is_some() {
        stack.pop();
        parser.values.skip_below(above);
    }
    let start = lifted
        .last()
        .filter(|_| step.passed.is_none())
        .map_or(end, |it| it.start);
    let lexeme = Lexeme::inserted(step.inserted.unwrap_or_default(), start, end);
    let lifted = lifted
        .iter()
        .rev()
        .map(|it| Lexeme::<()>::new(tables.symbol(it.state), it.start, it.end));
    for symbol in step.inserted.map(|_| lexeme).into_iter().chain(lifted) {
        let state = tables.transition(stack.top().state, symbol.token);
        end = end.max(symbol.end);
        stack.shift(state.expect("the search took this way"), symbol.start, end);
    }
    if step.inserted.is_some() {
        parser.values.insert_below(above, lexeme);
    }
    lexeme
}

impl<G: Grammar, S: Source<E>, V: Values<S::Payload>, E> Strategy<Parser<G, S, V, E>>
    for Repair<'_>
{
    fn resume(&mut self, parser: &mut Parser<G, S, V, E>, fault: &mut Fault) -> Result<bool, Halt> {
        if fault.stalls >= STALLS {
            return Ok(false);
        }
        let tables = parser.grammar.tables();
        let stacks = Stacks::new(
            tables,
            parser.stack.frames(),
            &mut parser.explorer.shortcuts,
        );
        let plan = parser
            .input
            .try_out(|input| self.plan(stacks, input, fault));
        let Some(plan) = plan else {
            return Ok(false);
        };
        let is_reported = fault.report(parser);
        parser.input.go_to(&plan.place);
        let (mut index, mut edits) = (fault.pending, Vec::new());
        for step in plan.moves {
            let inserted = match (step.passed, step.above) {
                (Some(passed), _) if step.is_shift => {
                    if parser.input.len() == index {
                        parser.input.append(passed);
                    }
                    index += 1;
                    continue;
                }
                (_, None) => {
                    let inserted;
                    (index, inserted) = self.apply(parser, step, index);
                    inserted
                }
                (passed, Some(above)) => match fault
                    .pending
                    .checked_sub(above + usize::from(passed.is_some()))
                {
                    Some(earlier) => {
                        let (after, inserted) = self.apply(parser, step, earlier);
                        index = after + above;
                        inserted
                    }
                    None => apply_below(parser, step, above - fault.pending),
                },
            };
            let name = step.inserted.map(|it| tables.name(it));
            if name.is_some_and(|it| literal(it).is_none()) {
                let at = self.invented.partition_point(|&it| it <= inserted.end);
                self.invented.insert(at, inserted.end);
            }
            let at = if step.above.is_some() {
                inserted.start
            } else {
                inserted.end
            };
            edits.push(Edit {
                span: step.passed.map_or(at..at, |it| it.span()),
                deleted: step.passed.map(|it| tables.name(it.token)),
                inserted: name,
                wanted: step.phrase.or(name),
                is_earlier: step.above.is_some(),
                place: None,
                excerpt: String::new(),
            });
        }
        if let Some(error) = parser.errors.last_mut().filter(|_| is_reported) {
            error.set_repair(edits);
        }
        Ok(true)
    }
}
