//! The audit's warnings: a declaration that loses a word or an alternative, and one that does nothing.

use super::shadowed::shadowed;
use super::{Loss, declarations, is_meant};
use crate::build::lr::{Action, Settled, Settler, Table};
use crate::explain::{Voice, fix};
use crate::model::diagnostic::{Diagnostic, Site};
use crate::model::grammar::{Grammar, ProductionId, Symbol, Tiebreak};
use crate::model::options::Dialect;
use crate::model::verdict::Report;
use crate::support::{Budget, Id, Interner};

/// A warning for each of `losses`, each alternative with no use, and each idle declaration.
pub(crate) fn warnings(
    voice: Voice,
    table: &Table,
    report: &Report,
    losses: &[Loss],
) -> Vec<Diagnostic> {
    let mut warnings: Vec<_> = losses.iter().map(|loss| lost(voice, loss)).collect();
    // A build that fails has more pressing things to say.
    if voice.dialect == Dialect::Bison || report.ambiguities.is_empty() {
        let mut told = Vec::from_iter(losses.iter().flat_map(|loss| &loss.declarations).copied());
        for (id, settled) in &shadowed(voice.grammar, table) {
            let sites = declarations(voice.grammar, settled);
            if !is_meant(voice.grammar, settled) && !sites.iter().any(|it| told.contains(it)) {
                warnings.push(never_used(voice, *id, settled));
                told.push(sites[0]);
            }
        }
        let mut unneeded = idle(voice, table, report);
        // What is cut off from the parser settles nothing, and has that one cause.
        if !warnings.is_empty() && !unneeded.is_empty() {
            let cut_off = cut_off(voice.grammar, table);
            unneeded.retain(|it| !cut_off.contains(&it.site));
        }
        warnings.extend(unneeded);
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
    let (site, [of_token, of_production]) = (loss.declarations[0], declarations(grammar, &settled));
    let (kept, removed) = (deed(voice, settled.rival), deed(voice, settled.removed));
    let mut warning = Diagnostic::warning(site, message)
        .note(format!(
            "the grammar derives it, but {place} the parser would have to {removed}"
        ))
        .note(format!("with {next} next, this makes it {kept} instead"));
    if let (Action::Reduce(id), _) | (_, Action::Reduce(id)) = (settled.removed, settled.rival)
        && let Some(token) = grammar.prec_token(id).filter(|_| of_token != of_production)
    {
        let other = voice.token(if site == of_token {
            token
        } else {
            settled.token
        });
        warning = warning.note(format!(
            "that follows from its order with the line of {other}"
        ));
    }
    if let Settler::Prefer(id) = settled.by
        && let Some((tiebreak, edit)) = fix::tiebreak_for_preference(voice, id)
    {
        let help = format!("to lose no word, change the `prefer` to `{tiebreak}`");
        warning = warning.fix(help, vec![edit]);
    }
    allowing(
        warning,
        voice,
        "if such words are meant to be rejected",
        "lost_words",
    )
}

/// Adds the help that, `if_meant`, the declaration of `warning` can allow `lint`.
fn allowing(warning: Diagnostic, voice: Voice, if_meant: &str, lint: &str) -> Diagnostic {
    let (text, edit) = fix::allowance(voice, warning.site, lint);
    let is_level = voice
        .grammar
        .levels
        .iter()
        .any(|it| it.site == warning.site);
    let help = match (voice.dialect, is_level) {
        (Dialect::Bison, _) => format!("{if_meant}, end this declaration with `{text}`"),
        (Dialect::Macro, true) => format!("{if_meant}, add `{text}` to this declaration"),
        (Dialect::Macro, false) => format!("{if_meant}, add `{text}` to this alternative"),
    };
    match edit {
        Some(edit) => warning.fix(help, vec![edit]),
        None => warning.help(help),
    }
}

fn never_used(voice: Voice, id: ProductionId, settled: &Settled) -> Diagnostic {
    let (next, kept) = (voice.token(settled.token), deed(voice, settled.rival));
    let (site, cause) = (
        voice.grammar.productions[id].site,
        declarations(voice.grammar, settled)[0],
    );
    let mut warning = Diagnostic::warning(site, "precedence leaves this alternative unused")
        .note(format!(
            "with {next} next, the parser is made to {kept} instead"
        ))
        .help("remove it, or settle its conflict the other way");
    if cause != site {
        warning = warning.related(cause, "this settles the conflict");
    }
    warning
}

fn deed(voice: Voice, action: Action) -> String {
    match action {
        Action::Shift => "read on".to_owned(),
        Action::Reduce(id) => format!("end {}", voice.alternative(id)),
    }
}

/// The alternatives that the parser never ends, and the levels of their tokens.
fn cut_off(grammar: &Grammar, table: &Table) -> Vec<Site> {
    let (usable, mut sites) = (table.usable(grammar, &mut Budget::new(0)), Vec::new());
    for &id in table
        .facts
        .useful
        .iter()
        .skip(1)
        .flatten()
        .filter(|&&id| !usable.contains(id))
    {
        let production = &grammar.productions[id];
        sites.push(production.site);
        for symbol in production
            .rhs
            .iter()
            .chain(&production.prec.map(Symbol::Token))
        {
            if let Symbol::Token(token) = *symbol {
                sites.extend(
                    grammar.tokens[token]
                        .level
                        .map(|it| grammar.levels[it].site),
                );
            }
        }
    }
    sites
}

fn idle(voice: Voice, table: &Table, report: &Report) -> Vec<Diagnostic> {
    let grammar = voice.grammar;
    let mut passed = Interner::new();
    for site in busy(grammar, table, report)
        .iter()
        .chain(&grammar.allowed_idle)
    {
        passed.intern(&[site.0]);
    }
    let mut warnings = Vec::new();
    let mut warn = |site: Site, what: &str| {
        if passed.intern(&[site.0]).1 {
            let note = "no conflict is decided by it, so every word parses the same without it";
            let warning = Diagnostic::warning(site, format!("{what} settles nothing")).note(note);
            warnings.push(allowing(warning, voice, "if it is to stay", "unused"));
        }
    };
    // The macro warns of unused names itself.
    for (level, is_used) in grammar.levels.iter().zip(used_levels(grammar)) {
        if is_used || voice.dialect == Dialect::Bison {
            warn(level.site, "this precedence level");
        }
    }
    for production in grammar.productions.iter() {
        if production.prefer.is_some() {
            warn(production.site, "`#[prefer]` on this alternative");
        } else if production.tiebreak.is_some() && !grammar.rules[production.lhs].helper {
            warn(production.site, "`#[tiebreak]` on this alternative");
        }
    }
    warnings
}

/// The declarations that settle something, or may once an ambiguity is mended.
fn busy(grammar: &Grammar, table: &Table, report: &Report) -> Vec<Site> {
    let mut busy = Vec::new();
    for settled in &table.settled {
        busy.extend_from_slice(&declarations(grammar, settled));
        // Several reductions may be preferred in one entry, though only the first is on record.
        if let (Settler::Prefer(_), Action::Reduce(_)) = (settled.by, settled.rival) {
            for winner in table.states[settled.state].reductions_on(settled.token) {
                busy.push(grammar.productions[winner].site);
            }
        }
    }
    for conflict in table
        .conflicts
        .iter()
        .filter(|_| !table.tiebreaks.is_empty())
    {
        for &action in &conflict.actions {
            if let Action::Reduce(id) = action
                && let production = &grammar.productions[id]
                && (matches!(production.tiebreak, Some(Tiebreak::Reduce(_)))
                    || (production.tiebreak.is_some() && conflict.actions[0] == Action::Shift))
            {
                busy.push(production.site);
            }
        }
    }
    for ambiguity in &report.ambiguities {
        let conflict = &table.conflicts[ambiguity.conflict];
        let mut tokens = ambiguity.word.clone();
        for id in table.states[conflict.state].reductions_on(conflict.token) {
            tokens.extend(grammar.prec_token(id));
        }
        for token in tokens {
            busy.extend(
                grammar.tokens[token]
                    .level
                    .map(|it| grammar.levels[it].site),
            );
        }
    }
    busy
}

/// Whether some alternative mentions a member of each level.
fn used_levels(grammar: &Grammar) -> Vec<bool> {
    let mut is_used = vec![false; grammar.levels.len()];
    for production in grammar.productions.iter() {
        let prec = production.prec.map(Symbol::Token);
        for symbol in production.rhs.iter().chain(&prec) {
            if let Symbol::Token(token) = *symbol
                && let Some(level) = grammar.tokens[token].level
            {
                is_used[level.index()] = true;
            }
        }
    }
    is_used
}
