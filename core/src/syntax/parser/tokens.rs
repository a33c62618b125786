//! Reads what a grammar says of its tokens: `token`, `skip` and the `extern` block.

use super::attributes::{self, Attributes, Target, terminal};
use super::cursor::{Cursor, Read};
use super::types::{skip_angles, value_type};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Regex, Skip, Terminal, Token, TokenSource};
use proc_macro2::{Delimiter, Ident, TokenStream};

/// Reads what follows `token`.
pub fn token(cursor: &mut Cursor, attributes: Attributes) -> Read<Token> {
    let terminal = terminal(cursor)?;
    let source = match terminal {
        Terminal::Literal(_) => TokenSource::Literal,
        Terminal::Name(_) => {
            cursor.expect_punct("=")?;
            TokenSource::Regex(regex(cursor)?)
        }
    };
    Ok(declare(terminal, source, attributes))
}

/// Reads what follows `skip`.
pub fn skip(cursor: &mut Cursor, attributes: &Attributes) -> Read<Skip> {
    let start = cursor.at - 1;
    let regex = (!cursor.eat_word("none")).then(|| regex(cursor));
    Ok(Skip {
        regex: regex.transpose()?,
        priority: attributes.priority,
        site: cursor.site_since(start),
    })
}

/// Reads one line of the `extern` block: `NUM(n: i64) = Token::Number(n)`.
pub fn external_token(cursor: &mut Cursor) -> Read<Token> {
    let unread = attributes::unread(cursor);
    let attributes = Target::EXTERNAL_TOKEN.read(&unread, cursor);
    let terminal = terminal(cursor)?;
    let payload = match cursor.eat_group(Delimiter::Parenthesis) {
        Some(group) => cursor.enter(&group).separated(payload_field)?,
        None => Vec::new(),
    };
    if cursor.is_punct(0, "=>") {
        return Err(cursor.fail("`=`"));
    }
    cursor.expect_punct("=")?;
    let pattern = pattern(cursor)?;
    let source = TokenSource::External { pattern, payload };
    Ok(declare(terminal, source, attributes))
}

fn declare(terminal: Terminal, source: TokenSource, attributes: Attributes) -> Token {
    Token {
        terminal,
        source,
        priority: attributes.priority,
        display: attributes.display,
        allows_unused: attributes.allows,
    }
}

fn regex(cursor: &mut Cursor) -> Read<Regex> {
    let literal = cursor.literal("a regex such as `r\"[0-9]+\"`")?;
    if literal.caseless {
        let error = Diagnostic::error(literal.site, "the suffix `i` is for literals")
            .help("start the regex with `(?i)`");
        return Err(cursor.reporter.error(error));
    }
    Ok(Regex {
        text: literal.text,
        site: literal.site,
    })
}

fn payload_field(cursor: &mut Cursor) -> Read<(Ident, TokenStream)> {
    if !cursor.is_punct(1, ":") || cursor.is_punct(1, "::") {
        let error = Diagnostic::error(cursor.site_here(), "a payload needs a name and a type")
            .help("name a binding of the pattern, as in `NUM(n: i64) = Token::Number(n)`");
        return Err(cursor.reporter.error(error));
    }
    let name = super::rust_name(cursor, "the name of a binding")?;
    cursor.advance(1);
    Ok((name.ident, value_type(cursor)?))
}

fn pattern(cursor: &mut Cursor) -> Read<TokenStream> {
    let start = cursor.at;
    while !cursor.is_done() && !cursor.is_punct(0, ",") {
        if cursor.is_word(0, "if") {
            let site = cursor.site_here();
            return Err(cursor.error(site, "a token's pattern cannot have a guard"));
        } else if cursor.is_punct(0, ";") {
            return Err(cursor.fail("`,`"));
        } else if cursor.is_punct(0, "<") {
            skip_angles(cursor);
        } else if cursor.is_punct(0, "=") {
            // The next line has begun: its token stands just before.
            cursor.at = start.max(cursor.at - 1);
            return Err(cursor.missing(","));
        } else if !cursor.eat_punct("..=") {
            cursor.advance(1);
        }
    }
    if cursor.at == start {
        return Err(cursor.fail("a pattern"));
    }
    Ok(cursor.stream_since(start))
}
