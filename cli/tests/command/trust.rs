//! On random grammars with operators, lists and optional parts, the advice is held against all words
//! of up to 12 tokens. `UNIVOCAL_CASES` sets how many grammars, and `UNIVOCAL_SEED` the first.

use crate::helpers::{check, fixed, source};
use crate::support::languages::{Language, Tries};
use crate::support::{KINDS, brute, grammars};
use std::collections::BTreeMap;
use univocal_cli::checked::{Checked, Subject};
use univocal_core::build::lr::Table;
use univocal_core::explain::{Case, mistakes};
use univocal_core::model::grammar::{Associativity, EntryId, ProductionId};
use univocal_core::support::Rng;

const LONGEST: usize = 12;

/// Alternatives of `e`. Each `#` is some operator.
const FORMS: [&str; 30] = [
    "e # e",
    "e # e",
    "e # e",
    "e # e",
    "# e",
    "# e",
    "e #",
    "e e",
    "e # e # e",
    "e # # e",
    "# e # e",
    "# e (# e)?",
    "e # e (# e)?",
    "e # #? e",
    "e (# | #) e",
    "e # t",
    "t # e",
    "t",
    "t",
    "( e )",
    "( e ** , )",
    "( e ++? , )",
    "e ( e? )",
    "( t ) e",
    "( t* )",
    "# t+",
    "e # #",
    "e # ( e ++ , )",
    "# a? e",
    "wrap<#>",
];
/// Alternatives of `t`.
const OTHERS: [&str; 10] = [
    "a",
    "a",
    "a #",
    "t #",
    "# t",
    "( t ++ , )",
    "a ( e )",
    "e # a",
    "e , t",
    "a? #",
];
/// Alternatives of the entry point.
const STARTS: [&str; 12] = [
    "e",
    "e",
    "e",
    "e",
    "e",
    "e ++ ,",
    "e ++? ,",
    "(e ,)* e?",
    "t e?",
    "e # #",
    "# s (# s)?",
    "t",
];

fn random_grammar(seed: u64) -> String {
    let rng = &mut Rng::new(seed);
    let all = [
        "+", "*", "-", "^", "not", "and", "is", "if", "else", "=", "!", "like", ",",
    ];
    let operators = Vec::from_iter((0..2 + rng.below(3)).map(|_| *rng.pick(&all)));
    let settles = rng.below(3) > 0;
    let mut alternatives = |first: &str, forms: &[&str], count: usize| {
        let mut text = first.to_owned();
        for _ in 0..1 + rng.below(count) {
            if settles && rng.below(8) == 0 {
                text += *rng.pick(&[
                    "#[prefer(shift)] ",
                    "#[prefer(reduce)] ",
                    "#[tiebreak(shift)] ",
                    "#[tiebreak(reduce)] ",
                    "#[tiebreak(reduce, priority = 1)] ",
                ]);
            }
            // A bracket that stands apart is a token, and one that touches its contents is a group.
            for word in rng.pick(forms).split(' ') {
                text += &match word {
                    "(" | ")" | "," | "a" => format!("\"{word}\" "),
                    "a?" => "\"a\"? ".into(),
                    ",)*" => "\",\")* ".into(),
                    _ => word.replace('#', &format!("\"{}\"", rng.pick(&operators))) + " ",
                };
            }
            text += ", ";
        }
        text
    };
    let start = alternatives("", &STARTS, 2);
    let (e, t) = (
        alternatives("\"a\", ", &FORMS, 4),
        alternatives("", &OTHERS, 2),
    );
    let rules = format!(
        "pub s {{ {start} }}\ne {{ {e} }}\nt {{ {t} }}\nwrap<O> {{ e one<O> e }}\none<T> {{ T }}"
    );
    let mut levels = String::new();
    for operator in operators
        .iter()
        .map(|it| format!("\"{it}\""))
        .filter(|_| settles)
    {
        if rules.contains(&operator) && !levels.contains(&operator) && rng.below(5) > 0 {
            match levels.strip_suffix(";\n").filter(|_| rng.below(4) == 0) {
                Some(open) => levels = format!("{open} {operator};\n"),
                None => {
                    levels += &format!(
                        "{} {operator};\n",
                        rng.pick(&[
                            "left",
                            "left",
                            "left",
                            "right",
                            "right",
                            "precedence",
                            "nonassoc"
                        ])
                    )
                }
            }
        }
    }
    format!("grammar! {{ #[allow(unused)] mod m;\n{levels}{rules}\n}}")
}

/// What was seen, and how often. A key that starts with `FAULT` fails the test.
#[derive(Default)]
struct Tally {
    counts: BTreeMap<&'static str, usize>,
    tries: Tries,
}

impl Tally {
    fn add(&mut self, what: &'static str) {
        *self.counts.entry(what).or_default() += 1;
    }

    fn show(&mut self, what: &'static str, text: &str, detail: &str) {
        self.add(what);
        println!("{what}: {detail}\n{text}");
    }

    fn accepted(&mut self, subject: &Subject) -> Language {
        self.tries
            .language(subject.grammar(), Some(&subject.review().table), LONGEST)
    }

