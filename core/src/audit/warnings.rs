//! The audit's warnings: a declaration that loses a word, and one that does nothing.

use super::{Loss, declarations};
use crate::diagnostic::{Diagnostic, Site};
use crate::explain::{Dialect, Voice};
use crate::grammar::Symbol;
use crate::lr::{Action, Settler, Table};
use crate::support::Id;
use crate::verdict::Report;
use std::collections::BTreeSet;

/// A warning for each of `losses`, and for each declaration that settles nothing.
pub(crate) fn warnings(
    voice: Voice,
    table: &Table,
    report: &Report,
    losses: &[Loss],
) -> Vec<Diagnostic> {
    let mut warnings: Vec<_> = losses.iter().map(|loss| lost(voice, loss)).collect();
    // A build that fails has more pressing things to say.
    if voice.dialect == Dialect::Bison || report.ambiguities.is_empty() {
        warnings.extend(idle(voice, table, report));
    }
    warnings
}

fn lost(voice: Voice, loss: &Loss) -> Diagnostic {
    let Loss {
        settled, position, ..
    } = *loss;
    let (grammar, spelled) = (voice.grammar, voice.spell(&loss.word));
    let focus = position.saturating_sub(4)..loss.word.len().min(position + 4);
    let message = format!("precedence rejects `{}`", spelled.headline(focus));
    let place = match position {
        0 => "at its start".to_owned(),
        _ => format!("after `{}`", spelled.excerpt(0..position, 48)),
    };
    let next = voice.token(settled.token);
    let deed = |action| match action {
        Action::Shift => "read on".to_owned(),
        Action::Reduce(id) => format!("end {}", voice.alternative(id)),
    };
    let [site, other] = declarations(grammar, &settled);
    let (kept, removed) = (deed(settled.rival), deed(settled.removed));
    let mut warning = Diagnostic::warning(site, message)
        .note(format!(
            "the grammar derives it, but {place} the parser would have to {removed}"
        ))
        .note(format!("with {next} next, this makes it {kept} instead"));
    if let (Action::Reduce(id), _) | (_, Action::Reduce(id)) = (settled.removed, settled.rival)
        && let Some(token) = grammar.prec_token(id).filter(|_| other != site)
    {
        let other = voice.token(token);
        warning = warning.note(format!(
            "that follows from its order with the line of {other}"
        ));
    }
    let allow = match (voice.dialect, settled.by) {
        (Dialect::Bison, _) => "end this declaration with `/* allow(lost_words) */`",
        (Dialect::Macro, Settler::Prefer(_)) => "add `#[allow(lost_words)]` to this alternative",
        (Dialect::Macro, Settler::Levels { .. }) => {
            "add `#[allow(lost_words)]` to this declaration"
        }
    };
    warning.help(format!("if such words are meant to be rejected, {allow}"))
}

fn idle(voice: Voice, table: &Table, report: &Report) -> Vec<Diagnostic> {
    let grammar = voice.grammar;
    let mut busy = BTreeSet::<Site>::new();
    for settled in &table.settled {
        busy.extend(declarations(grammar, settled));
        // Several reductions may be preferred in one entry, though only the first is on record.
        if let (Settler::Prefer(_), Action::Reduce(_)) = (settled.by, settled.rival) {
            let winners = table.states[settled.state].reductions_on(settled.token);
            busy.extend(winners.map(|id| grammar.productions[id].site));
        }
    }
    // What has a part in an ambiguity may be needed once that is mended.
    for ambiguity in &report.ambiguities {
        let levels = ambiguity
            .word
            .iter()
            .filter_map(|&token| grammar.tokens[token].level);
        let conflict = &table.conflicts[ambiguity.conflict];
        let reduced = table.states[conflict.state].reductions_on(conflict.token);
        let levels = levels.chain(reduced.filter_map(|id| grammar.level(id)));
        busy.extend(levels.map(|level| grammar.levels[level].site));
    }
    let mut is_used = vec![voice.dialect == Dialect::Bison; grammar.levels.len()];
    for production in grammar.productions.iter() {
        let tokens = production.rhs.iter().filter_map(|symbol| match symbol {
            Symbol::Token(token) => Some(*token),
            Symbol::Rule(_) => None,
        });
        for level in tokens
            .chain(production.prec)
            .filter_map(|it| grammar.tokens[it].level)
        {
            is_used[level.index()] = true;
        }
    }
    // The macro warns of unused names itself.
    let levels = grammar
        .levels
        .iter()
        .zip(is_used)
        .filter(|(_, is_used)| *is_used);
    let levels = levels.map(|(level, _)| (level.site, "this precedence level"));
    let preferring = grammar.productions.iter().filter(|it| it.prefer.is_some());
    let preferring = preferring.map(|it| (it.site, "`#[prefer]` on this alternative"));
    let idle = levels
        .chain(preferring)
        .filter(|(site, _)| busy.insert(*site));
    let warning = |(site, what)| {
        Diagnostic::warning(site, format!("{what} settles nothing"))
            .note("no conflict is decided by it, so every word parses the same without it")
    };
    idle.map(warning).collect()
}
