//! Bison files as they really are. The counts are those that Bison 3.8.2 gives.

use crate::helpers::{check, run, source};
use serde_json::json;
use univocal_cli::bison::read;

/// The productions of `text`, but for those that the reader adds for start symbols.
fn productions(text: &str) -> Vec<String> {
    let parsed = read(text);
    let (grammar, _) = parsed
        .grammar
        .unwrap_or_else(|| panic!("{:#?}", parsed.diagnostics));
    let written = grammar.productions.iter().skip(grammar.entries.len());
    let lines = written.map(|production| {
        let rhs = production
            .rhs
            .iter()
            .map(|&it| format!(" {}", grammar.name(it)));
        format!(
            "{}:{}",
            grammar.rules[production.lhs].name,
            rhs.collect::<String>()
        )
    });
    lines.collect()
}

/// Each message, with the text that it points at.
fn complaints(text: &str) -> Vec<(String, &str)> {
    let parsed = read(text);
    let complaints = parsed.diagnostics.into_iter();
    complaints
        .map(|it| (it.message, &text[parsed.sites[it.site].clone()]))
        .collect()
}

fn counts(text: &str) -> [u64; 3] {
    let report = run("check --json --steps 0 --first", "g.y", text).json();
    let conflicts = &report["conflicts"];
    [
        &report["states"],
        &conflicts["shift_reduce"],
        &conflicts["reduce_reduce"],
    ]
    .map(|it| it.as_u64().unwrap())
}

#[test]
fn code_is_skipped_whatever_it_holds() {
    let text = r#"
%{
  const char *s = "%}"; /* %} */ // %}
%}
%code requires { struct A { int x; }; }
%union value { std::map<int, int> *m; }
%define api.value.type {std::variant<int>}
%name-prefix="p"
%pure_parser
%destructor { free ($$); } <*> <> A
%token <std::vector<std::pair<int, int>>> A <auto() -> int> B 0x102, C 300
%%
s[all]: A[first] { puts("}\"}"); c = '}'; q = '\''; /* } */ // } \
   }
   if (x <<% 1) <% y; %> } | B
t : C
%%
int main() { ' %% "
"#;
    assert_eq!(productions(text), ["s: A", "s: B", "t: C"]);
}

#[test]
fn a_mid_rule_action_is_an_empty_rule_before_its_alternative() {
    let text = "%left 'b' %% s: 'a' {} <int>{}[n] 'b' {} %prec 'b' | {} {};";
    let expected = ["$@1:", "$@2:", "s: 'a' $@1 $@2 'b'", "$@3:", "s: $@3"];
    assert_eq!(productions(text), expected);
    assert_eq!(counts("%% s: {} 'a' 'b' | 'a' 'c';"), [8, 1, 0]);
}

#[test]
fn tokens_are_spelled_as_bison_prints_them() {
    let text = r#"%left "+" %token PLUS "+" NUM 300 _("number") 'z' "zed" %%
        s: PLUS NUM 'z' "\x41" '\x41' '\101' '\033' '\n' '\'' '\"' '\\' '\?' '\377' error YYerror YYUNDEF LATE;
        %token LATE "late";"#;
    let expected = r#"s: "+" "number" "zed" "\x41" 'A' 'A' '\033' '\n' '\'' '"' '\\' '?' '\377' error error $undefined "late""#;
    assert_eq!(productions(text), [expected]);
}

#[test]
fn a_token_numbered_zero_is_the_end_marker() {
    assert_eq!(
        counts("%token END 0 \"end\" %% s: 'a' | 'a' END;"),
        [5, 1, 0]
    );
    assert_eq!(
        counts("%token END 9 \"end\" %% s: 'a' | 'a' END;"),
        [5, 0, 0]
    );
}

#[test]
fn precedence_is_bisons() {
    let rules = "%% e: e '+' e | 'a';";
    assert_eq!(counts(&format!("%left '+' {rules}")), [6, 0, 0]);
    assert_eq!(counts(&format!("%binary '+' {rules}")), [6, 0, 0]);
    assert_eq!(counts(&format!("%precedence '+' {rules}")), [6, 1, 0]);
    assert_eq!(
        counts(&format!("%no-default-prec %left '+' {rules}")),
        [6, 1, 0]
    );
    assert_eq!(
        counts("%left '+' %% e: e '+' e %prec NEW | 'a';"),
        [6, 1, 0]
    );
    assert_eq!(counts(&format!("{rules} %right '+';")), [6, 0, 0]);
    let levels = "%token END 0 %no-default-prec %left END '+'";
    assert_eq!(counts(&format!("{levels} {rules}")), [6, 1, 0]);
    let named = "%% e: e '+' e %prec END | 'a';";
    assert_eq!(counts(&format!("{levels} {named}")), [6, 0, 0]);
}

