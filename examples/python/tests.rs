//! Each program here is read or refused as CPython 3.13's `ast.parse` does.

use crate::{Output, read};

fn tree(source: &str) -> String {
    read(source.as_bytes(), Output::Tree).unwrap_or_else(|error| panic!("{source:?}: {error}"))
}

fn error(source: impl AsRef<[u8]>) -> String {
    let shown = source.as_ref().escape_ascii().to_string();
    read(source.as_ref(), Output::Tree).expect_err(&shown)
}

#[test]
fn the_grammar_is_proved_unambiguous() {
    let verdict = crate::parser::grammar::python::VERDICT;
    assert_eq!(verdict, univocal::Verdict::Unambiguous);
}

/// The file has programs, with `⏎` for a line break, and under each what `ast.dump` shows.
#[test]
fn trees_are_those_of_cpython() {
    let lines = Vec::from_iter(include_str!("trees.txt").lines());
    for pair in lines.chunks(2) {
        let expected = format!("Module(body=[{}])\n", pair[1].trim());
        assert_eq!(tree(&pair[0].replace('⏎', "\n")), expected, "{}", pair[0]);
    }
}

#[test]
fn spans_leave_out_decorators_and_what_follows_a_block() {
    let source = "@d\nclass C:\n  'é'; (x)  # note\n\n";
    let shown = read(source.as_bytes(), Output::TreeWithSpans).unwrap();
    for part in [
        "ctx=Load(), lineno=3, col_offset=9, end_lineno=3, end_col_offset=10)",
        "), lineno=3, col_offset=8, end_lineno=3, end_col_offset=11)",
        "], lineno=2, col_offset=0, end_lineno=3, end_col_offset=11)",
    ] {
        assert!(shown.contains(part), "{part} in {shown}");
    }
}

#[test]
fn files_read_alike_however_they_are_saved() {
    let source = "if a:\n    b = '''1\n2''', f'''3\n4\\\n''' \\\n  '5'\n\n  # note\n    c(\n1)\n";
    for saved in [
        source.replace('\n', "\r\n"),
        source.replace('\n', "\r"),
        source.replace("    ", "\t"),
        format!("\u{feff}{source}"),
        source.trim_end().to_owned(),
    ] {
        assert_eq!(tree(&saved), tree(source), "{saved:?}");
    }
    let latin = read(b"#!python\n# coding: latin-1\n'\xe9'", Output::Tree);
    assert_eq!(latin, Ok(tree("'é'")));
    assert_eq!(tree("# nothing"), "Module()\n");
}

#[test]
fn mistakes_are_refused_at_their_place() {
    for (source, place) in [
        ("f() = 1", "1:5:"),
        ("a, b += 1", "1:6:"),
        ("del *a", "1:5:"),
        ("f(a=1, b)", "1:9:"),
        ("f(**a, *b)", "1:8:"),
        ("f(a for a in b, c)", "1:15:"),
        ("def f(*): pass", "1:8:"),
        ("if a:\npass", "2:1:"),
        ("if a:\n  b\n c", "3:1:"),
        ("if a:\n\tb\n        c", "3:1:"),
        ("try: a\nexcept* b: c\nexcept d: e", "3:8:"),
        ("match a:\n case 1 + 2: pass", "2:11:"),
        ("x = 1.real", "1:7:"),
        ("x = 012", "1:6:"),
        ("\u{feff}\u{feff}x", "1:1:"),
        ("x = '''a'", "1:5:"),
        ("x = f'{a'", "1:9:"),
        ("x = f'}'", "1:7:"),
        ("f'{lambda x: 1}'", "1:4:"),
        ("x = 1 \\\n", "1:7:"),
    ] {
        let error = error(source);
        assert!(error.starts_with(place), "{source:?}: {error}");
    }
}

#[test]
fn what_the_grammar_allows_is_checked_further() {
    for (source, message) in [
        (
            "def f(a=1, /, b): pass",
            "1:7: a parameter without a default follows one with a default",
        ),
        (
            "match a:\n case b as _: pass",
            "2:12: `_` cannot be bound here",
        ),
        ("f'{a! r}'", "1:5: a conversion is `!s`, `!r` or `!a`"),
        (
            "b'é'",
            "1:1: a bytes literal can hold only ASCII characters",
        ),
        ("b'' f''", "1:1: bytes cannot be joined to a string"),
        (r"'\x4'", "1:1: an escape has too few hexadecimal digits"),
        (
            r"'\U00110000'",
            "1:1: an escape is past the last character of Unicode",
        ),
        (r"'\N{EM_DASH}'", r"1:1: `\N` names no character"),
        ("\n# \0", "2:3: a source file cannot hold a null byte"),
        (
            "# coding: uft-8",
            "1:11: cannot decode this file as `uft-8`",
        ),
    ] {
        assert_eq!(error(source), message);
    }
    assert_eq!(error(b"x\n'\xff'"), "2:2: this is not UTF-8");
}

#[test]
fn any_depth_is_parsed_printed_and_freed() {
    const DEPTH: usize = 10_000;
    let nest = |open: &str, close: &str| open.repeat(DEPTH) + "x" + &close.repeat(DEPTH);
    for (source, node) in [
        (nest("[", "]") + " = 1", "List("),
        (nest("-", ""), "UnaryOp("),
        (nest("", ".a"), "Attribute("),
        (nest("lambda: ", ""), "Lambda("),
        (nest("f'{", "}'"), "JoinedStr("),
        (
            format!("match x:\n case {}: pass", nest("[", "]")),
            "MatchSequence(",
        ),
        ("if x: y\nel".repeat(DEPTH) + "se: z", "If("),
    ] {
        assert_eq!(tree(&source).matches(node).count(), DEPTH, "{node}");
    }
}
