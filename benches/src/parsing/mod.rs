//! Parsing speed. Each contender builds the same tree, which borrows from the input.

mod arithmetic;
mod json;
mod variants;

use anyhow::{Result, ensure};
use univocal_benches::{row, seconds, table};
use variants::{contextual, lr1, lr2, lr3, plain, repairing};

const INPUT_BYTES: usize = 8_000_000;
const RUNS: usize = 15;
const CONTENDERS: [&str; 8] = [
    "univocal",
    "rust-peg",
    "winnow",
    "chumsky",
    "pest",
    "LALRPOP",
    "LALRPOP with logos",
    "logos and hand-written",
];

/// A parser for a `T`.
type Contender<'a, T> = fn(&'a str) -> Option<T>;

pub fn run() -> Result<()> {
    let (json, arithmetic) = (json::input(), arithmetic::input());
    let times = [
        race(&json, json::contenders())?,
        race(&arithmetic, arithmetic::contenders())?,
    ];
    table("Parsing 8 MB", &["Parser", "JSON", "Arithmetic"]);
    for (index, name) in CONTENDERS.into_iter().enumerate() {
        let speed = |input: &str, times: &[f64]| {
            format!("{:.0} MB/s", input.len() as f64 / 1e6 / times[index])
        };
        row(&[
            name.to_owned(),
            speed(&json, &times[0]),
            speed(&arithmetic, &times[1]),
        ]);
    }
    let [one, other] = times.map(|it| {
        format!(
            "{:.2}",
            it[1..].iter().copied().fold(f64::INFINITY, f64::min) / it[0]
        )
    });
    row(&["univocal to the fastest peer", &one, &other]);
    Ok(())
}

pub fn features() -> Result<()> {
    let (json, settings) = (json::input(), variants::settings());
    table(
        "What a feature costs, as a ratio to the time without it",
        &["Feature", "Ratio"],
    );
    let [base, contextual, recovering] = race(
        &json,
        [
            |it| plain::parse_value(it).ok(),
            |it| contextual::parse_value(it).ok(),
            |it| repairing::parse_value_recovering(it).value,
        ],
    )?;
    let tree = (0..RUNS)
        .map(|_| seconds(|| plain::parse_value_tree(&json)))
        .fold(f64::INFINITY, f64::min);
    let [lr1, lr2, lr3] = race(
        &settings,
        [
            |it| lr1::parse_settings(it).ok(),
            |it| lr2::parse_settings(it).ok(),
            |it| lr3::parse_settings(it).ok(),
        ],
    )?;
    for (name, ratio) in [
        ("JSON with three contextual tokens", contextual / base),
        ("A recovering parse of valid JSON", recovering / base),
        ("JSON to a syntax tree", tree / base),
        ("An LR(2) conflict at every item", lr2 / lr1),
        ("An LR(3) conflict at every item", lr3 / lr1),
    ] {
        row(&[name, &format!("{ratio:.2}")]);
    }
    Ok(())
}

/// The best time of each contender. They take turns, and must agree on the result.
fn race<'a, T: PartialEq, const N: usize>(
    input: &'a str,
    contenders: [Contender<'a, T>; N],
) -> Result<[f64; N]> {
    let first = contenders[0](input);
    ensure!(first.is_some(), "the input is rejected");
    let agree = contenders.iter().all(|parse| parse(input) == first);
    ensure!(agree, "the parsers disagree");
    drop(first);
    let mut best = [f64::INFINITY; N];
    for _ in 0..RUNS {
        for (best, parse) in best.iter_mut().zip(contenders) {
            // A run to warm up, so that none pays for the heap that another left.
            drop(parse(input));
            *best = best.min(seconds(|| parse(input)));
        }
    }
    Ok(best)
}

/// The tokens of a logos lexer, as LALRPOP takes them.
fn triples<'a, T>(input: &'a str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: logos::Logos<'a, Source = str, Error = (), Extras = ()>,
{
    let tokens = T::lexer(input).spanned();
    tokens.map(|(token, span)| Ok((span.start, token?, span.end)))
}

/// A lower-case word.
fn word(random: &mut fastrand::Rng, longest: usize) -> String {
    let len = random.usize(1..=longest);
    (0..len).map(|_| random.lowercase()).collect()
}
