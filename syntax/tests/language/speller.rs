//! Words are spelled as text that reads back, and that is found whenever there is one.

use crate::lexer::{random_regex, tokens};
use crate::longest_match;
use crate::support::grammars::word;
use univocal_core::build::lexer::{Accept, Dfa};
use univocal_core::model::grammar::TokenId;
use univocal_core::model::spelling::Speller;
use univocal_core::support::Rng;
use univocal_syntax::{Checked, compile};

fn checked(items: &str) -> Option<Checked> {
    let tokens = format!("mod parser; {items}").parse().unwrap();
    compile(tokens, &quote::quote!(univocal), |_| {}, &mut |_| {}).checked
}

fn spell(declarations: &str, names: &str) -> Option<String> {
    let checked = checked(&format!("{declarations} pub s {{ {names} }}")).unwrap();
    let spelled = checked.spell(&word(&checked.spec.grammar, names))?;
    Some(spelled.text)
}

fn read(dfa: &Dfa, mut text: &str) -> Option<Vec<TokenId>> {
    let mut word = Vec::new();
    while !text.is_empty() {
        let (accept, len) = longest_match(dfa, text)?;
        if let Accept::Token(token) = accept {
            word.push(token);
        }
        text = &text[len..];
    }
    Some(word)
}

#[test]
fn tokens_get_their_plainest_texts() {
    let tokens = r#"token NUM = r"\d+"; token NAME = r"[\w--\d]\w*"; token TEXT = "'[^']+'";"#;
    assert_eq!(spell(tokens, r#"NUM "+" NAME TEXT"#).unwrap(), "0 + a 'a'");
    assert_eq!(spell(tokens, r#"NAME "a""#).unwrap(), "b a");
}

#[test]
fn tokens_are_parted_by_what_the_grammar_skips() {
    let number = r#"token NUM = "[0-9]+";"#;
    let spell = |skip: &str, names| spell(&format!("{number} {skip}"), names);
    assert_eq!(spell("skip none;", r#"NUM "+" NUM"#).unwrap(), "0+0");
    assert_eq!(spell(r#"skip "_+";"#, "NUM NUM").unwrap(), "0_0");
    assert_eq!(
        spell(r#"skip ";.*"; skip "\n";"#, "NUM NUM").unwrap(),
        "0\n0"
    );
    assert_eq!(spell("skip none;", "NUM NUM"), None);
    assert_eq!(spell("", "NUM error"), None);
}

#[test]
fn another_text_of_a_token_is_taken_where_the_plainest_would_run_on() {
    let tokens = r#"skip none; token NAME = "[a-z]+"; token UNIT = "a0|%%%";"#;
    assert_eq!(spell(tokens, "NAME UNIT").unwrap(), "a%%%");
}

#[test]
fn whatever_a_lexer_reads_can_be_spelled() {
    let (mut rng, mut words) = (Rng::new(3), 0);
    for _ in 0..300 {
        let regexes = [(); 3].map(|()| random_regex(&mut rng, &["a", "b", "[ab]", "[ c]"], 2));
        let skip = rng.pick(&["", "skip none;", r#"#[priority(9)] skip "cc?";"#]);
        let Some(lexer) = checked(&tokens(&regexes, skip)) else {
            continue;
        };
        let dfa = lexer.lexer.as_ref().unwrap();
        for _ in 0..40 {
            let text = String::from_iter((0..6).map(|_| rng.pick(&['a', 'b', 'c', ' '])));
            if let Some(word) = read(dfa, &text) {
                let spelled = lexer.spell(&word).map(|it| read(dfa, &it.text));
                assert_eq!(spelled, Some(Some(word)), "{text:?} for {regexes:?} {skip}");
                words += 1;
            }
        }
    }
    assert!(words > 1000, "only {words} texts were read");
}
