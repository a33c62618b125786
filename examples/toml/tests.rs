use crate::parse;
use serde_json::{Value as Json, json};

fn read(text: &str) -> Json {
    let table = parse(text.as_bytes()).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    table.tagged()
}

fn error(text: impl AsRef<[u8]>) -> String {
    parse(text.as_ref()).err().unwrap_or_default()
}

#[test]
fn the_grammar_is_proved_unambiguous() {
    assert_eq!(
        crate::grammar::toml::VERDICT,
        univocal::Verdict::Unambiguous
    );
}

#[test]
fn each_kind_of_value_is_read() {
    for (text, tag, value) in [
        (
            "-9_223_372_036_854_775_808",
            "integer",
            "-9223372036854775808",
        ),
        ("0xdead_BEEF", "integer", "3735928559"),
        ("+1_0.5e-1", "float", "1.05"),
        ("-nan", "float", "nan"),
        ("true", "bool", "true"),
        ("2000-02-29 # a date", "date-local", "2000-02-29"),
        ("23:59:60.1234567899", "time-local", "23:59:60.123456789"),
        (
            "2001-01-02 03:04:00.5",
            "datetime-local",
            "2001-01-02T03:04:00.500",
        ),
        (
            "2001-01-02t03:04:05-00:30",
            "datetime",
            "2001-01-02T03:04:05-00:30",
        ),
        (r#""é\u00e9\U0001F980\t\"""#, "string", "éé🦀\t\""),
        ("\"\"\"\na \\ \n\n b\"\"\"\"\"", "string", "a b\"\""),
        ("''''a\\\n''''", "string", "'a\\\n'"),
    ] {
        let expected = json!({ "a": { "type": tag, "value": value } });
        assert_eq!(read(&format!("a = {text}")), expected);
    }
}

#[test]
fn a_key_may_look_like_a_value() {
    let text = "1.5 = [[], [[]]]\ntrue = { 2001-01-02 = [] }";
    let expected = json!({ "1": { "5": [[], [[]]] }, "true": { "2001-01-02": [] } });
    assert_eq!(read(text), expected);
}

#[test]
fn headers_and_dotted_keys_build_one_tree() {
    let text = "[a.b]\n[a]\nc.d = []\n[a.c.e]\n[[f]]\n[f.g]\n[[f]]\n'' = [\n{}, # note\n]";
    let a = json!({ "b": {}, "c": { "d": [], "e": {} } });
    assert_eq!(
        read(text),
        json!({ "a": a, "f": [{ "g": {} }, { "": [{}] }] })
    );
}

#[test]
fn files_read_alike_however_they_are_saved() {
    let text = "[a] # note\nb = '''\nc\nd'''\n";
    for saved in [
        text.replace('\n', "\r\n"),
        text.replace(' ', "\t"),
        format!("\u{feff}{text}"),
        text.trim_end().to_owned(),
    ] {
        assert_eq!(read(&saved), read(text));
    }
}

#[test]
fn nothing_is_defined_twice() {
    for text in [
        "a = 1\n'a' = 2",
        "[a]\n[a]",
        "a.b = 1\n[a]",
        "a = {}\n[a.b]",
        "a = {}\na.b = 1",
        "a = []\n[[a]]",
        "[[a]]\n[a]",
    ] {
        assert_eq!(
            error(text),
            r#"2:1: the key "a" is defined already"#,
            "{text}"
        );
    }
    assert_eq!(
        error("[a.b]\n[a]\nb.c = 1"),
        r#"3:1: the key "b" is defined already"#
    );
}

#[test]
fn mistakes_are_refused_at_their_place() {
    for (text, expected) in [
        ("a = 2100-02-29", "1:5: the month has no such day"),
        ("a = 24:00:00", "1:5: there is no such time"),
        (
            "a = 2001-01-02T03:04:05+24:00",
            "1:5: there is no such offset",
        ),
        (
            "a = 9223372036854775808",
            "1:5: this does not fit in 64 bits",
        ),
        (
            r#"a = "\ud800""#,
            "1:5: an escape is not a Unicode scalar value",
        ),
        (r#"a = "\q""#, r"1:6: bad escape `\q` in a string"),
        ("a = { b = 1, }", "1:14: expected"),
        ("a = [{ b = 1\n}]", "1:13: expected"),
        ("a = 1\rb = 2", "1:6: expected"),
        ("[[a] ]", "1:4: expected"),
    ] {
        assert!(
            error(text).starts_with(expected),
            "{text:?}: {}",
            error(text)
        );
    }
    assert_eq!(error(b"\n# \xff"), "2:3: this is not UTF-8");
}

#[test]
fn depth_has_a_limit() {
    let key = |parts| vec!["a"; parts].join(".");
    let arrays = |depth| "[".repeat(depth) + &"]".repeat(depth);
    let deepest = read(&format!("[[{0}]]\n{0} = {1}", key(200), arrays(200)));
    assert_eq!(deepest.to_string().matches(['[', '{']).count(), 601);
    assert!(error(format!("a = {}", arrays(50_000))).ends_with("more than 200 levels"));
    assert!(error(format!("[{}]", key(50_000))).ends_with("more than 200 parts"));
}
