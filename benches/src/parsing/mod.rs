//! Parsing speed. Each contender builds the same tree, which borrows from the input.

mod arithmetic;
mod json;

use anyhow::{Result, ensure};
use univocal_benches::{row, seconds, table};

const INPUT_BYTES: usize = 8_000_000;
const RUNS: usize = 15;
const CONTENDERS: [&str; 4] = ["univocal", "rust-peg", "LALRPOP", "LALRPOP with logos"];

/// A parser for a `T`.
type Contender<'a, T> = fn(&'a str) -> Option<T>;

pub fn run() -> Result<()> {
    let (json, arithmetic) = (json::input(), arithmetic::input());
    let columns = [&["Input"], &CONTENDERS[..], &["To the fastest peer"]].concat();
    table("Parsing 8 MB", &columns);
    speed_row("JSON", &json, race(&json, json::contenders())?);
    let times = race(&arithmetic, arithmetic::contenders())?;
    speed_row("Arithmetic", &arithmetic, times);

    let [plain, forking] = race(&json, [json::contenders()[0], json::with_conflict()])?;
    let columns = ["Conflicts met", "Without", "With", "Ratio"];
    table(
        "The same JSON, through a grammar with an LR(2) conflict",
        &columns,
    );
    row(&[
        json.matches("null").count().to_string(),
        format!("{:.1} ms", plain * 1e3),
        format!("{:.1} ms", forking * 1e3),
        format!("{:.2}", forking / plain),
    ]);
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

fn speed_row(name: &str, input: &str, times: [f64; 4]) {
    let speeds = times.map(|time| input.len() as f64 / 1e6 / time);
    let fastest_peer = speeds[1..].iter().copied().fold(0.0, f64::max);
    let mut cells = vec![name.to_owned()];
    cells.extend(speeds.map(|speed| format!("{speed:.0} MB/s")));
    cells.push(format!("{:.2}", speeds[0] / fastest_peer));
    row(&cells);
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
