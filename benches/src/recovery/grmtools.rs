//! The Lua grammar under lrlex and lrpar, with their default recovery.

use super::lua_grammar::{SKIPS, TOKENS, rules};
use anyhow::{Result, anyhow, ensure};
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::RTParserBuilder;
use lrtable::{Minimiser, StateTable};
use std::collections::BTreeSet;

pub struct Parser {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
    lexer: LRNonStreamingLexerDef<DefaultLexerTypes<u32>>,
}

impl Parser {
    pub fn new() -> Result<Self> {
        let (mut yacc, mut literals) = ("%start block\n%%\n".to_owned(), BTreeSet::new());
        for (name, alternatives) in rules() {
            let symbols = alternatives.iter().flat_map(|it| it.split(' '));
            literals.extend(symbols.filter(|it| it.starts_with('"')));
            let all = alternatives
                .iter()
                .map(|&it| if it == "()" { "" } else { it });
            yacc += &format!("{name}: {};\n", Vec::from_iter(all).join(" | "));
        }
        // Of two matches of one length, lrlex takes the first.
        let mut lex = "%%\n".to_owned();
        for literal in literals {
            let bytes = literal.trim_matches('"').bytes();
            lex += &format!(
                "{} {literal}\n",
                String::from_iter(bytes.map(|it| format!(r"\x{it:02x}")))
            );
        }
        for (name, regex) in TOKENS {
            yacc = yacc.replace(name, &format!("\"{name}\""));
            lex += &format!("{regex} \"{name}\"\n");
        }
        lex.extend(SKIPS.map(|regex| format!("{regex} ;\n")));
        let kind = YaccKind::Original(YaccOriginalActionKind::GenericParseTree);
        let grammar = YaccGrammar::new(kind, &yacc).map_err(|errors| anyhow!("{errors:?}"))?;
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager)?;
        ensure!(table.conflicts().is_none(), "the grammar has conflicts");
        let mut lexer = LRNonStreamingLexerDef::from_str(&lex).map_err(|it| anyhow!("{it:?}"))?;
        let tokens = grammar.tokens_map().into_iter();
        lexer.set_rule_ids(&tokens.map(|(name, id)| (name, id.0)).collect());
        Ok(Self {
            grammar,
            table,
            lexer,
        })
    }

    /// Whether it gets to the end of `text`, and how many errors it reports. It builds nothing.
    pub fn parse(&self, text: &str) -> (bool, usize) {
        let parser = RTParserBuilder::new(&self.grammar, &self.table);
        let (value, errors) = parser.parse_map(&self.lexer.lexer(text), &|_| (), &|_, _| ());
        (value.is_some(), errors.len())
    }
}
