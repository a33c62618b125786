//! Finds where an action ends, without parsing it.
//!
//! The action then reaches rustc untouched, whatever syntax it uses and however deep it nests. A
//! comma ends it, unless the comma stands in angle brackets or among a closure's parameters. To
//! tell those from `<` and `|` as operators, it is enough to know whether an operand is due.

use super::cursor::{Cursor, Read};
use super::types::{skip_angles, skip_type};
use crate::spec::Ending;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The keywords after which an operand is still due.
const PREFIXES: &[&str] = &[
    "async", "break", "const", "else", "loop", "move", "mut", "return", "static", "unsafe", "yield",
];

/// The keywords of the expressions that end in a block.
const BLOCKS: &[&str] = &["const", "for", "if", "loop", "match", "unsafe", "while"];

/// Reads an expression that is not cut short.
pub fn expression(cursor: &mut Cursor) -> Read<TokenStream> {
    let start = cursor.at;
    skip(cursor);
    if ending(cursor.since(start)) != Ending::Complete {
        return Err(cursor.fail("an expression"));
    }
    Ok(cursor.stream_since(start))
}

/// How the expression of `tokens` ends.
pub fn ending(tokens: &[TokenTree]) -> Ending {
    let mark = |back: usize| match tokens.get(tokens.len().wrapping_sub(back)) {
        Some(TokenTree::Punct(punct)) => Some(punct.as_char()),
        _ => None,
    };
    let is_as = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "as");
    match (mark(2), mark(1)) {
        _ if tokens.is_empty() => Ending::BeforeOperand,
        (Some('.'), Some('.')) | (_, None | Some('?' | '>')) => Ending::Complete,
        // The never type may end a cast.
        (_, Some('!')) if tokens.iter().any(is_as) => Ending::Complete,
        (_, Some('.')) | (Some(':'), Some(':')) => Ending::BeforeName,
        _ => Ending::BeforeOperand,
    }
}

/// Moves past an expression. As in a `match`, one that ends in a block needs no comma after it.
///
/// Returns the first position between two operands, where a forgotten comma would belong.
pub fn skip(cursor: &mut Cursor) -> Option<usize> {
    let start = cursor.at;
    while skip_attribute(cursor) {}
    let is_labelled = cursor.is_punct(0, "'");
    let opens_block = cursor.is_group(0, Delimiter::Brace) || cursor.is_any_word(0, BLOCKS);
    let ends_in_block = (is_labelled || opens_block) && !is_binder(cursor);
    // Once something follows its last block, brackets after a later block are a call or an index.
    let mut is_continued = false;
    let mut scanner = Scanner {
        operand_due: true,
        bodies_due: 0,
    };
    let mut seam = None;
    while !is_at_end(cursor) {
        let is_block = cursor.is_group(0, Delimiter::Brace);
        scanner.operand_due = scanner.step(cursor);
        let may_end = ends_in_block && is_block && scanner.bodies_due == 0;
        if !scanner.operand_due && starts_alternative(cursor) {
            let is_group = matches!(cursor.peek(0), Some(TokenTree::Group(_)));
            if may_end && !(is_group && is_continued) {
                break;
            }
            seam = seam.or((!is_group).then_some(cursor.at));
        } else if ending(cursor.since(start)) == Ending::BeforeName && is_no_member(cursor) {
            seam = seam.or(Some(cursor.at));
        }
        is_continued |= may_end && !cursor.is_word(0, "else");
    }
    seam
}

fn is_at_end(cursor: &Cursor) -> bool {
    cursor.is_done() || [",", ";", "=>"].iter().any(|end| cursor.is_punct(0, end))
}

/// Whether the next token, which follows an operand, could open another alternative.
fn starts_alternative(cursor: &Cursor) -> bool {
    match cursor.peek(0) {
        Some(TokenTree::Ident(_)) => !cursor.is_any_word(0, &["as", "else"]),
        Some(TokenTree::Literal(_)) => true,
        Some(TokenTree::Punct(punct)) if punct.as_char() == '&' => ends_label(cursor, 2),
        Some(TokenTree::Punct(punct)) => matches!(punct.as_char(), '#' | '@'),
        Some(TokenTree::Group(group)) => group.delimiter() != Delimiter::Brace,
        None => false,
    }
}

/// Whether what follows a `.` or a `::` can only be the next alternative.
fn is_no_member(cursor: &Cursor) -> bool {
    let is_string = cursor.is_literal(0)
        && cursor
            .peek(0)
            .is_some_and(|it| it.to_string().contains('"'));
    let is_label = !cursor.is_punct(0, ":") && ends_label(cursor, 1);
    is_string || is_label || cursor.is_punct(0, "#") || cursor.is_punct(0, "@")
}

fn ends_label(cursor: &Cursor, ahead: usize) -> bool {
    cursor.is_punct(ahead, ":") && !cursor.is_punct(ahead, "::")
}

