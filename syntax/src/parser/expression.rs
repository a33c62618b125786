//! Finds where an action ends, without parsing it.
//!
//! The action then reaches rustc untouched, whatever syntax it uses and however deep it nests. A
//! comma ends it, unless the comma stands in angle brackets or among a closure's parameters. To
//! tell those from `<` and `|` as operators, it is enough to know whether an operand is due.

use super::cursor::{Cursor, Read};
use super::types::skip_angles;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The keywords after which an operand is still due.
const PREFIXES: &[&str] = &[
    "async", "break", "const", "else", "for", "if", "in", "match", "move", "mut", "return",
    "static", "while", "yield",
];

/// The keywords of the expressions that end in a block.
const BLOCKS: &[&str] = &["const", "for", "if", "loop", "match", "unsafe", "while"];

/// Reads an expression.
pub fn expression(cursor: &mut Cursor) -> Read<TokenStream> {
    let start = cursor.at;
    let seam = skip(cursor);
    if is_unfinished(cursor.since(start)) {
        return Err(cursor.fail("an expression"));
    }
    if cursor.is_punct(0, "=>") {
        cursor.at = seam.unwrap_or(cursor.at);
        return Err(cursor.missing(","));
    }
    Ok(cursor.stream_since(start))
}

/// Whether `tokens` are none, or end in an operator. rustc would show that in generated code.
fn is_unfinished(tokens: &[TokenTree]) -> bool {
    match tokens {
        [] => true,
        [.., TokenTree::Punct(before), TokenTree::Punct(last)] if before.as_char() == '.' => {
            last.as_char() != '.'
        }
        [.., TokenTree::Punct(last)] => !matches!(last.as_char(), '?' | '>'),
        _ => false,
    }
}

/// Moves past an expression. As in a `match`, one that ends in a block needs no comma after it.
///
/// Returns the first position between two operands, where a forgotten comma would belong.
pub fn skip(cursor: &mut Cursor) -> Option<usize> {
    let ends_in_block = cursor.is_group(0, Delimiter::Brace) || cursor.is_any_word(0, BLOCKS);
    let (mut operand_due, mut seam) = (true, None);
    while !cursor.is_done() && ![",", ";", "=>"].iter().any(|end| cursor.is_punct(0, end)) {
        let is_block = cursor.is_group(0, Delimiter::Brace);
        operand_due = step(cursor, operand_due);
        if !operand_due && starts_alternative(cursor) {
            if ends_in_block && is_block {
                break;
            }
            if !matches!(cursor.peek(0), Some(TokenTree::Group(_))) {
                seam = seam.or(Some(cursor.at));
            }
        }
    }
    seam
}

/// Whether the next token, which follows an operand, could open another alternative.
fn starts_alternative(cursor: &Cursor) -> bool {
    match cursor.peek(0) {
        Some(TokenTree::Ident(_)) => !cursor.is_any_word(0, &["as", "else", "in"]),
        Some(TokenTree::Literal(_)) => true,
        Some(TokenTree::Punct(punct)) => matches!(punct.as_char(), '#' | '@'),
        Some(TokenTree::Group(group)) => group.delimiter() != Delimiter::Brace,
        None => false,
    }
}

/// Moves past one operand or operator, and says whether an operand is due after it.
fn step(cursor: &mut Cursor, operand_due: bool) -> bool {
    if cursor.eat_word("as") {
        skip_cast(cursor);
        false
    } else if cursor.is_word(0, "for") && cursor.is_punct(1, "<") {
        cursor.advance(1);
        skip_angles(cursor);
        true
    } else if operand_due && cursor.is_punct(0, "<") {
        // A qualified path, or a turbofish: an operand is due after `::` too.
        skip_angles(cursor);
        false
    } else if operand_due && cursor.eat_punct("|") {
        cursor.skip_to("|");
        cursor.advance(1);
        if cursor.eat_punct("->") {
            skip_cast(cursor);
        }
        true
    } else if cursor.is_punct(0, "'") {
        cursor.advance(2);
        true
    } else if cursor.is_joint() && (cursor.eat_punct("<<") || cursor.eat_punct("||")) {
        true
    } else {
        let is_operator = matches!(cursor.peek(0), Some(TokenTree::Punct(_)));
        let due = (is_operator && !cursor.is_punct(0, "?")) || cursor.is_any_word(0, PREFIXES);
        cursor.advance(1);
        due
    }
}

/// Moves past the type of a cast or of a closure's result. There, `<` after a name opens arguments.
fn skip_cast(cursor: &mut Cursor) {
    const QUALIFIERS: &[&str] = &["const", "dyn", "extern", "fn", "impl", "mut", "unsafe"];
    loop {
        if cursor.is_punct(0, "'") {
            cursor.advance(2);
            continue;
        }
        let is_prefix = ["&", "*", "::"].iter().any(|mark| cursor.eat_punct(mark));
        if is_prefix || cursor.eat_any_word(QUALIFIERS) {
            continue;
        }
        let is_name = cursor.ident(0).is_some_and(|name| name != "_");
        if is_name {
            cursor.advance(1);
        }
        if cursor.is_punct(0, "<") && !cursor.is_punct(0, "<=") {
            skip_angles(cursor);
        } else if cursor.eat_group(Delimiter::Parenthesis).is_none() && !is_name {
            cursor.advance(usize::from(!cursor.is_punct(0, ",")));
        }
        if !cursor.eat_punct("::") && !cursor.eat_punct("->") {
            return;
        }
    }
}
