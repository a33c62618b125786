//! Cuts a Bison file into lexemes. Target-language code is skipped, never understood: all that
//! matters is where it ends, so only its braces, quotes and comments are looked at.

use super::literal::unescape;
use std::ops::Range;

pub(super) const BRACKETS: &str =
    "`[name]` names the symbol before it; an optional part needs a rule with an empty alternative";

/// A mistake that ends the reading of a file.
pub(super) struct Slip {
    pub(super) span: Range<usize>,
    pub(super) message: String,
    pub(super) help: Option<String>,
}

impl Slip {
    pub(super) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        let (message, help) = (message.into(), None);
        Self {
            span,
            message,
            help,
        }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        let help = Some(help.into());
        Self { help, ..self }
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
    /// `{ … }`
    Code,
    /// `%?{ … }`
    Predicate,
    /// `<type>`
    Tag,
    /// `<*>` or `<>`
    AnyTag,
    /// `[name]`
    Reference,
    Name,
    /// A name before a colon, which starts a rule.
    RuleName,
    /// `'+'`, with its code.
    Char(u8),
    /// `"+"`
    Text,
    /// The string in `_("+")`.
    Translatable,
    /// With its value.
    Number(u32),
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

/// The lexemes before the epilogue, of which the last is [`Kind::End`], and where commas stand.
pub(super) fn scan(text: &str) -> Result<(Vec<Lexeme>, Vec<usize>), Slip> {
    let mut scanner = Scanner {
        text,
        at: 0,
        commas: Vec::new(),
    };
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
            return Ok((lexemes, scanner.commas));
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
    commas: Vec<usize>,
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
            self.eat_while(|byte| byte.is_ascii_whitespace() || byte == 0x0b);
            if self.eat(",") {
                self.commas.push(self.at - 1);
            } else if self.eat("//") || self.is_at_line_mark() {
                self.eat_while(|byte| byte != b'\n');
            } else if !self.block_comment()? {
                return Ok(());
            }
        }
    }

    /// Whether this line is `#line 12` or `#line 12 "file"`.
    fn is_at_line_mark(&self) -> bool {
        let starts_line = self.at == 0 || self.text[..self.at].ends_with('\n');
        let rest = self.text[self.at..].strip_prefix("#line ");
        let line = rest
            .filter(|_| starts_line)
            .and_then(|it| it.lines().next());
        line.is_some_and(|line| {
            let file = line.trim_start_matches(|it: char| it.is_ascii_digit());
            file.len() < line.len() && (file.is_empty() || file.starts_with(" \""))
        })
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
            '0'..='9' => self.number(start)?,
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

    fn number(&mut self, start: usize) -> Result<Kind, Slip> {
        self.eat_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let digits = &self.text[start..self.at];
        let value = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
            Some(digits) => i32::from_str_radix(digits, 16),
            None => digits.parse(),
        };
        let message = format!("expected a number of at most {}", i32::MAX);
        let value = value.map_err(|_| Slip::new(start..self.at, message))?;
        Ok(Kind::Number(value.unsigned_abs()))
    }

    /// `_("text")` is the alias `"text"`.
    fn translatable(&mut self) -> Result<Lexeme, Slip> {
        let start = self.at;
        self.at += "_(\"".len();
        self.literal(start + 2, '"')?;
        let (kind, span) = (Kind::Translatable, start + 2..self.at);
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
                return self.code(self.at - 1).map(|_| Kind::Predicate);
            }
        } else if self.rest().first().is_some_and(u8::is_ascii_alphabetic) {
            self.eat_while(in_name);
            return Ok(Kind::Directive);
        }
        let message = "expected a directive after `%`";
        Err(Slip::new(start..start + 1, message))
    }

    /// The rest of a block in braces. C also spells them `<%` and `%>`, but only `}` ends it.
    fn code(&mut self, start: usize) -> Result<Kind, Slip> {
        let mut depth = 1isize;
        loop {
            if self.eat("{") || self.eat_spliced("<", "%") {
                depth += 1;
            } else if self.eat_spliced("%", ">") {
                depth -= 1;
            } else if self.eat("}") {
                depth -= 1;
                if depth <= 0 {
                    return Ok(Kind::Code);
                }
            } else if !self.eat_spliced("<", "<") {
                self.code_piece(start, "{")?;
            }
        }
    }

    /// Skips each backslash that ends a line: in C that joins it to the next.
    fn skip_splices(&mut self) {
        while let [b'\\', rest @ ..] = self.rest() {
            let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t' | b'\r' | 0x0b | 0x0c);
            let blanks = rest.iter().take_while(is_blank).count();
            if rest.get(blanks) != Some(&b'\n') {
                break;
            }
            self.at += blanks + 2;
        }
    }

    /// Moves past a mark of two characters, which a splice may part.
    fn eat_spliced(&mut self, first: &str, second: &str) -> bool {
        let start = self.at;
        if self.eat(first) {
            self.skip_splices();
            if self.eat(second) {
                return true;
            }
        }
        self.at = start;
        false
    }

    /// Skips a comment, a literal or one character of the code that `opening` began.
    fn code_piece(&mut self, start: usize, opening: &str) -> Result<(), Slip> {
        let (here, next) = (self.at, self.text[self.at..].chars().next());
        let next = next.ok_or_else(|| Self::unclosed(start, opening))?;
        if self.eat_spliced("/", "/") {
            while self.byte_in_line().is_some() {}
        } else if self.eat_spliced("/", "*") {
            while !self.eat_spliced("*", "/") {
                if self.rest().is_empty() {
                    return Err(Self::unclosed(here, "/*"));
                }
                self.at += 1;
            }
        } else {
            self.at += next.len_utf8();
            if matches!(next, '"' | '\'') {
                self.skip_quoted(here, next)?;
            }
        }
        Ok(())
    }

    /// Moves past the next byte, unless the line ends.
    fn byte_in_line(&mut self) -> Option<u8> {
        self.skip_splices();
        let byte = self.rest().first().filter(|&&byte| byte != b'\n')?;
        self.at += 1;
        Some(*byte)
    }

    /// Moves past the `quote` that closes the one at `start`.
    fn skip_quoted(&mut self, start: usize, quote: char) -> Result<(), Slip> {
        loop {
            match self.byte_in_line() {
                None => return Err(Self::unclosed(start, &quote.to_string())),
                Some(b'\\') => _ = self.byte_in_line(),
                Some(byte) if char::from(byte) == quote => return Ok(()),
                Some(_) => {}
            }
        }
    }

    fn literal(&mut self, start: usize, quote: char) -> Result<Kind, Slip> {
        self.skip_quoted(start, quote)?;
        let bytes = unescape(&self.text[start + 1..self.at - 1]).filter(|it| !it.contains(&0));
        let message = match (quote, bytes.as_deref()) {
            ('"', Some(_)) => return Ok(Kind::Text),
            ('"', None) => "an escape in a string is one of C's, for one byte other than zero",
            (_, Some(&[code])) => return Ok(Kind::Char(code)),
            _ => "a character token is one byte other than zero, or its escape",
        };
        Err(Slip::new(start..self.at, message))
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
        match &self.text[start..self.at] {
            "<*>" | "<>" => Ok(Kind::AnyTag),
            _ => Ok(Kind::Tag),
        }
    }

    fn reference(&mut self, start: usize) -> Result<Kind, Slip> {
        self.skip_blanks()?;
        let is_name = matches!(self.rest(), [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..]);
        self.eat_while(in_name);
        self.skip_blanks()?;
        if !is_name || !self.eat("]") {
            let slip = Slip::new(start..start + 1, "expected one name between `[` and `]`");
            return Err(slip.help(BRACKETS));
        }
        Ok(Kind::Reference)
    }
}
