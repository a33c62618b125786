//! Cuts a Bison file into lexemes. Target-language code is skipped, never understood: all that
//! matters is where it ends, so only its braces, quotes and comments are looked at.

use std::ops::Range;

/// A mistake that ends the reading of a file.
pub(super) struct Slip {
    pub(super) span: Range<usize>,
    pub(super) message: String,
}

impl Slip {
    pub(super) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { span, message }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// `%token`
    Directive,
    /// `%%`
    Separator,
    /// `%{ … %}`
    Prologue,
    /// `{ … }` or `%?{ … }`
    Code,
    /// `<type>`
    Tag,
    /// `[name]`
    Reference,
    Name,
    /// A name before a colon, which starts a rule.
    RuleName,
    /// `'+'`, with its code.
    Char(u8),
    /// `"+"` or `_("+")`
    Text,
    Number,
    Colon,
    Bar,
    Semicolon,
    Equals,
    /// The end of the file, or the second `%%`.
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme {
    pub(super) kind: Kind,
    pub(super) span: Range<usize>,
}

/// The lexemes before the epilogue. The last is [`Kind::End`].
pub(super) fn scan(text: &str) -> Result<Vec<Lexeme>, Slip> {
    let mut scanner = Scanner { text, at: 0 };
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut in_rules = false;
    loop {
        scanner.skip_blanks()?;
        let mut lexeme = scanner.lexeme()?;
        match lexeme.kind {
            Kind::Separator if in_rules => lexeme.kind = Kind::End,
            Kind::Separator => in_rules = true,
            Kind::Colon => mark_rule_name(&mut lexemes),
            _ => {}
        }
        let last = lexeme.kind == Kind::End;
        lexemes.push(lexeme);
        if last {
            return Ok(lexemes);
        }
    }
}

/// Semicolons are optional, so only the colon after a name shows that a new rule has begun.
fn mark_rule_name(before_colon: &mut [Lexeme]) {
    let mut backwards = before_colon.iter_mut().rev();
    if let Some(name) = backwards.find(|lexeme| lexeme.kind != Kind::Reference)
        && name.kind == Kind::Name
    {
        name.kind = Kind::RuleName;
    }
}

fn in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-')
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix.as_bytes());
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|&&byte| wanted(byte)).count();
    }

    fn unclosed(start: usize, opening: &str) -> Slip {
        let message = format!("this `{opening}` is never closed");
        Slip::new(start..start + opening.len(), message)
    }

    /// Bison takes stray commas and `#line` for white space too.
    fn skip_blanks(&mut self) -> Result<(), Slip> {
        loop {
            self.eat_while(|byte| byte.is_ascii_whitespace() || matches!(byte, b',' | 0x0b));
            if self.eat("//") || self.eat("#line ") {
                self.eat_while(|byte| byte != b'\n');
            } else if !self.block_comment()? {
                return Ok(());
            }
        }
    }

    fn block_comment(&mut self) -> Result<bool, Slip> {
        let start = self.at;
        if !self.eat("/*") {
            return Ok(false);
        }
        let len = self.text[self.at..].find("*/");
        self.at += len.ok_or_else(|| Self::unclosed(start, "/*"))? + 2;
        Ok(true)
    }

    fn lexeme(&mut self) -> Result<Lexeme, Slip> {
        let start = self.at;
        if self.rest().starts_with(b"_(\"") {
            return self.translatable();
        }
        let Some(first) = self.text[start..].chars().next() else {
            let span = self.text.trim_end().len()..self.text.trim_end().len();
            let kind = Kind::End;
            return Ok(Lexeme { kind, span });
        };
        self.at += first.len_utf8();
        let kind = match first {
            ':' => Kind::Colon,
            '|' => Kind::Bar,
            ';' => Kind::Semicolon,
            '=' => Kind::Equals,
            '%' => self.after_percent(start)?,
            '{' => self.code(start)?,
            '<' => self.tag(start)?,
            '[' => self.reference(start)?,
            '"' | '\'' => self.literal(start, first)?,
            '0'..='9' => {
                self.eat_while(|byte| byte.is_ascii_alphanumeric());
                Kind::Number
            }
            'a'..='z' | 'A'..='Z' | '_' | '.' => {
                self.eat_while(in_name);
                Kind::Name
            }
            _ => {
                let message = format!("unexpected character `{}`", first.escape_debug());
                return Err(Slip::new(start..self.at, message));
            }
        };
        let span = start..self.at;
        Ok(Lexeme { kind, span })
    }

    /// `_("text")` is the alias `"text"`.
    fn translatable(&mut self) -> Result<Lexeme, Slip> {
        let start = self.at;
        self.at += "_(\"".len();
        let kind = self.literal(start + 2, '"')?;
        let span = start + 2..self.at;
        if !self.eat(")") {
            return Err(Self::unclosed(start, "_("));
        }
        Ok(Lexeme { kind, span })
    }

    fn after_percent(&mut self, start: usize) -> Result<Kind, Slip> {
        if self.eat("%") {
            return Ok(Kind::Separator);
        }
        if self.eat("{") {
            while !self.eat("%}") {
                self.code_piece(start, "%{")?;
            }
            return Ok(Kind::Prologue);
        }
        if self.eat("?") {
            self.eat_while(|byte| byte.is_ascii_whitespace());
            if self.eat("{") {
                return self.code(self.at - 1);
            }
        } else if self.rest().first().is_some_and(u8::is_ascii_alphabetic) {
            self.eat_while(in_name);
            return Ok(Kind::Directive);
        }
        let message = "expected a directive after `%`";
        Err(Slip::new(start..start + 1, message))
    }

    /// The rest of a block in braces, which C also spells `<%` and `%>`.
    fn code(&mut self, start: usize) -> Result<Kind, Slip> {
        let mut depth = 1usize;
        while depth > 0 {
            if self.eat("{") || self.eat("<%") {
                depth += 1;
            } else if self.eat("}") || self.eat("%>") {
                depth -= 1;
            } else if !self.eat("<<") {
                self.code_piece(start, "{")?;
            }
        }
        Ok(Kind::Code)
    }

    /// Skips a comment, a literal or one character of the code that `opening` began.
    fn code_piece(&mut self, start: usize, opening: &str) -> Result<(), Slip> {
        let next = self.text[self.at..].chars().next();
        let next = next.ok_or_else(|| Self::unclosed(start, opening))?;
        if self.eat("//") {
            self.skip_to(b'\n');
        } else if !self.block_comment()? {
            let opened = self.at;
            self.at += next.len_utf8();
            if matches!(next, '"' | '\'') && !self.skip_to(next as u8) {
                return Err(Self::unclosed(opened, &next.to_string()));
            }
        }
        Ok(())
    }

    /// Moves past the next unescaped `close`, if the line has one. A backslash joins lines.
    fn skip_to(&mut self, close: u8) -> bool {
        loop {
            match *self.rest() {
                [b'\\', _, ..] => self.at += 2,
                [byte, ..] if byte == close => break self.at += 1,
                [] | [b'\n', ..] => return false,
                _ => self.at += 1,
            }
        }
        true
    }

    fn literal(&mut self, start: usize, quote: char) -> Result<Kind, Slip> {
        if !self.skip_to(quote as u8) {
            return Err(Self::unclosed(start, &quote.to_string()));
        }
        if quote == '"' {
            return Ok(Kind::Text);
        }
        match super::literal::unescape(&self.text[start + 1..self.at - 1]).as_deref() {
            Some(&[code]) if code != 0 => Ok(Kind::Char(code)),
            _ => {
                let message = "a character token is one byte other than zero, or its escape";
                Err(Slip::new(start..self.at, message))
            }
        }
    }

    /// The rest of a type, such as `<std::vector<int>>` or `<auto() -> int>`.
    fn tag(&mut self, start: usize) -> Result<Kind, Slip> {
        let mut depth = 1usize;
        while depth > 0 {
            match *self.rest() {
                [] => return Err(Self::unclosed(start, "<")),
                [b'-', b'>', ..] => self.at += 1,
                [b'<', ..] => depth += 1,
                [b'>', ..] => depth -= 1,
                _ => {}
            }
            self.at += 1;
        }
        Ok(Kind::Tag)
    }

    fn reference(&mut self, start: usize) -> Result<Kind, Slip> {
        self.skip_blanks()?;
        self.eat_while(in_name);
        self.skip_blanks()?;
        if !self.eat("]") {
            return Err(Self::unclosed(start, "["));
        }
        Ok(Kind::Reference)
    }
}
