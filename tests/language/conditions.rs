//! `#[cfg]` and `#[cfg_attr]`. Here `test` holds, and `miri` stands for what does not.

use univocal::Verdict;

#[test]
fn alternatives_and_rules_come_and_go() {
    univocal::grammar! {
        mod parser;
        pub s -> u8 {
            #[cfg(test)] "a" => 1,
            #[cfg(not(test))] "b" only_there => missing(),
            #[cfg(test)] #[cfg(miri)] "c" => 3,
            twin,
        }
        #[cfg(any(miri, target_os = "none"))] twin -> u8 { "t" undefined => 4 }
        #[cfg(not(any(miri, target_os = "none")))] twin -> u8 { "t" => 5 }
        only_there { "x" }
    }
    let values = ["a", "b x", "c", "t"].map(|text| parser::parse_s(text).ok());
    assert_eq!(values, [Some(1), None, None, Some(5)]);
}

#[test]
fn so_do_tokens_skips_levels_imports_and_the_error_type() {
    univocal::grammar! {
        mod parser;
        #[cfg(miri)] use nowhere::Number;
        #[cfg(test)] use std::primitive::i8 as Number;
        #[cfg(miri)] type Error = Missing;
        #[cfg(miri)] token NUM = "[a-z]";
        #[cfg(test)] token NUM = "[0-9]";
        #[cfg(miri)] skip none;
        #[cfg(test)] skip "_";
        #[cfg(miri)] left "-";
        #[cfg(test)] right "-" "+";
        pub e -> Number { l:e "-" r:e => l - r, #[cfg(miri)] e "+" e, n:NUM =>? n.parse() }
    }
    assert_eq!(parser::parse_e("5_-3-1"), Ok(3));
    assert!(parser::parse_e("5 -3").is_err());
}

enum Token {
    Kept,
}

univocal::grammar! {
    mod external;
    extern Token { #[cfg(miri)] "a" = Token::Gone, #[cfg(test)] "a" = Token::Kept }
    pub s { "a" }
}

#[test]
fn and_lines_of_the_extern_block() {
    assert!(external::parse_s([(Ok::<_, ()>(Token::Kept), 0..1)]).is_ok());
}

#[test]
fn the_verdict_is_that_of_what_is_built() {
    univocal::grammar! { #[cfg(miri)] mod parser; pub s { s s, "a" } }
    univocal::grammar! { #[cfg(test)] mod parser; pub s { #[cfg(miri)] s s, "a" } }
    assert_eq!(parser::VERDICT, Verdict::Unambiguous);
}

#[test]
fn attributes_may_be_conditional() {
    univocal::grammar! {
        #[cfg_attr(test, case_insensitive, rustfmt::skip)]
        #[cfg_attr(miri, table(none))]
        mod parser;
        #[cfg_attr(test, cfg_attr(not(miri), display("a digit")))] token NUM = "[0-9]";
        pub s { #[cfg_attr(test, prefer(shift))] "x" s "y"?, NUM, #[cfg_attr(test, cfg(miri))] "z" }
    }
    assert!(parser::parse_s("X x 1 Y").is_ok());
    assert_eq!(
        parser::parse_s("").unwrap_err().expected(),
        ["a digit", "\"x\""]
    );
}

macro_rules! with_conditions {
    ($(#[$attribute:meta] $text:literal)* ; $($system:literal)*) => {
        univocal::grammar! {
            mod many;
            pub s { $(#[$attribute] $text,)* $(#[cfg(all(miri, target_os = $system))] $system,)* }
        }
    };
}

with_conditions!(#[cfg(test)] "a" #[cfg(miri)] "b"; "aix" "android" "cuda" "dragonfly" "emscripten"
    "espidf" "freebsd" "fuchsia" "haiku" "hermit" "horizon" "hurd" "illumos" "ios" "l4re" "linux"
    "macos" "netbsd" "none" "nto" "openbsd" "psp" "redox" "solaris" "teeos" "tvos" "uefi" "vita");

#[test]
fn many_conditions_are_settled_at_once() {
    assert_eq!(many::parse_s("b").unwrap_err().expected(), ["\"a\""]);
}
