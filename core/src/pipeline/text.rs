//! The review of a grammar that has a lexer of its own.

use super::{Review, review_table};
use crate::build::context::Places;
use crate::build::lexer::{Dfa, Lexicon, Modes, Patterns};
use crate::build::lr::Table;
use crate::decide::lexing::{Writer, contests, misreadings};
use crate::explain::lexing::{Fixer, Wording};
use crate::explain::too_large;
use crate::model::diagnostic::Diagnostic;
use crate::model::grammar::Grammar;
use crate::model::options::Options;
use crate::support::Budget;

/// The steps of the lexer's audit: so many, and more for each state of the table.
const AUDIT_STEPS: (u64, u64) = (150_000, 300);

/// Reviews `grammar` and its `lexicon`. What is said of the lexer is added to `diagnostics`, as is
/// an error that leaves no result.
pub fn review_text(
    grammar: &Grammar,
    lexicon: &Lexicon,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
    progress: &mut dyn FnMut(u64),
) -> Option<(Dfa, Review)> {
    let has_mistakes = diagnostics.iter().any(Diagnostic::is_error);
    let patterns = &Patterns::new(lexicon, grammar, diagnostics)?;
    let wording = Wording { grammar, patterns };
    if has_mistakes || !patterns.is_complete() {
        // No fix can be tried, and a pattern that was left out would seem to match no text.
        let ties = contests(patterns, None).ties;
        diagnostics.extend(ties.iter().map(|tie| wording.tie(tie)));
        return None;
    }
    let table = Table::build(grammar, options.table);
    let table = table
        .map_err(|limit| diagnostics.push(too_large(grammar, limit)))
        .ok()?;
    let places = &places(grammar, &table, patterns);
    let contests = contests(patterns, Some(places));
    let dfa = patterns.dfa(
        Modes::new(patterns, places, contests.may_meet_ties),
        grammar,
    );
    let dfa = dfa.map_err(|error| diagnostics.push(error)).ok()?;

    let steps = AUDIT_STEPS.0 + AUDIT_STEPS.1 * table.states.len() as u64;
    let mut fixer = Fixer::new(wording, places, &contests, steps);
    diagnostics.extend(
        contests
            .ties
            .iter()
            .map(|it| fixer.tie(wording.tie(it), it)),
    );
    diagnostics.extend(
        contests
            .losers
            .iter()
            .map(|it| fixer.loser(wording.loser(it), it)),
    );
    if contests.ties.is_empty() && !options.bounds.first_only {
        let is_wanted = |id| !patterns.definitions[id].allows_losses;
        for found in misreadings(patterns, places, &is_wanted, &mut Budget::new(steps)) {
            diagnostics.push(fixer.misreading(wording.misreading(&found), &found));
        }
    }
    let review = review_table(
        grammar,
        table.clone(),
        options,
        &Writer::new(patterns, places),
        progress,
    );
    Some((dfa, review))
}

/// The places of `table`, whose words do without the tokens that have no known text.
pub fn places<'a>(grammar: &'a Grammar, table: &'a Table, patterns: &Patterns) -> Places<'a> {
    let scanned = patterns
        .definitions
        .iter()
        .filter(|it| it.function.is_some());
    let avoided = scanned.filter_map(|it| it.token()).chain(grammar.recovery);
    Places::new(grammar, table, avoided.collect())
}
