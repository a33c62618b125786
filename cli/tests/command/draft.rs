//! A grammar as its author holds it, who follows a help line word for word.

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

    /// The drafts that `help` leads to, each with the parse that it is said to keep.
    pub fn follow(&self, help: &str) -> Vec<(&'static str, Self)> {
        if let Some((first, second)) = help.split_once(" for the first, or ") {
            let second = format!("add {}", second.strip_suffix(" for the second").unwrap());
            return vec![
                ("first", self.edited(first)),
                ("second", self.edited(&second)),
            ];
        }
        let kept = ["first", "second"].into_iter();
        let fixes = kept
            .filter_map(|kept| Some((kept, help.strip_prefix(&format!("to keep the {kept}"))?)));
        fixes
            .map(|(kept, clauses)| (kept, self.edited(&clauses[1..])))
            .collect()
    }

    fn edited(&self, clauses: &str) -> Self {
        let mut draft = self.clone();
        // Last first, as numbers of alternatives are those before any edit.
        for clause in clauses
            .rsplit("\n- ")
            .map(str::trim)
            .filter(|it| !it.is_empty())
        {
            draft.obey(clause);
        }
        draft
    }

    fn obey(&mut self, clause: &str) {
        let mut lines = clause.lines();
        let sentence = lines.next().unwrap();
        let quoted: Vec<_> = sentence.split('`').skip(1).step_by(2).collect();
        let line = || {
            let has_token =
                |line: &String| line.split([' ', ';']).any(|it| Some(&it) == quoted.last());
            self.levels.iter().position(has_token).unwrap()
        };
        if let Some(target) = sentence.strip_prefix("remove ") {
            self.alternatives
                .remove(self.find(target.trim_end_matches(": it adds no word")));
        } else if let Some(target) = sentence.strip_prefix("change `*` to `+` in ") {
            let at = self.find(target);
            self.alternatives[at].symbols = self.alternatives[at].symbols.replace('*', "+");
        } else if sentence.starts_with("change ") {
            let at = line();
            self.levels[at] = self.levels[at].replace(quoted[0], quoted[1]);
        } else if sentence.contains("` to the line of ") {
            let at = line();
            self.levels[at] = self.levels[at].replacen(' ', &format!(" {} ", quoted[0]), 1);
        } else if let Some((_, target)) = sentence.split_once("` to ") {
            let at = self.find(target);
            self.alternatives[at].attributes += quoted[0];
        } else {
            let at = match (
                sentence.contains(" after the line"),
                sentence.contains(" before the line"),
            ) {
                (false, false) => self.levels.len(),
                (is_after, _) => line() + usize::from(is_after),
            };
            let block = lines
                .map(str::trim)
                .chain(sentence.starts_with("add `").then(|| quoted[0]));
            self.levels.splice(at..at, block.map(String::from));
        }
    }

    /// The position of the alternative that `description` names.
    fn find(&self, description: &str) -> usize {
        let quoted: Vec<_> = description.split('`').skip(1).step_by(2).collect();
        let (rule, symbols) = (
            quoted[quoted.len() - 1],
            if quoted.len() > 1 { quoted[0] } else { "" },
        );
        let mut own = (0..self.alternatives.len()).filter(|&at| self.alternatives[at].rule == rule);
        let found = match description.strip_prefix("alternative ") {
            Some(rest) => own.nth(rest.split(' ').next().unwrap().parse::<usize>().unwrap() - 1),
            None => own.find(|&at| self.alternatives[at].symbols == symbols),
        };
        found.unwrap_or_else(|| panic!("no {description} in {}", self.text()))
    }
}
