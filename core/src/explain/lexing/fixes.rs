//! Fixes for a lexer. Each is offered only once the lexer that it gives has been examined too.
//!
//! `#[contextual]` goes first, as it changes no text that parses: the best of all matches still
//! wins wherever the parser can take it. A priority or a look-ahead does, and its help says how.

use super::{Wording, shown};
use crate::build::context::Places;
use crate::build::lexer::{DefinitionId, Pattern, Patterns, Reach};
use crate::decide::lexing::{
    Contests, Harm, Loser, Misreading, Reader, Tie, contests, misreadings,
};
use crate::model::diagnostic::{Diagnostic, Edit, Place};
use crate::model::spelling::printable;
use crate::support::Budget;

/// How many lexers may be tried for one grammar.
const TRIALS: usize = 40;

/// How many places in a regex a look-ahead is tried at. Each means compiling the lexer again.
const LOOK_AHEAD_PLACES: usize = 3;

/// A change to one definition.
#[derive(Clone)]
enum Change {
    Contextual,
    Priority(i32),
    Regex(String),
    Allow,
}

type Changes = [(DefinitionId, Change)];

/// Adds fixes to what is said of one lexer.
pub(crate) struct Fixer<'a> {
    wording: Wording<'a>,
    places: &'a Places<'a>,
    /// How the lexer fares as it is.
    before: &'a Contests,
    /// The steps of one audit.
    steps: u64,
    trials: usize,
}

impl<'a> Fixer<'a> {
    pub fn new(
        wording: Wording<'a>,
        places: &'a Places<'a>,
        before: &'a Contests,
        steps: u64,
    ) -> Self {
        Self {
            wording,
            places,
            before,
            steps,
            trials: 0,
        }
    }

    pub fn tie(&mut self, mut error: Diagnostic, tie: &Tie) -> Diagnostic {
        let (pair @ [first, second], text) = (tie.definitions, shown(&tie.text));
        for ids in [&[second][..], &[first], &pair] {
            let changes = Vec::from_iter(ids.iter().map(|&id| (id, Change::Contextual)));
            if error.fixes.is_empty() && self.settles(&changes, pair) {
                let help = self.contextual_help(ids) + ": the parser never takes both at one place";
                error = self.offer(error, help, &changes);
            }
        }
        for [winner, loser] in [[second, first], pair] {
            let change = self.priority_over(loser).map(|it| [(winner, it)]);
            if let Some(changes @ [(_, Change::Priority(priority))]) = &change
                && self.settles(changes, pair)
            {
                let (winner, loser) = (self.wording.name(winner), self.wording.name(loser));
                let help = format!(
                    "put `#[priority({priority})]` on {winner}, if `{text}` is never to be {loser}"
                );
                error = self.offer(error, help, changes);
            }
        }
        if error.fixes.is_empty() {
            error = error.help("change a pattern, so that no text matches both");
        }
        error
    }

    pub fn loser(&mut self, mut warning: Diagnostic, loser: &Loser) -> Diagnostic {
        let Some((text, winner)) = &loser.lost else {
            return warning;
        };
        let (pair, name) = (
            [loser.definition, *winner],
            self.wording.name(loser.definition),
        );
        let changes = [(loser.definition, Change::Contextual)];
        let token = |id| self.wording.definition(id).token();
        let meet = token(pair[0])
            .zip(token(pair[1]))
            .is_none_or(|(a, b)| self.places.companions(a).contains(b));
        if !meet && self.settles(&changes, pair) {
            warning = self.offer(warning, self.contextual_help(&pair[..1]), &changes);
        }
        let change = self
            .priority_over(*winner)
            .map(|it| [(loser.definition, it)]);
        if let Some(changes @ [(_, Change::Priority(priority))]) = &change
            && self.settles(changes, pair)
        {
            let (text, winner) = (shown(text), self.wording.name(*winner));
            let help = format!(
                "put `#[priority({priority})]` on {name}, if `{text}` is never to be {winner}"
            );
            warning = self.offer(warning, help, changes);
        }
        match warning.fixes.is_empty() {
            true => warning.help("remove it, or change a pattern so that some text is its own"),
            false => warning,
        }
    }

    pub fn misreading(&mut self, mut warning: Diagnostic, found: &Misreading) -> Diagnostic {
        let (thief, mut partial) = (found.thief, Vec::new());
        for (change, help) in self.cures(found) {
            let changes = [(thief, change)];
            let Some(lexer) = self
                .changed(&changes)
                .filter(|it| self.reads_right(it, found))
            else {
                continue;
            };
            if !self.is_no_worse(&lexer, &[]) {
                continue;
            }
            match self.audit(&lexer, &[thief]).first() {
                None => {
                    return self.offer(warning, help, &changes);
                }
                Some(left) => {
                    let text = left.spelled.headline(left.robbed.clone());
                    partial.push((format!("{help}; `{text}` is then still misread"), changes));
                }
            }
        }
        if let Some((help, changes)) = partial.into_iter().next() {
            warning = self.offer(warning, help, &changes);
        }
        let help = format!(
            "if the language means this, put `#[allow(lost_words)]` on {}",
            self.place(thief)
        );
        self.offer(warning, help, &[(thief, Change::Allow)])
    }

