//! `univocal convert`.

use crate::draft::Draft;
use crate::helpers::{check, run, source};
use crate::support::grammars;
use univocal_cli::convert::convert;
use univocal_core::model::options::Dialect;

/// Converts `text`, and sees that the macro's front end takes the result and builds the same table.
fn converted(text: &str) -> Option<String> {
    let file = source(text);
    let bison = check(&file).subject?;
    let block = convert(bison.grammar(), bison.review().table.kind, "test");
    let file = source(&block);
    let checked = check(&file);
    let rust = checked
        .subject
        .unwrap_or_else(|| panic!("{block}{:#?}", checked.diagnostics));
    let [before, after] = [bison, rust].map(|subject| {
        let (table, report) = (&subject.review().table, &subject.review().report);
        (
            table.kind,
            table.states.len(),
            table.conflict_counts(),
            report.ambiguities.is_empty(),
        )
    });
    assert_eq!(before, after, "{text}\n{block}");
    Some(block)
}

#[test]
fn names_precedence_and_duplicates_carry_over() {
    let text = r#"%define lr.type ielr
%token NUM PLUS "+" ref UNUSED
%left "+" '+' UNUSED /* allow(lost_words) */
%precedence NEG
%%
my-expr: my-expr PLUS my-expr | my-expr '+' my-expr %prec NUM | '-' my-expr %prec NEG | my_expr | my_expr;
my_expr: NUM { f(); } ref | error '\n' | '\377' "NUM" | _;
_: %empty;
lost: lost;
"#;
    let expected = r##"univocal::grammar! {
    #[table(minimal)]
    pub mod test_grammar;

    // A Bison file has no lexer: each of these matches its name until it is given a pattern.
    token NUM = r"NUM_2";
    token ref_2 = r"ref_2";
    token TOKEN = r"TOKEN";
    token TOKEN__377 = r"TOKEN__377";

    #[allow(lost_words)] left "+" TOKEN;
    precedence NEG;

    pub my_expr_2 {
        my_expr_2 "+" my_expr_2,
        #[prec(none)] my_expr_2 TOKEN my_expr_2,
        #[prec(NEG)] "-" my_expr_2,
        my_expr,
        my_expr,
    }

    action_1 { () } // a mid-rule action

    my_expr {
        NUM action_1 ref_2,
        error "\n",
        TOKEN__377 "NUM",
        __2,
    }

    __2 { () }

    // `lost` is in no word's tree, and is left out.
}
"##;
    assert_eq!(converted(text).unwrap(), expected);
}

#[test]
fn random_grammars_keep_their_tables() {
    grammars::for_all(150, true, |grammar| {
        _ = converted(&Draft::of(Dialect::Bison, grammar).text())
    });
}

#[test]
fn the_module_is_named_after_the_file() {
    let run = run("convert", "9 Lives.y", "%% s: 'a';");
    assert!(
        run.code == 0 && run.out.contains("pub mod _9_lives_grammar;"),
        "{}",
        run.out
    );
}
