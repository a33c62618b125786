//! Settles the conditions of macros: each list of texts that they test makes a rule of its own.
//!
//! Parameters that no condition depends on stay parameters. A macro that is never used is left
//! out, as its literals are no tokens in LALRPOP.

use super::ast::{Condition, Kind, Rule, Symbol, Terminal};
use crate::import::cursor::{Read, fail};
use crate::import::draft::Draft;
use crate::import::names::Names;
use crate::import::{code, patterns};
use std::collections::{HashMap, HashSet};

/// The most rules that conditions may make.
const MOST_INSTANCES: usize = 2_000;

/// A macro, and the position of one of its parameters.
type Slot = (String, usize);

struct Instances<'a> {
    tested: HashSet<Slot>,
    /// The rule for a macro and the texts of its tested parameters.
    made: HashMap<(String, Vec<String>), String>,
    /// The entries of `made`, in the order of their first uses.
    queue: Vec<(String, Vec<String>, String)>,
    names: &'a mut Names,
    draft: &'a mut Draft,
}

/// The rules that stand for each of `rules`.
pub(super) fn instantiate(
    rules: &[Rule],
    names: &mut Names,
    draft: &mut Draft,
) -> Read<Vec<Vec<Rule>>> {
    let mut instances = Instances {
        tested: tested(rules),
        made: HashMap::new(),
        queue: Vec::new(),
        names,
        draft,
    };
    let (mut result, mut macros) = (vec![Vec::new(); rules.len()], HashMap::<_, Vec<_>>::new());
    for (position, rule) in rules.iter().enumerate() {
        match rule.parameters.is_empty() {
            true => result[position].push(instances.make(rule, &[], &rule.name)?),
            false => macros.entry(&rule.name).or_default().push(position),
        }
    }
    let mut done = 0;
    while let Some((of, texts, name)) = instances.queue.get(done).cloned() {
        for &position in macros.get(&of).into_iter().flatten() {
            let mut rule = instances.make(&rules[position], &texts, &name)?;
            if !result[position].is_empty() {
                rule.comments.above.clear();
            }
            result[position].push(rule);
        }
        done += 1;
    }
    Ok(result)
}

/// The parameters that a condition tests, at once or once they are passed on.
fn tested(rules: &[Rule]) -> HashSet<Slot> {
    let (mut open, mut passed_from) = (Vec::new(), HashMap::<Slot, Vec<Slot>>::new());
    for rule in rules {
        let slot = |name: &String| {
            let position = rule.parameters.iter().position(|it| it == name)?;
            Some((rule.name.clone(), position))
        };
        for alternative in &rule.alternatives {
            open.extend((alternative.condition.as_ref()).and_then(|it| slot(&it.parameter)));
            for symbol in alternative.symbols() {
                let Kind::Rule(callee, arguments) = &symbol.kind else {
                    continue;
                };
                for (position, argument) in arguments.iter().enumerate() {
                    if let Kind::Parameter(name) = &argument.kind {
                        let sources = passed_from.entry((callee.clone(), position));
                        sources.or_default().extend(slot(name));
                    }
                }
            }
        }
    }
    let mut tested = HashSet::new();
    while let Some(slot) = open.pop() {
        open.extend(passed_from.remove(&slot).into_iter().flatten());
        tested.insert(slot);
    }
    tested
}

impl Instances<'_> {
    /// The rule `name`, which is `of` with `texts` for its tested parameters.
    fn make(&mut self, of: &Rule, texts: &[String], name: &str) -> Read<Rule> {
        let (mut rule, mut texts, mut known) = (of.clone(), texts.iter(), HashMap::new());
        (rule.name, rule.parameters) = (name.to_owned(), Vec::new());
        for (position, parameter) in of.parameters.iter().enumerate() {
            let is_tested = self.tested.contains(&(of.name.clone(), position));
            match is_tested.then(|| texts.next()).flatten() {
                Some(text) => _ = known.insert(parameter.as_str(), text),
                None => rule.parameters.push(parameter.clone()),
            }
        }
        let type_of = |name: &str| Some(format!("#{:?}#", known.get(name)?));
        rule.ty = rule.ty.map(|ty| code::substitute(&ty, type_of));
        for mut alternative in std::mem::take(&mut rule.alternatives) {
            if let Some(condition) = alternative.condition.take()
                && let Some(text) = known.get(&*condition.parameter)
                && !holds(&condition, text)?
            {
                continue;
            }
            alternative.edit(&mut |symbol| {
                if let Kind::Parameter(name) = &symbol.kind
                    && let Some(&text) = known.get(name.as_str())
                {
                    symbol.kind = Kind::Terminal(Terminal::Quoted(text.clone()));
                }
                self.call(symbol)
            })?;
            rule.alternatives.push(alternative);
        }
        Ok(rule)
    }

    /// If `symbol` uses a macro, has it use the rule for its tested arguments.
    fn call(&mut self, symbol: &mut Symbol) -> Read<()> {
        let Kind::Rule(name, arguments) = &mut symbol.kind else {
            return Ok(());
        };
        if arguments.is_empty() {
            return Ok(());
        }
        let mut texts = Vec::new();
        for (position, argument) in std::mem::take(arguments).into_iter().enumerate() {
            match argument.kind {
                _ if !self.tested.contains(&(name.clone(), position)) => arguments.push(argument),
                Kind::Terminal(Terminal::Quoted(text)) => texts.push(text),
                _ => {
                    return fail(
                        &argument.span,
                        "a condition tests this, so it must be a string",
                    );
                }
            }
        }
        let key = (name.clone(), texts.clone());
        if !self.made.contains_key(&key) {
            if self.made.len() == MOST_INSTANCES {
                let message = format!("macros make more than {MOST_INSTANCES} rules");
                return fail(&symbol.span, message);
            }
            let mut instance = name.clone();
            if !texts.is_empty() {
                instance = self.names.fresh(&format!("{name} {}", texts.join(" ")));
                let quoted = Vec::from_iter(texts.iter().map(|it| format!("{it:?}")));
                let spelling = format!("{name}<{}>", quoted.join(", "));
                self.draft.spellings.push((instance.clone(), spelling));
            }
            self.made.insert(key.clone(), instance.clone());
            self.queue.push((name.clone(), texts, instance));
        }
        *name = self.made[&key].clone();
        Ok(())
    }
}

fn holds(condition: &Condition, text: &str) -> Read<bool> {
    if !condition.is_regex {
        return Ok((condition.text == text) != condition.is_negated);
    }
    let anywhere = format!("(?s:.*)(?:{})(?s:.*)", condition.text);
    let hir = patterns::parse(&condition.text).and_then(|_| patterns::parse(&anywhere));
    match hir.and_then(|hir| patterns::Automaton::new(&hir)?.accepts(text)) {
        Some(is_found) => Ok(is_found != condition.is_negated),
        None => fail(&condition.span, "this regex is wrong, or not supported"),
    }
}
