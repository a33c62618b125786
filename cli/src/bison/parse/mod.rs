//! Reads lexemes by Bison's own syntax, so that none is passed over that Bison would not pass over.

mod declarations;
mod rules;

use super::file::{File, Mention};
use super::literal::char_name;
use super::scan::{Kind, Lexeme, Slip};

pub(super) fn parse<'a>(text: &'a str, lexemes: &'a [Lexeme]) -> Result<File<'a>, Slip> {
    let mut parser = Parser {
        text,
        lexemes,
        at: 0,
        file: File::default(),
    };
    parser.declarations()?;
    parser.rules()?;
    Ok(parser.file)
}

struct Parser<'a> {
    text: &'a str,
    lexemes: &'a [Lexeme],
    at: usize,
    file: File<'a>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a Lexeme {
        &self.lexemes[self.at]
    }

    fn text_of(&self, lexeme: &Lexeme) -> &'a str {
        &self.text[lexeme.span.clone()]
    }

    /// Where the lexeme just read ends.
    fn end(&self) -> usize {
        self.lexemes[self.at - 1].span.end
    }

    fn eat(&mut self, kind: Kind) -> Option<&'a Lexeme> {
        let next = Some(self.peek()).filter(|next| next.kind == kind)?;
        self.at += 1;
        Some(next)
    }

    fn expected(&self, what: &str) -> Slip {
        Slip::new(self.peek().span.clone(), format!("expected {what}"))
    }

    fn mention(&mut self, kind: Kind) -> Option<Mention<'a>> {
        let lexeme = self.eat(kind)?;
        let name = match kind {
            Kind::Char(code) => char_name(code).into(),
            _ => self.text_of(lexeme).into(),
        };
        let span = lexeme.span.clone();
        Some(Mention { name, span })
    }

    fn symbol(&mut self) -> Option<Mention<'a>> {
        match self.peek().kind {
            kind @ (Kind::Name | Kind::Char(_) | Kind::Text) => self.mention(kind),
            _ => None,
        }
    }

    /// Moves past a number, and returns its value.
    fn number(&mut self) -> Option<u32> {
        let Kind::Number(value) = self.peek().kind else {
            return None;
        };
        self.at += 1;
        Some(value)
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Result<&'a Lexeme, Slip> {
        self.eat(kind).ok_or_else(|| self.expected(what))
    }
}
