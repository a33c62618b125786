//! The paper's worked example, its Corollary 3.4, and its search.

use crate::support::grammars::{for_all, grammar, spell};
use crate::support::{KINDS, brute};
use univocal_core::build::lr::{StateId, Table, TableKind};
use univocal_core::build::sr::{Configuration, Label, SrAutomaton};
use univocal_core::decide::ambiguity::check;
use univocal_core::decide::ambiguity::search::reference::{Conclusion, Reference};
use univocal_core::model::grammar::{EntryId, Grammar, ProductionId, TokenId};
use univocal_core::model::verdict::{Bounds, Verdict};

/// The paper's first grammar. Its `p1` and `p2` are productions 1 and 2 here too.
fn g1() -> (Grammar, Table) {
    let grammar = grammar("E: E + E | a");
    let table = Table::build(&grammar, TableKind::Lalr).unwrap();
    (grammar, table)
}

/// As the paper writes it, without the prospective symbol.
fn show(grammar: &Grammar, configuration: &Configuration) -> String {
    assert_eq!(configuration.prospective, None);
    let states: Vec<u32> = configuration.states.iter().map(|it| it.0).collect();
    let name = |it: &ProductionId| format!("p{}", it.0);
    let productions: Vec<String> = configuration.productions.iter().map(name).collect();
    let word = spell(grammar, &configuration.word);
    format!("{states:?} {word} [{}]", productions.join(", "))
}

#[test]
fn figure_1() {
    let (grammar, table) = g1();
    let automaton = SrAutomaton::new(&grammar, &table);
    let mut edges = Vec::new();
    for state in table.states.ids() {
        for (label, next) in automaton.edges(state) {
            let label = match label {
                Label::Token(token) => spell(&grammar, &[token]),
                Label::Prospective {
                    token,
                    opening,
                    production,
                } => {
                    format!(
                        "[{}]:{}:p{}",
                        spell(&grammar, &[token]),
                        opening.0,
                        production.0
                    )
                }
            };
            edges.push(format!("{} {label} {}", state.0, next.0));
        }
    }
    let expected = [
        "0 a 1",
        "1 [$end]:0:p2 2",
        "1 [+]:0:p2 2",
        "1 [$end]:4:p2 5",
        "1 [+]:4:p2 5",
        "2 $end 3",
        "2 + 4",
        "4 a 1",
        "5 + 4",
        "5 [$end]:0:p1 2",
        "5 [+]:0:p1 2",
        "5 [$end]:4:p1 5",
        "5 [+]:4:p1 5",
    ];
    assert_eq!(edges, expected);
    assert_eq!(table.states.len(), 6);
    assert!(automaton.is_final(StateId(3)));
}

#[test]
fn the_worked_example() {
    let (grammar, table) = g1();
    let automaton = SrAutomaton::new(&grammar, &table);
    let [conflict] = &table.conflicts[..] else {
        panic!("{:?}", table.conflicts);
    };
    assert_eq!(
        (conflict.state.0, &*spell(&grammar, &[conflict.token])),
        (5, "+")
    );
    let analysis = Reference::new(&automaton, 1 << 20)
        .unwrap()
        .analyse(EntryId(0), conflict, 4, 4);
    let show_all = |all: &[Configuration]| Vec::from_iter(all.iter().map(|it| show(&grammar, it)));

    let gr = analysis.gr.iter().map(|(word, _)| spell(&grammar, word));
    assert_eq!(Vec::from_iter(gr), ["a", "a + a"]);
    assert_eq!(
        show_all(&analysis.vr),
        ["[0, 1] a []", "[0, 2, 4, 1] a + a [p2]"]
    );
    assert_eq!(
        show_all(&analysis.vqs.concat()),
        [
            "[0, 2, 4, 5, 4] a + a + [p2, p2]",
            "[0, 2, 4] a + a + [p2, p2, p1]"
        ]
    );
    let Conclusion::Ambiguous(_, accepted) = analysis.conclusion else {
        panic!("{:?}", analysis.conclusion);
    };
    assert_eq!(
        show_all(&accepted),
        [
            "[0, 2, 3] a + a + a $end [p2, p2, p2, p1, p1]",
            "[0, 2, 3] a + a + a $end [p2, p2, p1, p2, p1]",
        ]
    );
}

