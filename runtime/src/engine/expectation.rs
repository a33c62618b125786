//! What could have come at an error, and the part of it that is worth saying.

use super::shortcuts::Outlook;
use alloc::vec::Vec;
use univocal_tables::{Symbol, Tables};

const LISTED: usize = Tables::LISTED;

/// The tokens that the parser can take, with the end last.
#[derive(Default)]
pub(super) struct Expectation {
    pub tokens: Vec<Symbol>,
    /// What a message names in their place, unless that is just them.
    pub summary: Vec<&'static str>,
}

impl Expectation {
    /// Whether a grammar has so many tokens, or such names, that there may be anything to sum up.
    #[inline(always)]
    pub fn may_be_summed_up(tables: &Tables) -> bool {
        tables.has_phrases() || tables.unknown_token().0 as usize > LISTED
    }

    /// Names the phrases that the tokens start, and then the tokens that close the most.
    pub fn sum_up(&mut self, tables: &Tables, outlook: &mut dyn FnMut(Symbol) -> Option<Outlook>) {
        // Each name with its rank, and how many tokens it stands for.
        let mut ranked: Vec<(usize, &'static str, Symbol, usize)> = Vec::new();
        for &token in &self.tokens {
            let outlook = outlook(token);
            let phrase = outlook.and_then(|it| tables.phrase(it.state, token));
            let openness = |it: Outlook| {
                Some(tables.openness(tables.transition(it.state, token)?, it.depth + 1))
            };
            let rank = outlook.and_then(openness).map_or(usize::MAX, |it| it + 1);
            let name = phrase.unwrap_or(tables.name(token));
            match ranked
                .iter_mut()
                .find(|it| phrase.is_some() && it.1 == name)
            {
                Some(known) => (known.0, known.3) = (0, known.3 + 1),
                None => ranked.push((rank, name, token, 1)),
            }
        }
        if ranked.len() == self.tokens.len() && ranked.len() <= LISTED {
            return;
        }
        let is_long = ranked.len() > LISTED;
        // A selection sort adds no code to speak of, and a message shows only the first few.
        while !ranked.is_empty() {
            let rank = |&at: &usize| {
                if is_long {
                    ranked[at].0
                } else {
                    ranked[at].0.min(1)
                }
            };
            let candidates = 0..if self.summary.len() < LISTED {
                ranked.len()
            } else {
                1
            };
            let (_, name, token, count) = ranked.remove(candidates.min_by_key(rank).unwrap_or(0));
            self.summary
                .push(if count > 1 { name } else { tables.name(token) });
        }
    }
}
