//! Random grammars with marked tokens, and a slow reference for their lexers.

use regex::Regex;
use std::ops::Range;
use std::sync::LazyLock;
use univocal::__private::{External, Function, Grammar, Lexer, Request, Tables, parse_tree};
use univocal::{Error, Limits, Tree};
use univocal_core::export::{Errors, Input, encode};
use univocal_core::model::options::Options;
use univocal_core::support::Rng;
use univocal_syntax::{Checked, Compilation, compile};

/// A pattern, the characters that may not follow it, and some of its texts.
pub const PATTERNS: &[(&str, &str, &[&str])] = &[
    ("[ab]+", "", &["a", "b"]),
    ("-?1+", "", &["1", "-1"]),
    (r"1+\.1*", "", &["1.", "1.1"]),
    ("a[ab1]*", "", &["a", "a1"]),
    ("[^;]+", "", &["b", "-"]),
    ("[a1 ]+", "", &["a", "1"]),
    (r"1\.", ".", &["1."]),
    (">+", "a", &[">", ">>"]),
    ("'", "", &[]),
];

/// This one has a function, which takes all up to the next quote.
const SCANNED: usize = PATTERNS.len() - 1;

const LITERALS: &[&str] = &["a", "ab", "-", ".", "..", ">", ">>", ";", "->"];

static REGEXES: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let whole = |it: &(&str, _, _)| Regex::new(&format!("^(?:{})$", it.0)).unwrap();
    PATTERNS.iter().map(whole).collect()
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Text {
    Literal(&'static str),
    Pattern(usize),
}

pub struct Token {
    pub name: String,
    pub text: Text,
    pub mark: &'static str,
    priority: usize,
}

impl Token {
    pub fn samples(&self) -> Vec<&'static str> {
        match self.text {
            Text::Literal(text) => vec![text],
            Text::Pattern(at) => PATTERNS[at].2.to_vec(),
        }
    }

    fn longest(&self, text: &str) -> Option<usize> {
        (1..=text.len()).rev().find(|&len| match self.text {
            Text::Literal(own) => own == &text[..len],
            Text::Pattern(at) => {
                let is_barred = text[len..].starts_with(|it| PATTERNS[at].1.contains(it));
                REGEXES[at].is_match(&text[..len]) && !is_barred
            }
        })
    }
}

/// A grammar, with the tables that the macro would make of it.
pub struct Subject {
    pub source: String,
    /// Token `n` has the number `n + 1`.
    pub tokens: Vec<Token>,
    pub compilation: Compilation,
    pub parser: Parser,
}

#[derive(Clone, Copy)]
pub struct Parser(&'static Tables);

impl Parser {
    fn new(checked: &Checked, repairs: bool) -> Self {
        let bytes = encode(&Input {
            grammar: &checked.spec.grammar,
            table: &checked.review.table,
            dfa: checked.lexer.as_ref(),
            passes: &[],
            display_names: &checked.spec.display_names,
            errors: &Errors {
                repairs,
                ..Errors::default()
            },
        });
        Self(Box::leak(Box::new(Tables::new(bytes.leak()))))
    }
}

impl Grammar for Parser {
    fn tables(self) -> &'static Tables {
        self.0
    }

    fn extend(self, _: Function, _: &str, rest: &str) -> Option<usize> {
        Some(rest.find('\'')? + 1)
    }
}

/// Why the reference stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    End,
    NoMatch(usize),
    Tie(usize),
}

/// A token's position among the subject's, and its bytes.
pub type Lexeme = (usize, Range<usize>);

pub fn request(text: Option<&str>, recover: bool) -> Request<'_> {
    Request {
        entry: 0,
        text,
        limits: Limits::DEFAULT,
        recover,
    }
}

