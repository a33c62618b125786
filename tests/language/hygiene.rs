//! No name of the author's disturbs the generated code, and no place is wrong for a grammar.
//!
//! `tests/edition2021` has the older edition, `no_std`, and this crate under another name.

#![deny(deprecated)]

#[test]
fn raw_identifiers() {
    univocal::grammar! {
        mod r#mod(r#ref: u8);
        token r#fn = "f";
        pub r#type -> (&str, u8, usize) { r#let:r#match<r#fn>@r#in => (r#let, r#ref, r#in.end) }
        r#match<r#as> -> r#as { r#as }
    }
    assert_eq!(r#mod::parse_type("f", 7), Ok(("f", 7, 1)));
    assert_eq!(r#mod::parse_type_tree("f").unwrap().root().name(), "type");
}

#[test]
fn our_own_words_are_not_reserved() {
    univocal::grammar! {
        mod parser;
        token token = "t";
        token none = "n";
        token right = "r";
        left right;
        pub left -> u8 { l:left right r:left => l + r, skip, error }
        skip -> u8 { token precedence => 1 }
        error -> u8 { none => 2 }
        precedence { type<"x">, if }
        type<use> { use }
        if { () }
    }
    assert_eq!(parser::parse_left("t x r n r t"), Ok(4));
}

#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod shadowed {
    pub struct Result;
    pub struct Option;
    pub struct Vec(pub std::primitive::usize);
    pub struct Error;
    pub struct String;
    pub struct Box;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Range;
    struct str;
    struct usize;
    struct u32;
    struct u8;
    trait Into {}
    trait Clone {}
    mod core {}
    mod alloc {}
    mod univocal {}
    const input: () = ();
    const value: () = ();
    const limits: () = ();
    macro_rules! vec {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }

    fn parse_list(text: &std::primitive::str) -> std::primitive::usize {
        text.len()
    }

    ::univocal::grammar! {
        pub mod parser;
        type Error = Error;
        token X = "x+";
        pub list -> Vec {
            items:(X | "y")* last:"."?@at => Vec(items.len() + last.iter().count() + at.len()),
            "#" text:text => Vec(parse_list(text)),
            "!" =>? std::result::Result::Err(Error),
            error => Vec(0),
        }
        text -> &std::primitive::str { X }
    }
}

#[test]
fn the_authors_items_may_have_any_names() {
    let count = |text| shadowed::parser::parse_list(text).ok().map(|list| list.0);
    assert_eq!(["x y .", "# xxx", "!"].map(count), [Some(4), Some(3), None]);
}

#[test]
fn bindings_may_have_any_names() {
    univocal::grammar! {
        mod parser(limits: u8);
        pub s -> String {
            input:"a" value:"b" text:"c" values:"d"@span =>
                format!("{input}{value}{text}{values}{span:?}{limits}"),
        }
    }
    assert_eq!(parser::parse_s("abcd", 5).unwrap(), "abcd3..45");
}

univocal::grammar! { mod first; pub s -> u8 { "a" => 1 } }
univocal::grammar! { mod second; pub s -> u8 { "a" =>? first::parse_s("a").map(|one| one + 1) } }

#[test]
fn two_grammars_share_a_module() {
    assert_eq!((first::parse_s("a"), second::parse_s("a")), (Ok(1), Ok(2)));
}

#[test]
fn any_delimiters_will_do() {
    univocal::grammar!(mod round; pub s -> u8 { () => 1 });
    univocal::grammar![mod square; pub s -> u8 { () => 2 }];
    assert_eq!((round::parse_s(""), square::parse_s("")), (Ok(1), Ok(2)));
}

macro_rules! calculator {
    (
        $(#[$attribute:meta])* $visibility:vis $name:ident: $ty:ty = $regex:literal;
        $($side:ident $operator:literal |$l:pat_param, $r:ident| $action:expr;)*
    ) => {
        univocal::grammar! {
            $(#[$attribute])*
            $visibility mod $name;
            token NUM = $regex;
            $($side $operator;)*
            pub expr -> $ty {
                $($l:expr $operator $r:expr => $action,)*
                "[" items:items<expr> "]" => items.into_iter().sum::<$ty>(),
                digits:NUM =>? digits.parse(),
            }
            items<T> -> Vec<T> { T **? "," }
        }
    };
}

calculator! {
    /// Made by a macro.
    #[table(lr1)]
    pub(crate) integers: std::primitive::i64 = "[0-9]+";
    left "-" |mut l, r| { l -= r; l };
    left "+" |l, r| l + r;
}

calculator! { bytes: u8 = "[0-9]"; right ";" |_, r| r; }

#[test]
fn fragments_of_macro_rules_work_everywhere() {
    assert_eq!(integers::parse_expr("10 - [1, 2,] + 4"), Ok(3));
    assert_eq!(bytes::parse_expr("1; 2"), Ok(2));
}

mod outer {
    const LEVEL: u8 = 1;

    pub mod inner {
        const LEVEL: u8 = 2;

        univocal::grammar! {
            pub mod parser;
            use super::LEVEL as NEAR;
            use super::super::LEVEL as FAR;
            pub s -> [u8; 3] { () => [NEAR, FAR, super::LEVEL] }
        }
    }
}

#[test]
fn super_is_the_module_around_the_call() {
    assert_eq!(outer::inner::parser::parse_s(""), Ok([2, 1, 2]));
}
