//! `univocal convert`: a Bison grammar as a `grammar!` block with the same table, to start a port.

use crate::args::{self, table_name};
use crate::bison::{self, literal::unescape};
use crate::import;
use crate::source::Source;
use crate::terminal::{self, Output};
use clap::ArgMatches;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use univocal_core::build::lr::TableKind;
use univocal_core::explain::fix::keyword;
use univocal_core::model::grammar::{Facts, Grammar, ProductionId, RuleId, Symbol, TokenId};

/// A rule that fits in so many columns stays on one line.
const WIDTH: usize = 100;

/// Names that the macro, or Rust, does not take for a rule or a token.
const RESERVED: [&str; 6] = ["_", "pub", "mut", "ref", "none", "error"];

const NOT_CONVERTED: &str = "the grammar has errors, so it was not converted";

pub(crate) fn run(matches: &ArgMatches, out: &mut Output) -> Result<(), String> {
    let path = args::files(matches)[0];
    let source = Source::read(path)?;
    if source.is_rust() {
        return Err("`convert` takes another tool's grammar, and this file is Rust".into());
    }
    if let Some(format) = import::Format::of(&source) {
        let import::Conversion {
            rust,
            diagnostics,
            sites,
        } = import::convert(&source, format);
        terminal::print_aside(&terminal::diagnostics(&source, &sites, &diagnostics));
        out.print(&rust.ok_or(NOT_CONVERTED)?);
        return match diagnostics.iter().any(|it| it.is_error()) {
            true => Err("the grammar has errors, and so has its block".into()),
            false => Ok(()),
        };
    }
    let parsed = bison::read_source(&source);
    terminal::print_aside(&terminal::diagnostics(
        &source,
        &parsed.sites,
        &parsed.diagnostics,
    ));
    let (grammar, table) = parsed.grammar.ok_or(NOT_CONVERTED)?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    out.print(&convert(&grammar, table, &stem));
    Ok(())
}

/// The block for `grammar`, whose module is named after `stem`.
pub fn convert(grammar: &Grammar, table: TableKind, stem: &str) -> String {
    let facts = Facts::new(grammar);
    let converter = Converter::new(grammar, &facts);
    let module = identifier(&format!("{stem}_grammar").to_lowercase());
    let header = format!(
        "    #[table({})]\n    pub mod {module};\n",
        table_name(table)
    );
    let mut parts = vec![header, converter.tokens(), converter.levels()];
    let mut rules: Vec<_> = grammar.rules.ids().skip(1).collect();
    rules.sort_by_key(|&rule| facts.useful[rule].first());
    let (useless, useful) =
        rules.split_at(rules.partition_point(|&it| facts.useful[it].is_empty()));
    parts.extend(useful.iter().map(|&rule| converter.rule(rule)));
    let useless = useless
        .iter()
        .map(|&rule| &grammar.rules[rule])
        .filter(|it| !it.helper);
    parts.push(
        useless
            .map(|it| {
                format!(
                    "    // `{}` is in no word's tree, and is left out.\n",
                    it.name
                )
            })
            .collect(),
    );
    parts.retain(|part| !part.is_empty());
    format!("univocal::grammar! {{\n{}}}\n", parts.join("\n"))
}

fn identifier(name: &str) -> String {
    let plain = |character: char| {
        if character.is_ascii_alphanumeric() {
            character
        } else {
            '_'
        }
    };
    let lead = if name.starts_with(|it: char| it.is_ascii_digit()) {
        "_"
    } else {
        ""
    };
    lead.chars().chain(name.chars().map(plain)).collect()
}

/// The text of a character or string token.
fn text_of(name: &str) -> Option<String> {
    let inside = name.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?;
    String::from_utf8(unescape(inside)?)
        .ok()
        .filter(|text| !text.is_empty())
}

struct Converter<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    /// How the block spells each symbol.
    spellings: BTreeMap<Symbol, String>,
    /// The named tokens that rules use, each with a text that no other token has.
    placeholders: Vec<(TokenId, String)>,
}

impl<'a> Converter<'a> {
    fn new(grammar: &'a Grammar, facts: &'a Facts) -> Self {
        let written = facts.useful.iter().skip(1).flatten();
        let used: HashSet<_> = written
            .flat_map(|&id| &grammar.productions[id].rhs)
            .collect();
        let (mut spellings, mut texts) = (BTreeMap::new(), HashSet::new());
        let tokens = grammar.tokens.ids().map(Symbol::Token);
        for token in tokens.clone().filter(|token| used.contains(token)) {
            if let Some(text) = text_of(grammar.name(token)).filter(|it| texts.insert(it.clone())) {
                spellings.insert(token, format!("{text:?}"));
            }
        }
        // Names that can stay as they are go first, so that they do.
        let mut named: Vec<_> = tokens
            .chain(grammar.rules.ids().map(Symbol::Rule))
            .collect();
        named.retain(|symbol| !spellings.contains_key(symbol));
        named.sort_by_key(|&symbol| identifier(grammar.name(symbol)) != grammar.name(symbol));
        let mut taken: HashSet<_> = RESERVED.map(String::from).into();
        let mut placeholders = Vec::new();
        for symbol in named {
            if grammar.name(symbol) == "error" {
                spellings.insert(symbol, "error".into());
                continue;
            }
            let name = fresh(stem(grammar.name(symbol)), &mut taken);
            if let (Symbol::Token(token), true) = (symbol, used.contains(&symbol)) {
                placeholders.push((token, fresh(name.clone(), &mut texts)));
            }
            spellings.insert(symbol, name);
        }
        Self {
            grammar,
            facts,
            spellings,
            placeholders,
        }
    }

