use super::Json;

peg::parser! {
    pub grammar json() for str {
        pub rule document() -> Json<'input> = _ value:value() { value }

        rule value() -> Json<'input> = value:bare_value() _ { value }

        rule bare_value() -> Json<'input>
            = text:string() { Json::String(text) }
            / text:number() { Json::Number(text) }
            / "{" _ members:member() ** ("," _) "}" { Json::Object(members) }
            / "[" _ items:value() ** ("," _) "]" { Json::Array(items) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }

        rule member() -> (&'input str, Json<'input>)
            = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'input str = $("\"" ([^ '"' | '\\' | '\0'..='\x1f'] / escape())* "\"")

        rule escape()
            = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
                / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)

        rule number() -> &'input str
            = $("-"? ("0" / ['1'..='9'] digit()*) ("." digit()+)? (['e' | 'E'] ['+' | '-']? digit()+)?)

        rule digit() = ['0'..='9']

        rule _ = [' ' | '\t' | '\r' | '\n']*
    }
}
