use super::Json;
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
document = _{ SOI ~ value ~ EOI }
value = _{ string | number | object | array | yes | no | null }
object = { "{" ~ (string ~ ":" ~ value ~ ("," ~ string ~ ":" ~ value)*)? ~ "}" }
array = { "[" ~ (value ~ ("," ~ value)*)? ~ "]" }
string = @{ "\"" ~ (!("\"" | "\\" | '\u{00}'..'\u{1f}') ~ ANY | "\\" ~ escape)* ~ "\"" }
escape = _{ "\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4} }
number = @{ "-"? ~ ("0" | ASCII_DIGIT+) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
yes = { "true" }
no = { "false" }
null = { "null" }
WHITESPACE = _{ " " | "\t" | "\r" | "\n" }
"#]
struct Grammar;

pub fn document(input: &str) -> Option<Json<'_>> {
    Grammar::parse(Rule::document, input)
        .ok()?
        .next()
        .map(value)
}

fn value(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::string => Json::String(pair.as_str()),
        Rule::number => Json::Number(pair.as_str()),
        Rule::array => Json::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut parts = pair.into_inner();
            let members =
                std::iter::from_fn(|| Some((parts.next()?.as_str(), value(parts.next()?))));
            Json::Object(members.collect())
        }
        Rule::null => Json::Null,
        rule => Json::Bool(rule == Rule::yes),
    }
}
