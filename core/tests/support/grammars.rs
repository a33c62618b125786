//! Grammars in a one-line notation, and seeded random ones in the same notation.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use univocal_core::model::diagnostic::Site;
use univocal_core::model::grammar::{
    Associativity, Grammar, Level, Prefer, Production, RuleId, Symbol, Tiebreak, TokenId,
};
use univocal_core::support::Rng;

/// Reads `left + -; E: E + E | - E @- | a`.
///
/// A name that starts with a capital is a rule. The first rule is an entry point, and so is one
/// marked `pub`. In an alternative, `@x` takes the level of `x`, and `@shift` and `@reduce` prefer.
/// `@?shift` and `@?reduce` are tiebreaks. Each level and each alternative has a site of its own.
pub fn grammar(text: &str) -> Grammar {
    let mut grammar = Grammar::new(Site(0));
    let mut sites = (1..).map(Site);
    for item in text.split(';').filter(|item| !item.trim().is_empty()) {
        let Some((head, alternatives)) = item.split_once(':') else {
            add_level(&mut grammar, item, sites.next().unwrap());
            continue;
        };
        let lhs = rule(&mut grammar, head.split_whitespace().last().unwrap());
        if grammar.entries.is_empty() || head.contains("pub") {
            grammar.add_entry(lhs);
        }
        for alternative in alternatives.split('|') {
            let mut production = Production::new(lhs, Vec::new(), sites.next().unwrap());
            for word in alternative.split_whitespace() {
                match word.strip_prefix('@') {
                    Some("shift") => production.prefer = Some(Prefer::Shift),
                    Some("reduce") => production.prefer = Some(Prefer::Reduce),
                    Some("?shift") => production.tiebreak = Some(Tiebreak::Shift),
                    Some("?reduce") => production.tiebreak = Some(Tiebreak::Reduce(0)),
                    Some(name) => production.prec = Some(token(&mut grammar, name)),
                    None if word.starts_with(char::is_uppercase) => {
                        production.rhs.push(Symbol::Rule(rule(&mut grammar, word)));
                    }
                    None => production
                        .rhs
                        .push(Symbol::Token(token(&mut grammar, word))),
                }
            }
            grammar.productions.push(production);
        }
    }
    grammar
}

fn add_level(grammar: &mut Grammar, declaration: &str, site: Site) {
    let mut words = declaration.split_whitespace();
    let associativity = match words.next().unwrap() {
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        "nonassoc" => Associativity::NonAssoc,
        "precedence" => Associativity::Unspecified,
        other => panic!("`{other}` declares no level"),
    };
    let level = grammar.levels.push(Level {
        associativity,
        site,
    });
    for name in words {
        let token = token(grammar, name);
        grammar.tokens[token].level = Some(level);
    }
}

fn rule(grammar: &mut Grammar, name: &str) -> RuleId {
    let known = grammar
        .rules
        .ids()
        .find(|&id| grammar.rules[id].name == name);
    known.unwrap_or_else(|| grammar.add_rule(name, Site(0)))
}

fn token(grammar: &mut Grammar, name: &str) -> TokenId {
    let known = grammar
        .tokens
        .ids()
        .find(|&id| grammar.tokens[id].name == name);
    known.unwrap_or_else(|| grammar.add_token(name, Site(0)))
}

/// The tokens that `text` names.
pub fn word(grammar: &Grammar, text: &str) -> Vec<TokenId> {
    let named = |name| {
        grammar
            .tokens
            .ids()
            .find(|&id| grammar.tokens[id].name == name)
    };
    text.split_whitespace()
        .map(|name| named(name).unwrap())
        .collect()
}

/// The names of the tokens of `word`.
pub fn spell(grammar: &Grammar, word: &[TokenId]) -> String {
    let names: Vec<&str> = word.iter().map(|&it| &*grammar.tokens[it].name).collect();
    names.join(" ")
}

/// Grammars of up to four rules over `a`, `b` and `c`. Many have empty alternatives, cycles,
/// duplicates or useless rules. Some have two entry points, and some use `a` and `c` as brackets.
pub fn random(precedence: bool) -> impl Strategy<Value = String> {
    let shape = (1..=4usize, 1..=4u32, prop::bool::weighted(0.2));
    let rules = shape.prop_flat_map(move |(rules, token_weight, brackets)| {
        let alternative = alternative(rules, token_weight, brackets, precedence);
        prop::collection::vec(prop::collection::vec(alternative, 1..=3), rules)
    });
    let kinds = prop::sample::select(&["left", "right", "nonassoc", "precedence"][..]);
    let levels = (
        prop::collection::vec(kinds, if precedence { 1..=2 } else { 0..=0 }),
        prop::array::uniform3(0..3usize),
    );
    (rules, levels, prop::bool::weighted(0.15)).prop_map(|(rules, (kinds, places), two_entries)| {
        let mut text = String::new();
        for (level, kind) in kinds.iter().enumerate() {
            let members = (0..3).filter(|&token| places[token] == level);
            let names: String = members.map(|token| [" a", " b", " c"][token]).collect();
            text += &format!("{kind}{names}; ");
        }
        for (name, alternatives) in "SABC".chars().zip(rules) {
            let entry = if two_entries && name == 'A' {
                "pub "
            } else {
                ""
            };
            text += &format!("{entry}{name}: {}; ", alternatives.join(" | "));
        }
        text
    })
}

