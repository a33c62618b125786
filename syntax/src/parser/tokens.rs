//! Reads what a grammar says of its tokens: `token`, `skip`, `layout` and the `extern` block.

use super::attributes::{self, Attributes, Target, Unread, terminal};
use super::cursor::{Cursor, Read};
use super::expression::expression;
use super::types::{skip_angles, value_type};
use crate::ast::{File, Layout, Regex, Skip, Terminal, Token, TokenSource};
use crate::spec::Type;
use proc_macro2::{Delimiter, Ident, TokenStream};
use univocal_core::model::diagnostic::Diagnostic;

/// Reads what follows `token`.
pub fn token(cursor: &mut Cursor, attributes: Attributes) -> Read<Token> {
    let terminal = terminal(cursor)?;
    let source = match terminal {
        Terminal::Literal(_) if cursor.is_punct(0, "=>") => {
            let error = Diagnostic::error(cursor.site_here(), "a literal cannot have a function")
                .help("name the token: `token NAME = r\"…\" => function;`");
            return Err(cursor.reporter.error(error));
        }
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
        allows_losses: attributes.allows_losses,
        site: cursor.site_since(start),
    })
}

/// Reads what follows `layout` into `file`.
pub fn layout(cursor: &mut Cursor, attributes: Attributes, file: &mut File) -> Read<()> {
    let (start, first) = (cursor.at - 1, file.tokens.len());
    while !cursor.is_done() && !cursor.is_punct(0, ";") {
        let unread = attributes::unread(cursor);
        let own = Target::BARE_TOKEN.read(&unread, cursor);
        let name = Terminal::Name(cursor.name("the name of a token")?);
        if attributes::is_enabled(&unread) {
            file.tokens.push(declare(name, TokenSource::Layout, own));
        }
    }
    let (site, tokens) = (cursor.site_since(start), first..file.tokens.len());
    if file.layout.is_some() {
        cursor.error(site, "a grammar has only one `layout` item");
    } else if tokens.len() != 1 && tokens.len() != 3 {
        let error = Diagnostic::error(site, "`layout` names one token or three")
            .help("write `layout NEWLINE INDENT DEDENT;`, or for lines alone `layout NEWLINE;`");
        cursor.reporter.error(error);
    } else {
        let brackets = attributes.brackets;
        file.layout = Some(Layout { tokens, brackets });
    }
    Ok(())
}

/// Reads one line of the `extern` block: `NUM(n: i64) = Token::Number(n)`.
pub fn external_token(cursor: &mut Cursor, unread: &[Unread]) -> Read<Token> {
    let attributes = Target::BARE_TOKEN.read(unread, cursor);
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
        docs: attributes.passed_on,
        priority: attributes.priority,
        display: attributes.display,
        reach: attributes.reach,
        soft: attributes.soft,
        allows_unused: attributes.allows_unused,
        allows_losses: attributes.allows_losses,
    }
}

fn regex(cursor: &mut Cursor) -> Read<Regex> {
    let literal = cursor.literal("a regex such as `r\"[0-9]+\"`")?;
    if literal.caseless {
        let error = Diagnostic::error(literal.site, "the suffix `i` is for literals")
            .help("start the regex with `(?i)`");
        return Err(cursor.reporter.error(error));
    }
    let function = cursor.eat_punct("=>").then(|| expression(cursor));
    Ok(Regex {
        text: literal.text,
        function: function.transpose()?,
        site: literal.site,
    })
}

fn payload_field(cursor: &mut Cursor) -> Read<(Ident, Type)> {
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
