use super::Json;

univocal::grammar! {
    /// Whether `null` follows a `plain` or a `loud` shows only at the token after it.
    pub mod json;

    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    skip r"[ \t\r\n]+";

    pub value -> Json<'input> {
        plain "null" => Json::Null,
        loud "null" "!" => Json::Null,
        "true" => Json::Bool(true),
        "false" => Json::Bool(false),
        text:NUMBER => Json::Number(text),
        text:STRING => Json::String(text),
        "[" items:value ** "," "]" => Json::Array(items),
        "{" members:member ** "," "}" => Json::Object(members),
    }

    member -> (&'input str, Json<'input>) { key:STRING ":" value:value => (key, value) }
    plain { () }
    loud { () }
}
