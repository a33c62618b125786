//! The whole check.

use crate::support::brute;
use crate::support::grammars::{for_all, grammar, spell};
use univocal_core::build::lr::{Table, TableKind};
use univocal_core::decide::ambiguity::check;
use univocal_core::model::grammar::{Grammar, ProductionId, Symbol, TokenId};
use univocal_core::model::verdict::{Bounds, Outcome, Report, Verdict};
use univocal_core::support::Rng;

fn report(grammar: &Grammar, bounds: Bounds) -> Report {
    check(
        grammar,
        &Table::build(grammar, TableKind::Minimal).unwrap(),
        bounds,
    )
}

/// The first word at the default bounds.
fn word(text: &str) -> String {
    let grammar = grammar(text);
    spell(
        &grammar,
        &report(&grammar, Bounds::DEFAULT).ambiguities[0].word,
    )
}

/// Where brute force finds a short ambiguous word, the check finds one that is no longer.
fn assert_word_is_shortest(grammar: &Grammar) {
    let table = Table::build(grammar, TableKind::Minimal).unwrap();
    let words = grammar
        .entries
        .ids()
        .flat_map(|entry| brute::runs(grammar, &table, entry, 4));
    if let Some(len) = words.filter(|it| it.1 == 2).map(|it| it.0.len()).min() {
        let report = check(grammar, &table, Bounds::DEFAULT);
        assert_eq!(report.ambiguities[0].word.len(), len);
        for (position, found) in report.ambiguities.iter().enumerate() {
            assert_eq!(
                report.outcomes[found.conflict],
                Outcome::Ambiguous(position)
            );
        }
    }
}

#[test]
fn the_word_is_a_shortest_one() {
    for_all(60, false, assert_word_is_shortest);
}

#[test]
fn the_word_is_a_shortest_one_under_precedence() {
    for_all(60, true, assert_word_is_shortest);
}

#[test]
fn the_plain_kinds_of_ambiguity_have_their_words() {
    assert_eq!(word("E: E + E | a"), "a + a + a");
    assert_eq!(word("S: S | a"), "a");
    assert_eq!(word("S: A | B; A: ; B:"), "");
    assert_eq!(word("S: a b | a b"), "a b");
    assert_eq!(word("S: x; pub T: y | U; U: y"), "y");
}

#[test]
fn a_word_goes_round_what_precedence_forbids() {
    // The shortest phrase of `T` cannot stand before `!`.
    assert_eq!(
        word("S: T ! U | a ! z; T: a @shift | b b; U: V | W; V: u; W: u"),
        "b b ! u"
    );
    // Nor can `T` stand in its shortest context.
    assert_eq!(
        word("S: A ! T | a ! z | ( ( ( T; A: a @shift; T: t | t"),
        "( ( ( t"
    );
}

#[test]
fn a_forbidden_short_way_does_not_hide_an_allowed_one() {
    assert_word_is_shortest(&grammar(
        "left b; S: S a S b | @reduce; pub A: | b A S @a | @reduce",
    ));
}

#[test]
fn each_conflict_gets_its_own_outcome() {
    let grammar = grammar("S: E | A x y | B x z; A: a; B: a; E: E + E | E * E | E - E | n");
    let report = report(&grammar, Bounds::DEFAULT);
    let harmless = report
        .outcomes
        .iter()
        .filter(|it| matches!(it, Outcome::Harmless(_)));
    assert_eq!(
        (
            report.outcomes.len(),
            report.ambiguities.len(),
            harmless.count()
        ),
        (10, 9, 1)
    );
    assert!(report.ambiguities.iter().all(|it| it.word.len() == 5));
}

#[test]
fn a_hundred_conflicts_of_ten_operators_each_get_a_shortest_word() {
    let operators: String = (0..10).map(|n| format!("E op{n} E | ")).collect();
    let report = report(&grammar(&format!("E: {operators} n")), Bounds::DEFAULT);
    assert_eq!(report.ambiguities.len(), 100);
    assert!(report.ambiguities.iter().all(|it| it.word.len() == 5));
}

#[test]
fn reaching_a_bound_proves_nothing() {
    let grammar = grammar("E: E + E | a");
    let verdict = |max_len, steps| {
        report(
            &grammar,
            Bounds {
                max_len,
                steps,
                first_only: false,
            },
        )
        .verdict()
    };
    assert_eq!(verdict(5, 10_000), Verdict::Ambiguous);
    assert_eq!(verdict(4, 10_000), Verdict::Undecided);
    assert_eq!(verdict(5, 0), Verdict::Undecided);
    assert_eq!(verdict(u32::MAX, u64::MAX), Verdict::Ambiguous);
}

