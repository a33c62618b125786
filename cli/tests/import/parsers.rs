//! Each `.rs` in `grammars` is what `convert` prints for its neighbour, and is compiled here. Run
//! with `UNIVOCAL_BLESS=1` to rewrite them.
//!
//! Each `.txt` has inputs, and what the parser that LALRPOP 0.23 or grmtools 0.15 generates makes
//! of them.

// Some grammars have tokens that cannot win.
#![allow(deprecated)]

use crate::helpers::command;
use std::fmt::Debug;
use std::path::PathBuf;

include!("grammars/conditions.rs");
include!("grammars/external.rs");
include!("grammars/groups.rs");
include!("grammars/levels.rs");
include!("grammars/lexing.rs");
include!("grammars/positions.rs");
include!("grammars/recovery.rs");
include!("grammars/spaces.rs");
include!("grammars/values.rs");

mod lines {
    include!("grammars/lines.rs");
}

mod sums {
    include!("grammars/sums.rs");
}

#[derive(Debug, PartialEq)]
enum Tok<'a> {
    Sign(char),
    Num(u32),
    Pair { key: &'a str, value: Option<u32> },
    Other,
}

#[derive(Debug, PartialEq)]
struct Failure(u32);

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/import/grammars")
}

#[test]
fn the_compiled_blocks_are_what_the_command_prints() {
    let mut compared = 0;
    for entry in std::fs::read_dir(folder()).unwrap() {
        let path = entry.unwrap().path();
        if !path
            .extension()
            .is_some_and(|it| it == "lalrpop" || it == "y")
        {
            continue;
        }
        let output = command().arg("convert").arg(&path).output().unwrap();
        assert!(output.status.success(), "{path:?}");
        let (printed, saved) = (
            String::from_utf8(output.stdout).unwrap(),
            path.with_extension("rs"),
        );
        if std::env::var_os("UNIVOCAL_BLESS").is_some() {
            std::fs::write(&saved, &printed).unwrap();
        }
        assert_eq!(printed, std::fs::read_to_string(saved).unwrap());
        compared += 1;
    }
    assert_eq!(compared, 11);
}

fn assert_agrees<T: Debug>(name: &str, parse: impl Fn(&'static str) -> Result<T, ()>) {
    let cases = std::fs::read_to_string(folder().join(name)).unwrap().leak();
    assert!(cases.contains("→ Some"));
    for (input, expected) in cases.lines().map(|it| it.split_once(" → ").unwrap()) {
        assert_eq!(format!("{:?}", parse(input).ok()), expected, "{input}");
    }
}

#[test]
fn values_are_those_of_lalrpop() {
    assert_agrees("values.txt", |it| values::parse_Top(it).map_err(drop));
    let error = values::parse_Top("all (300)").unwrap_err();
    assert_eq!(error.custom(), Some(&"too large"));
}

#[test]
fn precedence_is_that_of_lalrpop() {
    assert_agrees("levels.txt", |it| levels::parse_Top(it).map_err(drop));
}

#[test]
fn tokens_are_those_of_lalrpop() {
    assert_agrees("lexing.txt", |it| lexing::parse_Top(it).map_err(drop));
    assert_agrees("spaces.txt", |it| spaces::parse_Top(it).map_err(drop));
}

#[test]
fn conditions_hold_as_in_lalrpop() {
    assert_agrees("conditions.txt", |it| {
        conditions::parse_Top(it).map_err(drop)
    });
    assert_eq!(conditions::parse_Flag("on"), Ok(false));
}

#[test]
fn positions_are_those_of_lalrpop() {
    assert_agrees("groups.txt", |it| groups::parse_Top(it).map_err(drop));
    assert_agrees("positions.txt", |it| positions::parse_Top(it).map_err(drop));
}

#[test]
fn external_tokens_keep_their_payloads_and_the_state_its_generics() {
    let mut log = Vec::<u64>::new();
    let mut parse = |tokens: Vec<Tok<'static>>| {
        let tokens = tokens.into_iter().enumerate();
        let tokens = tokens.map(|(at, token)| (Ok::<_, Failure>(token), at..at + 1));
        external::parse_Top(tokens, &mut log, 2).map_err(univocal::Error::into_custom)
    };
    assert_eq!(
        parse(vec![Tok::Num(1), Tok::Sign('+'), Tok::Num(2)]).unwrap(),
        "6"
    );
    let (key, value) = ("a", Some(1));
    assert_eq!(
        parse(vec![
            Tok::Pair { key, value },
            Tok::Sign('+'),
            Tok::Sign('-')
        ])
        .unwrap(),
        r#"(("a", Some(1)), Sign('+'), '-') 3"#
    );
    assert_eq!(
        parse(vec![Tok::Num(u32::MAX)]),
        Err(Some(Failure(u32::MAX)))
    );
    assert_eq!(parse(vec![Tok::Other]), Err(None));
    assert_eq!(log, [1, 2, u32::MAX.into()]);
}

#[test]
fn the_errors_that_an_action_gathers_still_arrive() {
    let (text, mut errors) = ("say a; a a; quote b  c;", Vec::new());
    let parsed = recovery::parse_Top_recovering(text, &mut errors, text);
    assert_eq!(parsed.value.unwrap(), [Some("a"), None, Some("b  c")]);
    assert_eq!(
        Vec::from_iter(errors.iter().map(|it| it.skipped())),
        vec![7..10; 1]
    );
}

#[test]
fn values_are_those_of_grmtools() {
    assert_agrees("sums.txt", |it| sums::sums_y::parse_Expr(it).map_err(drop));
    let text = "a = b\n  C=d";
    let parsed = lines::lines_y::parse_Lines(text, "at ", lines::Lexer(text));
    assert_eq!(parsed.unwrap(), ["at 1:5 a = b", "at 2:5 C=d"]);
}

#[test]
fn a_repaired_token_is_an_error_to_its_action_as_in_grmtools() {
    let parsed = sums::sums_y::parse_Expr_recovering("(1 + 2");
    assert_eq!((parsed.value, parsed.errors.len()), (Some(Ok(3)), 1));
    assert_eq!(
        sums::sums_y::parse_Expr_recovering("#").value,
        Some(Err(()))
    );
}
