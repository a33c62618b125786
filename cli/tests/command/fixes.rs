//! Every suggestion is followed, as text, and must do what it says.

use crate::draft::Draft;
use crate::helpers::{check, fixed, source};
use crate::support::{brute, grammars};
use std::cell::Cell;
use std::collections::BTreeMap;
use univocal_cli::checked::Subject;
use univocal_core::build::sr::{Chart, Parses, Step};
use univocal_core::explain::mistakes;
use univocal_core::model::grammar::{EntryId, Grammar, ProductionId, TokenId};
use univocal_core::model::options::Dialect::{self, Bison, Macro};
use univocal_core::model::verdict::Verdict;
use univocal_core::support::Budget;

/// The words of up to `len` tokens that the table accepts, with their runs.
fn language(subject: &Subject, len: usize) -> BTreeMap<String, u8> {
    let (grammar, table) = (subject.grammar(), &subject.review().table);
    let words = brute::runs(grammar, table, EntryId(0), len).into_iter();
    words
        .map(|(word, runs)| (grammars::spell(grammar, &word), runs))
        .collect()
}

/// A run in names, which mean the same after an edit.
fn shape(grammar: &Grammar, run: &[Step]) -> Vec<String> {
    let production = |id: ProductionId| {
        let production = &grammar.productions[id];
        format!(
            "{}/{}",
            grammar.rules[production.lhs].name,
            production.rhs.len()
        )
    };
    let steps = run.iter().map(|&step| match step {
        Step::Shift(token) => grammar.tokens[token].name.clone(),
        Step::Reduce(id) => production(id),
    });
    steps.collect()
}

/// Follows each help of the first error, and returns the helps and the verdicts that they lead to.
fn follow(draft: &Draft, len: usize) -> (Vec<String>, Vec<Verdict>) {
    let file = source(&draft.text());
    let checked = check(&file);
    let Some(before) = checked
        .subject
        .as_ref()
        .filter(|it| !it.review().report.ambiguities.is_empty())
    else {
        return Default::default();
    };
    let (review, mut verdicts) = (before.review(), Vec::new());
    let shown = mistakes(before.grammar(), &review.table, &review.report)[0].cases[0].ambiguity;
    let helps = review.diagnostics[0].helps.clone();
    assert!(
        !helps.is_empty(),
        "neither a fix nor a reason for {}",
        draft.text()
    );
    for (help, edited) in fixed(&checked, 0) {
        let context = format!("{helps:#?}\n{}\n{edited}", draft.text());
        let file = source(&edited);
        let after = check(&file).subject.expect(&context);
        let word: Vec<TokenId> = grammars::word(
            after.grammar(),
            &grammars::spell(before.grammar(), &shown.word),
        );
        let mut chart = Chart::new(after.grammar(), &after.review().table);
        match chart
            .parse(shown.entry, &word, &mut Budget::new(u64::MAX))
            .unwrap()
        {
            Parses::One(run) => {
                let promised = shape(
                    before.grammar(),
                    &shown.runs[usize::from(help.starts_with("to keep the second"))],
                );
                assert_eq!(shape(after.grammar(), &run), promised, "{context}");
            }
            Parses::Two(_) if help.contains("tiebreak") => {}
            Parses::Two(_) if review.diagnostics.get(1).is_some_and(|it| it.is_error()) => {}
            other => panic!("the word has {other:?} after {context}"),
        }
        let (old, new) = (language(before, len), language(&after, len));
        assert!(old.keys().eq(new.keys()), "words are lost after {context}");
        verdicts.push(after.review().report.verdict());
    }
    (helps, verdicts)
}

/// The helps for a grammar with one mistake, the first of which leaves it unambiguous.
fn cures(dialect: Dialect, lines: &[&str]) -> Vec<String> {
    let (helps, verdicts) = follow(&Draft::new(dialect, lines), 4);
    assert!(!verdicts.is_empty(), "no fix in {helps:?}");
    assert_eq!(verdicts[0], Verdict::Unambiguous, "{helps:?}");
    helps
}

