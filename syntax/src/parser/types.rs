//! Finds the Rust types and generics in a grammar. syn checks their form, once they are known to be
//! shallow.

use super::cursor::{Cursor, Read};
use crate::limits::TYPE_NESTING;
use crate::types::{Type, with_stream};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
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
pub fn skip_type(cursor: &mut Cursor) {
    while !cursor.is_done() && !cursor.is_punct(0, ",") && !cursor.is_punct(0, ";") {
        if cursor.is_punct(0, "<") {
            skip_angles(cursor);
        } else if cursor.eat_punct("'") || cursor.is_any_word(0, &["const", "mut"]) {
            // A `!` after one of these is the never type, and calls no macro.
            cursor.advance(1);
        } else if cursor.ident(0).is_some() && cursor.is_punct(1, "!") {
            cursor.advance(3);
        } else if cursor.is_group(0, Delimiter::Brace) {
            break;
        } else {
            cursor.advance(1);
        }
    }
}

/// Reads a type.
pub fn ty(cursor: &mut Cursor) -> Read<Type> {
    tokens_of_type(cursor).map(Type::verbatim)
}

/// Reads the type of a value, in which an elided lifetime is `'input`.
pub fn value_type(cursor: &mut Cursor) -> Read<Type> {
    tokens_of_type(cursor).map(Type::of_value)
}

fn tokens_of_type(cursor: &mut Cursor) -> Read<TokenStream> {
    let start = cursor.at;
    skip_type(cursor);
    check_since::<syn::Type>(cursor, start, "a type")?;
    Ok(cursor.stream_since(start))
}

/// The type of a value that stands here before a block, if one does. It reports nothing.
pub fn guess(cursor: &mut Cursor) -> Option<Type> {
    let start = cursor.at;
    let ty = cursor.muted(value_type).ok();
    let ty = ty.filter(|_| cursor.is_group(0, Delimiter::Brace));
    cursor.at = start;
    ty
}

/// Checks that the tokens from position `start` up to here are `what`.
pub fn check_since<T: Parse>(cursor: &mut Cursor, start: usize, what: &str) -> Read<()> {
    if cursor.at == start {
        return Err(cursor.fail(what));
    }
    let (tokens, site) = (cursor.stream_since(start), cursor.site_since(start));
    if !is_shallow(cursor.since(start)) {
        return Err(cursor.reporter.error(TYPE_NESTING.error(site)));
    }
    match syn::parse2::<T>(without_constants(tokens)) {
        Ok(_) => Ok(()),
        Err(_) => Err(cursor.error(site, format!("this is not {what}"))),
    }
}

/// `tokens` with `0` for each block and each length of an array. Those are left for rustc to judge,
/// as the expressions that syn reads depend on the features that other crates turn on.
fn without_constants(tokens: TokenStream) -> TokenStream {
    let (mut masked, mut tokens) = (TokenStream::new(), tokens.into_iter());
    while let Some(token) = tokens.next() {
        match &token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                masked.extend(quote!({ 0 }));
            }
            TokenTree::Group(group) => {
                masked.extend([with_stream(group, without_constants(group.stream()))]);
            }
            TokenTree::Punct(mark) if mark.as_char() == ';' && tokens.by_ref().count() > 0 => {
                masked.extend(quote!(; 0));
            }
            _ => masked.extend([token]),
        }
    }
    masked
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
