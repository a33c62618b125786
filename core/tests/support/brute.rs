//! Counts trees and runs from their definitions. Counts stop at 2.

use std::collections::{BTreeMap, BTreeSet};
use univocal_core::build::lr::{Action, StateId, Table};
use univocal_core::model::grammar::{EntryId, Grammar, RuleId, Symbol, Tiebreak, TokenId};

/// Words, each with its number of trees or runs, which is 1 or 2.
pub type Language = BTreeMap<Vec<TokenId>, u8>;

fn add<K: Ord>(counts: &mut BTreeMap<K, u8>, key: K, count: u8) {
    let total = counts.entry(key).or_default();
    *total = (*total + count).min(2);
}

/// Every word of at most `max_len` tokens over the grammar's own, whether it derives it or not.
pub fn all_words(grammar: &Grammar, max_len: usize) -> Vec<Vec<TokenId>> {
    let mut words = vec![Vec::new()];
    let mut next = 0;
    while next < words.len() && words[next].len() < max_len {
        for token in grammar.tokens.ids().skip(1) {
            words.push([&words[next][..], &[token]].concat());
        }
        next += 1;
    }
    words
}

/// The words of `entry` with at most `max_len` tokens, and their trees. It knows no table, and so
/// no precedence. Round `n` counts the trees of height `n` or less, until nothing changes.
pub fn trees(grammar: &Grammar, entry: EntryId, max_len: usize) -> Language {
    let mut known = vec![Language::new(); grammar.rules.len()];
    loop {
        let mut next = vec![Language::new(); grammar.rules.len()];
        for production in grammar
            .productions
            .iter()
            .filter(|it| it.lhs != RuleId::ACCEPT)
        {
            let mut prefixes = Language::from([(Vec::new(), 1)]);
            for &symbol in &production.rhs {
                prefixes = match symbol {
                    Symbol::Token(it) => concatenate(&prefixes, &[(vec![it], 1)].into(), max_len),
                    Symbol::Rule(it) => concatenate(&prefixes, &known[it.0 as usize], max_len),
                };
            }
            for (word, count) in prefixes {
                add(&mut next[production.lhs.0 as usize], word, count);
            }
        }
        if next == known {
            return known.swap_remove(grammar.entry_rule(entry).0 as usize);
        }
        known = next;
    }
}

fn concatenate(left: &Language, right: &Language, max_len: usize) -> Language {
    let mut right: Vec<_> = right.iter().collect();
    right.sort_by_key(|(word, _)| word.len());
    let mut both = Language::new();
    for (head, heads) in left {
        for (tail, tails) in right
            .iter()
            .take_while(|it| head.len() + it.0.len() <= max_len)
        {
            add(&mut both, [&head[..], tail].concat(), heads * *tails);
        }
    }
    both
}

/// The trees of `word` alone, however long it is.
pub fn trees_of(grammar: &Grammar, entry: EntryId, word: &[TokenId]) -> u8 {
    count(grammar, None, entry, word)
}

/// The accepting runs of `word`: the trees all of whose moves `table` allows.
pub fn runs_of(grammar: &Grammar, table: &Table, entry: EntryId, word: &[TokenId]) -> u8 {
    let whole = table.states[table.initial(entry)].goto(grammar.entry_rule(entry));
    match whole.and_then(|state| table.states[state].shift(TokenId::END)) {
        Some(_) => count(grammar, Some(table), entry, word),
        None => 0,
    }
}

/// The words of `entry` with at most `max_len` tokens that `table` accepts, and their runs.
pub fn runs(grammar: &Grammar, table: &Table, entry: EntryId, max_len: usize) -> Language {
    let mut language = trees(grammar, entry, max_len);
    language.retain(|word, count| {
        *count = runs_of(grammar, table, entry, word);
        *count > 0
    });
    language
}

/// For each rule, state and start that is asked about, counts the phrases by their end, until
/// nothing changes. With no table there is one state, which allows everything.
fn count(grammar: &Grammar, table: Option<&Table>, entry: EntryId, word: &[TokenId]) -> u8 {
    let token_at = |at: usize| word.get(at).copied().unwrap_or(TokenId::END);
    let root = (grammar.entry_rule(entry), StateId(entry.0), 0);
    let mut known = BTreeMap::from([(root, BTreeMap::<usize, u8>::new())]);
    loop {
        let before = known.clone();
        for &(rule, origin, start) in before.keys().rev() {
            let mut ends = BTreeMap::new();
            for (id, production) in grammar.productions.entries().filter(|it| it.1.lhs == rule) {
                let (mut state, mut places) = (origin, BTreeMap::from([(start, 1)]));
                for &symbol in &production.rhs {
                    let next = table.map_or(Some(state), |it| it.states[state].next(symbol));
                    for (at, ways) in std::mem::take(&mut places) {
                        match symbol {
                            _ if next.is_none() => {}
                            Symbol::Token(token) if word.get(at) != Some(&token) => {}
                            Symbol::Token(_) => add(&mut places, at + 1, ways),
                            Symbol::Rule(inner) => {
                                for (&end, more) in &*known.entry((inner, state, at)).or_default() {
                                    add(&mut places, end, ways * more);
                                }
                            }
                        }
                    }
                    state = next.unwrap_or(state);
                }
                for (end, ways) in places {
                    let allows = |it: &Table| {
                        it.states[state]
                            .reductions_on(token_at(end))
                            .any(|it| it == id)
                    };
                    if table.is_none_or(allows) {
                        add(&mut ends, end, ways);
                    }
                }
            }
            known.insert((rule, origin, start), ends);
        }
        if known == before {
            return known[&root].get(&word.len()).copied().unwrap_or(0);
        }
    }
}

