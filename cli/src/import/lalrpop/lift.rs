//! Makes a rule of each group whose value has an `@L` or an `@R` in it, as only an action sees spans.

use super::ast::{Alternative, Item, Kind, Rule, Symbol, kept};
use crate::import::draft::Draft;
use crate::import::names::Names;
use std::collections::HashMap;

pub(super) struct Lifter<'a> {
    /// The rule for each group, by its spelling, its parameters and its conditions.
    made: HashMap<(String, Vec<String>, Vec<String>), String>,
    /// The rules made for the one that is being worked on.
    rules: Vec<Rule>,
    names: &'a mut Names,
    draft: &'a mut Draft,
}

impl<'a> Lifter<'a> {
    pub(super) fn new(names: &'a mut Names, draft: &'a mut Draft) -> Self {
        Self {
            made: HashMap::new(),
            rules: Vec::new(),
            names,
            draft,
        }
    }

    /// `rule`, and the rules made for its groups. Positions are left only at the top of alternatives.
    pub(super) fn lift(&mut self, mut rule: Rule) -> Vec<Rule> {
        for alternative in &mut rule.alternatives {
            let cfg = [&rule.cfg[..], &alternative.cfg].concat();
            self.sequence(&mut alternative.items, true, (&rule.name, &cfg));
        }
        [rule].into_iter().chain(self.rules.drain(..)).collect()
    }

    /// `within` is the name of the rule around `items`, and the conditions on them.
    fn sequence(&mut self, items: &mut [Item], is_used: bool, within: (&str, &[String])) {
        for (is_kept, item) in kept(items).into_iter().zip(items) {
            if !item.is_position() {
                self.symbol(&mut item.symbol, is_used && is_kept, within);
            }
        }
    }

    fn symbol(&mut self, symbol: &mut Symbol, is_used: bool, within: (&str, &[String])) {
        if let Kind::Position(_) = symbol.kind {
            symbol.kind = Kind::Group(vec![Item::plain(symbol.kind.clone(), &symbol.span)]);
        }
        let spelling = symbol.to_string();
        let Kind::Group(items) = &mut symbol.kind else {
            // A macro's action uses the values of its arguments, whatever becomes of its own.
            let is_used = is_used || matches!(symbol.kind, Kind::Rule(..));
            (symbol.parts().into_iter()).for_each(|part| self.symbol(part, is_used, within));
            return;
        };
        self.sequence(items, is_used, within);
        let is_needed = |(is_kept, item): (bool, &Item)| is_used && is_kept && item.is_position();
        if !kept(items).into_iter().zip(&*items).any(is_needed) {
            return items.retain(|item| !item.is_position());
        }
        let alternative = Alternative {
            items: std::mem::take(items),
            span: symbol.span.clone(),
            ..Alternative::default()
        };
        let mut rule = Rule {
            cfg: within.1.to_vec(),
            span: symbol.span.clone(),
            ..Rule::default()
        };
        for inner in alternative.symbols() {
            if let Kind::Parameter(name) = &inner.kind
                && !rule.parameters.contains(name)
            {
                rule.parameters.push(name.clone());
            }
        }
        rule.alternatives.push(alternative);
        let key = (spelling.clone(), rule.parameters.clone(), rule.cfg.clone());
        let name = self.made.entry(key).or_insert_with(|| {
            rule.name = self.names.fresh(&format!("{}Part", within.0));
            self.draft.spellings.push((rule.name.clone(), spelling));
            self.rules.push(rule.clone());
            rule.name.clone()
        });
        symbol.kind = rule.reference(name);
    }
}
