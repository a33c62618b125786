//! Expansion neither adds nor hides a parse: random expressions against a direct count.

use crate::spec;
use crate::support::brute::{all_words, trees};
use univocal_core::model::grammar::EntryId;
use univocal_core::support::Rng;

/// Counts stop here, as those of `trees` do.
const MANY: usize = 2;

#[derive(Clone)]
enum Expr {
    Token(&'static str),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Optional(Box<Expr>),
    /// `twice<x>`, a rule with a parameter.
    Twice(Box<Expr>),
    List {
        item: Box<Expr>,
        separator: Option<Box<Expr>>,
        may_be_empty: bool,
        may_trail: bool,
    },
}

impl Expr {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let inner = |rng: &mut Rng| Self::random(rng, depth - 1);
        match if depth == 0 { 0 } else { rng.below(8) } {
            0 | 1 => Self::Token(rng.pick::<&str>(&[r#""a""#, r#""b""#, r#""c""#])),
            2 | 3 => Self::Sequence((0..rng.below(4)).map(|_| inner(rng)).collect()),
            4 => Self::Choice(vec![inner(rng), inner(rng)]),
            5 if rng.below(4) == 0 => Self::Twice(Box::new(inner(rng))),
            5 => Self::Optional(Box::new(inner(rng))),
            _ => {
                let separator = (rng.below(2) == 0).then(|| Box::new(inner(rng)));
                Self::List {
                    item: Box::new(inner(rng)),
                    may_be_empty: rng.below(2) == 0,
                    may_trail: separator.is_some() && rng.below(2) == 0,
                    separator,
                }
            }
        }
    }

    fn text(&self) -> String {
        let join = |all: &[Self], by| Vec::from_iter(all.iter().map(Self::text)).join(by);
        match self {
            Self::Token(token) => (*token).to_owned(),
            Self::Sequence(parts) => format!("({})", join(parts, " ")),
            Self::Choice(choices) => format!("({})", join(choices, " | ")),
            Self::Optional(inner) => format!("({}?)", inner.text()),
            Self::Twice(inner) => format!("twice<{}>", inner.text()),
            Self::List {
                item,
                separator,
                may_be_empty,
                may_trail,
            } => {
                let mark = if *may_be_empty { "*" } else { "+" };
                let trail = if *may_trail { "?" } else { "" };
                let rest = separator
                    .as_ref()
                    .map(|it| format!("{mark}{trail} {}", it.text()));
                format!("({}{mark}{})", item.text(), rest.unwrap_or_default())
            }
        }
    }

    /// The ways in which it matches `word`, by the meaning of each operator.
    fn ways(&self, word: &[&str]) -> usize {
        let empty = usize::from(word.is_empty());
        let ways = match self {
            Self::Token(token) => usize::from(word == [*token]),
            Self::Sequence(parts) => in_turn(&Vec::from_iter(parts), word),
            Self::Choice(choices) => choices.iter().map(|it| it.ways(word)).sum(),
            Self::Optional(inner) => empty + inner.ways(word),
            Self::Twice(inner) => in_turn(&[inner, inner], word),
            Self::List {
                item,
                separator,
                may_be_empty,
                may_trail,
            } => {
                let lists = lists(item, separator.as_deref(), word);
                let trailing = separator
                    .iter()
                    .filter(|_| *may_trail)
                    .flat_map(|separator| {
                        (0..=word.len()).map(|at| lists[at] * separator.ways(&word[at..]))
                    });
                trailing.sum::<usize>() + lists[word.len()] + usize::from(*may_be_empty) * empty
            }
        };
        ways.min(MANY)
    }
}

fn in_turn(parts: &[&Expr], word: &[&str]) -> usize {
    let Some((first, rest)) = parts.split_first() else {
        return usize::from(word.is_empty());
    };
    let split = |at| match first.ways(&word[..at]) {
        0 => 0,
        ways => ways * in_turn(rest, &word[at..]),
    };
    (0..=word.len()).map(split).sum()
}

/// The ways in which each prefix of `word` is one item or more.
fn lists(item: &Expr, separator: Option<&Expr>, word: &[&str]) -> Vec<usize> {
    let more = Vec::from_iter(separator.into_iter().chain([item]));
    let mut lists = Vec::<usize>::new();
    for end in 0..=word.len() {
        let longer = (0..end)
            .filter(|&at| lists[at] > 0)
            .map(|at| lists[at] * in_turn(&more, &word[at..end]));
        let ways = item.ways(&word[..end]) + longer.sum::<usize>();
        // A list that can grow by nothing does so any number of times.
        lists.push((ways * (1 + in_turn(&more, &[]))).min(MANY));
    }
    lists
}

fn assert_counts_agree(expr: &Expr, max_len: usize) {
    let text = expr.text();
    // Whether the value is used must make no difference.
    for alternative in [text.clone(), format!("value:{text} => ()")] {
        let grammar = spec(&format!("pub s {{ {alternative} }} twice<T> {{ T T }}")).grammar;
        let language = trees(&grammar, EntryId(0), max_len);
        for word in all_words(&grammar, max_len) {
            let names = Vec::from_iter(word.iter().map(|&it| grammar.tokens[it].name.as_str()));
            let found = language.get(&word).map_or(0, |&count| usize::from(count));
            assert_eq!(found, expr.ways(&names), "{names:?} in {text}");
        }
    }
}

#[test]
fn a_word_has_as_many_trees_as_ways_to_match() {
    let mut rng = Rng::new(1);
    for _ in 0..400 {
        assert_counts_agree(&Expr::random(&mut rng, 3), 3);
    }
}

#[test]
fn the_same_holds_where_helper_rules_stand_in() {
    let names = [
        r#""a""#, r#""b""#, r#""c""#, r#""d""#, r#""e""#, r#""f""#, r#""g""#, r#""a""#,
    ];
    let optional = |name| Expr::Optional(Box::new(Expr::Token(name)));
    let expr = Expr::Sequence(names.map(optional).into());
    let grammar = spec(&format!("pub s {{ {} }}", expr.text())).grammar;
    assert!(grammar.rules.iter().any(|rule| rule.helper));
    assert_counts_agree(&expr, 3);
}

#[test]
fn equal_lists_share_one_rule_whether_or_not_their_values_are_used() {
    let spec = spec(r#"pub s { "a"+ "b", all:"a"* "c" => drop(all), ("a")+ "d" }"#);
    let helpers = spec.grammar.rules.iter().filter(|rule| rule.helper);
    assert_eq!(Vec::from_iter(helpers.map(|it| &it.name)), [r#""a"+"#]);
}

#[test]
fn an_action_is_emitted_once_however_its_alternative_expands() {
    let spec = spec(r#"pub s -> u8 { a:"a"? b:("b" | "c") "d"* => 0 }"#);
    assert_eq!(spec.actions.len(), 1);
    let entry = spec.grammar.entry_rule(EntryId(0));
    let productions = spec.grammar.productions.iter();
    assert_eq!(productions.filter(|it| it.lhs == entry).count(), 8);
}

#[test]
fn each_production_has_the_level_of_its_own_last_token_unless_told_otherwise() {
    let alternatives = r#"("a" | "b") s, "b" "a"?, #[prec("a")] "b", #[prec(none)] "b""#;
    let grammar = spec(&format!(
        r#"left "a"; left "b"; pub s {{ {alternatives} }}"#
    ))
    .grammar;
    let productions = grammar.productions.ids().skip(1);
    let levels = productions.map(|it| grammar.level(it).map(|level| level.0));
    let (a, b) = (Some(0), Some(1));
    assert_eq!(Vec::from_iter(levels), [a, b, b, a, a, None]);
}

#[test]
fn a_parameter_stands_for_its_type_and_an_elided_lifetime_for_the_input() {
    let ty = "(&T, a::T, Cow<'_, [T]>, Box<dyn I<T = T>>, fn(x: &T) -> &u8)";
    let spec = spec(&format!(
        "pub s {{ f<n> }} n -> u8 {{ () => 0 }} f<T> -> {ty} {{ T => x }}"
    ));
    assert_eq!(
        quote::ToTokens::to_token_stream(spec.rule_types.last().unwrap())
            .to_string()
            .replace(' ', ""),
        "(&'inputu8,a::T,Cow<'input,[u8]>,Box<dynI<T=u8>>,fn(x:&u8)->&u8)"
    );
}
