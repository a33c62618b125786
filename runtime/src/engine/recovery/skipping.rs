//! The last resort: skips tokens, and drops symbols from the stack, until the parser can go on.

use super::repair::Repair;
use super::stacks::Stacks;
use super::{Fault, Strategy};
use crate::engine::context::OnStack;
use crate::engine::grammar::Grammar;
use crate::engine::input::{Lookahead, Place};
use crate::engine::parser::{Halt, Parser};
use crate::engine::source::Source;
use crate::engine::values::Values;
use univocal_tables::Symbol;

/// The parser can go on if this many tokens shift.
const SHIFTS: usize = 4;

/// At most this many symbols are dropped, but at the end of the input.
const DROPPED: usize = 24;

/// If it gets to the end of the input, it asks for a repair there.
pub(super) struct Skipping<'a, 'b>(pub &'a mut Repair<'b>);

/// Whether the bottom `depth` frames can take the next few tokens.
fn goes_on(
    stacks: &mut Stacks<'_>,
    input: &mut dyn Lookahead,
    mut place: Place,
    depth: usize,
) -> bool {
    let mut heads = stacks.at_depth(depth);
    for _ in 0..SHIFTS {
        let token = stacks.read(heads, input, &mut place).token;
        match stacks.shift(heads, token) {
            Some(next) if token != Symbol::END => heads = next,
            next => return next.is_some(),
        }
    }
    true
}

impl<G: Grammar, S: Source<E>, V: Values<S::Payload>, E> Strategy<Parser<G, S, V, E>>
    for Skipping<'_, '_>
{
    fn resume(&mut self, parser: &mut Parser<G, S, V, E>, fault: &mut Fault) -> Result<bool, Halt> {
        let (tables, height) = (parser.grammar.tables(), parser.stack.frames().len());
        let mut deepest = fault.deepest(height);
        fault.report(parser);
        let mut has_skipped = false;
        loop {
            let Parser {
                grammar,
                input,
                stack,
                explorer,
                ..
            } = parser;
            let cx = &mut OnStack {
                grammar: *grammar,
                state: stack.top().state,
                stack,
                explorer,
                read: input.read(),
            };
            let token = input.fetch(0, cx).token;
            if token == Symbol::END && has_skipped && self.0.resume(parser, fault)? {
                return Ok(true);
            }
            let Parser {
                input,
                stack,
                explorer,
                ..
            } = parser;
            let floor = match token == Symbol::END {
                true => 0,
                // In another context it may be a token, but to try them all is dear.
                false if token == tables.invalid_token() => deepest.saturating_sub(1),
                false => deepest.saturating_sub(DROPPED),
            };
            let stacks = &mut Stacks::new(tables, stack.frames(), &mut explorer.shortcuts);
            let depth = input.try_out(|input| {
                let place = input.place(0);
                (floor + 1..=deepest).rfind(|&depth| goes_on(stacks, input, place, depth))
            });
            match depth {
                Some(depth) => {
                    input.unread();
                    parser.unwind(depth);
                    return Ok(true);
                }
                None if token == Symbol::END => return Err(Halt),
                None => parser.skip_token(0),
            }
            (deepest, has_skipped) = (height, true);
        }
    }
}
