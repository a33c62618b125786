//! What a feature costs: each grammar here reads the same input as one without it.

use super::json::Json;
use fastrand::Rng;

/// JSON, with attributes for its module and for its tokens.
macro_rules! json {
    ($(#[$outer:meta])* $name:ident, $(#[$mark:meta])*) => {
        univocal::grammar! {
            $(#[$outer])*
            pub mod $name;

            $(#[$mark])* token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
            $(#[$mark])* token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            $(#[$mark])* token "null";
            skip r"[ \t\r\n]+";

            pub value -> Json<'input> {
                "null" => Json::Null,
                "true" => Json::Bool(true),
                "false" => Json::Bool(false),
                text:NUMBER => Json::Number(text),
                text:STRING => Json::String(text),
                "[" items:value ** "," "]" => Json::Array(items),
                "{" members:(STRING ":" value) ** "," "}" => Json::Object(members),
            }
        }
    };
}

json!(plain,);
json!(contextual, #[contextual]);
json!(
    #[recovery(repair)]
    repairing,
);

/// A key, and its values.
type Entry<'a> = (&'a str, Vec<&'a str>);

univocal::grammar! {
    pub mod lr1;
    token NAME = r"[a-z]+";

    pub settings -> Vec<Entry<'_>> { setting* }
    setting -> Entry<'_> { key:NAME "=" value:NAME ";" => (key, vec![value]), key:NAME "=" "[" all:NAME* "]" => (key, all) }
}

univocal::grammar! {
    /// Whether a name is a key of one kind or the other shows at the second token after it.
    pub mod lr2;
    token NAME = r"[a-z]+";

    pub settings -> Vec<Entry<'_>> { setting* }
    setting -> Entry<'_> { key:single "=" value:NAME ";" => (key, vec![value]), key:several "=" "[" all:NAME* "]" => (key, all) }
    single -> &str { NAME }
    several -> &str { NAME }
}

univocal::grammar! {
    /// Here it shows at the third.
    pub mod lr3;
    token NAME = r"[a-z]+";

    pub settings -> Vec<Entry<'_>> { setting* }
    setting -> Entry<'_> { _:single key:NAME "=" value:NAME ";" => (key, vec![value]), _:several key:NAME "=" "[" all:NAME* "]" => (key, all) }
    single { () }
    several { () }
}

/// Settings of both kinds, a line each.
pub fn settings() -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < super::INPUT_BYTES {
        let [key, one, other] = [(); 3].map(|()| super::word(random, 9));
        text += &match random.bool() {
            true => format!("{key} = {one};\n"),
            false => format!("{key} = [{one} {other}]\n"),
        };
    }
    text
}
