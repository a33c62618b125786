//! The grammar of TOML 1.0.0, after its ABNF.

use crate::document::{self, Document};
use crate::literals;
use crate::value::{Text, Value};

univocal::grammar! {
    pub mod toml(document: &mut Document<'input>);

    skip r"[ \t]+";
    skip r"#[\t -~[:^ascii:]]*";

    #[display("the end of the line")]
    token NEWLINE = r"\r?\n";

    // `1`, `true` and `1979-05-27` are keys where a key may stand, and `1.5` is two of them.
    #[display("a key")] #[contextual]
    token BARE_KEY = r"[A-Za-z0-9_-]+";

    // In `a = [[1]]` these are two brackets each.
    #[contextual] token "[[";
    #[contextual] token "]]";

    #[display("an integer")]
    token INTEGER = r"(?x)
        [+-]? (0 | [1-9](_?[0-9])*)
        | 0x[[:xdigit:]](_?[[:xdigit:]])* | 0o[0-7](_?[0-7])* | 0b[01](_?[01])*";

    #[display("a float")]
    token FLOAT = r"(?x) [+-]? (
        (0 | [1-9](_?[0-9])*) (\.[0-9](_?[0-9])* | (\.[0-9](_?[0-9])*)? [eE][+-]?[0-9](_?[0-9])*)
        | inf | nan
    )";

    #[display("a date")]
    token DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";

    #[display("a time")]
    token TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";

    #[display("a date and time")]
    token DATE_TIME = r"(?x)
        [0-9]{4}-[0-9]{2}-[0-9]{2} [Tt\ ] [0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?
        ([Zz] | [+-][0-9]{2}:[0-9]{2})?";

    #[display("a string")]
    token BASIC = r#"(?x) "(
        [\t\ -~[:^ascii:]--["\\]] | \\(["\\bfnrt] | u[[:xdigit:]]{4} | U[[:xdigit:]]{8})
    )*""#;

    #[display("a multi-line string")]
    token LONG_BASIC = r#"(?x) """("{0,2} (
        [\t\ -~[:^ascii:]--["\\]] | \\(["\\bfnrt] | u[[:xdigit:]]{4} | U[[:xdigit:]]{8})
        | (\\[\ \t]*)? \r?\n
    ))* "{0,2} """"#;

    #[display("a literal string")]
    token LITERAL = r"'[\t -~[:^ascii:]--']*'";

    #[display("a multi-line literal string")]
    token LONG_LITERAL = r"(?x) '''('{0,2} ([\t\ -~[:^ascii:]--'] | \r?\n))* '{0,2} '''";

    /// A file, whose tables go into `document`.
    pub file { expression? ++ NEWLINE }

    expression {
        (key, value):pair =>? document.assign(key, value),
        "[" key:key "]" =>? document.open_table(key),
        "[[" key:key "]]" =>? document.append_table(key),
    }

    pair -> (Vec<Text<'_>>, Value<'_>) { (key "=" value) }
    key -> Vec<Text<'_>> { parts:simple_key ++ "." =>? document::short(parts) }
    simple_key -> Text<'_> { text:BARE_KEY => text.into(), short_string }

    value -> Value<'_> {
        text:(short_string | long_string) => Value::String(text),
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        text:INTEGER =>? literals::integer(text).map(Value::Integer),
        text:FLOAT =>? text.replace('_', "").parse().map(Value::Float),
        text:DATE =>? literals::date(text).map(Value::Date),
        text:TIME =>? literals::time(text).map(Value::Time),
        text:DATE_TIME =>? literals::date_time(text),
        "[" gap items:(value gap) **? ("," gap) "]" =>? document::shallow(Value::Array(items)),
        "{" pairs:pair ** "," "}" =>? document::inline_table(pairs),
    }

    gap { NEWLINE* }

    short_string -> Text<'_> {
        text:BASIC =>? literals::unescape(literals::inside(text, 1)),
        text:LITERAL => literals::inside(text, 1),
    }

    long_string -> Text<'_> {
        text:LONG_BASIC =>? literals::unescape(literals::inside(text, 3)),
        text:LONG_LITERAL => literals::inside(text, 3),
    }
}
