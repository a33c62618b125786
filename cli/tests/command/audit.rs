//! The precedence audit.

use crate::helpers::{check, diagnostic, diagnostics, source};
use crate::support::{KINDS, brute, grammars};
use std::cell::Cell;
use univocal_core::build::lr::Table;
use univocal_core::decide::lost_words::losses;
use univocal_core::model::grammar::Associativity;
use univocal_core::support::Budget;

const TRAILING: &str = r#"pub s { e "+" "!", e } e { e "+" e, "a" }"#;

#[test]
fn the_words_that_people_lose_are_named() {
    let statements = r#"pub b { stat* } stat { var "=" exp } exp { "nil", #[prefer(shift)] prefix }
        prefix { var, prefix "(" ")", "(" exp ")" } var { "x", prefix "." "x" }"#;
    let cases = [
        (&*format!(r#"right "+"; {TRAILING}"#), "a + a + !"),
        (
            r#"pub s { #[prefer(reduce)] "if" s, "if" s "else" s, "x" }"#,
            "if if x else x else x",
        ),
        (
            r#"pub s { "{" l ","? "}" } l { #[prefer(shift)] "a", "a" "," l }"#,
            "{ a , }",
        ),
        (
            r#"pub s { t "<" ">", e "<" e } t { #[prefer(reduce)] "a" } e { "a" }"#,
            "a < a",
        ),
        (
            r#"left "+"; pub e { e "+" e, e "+" e "+" "!", "a" }"#,
            "a + a + !",
        ),
        (statements, "x = x ( nil ) . x = nil"),
    ];
    for (items, word) in cases {
        let warning = diagnostic(items);
        assert_eq!(warning.message, format!("precedence rejects `{word}`"));
        assert!(!warning.is_error());
    }
}

#[test]
fn what_is_meant_or_loses_nothing_passes_in_silence() {
    let quiet = [
        &*format!(r#"left "+"; {TRAILING}"#),
        &*format!(r#"#[allow(lost_words)] right "+"; {TRAILING}"#),
        r#"pub s { #[prefer(reduce)] #[allow(lost_words)] "if" s, "if" s "else" s, "x" }"#,
        r#"pub s { #[prefer(shift)] "if" s, "if" s "else" s, "x" }"#,
        r#"pub s { a, b } a { #[prefer(reduce)] "x" } b { ("x" | "y") }"#,
        r#"pub s { a, b } a { #[prefer(reduce)] #[allow(lost_words)] "x" } b { "x" }"#,
        r#"nonassoc "<"; left "+"; precedence "!"; pub e { b, "!" e, "a" } b { e "<" e, e "+" e }"#,
    ];
    for items in quiet {
        assert_eq!(diagnostics(items), [], "{items}");
    }
}

#[test]
fn an_alternative_that_precedence_leaves_unused_is_a_warning() {
    let cases = [
        (
            r#"pub s { a, b } a { #[prefer(reduce)] "x" } b { "x", "y" }"#,
            r#"with the end of input next, the parser is made to end the alternative `"x"` in `a`"#,
        ),
        (
            r#"left "+"; pub e { e "+" e, e "+" e "+" c, "a" } c { "a" }"#,
            r#"with `"+"` next, the parser is made to end `e "+" e` in `e`"#,
        ),
        (
            r#"pub s { a "x"* } a { #[prefer(reduce)] (), "x" }"#,
            r#"with `"x"` next, the parser is made to end the empty alternative of `a`"#,
        ),
    ];
    for (items, note) in cases {
        let warning = diagnostic(items);
        assert_eq!(warning.message, "precedence leaves this alternative unused");
        assert_eq!(warning.notes, [format!("{note} instead")]);
    }
    // Where it costs a word too, that is the one warning.
    let warning = diagnostic(r#"pub s { a "x"? } a { #[prefer(reduce)] (), "x" }"#);
    assert_eq!(warning.message, "precedence rejects `x x`");
}

#[test]
fn a_bison_file_allows_a_loss_in_a_comment() {
    let warnings = |comment| {
        let text = format!("%right '+' {comment}\n%% s: e '+' '!' | e; e: e '+' e | 'a';");
        check(&source(&text)).diagnostics.len()
    };
    assert_eq!(
        (warnings("/* sums */"), warnings("/* allow(lost_words) */")),
        (1, 0)
    );
}

#[test]
fn a_declaration_that_settles_nothing_is_a_warning() {
    let level = diagnostic(r#"left "+"; pub e { e "+" "a", "a" }"#);
    assert_eq!(level.message, "this precedence level settles nothing");
    let prefer = diagnostic(r#"pub e { #[prefer(shift)] "a" }"#);
    assert_eq!(
        prefer.message,
        "`#[prefer]` on this alternative settles nothing"
    );
}

#[test]
fn an_ordinary_table_of_operators_needs_few_steps() {
    let levels: String = (0..30).map(|it| format!("left op{it}; ")).collect();
    let alternatives: String = (0..30).map(|it| format!("E op{it} E | ")).collect();
    let grammar = grammars::grammar(&format!("{levels} E: {alternatives} op0 E | ( E ) | a"));
    let (table, mut budget) = (
        Table::build(&grammar, KINDS[1]).unwrap(),
        Budget::new(u64::MAX),
    );
    assert_eq!(losses(&grammar, &table, &mut budget), []);
    assert!(budget.used() < 15_000, "{} steps", budget.used());
}

#[test]
fn every_lost_word_is_derived_and_rejected_and_few_losses_are_missed() {
    let (lossy, found) = (Cell::new(0), Cell::new(0));
    grammars::for_all(400, true, |grammar| {
        for kind in [KINDS[1], KINDS[3]] {
            let table = Table::build(grammar, kind).unwrap();
            let losses = losses(grammar, &table, &mut Budget::new(20_000));
            for loss in &losses {
                assert!(brute::trees_of(grammar, loss.entry, &loss.word) > 0);
                assert_eq!(brute::runs_of(grammar, &table, loss.entry, &loss.word), 0);
            }
            let may_mean_it = grammar
                .levels
                .iter()
                .any(|it| it.associativity == Associativity::NonAssoc);
            let loses = |entry| {
                brute::runs(grammar, &table, entry, 4).len() < brute::trees(grammar, entry, 4).len()
            };
            if !table.settled.is_empty() && !may_mean_it && grammar.entries.ids().any(loses) {
                lossy.set(lossy.get() + 1);
                found.set(found.get() + usize::from(!losses.is_empty()));
            }
        }
    });
    let (lossy, found) = (lossy.get(), found.get());
    println!("the audit names a word for {found} of {lossy} tables that lose a short one");
    assert!(lossy >= 15 && found * 100 >= lossy * 90);
}
