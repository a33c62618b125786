//! Says which definition wins in each state, and reports those that tie or never win.

use super::alphabet::Alphabet;
use super::automaton::Automaton;
use super::subsets::Subsets;
use super::{Accept, Definition, Lexicon};
use crate::model::diagnostic::Diagnostic;
use crate::model::grammar::Grammar;
use std::cell::LazyCell;

pub fn settle(
    subsets: Subsets,
    lexicon: &Lexicon,
    grammar: &Grammar,
    alphabet: &Alphabet,
) -> (Automaton, Vec<Diagnostic>) {
    let Subsets {
        mut automaton,
        matches,
    } = subsets;
    let definitions = lexicon.definitions.as_slice();
    let mut fates = vec![Fate::Unmatched; definitions.len()];
    for (state, matches) in matches.iter().enumerate() {
        let winner = contest(state as u32, matches, definitions, &mut fates);
        automaton.accepts[state] = winner.map(|winner| definitions[winner].accept);
    }
    let paths = LazyCell::new(|| automaton.paths());
    let text = |state| shown(&paths.text(state, &alphabet.samples));
    let mut diagnostics = Vec::new();
    for (definition, fate) in definitions.iter().zip(fates) {
        diagnostics.extend(match fate {
            Fate::Ties(state, other) => {
                Some(tie(definition, &definitions[other], &text(state), grammar))
            }
            Fate::Loses(state, other) => {
                Some(loss(definition, &definitions[other], &text(state), grammar))
            }
            Fate::Unmatched => {
                let message = format!("{} matches no text", name(definition, grammar));
                Some(Diagnostic::warning(definition.site, message))
            }
            Fate::Wins => None,
        });
    }
    (automaton, diagnostics)
}

/// How a definition fares. A tie or a loss holds its first state, and the winner there.
#[derive(Clone, Copy)]
enum Fate {
    Unmatched,
    Loses(u32, usize),
    Wins,
    Ties(u32, usize),
}

/// The first of the best among `matches`. It notes how each fares in `state`.
fn contest(state: u32, matches: &[usize], all: &[Definition], fates: &mut [Fate]) -> Option<usize> {
    let winner = *matches.iter().rev().max_by_key(|&&it| all[it].rank())?;
    for &position in matches {
        let is_best = all[position].rank() == all[winner].rank();
        // Two `skip` patterns may overlap: either way, the text is skipped.
        let agrees = all[position].accept == all[winner].accept;
        fates[position] = match fates[position] {
            tie @ Fate::Ties(..) => tie,
            _ if agrees => Fate::Wins,
            _ if is_best => Fate::Ties(state, winner),
            Fate::Unmatched => Fate::Loses(state, winner),
            earlier => earlier,
        };
    }
    Some(winner)
}

fn tie(this: &Definition, first: &Definition, text: &str, grammar: &Grammar) -> Diagnostic {
    let (one, other) = (name(first, grammar), name(this, grammar));
    let priority = i64::from(this.priority) + 1;
    let message = format!("ambiguous tokens: `{text}` matches both {one} and {other}");
    Diagnostic::error(this.site, message)
        .related(first.site, format!("{one} also matches `{text}`"))
        .help(format!(
            "put `#[priority({priority})]` before the one that should win"
        ))
}

fn loss(this: &Definition, winner: &Definition, text: &str, grammar: &Grammar) -> Diagnostic {
    let (loser, other) = (name(this, grammar), name(winner, grammar));
    let priority = i64::from(winner.priority) + 1;
    Diagnostic::warning(this.site, format!("{loser} can never win"))
        .note(format!(
            "all its texts go to others, as `{text}` goes to {other}"
        ))
        .help(format!(
            "remove it, or declare it with `#[priority({priority})]`"
        ))
}

fn name(definition: &Definition, grammar: &Grammar) -> String {
    match definition.accept {
        Accept::Token(token) => format!("`{}`", grammar.tokens[token].name),
        Accept::Skip => "a `skip` pattern".to_owned(),
    }
}

/// `text` with its invisible characters escaped, and cut short if it is long.
fn shown(text: &str) -> String {
    const MOST: usize = 60;
    let letter = |letter: char| match letter {
        ' '..='~' => letter.to_string(),
        _ => letter.escape_debug().to_string(),
    };
    let rest = text.chars().nth(MOST).map(|_| "…".to_owned());
    text.chars().take(MOST).map(letter).chain(rest).collect()
}