    /// The changes to the thief that might mend `found`, each with its help.
    fn cures(&self, found: &Misreading) -> Vec<(Change, String)> {
        let definition = self.wording.definition(found.thief);
        let mut cures = vec![(Change::Contextual, self.contextual_help(&[found.thief]))];
        let Pattern::Regex(regex) = &definition.pattern else {
            return cures;
        };
        if definition.token().is_none() {
            let inline = regex.replace(r"\s", r"[^\S\n]");
            let help = format!("skip no line breaks: `{}`", excerpt(regex, &inline));
            cures.extend((inline != *regex).then_some((Change::Regex(inline), help)));
            return cures;
        }
        let (taken, rest) = found.spelled.text.split_at(found.taken.end);
        let (Some(last), Some(next)) = (taken.chars().next_back(), rest.chars().next()) else {
            return cures;
        };
        let (class, what) = match next {
            'a'..='z' | 'A'..='Z' | '_' => ("[A-Za-z_]".to_owned(), "a letter".to_owned()),
            _ if next.is_ascii_punctuation() => {
                (regex_syntax::escape(&next.to_string()), format!("`{next}`"))
            }
            _ => return cures,
        };
        let (name, taken) = (
            self.wording.name(found.thief),
            shown(&taken[found.taken.start..]),
        );
        for (at, mark) in regex.match_indices(last).take(LOOK_AHEAD_PLACES) {
            let (head, tail) = regex.split_at(at + mark.len());
            if !tail.starts_with(['*', '+', '?', '{']) {
                let new = format!("{head}(?!{class}){tail}");
                let help = format!(
                    "write {name} as `{}`, so that `{taken}` is none before {what}",
                    excerpt(regex, &new)
                );
                cures.push((Change::Regex(new), help));
            }
        }
        cures
    }

    fn contextual_help(&self, ids: &[DefinitionId]) -> String {
        match ids {
            &[id]
                if self
                    .wording
                    .grammar
                    .outline
                    .item(self.wording.definition(id).site)
                    .is_none() =>
            {
                format!(
                    "add `#[contextual] token {};`",
                    self.wording.name(id).trim_matches('`')
                )
            }
            _ => {
                let names = Vec::from_iter(ids.iter().map(|&id| self.wording.name(id)));
                format!("put `#[contextual]` on {}", names.join(" and on "))
            }
        }
    }

    /// Where an attribute for `id` goes.
    fn place(&self, id: DefinitionId) -> String {
        let (definition, name) = (self.wording.definition(id), self.wording.name(id));
        match self.wording.grammar.outline.item(definition.site) {
            Some(_) if definition.token().is_none() => "the `skip`".to_owned(),
            Some(_) => name,
            None => format!("a new line `token {};`", name.trim_matches('`')),
        }
    }

    fn priority_over(&self, id: DefinitionId) -> Option<Change> {
        self.wording
            .definition(id)
            .priority
            .checked_add(1)
            .map(Change::Priority)
    }

    /// Whether `changes` end the contest of `pair`, and leave a lexer that reads the words of both.
    fn settles(&mut self, changes: &Changes, pair: [DefinitionId; 2]) -> bool {
        let Some(lexer) = self.changed(changes) else {
            return false;
        };
        if !self.is_no_worse(&lexer, &pair) {
            return false;
        }
        // While other tokens tie, the build fails and what the lexer reads is not yet settled.
        let others_tie = self.before.ties.iter().any(|it| it.definitions != pair);
        let tokens = pair.map(|id| self.wording.definition(id).token());
        let is_lost = |it: &Misreading| {
            let robs = it.word[it.robbed.clone()]
                .iter()
                .any(|&it| tokens.contains(&Some(it)));
            robs || it.harm == Harm::NoText
        };
        others_tie || !self.audit(&lexer, &pair).iter().any(is_lost)
    }

    /// Whether `lexer` has no new tie or loser, and none within `pair`.
    fn is_no_worse(&self, lexer: &Patterns, pair: &[DefinitionId]) -> bool {
        let (before, after) = (self.before, contests(lexer, Some(self.places)));
        let was_tied = |id: &DefinitionId| {
            before
                .ties
                .iter()
                .any(|it| it.definitions != pair && it.definitions.contains(id))
        };
        let is_old_tie = |tie: &Tie| {
            !tie.definitions.iter().all(|id| pair.contains(id))
                && tie.definitions.iter().any(was_tied)
        };
        let is_old_loser = |loser: &Loser| {
            let mut losers = before.losers.iter();
            !pair.contains(&loser.definition) && losers.any(|it| it.definition == loser.definition)
        };
        after.ties.iter().all(is_old_tie) && after.losers.iter().all(is_old_loser)
    }

