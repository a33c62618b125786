//! Tokens for lines and indentation.

use std::ops::Range;

univocal::grammar! {
    mod blocks;
    token NAME = r"[a-z]+";
    #[verbatim] token TEXT = r"[^\r\n]+";
    #[allow(lost_words)]
    skip r"#[^\r\n]*";
    #[brackets("(" ")", "[" "]")]
    layout #[display("a line break")] NEWLINE INDENT DEDENT;

    pub lines -> String { all:line+ => all.join(" ") }
    pub spans -> Vec<Range<usize>> { spanned* }
    pub value { NAME, "(" value* ")", "[" value* "]" }
    spanned -> Range<usize> { line@span => span }
    line -> String {
        name:NAME value? NEWLINE => name.to_owned(),
        name:NAME ":" NEWLINE INDENT inner:lines DEDENT => format!("{name}({inner})"),
        "|" NEWLINE INDENT all:(TEXT NEWLINE)+ DEDENT => all.join("/"),
        error NEWLINE => "?".to_owned(),
    }
}

const TEXT: &str = "# a\na:\n  b (x\n[y] # )\n  )\n\n # c\n  c:\n      d\ne:\n\tf\n";

#[test]
fn every_way_to_save_a_file_reads_alike() {
    let texts = [
        TEXT.replace('\n', "\r\n"),
        TEXT.replace('\n', "\r"),
        format!("\u{feff}{TEXT}  "),
    ];
    for text in texts
        .iter()
        .map(String::as_str)
        .chain([TEXT, TEXT.trim_end()])
    {
        assert_eq!(
            blocks::parse_lines(text).unwrap(),
            "a(b c(d)) e(f)",
            "{text:?}"
        );
    }
}

#[test]
fn the_tokens_widen_no_span() {
    assert_eq!(
        blocks::parse_spans("a:\n  b # c\n\nd\n"),
        Ok(vec![0..6, 12..13])
    );
    let tree = blocks::parse_lines_tree("a:\n b").unwrap();
    let shown =
        r#"(lines (line "a" ":" a line break INDENT (lines (line "b" a line break)) DEDENT))"#;
    assert_eq!((&*tree.to_string(), tree.root().span()), (shown, 0..5));
}

#[test]
fn an_entry_point_that_takes_no_line_break_gets_none() {
    assert_eq!(blocks::parse_value("(a\n b)"), Ok(()));
}

#[test]
fn verbatim_lines_keep_their_indentation_apart() {
    assert_eq!(
        blocks::parse_lines("|\n  a (\n\n  # b  \nc").unwrap(),
        "a (/# b   c"
    );
}

#[test]
fn bad_indentation_is_an_error_on_its_line() {
    let message = |text| blocks::parse_lines(text).unwrap_err().to_string();
    assert_eq!(
        message("a:\n    b\n  c"),
        "3:1: the indentation matches that of no outer block"
    );
    let mixed = "3:1: the indentation mixes tabs and spaces inconsistently";
    assert_eq!(message("a:\n\tb\n        c"), mixed);
    assert_eq!(message("a:\nb"), "2:1: expected INDENT, found NAME `b`");
    assert!(message("a\n  b").starts_with("2:3: expected"));
    assert!(message("a (b\n").ends_with("found end of input"));
}

#[test]
fn recovery_goes_on_at_the_next_line() {
    let parsed = blocks::parse_lines_recovering("a:\n  b : :\n  c\nd");
    assert_eq!(
        (parsed.value.as_deref(), parsed.errors.len()),
        (Some("a(? c) d"), 1)
    );
}
