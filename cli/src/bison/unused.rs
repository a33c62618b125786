//! Says what of a file the check leaves out, so that no verdict is taken to cover it.

use super::directives;
use super::file::{File, Mention};
use super::scan::Slip;
use crate::foreign::Format;
use crate::source::Sites;
use std::collections::HashSet;
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::model::grammar::{Facts, Grammar, RuleId};
use univocal_syntax::ERRORS;

/// Warns once of each directive that is ignored. Other yaccs have directives of their own, so one
/// that Bison lacks is refused only if it may bear on the grammar.
pub(super) fn directives(
    text: &str,
    file: &File,
    sites: &mut Sites,
) -> Result<Vec<Diagnostic>, Slip> {
    let mut used = HashSet::new();
    for alternative in &file.alternatives {
        used.extend(alternative.symbols().chain([&*alternative.lhs.name]));
        used.extend(alternative.prec.as_ref().map(|it| &*it.name));
    }
    used.extend(file.tokens.iter().map(|it| &*it.token.name));
    let mut ignored = Vec::from_iter(
        file.ignored
            .iter()
            .map(|(span, why)| (span, why.to_string())),
    );
    for (span, arguments) in &file.unknown {
        let name = &text[span.clone()];
        let is_used = |it: &Mention| used.contains(&*it.name);
        if arguments.iter().any(is_used)
            || directives::meant(name).is_some_and(|(meant, _)| meant.shapes_grammar())
        {
            return Err(directives::unknown(name, span.clone()));
        }
        let owner = Format::of_directive(name).map(|it| format!("; {} has", it.name()));
        let why = format!("Bison has no such directive{}", owner.unwrap_or_default());
        ignored.push((span, why));
    }
    let mut named = HashSet::new();
    ignored.sort_by_key(|(span, _)| span.start);
    ignored.retain(|&(span, _)| named.insert(&text[span.clone()]));
    let warnings = ignored.into_iter().map(|(span, why)| {
        let message = format!("`{}` is not supported, and is ignored", &text[span.clone()]);
        Diagnostic::warning(sites.push(span.clone()), message).note(why)
    });
    Ok(warnings.collect())
}

/// Warns of each of `commas` that stands among the rules, where it looks like a token.
pub(super) fn commas(commas: &[usize], file: &File, sites: &mut Sites) -> Vec<Diagnostic> {
    let in_rules = commas.iter().filter(|&&at| at > file.separator.start);
    let warnings = in_rules.take(ERRORS.most).map(|&at| {
        Diagnostic::warning(sites.push(at..at + 1), "a bare `,` is white space to Bison")
            .help("for the token, write `','`")
    });
    warnings.collect()
}

/// Warns of each rule that is in no word's tree. For a start symbol that is an error.
pub(super) fn rules(grammar: &Grammar) -> Vec<Diagnostic> {
    let facts = Facts::new(grammar);
    let entries = Vec::from_iter(grammar.entries.ids().map(|id| grammar.entry_rule(id)));
    let has_words = facts.shortest[RuleId::ACCEPT].is_some();
    let mut found = Vec::new();
    for (id, rule) in grammar.rules.entries().skip(1).filter(|it| !it.1.helper) {
        if facts.shortest[id].is_none() {
            let message = format!("rule `{}` derives nothing", rule.name);
            let diagnostic = if entries.contains(&id) {
                Diagnostic::error(rule.site, message)
            } else {
                Diagnostic::warning(rule.site, message)
            };
            found.push(diagnostic.note("none of its alternatives ever ends in tokens alone"));
        } else if has_words && facts.useful[id].is_empty() {
            let message = format!("rule `{}` is unreachable", rule.name);
            let note = "no word of a start symbol uses it, so it is not checked";
            found.push(Diagnostic::warning(rule.site, message).note(note));
        }
    }
    found
}
