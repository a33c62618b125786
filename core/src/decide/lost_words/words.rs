//! Derives words around probes: each probe's shortest word, then ever less plain ones.
//!
//! A word is a sequence of choices, and a *script* lists the few that are not the shortest. Scripts
//! with few and early detours come first, as in limited discrepancy search (Harvey and Ginsberg,
//! IJCAI 1995), so a word that shows a loss is about as short as one can be.

use super::probes::{Probe, Prober, starts_at};
use super::routes::Routes;
use crate::build::lr::{Settled, Table};
use crate::model::grammar::{EntryId, Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::support::{Budget, Id, IdVec, Queue};

/// The most nodes that one word's tree may have.
const MAX_NODES: usize = 2_000;

/// At which choice to leave the shortest way, and for which of the other options.
type Detour = (u32, u32);

/// A derived word.
pub(super) struct Sample<'a> {
    pub(super) suspect: Option<&'a Settled>,
    pub(super) entry: EntryId,
    pub(super) word: Vec<TokenId>,
}

pub(super) struct Words<'a> {
    deriver: Option<Deriver<'a>>,
    probes: Vec<Probe<'a>>,
    /// Whether the steps sufficed to find all probes.
    is_complete: bool,
    /// Scripts by rank, each with its probe.
    queue: Queue<(usize, Vec<Detour>)>,
    /// The scripts that follow from the last sample.
    following: (usize, Vec<Vec<Detour>>),
}

impl<'a> Words<'a> {
    /// Words that need one of the removed actions `suspects`, or use one of `productions`.
    pub(super) fn around(
        grammar: &'a Grammar,
        table: &'a Table,
        suspects: &[&'a Settled],
        productions: &[ProductionId],
        budget: &mut Budget,
    ) -> Self {
        let (mut deriver, mut probes, mut is_complete) = (None, Vec::new(), true);
        if !suspects.is_empty() || !productions.is_empty() {
            let routes = Routes::new(grammar, table);
            let mut prober = Prober::new(grammar, table, &routes);
            productions.iter().for_each(|&id| prober.production(id));
            // If the steps run out here, the probes found so far get the other half.
            is_complete = budget
                .lend(budget.left() / 2, |share| prober.suspects(suspects, share))
                .is_ok();
            probes = prober.probes;
            deriver = Some(Deriver {
                grammar,
                table,
                routes,
                corners: corners(grammar, table),
                leads: IdVec::filled(None, grammar.tokens.len()),
            });
        }
        let mut queue = Queue::new();
        (0..probes.len()).for_each(|at| queue.push(1, (at, Vec::new())));
        Self {
            deriver,
            queue,
            probes,
            is_complete,
            following: (0, Vec::new()),
        }
    }

    /// Whether no word can need the actions: another tree always stands in.
    pub(super) fn is_empty(&self) -> bool {
        self.probes.is_empty() && self.is_complete
    }

    /// The productions that need the actions.
    pub(super) fn productions(&self) -> Vec<ProductionId> {
        let mut productions = Vec::from_iter(self.probes.iter().map(|it| it.item.production));
        productions.sort_unstable();
        productions.dedup();
        productions
    }

    /// Derives no variation of the last sample.
    pub(super) fn give_up(&mut self) {
        self.following.1.clear();
    }

    pub(super) fn next(&mut self, budget: &mut Budget) -> Option<Sample<'a>> {
        while !budget.is_spent() {
            for script in self.following.1.drain(..) {
                let ranks = script
                    .iter()
                    .map(|&(choice, option)| u64::from(3 + choice + option));
                let rank = ranks.fold(1, u64::saturating_mul);
                self.queue.push(rank, (self.following.0, script));
            }
            let (_, (at, script)) = self.queue.pop()?;
            let mut choices = Choices {
                script: &script,
                made: 0,
                nodes: 0,
            };
            let sample = self
                .deriver
                .as_mut()?
                .derive(&self.probes[at], &mut choices, budget);
            budget.charge(4 + choices.nodes);
            self.following = (at, successors(&script, choices.made, sample.is_some()));
            if sample.is_some() {
                return sample;
            }
        }
        None
    }
}

/// The scripts to try after `script`, whose run made `made` choices. Each script has one parent.
fn successors(script: &[Detour], made: u32, gave_word: bool) -> Vec<Vec<Detour>> {
    let with = |kept: &[Detour], last| [kept, &[last]].concat();
    let Some((&(choice, option), earlier)) = script.split_last() else {
        return Vec::from_iter(gave_word.then(|| vec![(0, 0)]));
    };
    let mut next = Vec::new();
    if option == 0 && made > choice {
        next.push(with(earlier, (choice + 1, 0)));
    }
    if gave_word {
        next.push(with(earlier, (choice, option + 1)));
        next.push(with(script, (choice + 1, 0)));
    }
    next
}

/// A script, as it is played.
struct Choices<'s> {
    script: &'s [Detour],
    made: u32,
    nodes: usize,
}

impl Choices<'_> {
    /// `shortest`, or the other of `options` that the script asks for, if there is that other.
    fn choose<T: Copy + PartialEq>(
        &mut self,
        shortest: T,
        options: &[T],
        fits: impl Fn(T) -> bool,
    ) -> Option<T> {
        self.nodes += 1;
        if options.len() > 1 {
            self.made += 1;
            if let [(choice, option), later @ ..] = self.script
                && choice + 1 == self.made
            {
                self.script = later;
                let mut others = options.iter().filter(|&&it| it != shortest && fits(it));
                return others.nth(*option as usize).copied();
            }
        }
        (self.nodes < MAX_NODES).then_some(shortest)
    }
}

/// For each rule, the production of its shortest phrase that starts with some token, and the
/// position in it of the symbol that does.
type Leads = IdVec<RuleId, Option<Corner>>;

