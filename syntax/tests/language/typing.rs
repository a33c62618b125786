//! An editor expands a grammar at every keystroke. No state of it may cause a panic.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;
use univocal_syntax::{Compilation, compile};

const WITH_LEXER: &str = r#"
    /// Every form there is.
    #[search(max_len = 20, steps = 1_000)] #[undecided(allow)] #[table(lalr)]
    pub(crate) mod all<'a, T: Into<u8>>(arena: &'a mut Vec<T>) where T: Clone;
    use std::{fmt, ops::Range as Span};
    type Error = Box<dyn fmt::Debug>;
    #[priority(-1)] #[display("a number")] token NUM = r"[0-9]+";
    token "end"i;
    skip " +";
    #[allow(lost_words)] left "+" "-";
    precedence NEG;
    list<X, S> -> Vec<X> { X **? S }
    e -> i64 {
        l:e op:("+" | "-")@at r:e => f::<u8, _>(l, op, at, r),
        #[prec(NEG)] @all "-" mut x:e => { x }
        n:NUM =>? n.parse(),
        "[" (a, b):(e ":" e) _:"!"? "]" => |x, y| a as T<A, B>,
        #[prefer(shift)] "(" error ")" => 0,
    }
    pub s { list<e, ","> "end"i+, () }
"#;

const WITH_EXTERN: &str = r#"
    mod tokens;
    extern Token<'input> { "+" = Token::Plus, NUM(n: i64, s: &str) = Token::Num { n, s } }
    pub s -> Vec<(i64, &str)> { NUM ++ "+" }
"#;

fn compiled(tokens: TokenStream) -> Compilation {
    let compilation = compile(tokens, &quote!(univocal), |_| {}, &mut |_| {});
    assert!(compilation.has_errors() || compilation.checked.is_some());
    for diagnostic in &compilation.diagnostics {
        assert!((diagnostic.site.0 as usize) < compilation.sites.len());
    }
    compilation
}

/// `text` with its open brackets closed, as an editor closes them, unless it ends inside a token.
fn closed(text: &str) -> Option<TokenStream> {
    let mut open = Vec::new();
    for mark in text.chars() {
        match "([{".find(mark) {
            Some(kind) => open.push(&")]}"[kind..=kind]),
            None if ")]}".contains(mark) => _ = open.pop(),
            None => {}
        }
    }
    let closing = String::from_iter(open.into_iter().rev());
    let endings = [format!("{text}\n{closing}"), format!("{text}\"{closing}")];
    endings.iter().find_map(|text| text.parse().ok())
}

#[test]
fn every_prefix_gives_an_error_until_the_entry_point_has_an_alternative() {
    for grammar in [WITH_LEXER, WITH_EXTERN] {
        assert!(!compiled(grammar.parse().unwrap()).has_errors());
        let named = grammar.find("mod ").unwrap() + "mod x".len();
        let last_body = grammar.rfind("{ ").unwrap();
        for end in 0..grammar.len() {
            if let Some(compilation) = closed(&grammar[..end]).map(compiled) {
                assert!(
                    compilation.has_errors() || end > last_body,
                    "{}",
                    &grammar[..end]
                );
                assert_eq!(compilation.interface.is_some(), end >= named);
            }
        }
    }
}

/// Each stream that `change` makes of `tokens` at one position, at any depth.
fn edits(tokens: TokenStream, change: fn(&mut Vec<TokenTree>, usize)) -> Vec<TokenStream> {
    let (tokens, mut streams) = (Vec::from_iter(tokens), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let mut copy = tokens.clone();
        change(&mut copy, at);
        streams.push(copy.into_iter().collect());
        if let TokenTree::Group(group) = token {
            for inside in edits(group.stream(), change) {
                let mut copy = tokens.clone();
                copy[at] = Group::new(group.delimiter(), inside).into();
                streams.push(copy.into_iter().collect());
            }
        }
    }
    streams
}

#[test]
fn one_slip_gives_few_errors() {
    let changes: [fn(&mut Vec<TokenTree>, usize); 3] = [
        |tokens, at| drop(tokens.remove(at)),
        |tokens, at| tokens.insert(at, tokens[at].clone()),
        |tokens, at| {
            let before = at.saturating_sub(1);
            tokens.swap(before, at);
        },
    ];
    for (grammar, change) in [WITH_LEXER, WITH_EXTERN]
        .iter()
        .flat_map(|it| changes.map(|by| (it, by)))
    {
        for tokens in edits(grammar.parse().unwrap(), change) {
            let diagnostics = compiled(tokens.clone()).diagnostics;
            let errors = crate::errors(&diagnostics);
            assert!(errors.len() <= 5, "{errors:#?} for {tokens}");
        }
    }
}
