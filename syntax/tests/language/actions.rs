//! An action ends where Rust's own parser would end it.

use crate::{errors, parse, spec};
use proc_macro2::TokenStream;

/// Checks that `action` is read whole, when `separator` parts it from the next alternative.
fn reads_whole(action: &str, separator: &str) {
    for next in [
        r#""b""#,
        "x:t",
        "(x, y):t",
        r#"#[prefer(shift)] "b""#,
        r#"@all "b""#,
    ] {
        let items = format!(r#"pub s {{ "a" => {action} {separator} {next} => 0 }} t {{ "c" }}"#);
        let bodies = Vec::from_iter(spec(&items).actions.iter().map(|it| it.body.to_string()));
        let written = action.parse::<TokenStream>().unwrap().to_string();
        assert_eq!(
            bodies.join(" ; ").replace(' ', ""),
            written.replace(' ', "") + ";0"
        );
    }
}

#[test]
fn commas_in_generics_and_closures_do_not_end_an_action() {
    for action in [
        "HashMap::<u8, Vec<(u8, u8)>>::new()",
        "x.collect::<Result<_, _>>()?.len()",
        "f::<fn(u8) -> u8, { 1 + 2 }>()",
        "<Map<A, B> as Trait<C, D>>::new()",
        "1 + <Map<A, B>>::LEN",
        "a < <Map<A, B>>::LEN",
        "|a, b| a | b",
        "|| a || b",
        "move |a: Map<A, B>, b| -> Map<A, B> { a }",
        "&mut |a, b| |c, d| a < c",
        "for<'a, 'b> |a: &'a u8, b: &'b u8| -> () {}",
        "return |a, b| a",
        "x as Map<A, B>",
        "x as *const a::Map<A, B> as usize",
        "x as &'static dyn Trait<A, B>",
        "x as fn(A, B) -> Map<A, B>",
        "x as <A as Trait<B, C>>::Map<D, E>",
    ] {
        reads_whole(action, ",");
    }
}

#[test]
fn operators_do_not_hide_the_comma_after_an_action() {
    for action in [
        "a < b",
        "a << b",
        "a <= b",
        "a | b",
        "a || b",
        "a? < b",
        "a? | b",
        "f(a) < b[0] | c",
        "x as u8 <= b",
        "x as _ < b",
        "x as (u8) | b",
        "x as u8 | b",
        "a.await < b",
        "a..",
        "'a' < b",
        "if a < b { c } else { d } < e",
        "if let A | B = c { d } else { e }",
        "Point { x, y }",
        "'outer: loop { break 'outer }",
    ] {
        reads_whole(action, ",");
    }
}

#[test]
fn two_comparisons_are_not_one_list_of_generics() {
    let spec = spec(r#"pub s -> bool { "a" => a < b, "b" => c > d }"#);
    assert_eq!(spec.actions.len(), 2);
}

#[test]
fn an_action_that_ends_in_a_block_needs_no_comma() {
    for action in [
        "{ a }",
        "if a { b } else if c { d } else { e }",
        "if let Point { x } = a { b }",
        "match a { _ => b }",
        "for Point { x } in a {}",
    ] {
        reads_whole(action, "");
    }
    reads_whole("match a { _ => b }.len()", ",");
}

#[test]
fn any_other_action_does() {
    let parsed = parse(r#"pub s -> u8 { "a" => f(1) "b" => 2 }"#);
    assert_eq!(errors(&parsed.diagnostics), ["expected `,` after this"]);
}
