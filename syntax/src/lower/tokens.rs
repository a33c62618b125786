//! Lowers the tokens: their types, their names in errors, and what the lexer must match.

use crate::ast::{File, Regex, Terminal, TokenSource};
use crate::scope::{Origin, Scope};
use crate::spec::{ExternalToken, Lexer, Type};
use proc_macro2::TokenStream;
use quote::quote;
use univocal_core::build::lexer::{Accept, Definition, Layout, Lexicon, Pattern};
use univocal_core::model::grammar::TokenId;
use univocal_core::support::IdVec;

pub fn types(file: &File, scope: &Scope) -> IdVec<TokenId, Type> {
    let whole = match &file.external {
        Some((ty, _)) => ty.clone(),
        None => Type::verbatim(quote!(&'input ::core::primitive::str)),
    };
    let ty = |origin: &Origin| match origin {
        Origin::Error => Type::unit(),
        Origin::End | Origin::Marker => Type::unknown(),
        Origin::Literal(it) if file.external.is_some() || scope.is_unread(&it.spelling()) => {
            Type::unknown()
        }
        Origin::Literal(_) => whole.clone(),
        Origin::Declared(token) => match &token.source {
            TokenSource::External { payload, .. } if !payload.is_empty() => {
                Type::tuple(&Vec::from_iter(payload.iter().map(|(_, ty)| ty.clone())))
            }
            _ => whole.clone(),
        },
    };
    scope.origins.iter().map(ty).collect()
}

/// The type of the value of `error!`.
pub fn caught(krate: &TokenStream) -> Type {
    Type::verbatim(quote!(#krate::Caught))
}

/// `text` as a literal of Rust, but with its combining marks and joiners as they are typed.
fn quoted(text: &str) -> String {
    let parts = text
        .split_inclusive(['\'', '\u{200c}', '\u{200d}'])
        .map(|part| {
            let plain = part.trim_end_matches(['\'', '\u{200c}', '\u{200d}']);
            format!("{}{}", plain.escape_debug(), &part[plain.len()..])
        });
    format!("\"{}\"", String::from_iter(parts))
}

pub fn display_names(scope: &Scope) -> IdVec<TokenId, String> {
    let name = |(id, origin): (TokenId, &Origin)| match origin {
        Origin::End => "end of input".to_owned(),
        Origin::Literal(literal) => quoted(&literal.text),
        Origin::Declared(token) => match (&token.display, &token.terminal) {
            (Some(display), _) => display.clone(),
            (None, Terminal::Literal(literal)) => quoted(&literal.text),
            (None, Terminal::Name(name)) => name.text.clone(),
        },
        Origin::Error | Origin::Marker => scope.grammar.tokens[id].name.clone(),
    };
    scope.origins.entries().map(name).collect()
}

/// Where the tokens come from. The scanning functions are added to `functions`.
pub fn lexer(file: &File, scope: &Scope, functions: &mut Vec<TokenStream>) -> Lexer {
    if file.external.is_some() {
        return Lexer::External(scope.origins.entries().filter_map(external).collect());
    }
    let tokens = scope.origins.ids();
    let mut definitions = Vec::from_iter(tokens.filter_map(|it| definition(it, scope, functions)));
    definitions.extend(file.skips.iter().filter_map(|skip| {
        Some(Definition {
            priority: skip.priority.unwrap_or(0),
            allows_losses: skip.allows_losses,
            ..of_regex(skip.regex.as_ref()?, Accept::Skip, functions)
        })
    }));
    Lexer::Generated(Lexicon {
        definitions,
        skips_white_space: file.skips.is_empty() && file.layout.is_none(),
        layout: layout(file, scope),
    })
}

/// What the lexer matches for `token`. A literal that only a level lists is not for the lexer.
fn definition(id: TokenId, scope: &Scope, functions: &mut Vec<TokenStream>) -> Option<Definition> {
    let (accept, site) = (Accept::Token(id), scope.grammar.tokens[id].site);
    let of_literal = |literal| Definition::new(scope.pattern(literal), accept, site);
    let token = match scope.origins[id] {
        Origin::Literal(literal) if scope.in_rules[id] => return Some(of_literal(literal)),
        Origin::Declared(token) => token,
        _ => return None,
    };
    let plain = match (&token.terminal, &token.source) {
        (Terminal::Literal(literal), _) => of_literal(literal),
        (_, TokenSource::Regex(regex)) => of_regex(regex, accept, functions),
        _ => return None,
    };
    Some(Definition {
        priority: token.priority.unwrap_or(0),
        reach: token.reach,
        allows_losses: token.allows_losses,
        ..plain
    })
}

fn of_regex(regex: &Regex, accept: Accept, functions: &mut Vec<TokenStream>) -> Definition {
    let function = regex.function.as_ref().map(|_| functions.len() as u32);
    functions.extend(regex.function.clone());
    Definition {
        function,
        ..Definition::new(Pattern::Regex(regex.text.clone()), accept, regex.site)
    }
}

fn layout(file: &File, scope: &Scope) -> Option<Layout> {
    let written = file.layout.as_ref()?;
    let tokens = file.tokens[written.tokens.clone()].iter();
    let tokens: Vec<_> = tokens
        .map(|it| scope.terminal(&it.terminal))
        .collect::<Option<_>>()?;
    let pair = |[open, close]: &[Terminal; 2]| scope.terminal(open).zip(scope.terminal(close));
    Some(Layout {
        newline: tokens[0],
        blocks: (tokens.len() == 3).then(|| (tokens[1], tokens[2])),
        brackets: written.brackets.iter().filter_map(pair).collect(),
    })
}

fn external((token, origin): (TokenId, &Origin)) -> Option<ExternalToken> {
    let Origin::Declared(declared) = origin else {
        return None;
    };
    let TokenSource::External { pattern, payload } = &declared.source else {
        return None;
    };
    let names = payload.iter().map(|(name, _)| quote!(#name));
    Some(ExternalToken {
        token,
        pattern: pattern.clone(),
        payload: match &payload[..] {
            [] => None,
            [(only, _)] => Some(quote!(#only)),
            _ => Some(quote!((#(#names),*))),
        },
    })
}
