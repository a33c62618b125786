//! `#[recovery(repair)]`, `error!`, and the names of rules in messages.

use univocal::{Caught, ErrorKind, Limits};

univocal::grammar! {
    #[recovery(repair)]
    mod script;

    token NAME = r"[a-z]+";
    token NUM = r"[0-9]+";
    token TEXT = r#""[^"\n]*""#;
    left "==" "!=" "<" ">" "<=" ">=";
    left "+" "-" "|" "^";
    left "*" "/" "%" "&";

    pub block -> String { all:statement* => all.join(" ") }
    statement -> String {
        "let" name:NAME "=" value:expr ";" => format!("{name}={value}"),
        "if" test:expr "then" body:block "end" => format!("if({test}){{{body}}}"),
        "return" value:expr ";" => format!("return({value})"),
        name:NAME "(" all:expr ** "," ")" ";" => format!("{name}({})", all.join(",")),
    }
    #[display("an expression")]
    pub expr -> String {
        text:(NAME | TEXT) => text.to_owned(),
        digits:NUM =>? digits.parse::<u8>().map(|it| it.to_string()),
        "(" expr ")",
        l:expr op:("==" | "!=" | "<" | ">" | "<=" | ">=" | "+" | "-" | "|" | "^" | "*" | "/" | "%" | "&") r:expr => format!("[{l}{op}{r}]"),
    }
}

fn repaired(text: &str) -> (String, Vec<String>) {
    let parsed = script::parse_block_recovering(text);
    assert_eq!(
        parsed.errors[0].span().start,
        script::parse_block(text).unwrap_err().span().start
    );
    (
        parsed.value.unwrap(),
        parsed.errors.iter().map(ToString::to_string).collect(),
    )
}

#[test]
fn a_repair_is_said_in_the_users_terms() {
    for (text, value, message) in [
        ("let a = (1 + 2;", "a=[1+2]", "1:15: missing `)`"),
        ("f(a,, b);", "f(a,b)", "1:5: unexpected `,`"),
        ("f(a b);", "f(a,b)", "1:5: missing `,`"),
        (
            "if a = b then end",
            "if([a==b]){}",
            "1:6: `=` where `==` belongs",
        ),
        ("let a = ;", "a=", "1:9: missing expression"),
        ("let = 1;", "=1", "1:5: missing NAME"),
        (
            "if a then f(); f();",
            "if(a){f() f()}",
            "1:20: missing `end`",
        ),
        (
            "retrun 1 + 2;",
            "return([1+2])",
            "1:8: `retrun` where `return` belongs at 1:1",
        ),
        (
            "f((((((((a",
            "f(a)",
            "1:11: missing `)`, `)`, `)`, `)` and 5 more",
        ),
    ] {
        assert_eq!(
            repaired(text),
            (value.to_owned(), vec![message.to_owned()]),
            "{text}"
        );
    }
}

#[test]
fn each_mistake_is_reported_once() {
    let (value, errors) = repaired("let a = 1 let b = (2; f(a b); g(\"x);\n let c = 3;");
    assert_eq!(value, "a=1 b=2 f(a,b) g() c=3");
    assert_eq!(
        errors[..3],
        [
            "1:11: missing `;`",
            "1:21: missing `)`",
            "1:27: missing `,`"
        ]
    );
    assert_eq!(errors[3..], ["1:33: unclosed TEXT"]);
}

#[test]
fn what_no_few_edits_mend_is_skipped() {
    let (value, errors) = repaired(&format!("f(); {} let a = 1;", ") = , then ".repeat(30)));
    assert_eq!((&*value, errors.len()), ("f() a=1", 1));
}

#[test]
fn a_run_of_bad_characters_is_one_error() {
    for count in [3, 200_000] {
        let parsed = script::parse_block_recovering(&format!("f(); {} g();", "?".repeat(count)));
        assert_eq!(parsed.value.unwrap(), "f() g()");
        assert_eq!(
            parsed
                .errors
                .iter()
                .map(univocal::Error::span)
                .collect::<Vec<_>>(),
            vec![5..5 + count; 1]
        );
    }
}

#[test]
fn a_failed_action_is_reported_and_the_parse_goes_on() {
    let parsed = script::parse_block_recovering("let a = 300; f();");
    assert_eq!(parsed.value.unwrap(), "a= f()");
    assert_eq!(
        parsed
            .errors
            .iter()
            .map(univocal::Error::kind)
            .collect::<Vec<_>>(),
        [ErrorKind::Action]
    );
}

univocal::grammar! {
    #[recovery(repair)]
    mod sums;
    token NUM = r"[0-9]+";
    pub sum -> u8 { l:sum "+" r:number => l + r, number }
    number -> u8 { digits:NUM =>? digits.parse() }
}

#[test]
fn an_action_that_fails_on_an_inserted_token_adds_no_error() {
    let parsed = sums::parse_sum_recovering("1 + 2 +");
    assert_eq!((parsed.value, parsed.errors.len()), (Some(3), 1));
    assert_eq!(sums::parse_sum_recovering("").errors.len(), 1);
}

