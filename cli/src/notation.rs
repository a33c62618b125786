//! Symbols and productions as the paper writes them, for `graph` and `trace`.

use univocal_core::model::grammar::{Grammar, ProductionId, Symbol, TokenId};
use univocal_core::model::spelling::printable;

/// `p1`, `p2` and so on, in the order written.
pub(crate) fn label(grammar: &Grammar, id: ProductionId) -> String {
    let added = grammar.entries.iter().filter(|&&entry| entry < id).count();
    format!("p{}", id.0 as usize + 1 - added)
}

/// `p1: E → E + E`
pub(crate) fn legend(grammar: &Grammar, id: ProductionId) -> String {
    let production = &grammar.productions[id];
    let lhs = name(grammar, Symbol::Rule(production.lhs));
    let rhs = string(grammar, production.rhs.iter().copied());
    format!("{}: {lhs} → {rhs}", label(grammar, id))
}

/// The names of `symbols`, or `ε` for none.
pub(crate) fn string(grammar: &Grammar, symbols: impl Iterator<Item = Symbol>) -> String {
    let names: Vec<_> = symbols.map(|it| name(grammar, it)).collect();
    if names.is_empty() {
        "ε".into()
    } else {
        names.join(" ")
    }
}

pub(crate) fn name(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Token(TokenId::END) => "$".into(),
        _ => printable(grammar.name(symbol)),
    }
}
