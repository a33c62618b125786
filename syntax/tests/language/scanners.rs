//! The scanners of actions and of types end where syn, with all of Rust, says that they do.

use crate::{errors, parse};
use proc_macro2::TokenStream;
use quote::ToTokens;
use univocal_core::support::Rng;

/// In a form, `E` stands for an expression, `T` for a type and `P` for a pattern. A `~` stands
/// where a value's type is given `'input`, and `F` is a type in which it is not.
#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "a", "1", "\"s\"", "(a, b)", "[a, b]", "{ a }", "..", "continue 'l", "m!{ a, b }", "m![a, b]",
    "E < E", "E > E", "E << E", "E >> E", "E <= E", "E | E", "E || E", "E & E", "E && E", "E - E",
    "E = E", "E |= E", "E <<= E", "E ..", "E .. E", "..= E", "- E", "! E", "* E", "&mut E",
    "&raw const E", "E ?", "E .await", "E .f::<T, T>()", "E .0", "E (a, b)", "E [a]", "E as T",
    "f::<T, T>", "<T as c::c<T, T>>::f", "<T>::f", "s::s::<T, T> { a, b }", "|| E", "|a, b| E",
    "move |a: T, (b | c): T| E", "async |a, b| E", "|a, b| -> T { a }", "for<'a, 'b> |a, b| E",
    "return E", "break 'l E", "#[a] E", "if E { a }", "if E { a } else { b }",
    "if E { a } else if E { b }", "if let P = E { a }", "if let P = E && E { a }", "match E { }",
    "while E { }", "while let P = E { }", "for P in E { }", "loop { }", "'l: loop { }", "'l: { }",
    "'l: for P in E { }", "unsafe { a }", "const { a }", "async move { a }",
];
#[rustfmt::skip]
const PATTERNS: &[&str] = &[
    "a", "_", "1..", "1..=2", "..=2", "(a, b)", "s { a, b }", "P | P", "| P", "&P", "a @ P",
    "s::<T, T>(a)", "<T as c<T, T>>::a", "-1",
];
#[rustfmt::skip]
const TYPES: &[&str] = &[
    "a", "()", "!", "m!{ a, b }", "m!(a, b)", "a<{ 1 & n }, -1>", "a<'a, '~>", "a<T, T>",
    "a::<T, T>::b", "&~ T", "&~ mut T", "&'a T", "&'a (T, T)", "*const T", "*mut (T,)", "[T]",
    "[T; 3 & n]", "[T; if a < b { &c } else { |a, b| 1 }]", "(T, T)", "<T as c<T, T>>::d<T, T>",
    "fn(F, F)", "fn(F) -> F", "for<'a, 'b> fn(F) -> F", "unsafe extern \"c\" fn(a: F, ...) -> F",
    "dyn a<b = T, c: d<T, T>>", "a<dyn f(F) -> F + '~, T>", "(dyn for<'a> f::(F) + b)",
    "<fn() -> F as c<T>>::d",
];

/// A random text of the kind `mark`. `~` is left in, but not within `F`.
fn text(mark: char, depth: usize, rng: &mut Rng) -> String {
    let forms = match mark {
        'E' => EXPRESSIONS,
        'P' => PATTERNS,
        'T' => TYPES,
        'F' => return written(&text('T', depth, rng)),
        _ => return mark.into(),
    };
    loop {
        let form = forms[rng.below(forms.len())];
        if depth > 0 || !form.contains(['E', 'P', 'T', 'F']) {
            let part = |mark| text(mark, depth.saturating_sub(1), rng);
            return form.chars().map(part).collect();
        }
    }
}

fn written(text: &str) -> String {
    text.replace("'~", "'_").replace('~', "")
}

fn squeezed(tokens: impl ToTokens) -> String {
    tokens.to_token_stream().to_string().replace(' ', "")
}

fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap()
}

#[test]
fn an_action_is_whatever_an_arm_may_be() {
    let (mut rng, mut counts) = (Rng::new(1), [0; 2]);
    for round in 0..3000 {
        let action = written(&text('E', 1 + round % 3, &mut rng));
        for (comma, count) in [",", ""].iter().zip(&mut counts) {
            let arms = format!(r#"match a {{ "a" => {action} {comma} "b" => 0 }}"#);
            let Ok(syn::ExprMatch { arms, .. }) = syn::parse_str(&arms) else {
                continue;
            };
            if arms.len() != 2 || squeezed(&arms[1].pat) != r#""b""# {
                continue;
            }
            *count += 1;
            let next = [r#""b""#, "x:s", "(x, y):s", r#"@all "b""#][rng.below(4)];
            let parsed = parse(&format!(
                r#"pub s {{ "a" => {action} {comma} {next} => 0 }}"#
            ));
            assert_eq!(errors(&parsed.diagnostics), [""; 0], "{action} {comma}");
            let bodies = Vec::from_iter(parsed.spec.actions.iter().map(|it| squeezed(&it.body)));
            assert_eq!(
                bodies,
                [squeezed(tokens(&action)), "0".into()],
                "{action} {comma}"
            );
        }
    }
    assert!(counts[0] > 1500 && counts[1] > 250, "{counts:?}");
}

#[test]
fn a_type_is_whatever_syn_reads_and_borrows_outside_signatures_and_constants() {
    let (mut rng, mut count) = (Rng::new(2), 0);
    for round in 0..1200 {
        let marked = text('T', 1 + round % 2, &mut rng);
        let ty = written(&marked);
        let parsed = parse(&format!("pub s -> {ty} {{ () => 0 }}"));
        let is_type = syn::parse_str::<syn::Type>(&ty).is_ok();
        assert_eq!(errors(&parsed.diagnostics).is_empty(), is_type, "{ty}");
        if is_type {
            count += 1;
            let named = marked.replace("'~", "'input").replace('~', "'input");
            let found = parsed.spec.rule_types.last().unwrap();
            assert_eq!(squeezed(found), squeezed(tokens(&named)), "{ty}");
        }
    }
    assert!(count > 800, "{count}");
}
