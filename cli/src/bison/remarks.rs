//! Adds to the review's messages what they mean for a project that runs Bison: which parse it gets
//! today, which fix changes that, and which advice plain yacc cannot follow.

use super::generated::{Ending, Parser};
use crate::source::Sites;
use crate::splice;
use std::collections::HashMap;
use univocal_core::build::lr::{Table, TableKind};
use univocal_core::build::sr::Step;
use univocal_core::explain::Voice;
use univocal_core::model::diagnostic::{Diagnostic, Fix};
use univocal_core::model::grammar::{Grammar, Symbol};
use univocal_core::model::options::Dialect;
use univocal_core::model::spelling::{NoLexer, printable};
use univocal_core::model::verdict::{Ambiguity, Outcome};
use univocal_core::pipeline::Review;

/// The directives that advice may name, and that POSIX yacc lacks.
const BISON_ONLY: [&str; 2] = ["%precedence", "%define"];

/// A Bison file that has been read.
pub(crate) struct Remarks<'a> {
    pub(crate) text: &'a str,
    pub(crate) sites: &'a Sites,
    pub(crate) grammar: &'a Grammar,
    /// The file's own, whichever was checked.
    pub(crate) table: TableKind,
    pub(crate) is_glr: bool,
}

impl Remarks<'_> {
    pub(crate) fn add_to(&self, review: &mut Review) {
        let Review {
            table,
            report,
            diagnostics,
            ..
        } = review;
        let needs_own = table.kind != self.table && !report.ambiguities.is_empty();
        let own = needs_own.then(|| Table::build(self.grammar, self.table).ok());
        let table = own.as_ref().map_or(Some(&*table), Option::as_ref);
        let parser = table.map(|it| Parser::new(self.grammar, it));
        for diagnostic in diagnostics {
            if let (Some(conflict), Some(parser)) = (diagnostic.conflict, &parser)
                && let Outcome::Ambiguous(shown) = report.outcomes[conflict]
            {
                self.on_parses(diagnostic, parser, &report.ambiguities, shown);
            }
            on_yacc(diagnostic);
        }
    }

    fn on_parses(&self, error: &mut Diagnostic, parser: &Parser, all: &[Ambiguity], shown: usize) {
        if self.is_glr {
            let note = "today Bison's GLR parser follows both, and fails unless `%dprec` or `%merge` settles them";
            return error.notes.push(note.into());
        }
        error.notes.extend(today(parser, &all[shown]));
        for position in 0..error.fixes.len() {
            let words = [&all[shown]].into_iter().chain(all);
            let Some(changed) = self.first_changed(parser, &error.fixes[position], words) else {
                continue;
            };
            let word = if changed.word == all[shown].word {
                "this word".into()
            } else {
                let (grammar, speller, dialect) = (self.grammar, &NoLexer, Dialect::Bison);
                Voice {
                    grammar,
                    speller,
                    dialect,
                }
                .word(&changed.word)
            };
            let help = error.fixes[position].help.clone();
            append(
                error,
                &help,
                &format!("that changes how Bison parses {word}"),
            );
        }
    }

    /// The first of `ambiguities` whose word is parsed differently once the file has `fix`.
    fn first_changed<'b>(
        &self,
        before: &Parser,
        fix: &Fix,
        mut ambiguities: impl Iterator<Item = &'b Ambiguity>,
    ) -> Option<&'b Ambiguity> {
        let (grammar, kind) = super::read(&self.edited(fix)).grammar?;
        let table = Table::build(&grammar, kind).ok()?;
        let after = Parser::new(&grammar, &table);
        // An edit renumbers tokens and productions, so both go by name.
        let tokens: HashMap<_, _> = grammar
            .tokens
            .entries()
            .map(|(id, it)| (&it.name, id))
            .collect();
        ambiguities.find(|it| {
            let word = it
                .word
                .iter()
                .map(|&token| tokens.get(&self.grammar.tokens[token].name).copied());
            let word: Option<Vec<_>> = word.collect();
            let new = word.and_then(|word| tree(&grammar, after.parse(it.entry, &word)));
            tree(self.grammar, before.parse(it.entry, &it.word)) != new
        })
    }

    fn edited(&self, fix: &Fix) -> String {
        let mut edits = Vec::from_iter(fix.edits.iter().map(|edit| {
            let site = self.sites[edit.site].clone();
            (splice::span(self.text, site, edit), &edit.text)
        }));
        edits.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut text, mut done) = (String::new(), 0);
        for (span, new) in edits {
            text += &self.text[done..span.start.max(done)];
            text += new;
            done = span.end.max(done);
        }
        text + &self.text[done..]
    }
}

/// What `parser` does with the word of `ambiguity`.
fn today(parser: &Parser, ambiguity: &Ambiguity) -> Option<String> {
    let name = |token| parser.grammar.name(Symbol::Token(token));
    let does = match parser.parse(ambiguity.entry, &ambiguity.word) {
        Ending::Accepts(run) if run == ambiguity.runs[0] => "takes the first".into(),
        Ending::Accepts(run) if run == ambiguity.runs[1] => "takes the second".into(),
        Ending::Accepts(_) => "takes a third parse".into(),
        Ending::NonAssoc(token) => format!(
            "rejects this word: `%nonassoc` makes `{}` an error there, though other rules allow it",
            printable(name(token))
        ),
        Ending::Rejects => {
            "rejects this word: its default choice at a conflict leads to neither parse".into()
        }
        Ending::Loops => "reduces without end on this word".into(),
        Ending::Unknown => return None,
    };
    // No lexer gives `error`, and recovery does not follow the table alone.
    let recovers = ambiguity.word.iter().any(|&it| name(it) == "error");
    Some(format!(
        "today Bison's {} {does}",
        if recovers { "table" } else { "parser" }
    ))
}

/// The symbols of each reduction of an accepting run. Mid-rule actions are numbered, so they all
/// get one name.
fn tree(grammar: &Grammar, ending: Ending) -> Option<Vec<Vec<&str>>> {
    let Ending::Accepts(run) = ending else {
        return None;
    };
    let name = |symbol| {
        Some(grammar.name(symbol))
            .filter(|it| !it.starts_with("$@"))
            .unwrap_or("$@")
    };
    let steps = run.into_iter().map(|step| match step {
        Step::Shift(_) => Vec::new(),
        Step::Reduce(id) => {
            let production = &grammar.productions[id];
            let lhs = [Symbol::Rule(production.lhs)].into_iter();
            lhs.chain(production.rhs.iter().copied())
                .map(name)
                .collect()
        }
    });
    Some(steps.collect())
}

fn on_yacc(diagnostic: &mut Diagnostic) {
    for help in diagnostic.helps.clone() {
        // A fix may name a directive only to replace it.
        let fix = diagnostic.fixes.iter().find(|it| it.help == help);
        let advises = |directive: &&str| match fix {
            Some(fix) => fix.edits.iter().any(|it| it.text.contains(directive)),
            None => help.contains(directive),
        };
        if let Some(directive) = BISON_ONLY.into_iter().find(advises) {
            append(
                diagnostic,
                &help,
                &format!("plain yacc lacks `{directive}`"),
            );
        }
    }
}

/// Adds `remark` to `help`, on a line of its own so that a block to paste stays apart.
fn append(diagnostic: &mut Diagnostic, help: &str, remark: &str) {
    let of_fixes = diagnostic.fixes.iter_mut().map(|it| &mut it.help);
    for line in diagnostic
        .helps
        .iter_mut()
        .chain(of_fixes)
        .filter(|it| *it == help)
    {
        *line += &format!("\n({remark})");
    }
}
