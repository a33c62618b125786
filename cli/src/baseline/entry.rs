//! Names a conflict by its token and alternatives, and by nothing that an unrelated edit renumbers.

use std::collections::{BTreeSet, HashMap};
use univocal_core::build::lr::{Action, Conflict, Table};
use univocal_core::model::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use univocal_core::model::spelling::printable;
use univocal_core::support::IdVec;

/// Stands for all conflicts on its token that have no other action than these.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub(super) token: String,
    /// `reduce e: e '+' e`, and for each alternative that reads on, `shift e: e . '+' e`.
    pub(super) actions: BTreeSet<String>,
}

impl Entry {
    pub(super) fn covers(&self, other: &Self) -> bool {
        self.token == other.token && other.actions.is_subset(&self.actions)
    }
}

/// The entry for each conflict of `table`.
pub(super) fn entries(grammar: &Grammar, table: &Table) -> Vec<Entry> {
    let namer = Namer::new(grammar);
    let entry = |conflict: &Conflict| {
        let mut actions = BTreeSet::new();
        for &action in &conflict.actions {
            if let Action::Reduce(id) = action {
                actions.insert(format!("reduce {}", namer.reduced(id)));
            }
        }
        if let Some(next) = table.states[conflict.state].shift(conflict.token) {
            for item in &table.states[next].kernel {
                let dot = Some(item.dot as usize - 1);
                actions.insert(format!("shift {}", namer.alternative(item.production, dot)));
            }
        }
        let token = namer.symbol(Symbol::Token(conflict.token));
        Entry { token, actions }
    };
    table.conflicts.iter().map(entry).collect()
}

struct Namer<'a> {
    grammar: &'a Grammar,
    /// Which of the productions that read alike each one is, from 1.
    copies: IdVec<ProductionId, usize>,
    /// The alternative that holds each mid-rule action, and its place there.
    hosts: HashMap<RuleId, (ProductionId, usize)>,
}

impl<'a> Namer<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let (copies, hosts) = Default::default();
        let mut namer = Self {
            grammar,
            copies,
            hosts,
        };
        let mut counts = HashMap::new();
        for (id, production) in grammar.productions.entries() {
            for (position, &symbol) in production.rhs.iter().enumerate() {
                if let Symbol::Rule(rule) = symbol
                    && namer.is_action(symbol)
                {
                    namer.hosts.insert(rule, (id, position));
                }
            }
            let count = counts.entry(namer.text(id, None)).or_insert(0);
            *count += 1;
            namer.copies.push(*count);
        }
        namer
    }

    fn is_action(&self, symbol: Symbol) -> bool {
        self.grammar.name(symbol).starts_with("$@")
    }

    fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(TokenId::END) => "$end".into(),
            _ if self.is_action(symbol) => "{}".into(),
            _ => printable(self.grammar.name(symbol)),
        }
    }

    fn text(&self, id: ProductionId, dot: Option<usize>) -> String {
        let production = &self.grammar.productions[id];
        let mut text = self.symbol(Symbol::Rule(production.lhs)) + ":";
        for (position, &symbol) in production.rhs.iter().enumerate() {
            text += if dot == Some(position) { " . " } else { " " };
            text += &self.symbol(symbol);
        }
        text
    }

    fn alternative(&self, id: ProductionId, dot: Option<usize>) -> String {
        match self.copies[id] {
            1 => self.text(id, dot),
            copy => format!("{} #{copy}", self.text(id, dot)),
        }
    }

    /// A mid-rule action goes by its place in its alternative.
    fn reduced(&self, id: ProductionId) -> String {
        match self.hosts.get(&self.grammar.productions[id].lhs) {
            Some(&(host, position)) => self.alternative(host, Some(position)),
            None => self.alternative(id, None),
        }
    }
}
