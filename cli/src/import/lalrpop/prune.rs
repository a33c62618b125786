//! Leaves out the rules that conditions leave without alternatives, and what needs them.
//!
//! In LALRPOP such a rule just never matches. For the macro it is a mistake.

use super::ast::{Alternative, Kind, Rule, Symbol, Terminal};
use std::collections::{HashMap, HashSet};

/// Such rules are followed through so many others. Each may double the length of a condition.
const ROUNDS: usize = 8;

/// What is left of `rules`, and the terminals that lose a use. They are tokens all the same.
pub(super) fn prune(rules: &[Rule]) -> (Vec<Rule>, HashSet<Terminal>) {
    let (mut rules, mut reserved) = (rules.to_vec(), HashSet::new());
    for _ in 0..ROUNDS {
        let conditions = conditions(&rules);
        let is_gone = |name: &str| conditions.get(name).is_some_and(Option::is_none);
        rules.retain(|rule| !is_gone(&rule.name));
        for rule in &mut rules {
            rule.cfg
                .extend(conditions.get(&rule.name).cloned().flatten());
            rule.alternatives.retain_mut(|alternative| {
                let needed = needed(alternative);
                let is_kept = !needed.iter().any(|name| is_gone(name));
                if needed.iter().any(|name| conditions.contains_key(*name)) {
                    for symbol in alternative.symbols() {
                        if let Kind::Terminal(terminal) = &symbol.kind {
                            reserved.insert(terminal.clone());
                        }
                    }
                }
                let more = needed
                    .iter()
                    .filter_map(|name| conditions.get(*name)?.clone());
                for condition in Vec::from_iter(more) {
                    if !alternative.cfg.contains(&condition) {
                        alternative.cfg.push(condition);
                    }
                }
                is_kept
            });
        }
    }
    (rules, reserved)
}

/// The rules that can be left out, each with the condition on which it has alternatives, if any.
fn conditions(rules: &[Rule]) -> HashMap<String, Option<String>> {
    // For each rule: its definitions beyond the first, and its uses that an alternative can do without.
    let mut obstacles = HashMap::<&str, isize>::new();
    for rule in rules {
        *obstacles.entry(&rule.name).or_insert(-1) += 1;
        for alternative in &rule.alternatives {
            for symbol in alternative.symbols() {
                if let Kind::Rule(name, _) = &symbol.kind {
                    *obstacles.entry(name).or_insert(-1) += 1;
                }
            }
            for name in needed(alternative) {
                *obstacles.entry(name).or_insert(-1) -= 1;
            }
        }
    }
    let condition = |rule: &Rule| {
        let each = rule.alternatives.iter().map(|it| &it.cfg);
        let condition = (!rule.alternatives.is_empty()).then(|| super::any(each.clone()));
        let is_open = each.clone().all(|it| !it.is_empty())
            && obstacles[&*rule.name] == 0
            && rule.visibility.is_none()
            && condition
                .as_ref()
                .is_none_or(|it| !rule.cfg.contains(it) && it.len() < 1_000);
        is_open.then(|| (rule.name.clone(), condition))
    };
    rules.iter().filter_map(condition).collect()
}

/// The rules that every match of `alternative` goes through, once for each use.
fn needed(alternative: &Alternative) -> Vec<&str> {
    let mut open: Vec<&Symbol> = alternative.items.iter().map(|it| &it.symbol).collect();
    let mut names = Vec::new();
    while let Some(symbol) = open.pop() {
        match &symbol.kind {
            Kind::Rule(name, _) => names.push(name.as_str()),
            Kind::Group(items) => open.extend(items.iter().map(|it| &it.symbol)),
            Kind::Repeat(inner, '+') => open.push(inner),
            _ => {}
        }
    }
    names
}