#[test]
fn phrases_of_astronomical_size_stay_within_the_steps() {
    for last in ["a", ""] {
        let doubling: String = (0..80)
            .map(|n| format!("R{n}: R{0} R{0};", n + 1))
            .collect();
        let grammar = grammar(&format!("S: R0 | R0; {doubling} R80: {last}"));
        let report = report(
            &grammar,
            Bounds {
                steps: 100_000,
                ..Bounds::DEFAULT
            },
        );
        assert_eq!(report.verdict(), Verdict::Undecided);
        assert!(report.steps < 110_000, "{}", report.steps);
    }
}

#[test]
fn very_wide_grammars_stay_within_the_steps() {
    let many = |count: usize, pattern: &str, separator: &str| {
        Vec::from_iter((0..count).map(|n| pattern.replace('#', &n.to_string()))).join(separator)
    };
    let rules = many(600, "A#: a", ";");
    let many_groups = format!(
        "S: {}; T: x T x | y T y | x | y; {rules}",
        many(140, "A# T t#", "|")
    );
    let many_reductions = format!(
        "S: P x T y | Q x T z; P: p; Q: p; T: {}; {rules}",
        many(600, "A# t#", "|")
    );
    let bounds = Bounds {
        steps: 100_000,
        ..Bounds::DEFAULT
    };
    for text in [many_groups, many_reductions] {
        let steps = report(&grammar(&text), bounds).steps;
        assert!(steps < 110_000, "{steps}");
    }
    let duplicates = grammar(&format!("S: {}", many(3000, "a", "|")));
    assert_eq!(report(&duplicates, bounds).verdict(), Verdict::Ambiguous);
}

#[test]
fn the_end_marker_may_stand_in_a_rule() {
    let mut grammar = grammar("S: a | a | S b");
    grammar.productions[ProductionId(3)].rhs[1] = Symbol::Token(TokenId::END);
    let report = report(&grammar, Bounds::DEFAULT);
    assert_eq!(spell(&grammar, &report.ambiguities[0].word), "a");
}

/// An undecided report may claim only lengths at which no word is ambiguous, whatever its steps.
fn assert_coverage_is_true(grammar: &Grammar, shortest: usize, steps: impl Iterator<Item = u64>) {
    let table = Table::build(grammar, TableKind::Minimal).unwrap();
    for steps in steps {
        let bounds = Bounds {
            steps,
            first_only: steps % 2 == 1,
            ..Bounds::DEFAULT
        };
        let report = check(grammar, &table, bounds);
        assert_ne!(report.verdict(), Verdict::Unambiguous, "with {steps} steps");
        assert!(
            report.covered_len as usize <= shortest,
            "with {steps} steps"
        );
    }
}

#[test]
fn tiny_budgets_claim_no_length_that_they_did_not_cover() {
    let test = |grammar: &Grammar| {
        let table = Table::build(grammar, TableKind::Minimal).unwrap();
        let words = grammar
            .entries
            .ids()
            .flat_map(|entry| brute::runs(grammar, &table, entry, 4));
        if let Some(len) = words.filter(|it| it.1 == 2).map(|it| it.0.len()).min() {
            assert_coverage_is_true(grammar, len, (0..40).map(|n| n * n / 2 + n));
        }
    };
    for_all(100, false, test);
    for_all(100, true, test);
}

#[test]
fn wide_conflicts_have_all_their_pairs_or_claim_nothing() {
    let mut rng = Rng::new(12);
    for width in [10, 47, 48, 49, 70] {
        // One pair of the reductions leads to the same word, `a x k l m n`.
        let twins = [rng.below(width - 1), width - 1];
        let tail = |n| {
            if twins.contains(&n) {
                "k l m n".into()
            } else {
                format!("t{n}")
            }
        };
        let uses = Vec::from_iter((0..width).map(|n| format!("R{n} x {}", tail(n))));
        let rules: String = (0..width).map(|n| format!("R{n}: a;")).collect();
        let grammar = grammar(&format!("S: {}; {rules}", uses.join("|")));
        assert_coverage_is_true(&grammar, 6, (4..17).map(|n| (1 << n) + n));
        assert_eq!(
            report(&grammar, Bounds::DEFAULT).ambiguities[0].word.len(),
            6
        );
    }
}

#[test]
fn patterns_with_a_right_recursive_list_are_told_from_expressions() {
    for text in [
        "E: P | Q = E; P: x | [ L ] | P [ E ]; L: E | L , E; Q: x | P [ E ] | [ R ]; R: Q | Q , R",
        "S: T x = E !; T: x | ( T N R ) | T ?; N: | x; R: F | F R; F: , T N; \
         E: P | P = E | P ? E % E; P: x | ( A L ); L: M | M L; M: , A; A: E | T x",
    ] {
        assert_eq!(
            report(&grammar(text), Bounds::DEFAULT).verdict(),
            Verdict::Unambiguous,
            "{text}"
        );
    }
}