/// A position in a production that has only empty phrases before it.
type Corner = (ProductionId, usize);

struct Deriver<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    routes: Routes<'a>,
    /// Each symbol's corners, by its [`slot`].
    corners: Vec<Vec<Corner>>,
    leads: IdVec<TokenId, Option<Leads>>,
}

impl<'a> Deriver<'a> {
    /// Choices nearest to the probe's token come first, as they matter most.
    fn derive(
        &mut self,
        probe: &Probe<'a>,
        choices: &mut Choices,
        budget: &mut Budget,
    ) -> Option<Sample<'a>> {
        let (grammar, table) = (self.grammar, self.table);
        let production = &grammar.productions[probe.item.production];
        let mut after = production.rhs[probe.item.dot as usize..].to_vec();
        if let Some(suspect) = probe.suspect {
            after = self.starting_with(suspect.token, &after, choices, budget)?;
        }
        let mut before: Vec<Symbol> = probe.before.iter().rev().copied().collect();
        let (mut state, mut rule) = (probe.opening, production.lhs);
        while rule != RuleId::ACCEPT {
            let shortest = self.routes.exit(state, rule, budget)?;
            let options = &table.states[table.states[state].goto(rule)?].kernel;
            let item = choices.choose(shortest, options, |_| true)?;
            let (production, dot) = (&grammar.productions[item.production], item.dot as usize);
            before.extend(production.rhs[..dot - 1].iter().rev());
            after.extend(&production.rhs[dot..]);
            (state, rule) = (self.routes.back(state, item.dot - 1), production.lhs);
        }
        after.pop();
        after.reverse();
        let after = self.expand(after, false, choices)?;
        before.reverse();
        let mut word = self.expand(before, true, choices)?;
        word.reverse();
        word.extend(after);
        choices.script.is_empty().then_some(Sample {
            suspect: probe.suspect,
            entry: EntryId(state.0),
            word,
        })
    }

    /// The tokens that the stack `todo` derives, top first. With `backwards` its top is its end.
    fn expand(
        &self,
        mut todo: Vec<Symbol>,
        backwards: bool,
        choices: &mut Choices,
    ) -> Option<Vec<TokenId>> {
        let (facts, mut tokens) = (&self.table.facts, Vec::new());
        while let Some(symbol) = todo.pop() {
            match symbol {
                Symbol::Token(token) => tokens.push(token),
                Symbol::Rule(rule) => {
                    let id =
                        choices.choose(facts.shortest[rule]?.1, &facts.useful[rule], |_| true)?;
                    let (rhs, start) = (&self.grammar.productions[id].rhs, todo.len());
                    choices.nodes += rhs.len() / 4;
                    todo.extend_from_slice(rhs);
                    if !backwards {
                        todo[start..].reverse();
                    }
                }
            }
        }
        Some(tokens)
    }

    /// Rewrites the front of `symbols` until that is `token`.
    fn starting_with(
        &mut self,
        token: TokenId,
        symbols: &[Symbol],
        choices: &mut Choices,
        budget: &mut Budget,
    ) -> Option<Vec<Symbol>> {
        let (grammar, table) = (self.grammar, self.table);
        let mut todo: Vec<_> = symbols[starts_at(table, symbols, token)?..]
            .iter()
            .rev()
            .copied()
            .collect();
        while let Some(&Symbol::Rule(rule)) = todo.last() {
            let (shortest, position) = self.leads(token, budget)[rule]?;
            let start = |id| starts_at(table, &grammar.productions[id].rhs, token);
            let id = choices.choose(shortest, &table.facts.useful[rule], |id| {
                start(id).is_some()
            })?;
            let position = if id == shortest { position } else { start(id)? };
            todo.pop();
            todo.extend(grammar.productions[id].rhs[position..].iter().rev());
        }
        todo.reverse();
        Some(todo)
    }

    fn leads(&mut self, token: TokenId, budget: &mut Budget) -> &Leads {
        let (grammar, table) = (self.grammar, self.table);
        self.leads[token].get_or_insert_with(|| {
            budget.charge(grammar.rules.len() / 32);
            let (mut leads, mut todo) = (Leads::filled(None, grammar.rules.len()), Queue::new());
            let reach = |symbol, len, todo: &mut Queue<Corner>| {
                for &(id, position) in &self.corners[slot(grammar, symbol)] {
                    let rhs = &grammar.productions[id].rhs;
                    // Passing over a symbol that could take the token is a last resort.
                    let passes_over = starts_at(table, rhs, token) != Some(position);
                    let rest = table.facts.min_len_of(&rhs[position + 1..]);
                    todo.push(
                        len + u64::from(rest) + u64::from(passes_over) * 1000,
                        (id, position),
                    );
                }
            };
            reach(Symbol::Token(token), 1, &mut todo);
            while let Some((len, corner)) = todo.pop() {
                budget.charge(1);
                let rule = grammar.productions[corner.0].lhs;
                if leads[rule].is_none() {
                    leads[rule] = Some(corner);
                    reach(Symbol::Rule(rule), len, &mut todo);
                }
            }
            leads
        })
    }
}

fn slot(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Token(token) => token.index(),
        Symbol::Rule(rule) => grammar.tokens.len() + rule.index(),
    }
}

fn corners(grammar: &Grammar, table: &Table) -> Vec<Vec<Corner>> {
    let mut corners = vec![Vec::new(); grammar.tokens.len() + grammar.rules.len()];
    for &id in table.facts.useful.iter().flatten() {
        for (position, &symbol) in grammar.productions[id].rhs.iter().enumerate() {
            corners[slot(grammar, symbol)].push((id, position));
            if !table.facts.nullable(symbol) {
                break;
            }
        }
    }
    corners
}
