//! Reads the Rust types and generics in a grammar, with syn once they are known to be shallow.

use super::cursor::{Cursor, Read};
use crate::limits::TYPE_NESTING;
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::parse::Parse;

/// Moves from a `<` past its `>`, or up to what shows that the `>` is missing.
pub fn skip_angles(cursor: &mut Cursor) {
    let (mut depth, mut argument_due) = (0, false);
    while !cursor.is_done() && !cursor.is_punct(0, ";") && !cursor.is_punct(0, "=>") {
        if cursor.is_group(0, Delimiter::Brace) && !argument_due {
            return;
        }
        argument_due = ["<", ",", "=", "!"].iter().any(|it| cursor.is_punct(0, it));
        if cursor.eat_punct("<") {
            depth += 1;
        } else if cursor.eat_punct(">") {
            depth -= 1;
        } else if !cursor.eat_punct("->") {
            cursor.advance(1);
        }
        if depth == 0 {
            return;
        }
    }
}

/// Moves past a type, up to a `,`, a `;` or a block.
fn skip_type(cursor: &mut Cursor) {
    while !cursor.is_done() && !cursor.is_punct(0, ",") && !cursor.is_punct(0, ";") {
        if cursor.is_punct(0, "<") {
            skip_angles(cursor);
        } else if cursor.is_group(0, Delimiter::Brace) {
            break;
        } else {
            cursor.advance(1);
        }
    }
}

/// Reads a type.
pub fn ty(cursor: &mut Cursor) -> Read<TokenStream> {
    let start = cursor.at;
    skip_type(cursor);
    parse_since::<syn::Type>(cursor, start, "a type")?;
    Ok(cursor.stream_since(start))
}

/// Reads the type of a value, in which an elided lifetime is `'input`.
pub fn value_type(cursor: &mut Cursor) -> Read<TokenStream> {
    ty(cursor).map(name_elided_lifetimes)
}

/// The type of a value that stands here before a block, if one does. It reports nothing.
pub fn guess(cursor: &mut Cursor) -> Option<TokenStream> {
    let start = cursor.at;
    skip_type(cursor);
    let tokens = cursor.stream_since(start);
    let is_type = cursor.is_group(0, Delimiter::Brace)
        && is_shallow(cursor.since(start))
        && syn::parse2::<syn::Type>(tokens.clone()).is_ok();
    cursor.at = start;
    is_type.then(|| name_elided_lifetimes(tokens))
}

/// Parses the tokens from position `start` up to here as `what`.
pub fn parse_since<T: Parse>(cursor: &mut Cursor, start: usize, what: &str) -> Read<T> {
    if cursor.at == start {
        return Err(cursor.fail(what));
    }
    let (tokens, site) = (cursor.stream_since(start), cursor.site_since(start));
    if !is_shallow(cursor.since(start)) {
        return Err(cursor.reporter.error(TYPE_NESTING.error(site)));
    }
    syn::parse2(tokens).map_err(|_| cursor.error(site, format!("this is not {what}")))
}

/// Whether `tokens` have few enough of the things at which syn may recurse.
fn is_shallow(tokens: &[TokenTree]) -> bool {
    let (mut todo, mut count) = (tokens.to_vec(), 0);
    while let Some(token) = todo.pop() {
        count += usize::from(match token {
            TokenTree::Group(group) => {
                todo.extend(group.stream());
                true
            }
            TokenTree::Punct(punct) => !matches!(punct.as_char(), ',' | ':' | '\'' | '>' | ';'),
            TokenTree::Ident(_) | TokenTree::Literal(_) => false,
        });
        if count > TYPE_NESTING.most {
            return false;
        }
    }
    true
}

/// Turns `&T` into `&'input T`, and `'_` into `'input`. Function types elide by their own rules.
fn name_elided_lifetimes(ty: TokenStream) -> TokenStream {
    let input = |span: Span| quote_spanned!(span=> 'input);
    let mut named = TokenStream::new();
    let mut tokens = ty.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match (&token, tokens.peek()) {
            (TokenTree::Ident(name), Some(TokenTree::Group(_)))
                if name == "fn" || name == "Fn" || name == "FnMut" || name == "FnOnce" =>
            {
                named.extend([token].into_iter().chain(tokens));
                break;
            }
            (TokenTree::Punct(mark), Some(TokenTree::Ident(name)))
                if mark.as_char() == '\'' && name == "_" =>
            {
                named.extend(input(mark.span()));
                tokens.next();
            }
            (TokenTree::Punct(mark), next) if mark.as_char() == '&' && !is_lifetime(next) => {
                let mut reference = proc_macro2::Punct::new('&', Spacing::Alone);
                reference.set_span(mark.span());
                reference.to_tokens(&mut named);
                named.extend(input(mark.span()));
            }
            (TokenTree::Group(group), _) => {
                named.extend([with_stream(group, name_elided_lifetimes(group.stream()))]);
            }
            _ => named.extend([token]),
        }
    }
    named
}

fn is_lifetime(token: Option<&TokenTree>) -> bool {
    match token {
        Some(TokenTree::Punct(mark)) => mark.as_char() == '\'',
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
            is_lifetime(group.stream().into_iter().next().as_ref())
        }
        _ => false,
    }
}

/// `group` with other contents.
pub fn with_stream(group: &Group, stream: TokenStream) -> TokenTree {
    let mut copy = Group::new(group.delimiter(), stream);
    copy.set_span(group.span());
    copy.into()
}
