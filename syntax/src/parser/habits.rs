//! Our form for what users of LALRPOP and rust-peg type by habit.

use super::cursor::Cursor;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

pub const POSITIONS: &str =
    "for `@L` and `@R`, bind a span: `symbol@name`, or `@name` before the first symbol";
pub const BINDING: &str = "a binding is written `name:symbol`, without angle brackets";
pub const PLACEHOLDER: &str = "label each symbol and use its name, as in `e:expr => Box::new(e)`";

/// Advice on the token that cannot stand here among an alternative's symbols.
pub fn symbol(cursor: &Cursor) -> Option<&'static str> {
    let is_position = |at| cursor.is_punct(at, "@") && cursor.is_any_word(at + 1, &["L", "R"]);
    let is_bracketed = cursor.is_punct(0, "<");
    let is_word = cursor.ident(1).is_some() || cursor.is_literal(1);
    let looks_ahead = is_word || matches!(cursor.peek(1), Some(TokenTree::Group(_)));
    Some(
        if is_position(0) || is_bracketed && (is_position(1) || is_position(3)) {
            POSITIONS
        } else if is_bracketed {
            BINDING
        } else if cursor.is_punct(0, "!") {
            match looks_ahead {
                true => "to recover here, write `error`; a lookahead `!x` can be left out",
                false => "to recover here, write `error`, or `error!` to get the error as a value",
            }
        } else if cursor.is_punct(0, "&") && looks_ahead {
            "a lookahead `&x` can be left out: the parser follows every alternative"
        } else if cursor.is_punct(0, "|") || cursor.is_punct(0, "/") {
            "commas part alternatives; a choice needs brackets: `(a | b)`"
        } else if cursor.is_punct(0, "$") {
            "a token's value is its text: declare `token NAME = r\"…\";`"
        } else if cursor.is_group(0, Delimiter::Brace) {
            "an action follows `=>`"
        } else if cursor.is_group(0, Delimiter::Bracket) {
            "write `x?` for an optional part, and a `token` for a class of characters"
        } else {
            return None;
        },
    )
}

/// Advice on an attribute that we do not know.
pub fn attribute(name: &str) -> Option<&'static str> {
    Some(match name {
        "inline" => "leave it out: a conflict is no error, so no rule needs inlining",
        "precedence" | "assoc" => "declare levels, the tightest last: `left \"+\"; left \"*\";`",
        "cache" | "cache_left_rec" => "leave it out: nothing backtracks, and left recursion works",
        "LALR" => "write `#[table(lalr)]` on the `mod` line",
        _ => return None,
    })
}

/// The two marks of the first `<>` in `action` that stands for a value.
pub fn placeholder(action: &TokenStream) -> Option<[Span; 2]> {
    let mut todo = vec![action.clone()];
    while let Some(stream) = todo.pop() {
        let tokens = Vec::from_iter(stream);
        let mark = |at: usize| match tokens.get(at) {
            Some(TokenTree::Punct(punct)) => punct.as_char(),
            _ => ' ',
        };
        let word = |at: usize| match tokens.get(at) {
            Some(TokenTree::Ident(word)) => Some(word),
            _ => None,
        };
        for (at, token) in tokens.iter().enumerate() {
            let (last, second_last) = (at.wrapping_sub(1), at.wrapping_sub(2));
            if let TokenTree::Group(group) = token {
                // Other macros may have a use for `<>`.
                let called = word(second_last).filter(|_| mark(last) == '!');
                if called.is_none_or(|name| name == "vec" || name == "format") {
                    todo.push(group.stream());
                }
            } else if mark(at) == '<' && mark(at + 1) == '>' {
                let is_empty_list =
                    word(last).is_some() || [mark(second_last), mark(last)] == [':'; 2];
                if !is_empty_list {
                    return Some([token.span(), tokens[at + 1].span()]);
                }
            }
        }
    }
    None
}
