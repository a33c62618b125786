//! What an error says, and where it points.

use univocal::{Error, ErrorKind};

univocal::grammar! {
    mod calc;

    #[display("a number")]
    token NUM = r"[0-9]+";
    token TEXT = r"'[^']*'";

    nonassoc "<";
    left "+";

    pub expr -> u8 {
        l:expr "<" r:expr => u8::from(l < r),
        l:expr "+" r:expr =>? l.checked_add(r).ok_or("too much"),
        "(" expr ")",
        n:NUM =>? {
            let n = n.parse()?;
            Ok(n)
        },
        text:TEXT =>? u8::try_from(text.len()),
    }
}

fn error(input: &str) -> Error {
    calc::parse_expr(input).unwrap_err()
}

#[test]
fn a_token_that_calls_for_reductions_before_it_fails_hides_no_expected_token() {
    assert_eq!(
        error("1 + 2)").expected(),
        [r#""<""#, r#""+""#, "end of input"]
    );
    assert_eq!(error("(1 + 2").expected(), [r#""<""#, r#""+""#, r#"")""#]);
}

#[test]
fn what_nonassoc_rejects_is_not_expected() {
    let message = r#"1:7: expected "+" or end of input, found "<""#;
    assert_eq!(error("1 < 2 < 3").to_string(), message);
}

#[test]
fn the_end_is_an_empty_span_after_all_the_text() {
    let error = error("1 +\n");
    assert_eq!((error.span(), error.line(), error.column()), (4..4, 2, 1));
    assert_eq!(error.found(), Some("end of input"));
}

#[test]
fn columns_count_characters_and_lines_end_at_line_feeds() {
    let error = error("1 +\r\n'é😀'\t2");
    assert_eq!((error.span(), error.line(), error.column()), (14..15, 2, 6));
}

#[test]
fn a_leading_byte_order_mark_is_skipped_and_takes_no_column() {
    assert_eq!(calc::parse_expr("\u{feff}7"), Ok(7));
    let first = error("\u{feff})");
    assert_eq!((first.span(), first.column()), (3..4, 1));
    assert_eq!(error("7\u{feff}").kind(), ErrorKind::Lexing);
}

#[test]
fn a_lexing_error_spans_one_character() {
    let error = error("(1 €€");
    assert_eq!((error.span(), error.found()), (3..6, None));
    let message = r#"expected "<", "+" or ")", found unrecognised text `€`"#;
    assert_eq!(error.message().to_string(), message);
}

#[test]
fn quoted_input_is_short_and_harmless_to_a_terminal() {
    let message = error(&format!("1 '\x1b\n{}'", "x".repeat(100))).to_string();
    let quoted = format!("found TEXT `'\\u{{1b}}\\n{}…`", "x".repeat(29));
    assert!(message.ends_with(&quoted), "{message}");
}

#[test]
fn a_failed_action_spans_its_alternative() {
    let sum = error("(200 + 100) ");
    assert_eq!((sum.kind(), sum.span()), (ErrorKind::Action, 1..10));
    assert_eq!(sum.into_custom().as_deref(), Some("too much"));
    let number: Box<dyn std::error::Error + Send + Sync> = error("1 + 256").into();
    let message = "1:5: number too large to fit in target type";
    assert_eq!(number.to_string(), message);
}

univocal::grammar! {
    mod prompt;
    token TEXT = r#""[^"]*""#;
    token LINE = r"'[^'\n]*'";
    token NUM = r"[0-9]+(e[+-][0-9]+)?";
    #[display("\"-word")]
    token WORD = r"[\p{L}\p{M}\u{200d}--a-z]+";
    skip r"\s+";
    skip r"/\*[^*]*\*/";
    pub list { "(" (TEXT | LINE | NUM | "true" | "->")* ")", "-" WORD, "-" "नमस्ते" "-" }
}

#[test]
fn an_input_is_incomplete_just_if_more_text_could_mend_it() {
    for text in [
        "", "(", "(\"a\n", "('a", "(1e", "(1e+", "(tr", "(-", "(/", "() /* a",
    ] {
        assert!(
            prompt::parse_list(text).unwrap_err().is_incomplete(),
            "{text:?}"
        );
    }
    for text in [
        ")", "(?", "('a\n", "(1e ", "() \"a", "() tr", "(tr ", "()(", "(1e)",
    ] {
        assert!(
            !prompt::parse_list(text).unwrap_err().is_incomplete(),
            "{text:?}"
        );
    }
}

#[test]
fn scripts_with_marks_are_quoted_as_typed() {
    let message = |text| prompt::parse_list(text).unwrap_err().to_string();
    assert!(message("क्\u{200d}षे").ends_with("found \"-word `क्\u{200d}षे`"));
    assert!(message("- -").contains("or \"नमस्ते\""));
}

#[test]
fn an_error_is_rendered_with_carets_under_its_text() {
    let render = |text: &str| {
        prompt::parse_list(text)
            .unwrap_err()
            .render(text)
            .to_string()
    };
    let lines = |text: &str| Vec::from_iter(render(text).lines().skip(2).map(str::to_owned));
    assert!(
        render("\u{feff}(\r\n)\t'a'\r\n")
            .starts_with("2:3: expected end of input, found LINE `'a'`\n  |\n")
    );
    assert_eq!(
        lines("\u{feff}(\r\n)\t'a'\r\n"),
        ["2 | )   'a'", "  |     ^^^"]
    );
    assert_eq!(
        lines("('語e\u{301}😀') 漢字"),
        ["1 | ('語e\u{301}😀') 漢字", "  |           ^^^^"]
    );
    assert_eq!(lines("('\x1b'\n"), ["2 | ", "  | ^"]);
    assert_eq!(
        lines("('\x1b') \"a\nb\""),
        ["1 | ('\\u{1b}') \"a", "  |            ^^"]
    );
    let long = lines(&format!("({0}?{0})", "1 ".repeat(100_000)));
    assert_eq!((long[0].chars().count(), long[1].len()), (126, 46));
}

univocal::grammar! {
    mod typed;
    type Error = std::num::ParseIntError;
    token NUM = r"[0-9]+";
    pub byte -> u8 { n:NUM =>? n.parse() }
}

univocal::grammar! {
    mod boxed;
    type Error = Box<dyn std::error::Error + Send + Sync>;
    token NUM = r"[0-9]+";
    pub byte -> u8 { n:NUM =>? n.parse::<u8>() }
}

#[test]
fn the_source_of_a_failed_action_is_its_error() {
    let is_number = |error: &dyn std::error::Error| {
        error
            .source()
            .is_some_and(|it| it.is::<std::num::ParseIntError>())
    };
    assert!(is_number(&typed::parse_byte("256").unwrap_err()));
    assert!(is_number(&boxed::parse_byte("256").unwrap_err()));
    assert!(!is_number(&typed::parse_byte("x").unwrap_err()));
}
