//! Levels, and how they reach through groups.

#![deny(deprecated)]

univocal::grammar! {
    mod parser;
    token X = r"[a-z]";
    token POWER = r"\^|\*\*";

    nonassoc "in" "<";
    left "+" "-";
    left "*" "/";
    precedence NEG;
    right POWER;

    pub expr -> String {
        l:expr op:("<" | "+" | "-" | "*" | "/" | POWER) r:expr => format!("({l}{op}{r})"),
        l:expr "in" not:"!"? "[" r:expr "]" => format!("({l}{}∈{r})", not.unwrap_or_default()),
        #[prec(NEG)] sign:("+" | "-") e:expr => format!("({sign}{e})"),
        name:X => name.to_owned(),
    }
}

#[test]
fn each_operator_of_a_choice_has_its_own_level() {
    for (text, expected) in [
        ("a + b * c - d", "((a+(b*c))-d)"),
        ("a / b * c < d", "(((a/b)*c)<d)"),
        ("a ^ b ** c", "(a^(b**c))"),
        ("- a ^ b * c", "((-(a^b))*c)"),
        ("a + b in ! [c]", "((a+b)!∈c)"),
    ] {
        assert_eq!(parser::parse_expr(text).unwrap(), expected);
    }
}

#[test]
fn nonassoc_rejects_a_chain() {
    assert_eq!(parser::parse_expr("a < b < c").unwrap_err().span(), 6..7);
}
