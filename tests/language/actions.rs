//! Actions, and the alternatives that need none.

use std::collections::BTreeMap;
use univocal::ErrorKind;

univocal::grammar! {
    mod parser;
    token NUM = r"[0-9]+";
    token NAME = r"[a-z]+";

    pub byte -> u8 {
        digits:NUM =>? digits.parse(),
        "(" byte ")",
        NAME "=" value:byte,
        "-" _:NAME byte,
        note byte,
    }
    note { "!" NAME }

    pub(crate) word -> &str { NAME, "?" }

    pub table -> BTreeMap<u8, u8> {
        "empty" => BTreeMap::<u8, u8>::new(),
        "doubles" keys:byte* => keys.into_iter().map(|key| (key, key * 2)).collect(),
        "sum" bytes:byte+ => {
            let sum = bytes.iter().fold(0, |sum, byte| sum + byte * 2) / 2;
            BTreeMap::from([(0, sum)])
        }
        "ratio" a:NUM b:NUM =>? {
            let (a, b) = (a.parse::<u8>()?, b.parse::<u8>()?);
            Ok::<_, std::num::ParseIntError>(BTreeMap::from([(a, b)]))
        }
    }

    pub silent { "a" silent "b", () }
}

#[test]
fn an_alternative_with_one_value_passes_it_on() {
    assert_eq!(parser::parse_byte("(x = - y ! z 7)"), Ok(7));
    assert_eq!(parser::parse_word("hello"), Ok("hello"));
    assert_eq!(parser::parse_word("?"), Ok("?"));
}

#[test]
fn an_action_is_any_expression() {
    let pairs = |text| Vec::from_iter(parser::parse_table(text).unwrap());
    assert_eq!(pairs("empty"), []);
    assert_eq!(pairs("doubles 1 2"), [(1, 2), (2, 4)]);
    assert_eq!(pairs("sum 1 2 3"), [(0, 6)]);
    assert_eq!(pairs("ratio 3 4"), [(3, 4)]);
}

#[test]
fn a_fallible_action_fails_at_its_alternative() {
    let error = parser::parse_byte("(256)").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 1..4));
    assert_eq!(
        error.to_string(),
        "1:2: number too large to fit in target type"
    );
}

#[test]
fn a_tree_runs_no_action() {
    let tree = parser::parse_byte_tree("(256)").unwrap();
    let names = tree.root().children().map(univocal::Node::name);
    assert_eq!(names.collect::<Vec<_>>(), [r#""(""#, "byte", r#"")""#]);
}

#[test]
fn a_rule_without_a_type_only_recognises() {
    assert_eq!(parser::parse_silent("a a b b"), Ok(()));
    assert_eq!(
        parser::parse_silent("a a b").unwrap_err().expected(),
        [r#""b""#]
    );
}
