//! Where each name of a rule, a token or a parameter is defined and used, for editors.

use crate::ast::{ExprKind, File, Name, Rule, Terminal, TokenSource};
use crate::parser::{is_keyword, string_value, unraw};
use crate::spec::{Definition, Namespace};
use indexmap::IndexMap;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;

/// The definitions by name, and for a parameter by the position of its rule too.
#[derive(Default)]
struct Index(IndexMap<(Option<usize>, String), Definition>);

pub fn definitions(file: &File) -> Vec<Definition> {
    let mut index = Index::default();
    for token in &file.tokens {
        if let Terminal::Name(name) = &token.terminal {
            let text = &name.text;
            let declaration = match &token.source {
                TokenSource::Regex(regex) => format!("token {text} = r\"{}\"", regex.text),
                TokenSource::External { pattern, .. } => format!("{text} = {pattern}"),
                TokenSource::Literal | TokenSource::Layout => format!("layout {text}"),
            };
            index.define(name, Namespace::Token, &declaration, &token.docs);
        }
    }
    for rule in &file.rules {
        index.define(&rule.name, Namespace::Rule, &head(rule), &rule.docs);
    }
    // A name that is new in a level marks that level.
    let members = file.levels.iter().flat_map(|level| &level.members);
    for name in members.filter_map(Terminal::name) {
        if !index.refer(None, &name.ident) && name.text != "error" {
            let declaration = format!("precedence {}", name.text);
            index.define(name, Namespace::Token, &declaration, &TokenStream::new());
        }
    }
    let brackets = file.layout.iter().flat_map(|it| &it.brackets).flatten();
    let soft = file.tokens.iter().filter_map(|token| token.soft.as_ref());
    for name in brackets.filter_map(Terminal::name).chain(soft) {
        index.refer(None, &name.ident);
    }
    for (position, rule) in file.rules.iter().enumerate() {
        index.rule(position, rule);
    }
    index.0.into_values().collect()
}

impl Index {
    fn define(&mut self, name: &Name, namespace: Namespace, written: &str, docs: &TokenStream) {
        let rule = match namespace {
            Namespace::Parameter(rule) => Some(rule),
            Namespace::Rule | Namespace::Token => None,
        };
        let entry = self.0.entry((rule, name.text.clone()));
        entry.or_insert_with(|| Definition {
            name: name.ident.clone(),
            is_raw: name.ident != name.text || name.text == "gen" || is_keyword(&name.ident),
            namespace,
            summary: format!("`` {} ``\n\n{}", written.replace('\n', " "), summary(docs)),
            uses: Vec::new(),
        });
    }

    /// Notes a use of `name`, and says whether it is defined.
    fn refer(&mut self, rule: Option<usize>, name: &Ident) -> bool {
        let definition = self.0.get_mut(&(rule, unraw(name)));
        definition.map(|it| it.uses.push(name.clone())).is_some()
    }

    fn rule(&mut self, position: usize, rule: &Rule) {
        for parameter in &rule.parameters {
            let namespace = Namespace::Parameter(position);
            self.define(parameter, namespace, &head(rule), &TokenStream::new());
        }
        for name in rule.ty.iter().flat_map(|ty| ty.names()) {
            self.refer(Some(position), name);
        }
        for alternative in rule.alternatives.iter().chain(&rule.salvaged) {
            for element in &alternative.elements {
                element.expr.walk(&mut |expr| {
                    if let ExprKind::Name(name, _) = &expr.kind {
                        self.refer(rule.parameter(name).map(|_| position), &name.ident);
                    }
                });
            }
            if let Some(Terminal::Name(name)) = &alternative.prec {
                self.refer(None, &name.ident);
            }
        }
    }
}

/// `list<T, S> -> Vec<T>`
fn head(rule: &Rule) -> String {
    let mut head = rule.name.text.clone();
    if !rule.parameters.is_empty() {
        let names = Vec::from_iter(rule.parameters.iter().map(|it| it.text.as_str()));
        head += &format!("<{}>", names.join(", "));
    }
    if let Some(ty) = rule.ty.as_ref().filter(|ty| !ty.has_unknowns()) {
        head += &format!(" -> {}", ty.to_token_stream());
    }
    head
}

/// The first paragraph of `docs`. An example further on would be run as a test once more.
fn summary(docs: &TokenStream) -> String {
    let text = |attribute| match attribute {
        TokenTree::Group(group) => match group.stream().into_iter().last()? {
            TokenTree::Literal(literal) => string_value(literal),
            _ => None,
        },
        _ => None,
    };
    let text = Vec::from_iter(docs.clone().into_iter().filter_map(text)).join("\n");
    let is_prose = |line: &&str| !line.is_empty() && !line.contains("```") && !line.contains("~~~");
    Vec::from_iter(text.trim().lines().map(str::trim).take_while(is_prose)).join(" ")
}