#[test]
fn the_caller_may_cap_the_errors() {
    let parse = |most| {
        script::parse_block_recovering_with(
            &"f(a b); ".repeat(5),
            Limits::DEFAULT.with_errors(most),
        )
    };
    assert_eq!((parse(5).value.is_some(), parse(5).errors.len()), (true, 5));
    assert_eq!((parse(2).value, parse(2).errors.len()), (None, 2));
}

#[test]
fn a_tree_marks_what_is_missing_and_what_is_skipped() {
    let tree = script::parse_block_tree_recovering(") f(a,, b); return (1; ?")
        .value
        .unwrap();
    let call = r#"(statement "f" "(" (expr "a") "," (skipped ",") (expr "b") ")" ";")"#;
    let exit = r#"(statement "return" (expr "(" (expr "1") (missing ")")) ";")"#;
    assert_eq!(
        tree.to_string(),
        format!(r#"(block (skipped ")") {call} {exit} (skipped "?"))"#)
    );
    let missing = tree
        .root()
        .descendants()
        .find(|node| node.is_missing())
        .unwrap();
    assert_eq!(
        (missing.span(), missing.text(), tree.root().span()),
        (21..21, "", 0..24)
    );
}

#[test]
fn a_long_list_of_expected_tokens_is_cut_to_what_helps() {
    let error = script::parse_block("f(;").unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"1:3: expected an expression or ")", found ";""#
    );
    assert_eq!(error.expected().len(), 5);
    let error = script::parse_block("f((a;").unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with(r#"1:5: expected ")", "==", "#),
        "{error}"
    );
    assert!(
        error.to_string().ends_with(r#" or 10 more, found ";""#),
        "{error}"
    );
}

univocal::grammar! {
    #[recovery(repair)]
    mod lines;
    token NAME = r"[a-z]+";
    #[brackets("(" ")")]
    layout NEWLINE INDENT DEDENT;

    pub all -> String { all:line* => all.join(" ") }
    line -> String {
        name:NAME "(" NAME ** "," ")" NEWLINE => name.to_owned(),
        "if" NAME ":" NEWLINE INDENT inner:all DEDENT => format!("if({inner})"),
    }
}

#[test]
fn a_repair_of_a_bracket_or_an_indent_mends_the_lines_after_it() {
    for text in [
        "if a:\n  f(x\n  g(y)\nh()\n",
        "if a:\n  f(x)\n    g(y)\nh()\n",
        "if a:\n  f((x)\n  g(y)\nh()",
    ] {
        let parsed = lines::parse_all_recovering(text);
        assert_eq!(
            (parsed.value.as_deref(), parsed.errors.len()),
            (Some("if(f g) h"), 1),
            "{text:?}"
        );
    }
}

#[derive(Clone, Copy)]
enum Token {
    Open,
    Close,
    Number(u8),
}

univocal::grammar! {
    #[recovery(repair)]
    mod pairs;
    extern Token { "(" = Token::Open, ")" = Token::Close, "number"(n: u8) = Token::Number(n) }
    pub all -> Vec<u8> { ("(" "number" ")")* }
}

#[test]
fn an_external_token_whose_value_is_read_is_never_inserted() {
    let parse = |text: &str| {
        let token = |letter| match letter {
            b'(' => Token::Open,
            b')' => Token::Close,
            digit => Token::Number(digit - b'0'),
        };
        let tokens = text
            .bytes()
            .zip(0..)
            .map(|(it, at)| (Ok::<_, String>(token(it)), at..at + 1));
        let mut parsed = pairs::parse_all_recovering(tokens);
        assert_eq!(parsed.errors.len(), 1);
        (
            parsed.value.unwrap(),
            parsed.errors.remove(0).locate(text).to_string(),
        )
    };
    assert_eq!(parse("(1(2)"), (vec![1, 2], "1:3: missing `)`".to_owned()));
    assert_eq!(parse("(12)"), (vec![1], "1:3: unexpected `2`".to_owned()));
    assert_eq!(parse("(1)()").0, [1]);
}

univocal::grammar! {
    mod calls;
    token NAME = r"[a-z]+";
    pub all -> Vec<Option<Caught>> { call* }
    call -> Option<Caught> {
        NAME "(" ")" ";" => None,
        "[" unit:error "]" => {
            let () = unit;
            None
        }
        caught:error! ";" => Some(caught),
    }
}

#[test]
fn an_action_gets_the_error_that_its_error_stands_for() {
    let parsed = calls::parse_all_recovering("[a];\nf(); g(x y; ? ;");
    let caught = parsed
        .value
        .unwrap()
        .into_iter()
        .flatten()
        .collect::<Vec<_>>();
    assert_eq!(caught.len(), 3);
    assert_eq!(
        caught[1].to_string(),
        r#"2:8: expected ")", found NAME `x`"#
    );
    assert_eq!(caught[1].to_string(), parsed.errors[2].to_string());
    assert_eq!(
        (caught[1].skipped(), caught[2].error().kind()),
        (10..15, ErrorKind::Lexing)
    );
    let tree = calls::parse_all_tree_recovering("g(x y;").value.unwrap();
    assert_eq!(tree.to_string(), r#"(all (call (skipped "g(x y") ";"))"#);
}
