//! Tokens from any iterator.

use std::cell::Cell;
use std::ops::Range;
use univocal::ErrorKind;

#[derive(Debug, PartialEq)]
enum Token {
    Mark(char),
    Number(i64),
    Ratio { over: i64, under: i64 },
    Text(String),
    Unknown,
}

univocal::grammar! {
    mod parser;
    use Token::Mark;

    extern Token {
        "+" = Mark('+'),
        "-" = Mark('-' | '−'),
        COMMA = Mark(','),
        ZERO = Token::Number(0),
        #[display("a number")] NUM(value: i64) = Token::Number(value),
        RATIO(over: i64, under: i64) = Token::Ratio { over, under },
        TEXT(text: String) = Token::Text(text),
    }

    left "+" "-";

    pub sum -> i64 {
        l:sum op:("+" | "-") r:sum => if op == Mark('+') { l + r } else { l - r },
        (over, under):RATIO => over / under,
        ZERO => 100,
        NUM,
    }

    pub texts -> (Vec<String>, Range<usize>) { @all texts:(TEXT COMMA)* => (texts, all) }
}

fn spanned(
    tokens: Vec<Token>,
) -> impl Iterator<Item = (Result<Token, &'static str>, Range<usize>)> {
    let spans = (0..).map(|at| 10 * at..10 * at + 5);
    tokens.into_iter().map(Ok).zip(spans)
}

#[test]
fn the_first_matching_pattern_names_the_token_and_gives_its_payload() {
    let ratio = Token::Ratio { over: 6, under: 2 };
    let tokens = vec![
        Token::Number(0),
        Token::Mark('−'),
        ratio,
        Token::Mark('+'),
        Token::Number(1),
    ];
    assert_eq!(parser::parse_sum(spanned(tokens)), Ok(98));
}

#[test]
fn payloads_are_moved_and_spans_are_the_lexers() {
    let tokens = vec![Token::Text("a".into()), Token::Mark(',')];
    assert_eq!(
        parser::parse_texts(spanned(tokens)),
        Ok((vec!["a".into()], 0..15))
    );
}

#[test]
fn an_error_of_the_lexer_is_passed_on() {
    let tokens = spanned(vec![Token::Number(1)]).chain([(Err("bad byte"), 7..8)]);
    let error = parser::parse_sum(tokens).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Lexing, 7..8));
    assert_eq!(error.message().to_string(), "bad byte");
}

#[test]
fn a_token_that_no_pattern_matches_is_an_error() {
    let error = parser::parse_sum(spanned(vec![Token::Unknown])).unwrap_err();
    assert_eq!(error.span(), 0..5);
    assert_eq!(error.expected(), ["ZERO", "a number", "RATIO"]);
}

#[test]
fn the_lexer_learns_of_a_name_in_time_only_from_a_rule_that_ends_before_the_semicolon() {
    univocal::grammar! {
        mod declarations(is_declared: &Cell<bool>);
        extern char { NAME = 'n', TYPE = 't', ";" = ';' }
        pub early { name ";" TYPE }
        name { NAME => is_declared.set(true) }
        pub late { whole TYPE }
        whole { NAME ";" => is_declared.set(true) }
    }
    let is_declared = Cell::new(false);
    let tokens = || {
        is_declared.set(false);
        let classify = |it| {
            if it == 'n' && is_declared.get() {
                't'
            } else {
                it
            }
        };
        "n;n"
            .chars()
            .map(move |it| (Ok::<_, ()>(classify(it)), 0..0))
    };
    assert!(declarations::parse_early(tokens(), &is_declared).is_ok());
    assert!(declarations::parse_late(tokens(), &is_declared).is_err());
}
