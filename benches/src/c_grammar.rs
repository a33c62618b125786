//! One grammar for C, written out for univocal and for LALRPOP with the same tokens and actions.

use std::fmt::Write;

const TOKENS: [(&str, &str); 5] = [
    ("NAME", "[a-z_][A-Za-z0-9_]*"),
    ("TYPE_NAME", "[A-Z][A-Za-z0-9_]*"),
    ("NUMBER", r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?[fFlLuU]*"),
    ("CHARACTER", r"'([^'\\]|\\.)+'"),
    ("STRING", r#""([^"\\]|\\.)*""#),
];

/// Rules by name, each with its alternatives. The first is the entry point.
#[derive(Clone)]
pub struct Grammar(Vec<(&'static str, Vec<Vec<String>>)>);

impl Grammar {
    /// What every action builds.
    pub const NODE: &str = "pub struct Node { pub kind: usize, pub children: Vec<Node> }";

    pub fn c() -> Self {
        let mut rules = Vec::<(_, Vec<_>)>::new();
        let lines = include_str!("../grammars/c.txt").lines();
        for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let (name, alternatives) = line.split_once(':').expect("a line has a colon");
            if !name.trim().is_empty() {
                rules.push((name, Vec::new()));
            }
            let symbols = |text: &str| text.split_whitespace().map(str::to_owned).collect();
            let (_, known) = rules.last_mut().expect("the first line names a rule");
            known.extend(alternatives.split(" | ").map(symbols));
        }
        Self(rules)
    }

    pub fn productions(&self) -> usize {
        self.0.iter().map(|rule| rule.1.len()).sum()
    }

    /// The grammar with `count` more kinds of jump statement.
    pub fn edited(&self, count: usize) -> Self {
        let mut edited = self.clone();
        let jump = edited.0.iter_mut().find(|rule| rule.0 == "Jump");
        let added = (0..count).map(|it| vec![format!("\"leave{it}\""), "\";\"".to_owned()]);
        jump.expect("C has jumps").1.extend(added);
        edited
    }

    pub fn univocal(&self) -> String {
        let tokens = TOKENS.map(|(name, regex)| format!("token {name} = r#\"{regex}\"#;\n"));
        let rules = self.rules(
            |name| format!("{name} -> Node {{"),
            |at, it| format!("c{at}:{it}"),
        );
        let (node, tokens) = (Self::NODE, tokens.concat());
        format!("{node}\nunivocal::grammar! {{ pub mod c;\n{tokens}pub {rules} }}")
    }

    pub fn lalrpop(&self) -> String {
        let tokens = TOKENS.map(|(name, regex)| format!("r#\"{regex}\"# => {name},\n"));
        let rules = self.rules(
            |name| format!("{name}: Node = {{"),
            |at, it| format!("<c{at}:{it}>"),
        );
        let tokens = tokens.concat();
        format!("use crate::Node;\ngrammar;\nmatch {{ {tokens} _ }}\npub {rules}")
    }

    /// The rules, given how one opens and how a symbol at some position is bound.
    fn rules(&self, open: fn(&str) -> String, bind: fn(usize, &str) -> String) -> String {
        let mut text = String::new();
        for (name, alternatives) in &self.0 {
            text += &open(name);
            for (kind, symbols) in alternatives.iter().enumerate() {
                let mut children = String::new();
                for (at, symbol) in symbols.iter().enumerate() {
                    if self.0.iter().any(|rule| rule.0 == symbol) {
                        _ = write!(text, " {}", bind(at, symbol));
                        _ = write!(children, "c{at},");
                    } else {
                        _ = write!(text, " {symbol}");
                    }
                }
                _ = writeln!(
                    text,
                    " => Node {{ kind: {kind}, children: vec![{children}] }},"
                );
            }
            text += "}\n";
        }
        text
    }
}