    fn audit(&self, lexer: &Patterns, thieves: &[DefinitionId]) -> Vec<Misreading> {
        let is_wanted = |id| thieves.contains(&id) && !lexer.definitions[id].allows_losses;
        misreadings(lexer, self.places, &is_wanted, &mut Budget::new(self.steps))
    }

    fn reads_right(&self, lexer: &Patterns, found: &Misreading) -> bool {
        let reading = Reader::new(lexer, self.places, found.entry, &[]).read(&found.spelled.text);
        reading.is_some_and(|it| it.is_whole && it.word == found.word)
    }

    /// The lexer with `changes`, if they can be written and there is a trial left.
    fn changed(&mut self, changes: &Changes) -> Option<Patterns> {
        self.edits(changes).filter(|_| self.trials < TRIALS)?;
        self.trials += 1;
        let (mut lexer, mut is_compiled) = (self.wording.patterns.clone(), true);
        for (id, change) in changes {
            let definition = &mut lexer.definitions[*id];
            match change {
                Change::Contextual => definition.reach = Reach::Contextual,
                Change::Priority(priority) => definition.priority = *priority,
                Change::Regex(regex) => {
                    (definition.pattern, is_compiled) = (Pattern::Regex(regex.clone()), false)
                }
                Change::Allow => definition.allows_losses = true,
            }
        }
        if is_compiled {
            return Some(lexer);
        }
        let lexer = Patterns::of(
            lexer.definitions,
            lexer.layout,
            self.wording.grammar,
            &mut Vec::new(),
        );
        lexer.filter(Patterns::is_complete)
    }

    fn offer(&self, diagnostic: Diagnostic, help: String, changes: &Changes) -> Diagnostic {
        match self.edits(changes) {
            Some(edits) => diagnostic.fix(help, edits),
            None => diagnostic,
        }
    }

    fn edits(&self, changes: &Changes) -> Option<Vec<Edit>> {
        changes
            .iter()
            .map(|(id, change)| self.edit(*id, change))
            .collect()
    }

    fn edit(&self, id: DefinitionId, change: &Change) -> Option<Edit> {
        let (definition, grammar) = (self.wording.definition(id), self.wording.grammar);
        let written = grammar.outline.item(definition.site);
        let edit = |place, site, text| Some(Edit { place, site, text });
        let attribute = match change {
            Change::Regex(regex) => {
                return written.and(edit(Place::Instead, definition.site, literal(regex)));
            }
            Change::Contextual if definition.is_marked() || definition.token().is_none() => {
                return None;
            }
            Change::Contextual => "#[contextual]".to_owned(),
            Change::Priority(priority) => format!("#[priority({priority})]"),
            Change::Allow => "#[allow(lost_words)]".to_owned(),
        };
        let Some(written) = written else {
            // Of the definitions that are not written, only a literal can be declared.
            let token = definition
                .token()
                .filter(|_| !matches!(definition.pattern, Pattern::Regex(_)))?;
            let text = format!("\n{attribute} token {};", grammar.tokens[token].name);
            return edit(Place::After, grammar.outline.header?, text);
        };
        match (change, written.attribute("priority")) {
            (Change::Priority(_), Some(old)) => edit(Place::Instead, old, attribute),
            _ => edit(Place::Before, written.bare, attribute + " "),
        }
    }
}

/// How a help shows the regex `new`: of several lines, only those that differ from `old`.
fn excerpt(old: &str, new: &str) -> String {
    if !is_laid_out(new) {
        return literal(new);
    }
    let changed = std::iter::zip(old.lines(), new.lines()).filter(|(old, new)| old != new);
    let lines = Vec::from_iter(changed.map(|(_, line)| line.trim()));
    format!("… {} …", printable(&lines.join(" … ")))
}

/// Whether `regex` has line breaks that are there only for its reader, under the flag `x`.
fn is_laid_out(regex: &str) -> bool {
    let flags = regex
        .strip_prefix("(?")
        .and_then(|it| it.split([')', ':', '-']).next());
    flags.is_some_and(|it| it.contains('x')) && regex.contains('\n')
}

/// `regex` as a literal of Rust.
fn literal(regex: &str) -> String {
    let is_layout = |it| matches!(it, '\n' | '\t') && is_laid_out(regex);
    if regex.contains(|it: char| it.is_control() && !is_layout(it)) {
        return format!("{regex:?}");
    }
    let mut hashes = String::new();
    while regex.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{regex}\"{hashes}")
}
