//! Lua's tokens. No regex matches its long brackets, `[==[ … ]==]`, and its files need not be
//! UTF-8, so this is an external lexer: an iterator of tokens or errors, with their spans.

use crate::ast::Span;

pub enum Token<'a> {
    /// A keyword or an operator.
    Fixed(&'static str),
    Name(&'a str),
    Number(&'a str),
    String(Vec<u8>),
}

const KEYWORDS: &[&str] = &[
    "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in",
    "local", "nil", "not", "or", "repeat", "return", "then", "true", "until", "while",
];

/// Longer ones come first.
const OPERATORS: &[&str] = &[
    "...", "..", "//", "<<", ">>", "==", "~=", "<=", ">=", "::", "+", "-", "*", "/", "%", "^", "#",
    "&", "~", "|", "<", ">", "=", "(", ")", "{", "}", "[", "]", ";", ":", ",", ".",
];

type Lexed<T> = Result<T, &'static str>;

pub struct Lexer<'a> {
    source: &'a [u8],
    rest: &'a [u8],
}

impl<'a> Iterator for Lexer<'a> {
    type Item = (Lexed<Token<'a>>, Span);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.read_while(is_space);
            let start = self.offset();
            let token = match self.rest {
                [] => return None,
                [b'-', b'-', ..] => match self.comment() {
                    Ok(()) => continue,
                    Err(error) => Err(error),
                },
                _ => self.token(),
            };
            return Some((token, start..self.offset()));
        }
    }
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a [u8]) -> Self {
        let mut lexer = Self {
            source,
            rest: source,
        };
        lexer.eat("\u{feff}");
        if lexer.eat("#") {
            lexer.read_while(|byte| byte != b'\n');
        }
        lexer
    }

    fn offset(&self) -> usize {
        self.source.len() - self.rest.len()
    }

    fn read(&mut self, len: usize) -> &'a [u8] {
        let taken;
        (taken, self.rest) = self.rest.split_at(len.min(self.rest.len()));
        taken
    }

    fn read_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        self.read(self.rest.iter().take_while(|&&byte| wanted(byte)).count())
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest.starts_with(text.as_bytes());
        self.read(if found { text.len() } else { 0 });
        found
    }

    fn eat_line_break(&mut self) -> bool {
        ["\r\n", "\n\r", "\n", "\r"].iter().any(|it| self.eat(it))
    }

    fn comment(&mut self) -> Lexed<()> {
        self.read(2);
        match self.long_bracket() {
            Some(level) => _ = self.long_string(level)?,
            None => _ = self.read_while(|byte| byte != b'\n' && byte != b'\r'),
        }
        Ok(())
    }

    fn token(&mut self) -> Lexed<Token<'a>> {
        if let Some(level) = self.long_bracket() {
            return self.long_string(level).map(Token::String);
        }
        match self.rest {
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number().map(Token::Number),
            [quote @ (b'"' | b'\''), ..] => self.string(*quote).map(Token::String),
            [first, ..] if is_word(*first) => {
                let word = ascii(self.read_while(is_word));
                let keyword = KEYWORDS.iter().find(|&&keyword| keyword == word);
                Ok(keyword.map_or(Token::Name(word), |keyword| Token::Fixed(keyword)))
            }
            _ => match OPERATORS.iter().find(|operator| self.eat(operator)) {
                Some(operator) => Ok(Token::Fixed(operator)),
                None => {
                    self.read(1);
                    Err("unexpected character")
                }
            },
        }
    }

    /// Reads a numeral, which may not touch a letter or a further dot.
    fn number(&mut self) -> Lexed<&'a str> {
        let start = self.offset();
        let is_hex = self.eat("0x") || self.eat("0X");
        let (radix, marks) = if is_hex {
            (16, ["p", "P"])
        } else {
            (10, ["e", "E"])
        };
        let is_digit = |byte| char::from(byte).is_digit(radix);
        let mut digits = self.read_while(is_digit).len();
        if self.eat(".") {
            digits += self.read_while(is_digit).len();
        }
        if marks.iter().any(|mark| self.eat(mark)) {
            _ = self.eat("+") || self.eat("-");
            digits = digits.min(self.read_while(|byte| byte.is_ascii_digit()).len());
        }
        let stray = self.read_while(|byte| is_word(byte) || byte == b'.');
        let text = ascii(&self.source[start..self.offset()]);
        (digits > 0 && stray.is_empty())
            .then_some(text)
            .ok_or("malformed number")
    }

    /// Reads `[==[`, and counts its `=`.
    fn long_bracket(&mut self) -> Option<usize> {
        let inside = self.rest.strip_prefix(b"[")?;
        let level = inside.iter().position(|&byte| byte != b'=')?;
        (inside[level] == b'[').then(|| self.read(level + 2).len() - 2)
    }

    fn long_string(&mut self, level: usize) -> Lexed<Vec<u8>> {
        let (closing, mut bytes) = (format!("]{}]", "=".repeat(level)), Vec::new());
        self.eat_line_break();
        while !self.eat(&closing) {
            bytes.push(match self.eat_line_break() {
                true => b'\n',
                false => *self.read(1).first().ok_or("unfinished long bracket")?,
            });
        }
        Ok(bytes)
    }

    fn string(&mut self, quote: u8) -> Lexed<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read(1);
        loop {
            match self.read(1) {
                [] | [b'\n' | b'\r'] => return Err("unfinished string"),
                [b'\\'] => self
                    .escape(&mut bytes)
                    .ok_or("invalid escape in a string")?,
                byte if byte == [quote] => return Ok(bytes),
                byte => bytes.extend(byte),
            }
        }
    }

    fn escape(&mut self, bytes: &mut Vec<u8>) -> Option<()> {
        if self.eat_line_break() {
            bytes.push(b'\n');
        } else if self.eat("z") {
            self.read_while(is_space);
        } else if self.eat("x") {
            let digits = Some(self.read(2)).filter(|digits| digits.len() == 2)?;
            bytes.push(value(digits, 16)?.try_into().ok()?);
        } else if self.eat("u{") {
            let code = value(self.read_while(|byte| byte.is_ascii_hexdigit()), 16)?;
            (code < 1 << 31 && self.eat("}")).then(|| bytes.extend(utf8(code)))?;
        } else if self.rest.first()?.is_ascii_digit() {
            let digits = self
                .rest
                .iter()
                .take(3)
                .take_while(|it| it.is_ascii_digit());
            bytes.push(value(self.read(digits.count()), 10)?.try_into().ok()?);
        } else {
            let letter = self.read(1)[0];
            let position = br#"abfnrtv\"'"#.iter().position(|&it| it == letter)?;
            bytes.push(b"\x07\x08\x0c\n\r\t\x0b\\\"'"[position]);
        }
        Some(())
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn ascii(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).expect("names and numerals are ASCII")
}

/// The number that `digits` spell, of which there must be at least one.
fn value(digits: &[u8], radix: u32) -> Option<u32> {
    digits.first()?;
    digits.iter().try_fold(0u32, |sum, &digit| {
        sum.checked_mul(radix)?
            .checked_add(char::from(digit).to_digit(radix)?)
    })
}

/// UTF-8 in its first form, which takes up to six bytes for 31 bits.
fn utf8(code: u32) -> impl Iterator<Item = u8> {
    let limits = [0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000];
    let following = limits.iter().filter(|&&limit| code >= limit).count();
    let mark = if following == 0 {
        0
    } else {
        0xff80 >> following
    };
    let rest = (0..following)
        .rev()
        .map(move |at| 0x80 | (code >> (6 * at)) & 0x3f);
    let first = mark | code >> (6 * following);
    [first].into_iter().chain(rest).map(|byte| byte as u8)
}