impl Subject {
    /// A random grammar of the first `patterns`, unless it has mistakes. `extra` is a symbol that
    /// its rules may have too.
    pub fn random(
        rng: &mut Rng,
        patterns: usize,
        marks: &[&'static str],
        extra: &[&str],
        adjust: fn(&mut Options),
    ) -> Option<Self> {
        let table = rng.pick(&["minimal", "lalr", "slr", "lr1"]);
        let (mut tokens, mut source) = (Vec::<Token>::new(), format!("#[table({table})] mod g;"));
        while tokens.len() < 5 {
            let (text, name) = match (rng.below(2), *rng.pick(LITERALS)) {
                (0, literal) => (Text::Literal(literal), format!("{literal:?}")),
                _ => (
                    Text::Pattern(rng.below(patterns)),
                    format!("T{}", tokens.len()),
                ),
            };
            if tokens.iter().any(|it| it.text == text) {
                continue;
            }
            let (mark, priority) = (*rng.pick(marks), *rng.pick(&[0, 0, 0, tokens.len()]));
            source += &format!(" #[allow(unused)] #[priority({priority})] {mark}");
            let first = tokens
                .first()
                .filter(|it| matches!(it.text, Text::Pattern(_)));
            source += &match text {
                Text::Literal(_) if first.is_some() && rng.below(6) == 0 => {
                    format!("#[soft(T0)] token {name};")
                }
                Text::Literal(_) => format!("token {name};"),
                Text::Pattern(SCANNED) => format!("token {name} = \"'\" => quoted;"),
                Text::Pattern(at) => match PATTERNS[at] {
                    (regex, "", _) => format!("token {name} = r\"{regex}\";"),
                    (regex, barred, _) => format!("token {name} = r\"{regex}(?![{barred}])\";"),
                },
            };
            tokens.push(Token {
                name,
                text,
                mark,
                priority,
            });
        }
        let mut symbols = Vec::from_iter(tokens.iter().map(|it| &*it.name));
        symbols.extend(["s", "x", "y"].iter().chain(extra));
        for rule in ["pub s", "x", "y"] {
            source += &format!(" #[allow(unused)] {rule} {{");
            for _ in 0..=rng.below(3) {
                for _ in 0..=rng.below(3) {
                    source += &format!(
                        " {}{}",
                        rng.pick(&symbols),
                        rng.pick(&["", "", "", "", "?"])
                    );
                }
                source += ",";
            }
            source += " }";
        }
        let krate = "univocal".parse().unwrap();
        let compilation = compile(source.parse().unwrap(), &krate, adjust, &mut |_| {});
        Some(Self {
            parser: Parser::new(compilation.checked.as_ref()?, false),
            source,
            tokens,
            compilation,
        })
    }

    /// The same with `#[recovery(repair)]`.
    pub fn repairing(self) -> Self {
        let parser = Parser::new(self.checked(), true);
        Self { parser, ..self }
    }

    pub fn checked(&self) -> &Checked {
        self.compilation.checked.as_ref().unwrap()
    }

    pub fn says(&self, start: &str) -> bool {
        let mut all = self.compilation.diagnostics.iter();
        all.any(|it| it.message.starts_with(start))
    }

    pub fn parse_text<'t>(&self, text: &'t str) -> Result<Tree<'t>, Error<()>> {
        parse_tree(
            self.parser,
            request(Some(text), false),
            Lexer::new(self.parser, text),
        )
        .into_result(|tree| tree)
    }

    /// Parses `lexemes` as an external lexer's, and then a lexing error if it `fails`.
    pub fn parse_tokens(
        &self,
        lexemes: &[Lexeme],
        fails: bool,
    ) -> Result<Tree<'static>, Error<()>> {
        let tokens = lexemes
            .iter()
            .map(|(token, span)| (Ok(*token as u32 + 1), span.clone()));
        let tokens = tokens.chain(fails.then_some((Err(()), usize::MAX..usize::MAX)));
        let source = External::new(self.parser, tokens, |token| Some((token, ())), |()| ());
        parse_tree(self.parser, request(None, false), source).into_result(|tree| tree)
    }

    /// The tokens that `expected()` lists after `lexemes`. After a wrong one there are none.
    pub fn takeable(&self, lexemes: &[Lexeme]) -> Vec<usize> {
        let error = self.parse_tokens(lexemes, true).unwrap_err();
        let is_listed = |&it: &usize| error.expected().contains(&&*self.tokens[it].name);
        let all = (0..self.tokens.len()).filter(|_| error.span().start == usize::MAX);
        all.filter(is_listed).collect()
    }

    /// Reads `text` by the letter of the manual.
    pub fn reference(&self, text: &str) -> (Vec<Lexeme>, Stop) {
        let (mut lexemes, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let takeable = self.takeable(&lexemes);
            let hit = |token: usize| Some((self.tokens[token].longest(&text[at..])?, token));
            let is_verbatim = takeable
                .iter()
                .any(|&it| self.tokens[it].mark == "#[verbatim]");
            let matches = |&it: &usize| !self.tokens[it].mark.is_empty() && hit(it).is_some();
            let competing = match is_verbatim || takeable.iter().any(matches) {
                true => takeable,
                false => Vec::from_iter(
                    (0..self.tokens.len()).filter(|&it| self.tokens[it].mark.is_empty()),
                ),
            };
            let rank = |&(len, token): &(usize, usize)| {
                let Token { priority, text, .. } = &self.tokens[token];
                (len, *priority, matches!(text, Text::Literal(_)))
            };
            let mut hits = Vec::from_iter(competing.into_iter().filter_map(hit));
            hits.sort_by_key(rank);
            let (mut len, token) = match hits[..] {
                [] if !is_verbatim && text[at..].starts_with(char::is_whitespace) => {
                    at += 1;
                    continue;
                }
                [] => return (lexemes, Stop::NoMatch(at)),
                [.., one, other] if rank(&one) == rank(&other) => return (lexemes, Stop::Tie(at)),
                [.., best] => best,
            };
            if self.tokens[token].text == Text::Pattern(SCANNED) {
                let Some(more) = text[at + 1..].find('\'') else {
                    return (lexemes, Stop::NoMatch(at));
                };
                len += more + 1;
            }
            lexemes.push((token, at..at + len));
            at += len;
        }
        (lexemes, Stop::End)
    }
}