#[test]
fn a_prospective_symbol_binds_the_next_move() {
    let (grammar, table) = g1();
    let automaton = SrAutomaton::new(&grammar, &table);
    let (plus, a) = (TokenId(1), TokenId(2));
    let shifted = automaton.shift(automaton.initial(EntryId(0)), a).unwrap();
    let reduced = automaton.reduce(shifted, plus, ProductionId(2)).unwrap();
    assert_eq!(automaton.shift(reduced.clone(), TokenId::END), None);
    assert_eq!(automaton.shift(reduced, plus).unwrap().prospective, None);
}

#[test]
fn the_search_has_three_outcomes_and_minds_the_loose_points() {
    let search = |text: &str| {
        let grammar = grammar(text);
        let table = Table::build(&grammar, TableKind::Lalr).unwrap();
        match Reference::new(&SrAutomaton::new(&grammar, &table), 1 << 20)
            .unwrap()
            .search(6)
        {
            Conclusion::Ambiguous(_, runs) => spell(&grammar, &runs[0].word),
            other => format!("{other:?}"),
        }
    };
    assert_eq!(search("S: A x y | B x z; A: a; B: a"), "Unambiguous");
    assert_eq!(search("S: a S a | b S b |"), "Undecided");
    assert_eq!(search("S: A | B; A: a; B: a"), "a $end");
    assert_eq!(search("S: a | a"), "a $end");
    assert_eq!(search("S: S | a"), "a $end");
    assert_eq!(search("S: E S b | a; E:"), "Undecided");
    assert_eq!(search("S: a | U; U: U U"), "Unambiguous");
}

/// Corollary 3.4, by rules (S) and (R) alone. Where empty rules may make chains of reductions long,
/// `validate` may lose a run; `tables` covers those grammars through the chart.
#[test]
fn the_automaton_accepts_just_the_language() {
    for_all(100, false, |grammar| {
        let has_empty = grammar.productions.iter().any(|it| it.rhs.is_empty());
        let trees = brute::trees(grammar, EntryId(0), 3);
        for kind in KINDS {
            let table = Table::build(grammar, kind).unwrap();
            let automaton = SrAutomaton::new(grammar, &table);
            let mut reference = Reference::new(&automaton, 1 << 30).unwrap();
            for word in brute::all_words(grammar, 3) {
                let input = [&word[..], &[TokenId::END]].concat();
                let mut finals = table.states.ids().filter(|&it| automaton.is_final(it));
                let accepted = finals.any(|last| {
                    let start = automaton.initial(EntryId(0));
                    !reference.validate(start, &input, last).unwrap().is_empty()
                });
                let derived = trees.contains_key(&word);
                assert!(accepted == derived || (derived && has_empty), "{word:?}");
            }
        }
    });
}

fn assert_searches_agree(grammar: &Grammar) {
    let table = Table::build(grammar, KINDS[grammar.productions.len() % 4]).unwrap();
    let automaton = SrAutomaton::new(grammar, &table);
    let fast = || {
        check(
            grammar,
            &table,
            Bounds {
                first_only: true,
                ..Bounds::DEFAULT
            },
        )
        .verdict()
    };
    match Reference::new(&automaton, 50_000).unwrap().search(4) {
        Conclusion::Ambiguous(entry, runs) => {
            let word = runs[0].word.strip_suffix(&[TokenId::END]).unwrap();
            assert_eq!(brute::runs_of(grammar, &table, entry, word), 2);
            assert_eq!(fast(), Verdict::Ambiguous);
        }
        Conclusion::Unambiguous => {
            for entry in grammar.entries.ids() {
                assert!(
                    brute::runs(grammar, &table, entry, 5)
                        .values()
                        .all(|&runs| runs == 1)
                );
            }
            assert_ne!(fast(), Verdict::Ambiguous);
        }
        Conclusion::Undecided => {}
    }
}

#[test]
fn the_fast_search_agrees_with_the_reference() {
    for_all(150, false, assert_searches_agree);
}

#[test]
fn the_fast_search_agrees_with_the_reference_under_precedence() {
    for_all(150, true, assert_searches_agree);
}
