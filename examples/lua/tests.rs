//! Each program here is accepted or refused as `luac5.4 -p` does.

use crate::parser::ast::{Block, Expr, Statement};
use crate::read;

fn parse(source: &[u8]) -> Result<Block<'_>, String> {
    crate::parse(source, Box::leak(Box::default())).map(|(chunk, _)| chunk)
}

fn value(text: &str, show: impl Fn(&Expr) -> String) -> String {
    let source = format!("return {text}");
    show(&parse(source.as_bytes()).unwrap().results.unwrap()[0])
}

fn brackets(expr: &Expr) -> String {
    match expr {
        Expr::Number(text) => (*text).to_owned(),
        Expr::Unary(op, inner) => format!("({op:?} {})", brackets(inner)),
        Expr::Binary(left, op, right) => format!("({} {op:?} {})", brackets(left), brackets(right)),
        _ => panic!("{expr:?} is not arithmetic"),
    }
}

#[test]
fn the_grammar_is_proved_unambiguous() {
    assert_eq!(
        crate::parser::grammar::lua::VERDICT,
        univocal::Verdict::Unambiguous
    );
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (text, expected) in [
        ("-1 ^ -2 ^ 3", "(Negate (1 Power (Negate (2 Power 3))))"),
        (
            "1 - 2 - #3 * 4",
            "((1 Subtract 2) Subtract ((Length 3) Multiply 4))",
        ),
        (
            "1 .. 2 .. 3 << 4",
            "((1 Concatenate (2 Concatenate 3)) ShiftLeft 4)",
        ),
        (
            "1 or 2 and 3 < 4 | 5",
            "(1 Or (2 And (3 Less (4 BitOr 5))))",
        ),
    ] {
        assert_eq!(value(text, brackets), expected);
    }
}

#[test]
fn strings_are_decoded() {
    let text = |expr: &Expr| match expr {
        Expr::String(bytes) => String::from_utf8(bytes.to_vec()).unwrap(),
        _ => panic!("{expr:?} is no string"),
    };
    assert_eq!(
        value(r"'\x41\66\u{43}\u{e9}\u{1f980}\z  \t\''", text),
        "ABCé🦀\t'"
    );
    assert_eq!(value("[==[\n]] ]=]\r\n]==]", text), "]] ]=]\n");
}

#[test]
fn a_bracket_after_a_call_goes_on_with_the_call() {
    let statements = |source| parse(source).unwrap().statements;
    assert!(matches!(
        statements(b"a = f\n(g)()")[..],
        [Statement::Assign(..)]
    ));
    assert!(matches!(
        statements(b"f()\n(g)()")[..],
        [Statement::Call(_)]
    ));
    assert_eq!(statements(b"f();(g)()").len(), 3);
    assert!(parse(b"a = f\n(g).x = 1").is_err());
}

#[test]
fn unusual_programs_are_accepted() {
    for source in [
        "",
        "#!/usr/bin/lua\nreturn;",
        "\u{feff}# a first line\r\nx = #y",
        "x = 0x.8p-1 + 3. + .5e+3 // 0XfE",
        "--[==[ ]] ]==] f{1, a = 2; [3] = 4,}'s':m[[t]] --[= comment",
        "local a <const>, b <close> = ... function a.b:c(x, ...) return ... end",
        "for i = 1, 2 do goto next local x ::next:: ; end",
        "do ::a:: end ::a:: while 1 do do break end goto a end",
        "local x <const> = 1; function f(x) x = 2 end",
    ] {
        assert_eq!(parse(source.as_bytes()).err(), None, "{source}");
    }
}

#[test]
fn mistakes_are_refused_at_their_line() {
    for (source, error) in [
        (
            "goto 3x",
            "1: expected a name, found a malformed number `3x`",
        ),
        (
            "goto 1..2",
            "1: expected a name, found a malformed number `1..2`",
        ),
        ("\n#!lua", "2: only the first line may start with `#`"),
        ("x = 'a\nb'", "1: unclosed string"),
        (r"x = '\256'", "1: an escape is too large"),
        ("\n--[=[ ]]", "2: unclosed comment"),
        ("local x <final>", "1: unknown attribute `final`"),
        (
            "local x <close>, y <close>",
            "1: a second `<close>` in one declaration",
        ),
        (
            "local x <const> = 1\nfunction f() x = 2 end",
            "2: assignment to a constant",
        ),
        (
            "while 1 do f = function() break end end",
            "1: `break` outside a loop",
        ),
        (
            "function f() return ... end",
            "1: this function takes no `...`",
        ),
        ("goto a do ::a:: end", "1: no such label is visible"),
        ("::a:: do\n::a:: end", "2: this label exists already"),
        (
            "repeat goto a local x ::a:: until x",
            "1: this jumps into the scope of a variable",
        ),
        ("goto 1", "1: expected a name, found a number `1`"),
    ] {
        assert_eq!(parse(source.as_bytes()).unwrap_err(), error, "{source}");
    }
}

#[test]
fn strings_and_comments_hold_any_bytes() {
    let chunk = parse(b"return '\xe9\\t', [[\xff]] -- \xfe").unwrap();
    let values = chunk.results.unwrap();
    assert!(matches!(
        values,
        [Expr::String(b"\xe9\t"), Expr::String(b"\xff")]
    ));
    assert!(parse(b"return \xe9").is_err());
}

#[test]
fn deep_programs_give_a_result_or_an_error() {
    let nest = |open: &str, close: &str, depth| {
        format!("return {}x{}", open.repeat(depth), close.repeat(depth)).into_bytes()
    };
    for (open, close) in [("", " + 1"), ("", ".a"), ("{", "}"), ("f(", ")")] {
        let deep = nest(open, close, 20_000);
        assert_eq!(read(&deep, false), Ok(String::new()));
        assert!(
            read(&deep, true)
                .unwrap_err()
                .ends_with("too deep to print")
        );
    }
    assert!(read(&nest("", " + 1", 298), true).is_ok());
    let functions = |depth| read(&nest("function() return ", " end", depth), false);
    assert_eq!(functions(199), Ok(String::new()));
    assert_eq!(functions(20_000).unwrap_err(), "1: too many nested blocks");
}
