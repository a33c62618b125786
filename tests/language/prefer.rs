//! `#[prefer]` settles the conflicts of one alternative.

#![deny(deprecated)]

#[test]
fn shift_gives_an_else_to_the_nearest_if() {
    univocal::grammar! {
        mod parser;
        pub s -> String {
            #[prefer(shift)]
            "if" then:s other:("else" s)? => format!("({then}|{})", other.unwrap_or_default()),
            "x" => "x".into(),
        }
    }
    assert_eq!(parser::parse_s("if if x else x").unwrap(), "((x|x)|)");
    assert_eq!(
        parser::parse_s("if if x else x else x").unwrap(),
        "((x|x)|x)"
    );
}

#[test]
fn reduce_makes_application_lean_left() {
    univocal::grammar! {
        mod parser;
        token X = r"[a-z]";
        pub e -> String {
            #[prefer(reduce)] f:e x:e => format!("({f}{x})"),
            name:X => name.into(),
        }
    }
    assert_eq!(parser::parse_e("a b c").unwrap(), "((ab)c)");
}

#[test]
fn reduce_picks_one_of_two_reductions() {
    univocal::grammar! {
        mod parser;
        pub s -> char { constant, variable, variable "=" }
        constant -> char { #[prefer(reduce)] "x" => 'c' }
        variable -> char { "x" => 'v', "y" => 'v' }
    }
    let kinds = ["x", "y", "x ="].map(parser::parse_s);
    assert_eq!(kinds, [Ok('c'), Ok('v'), Ok('v')]);
}

#[test]
fn an_intended_loss_is_allowed_in_place() {
    univocal::grammar! {
        mod parser;
        pub s { first "a" "b"? }
        first { #[prefer(shift)] #[allow(lost_words)] (), "a" }
    }
    assert_eq!(parser::parse_s("a a b"), Ok(()));
    assert!(parser::parse_s("a b").is_err());
}