#[test]
fn the_table_is_that_of_lr_type() {
    let rules = "%% s: 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd'; x: 'e'; y: 'e';";
    assert_eq!(counts(rules), [14, 0, 2]);
    assert_eq!(counts(&format!("%define lr.type ielr {rules}")), [15, 0, 0]);
    assert_eq!(
        counts(&format!("%define lr.type {{canonical-lr}} {rules}")),
        [15, 0, 0]
    );
}

#[test]
fn start_symbols_are_entry_points() {
    assert_eq!(counts("%start t %% s: s s | 'a'; t: 'b';"), [4, 0, 0]);
    let text = "%start t s %% s: s s | 'a'; t: 'b';";
    assert_eq!(counts(text), [10, 1, 0]);
    let report = run("check --json", "g.y", text).json();
    assert_eq!(
        report["ambiguities"][0],
        json!({"word": ["'a'", "'a'", "'a'"], "entry": "s"})
    );
}

#[test]
fn expect_hides_nothing() {
    let text = "%expect 1 %glr-parser %% e: e '+' e %expect 1 | 'a';";
    assert_eq!(run("check", "g.y", text).code, 1);
}

#[test]
fn what_is_not_supported_is_named_once() {
    let text = "%define lr.keep-unreachable-state true %rule x %%
        s: 'a' %dprec 1 %merge <f> | 'b' %dprec 2 | %?{ ok } 'c';";
    let named: Vec<_> = complaints(text).into_iter().map(|(_, at)| at).collect();
    assert_eq!(
        named,
        [
            "lr.keep-unreachable-state true",
            "%rule",
            "%dprec",
            "%merge",
            "%?"
        ]
    );
    assert!(read(text).grammar.is_some());
}

#[test]
fn mistakes_are_shown_where_they_are() {
    let cases = [
        (
            "%token A",
            "expected a declaration, or `%%` before the rules",
            "",
        ),
        ("%% s: 'a' { f(", "this `{` is never closed", "{"),
        ("%% s: \"a;\n", "this `\"` is never closed", "\""),
        (
            "%% s: 'ab';",
            "a character token is one byte other than zero, or its escape",
            "'ab'",
        ),
        (
            "%% s: t t;",
            "`t` is not declared as a token, and has no rules",
            "t",
        ),
        (
            "%token s %% s: 'a';",
            "`s` is a token, and cannot be a rule too",
            "s",
        ),
        (
            "%left 'a' %right 'a' %% s: 'a';",
            "`'a'` has a precedence already",
            "'a'",
        ),
        ("%% s: 'a' %prec s;", "`s` is a rule, not a token", "s"),
        (
            "%% s: %empty 'a';",
            "`%empty` in an alternative that is not",
            "%empty",
        ),
        ("%% s: s 'a';", "rule `s` derives nothing", "s"),
        ("%% s: é;", "unexpected character `é`", "é"),
        ("%% 'a';", "expected a rule: a name, then `:`", "'a'"),
    ];
    for (text, message, at) in cases {
        assert_eq!(complaints(text), [(message.to_owned(), at)], "{text}");
        assert!(read(text).grammar.is_none(), "{text}");
    }
}