fn alternative(
    rules: usize,
    token_weight: u32,
    brackets: bool,
    precedence: bool,
) -> impl Strategy<Value = String> + use<> {
    let tokens: &[&str] = if brackets {
        &["b"]
    } else {
        &["a", "b", "a", "b", "c"]
    };
    let symbol = prop_oneof![
        token_weight => prop::sample::select(tokens),
        2 => prop::sample::select(&["S", "A", "B", "C"][..rules]),
    ];
    let len = prop::sample::select(&[1, 2, 0, 1, 2, 3, 3, 4][..]);
    let symbols = len.prop_flat_map(move |len| prop::collection::vec(symbol.clone(), len));
    (symbols, 0..16usize, 0..8usize).prop_map(move |(mut symbols, mark, bracket)| {
        if brackets && bracket < symbols.len() {
            symbols.insert(bracket + 1, "c");
            symbols.insert(bracket, "a");
        }
        let marks = ["@a", "@b", "@shift", "@reduce"];
        symbols.extend(marks.get(15 - mark).filter(|_| precedence));
        symbols.join(" ")
    })
}

/// Runs `test` on `cases` random grammars, always the same ones. On a failure it panics with the
/// smallest grammar that fails. `UNIVOCAL_CASES` overrides the number.
pub fn for_all(cases: u32, precedence: bool, test: impl Fn(&Grammar)) {
    let config = Config {
        cases: std::env::var("UNIVOCAL_CASES").map_or(cases, |it| it.parse().unwrap()),
        rng_seed: RngSeed::Fixed(2017),
        failure_persistence: None,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&random(precedence), |text| {
        test(&grammar(&text));
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

/// `grammar`, with a tiebreak on most of its productions.
pub fn with_tiebreaks(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    let mut tied = grammar.clone();
    for production in tied
        .productions
        .iter_mut()
        .filter(|it| it.lhs != RuleId::ACCEPT)
    {
        production.tiebreak = *rng.pick(&[
            None,
            Some(Tiebreak::Shift),
            Some(Tiebreak::Shift),
            Some(Tiebreak::Reduce(0)),
            Some(Tiebreak::Reduce(0)),
            Some(Tiebreak::Reduce(1)),
            Some(Tiebreak::Reduce(2)),
        ]);
    }
    tied
}

/// Runs `test` on `cases` grammars of operators and statements, always the same ones. Each has
/// tiebreaks, and most have levels too. `UNIVOCAL_CASES` overrides the number.
pub fn for_all_tied(cases: u64, test: impl Fn(&Grammar)) {
    const FORMS: [&str; 16] = [
        "E + E",
        "E * E",
        "E E",
        "- E",
        "+ E",
        "E -",
        "E *",
        "E + E * E",
        "E + - E",
        "- E * E",
        "( E )",
        "( L )",
        "( L + )",
        "E ( L )",
        "T",
        "T a",
    ];
    let cases = std::env::var("UNIVOCAL_CASES").map_or(cases, |it| it.parse().unwrap());
    for seed in 0..cases {
        let (mut rng, mut text) = (Rng::new(seed), String::new());
        let mut tokens = vec!["+", "*", "-", "(", "a"];
        for _ in 0..rng.below(4) {
            let kind = rng.pick(&["left", "left", "right", "right", "nonassoc", "precedence"]);
            text += &format!("{kind} {}; ", tokens.swap_remove(rng.below(tokens.len())));
        }
        let mut forms = FORMS.to_vec();
        text += "E: a";
        for _ in 0..=rng.below(3) {
            text += &format!(" | {}", forms.swap_remove(rng.below(forms.len())));
        }
        text += *rng.pick(&["; L: E | L + E", "; L: E | E + L", "; L: | L E"]);
        text += *rng.pick(&["; T: a | T *", "; T: E - E", "; T: - E | ( T )"]);
        let tied = with_tiebreaks(&grammar(&text), &mut rng);
        let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| test(&tied)));
        let tiebreaks = Vec::from_iter(tied.productions.iter().skip(1).map(|it| it.tiebreak));
        assert!(result.is_ok(), "{text}, with {tiebreaks:?}");
    }
}
