//! Past each limit there is one error that names it, and the stack holds.

use crate::{errors, lexer, parse, spec};

/// Runs `test` with half of the stack that the compiler gives a macro.
fn on_half_the_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(4 << 20);
    thread.spawn(test).unwrap().join().unwrap();
}

fn assert_refused(items: String, message: &'static str) {
    on_half_the_stack(move || assert_eq!(errors(&parse(&items).diagnostics), [message]));
}

fn assert_regex_refused(regex: &str, message: &str) {
    let (lexer, diagnostics) = lexer(&spec(&format!("token T = {regex:?}; pub s {{ T }}")));
    assert!(lexer.is_none());
    assert_eq!(errors(&diagnostics), [message]);
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), inside, &close.repeat(depth)].concat()
}

fn numbered(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn nesting() {
    let message = "too many nested groups, repetitions and arguments: the limit is 32";
    for (open, close) in [("(", ")"), ("f<", ">"), ("", "?")] {
        let rule = |depth| {
            format!(
                "pub s {{ {} }} f<T> {{ T }}",
                nested(open, "\"a\"", close, depth)
            )
        };
        let allowed = rule(32);
        on_half_the_stack(move || drop(spec(&allowed)));
        assert_refused(rule(10_000), message);
    }
    let chain = numbered(40, |at| format!("f{at}<T> {{ f{}<T?> }}", at + 1));
    assert_refused(
        format!(r#"pub s {{ f0<"a"> }} {chain} f40<T> {{ T }}"#),
        message,
    );
}

#[test]
fn nesting_in_types() {
    let message = "too many brackets and operators in one type: the limit is 64";
    for (open, close) in [("(", ",)"), ("Box<", ">"), ("& ", ""), ("*const ", "")] {
        let rule = |depth| {
            format!(
                "pub s -> {} {{ () => x }}",
                nested(open, "u8", close, depth)
            )
        };
        let allowed = rule(64);
        on_half_the_stack(move || drop(spec(&allowed)));
        assert_refused(rule(10_000), message);
    }
}

#[test]
fn actions_may_nest_without_limit() {
    let items = format!("pub s -> u8 {{ () => {} }}", nested("-(", "1", ")", 50_000));
    on_half_the_stack(move || assert_eq!(spec(&items).actions.len(), 1));
}

#[test]
fn instances() {
    let chain = |body: &str| {
        let rules = numbered(25, |at| {
            format!(
                "f{at}<T> {{ {} }}",
                body.replace('N', &format!("f{}", at + 1))
            )
        });
        format!(r#"pub s {{ f0<"a"> }} {rules} f25<T> {{ T }} g<T> {{ T }} h<T> {{ T }}"#)
    };
    let message = "too many instances of rules with parameters: the limit is 2000";
    assert_refused(chain("N<g<T>> N<h<T>>"), message);
    let message = "too many characters in an instance's name or type: the limit is 10000";
    assert_refused(chain("N<(T T)>"), message);
    let pairs = nested("pair<", "\"a\"", ">", 30);
    assert_refused(
        format!("pub s {{ {pairs} }} pair<T> -> (T, T) {{ T => x }}"),
        message,
    );
}

#[test]
fn sizes() {
    let tokens = numbered(10_001, |at| format!(r#""{at}" "#));
    assert_refused(
        format!("pub s {{ {tokens} }}"),
        "too many tokens: the limit is 10000",
    );
    let rules = numbered(20_000, |at| format!("_{at} {{ s }}"));
    assert_refused(
        format!("pub s {{ () }} {rules}"),
        "too many rules: the limit is 20000",
    );
    let parameters = numbered(33, |at| format!("T{at},"));
    let message = "too many parameters of one rule: the limit is 32";
    assert_refused(format!("pub s {{ () }} f<{parameters}> {{ s }}"), message);
    let optional = r#""a"? "#.repeat(6);
    let alternatives = format!("{optional},").repeat(800);
    assert_refused(
        format!("pub s {{ {alternatives} }}"),
        "too many productions: the limit is 50000",
    );
}

#[test]
fn small_texts_that_multiply() {
    let (optional, wide) = (r#""a"? "#.repeat(6), r#""a" | "#.repeat(999) + "s");
    let uses = "T | ".repeat(99);
    assert_refused(
        format!("pub s {{ f<({wide})> }} f<T> {{ ({uses} T) }}"),
        "too many productions: the limit is 50000",
    );
    let message = "too many steps to expand the grammar: the limit is 1000000";
    assert_refused(
        format!("pub s {{ ({}) ++ ({wide}) }}", "s ".repeat(2000)),
        message,
    );
    assert_refused(
        format!("pub s {{ f<({wide})> }} f<T> {{ {} }}", "T ".repeat(9000)),
        message,
    );
    assert_refused(
        format!("pub s {{ {optional} {} }}", "s ".repeat(16_000)),
        message,
    );
}

#[test]
fn errors_to_show() {
    let parsed = parse(&format!(
        "pub s {{ {} }}",
        numbered(5000, |at| format!("x{at} "))
    ));
    assert_eq!(
        errors(&parsed.diagnostics)[50..],
        ["too many errors to show: the limit is 50"]
    );
}

#[test]
fn lexers() {
    assert_regex_refused(
        "(a|b)*a(a|b){30}",
        "too many lexer states: the limit is 30000",
    );
    assert_regex_refused(r"\w{200}", "too many lexer states: the limit is 30000");
    assert_regex_refused(
        "((a{999}){999}){999}",
        "too many positions in patterns: the limit is 200000",
    );
    assert_regex_refused(
        "(a?){9000}b",
        "too many steps to build the lexer: the limit is 20000000",
    );
    assert_regex_refused(
        &"a".repeat(20_001),
        "too many bytes in one regex: the limit is 20000",
    );
    assert_regex_refused(
        &nested("(", "a", ")", 5000),
        "invalid regex: exceed the maximum number of nested parentheses/brackets (64)",
    );
}
