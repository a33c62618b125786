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
