//! JSON in winnow and in chumsky. Both dispatch as their own examples do, and report no detail.

pub mod with_winnow {
    use super::super::Json;
    use winnow::combinator::{
        alt, delimited, dispatch, fail, opt, peek, preceded, repeat, separated, separated_pair,
        terminated,
    };
    use winnow::error::EmptyError;
    use winnow::prelude::*;
    use winnow::token::{any, one_of, take_till, take_while};

    type Parsed<T> = Result<T, EmptyError>;

    pub fn document(input: &str) -> Option<Json<'_>> {
        preceded(space, value).parse(input).ok()
    }

    fn space<'a>(input: &mut &'a str) -> Parsed<&'a str> {
        take_while(0.., [' ', '\t', '\r', '\n']).parse_next(input)
    }

    fn value<'a>(input: &mut &'a str) -> Parsed<Json<'a>> {
        let member = separated_pair(string, (space, ':', space), value);
        let mut object =
            delimited(('{', space), separated(0.., member, (',', space)), '}').map(Json::Object);
        let bare = dispatch! { peek(any);
            '"' => string.map(Json::String),
            '-' | '0'..='9' => number.map(Json::Number),
            '{' => object.by_ref(),
            '[' => delimited(('[', space), separated(0.., value, (',', space)), ']').map(Json::Array),
            't' => "true".map(|_| Json::Bool(true)),
            'f' => "false".map(|_| Json::Bool(false)),
            'n' => "null".map(|_| Json::Null),
            _ => fail,
        };
        terminated(bare, space).parse_next(input)
    }

    fn string<'a>(input: &mut &'a str) -> Parsed<&'a str> {
        let plain = || take_till(0.., ('"', '\\', '\0'..='\x1f'));
        let code = ('u', take_while(4, |it: char| it.is_ascii_hexdigit())).void();
        let escape = (
            '\\',
            alt((
                one_of(['"', '\\', '/', 'b', 'f', 'n', 'r', 't']).void(),
                code,
            )),
        );
        let rest = repeat::<_, _, (), _, _>(0.., (escape, plain()));
        ('"', plain(), rest, '"').take().parse_next(input)
    }

    fn number<'a>(input: &mut &'a str) -> Parsed<&'a str> {
        let digits = || take_while(1.., '0'..='9');
        let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digits());
        (
            opt('-'),
            alt(("0", digits())),
            opt(('.', digits())),
            opt(exponent),
        )
            .take()
            .parse_next(input)
    }
}

pub mod with_chumsky {
    use super::super::Json;
    use chumsky::prelude::*;

    pub fn document(input: &str) -> Option<Json<'_>> {
        let value = recursive(|value| {
            let digits = text::digits(10);
            let exponent = one_of("eE").then(one_of("+-").or_not()).then(digits);
            let whole = just::<_, _, extra::Default>('-')
                .or_not()
                .then(text::int(10));
            let number = whole
                .then(just('.').then(digits).or_not())
                .then(exponent.or_not());
            let code = just('u').then(text::digits(16).exactly(4)).ignored();
            let escape = just('\\')
                .then(one_of("\"\\/bfnrt").ignored().or(code))
                .ignored();
            let plain = any()
                .filter(|it| !matches!(it, '"' | '\\' | '\0'..='\x1f'))
                .ignored();
            let string = plain
                .or(escape)
                .repeated()
                .delimited_by(just('"'), just('"'))
                .to_slice();
            let member = string.padded().then_ignore(just(':')).then(value.clone());
            let members = member.separated_by(just(',')).collect();
            let items = value.separated_by(just(',')).collect();
            choice((
                string.map(Json::String),
                number.to_slice().map(Json::Number),
                members
                    .padded()
                    .delimited_by(just('{'), just('}'))
                    .map(Json::Object),
                items
                    .padded()
                    .delimited_by(just('['), just(']'))
                    .map(Json::Array),
                just("true").map(|_| Json::Bool(true)),
                just("false").map(|_| Json::Bool(false)),
                just("null").map(|_| Json::Null),
            ))
            .padded()
        });
        value.parse(input).into_output()
    }
}
