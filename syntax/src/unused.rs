//! Warns of rules that no entry point reaches, and of tokens that nothing mentions.

use super::ast::{ExprKind, File};
use super::reporter::Reporter;
use super::scope::{Meaning, Origin, Scope};
use univocal_core::model::diagnostic::Diagnostic;

pub fn warn(file: &File, scope: &Scope, reporter: &mut Reporter) {
    if !file.settings.allows_unused {
        unused_tokens(file, scope, reporter);
        unused_rules(file, scope, reporter);
    }
}

fn unused_tokens(file: &File, scope: &Scope, reporter: &mut Reporter) {
    let mut used = scope.in_rules.clone();
    let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
    for token in alternatives.filter_map(|it| scope.terminal(it.prec.as_ref()?)) {
        used[token] = true;
    }
    for (id, token) in scope.grammar.tokens.entries() {
        let name = &token.name;
        let message = match scope.origins[id] {
            _ if used[id] || name.starts_with('_') || file.dormant.contains(name) => continue,
            Origin::End => continue,
            Origin::Declared(declaration) if declaration.allows_unused => continue,
            Origin::Declared(_) => format!("unused token `{name}`"),
            Origin::Marker => format!("`{name}` is no token, and no `#[prec]` names it"),
            Origin::Error | Origin::Literal(_) => format!("no rule has the token `{name}`"),
        };
        reporter.warn(Diagnostic::warning(token.site, message));
    }
}

fn unused_rules(file: &File, scope: &Scope, reporter: &mut Reporter) {
    let rules = file.rules.iter();
    let is_root = rules.map(|it| {
        let name = &it.name.text;
        it.is_entry() || it.allows_unused || name.starts_with('_') || file.dormant.contains(name)
    });
    let mut reached = Vec::from_iter(is_root);
    let mut todo = Vec::from_iter((0..reached.len()).filter(|&rule| reached[rule]));
    while let Some(rule) = todo.pop().map(|position| &file.rules[position]) {
        rule.walk(&mut |expr| {
            if let ExprKind::Name(name, _) = &expr.kind
                && rule.parameter(name).is_none()
                && let Some(Meaning::Rule(callee)) = scope.meaning(name)
                && !std::mem::replace(&mut reached[callee], true)
            {
                todo.push(callee);
            }
        });
    }
    for (rule, _) in file.rules.iter().zip(reached).filter(|(_, is)| !is) {
        let message = format!("unused rule `{}`", rule.name.text);
        let warning = Diagnostic::warning(rule.name.site, message);
        reporter.warn(warning.note("no `pub` rule leads to it"));
    }
}