    /// The audit names a loss if there is one, unless `nonassoc` may mean it.
    fn audit(&mut self, text: &str, subject: &Subject, accepted: &Language) {
        let (grammar, review) = (subject.grammar(), subject.review());
        if review.table.settled.is_empty()
            || grammar
                .levels
                .iter()
                .any(|it| it.associativity == Associativity::NonAssoc)
        {
            return;
        }
        let derived = self.tries.language(grammar, None, LONGEST);
        match self.tries.missing(&derived, accepted) {
            Some(word) if review.losses.is_empty() => {
                self.show("FAULT: the audit misses a loss", text, &word)
            }
            Some(_) => self.add("grammars that lose a word, and are told"),
            None => {}
        }
    }

    /// Each ambiguity has a fix, or one of the reasons for none.
    fn offers(&mut self, text: &str, subject: &Subject) {
        let (grammar, review) = (subject.grammar(), subject.review());
        let mistakes = mistakes(grammar, &review.table, &review.report);
        for error in review.diagnostics.iter().filter(|it| it.is_error()) {
            let site = |id: ProductionId| grammar.productions[id].site;
            let says = |text: &str| error.helps.iter().any(|it| it.contains(text));
            let is_one = |case: &Case| {
                site(case.competing[0]) == error.site
                    && (site(case.competing[1]) == error.site || case.ends_one_alternative(grammar))
            };
            match error.fixes.len() {
                0 if brute::has_cycle(grammar)
                    && (says("can be empty") || says("just another")) =>
                {
                    self.add("no fix: a cycle")
                }
                0 if mistakes.iter().any(|it| is_one(&it.cases[0]))
                    && (says("two ways") || says("can end")) =>
                {
                    self.add("no fix: two ways through one alternative")
                }
                0 => self.show(
                    "FAULT: no fix",
                    text,
                    &format!("{} {:?} {:?}", error.message, error.notes, error.helps),
                ),
                1 => self.add("ambiguities with one fix"),
                _ => self.add("ambiguities with two fixes"),
            }
        }
    }

    /// Applies each fix of each error. Returns the text after the first.
    fn follow(&mut self, checked: &Checked, accepted: &Language) -> Option<String> {
        let (text, mut first) = (&checked.source.text, None);
        let errors = checked
            .diagnostics
            .iter()
            .take_while(|it| it.is_error())
            .count();
        for (help, edited) in (0..errors).flat_map(|it| fixed(checked, it)) {
            self.add("fixes applied");
            let file = source(&edited);
            let quick = univocal_cli::read::check(&file, &|it| {
                (it.bounds.steps, it.bounds.first_only) = (0, true)
            });
            match &quick[0].subject {
                Some(after) => {
                    let kept = self.accepted(after);
                    if let Some(word) = self.tries.missing(accepted, &kept) {
                        self.show(
                            "FAULT: a fix loses a word",
                            text,
                            &format!("{word}: {help}"),
                        );
                    }
                }
                None => self.show("FAULT: a fix does not build", text, &help),
            }
            first.get_or_insert(edited);
        }
        first
    }

    /// With `to_the_end`, goes on with the first fix for as long as there is one.
    fn grammar(&mut self, mut text: String, to_the_end: bool) {
        self.tries = Tries::default();
        for round in 0..30 {
            let file = source(&text);
            let checked = check(&file);
            let Some(subject) = &checked.subject else {
                return;
            };
            let accepted = self.accepted(subject);
            if round == 0 {
                self.add("grammars");
                self.audit(&text, subject, &accepted);
            }
            self.offers(&text, subject);
            match self.follow(&checked, &accepted) {
                Some(edited) if to_the_end => text = edited,
                None if round > 0 && subject.review().report.ambiguities.is_empty() => {
                    return self.add("grammars that fixes made free of ambiguity");
                }
                _ => return,
            }
        }
        self.show("FAULT: fixes go in circles", &text, "");
    }
}

#[test]
fn ambiguities_get_fixes_that_lose_no_word_and_the_audit_misses_no_loss() {
    let number = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let (cases, mut seed) = (
        number("UNIVOCAL_CASES", 20),
        number("UNIVOCAL_SEED", 0) as u64,
    );
    let mut tally = Tally::default();
    while tally.counts.get("grammars").is_none_or(|&it| it < cases) {
        tally.grammar(random_grammar(seed), seed % 8 == 0);
        seed += 1;
    }
    println!("{:#?}", tally.counts);
    assert!(tally.counts["fixes applied"] >= cases / 2);
    assert!(!tally.counts.keys().any(|it| it.starts_with("FAULT")));
}

#[test]
fn an_alternative_that_nests_in_itself_around_a_list_gets_fixes() {
    let mut tally = Tally::default();
    let rules = r#"pub s { "&" s ("&" s)?, e ++ "," } e { "a", e "&" e "&" e }"#;
    tally.grammar(format!("grammar! {{ mod m; left \"&\"; {rules} }}"), true);
    assert!(!tally.counts.keys().any(|it| it.starts_with("FAULT")));
    assert_eq!(
        tally.counts["grammars that fixes made free of ambiguity"],
        1
    );
}

#[test]
fn the_tries_have_the_words_that_brute_force_finds() {
    grammars::for_all(100, true, |grammar| {
        let (table, mut tries) = (Table::build(grammar, KINDS[3]).unwrap(), Tries::default());
        let [derived, accepted] = [None, Some(&table)].map(|it| tries.language(grammar, it, 4));
        assert_eq!(
            tries.count(&derived),
            brute::trees(grammar, EntryId(0), 4).len()
        );
        assert_eq!(
            tries.count(&accepted),
            brute::runs(grammar, &table, EntryId(0), 4).len()
        );
    });
}