    fn token(&self, token: TokenId) -> &str {
        &self.spellings[&Symbol::Token(token)]
    }

    fn tokens(&self) -> String {
        let mut text = String::new();
        for (token, pattern) in &self.placeholders {
            if text.is_empty() {
                text += "    // A Bison file has no lexer: each of these matches its name until it is given a pattern.\n";
            }
            if *token == TokenId::END {
                text += "    // Bison's end marker. An entry point ends with its input here, so rules can drop it.\n";
            }
            text += &format!("    token {} = r\"{pattern}\";\n", self.token(*token));
        }
        text
    }

    /// Names that no alternative mentions are left out, as they could only earn a warning.
    fn levels(&self) -> String {
        let grammar = self.grammar;
        let mut members = BTreeMap::<_, BTreeSet<_>>::new();
        for production in self
            .facts
            .useful
            .iter()
            .skip(1)
            .flatten()
            .map(|&id| &grammar.productions[id])
        {
            for token in production
                .rhs
                .iter()
                .filter_map(as_token)
                .chain(production.prec)
            {
                if let Some(level) = grammar.tokens[token].level {
                    members.entry(level).or_default().insert(token);
                }
            }
        }
        let lines = members.into_iter().map(|(level, tokens)| {
            let level = &grammar.levels[level];
            let names: Vec<_> = tokens.into_iter().map(|token| self.token(token)).collect();
            let is_allowed = grammar.allowed_losses.contains(&level.site);
            let allow = if is_allowed {
                "#[allow(lost_words)] "
            } else {
                ""
            };
            format!(
                "    {allow}{} {};\n",
                keyword(level.associativity),
                names.join(" ")
            )
        });
        lines.collect()
    }

    fn rule(&self, rule: RuleId) -> String {
        let grammar = self.grammar;
        let is_entry = grammar
            .entries
            .ids()
            .any(|entry| grammar.entry_rule(entry) == rule);
        let name = &self.spellings[&Symbol::Rule(rule)];
        let head = format!("    {}{name}", if is_entry { "pub " } else { "" });
        let alternatives = self.facts.useful[rule]
            .iter()
            .map(|&id| self.alternative(id));
        let alternatives: Vec<_> = alternatives.collect();
        let line = format!("{head} {{ {} }}", alternatives.join(", "));
        if grammar.rules[rule].helper {
            line + " // a mid-rule action\n"
        } else if line.len() <= WIDTH && alternatives.len() <= 3 {
            line + "\n"
        } else {
            format!(
                "{head} {{\n        {},\n    }}\n",
                alternatives.join(",\n        ")
            )
        }
    }

    fn alternative(&self, id: ProductionId) -> String {
        let (grammar, production) = (self.grammar, &self.grammar.productions[id]);
        let has_level = |token: &TokenId| grammar.tokens[*token].level.is_some();
        let last = production.rhs.iter().rev().find_map(as_token);
        let prec = match production.prec {
            Some(token) if has_level(&token) => format!("#[prec({})] ", self.token(token)),
            None if !grammar.no_default_prec => String::new(),
            _ if last.as_ref().is_some_and(has_level) => "#[prec(none)] ".into(),
            _ => String::new(),
        };
        let symbols: Vec<_> = production
            .rhs
            .iter()
            .map(|it| &*self.spellings[it])
            .collect();
        if symbols.is_empty() {
            prec + "()"
        } else {
            prec + &symbols.join(" ")
        }
    }
}

fn as_token(symbol: &Symbol) -> Option<TokenId> {
    match symbol {
        Symbol::Token(token) => Some(*token),
        Symbol::Rule(_) => None,
    }
}

/// An identifier that recalls `name`.
fn stem(name: &str) -> String {
    if let Some(number) = name.strip_prefix("$@") {
        return format!("action_{number}");
    }
    match name {
        "$end" => "END".into(),
        _ if name.starts_with(['"', '\'']) => {
            let letters = identifier(&format!("TOKEN_{}", &name[1..name.len() - 1]));
            letters.trim_end_matches('_').to_uppercase()
        }
        _ => identifier(name),
    }
}

/// `stem`, with a number if that is taken.
fn fresh(stem: String, taken: &mut HashSet<String>) -> String {
    let numbered = (2..).map(|number| format!("{stem}_{number}"));
    let mut names = std::iter::once(stem.clone()).chain(numbered);
    names
        .find(|name| taken.insert(name.clone()))
        .unwrap_or_default()
}
