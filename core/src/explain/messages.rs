//! The diagnostics of the check itself: an ambiguity, no verdict, and a table past its limits.

use super::readings::readings;
use super::reason::operator_rule;
use super::{Case, Mistake, ORDINALS, Voice, count, listing};
use crate::build::lr::{Action, Table, TooLarge};
use crate::model::diagnostic::{Diagnostic, Site};
use crate::model::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::model::options::Dialect;
use crate::model::verdict::{Bounds, Outcome, Report};
use crate::support::BitSet;
use indexmap::IndexMap;

/// The error for `mistake`, without its help.
pub(crate) fn ambiguous(voice: Voice, table: &Table, mistake: &Mistake) -> Diagnostic {
    let (grammar, case) = (voice.grammar, &mistake.cases[0]);
    let word = &case.ambiguity.word;
    let spelled = voice.spell(word);
    let headline = spelled.headline(case.forest.focus_span());
    let message = format!("ambiguous grammar: `{headline}` has two parses");
    let [first, second] = readings(voice, case, &spelled);
    let mut error = Diagnostic::error(grammar.productions[case.competing[0]].site, message)
        .note(format!("first:  {first}"))
        .note(format!("second: {second}"));
    error.related = rivals(voice, case);
    if word.is_empty() {
        error = error.note("the word is the empty input");
    } else if spelled.is_long() {
        let len = count(word.len(), "token");
        error = error.note(format!(
            "the word has {len}; `univocal check --json` prints them all"
        ));
    }
    if grammar.entries.len() > 1 {
        let entry = Symbol::Rule(grammar.entry_rule(case.ambiguity.entry));
        error = error.note(format!("the entry point is {}", voice.symbol(entry)));
    }
    if case.operand.is_some() {
        error.notes.extend(extent(voice, table, mistake));
        error
            .notes
            .extend(hidden_operator(voice, table, case.reduced));
    }
    error
}

/// The other places to point at. Each label makes sense alone, as the compiler shows it so.
fn rivals(voice: Voice, case: &Case) -> Vec<(Site, String)> {
    let grammar = voice.grammar;
    let site = |id: ProductionId| grammar.productions[id].site;
    let [first, second] = case.competing.map(site);
    if first != second {
        return vec![(
            second,
            "the second parse takes this alternative instead".into(),
        )];
    }
    // One alternative is split in two ways, so the place where the parses part says more.
    let next = voice.token(case.token);
    let labels = match case.rival {
        Action::Shift => [
            format!("the first parse ends this alternative before {next}"),
            format!("the second parse reads that {next} as part of this alternative"),
        ],
        Action::Reduce(_) => ORDINALS.map(|it| format!("the {it} parse uses this alternative")),
    };
    let mut places: Vec<_> = [case.reduced, case.continued]
        .into_iter()
        .zip(labels)
        .collect();
    places.retain(|&(id, _)| {
        case.operand.is_none()
            && site(id) != first
            && !grammar.rules[grammar.productions[id].lhs].helper
    });
    places.dedup_by_key(|(id, _)| site(*id));
    places
        .into_iter()
        .map(|(id, label)| (site(id), label))
        .collect()
}

/// Which operators the one error stands for.
fn extent(voice: Voice, table: &Table, mistake: &Mistake) -> Option<String> {
    let mut tokens = BitSet::new(voice.grammar.tokens.len());
    for (_, token) in mistake.clashes(voice.grammar, table) {
        if voice.grammar.tokens[token].level.is_none() {
            tokens.insert(token);
        }
    }
    let names = names(voice, &tokens);
    (names.len() > 2).then(|| format!("precedence is missing for {}", listing(names, 8)))
}

fn names(voice: Voice, tokens: &BitSet<TokenId>) -> Vec<String> {
    tokens.iter().map(|token| voice.token(token)).collect()
}

/// Levels that seem to be ignored are most often those of tokens inside another rule.
fn hidden_operator(voice: Voice, table: &Table, id: ProductionId) -> Option<String> {
    let rule = voice.symbol(Symbol::Rule(operator_rule(voice.grammar, table, id)?));
    Some(format!(
        "an alternative takes its level from its own last token, never from one inside {rule}"
    ))
}

/// Each choice of actions that stays open, with its lookaheads and its number of conflicts.
fn open_choices<'a>(
    grammar: &Grammar,
    table: &'a Table,
    report: &Report,
) -> IndexMap<&'a [Action], (BitSet<TokenId>, usize)> {
    let mut choices = IndexMap::new();
    for (conflict, outcome) in table.conflicts.iter().zip(&report.outcomes) {
        if *outcome == Outcome::Open {
            let none = || (BitSet::new(grammar.tokens.len()), 0);
            let (tokens, count) = choices.entry(&conflict.actions[..]).or_insert_with(none);
            tokens.insert(conflict.token);
            *count += 1;
        }
    }
    choices
}

