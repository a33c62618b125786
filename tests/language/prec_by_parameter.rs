//! `#[prec]` may name a parameter.

#![deny(deprecated)]

#[test]
fn each_instance_has_the_level_of_its_argument() {
    univocal::grammar! {
        mod parser;
        token X = r"[a-z]";
        left "+";
        left "*";
        pub e -> String { name:X => name.into(), binary<"+">, binary<"*"> }
        binary<O> -> String { #[prec(O)] l:e at:located<O> r:e => format!("({l}{at}{r})") }
        located<T> -> usize { T@span => span.start }
    }
    assert_eq!(parser::parse_e("a+b*c+d").unwrap(), "((a1(b3c))5d)");
}