struct Scanner {
    operand_due: bool,
    /// How many of `if`, `while`, `match` and `for` still wait for their block.
    bodies_due: usize,
}

impl Scanner {
    /// Moves past one operand or operator, and says whether an operand is due after it.
    fn step(&mut self, cursor: &mut Cursor) -> bool {
        if cursor.eat_word("as") {
            skip_cast(cursor);
            false
        } else if skip_binder(cursor) || skip_attribute(cursor) {
            true
        } else if cursor.eat_any_word(&["if", "while", "match"]) {
            self.bodies_due += 1;
            true
        } else if cursor.is_any_word(0, &["for", "let"]) {
            self.bodies_due += usize::from(cursor.is_word(0, "for"));
            skip_pattern(cursor);
            true
        } else if cursor.eat_group(Delimiter::Brace).is_some() {
            self.bodies_due = self
                .bodies_due
                .saturating_sub(usize::from(!self.operand_due));
            false
        } else if ["<=", "<<=", "|="].iter().any(|it| cursor.eat_punct(it)) {
            // These are operators even where an operand may stand, as after `..`.
            true
        } else if self.operand_due && cursor.is_punct(0, "<") {
            // A qualified path, or a turbofish: an operand is due after `::` too.
            skip_angles(cursor);
            false
        } else if self.operand_due && cursor.eat_punct("|") {
            while !cursor.is_done() && !cursor.is_punct(0, "=>") && !cursor.eat_punct("|") {
                cursor.advance(1);
            }
            if cursor.eat_punct("->") {
                skip_type(cursor);
            }
            true
        } else if cursor.is_punct(0, "'") {
            cursor.advance(2);
            self.operand_due
        } else if cursor.eat_punct("..") {
            // In `for i in 0.. {}`, the block is no operand.
            self.bodies_due == 0 || !cursor.is_group(0, Delimiter::Brace)
        } else if cursor.is_joint() && (cursor.eat_punct("<<") || cursor.eat_punct("||")) {
            true
        } else {
            let is_operator = matches!(cursor.peek(0), Some(TokenTree::Punct(_)));
            let due = (is_operator && !cursor.is_punct(0, "?")) || cursor.is_any_word(0, PREFIXES);
            cursor.advance(1);
            due
        }
    }
}

fn skip_attribute(cursor: &mut Cursor) -> bool {
    let is_there = cursor.is_punct(0, "#") && cursor.is_group(1, Delimiter::Bracket);
    cursor.advance(2 * usize::from(is_there));
    is_there
}

fn is_binder(cursor: &Cursor) -> bool {
    cursor.is_word(0, "for") && (cursor.is_punct(1, "<'") || cursor.is_punct(1, "<>"))
}

/// Moves past `for<'a>`, if it stands here.
fn skip_binder(cursor: &mut Cursor) -> bool {
    let is_there = is_binder(cursor);
    if is_there {
        cursor.advance(1);
        skip_angles(cursor);
    }
    is_there
}

/// Moves past `let pattern =` or `for pattern in`. In a pattern, `|` opens no closure.
fn skip_pattern(cursor: &mut Cursor) {
    while !is_at_end(cursor) && !cursor.eat_word("in") && !cursor.eat_punct("=") {
        if cursor.is_punct(0, "<") {
            skip_angles(cursor);
        } else if cursor.is_punct(0, "..=") {
            cursor.advance(1);
            // Only spacing tells `1..=2` from `1.. = x`.
            cursor.advance(1 + usize::from(cursor.is_joint()));
        } else {
            cursor.advance(1);
        }
    }
}

/// Moves past the type of a cast. There, `<` after a name opens arguments.
fn skip_cast(cursor: &mut Cursor) {
    const QUALIFIERS: &[&str] = &["const", "dyn", "fn", "impl", "mut", "unsafe"];
    while !is_at_end(cursor) {
        if cursor.is_punct(0, "'") {
            cursor.advance(2);
            continue;
        } else if cursor.eat_word("extern") {
            cursor.advance(usize::from(cursor.is_literal(0)));
            continue;
        }
        let is_prefix = ["&", "*", "::"].iter().any(|mark| cursor.eat_punct(mark));
        if is_prefix || cursor.eat_any_word(QUALIFIERS) || skip_binder(cursor) {
            continue;
        }
        let is_name = cursor.ident(0).is_some_and(|name| name != "_");
        cursor.advance(usize::from(is_name));
        let is_operator = cursor.is_punct(0, "<=") || cursor.is_punct(0, "<<=");
        if cursor.is_punct(0, "<") && !is_operator {
            skip_angles(cursor);
        } else if is_name && cursor.is_punct(0, "!") && !cursor.is_punct(0, "!=") {
            return cursor.advance(2);
        } else if cursor.eat_group(Delimiter::Parenthesis).is_none() && !is_name {
            cursor.advance(1);
        }
        if !cursor.eat_punct("::") && !cursor.eat_punct("->") {
            return;
        }
    }
}