/// A line for each choice that stays open, up to `most`.
pub fn open_conflicts(voice: Voice, table: &Table, report: &Report, most: usize) -> Vec<String> {
    let choices = open_choices(voice.grammar, table, report);
    let line = |(actions, (tokens, _)): (&&[Action], &(_, _))| choice(voice, actions, tokens, most);
    let mut lines = Vec::from_iter(choices.iter().take(most).map(line));
    if let unlisted @ 1.. = choices.values().skip(most).map(|it| it.1).sum::<usize>() {
        lines.push(format!(
            "and {unlisted} more; `univocal check --html` lists them all"
        ));
    }
    lines
}

/// The warning that the check ended with open conflicts.
pub(crate) fn undecided(
    voice: Voice,
    table: &Table,
    report: &Report,
    bounds: Bounds,
) -> Diagnostic {
    const MOST: usize = 4;
    let choices = open_choices(voice.grammar, table, report);
    let open: usize = choices.values().map(|it| it.1).sum();
    let unlisted: usize = choices.values().skip(MOST).map(|it| it.1).sum();
    let stay = if open == 1 { "stays" } else { "stay" };
    let open = count(open, "conflict");
    let message = format!("undecided grammar: no ambiguity was found, but {open} {stay} open");
    let (first, _) = choices.first().expect("a conflict is open");
    let site = voice.grammar.productions[reductions(first)[0]].site;
    let mut warning = Diagnostic::warning(site, message);
    for (actions, tokens) in choices.iter().take(MOST) {
        warning = warning.note(choice(voice, actions, &tokens.0, 3));
    }
    if unlisted > 0 {
        warning = warning.note(format!(
            "and {unlisted} more; `univocal check --html` lists them all"
        ));
    }
    let tokens = |len: u32| count(len as usize, "token");
    let steps = count(bounds.steps as usize, "step");
    let covered = match report.covered_len.saturating_sub(1) {
        0 => format!("{steps} did not suffice to cover the words of any length"),
        len if len + 1 >= bounds.max_len => {
            format!("no word of up to {} is ambiguous", tokens(len))
        }
        len => format!(
            "no word of up to {} is ambiguous; longer ones were searched in part, for {steps}",
            tokens(len)
        ),
    };
    let needs_length =
        report.covered_len >= bounds.max_len || bounds.max_len < Bounds::DEFAULT.max_len;
    warning
        .note(covered)
        .help(further(voice.dialect, bounds, needs_length))
}

fn reductions(actions: &[Action]) -> Vec<ProductionId> {
    let reductions = actions.iter().filter_map(|action| match action {
        Action::Reduce(production) => Some(*production),
        Action::Shift => None,
    });
    reductions.collect()
}

/// What the parser cannot choose between, before each of `tokens`, of which it names `most`.
fn choice(voice: Voice, actions: &[Action], tokens: &BitSet<TokenId>, most: usize) -> String {
    let tokens = listing(names(voice, tokens), most);
    let ends = reductions(actions)
        .into_iter()
        .take(2)
        .map(|id| voice.alternative(id));
    let mut options: Vec<_> = ends
        .map(|alternative| format!("end {alternative}"))
        .collect();
    if actions[0] == Action::Shift {
        options.push("read on".into());
    }
    format!("open before {tokens}: {}", options.join(", or "))
}

fn further(dialect: Dialect, bounds: Bounds, needs_length: bool) -> String {
    let steps = bounds.steps.saturating_mul(10).max(Bounds::DEFAULT.steps);
    let longer = needs_length.then(|| {
        bounds
            .max_len
            .saturating_mul(5)
            .max(Bounds::DEFAULT.max_len)
    });
    let is_deep = bounds.steps >= Bounds::DEEP.steps;
    match dialect {
        Dialect::Macro => {
            let longer = longer.map_or(String::new(), |len| format!("max_len = {len}, "));
            let deep = if is_deep {
                ""
            } else {
                " or `univocal check --deep`"
            };
            format!(
                "search further with `#[search({longer}steps = {steps})]`{deep}; \
                 `#[undecided(allow)]` accepts the grammar as it is"
            )
        }
        Dialect::Bison => {
            let longer = longer.map_or(String::new(), |len| format!("--max-len {len} "));
            let deep = if is_deep { "" } else { "`--deep` or " };
            format!("search further with {deep}`{longer}--steps {steps}`")
        }
    }
}

/// The error for a table that could not be built.
pub(crate) fn too_large(grammar: &Grammar, TooLarge { what, limit }: TooLarge) -> Diagnostic {
    let message = format!("the grammar is too large: it passes the limit of {limit} {what}");
    Diagnostic::error(grammar.site, message)
}
