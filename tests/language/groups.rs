//! Options, groups and choices.

use univocal::Verdict;

type Pair<'a> = (&'a str, u8);

univocal::grammar! {
    mod parser;
    token NAME = r"[a-z]+";
    token NUM = r"[0-9]+";
    byte -> u8 { digits:NUM =>? digits.parse() }

    pub signed -> (Option<&str>, u8) { sign:("+" | "-")? size:byte => (sign, size) }
    pub pair -> Pair<'input> { (NAME "=" byte) }
    pub picked -> Option<(&str, u8)> { (key:NAME NAME "=" value:byte byte)? }
    pub dropped -> Option<u8> { (_:NAME byte)? }
    pub either -> u8 { ("(" byte ")" | "[" byte "]" | byte) }
    pub nested -> Option<(u8, Option<u8>)> { (byte ("." byte)?)? }
    pub open -> u8 { (a:byte ("," b:byte)) => a + b }

    /// The choices differ in type, which is no matter where their value is not used.
    pub mixed -> u8 { (NAME | byte | "?" "?")* ";" last:byte }

    /// With a rule for the empty case, the parser would have to choose before the first name.
    pub late -> u8 { "@"? NAME "!" => 1, "#"? NAME "?" => 2 }

    /// More combinations than are spelled out in place.
    pub many -> Vec<&str> {
        a:"A"? b:"B"? c:"C"? d:"D"? e:"E"? f:"F"? g:("G" | "H")? i:"I"? =>
            [a, b, c, d, e, f, g, i].into_iter().flatten().collect(),
    }
}

#[test]
fn an_option_of_a_choice() {
    assert_eq!(parser::parse_signed("-1"), Ok((Some("-"), 1)));
    assert_eq!(parser::parse_signed("2"), Ok((None, 2)));
}

#[test]
fn a_group_keeps_its_values_or_else_those_with_labels() {
    assert_eq!(parser::parse_pair("a = 1"), Ok(("a", 1)));
    assert_eq!(parser::parse_picked("a b = 1 2"), Ok(Some(("a", 1))));
    assert_eq!(parser::parse_dropped("a 1"), Ok(Some(1)));
    assert_eq!(parser::parse_either("[3]"), Ok(3));
}

#[test]
fn groups_nest() {
    assert_eq!(parser::parse_nested(""), Ok(None));
    assert_eq!(parser::parse_nested("1"), Ok(Some((1, None))));
    assert_eq!(parser::parse_nested("1.2"), Ok(Some((1, Some(2)))));
}

#[test]
fn bindings_reach_out_of_a_plain_group() {
    assert_eq!(parser::parse_open("1, 2"), Ok(3));
}

#[test]
fn a_dropped_value_still_runs_its_actions() {
    assert_eq!(parser::parse_mixed("a 1 ?? ; 2"), Ok(2));
    assert_eq!(parser::parse_mixed("a 999 ; 2").unwrap_err().span(), 2..5);
}

#[test]
fn options_add_no_conflict() {
    assert_eq!(parser::parse_late("a ?"), Ok(2));
    assert_eq!(parser::VERDICT, Verdict::Unambiguous);
}

#[test]
fn many_options_keep_their_values() {
    assert_eq!(parser::parse_many("A C H I"), Ok(vec!["A", "C", "H", "I"]));
    assert_eq!(parser::parse_many("B"), Ok(vec!["B"]));
    assert!(parser::parse_many("B A").is_err());
}

#[test]
fn a_tree_has_only_the_authors_rules() {
    let tree = parser::parse_mixed_tree("a 1; 2").unwrap();
    let names = tree.root().children().map(univocal::Node::name);
    assert_eq!(
        names.collect::<Vec<_>>(),
        ["NAME", "byte", r#"";""#, "byte"]
    );
}
