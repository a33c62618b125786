//! Says what each name stands for, and renames what the macro could not spell.

use super::ast::{File, Kind, Terminal};
use crate::import::cursor::{Read, fail};
use crate::import::draft::Draft;
use crate::import::names::Names;
use std::collections::{HashMap, HashSet};

/// Resolves the names in the rules of `file`, and returns all that rules and tokens now have.
pub(super) fn resolve(file: &mut File, draft: &mut Draft) -> Read<Names> {
    let entries = file.tiers.iter().flatten();
    let conversions = file.external.iter().flat_map(|it| &it.conversions);
    let terminals = entries.filter_map(|it| it.name.as_ref());
    let terminals = terminals.chain(conversions.map(|it| &it.terminal));
    let bare = HashSet::<String>::from_iter(terminals.filter_map(|terminal| match terminal {
        Terminal::Bare(name) => Some(name.clone()),
        _ => None,
    }));
    let mut names = Names::of_symbols();
    // The new name of each rule, and its number of parameters.
    let mut rules = HashMap::new();
    for rule in &file.rules {
        if bare.contains(&rule.name) {
            return fail(&rule.span, format!("`{}` is a terminal too", rule.name));
        }
        if names.claim(&rule.name) {
            rules.insert(
                rule.name.clone(),
                (rule.name.clone(), rule.parameters.len()),
            );
        }
    }
    names.extend(bare.iter().map(String::as_str));
    let parameters = file.rules.iter().flat_map(|it| &it.parameters);
    names.extend(parameters.map(String::as_str));
    for rule in &mut file.rules {
        let (name, count) = rules.entry(rule.name.clone()).or_insert_with(|| {
            let name = names.fresh(rule.name.trim_start_matches("r#"));
            draft.spellings.push((name.clone(), rule.name.clone()));
            (name, rule.parameters.len())
        });
        if *count != rule.parameters.len() {
            return fail(&rule.span, format!("`{}` is defined twice", rule.name));
        }
        rule.name = name.clone();
    }
    for rule in &mut file.rules {
        for alternative in &mut rule.alternatives {
            if let Some(condition) = &alternative.condition
                && !rule.parameters.contains(&condition.parameter)
            {
                let message = format!("`{}` is no parameter of this macro", condition.parameter);
                return fail(&condition.span, message);
            }
            alternative.edit(&mut |symbol| {
                let Kind::Rule(name, arguments) = &mut symbol.kind else {
                    return Ok(());
                };
                if arguments.is_empty() && rule.parameters.contains(name) {
                    symbol.kind = Kind::Parameter(name.clone());
                } else if arguments.is_empty() && bare.contains(name) {
                    symbol.kind = Kind::Terminal(Terminal::Bare(name.clone()));
                } else {
                    let Some((new, count)) = rules.get(name) else {
                        return fail(&symbol.span, format!("`{name}` is not defined"));
                    };
                    if *count != arguments.len() {
                        let wanted = univocal_core::explain::count(*count, "argument");
                        return fail(&symbol.span, format!("`{name}` takes {wanted}"));
                    }
                    *name = new.clone();
                }
                Ok(())
            })?;
        }
    }
    Ok(names)
}