const ATOM: &str = r#"e: "a""#;
const SUM: &str = r#"e: e "+" e"#;
const DANGLING: [&str; 3] = [r#"s: "if" s"#, r#"s: "if" s "else" s"#, r#"s: "x""#];

#[test]
fn one_operator_gets_either_associativity() {
    let changes = "\n(that changes how Bison parses this word)";
    for (dialect, lines, remark) in [
        (Macro, ["left \"+\";", "right \"+\";"], ""),
        (Bison, ["%left \"+\"", "%right \"+\""], changes),
    ] {
        let helps = [
            format!("to keep the first, add `{}`{remark}", lines[0]),
            format!("to keep the second, add `{}`", lines[1]),
        ];
        assert_eq!(cures(dialect, &[SUM, ATOM]), helps);
    }
}

#[test]
fn ten_operators_get_one_error_and_one_block() {
    let infix =
        ["*", "+", "||", "-", "==", "/", "&&", "=", "^", "<"].map(|it| format!("e: e \"{it}\" e"));
    let mut lines: Vec<_> = infix.iter().map(String::as_str).collect();
    lines.extend([
        r#"e: "-" e"#,
        r#"e: "!" e"#,
        r#"e: e "[" e "]""#,
        r#"e: e "?" e ":" e"#,
        ATOM,
    ]);
    assert_eq!(
        check(&source(&Draft::new(Macro, &lines).text()))
            .diagnostics
            .len(),
        1
    );
    let block = r#"add these levels (later lines bind tighter):
    right "=";
    right "?" ":";
    left "||";
    left "&&";
    left "==";
    left "<";
    left "+" "-";
    left "*" "/";
    right PREFIX "!";
    right "^";
    left "[";"#;
    let helps = cures(Macro, &lines);
    assert!(helps[0].ends_with(block), "{helps:?}");
    assert!(cures(Bison, &lines)[0].contains("%right PREFIX"));
}

#[test]
fn a_forgotten_operator_is_put_where_it_usually_stands() {
    let with = |more| {
        cures(
            Macro,
            &[
                r#"left "+""#,
                r#"left "*""#,
                SUM,
                r#"e: e "*" e"#,
                more,
                ATOM,
            ],
        )
    };
    assert_eq!(
        with(r#"e: e "-" e"#)[0],
        r#"to keep the first, add `"-"` to the line of `"+"`"#
    );
    assert_eq!(
        with(r#"e: e "<" e"#)[0],
        r#"to keep the first, add `left "<";` before the line of `"+"`"#
    );
    assert_eq!(
        with(r#"e: e "^" e"#)[0],
        r#"to keep the second, add `right "^";` after the line of `"*"`"#
    );
}

#[test]
fn casts_statements_and_comparisons_are_put_where_they_usually_stand() {
    let forms = [
        r#"e: "if" e "then" e"#,
        r#"e: e ";" e"#,
        r#"e: "(" "int" ")" e"#,
        SUM,
        ATOM,
    ];
    let block = "left \";\";\n    right \"then\";\n    left \"+\";\n    right \")\";";
    assert!(cures(Macro, &forms)[0].ends_with(block));
    let lines = [
        r#"nonassoc "==""#,
        r#"left "+""#,
        SUM,
        r#"e: e "==" e"#,
        r#"e: e "!=" e"#,
        ATOM,
    ];
    assert!(cures(Macro, &lines)[0].ends_with(r#"add `left "!=";` before the line of `"=="`"#));
}

#[test]
fn a_sign_binds_tighter_than_its_infix_twin_and_a_star_than_juxtaposition() {
    let help = &cures(
        Macro,
        &[r#"e: e "-" e"#, r#"e: e "/" e"#, r#"e: "-" e"#, ATOM],
    )[0];
    assert!(
        help.contains(r#"add `#[prec(PREFIX)]` to `"-" e`"#),
        "{help}"
    );
    assert!(
        help.ends_with("left \"-\";\n    left \"/\";\n    right PREFIX;"),
        "{help}"
    );
    let help = &cures(Macro, &[r#"e: e "|" e"#, "e: e e", r#"e: e "*""#, ATOM])[0];
    assert!(
        help.ends_with("left \"a\" E_PREC;\n    left \"*\";"),
        "{help}"
    );
}

#[test]
fn no_fix_overrules_a_level_or_leaves_an_alternative_without_a_use() {
    let helps = |lines: &[&str]| follow(&Draft::new(Macro, lines), 4).0;
    let hidden = [
        r#"left "+""#,
        r#"left "*""#,
        "e: e op e",
        ATOM,
        r#"op: "+""#,
        r#"op: "*""#,
    ];
    assert!(helps(&hidden)[0].starts_with("for their levels to count, write the tokens of `op`"));
    let returns = [
        "p: s*",
        r#"s: e ";"?"#,
        r#"s: "return" e?"#,
        ATOM,
        r#"e: e "(" ")""#,
    ];
    assert!(
        helps(&returns)
            .iter()
            .all(|help| !help.contains("prefer(reduce)"))
    );
}

#[test]
fn a_special_case_can_be_kept_as_well_as_removed() {
    let calls = [
        r#"e: e "." "a""#,
        r#"e: e "." "a" "(" ")""#,
        r#"e: e "(" ")""#,
        ATOM,
    ];
    let helps = cures(Macro, &calls);
    assert!(
        helps[0].contains("#[prefer(shift)]") && helps[1].contains("remove"),
        "{helps:?}"
    );
}

#[test]
fn what_one_edit_cures_is_one_error() {
    let lines = [
        r#"s: "t" t"#,
        "s: e",
        r#"t: t "+" t"#,
        r#"t: "b""#,
        SUM,
        ATOM,
    ];
    assert_eq!(
        check(&source(&Draft::new(Macro, &lines).text()))
            .diagnostics
            .len(),
        1
    );
    assert_eq!(cures(Macro, &lines).len(), 2);
}

#[test]
fn a_level_without_associativity_gets_one() {
    for dialect in [Macro, Bison] {
        assert_eq!(cures(dialect, &[r#"precedence "+""#, SUM, ATOM]).len(), 2);
    }
}

#[test]
fn operators_without_a_token_of_their_own_are_settled_too() {
    let hidden = [
        r#"left "&""#,
        r#"precedence "!""#,
        "e: e and e",
        "e: not e",
        ATOM,
        r#"and: "&""#,
        r#"not: "!""#,
    ];
    for dialect in [Macro, Bison] {
        assert!(cures(dialect, &hidden)[0].contains(r#""&""#));
        assert!(!cures(dialect, &["e: e e", ATOM]).is_empty());
        assert!(cures(dialect, &["e: e e", SUM, ATOM])[0].contains("E_PREC"));
    }
}

#[test]
fn the_dangling_else_gets_a_tiebreak_where_a_preference_would_lose_a_word() {
    let help = r#"to keep the second, add `#[prefer(shift)]` to `"if" s` in `s`"#;
    let other = r#"to keep the first, add `#[tiebreak(reduce)]` to `"if" s` in `s`"#;
    assert_eq!(cures(Macro, &DANGLING), [help, other]);
    let help = "to keep the second, add these levels (later lines bind tighter):\n    %precedence \"if\"\n    %precedence \"else\"\n(plain yacc lacks `%precedence`)";
    assert_eq!(cures(Bison, &DANGLING), [help]);
    let help = "to keep the second, add `#[prefer(shift)]` to alternative 1 of `s`";
    assert_eq!(
        cures(Macro, &[r#"s: "if" s ("else" s)?"#, r#"s: "x""#])[0],
        help
    );
}

#[test]
fn an_associativity_that_loses_a_word_is_not_offered() {
    let helps = cures(Macro, &[r#"s: e "+" "!""#, "s: e", SUM, ATOM]);
    let other = r#"to keep the second, add `#[tiebreak(shift)]` to `e "+" e` in `e`"#;
    assert_eq!(helps, [r#"to keep the first, add `left "+";`"#, other]);
}

#[test]
fn an_alternative_that_adds_no_word_can_go() {
    for dialect in [Macro, Bison] {
        let help = "to keep the first, remove alternative 2 of `e`: it adds no word";
        assert_eq!(cures(dialect, &[ATOM, ATOM])[0], help);
        assert_eq!(
            cures(dialect, &[ATOM, ATOM, ATOM])[0]
                .matches("remove")
                .count(),
            2
        );
        assert!(cures(dialect, &["e: e", ATOM])[0].contains("remove the alternative `e`"));
        assert!(
            cures(dialect, &[r#"s: "(" ")""#, r#"s: "(" e ")""#, "e:", ATOM])
                .concat()
                .contains(r#"remove `"(" ")"`"#)
        );
    }
}

#[test]
fn one_of_two_empty_lists_can_need_an_item() {
    let helps = cures(Macro, &[r#"s: "(" "a"* ")""#, r#"s: "(" "b"* ")""#]);
    assert_eq!(
        helps[0],
        "to keep the first, change `*` to `+` in alternative 2 of `s`"
    );
    assert_eq!(
        helps[1],
        "to keep the second, change `*` to `+` in alternative 1 of `s`"
    );
}

#[test]
fn a_list_of_empty_items_keeps_its_recursion() {
    let (helps, verdicts) = follow(&Draft::new(Bison, &["s: e", "s: e s", "e:", ATOM]), 3);
    assert!(
        verdicts.is_empty() && helps[0].starts_with("`e` can be empty"),
        "{helps:?}"
    );
}

#[test]
fn fixes_for_random_grammars_do_what_they_say() {
    let followed = Cell::new(0);
    for (dialect, precedence) in [(Macro, false), (Bison, false), (Macro, true), (Bison, true)] {
        grammars::for_all(25, precedence, |grammar| {
            followed.set(followed.get() + follow(&Draft::of(dialect, grammar), 4).1.len());
        });
    }
    assert!(
        followed.get() >= 20,
        "only {} fixes were tried",
        followed.get()
    );
}
