//! The LR(0) characteristic automaton. States are numbered breadth first, tokens before rules.

use super::{Item, MAX_STATES, Reduction, State, StateId, States, TooLarge, set_cost};
use crate::model::grammar::{Facts, Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::support::{BitSet, Budget, IdVec, Interner};

/// In place of a symbol's code: the dot is at the end.
const COMPLETE: u32 = u32::MAX;
/// In place of a state: not made yet.
const UNKNOWN: u32 = u32::MAX;

/// The automaton of `grammar`, with empty lookaheads.
pub(super) fn automaton(
    grammar: &Grammar,
    facts: &Facts,
    budget: &mut Budget,
) -> Result<States, TooLarge> {
    let mut builder = Builder::new(grammar, facts);
    for &entry in grammar.entries.iter() {
        builder.kernels.intern(&[builder.first_item[entry]]);
    }
    let mut states = States::default();
    while states.len() < builder.kernels.len() {
        if builder.kernels.len() > MAX_STATES {
            return Err(TooLarge::STATES);
        }
        let state = builder.state(states.len() as u32);
        let sets = state.reductions.len() + state.gotos.len();
        budget.spend(builder.closure.len() + sets * set_cost(grammar))?;
        states.push(state);
    }
    Ok(states)
}

/// Items and symbols are plain numbers here. An item's successor is the next number, and the codes
/// of rules follow those of tokens.
struct Builder<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    first_item: IdVec<ProductionId, u32>,
    items: Box<[Item]>,
    /// The code of the symbol after each item's dot.
    next_symbol: Box<[u32]>,
    kernels: Interner,
    /// The state whose kernel is one item alone. Most transitions of a large grammar lead to one.
    state_of_item: Box<[u32]>,
    /// By symbol, the kernel that it leads to from the state in hand.
    successors: Box<[Vec<u32>]>,
    closure: Vec<u32>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, facts: &'a Facts) -> Self {
        let tokens = grammar.tokens.len();
        let (mut first_item, mut items, mut next_symbol) = (IdVec::default(), vec![], vec![]);
        for (production, definition) in grammar.productions.entries() {
            first_item.push(items.len() as u32);
            let dots = 0..=definition.rhs.len() as u32;
            items.extend(dots.map(|dot| Item { production, dot }));
            next_symbol.extend(definition.rhs.iter().map(|symbol| match symbol {
                Symbol::Token(token) => token.0,
                Symbol::Rule(rule) => tokens as u32 + rule.0,
            }));
            next_symbol.push(COMPLETE);
        }
        Self {
            grammar,
            facts,
            first_item,
            state_of_item: vec![UNKNOWN; items.len()].into(),
            items: items.into(),
            next_symbol: next_symbol.into(),
            kernels: Interner::new(),
            successors: vec![Vec::new(); tokens + grammar.rules.len()].into(),
            closure: Vec::new(),
        }
    }

    fn state(&mut self, id: u32) -> State {
        let tokens = self.grammar.tokens.len();
        let kernel = self.kernels.get(id).iter();
        let kernel: Vec<Item> = kernel.map(|&item| self.items[item as usize]).collect();
        let Item { production, dot } = kernel[0];
        let rhs = &self.grammar.productions[production].rhs;
        let mut state = State {
            symbol: dot.checked_sub(1).map(|before| rhs[before as usize]),
            kernel,
            shifts: Vec::new(),
            gotos: Vec::new(),
            reductions: Vec::new(),
        };
        let (symbols, mut complete) = self.close(id);
        complete.sort_unstable();
        for production in complete {
            if self.grammar.productions[production].lhs != RuleId::ACCEPT {
                state.reductions.push(Reduction {
                    production,
                    lookaheads: BitSet::new(tokens),
                });
            }
        }
        for symbol in symbols.iter() {
            let target = self.successor(symbol);
            if symbol < tokens {
                state.shifts.push((TokenId(symbol as u32), target));
            } else {
                state.gotos.push((RuleId((symbol - tokens) as u32), target));
            }
        }
        state
    }

    /// Fills `successors`, and returns the symbols after a dot and the complete productions.
    fn close(&mut self, id: u32) -> (BitSet<usize>, Vec<ProductionId>) {
        let tokens = self.grammar.tokens.len();
        let (mut symbols, mut complete) = (BitSet::new(self.successors.len()), Vec::new());
        self.closure.clear();
        self.closure.extend_from_slice(self.kernels.get(id));
        let mut done = 0;
        while done < self.closure.len() {
            let item = self.closure.as_slice()[done];
            done += 1;
            let symbol = self.next_symbol[item as usize];
            if symbol == COMPLETE {
                complete.push(self.items[item as usize].production);
                continue;
            }
            let symbol = symbol as usize;
            self.successors[symbol].push(item + 1);
            if symbols.insert(symbol) && symbol >= tokens {
                let mut productions =
                    self.facts.useful[RuleId((symbol - tokens) as u32)].as_slice();
                while let [production, rest @ ..] = productions {
                    self.closure.push(self.first_item[*production]);
                    productions = rest;
                }
            }
        }
        (symbols, complete)
    }

    fn successor(&mut self, symbol: usize) -> StateId {
        let kernel = &mut self.successors[symbol];
        let id = if let &[item] = kernel.as_slice() {
            let known = &mut self.state_of_item[item as usize];
            if *known == UNKNOWN {
                *known = self.kernels.intern(&[item]).0;
            }
            *known
        } else {
            kernel.sort_unstable();
            self.kernels.intern(kernel).0
        };
        kernel.clear();
        StateId(id)
    }
}
