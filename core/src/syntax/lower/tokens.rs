//! Lowers the tokens: their types, their names in errors, and what the lexer must match.

use super::tuple;
use crate::grammar::TokenId;
use crate::lexer::{Accept, Definition, Lexicon, Pattern};
use crate::support::IdVec;
use crate::syntax::ast::{File, Terminal, TokenSource};
use crate::syntax::scope::{Origin, Scope};
use crate::syntax::spec::{ExternalToken, Lexer};
use proc_macro2::TokenStream;
use quote::quote;

pub fn types(file: &File, scope: &Scope) -> IdVec<TokenId, TokenStream> {
    let whole = match &file.external {
        Some((ty, _)) => ty.clone(),
        None => quote!(&'input ::core::primitive::str),
    };
    let ty = |origin: &Origin| match origin {
        Origin::End | Origin::Error | Origin::Marker => quote!(()),
        Origin::Literal(_) => whole.clone(),
        Origin::Declared(token) => match &token.source {
            TokenSource::External { payload, .. } if !payload.is_empty() => {
                tuple(payload.iter().map(|(_, ty)| ty.clone()).collect())
            }
            _ => whole.clone(),
        },
    };
    scope.origins.iter().map(ty).collect()
}

pub fn display_names(scope: &Scope) -> IdVec<TokenId, String> {
    let name = |(id, origin): (TokenId, &Origin)| match origin {
        Origin::End => "end of input".to_owned(),
        Origin::Literal(literal) => format!("{:?}", literal.text),
        Origin::Declared(token) => match (&token.display, &token.terminal) {
            (Some(display), _) => display.clone(),
            (None, Terminal::Literal(literal)) => format!("{:?}", literal.text),
            (None, Terminal::Name(name)) => name.text.clone(),
        },
        Origin::Error | Origin::Marker => scope.grammar.tokens[id].name.clone(),
    };
    scope.origins.entries().map(name).collect()
}

pub fn lexer(file: &File, scope: &Scope) -> Lexer {
    if file.external.is_some() {
        return Lexer::External(scope.origins.entries().filter_map(external).collect());
    }
    let tokens = scope.origins.ids().filter_map(|it| definition(it, scope));
    let skips = file.skips.iter().filter_map(|skip| {
        let regex = skip.regex.as_ref()?;
        Some(Definition {
            pattern: Pattern::Regex(regex.text.clone()),
            accept: Accept::Skip,
            priority: skip.priority.unwrap_or(0),
            site: regex.site,
        })
    });
    Lexer::Generated(Lexicon {
        definitions: tokens.chain(skips).collect(),
        skips_white_space: file.skips.is_empty(),
    })
}

/// What the lexer matches for `token`. A literal that only a level lists is not for the lexer.
fn definition(token: TokenId, scope: &Scope) -> Option<Definition> {
    let (mut site, mut priority) = (scope.grammar.tokens[token].site, 0);
    let pattern = match scope.origins[token] {
        Origin::Literal(literal) if scope.in_rules[token] => scope.pattern(literal),
        Origin::Declared(declared) => {
            priority = declared.priority.unwrap_or(0);
            match (&declared.terminal, &declared.source) {
                (Terminal::Literal(literal), _) => scope.pattern(literal),
                (_, TokenSource::Regex(regex)) => {
                    site = regex.site;
                    Pattern::Regex(regex.text.clone())
                }
                _ => return None,
            }
        }
        _ => return None,
    };
    Some(Definition {
        pattern,
        accept: Accept::Token(token),
        priority,
        site,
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
        payload: (!payload.is_empty()).then(|| tuple(names.collect())),
    })
}
