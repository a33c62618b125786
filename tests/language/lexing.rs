//! Tokens in context, look-ahead, scanning functions, and what is said of text that is no token.

use univocal::ErrorKind;

univocal::grammar! {
    mod config;
    token KEY = r"[a-z]+";
    #[contextual] token VALUE = r"[^\s;][^;]*";
    #[contextual] token "get";

    pub all -> Vec<Option<(&str, &str)>> { entry* }
    entry -> Option<(&str, &str)> {
        "if"? key:KEY "=" value:VALUE ";" => Some((key, value)),
        "[" "get" "]" => None,
        "<" error value:VALUE ";" => Some(("?", value)),
        error ";" => None,
    }
}

#[test]
fn a_contextual_token_competes_only_where_it_can_be_taken() {
    let parsed = config::parse_all("get = if; [get] iffy = a=b;");
    assert_eq!(
        parsed,
        Ok(vec![Some(("get", "if")), None, Some(("iffy", "a=b"))])
    );
    assert_eq!(
        config::parse_all("if if = a;").unwrap_err().found(),
        Some(r#""if""#)
    );
    assert_eq!(
        config::parse_all("a ? b;").unwrap_err().kind(),
        ErrorKind::Lexing
    );
}

#[test]
fn recovery_reads_the_tokens_at_which_it_can_resume() {
    let parsed = config::parse_all_recovering("a ?! b; < 1 2; c = 3;");
    assert_eq!(
        parsed.value,
        Some(vec![None, Some(("?", "1 2")), Some(("c", "3"))])
    );
    assert_eq!(parsed.errors.len(), 2);
}

univocal::grammar! {
    /// Which list this is shows only at its end, and till then the tokens of both can be taken.
    mod undecided;
    #[contextual] token WORD = r"[a-z]+";
    #[contextual] token PATH = r"[a-z]+(/[a-z]+)+";

    pub list -> u8 { words "." => 1, paths "!" => 2 }
    words { (), words WORD }
    paths { (), paths (WORD | PATH) }
}

#[test]
fn the_context_covers_all_stacks_of_an_open_conflict() {
    assert_eq!(undecided::parse_list("a b c ."), Ok(1));
    assert_eq!(undecided::parse_list("a b/c d !"), Ok(2));
    assert_eq!(undecided::parse_list("a b/c .").unwrap_err().span(), 6..7);
}

univocal::grammar! {
    mod soft;
    token NAME = r"[a-z]+";
    #[soft(NAME)] token "as";
    #[soft(NAME)] token "of";
    left "as";
    left "." NAME;

    pub expr -> String {
        name:NAME => name.to_owned(),
        l:expr "as" r:expr => format!("({l} as {r})"),
        "." NAME e:expr => format!("[{e}]"),
        "of" "(" NAME ** "," ")" => "call".to_owned(),
    }
}

#[test]
fn a_soft_keyword_is_a_name_with_the_level_of_one() {
    assert_eq!(
        soft::parse_expr("as as of(of, as) as of").unwrap(),
        "((as as call) as of)"
    );
    assert_eq!(soft::parse_expr(". as a as b").unwrap(), "([a] as b)");
}

fn long(opening: &str, rest: &str) -> Option<usize> {
    match opening {
        "<1" => Some(1),
        "<9" => Some(usize::MAX),
        _ => Some(rest.find('>')? + 1),
    }
}

univocal::grammar! {
    mod texts;
    #[display("a string")]
    token STRING = r#""([^"\\\n\t]|\\[n"]|\\u\{[0-9]+\})*""#;
    token CHAR = r"'[a-z]'";
    token LONG = r"<[0-9]?" => long;
    token UNIT = r"[0-9]+(?=%)|#(?!\d)";
    skip r"\s+";
    #[allow(lost_words)]
    skip r"/\*([^*]|\*+[^*/])*\*+/";

    pub all -> Vec<&str> { item* }
    item -> &str { STRING, CHAR, LONG, UNIT "%", "/", "*", "(" error ")" => "?" }
}

fn message(text: &str) -> String {
    let error = texts::parse_all(text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Lexing);
    error.to_string()
}

#[test]
fn a_look_ahead_sees_one_character_or_the_end() {
    assert_eq!(texts::parse_all("12% #%"), Ok(vec!["12", "#"]));
    assert!(message("12 %").starts_with("1:1: expected"));
    assert!(message("#1%").starts_with("1:1: expected"));
    assert_eq!(
        texts::parse_all("#").unwrap_err().found(),
        Some("end of input")
    );
}

#[test]
fn a_function_says_where_its_token_ends() {
    assert_eq!(texts::parse_all("< 'a' > <1x"), Ok(vec!["< 'a' >", "<1x"]));
    assert_eq!(message("* < 'a'"), "1:3: unclosed LONG");
}

#[test]
fn a_length_past_the_input_or_inside_a_character_is_an_error() {
    for text in ["<1", "<1é", "<9 * *"] {
        assert_eq!(
            message(text),
            "1:1: the function that scans LONG gave a bad length"
        );
        assert_eq!(texts::parse_all_recovering(text).errors.len(), 1);
    }
}

#[test]
fn what_is_not_closed_is_reported_at_its_opening() {
    for text in ["* \"abc", "* \"abc\n\"", "* \"abc\r\n", "* \"abc\\", "* \""] {
        assert_eq!(message(text), "1:3: unclosed string", "{text:?}");
    }
    assert_eq!(message("'ab'"), "1:1: unclosed CHAR");
    assert_eq!(message("* /* 'a' and so on"), "1:3: unclosed comment");
    assert_eq!(texts::parse_all("/* 'a'"), Ok(vec!["/", "*", "'a'"]));
}

#[test]
fn a_bad_escape_is_reported_at_the_escape_and_once() {
    assert_eq!(message(r#""é\n\qb""#), r"1:5: bad escape `\q` in a string");
    assert_eq!(
        message(r#""a\u{12x}""#),
        r"1:3: bad escape `\u{12x` in a string"
    );
    assert_eq!(message("\"a\tb\""), r"1:3: bad character `\t` in a string");
    let parsed = texts::parse_all_recovering(r#"("a\q)b") 'c'"#);
    assert_eq!(
        (parsed.value, parsed.errors.len()),
        (Some(vec!["?", "'c'"]), 1)
    );
}
