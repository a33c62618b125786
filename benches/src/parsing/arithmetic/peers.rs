//! Arithmetic in winnow, chumsky and pest, and by hand over logos's tokens.

pub mod with_winnow {
    use super::super::Expr;
    use winnow::combinator::{delimited, dispatch, fail, opt, peek, preceded, repeat, terminated};
    use winnow::error::EmptyError;
    use winnow::prelude::*;
    use winnow::token::{any, one_of, take_while};

    type Parsed<T> = Result<T, EmptyError>;

    pub fn program(input: &str) -> Option<Vec<Expr<'_>>> {
        preceded(space, repeat(0.., terminated(sum, (';', space))))
            .parse(input)
            .ok()
    }

    fn space<'a>(input: &mut &'a str) -> Parsed<&'a str> {
        take_while(0.., [' ', '\t', '\r', '\n']).parse_next(input)
    }

    fn level<'a>(
        input: &mut &'a str,
        operators: [char; 2],
        part: impl Fn(&mut &'a str) -> Parsed<Expr<'a>>,
    ) -> Parsed<Expr<'a>> {
        let mut left = part(input)?;
        while let Some(operator) = opt(terminated(one_of(operators), space)).parse_next(input)? {
            left = Expr::binary(left, operator, part(input)?);
        }
        Ok(left)
    }

    fn sum<'a>(input: &mut &'a str) -> Parsed<Expr<'a>> {
        level(input, ['+', '-'], |input| level(input, ['*', '/'], operand))
    }

    fn operand<'a>(input: &mut &'a str) -> Parsed<Expr<'a>> {
        let bare = dispatch! { peek(any);
            '0'..='9' => take_while(1.., '0'..='9').map(Expr::Number),
            'a'..='z' => take_while(1.., 'a'..='z').map(Expr::Name),
            '(' => delimited(('(', space), sum, ')'),
            '-' => preceded(('-', space), operand).map(|it| Expr::Negation(Box::new(it))),
            _ => fail,
        };
        terminated(bare, space).parse_next(input)
    }
}

pub mod with_chumsky {
    use super::super::Expr;
    use chumsky::prelude::*;

    pub fn program(input: &str) -> Option<Vec<Expr<'_>>> {
        let sum = recursive(|sum| {
            let run = |test: fn(&char) -> bool| {
                any::<_, extra::Default>()
                    .filter(test)
                    .repeated()
                    .at_least(1)
                    .to_slice()
            };
            let atom = choice((
                run(char::is_ascii_digit).map(Expr::Number),
                run(char::is_ascii_lowercase).map(Expr::Name),
                sum.delimited_by(just('('), just(')')),
            ));
            let signs = just('-').padded().repeated();
            let operand = signs.foldr(atom.padded(), |_, it| Expr::Negation(Box::new(it)));
            let join = |left, (operator, right)| Expr::binary(left, operator, right);
            let product = operand
                .clone()
                .foldl(just('*').or(just('/')).then(operand).repeated(), join);
            product
                .clone()
                .foldl(just('+').or(just('-')).then(product).repeated(), join)
        });
        sum.then_ignore(just(';'))
            .repeated()
            .collect()
            .padded()
            .parse(input)
            .into_output()
    }
}

pub mod with_pest {
    use super::super::Expr;
    use pest::Parser;
    use pest::iterators::Pair;

    #[derive(pest_derive::Parser)]
    #[grammar_inline = r#"
    program = _{ SOI ~ (sum ~ ";")* ~ EOI }
    sum = { product ~ (adding ~ product)* }
    product = { operand ~ (multiplying ~ operand)* }
    operand = _{ number | name | "(" ~ sum ~ ")" | negation }
    negation = { "-" ~ operand }
    adding = { "+" | "-" }
    multiplying = { "*" | "/" }
    number = @{ ASCII_DIGIT+ }
    name = @{ ASCII_ALPHA_LOWER+ }
    WHITESPACE = _{ " " | "\t" | "\r" | "\n" }
    "#]
    struct Grammar;

    pub fn program(input: &str) -> Option<Vec<Expr<'_>>> {
        let pairs = Grammar::parse(Rule::program, input).ok()?;
        pairs
            .filter(|it| it.as_rule() != Rule::EOI)
            .map(expr)
            .collect()
    }

    fn expr(pair: Pair<'_, Rule>) -> Option<Expr<'_>> {
        Some(match pair.as_rule() {
            Rule::number => Expr::Number(pair.as_str()),
            Rule::name => Expr::Name(pair.as_str()),
            Rule::negation => Expr::Negation(Box::new(expr(pair.into_inner().next()?)?)),
            _ => {
                let mut parts = pair.into_inner();
                let mut left = expr(parts.next()?)?;
                while let Some(operator) = parts.next() {
                    left = Expr::binary(
                        left,
                        operator.as_str().chars().next()?,
                        expr(parts.next()?)?,
                    );
                }
                left
            }
        })
    }
}

pub mod by_hand {
    use super::super::{Expr, Token};
    use logos::{Lexer, Logos};

    struct Parser<'a> {
        tokens: Lexer<'a, Token<'a>>,
        next: Option<Result<Token<'a>, ()>>,
    }

    pub fn program(input: &str) -> Option<Vec<Expr<'_>>> {
        let mut tokens = Token::lexer(input);
        let next = tokens.next();
        let (mut parser, mut all) = (Parser { tokens, next }, Vec::new());
        while parser.next.is_some() {
            all.push(parser.expr(0)?);
            matches!(parser.take()?, Token::Semicolon).then_some(())?;
        }
        Some(all)
    }

    impl<'a> Parser<'a> {
        fn take(&mut self) -> Option<Token<'a>> {
            std::mem::replace(&mut self.next, self.tokens.next())?.ok()
        }

        /// An expression whose operators bind tighter than `floor`.
        fn expr(&mut self, floor: u8) -> Option<Expr<'a>> {
            let mut left = match self.take()? {
                Token::Number(text) => Expr::Number(text),
                Token::Name(text) => Expr::Name(text),
                Token::Minus => Expr::Negation(Box::new(self.expr(2)?)),
                Token::Open => self
                    .expr(0)
                    .filter(|_| matches!(self.take(), Some(Token::Close)))?,
                _ => return None,
            };
            loop {
                let (operator, level) = match self.next {
                    Some(Ok(Token::Plus)) if floor < 1 => ('+', 1),
                    Some(Ok(Token::Minus)) if floor < 1 => ('-', 1),
                    Some(Ok(Token::Star)) if floor < 2 => ('*', 2),
                    Some(Ok(Token::Slash)) if floor < 2 => ('/', 2),
                    _ => return Some(left),
                };
                self.next = self.tokens.next();
                left = Expr::binary(left, operator, self.expr(level)?);
            }
        }
    }
}
