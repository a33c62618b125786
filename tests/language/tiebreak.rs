//! `#[tiebreak]` picks among parses, and loses no word.

#![deny(deprecated)]

#[test]
fn reduce_gives_an_else_to_the_outer_if_where_that_can_take_it() {
    univocal::grammar! {
        mod parser;
        pub s -> String {
            #[tiebreak(reduce)]
            "if" then:s other:("else" s)? => format!("({then}|{})", other.unwrap_or_default()),
            "x" => "x".into(),
        }
    }
    assert_eq!(parser::parse_s("if if x else x").unwrap(), "((x|)|x)");
    assert_eq!(
        parser::parse_s("if if x else x else x").unwrap(),
        "((x|x)|x)"
    );
}

#[test]
fn what_can_be_a_declaration_is_one_and_only_its_actions_run() {
    univocal::grammar! {
        mod parser(log: &mut Vec<&'static str>);
        token ID = r"[a-z]+";
        pub s { ty "(" ID ")" ";" => log.push("declaration"), e ";" => log.push("statement") }
        ty { #[tiebreak(reduce)] ID => log.push("type") }
        e { ID => log.push("name"), e "(" e ")" => log.push("call") }
    }
    let log = |text| {
        let mut log = Vec::new();
        parser::parse_s(text, &mut log).unwrap();
        log.join(" ")
    };
    assert_eq!(log("t(x);"), "type declaration");
    assert_eq!(log("t(x)(y);"), "name name call name call statement");
}

#[test]
fn a_repetition_has_its_own() {
    univocal::grammar! {
        mod parser;
        pub s -> usize { items:(#[tiebreak(reduce)] "a"+) "b" => items.len(), "a" ("b" | "c") => 0 }
    }
    assert_eq!(
        ["a b", "a a b", "a c"].map(parser::parse_s),
        [Ok(1), Ok(2), Ok(0)]
    );
}

#[test]
fn priorities_put_three_reductions_in_order() {
    univocal::grammar! {
        mod parser;
        pub s -> char { x ";" => 'x', y (";" | "!") => 'y', z (";" | "!" | "?") => 'z' }
        z { "a" }
        y { #[tiebreak(reduce)] "a" }
        x { #[tiebreak(reduce, priority = 1)] "a" }
    }
    assert_eq!(
        ["a ;", "a !", "a ?"].map(parser::parse_s),
        [Ok('x'), Ok('y'), Ok('z')]
    );
}
