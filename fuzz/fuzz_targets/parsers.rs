//! Generated parsers on any text: plain LR, generalised LR, and each of those with recovery.

#![no_main]

use univocal::{Error, ErrorKind, Limits, Recovered, Tree};

univocal::grammar! {
    mod plain;

    token NUM = r"[0-9]+(\.[0-9]+)?";
    token NAME = r"\p{XID_Start}\p{XID_Continue}*";
    token TEXT = r#""([^"\\]|\\.)*""#;
    skip r"\s+|#[^\n]*";

    nonassoc "<";
    left "+" "-";
    right "..";

    pub program -> usize { all:statement* => all.iter().sum() }

    statement -> usize {
        "let"i NAME "=" size:expr ";" => size,
        "{" size:program "}" => size,
        error ";" => 0,
    }

    expr -> usize {
        l:expr ("<" | "+" | "-" | "..") r:expr => l + r,
        "[" all:expr **? "," "]" => all.iter().sum(),
        "(" error ")" => 0,
        number:NUM =>? number.parse::<u8>().map(usize::from),
        (NAME | TEXT) => 1,
    }
}

univocal::grammar! {
    // One step finds nothing, so the ambiguous sums are left for the parser to meet.
    #[search(steps = 1)]
    #[undecided(allow)]
    mod forking;

    pub program -> usize { all:item* => all.len() }

    item { term ";", "<" palindrome ">", "!" hidden ";", error ";" }
    term { "x", term "+" term, "(" term ++ "," ")", "(" name ++ "," ")" "=>" "x", "(" error ")" }
    name { "x" }
    palindrome { "a" palindrome "a", "b" palindrome "b", () }
    hidden { nothing hidden "a", "b" }
    nothing { () }
}

const LIMITS: Limits = Limits::work(50_000, 16);

/// The three ways to parse one text must tell one story.
fn agree(
    text: &str,
    value: Result<usize, Error>,
    tree: Result<Tree, Error>,
    all: Recovered<usize>,
) {
    let errors = || {
        value
            .as_ref()
            .err()
            .into_iter()
            .chain(tree.as_ref().err())
            .chain(&all.errors)
    };
    for error in errors() {
        assert!(text.get(error.span()).is_some() && !error.to_string().is_empty());
    }
    for node in tree.iter().flat_map(|tree| tree.root().descendants()) {
        assert_eq!(text.get(node.span()), Some(node.text()));
    }
    if errors().any(|error| error.kind() == ErrorKind::WorkLimit) {
        return;
    }
    assert_eq!(value.is_ok(), all.errors.is_empty());
    match value {
        Ok(value) => assert!(tree.is_ok() && all.value == Some(value)),
        // A tree runs no actions, so it does not see them fail.
        Err(error) => assert!(error.custom().is_some() || tree.err() == Some(error)),
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    agree(
        text,
        plain::parse_program(text),
        plain::parse_program_tree(text),
        plain::parse_program_recovering(text),
    );
    agree(
        text,
        forking::parse_program_with(text, LIMITS),
        forking::parse_program_tree_with(text, LIMITS),
        forking::parse_program_recovering_with(text, LIMITS),
    );
});
