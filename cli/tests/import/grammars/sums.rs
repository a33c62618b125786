univocal::grammar! {
    // Sums, with the text of a number asked for in each of the usual ways.
    #[recovery(repair)]
    pub mod sums_y;

    skip r"/\*([^\*]|\*+[^\*/])*\*+/";
    skip r"//[^\n]*";
    #[priority(1)] token "sum";
    #[priority(2)] #[display("a number")] token INT = r"[0-9]+";
    #[priority(1)] token NAME = r"[a-z0-9]+";
    #[allow(unused)] token "late";
    token STRING = r#""[^"]*""#;
    token "+";
    token "-";
    token "*";
    token "(";
    token ")";
    token "#";
    token ";";
    #[priority(1)] skip r"[\t\n ]+";
    #[allow(unused)] token UNMATCHED = r"(?s).";

    left "+" "-"; // the loosest
    left "*";
    nonassoc NEG;

    pub Expr -> Result<i64, ()> {
        expr:Expr "+" expr_2:Expr => Ok(expr? + expr_2?),
        expr:Expr "-" expr_2:Expr => Ok(expr? - expr_2?),
        expr:Expr "*" expr_2:Expr => Ok(expr? * expr_2?),
        #[prec(NEG)] "-" expr:Expr => Ok(-expr?), // it binds tightest
        "(" expr:Expr ")" => expr,
        int:INT@int_span => {
          let v = Lexeme::of(int, &int_span).map_err(|_| ())?;
          number(v.text)
        },
        "#" int:INT => number(int),
        name:NAME => Ok(name.len() as i64),
        /* A rule may have several parts. */
        "sum" "(" list:List ")" => Ok(list?.iter().sum()),
        @whole STRING STRING => Ok(width(Span::new(whole.start, whole.end))),
    }

    List -> Result<Vec<i64>, ()> {
        () => Ok(Vec::new()),
        mut list:List expr:Expr ";" => { list.as_mut().map_err(|_| ())?.push(expr?); list },
    }

    #[allow(unused)] Unmatched { UNMATCHED }
}

fn number(text: &str) -> Result<i64, ()> {
    text.parse().map_err(|_| ())
}

fn width(span: Span) -> i64 {
    span.len() as i64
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
