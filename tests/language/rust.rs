//! Types, actions and state as Rust allows them. `syntax/tests` holds the scanners against syn.

use logos::Logos;
use std::fmt::Display;

const BIG: bool = true;

struct Width<const N: usize>;

macro_rules! pair {
    ($ty:ty) => {
        ($ty, $ty)
    };
}

univocal::grammar! {
    mod types<T: Into<[u8; if BIG { 2 } else { 1 }]> + Default, const N: usize = 1>
    where Width<{ match 3 { 0 | 1 => 1, _ => 0 } }>: Sized,;

    pub array -> [u8; if BIG { 3 & 2 } else { 4 }] { "a" => T::default().into() }
    pub width -> Width<{ let [n] = [2]; n & 3 }> { "a" => Width }
    pub after -> (fn(&str) -> &str, &str) { text:"a" => (str::trim, text) }
    pub bound -> Box<dyn Fn(&u8) -> &u8 + '_> { text:"a" => Box::new(move |n| { let _ = text; n }) }
    pub called -> pair! { &str } { text:"a" => (text, text) }
}

#[test]
fn a_type_is_any_type() {
    assert_eq!(types::parse_array::<[u8; 2], 1>("a"), Ok([0, 0]));
    assert!(matches!(
        types::parse_width::<[u8; 2], 1>("a"),
        Ok(Width::<2>)
    ));
    let (trim, text) = types::parse_after::<[u8; 2], 1>("a").unwrap();
    assert_eq!((trim(&String::from(" b")), text), ("b", "a"));
    assert_eq!(types::parse_bound::<[u8; 2], 1>("a").unwrap()(&1), &1);
    assert_eq!(types::parse_called::<[u8; 2], 1>("a"), Ok(("a", "a")));
}

#[test]
fn an_action_is_any_arm() {
    univocal::grammar! {
        mod parser;
        pub s -> usize {
            "a" => 'found: { if BIG { break 'found 1 } 0 }
            t:"b" => if let 5.. | 1 = t.len() { 2 } else { 0 }
            t:"c" => match { [t, t] }[0] { "c" => 3, _ => 0 }
            "d" =>? return Ok(4),
        }
    }
    assert_eq!(
        ["a", "b", "c", "d"].map(parser::parse_s),
        [1, 2, 3, 4].map(Ok)
    );
}

type Log<'a> = &'a mut Vec<u8>;
type Names<'a> = &'a [&'a str];

univocal::grammar! {
    mod aliased<'a>(log: Log<'a>, names: Names<'a>);
    pub all -> Vec<&'a str> { one* }
    one -> &'a str { "a" => { log.push(1); names[log.len() - 1] } }
}

#[test]
fn state_behind_an_alias_is_borrowed_or_copied_as_its_type_says() {
    let mut log = Vec::new();
    assert_eq!(
        aliased::parse_all("a a", &mut log, &["x", "y"]),
        Ok(vec!["x", "y"])
    );
    assert_eq!(log, [1, 1]);
}

#[derive(Logos)]
enum Token {
    #[token("a")]
    A,
}

univocal::grammar! {
    mod counted<T: From<bool>>;
    extern Token { "a" = Token::A }
    pub any -> T { all:"a"* => T::from(!all.is_empty()) }
}

#[test]
fn a_lexers_error_may_be_the_unit() {
    fn generic<E: Display>(error: E) -> String {
        let error = counted::parse_any::<u8>([(Err(error), 0..1)]).unwrap_err();
        error.message().to_string()
    }
    assert_eq!(
        counted::parse_any::<u8>(Token::lexer("aa").spanned()),
        Ok(1)
    );
    let error = counted::parse_any::<u8>(Token::lexer("ab").spanned()).unwrap_err();
    assert_eq!(
        (error.span(), error.message().to_string()),
        (1..2, "invalid token".into())
    );
    assert_eq!(generic(7), "7");
}

#[test]
fn any_name_can_be_indexed_for_editors() {
    univocal::grammar! {
        mod parser;
        token Rule = "r";
        token Token = "t";
        /// ```
        /// This is no test.
        /// ```
        self<Parameter> { Parameter super }
        super { Token }
        pub input { self<Rule> }
    }
    assert!(parser::parse_input("r t").is_ok());
}
