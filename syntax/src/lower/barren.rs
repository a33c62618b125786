//! Reports the rules that derive no word: the causes only, not every rule that depends on one.

use crate::reporter::Reporter;
use crate::suggest::either;
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::model::grammar::{Facts, Grammar, RuleId, rules_in};
use univocal_core::support::{Id, components, sort_by_rank};

/// How many other rules a note names.
const NAMED: usize = 4;

pub fn report(grammar: &Grammar, reporter: &mut Reporter) {
    let facts = Facts::new(grammar);
    let is_barren = |rule: &RuleId| *rule != RuleId::ACCEPT && facts.shortest[*rule].is_none();
    let mut needs = vec![Vec::new(); grammar.rules.len()];
    for production in grammar.productions.iter() {
        let barren = rules_in(&production.rhs).filter(is_barren);
        needs[production.lhs.index()].extend(barren.map(|rule| rule.0));
    }
    let mut causes = components(&needs);
    causes.retain(|cycle| is_barren(&RuleId(cycle[0])));
    causes.iter_mut().for_each(|cycle| cycle.sort_unstable());
    sort_by_rank(&mut causes, &|cycle| cycle[0].into());
    let mut reported = indexmap::IndexSet::new();
    for cycle in causes {
        let mut needed = cycle.iter().flat_map(|&rule| &needs[rule as usize]);
        let is_cause = needed.all(|rule| cycle.binary_search(rule).is_ok());
        let rules = cycle.iter().map(|&rule| &grammar.rules[RuleId(rule)]);
        let written = Vec::from_iter(rules.filter(|rule| !rule.helper));
        let Some(first) = written
            .first()
            .filter(|it| is_cause && reported.insert(it.site))
        else {
            continue;
        };
        let error = Diagnostic::error(first.site, format!("`{}` derives nothing", first.name));
        reporter.error(if needs[cycle[0] as usize].is_empty() {
            error
                .note("it has no alternatives")
                .help("write `()` for the empty alternative")
        } else {
            let names = written
                .iter()
                .take(NAMED)
                .map(|it| format!("`{}`", it.name));
            let more = (written.len() > NAMED).then(|| "a rule like them".to_owned());
            let names = either(&Vec::from_iter(names.chain(more)));
            let note = format!("every alternative needs {names} again, so no word ever ends");
            error.note(note).help("add an alternative that does not")
        });
    }
}