#[test]
fn nothing_is_dropped_that_bison_would_not_drop() {
    let cases = [
        ("%% s: <s> '&' 'a';", "<s>"),
        ("%% s: 'a' <t>;", "<t>"),
        ("%% s: 'a' <*> {} 'b';", "<*>"),
        ("%% s: [t] 'a';", "[t]"),
        ("%% s: 'a'[x] [y];", "[y]"),
        ("%% s: 'a' ['b'];", "["),
        ("%% s: 'a' %prec 'a' [x];", "[x]"),
        ("%% s: 'a' %?{} [x];", "[x]"),
        ("%% s: 'a' = 'b';", "="),
        ("%% s: 'a' = {};", "="),
        ("%% s: 'a' 3;", "3"),
        ("%% s: 'a' %perc X s s;", "%perc"),
        ("%% s: 'a' %debug s s;", "%debug"),
        ("%% s: 'a' %code {} 'b';", "'b'"),
        ("%% s: 'a' %left 'b' | 'c';", "|"),
        ("%% s: 'a'; %token X; | 'b';", "|"),
        ("%% s: 'a' #line 3 'b'\n;", "#"),
        ("%% s: %empty %empty;", "%empty"),
        ("%token A _(\"a\") %% s: _(\"a\");", "\"a\""),
        ("%token A %locations B %% s: A;", "B"),
        ("%token A \"a\" \"b\" %% s: A;", "\"b\""),
        ("%nterm 'u' %% s: 'a' | 'u';", "'u'"),
        ("%lefft X %% s: 'a';", "%lefft"),
        ("%no-defualt-prec %% s: 'a';", "%no-defualt-prec"),
        ("%infix '+' %% s: s '+' s | 'a';", "%infix"),
        ("%define lr.typ ielr %% s: 'a';", "lr.typ"),
        (
            "%define lr.type ielr %define lr.type lalr %% s: 'a';",
            "lr.type lalr",
        ),
        ("%token A 300 B 0x12c %% s: A | B;", "B"),
        ("%token A 0 B 0 %% s: A | B;", "B"),
        ("%token A 65 %% s: A | 'A';", "A"),
        ("%token 'a' 0 %% s: 'a';", "'a'"),
        ("%token END 0 %% s: YYEOF;", "YYEOF"),
        ("%% s: \"\\q\";", "\"\\q\""),
        ("%% s: '\\u41';", "'\\u41'"),
    ];
    for (text, at) in cases {
        assert!(read(text).grammar.is_none(), "{text}");
        assert_eq!(complaints(text)[0].1, at, "{text}");
    }
    let misspelt = read("%% s: 'a' %perc X;").diagnostics;
    assert_eq!(misspelt[0].helps, ["did you mean `%prec`?"]);
}

#[test]
fn what_the_check_leaves_out_is_warned_of() {
    let cases = [
        ("%% s: 'a'; t: t t {} 'b' | 'b';", "rule `t` is unreachable"),
        ("%% s: 'a' %prec HIHG;", "`HIHG` is not declared"),
        ("%% s: 'a' , 'b';", "a bare `,` is white space to Bison"),
        (
            "%type <x> t %% s: 'a';",
            "`t` is not declared as a token, and has no rules",
        ),
        (
            "%token A \"a\" B \"a\" %% s: A | B;",
            "`\"a\"` is the alias of two tokens",
        ),
        (
            "%token error \"a\" %% s: error | \"a\";",
            "`\"a\"` is no alias: its token has `error`",
        ),
    ];
    for (text, message) in cases {
        let messages = Vec::from_iter(complaints(text).into_iter().map(|it| it.0));
        assert_eq!(messages, [message]);
        assert_eq!(run("check", "g.y", text).code, 0, "{text}");
    }
    assert_eq!(complaints("%token A, B %% s: A %prec B | B %prec 'c';"), []);
}

#[test]
fn warnings_do_not_crowd_an_error_out() {
    let unreached: String = (0..60).map(|it| format!("r{it}: 'a';")).collect();
    let run = run("check", "g.y", format!("%% s: s s | 'a'; {unreached}"));
    assert!(
        run.out.starts_with("error: ambiguous grammar"),
        "{}",
        run.out
    );
}

#[test]
fn code_ends_where_it_does_for_bison() {
    assert_eq!(productions("%% s: 'a' { %> ; t: 'b' };"), ["s: 'a'"]);
    assert_eq!(productions("%% s: 'a' { /\\\n* } */ };"), ["s: 'a'"]);
    assert_eq!(productions("%% s: 'a' { // \\ \n } 'b' {\n };"), ["s: 'a'"]);
    assert_eq!(
        productions("%% s: 'a'\n#line 3 \"g.y\"\n'b';"),
        ["s: 'a' 'b'"]
    );
}

#[test]
fn the_macros_limits_hold_here_too() {
    let tokens: String = (0..10_001).map(|it| format!("%left T{it} ")).collect();
    let text = format!("{tokens} %% s: T0;");
    assert_eq!(
        complaints(&text),
        [("too many tokens: the limit is 10000".to_owned(), "%%")]
    );
    let undefined: String = (0..1000).map(|it| format!(" t{it}")).collect();
    assert_eq!(complaints(&format!("%% s:{undefined};")).len(), 50);
}

#[test]
fn every_prefix_of_a_file_is_checked_or_refused() {
    let text = "%{ é %}\n%token <t> A 1 _(\"é\")\n%left '\\n'\n%%\ns[x]: s '\\n' s {\"\\é\"} %prec A | A;\n%%";
    for (end, _) in text.char_indices() {
        let source = source(&text[..end]);
        let checked = check(&source);
        assert!(checked.subject.is_some() || checked.diagnostics.iter().any(|it| it.is_error()));
        assert!(
            checked
                .sites
                .iter()
                .all(|span| text.get(span.clone()).is_some())
        );
    }
}
