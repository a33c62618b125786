//! One grammar for Lua, written out for univocal and for grmtools. The build script uses it too.

pub const TOKENS: [(&str, &str); 3] = [
    ("NAME", "[A-Za-z_][A-Za-z0-9_]*"),
    (
        "NUMBER",
        r"0[xX][0-9a-fA-F]+|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?",
    ),
    (
        "STRING",
        r#"\x22([^\x22\\\n]|\\(?s:.))*\x22|'([^'\\\n]|\\(?s:.))*'|\[\[([^\]]|\][^\]])*\]\]"#,
    ),
];

pub const SKIPS: [&str; 3] = [r"[\x20\t\r\n]+", r"--[^\n]*", r"--\[\[([^\]]|\][^\]])*\]\]"];

/// Each rule with its alternatives.
pub fn rules() -> Vec<(&'static str, Vec<&'static str>)> {
    let mut rules = Vec::<(_, Vec<_>)>::new();
    let lines = include_str!("../../grammars/lua.txt").lines();
    for (name, rest) in lines
        .filter(|it| !it.starts_with('#'))
        .filter_map(|it| it.split_once(": "))
    {
        if rules.last().is_none_or(|rule| rule.0 != name) {
            rules.push((name, Vec::new()));
        }
        rules
            .last_mut()
            .expect("it was just added")
            .1
            .extend(rest.split(" | "));
    }
    rules
}