/// Entries of `table` at which two accepting runs on `word` part. It explores a bounded number of
/// stacks, so where empty rules make them endless it may miss some.
pub fn partings(
    grammar: &Grammar,
    table: &Table,
    entry: EntryId,
    word: &[TokenId],
) -> BTreeSet<(StateId, TokenId)> {
    let input = [word, &[TokenId::END]].concat();
    let mut configurations = vec![(vec![table.initial(entry)], 0)];
    let mut numbers = BTreeMap::from([(configurations[0].clone(), 0)]);
    let mut moves: Vec<Vec<usize>> = Vec::new();
    while let Some((stack, at)) = configurations.get(moves.len()).cloned()
        && moves.len() < 400
    {
        let top = &table.states[*stack.last().unwrap()];
        let actions = input
            .get(at)
            .into_iter()
            .flat_map(|&token| top.actions(token));
        let targets = actions.map(|action| {
            let (popped, symbol, at) = match action {
                Action::Shift => (0, Symbol::Token(input[at]), at + 1),
                Action::Reduce(id) => {
                    let production = &grammar.productions[id];
                    (production.rhs.len(), Symbol::Rule(production.lhs), at)
                }
            };
            let mut stack = stack[..stack.len() - popped].to_vec();
            stack.push(table.states[*stack.last().unwrap()].next(symbol).unwrap());
            *numbers.entry((stack.clone(), at)).or_insert_with(|| {
                configurations.push((stack, at));
                configurations.len() - 1
            })
        });
        moves.push(targets.collect());
    }
    let mut live: Vec<bool> = configurations
        .iter()
        .map(|it| it.1 == input.len())
        .collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (from, targets) in moves.iter().enumerate().rev() {
            if !live[from] && targets.iter().any(|&to| live[to]) {
                (live[from], changed) = (true, true);
            }
        }
    }
    let forks = moves.iter().zip(&configurations);
    let forks = forks.filter(|(targets, _)| targets.iter().filter(|&&to| live[to]).count() > 1);
    forks
        .map(|(_, (stack, at))| (*stack.last().unwrap(), input[*at]))
        .collect()
}

/// Every accepting run of `word`, as the actions that it takes. There is no answer if that takes
/// too many moves, as it does round a cycle.
pub fn all_runs(
    grammar: &Grammar,
    table: &Table,
    entry: EntryId,
    word: &[TokenId],
) -> Option<Vec<Vec<Action>>> {
    let input = [word, &[TokenId::END]].concat();
    let (mut runs, mut todo) = (
        Vec::new(),
        vec![(vec![table.initial(entry)], 0, Vec::new())],
    );
    for _ in 0..5000 {
        let Some((stack, at, run)) = todo.pop() else {
            return Some(runs);
        };
        if at == input.len() {
            runs.push(run);
            continue;
        } else if run.len() > 10 * input.len() + 20 {
            break;
        }
        for action in table.states[*stack.last().unwrap()].actions(input[at]) {
            let (popped, symbol, at) = match action {
                Action::Shift => (0, Symbol::Token(input[at]), at + 1),
                Action::Reduce(id) => {
                    let production = &grammar.productions[id];
                    (production.rhs.len(), Symbol::Rule(production.lhs), at)
                }
            };
            let mut stack = stack[..stack.len() - popped].to_vec();
            stack.push(table.states[*stack.last().unwrap()].next(symbol).unwrap());
            todo.push((stack, at, [&run[..], &[action]].concat()));
        }
    }
    None
}

/// Whether a tiebreak puts `run` before `other`, at the first place where they part.
pub fn beats(grammar: &Grammar, run: &[Action], other: &[Action]) -> bool {
    let tiebreak = |action| match action {
        Action::Shift => None,
        Action::Reduce(id) => grammar.productions[id].tiebreak,
    };
    let parting = run.iter().zip(other).find(|(a, b)| a != b);
    parting.is_some_and(|(&own, &other)| match (tiebreak(own), tiebreak(other)) {
        (Some(Tiebreak::Reduce(own)), Some(Tiebreak::Reduce(other))) => own > other,
        (Some(Tiebreak::Reduce(_)), _) => true,
        (_, other) => own == Action::Shift && other == Some(Tiebreak::Shift),
    })
}

/// Whether some rule derives itself.
pub fn has_cycle(grammar: &Grammar) -> bool {
    // The rules that derive the empty word, and the pairs of a rule and one that it derives.
    let (mut empty, mut derives) = (BTreeSet::new(), BTreeSet::new());
    loop {
        let before = (empty.len(), derives.len());
        for production in grammar.productions.iter() {
            let lhs = Symbol::Rule(production.lhs);
            let solid = Vec::from_iter(
                production
                    .rhs
                    .iter()
                    .copied()
                    .filter(|it| !empty.contains(it)),
            );
            match solid[..] {
                [] => {
                    empty.insert(lhs);
                    derives.extend(production.rhs.iter().map(|&it| (lhs, it)));
                }
                [only] => _ = derives.insert((lhs, only)),
                _ => {}
            }
        }
        for (first, second) in derives.clone() {
            let further = Vec::from_iter(
                derives
                    .iter()
                    .filter(|it| it.0 == second)
                    .map(|it| (first, it.1)),
            );
            derives.extend(further);
        }
        if before == (empty.len(), derives.len()) {
            return derives.iter().any(|(first, second)| first == second);
        }
    }
}
