//! A crate with no `std`, no `alloc` of its own, strict lints, and `univocal` under another name.

#![no_std]
#![deny(warnings, missing_docs, unused, clippy::pedantic, rust_2018_idioms)]

renamed::grammar! {
    /// Sums of products.
    pub mod sums(r#gen: i32);

    token NUM = r"[0-9]+";
    left "*";

    /// Products with `+` between them.
    pub sum -> i32 { terms:product ++ "+" "."?@dot => terms.iter().sum::<i32>() * i32::from(dot.is_empty()) }

    product -> i32 {
        l:product "*" r:product => l * r,
        // `gen` is a keyword from the 2024 edition on.
        "gen" => gen,
        digits:NUM =>? digits.parse(),
        "(" error ")" => 0,
    }
}

#[test]
fn the_parser_works() {
    assert_eq!(sums::parse_sum("1 + gen * 3", 2), Ok(7));
    assert_eq!(sums::parse_sum("1.", 2), Ok(0));
    assert_eq!(sums::parse_sum_recovering("1 + (+)", 2).value, Some(1));
}
