//! A repairing parser with every form of lexing, on any text.

#![no_main]

use univocal::{ErrorKind, Limits, Node};

/// Mostly up to the next `]`, but now and then a length that cannot be.
fn bracketed(opening: &str, rest: &str) -> Option<usize> {
    match opening {
        "[?" => Some(2),
        _ => Some(rest.find(']')? + 1),
    }
}

univocal::grammar! {
    #[recovery(repair)]
    #[allow(deprecated)]
    mod script;

    token NAME = r"\p{XID_Start}\w*";
    #[soft(NAME)] token "with";
    #[contextual] token INT = r"-?[0-9]+";
    token FLOAT = r"[0-9]+\.(?!\.)[0-9]*";
    token STRING = r#""([^"\\\n]|\\[n"])*""#;
    token LONG = r"\[[=?]" => bracketed;
    #[verbatim] token TEXT = r"[^`{]+";
    #[contextual] token REST = r"[^\s#/][^\r\n]*";
    #[contextual] token ">>";
    skip r"#[^\r\n]*";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    #[brackets("(" ")", "{" "}")]
    layout NEWLINE INDENT DEDENT;

    left "..";
    left ">>";
    left "-" "/" "*";

    pub file -> usize { all:line* => all.iter().sum() }

    line -> usize {
        size:expr NEWLINE => size,
        target "=" size:expr NEWLINE => size,
        "with" expr ":" NEWLINE INDENT size:file DEDENT => size,
        "@" ty REST? NEWLINE => 0,
        "!" caught:error! NEWLINE => caught.skipped().len(),
    }

    target { NAME, "(" target ++ "," ")" }
    ty { NAME, NAME "<" ty ">" }

    #[display("an expression")]
    expr -> usize {
        l:expr (".." | ">>" | "-" | "/" | "*") r:expr => l + r,
        "(" all:expr ++ "," ")" => all.iter().sum(),
        "`" (TEXT | "{" expr "}")* "`" => 1,
        number:INT =>? number.parse::<u8>().map(usize::from),
        (NAME | FLOAT | STRING | LONG) => 1,
    }
}

fn check_spans(text: &str, node: Node<'_, '_>) {
    assert_eq!(text.get(node.span()), Some(node.text()));
    for child in node.children().filter(|it| !it.span().is_empty()) {
        assert!(node.span().start <= child.span().start && child.span().end <= node.span().end);
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let limits = Limits::work(50_000, 16).with_errors(8);
    let value = script::parse_file_with(text, limits);
    let all = script::parse_file_recovering_with(text, limits);
    let tree = script::parse_file_tree_recovering_with(text, limits);
    let errors = || {
        value
            .as_ref()
            .err()
            .into_iter()
            .chain(&all.errors)
            .chain(&tree.errors)
    };
    for error in errors() {
        assert!(text.get(error.span()).is_some() && error.render(text).to_string().contains('^'));
        assert!(
            error
                .repair()
                .iter()
                .all(|it| text.get(it.span()).is_some())
        );
    }
    for node in tree.value.iter().flat_map(|tree| tree.root().descendants()) {
        check_spans(text, node);
    }
    if errors().all(|error| error.kind() != ErrorKind::WorkLimit) {
        assert_eq!(value.is_ok(), all.errors.is_empty());
        assert!(value.is_err() || (value.ok() == all.value && tree.errors.is_empty()));
    }
});
