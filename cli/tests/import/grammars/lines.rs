univocal::grammar! {
    pub mod lines_y(prefix: &str, lexer: Lexer<'input>);

    // TODO(univocal): an action needs `$lexer`, so pass `Lexer(text)` as the last argument

    // In any case.
    token WORD = r"(?i)[a-z]+";
    token "=";
    skip r"(?i)\s+";

    pub Lines -> Vec<String> {
        () => vec![],
        mut lines:Lines line:Line => { lines.extend(line); lines },
    }

    Line -> Vec<String> {
        @whole WORD "=" word:WORD@word_span => {
            let ((line, column), _) = lexer.line_col(Lexeme::of(word, &word_span).unwrap().span());
            vec![format!("{prefix}{line}:{column} {}", lexer.span_str(Span::new(whole.start, whole.end)))]
        },
    }
}

/// Stands in for `cfgrammar::Span`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span(usize, usize);

#[allow(dead_code)]
impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self(start, end)
    }

    pub fn start(&self) -> usize {
        self.0
    }

    pub fn end(&self) -> usize {
        self.1
    }

    pub fn len(&self) -> usize {
        self.1 - self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0 == self.1
    }
}

/// Stands in for a lexeme of grmtools.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme<'input> {
    pub text: &'input str,
    pub span: Span,
}

#[allow(dead_code)]
impl<'input> Lexeme<'input> {
    /// A token that a repair put in has no text, and is an `Err`.
    fn of(text: &'input str, span: &::core::ops::Range<usize>) -> ::core::result::Result<Self, Self> {
        let span = Span::new(span.start, span.end);
        if text.is_empty() { Err(Self { text, span }) } else { Ok(Self { text, span }) }
    }

    pub fn span(&self) -> Span {
        self.span
    }
}

/// Stands in for grmtools' `$lexer`. It holds the text that is parsed.
#[derive(Clone, Copy)]
pub struct Lexer<'input>(pub &'input str);

#[allow(dead_code)]
impl<'input> Lexer<'input> {
    pub fn span_str(&self, span: Span) -> &'input str {
        &self.0[span.start()..span.end()]
    }

    pub fn line_col(&self, span: Span) -> ((usize, usize), (usize, usize)) {
        let place = |offset: usize| {
            let (before, start) = (&self.0[..offset], self.0[..offset].rfind('\n'));
            let line = &before[start.map_or(0, |at| at + 1)..];
            (1 + before.matches('\n').count(), 1 + line.chars().count())
        };
        (place(span.start()), place(span.end()))
    }
}
