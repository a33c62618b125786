//! A grammar that can be written in either language.

use univocal_core::explain::fix::keyword;
use univocal_core::model::grammar::{Grammar, Prefer, RuleId, Symbol, TokenId};
use univocal_core::model::options::Dialect;

#[derive(Clone, Debug)]
struct Alternative {
    rule: String,
    symbols: String,
    attributes: String,
}

#[derive(Clone, Debug)]
pub struct Draft {
    dialect: Dialect,
    levels: Vec<String>,
    alternatives: Vec<Alternative>,
}

impl Draft {
    /// Each of `lines` is a level, such as `left "+"`, or an alternative, such as `e: e "+" e`.
    pub fn new(dialect: Dialect, lines: &[&str]) -> Self {
        let (levels, alternatives) = Default::default();
        let mut draft = Self {
            dialect,
            levels,
            alternatives,
        };
        for line in lines {
            match line.split_once(':').filter(|(rule, _)| !rule.contains(' ')) {
                Some((rule, symbols)) => draft.alternatives.push(Alternative {
                    rule: rule.into(),
                    symbols: symbols.trim().into(),
                    attributes: String::new(),
                }),
                None if dialect == Dialect::Macro => draft.levels.push(format!("{line};")),
                None => draft.levels.push(format!("%{line}")),
            }
        }
        draft
    }

    /// A grammar of the test notation, with its tokens as literals and its first rule as entry point.
    pub fn of(dialect: Dialect, grammar: &Grammar) -> Self {
        let name = |symbol| match symbol {
            Symbol::Token(_) => format!(" \"{}\"", grammar.name(symbol)),
            Symbol::Rule(_) => format!(" {}", grammar.name(symbol)),
        };
        let mut lines = Vec::new();
        for (id, level) in grammar.levels.entries() {
            let members = grammar
                .tokens
                .ids()
                .filter(|&it| grammar.tokens[it].level == Some(id));
            let members: String = members.map(Symbol::Token).map(name).collect();
            lines.extend(
                (!members.is_empty()).then(|| keyword(level.associativity).to_owned() + &members),
            );
        }
        let written = || {
            grammar
                .productions
                .iter()
                .filter(|it| it.lhs != RuleId::ACCEPT)
        };
        for production in written() {
            let symbols: String = production.rhs.iter().copied().map(name).collect();
            lines.push(format!("{}:{symbols}", grammar.rules[production.lhs].name));
        }
        let mut draft = Self::new(
            dialect,
            &lines.iter().map(String::as_str).collect::<Vec<_>>(),
        );
        for (alternative, production) in draft.alternatives.iter_mut().zip(written()) {
            let prec = production
                .prec
                .filter(|it: &TokenId| grammar.tokens[*it].level.is_some());
            alternative.attributes = match (
                dialect,
                prec.map(Symbol::Token).map(name),
                production.prefer,
            ) {
                (Dialect::Bison, Some(token), _) => format!("%prec{token}"),
                (Dialect::Macro, Some(token), _) => format!("#[prec({token})]"),
                (Dialect::Macro, _, Some(Prefer::Shift)) => "#[prefer(shift)]".into(),
                (Dialect::Macro, _, Some(Prefer::Reduce)) => "#[prefer(reduce)]".into(),
                _ => String::new(),
            };
        }
        draft
    }

    pub fn text(&self) -> String {
        let (levels, mut rules) = (self.levels.join("\n"), String::new());
        for same in self.alternatives.chunk_by(|a, b| a.rule == b.rule) {
            let each = same.iter().map(|it| match self.dialect {
                Dialect::Bison => format!("{}: {} {};\n", it.rule, it.symbols, it.attributes),
                Dialect::Macro if it.symbols.is_empty() => format!("{} (),\n", it.attributes),
                Dialect::Macro => format!("{} {},\n", it.attributes, it.symbols),
            });
            let each: String = each.collect();
            rules += &match self.dialect {
                Dialect::Bison => each,
                Dialect::Macro => format!("{} {{\n{each}}}\n", same[0].rule),
            };
        }
        match self.dialect {
            Dialect::Bison => format!("{levels}\n%%\n{rules}"),
            Dialect::Macro => format!("grammar! {{ mod m;\n{levels}\npub {rules}}}"),
        }
    }
}
