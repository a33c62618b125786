//! Time, memory and allocations at ten times the input.
//!
//! It is a program of its own, since counting allocations slows them.

use std::convert::Infallible;
use univocal_benches::{best_of, row, seconds, table};

/// How often the smaller input repeats its piece.
const REPEATS: usize = 200_000;

univocal::grammar! {
    mod shapes;

    // It is there to make the lexer back up.
    #[allow(lost_words)] token BLOCK = r"<+>";

    pub left_list { left_list "a", () }
    pub right_list { "a" right_list, () }
    pub nest { "(" nest ")", () }
    pub angles { ("<" | BLOCK)* }
}

univocal::grammar! {
    mod forking;

    pub pairs { pair* }
    pair { first "a" "x", second "a" "y" }
    first { () }
    second { () }
}

univocal::grammar! {
    mod recovering;

    pub left_list { left_list statement, () }
    pub right_list { statement right_list, () }
    statement { "a" "b" ";", error ";" }
}

univocal::grammar! {
    #[recovery(repair)]
    mod repairing;

    pub list { statement* }
    statement { "a" "b" ";", "{" statement* "}" }
}

univocal::grammar! {
    mod held;

    pub either { ones ".", others "!" }
    ones { (), ones "a" }
    others { (), others "a" }
}

/// What is measured, the pieces to repeat for its input, and whether a parse goes as it should.
type Case = (&'static str, &'static [&'static str], fn(&str) -> bool);

const CASES: [Case; 10] = [
    ("Left-recursive list", &["a "], |it| {
        shapes::parse_left_list(it).is_ok()
    }),
    ("Right-recursive list", &["a "], |it| {
        shapes::parse_right_list(it).is_ok()
    }),
    ("Nesting", &["(", ")"], |it| shapes::parse_nest(it).is_ok()),
    ("Nesting, to a tree", &["(", ")"], |it| {
        shapes::parse_nest_tree(it).is_ok()
    }),
    ("An LR(2) conflict at each item", &["ax ay "], |it| {
        forking::parse_pairs(it).is_ok()
    }),
    ("A lexer that backs up from the end", &["<"], |it| {
        shapes::parse_angles(it).is_ok()
    }),
    (
        "An error in every other item, left-recursive",
        &["ab; a; "],
        |it| recovering::parse_left_list_recovering(it).value.is_some(),
    ),
    ("The same, right-recursive", &["ab; a; "], |it| {
        recovering::parse_right_list_recovering(it).value.is_some()
    }),
    ("The same, repaired", &["ab; ab; a; "], |it| {
        repairing::parse_list_recovering(it).value.is_some()
    }),
    ("A conflict held open to the end", &["a"], |it| {
        held::parse_either(&format!("{it}!")).is_ok()
    }),
];

fn main() {
    let columns = [
        "Input",
        "Time",
        "Ratio",
        "Peak heap",
        "Ratio",
        "Allocations",
    ];
    table(
        &format!("From {REPEATS} items to ten times as many"),
        &columns,
    );
    for (name, pieces, parse) in CASES {
        let [small, large] = [REPEATS, 10 * REPEATS].map(|repeats| {
            let input = String::from_iter(pieces.iter().map(|it| it.repeat(repeats)));
            let heap = allocation_counter::measure(|| assert!(parse(&input), "{name}"));
            let Ok(time) = best_of(5, || Ok::<_, Infallible>(seconds(|| parse(&input))));
            (time * 1e3, heap.bytes_max as f64 / 1e3, heap.count_total)
        });
        row(&[
            name.to_owned(),
            format!("{:.1} → {:.1} ms", small.0, large.0),
            format!("{:.1}", large.0 / small.0),
            format!("{:.0} → {:.0} kB", small.1, large.1),
            format!("{:.1}", large.1 / small.1),
            format!("{} → {}", small.2, large.2),
        ]);
    }
    let (input, mut nodes) = ("ax ay ".repeat(REPEATS), 0);
    let count =
        || nodes = forking::parse_pairs_tree(&input).map_or(0, |it| it.root().descendants().len());
    let bytes = allocation_counter::measure(count).bytes_max;
    println!(
        "\nA syntax tree of {nodes} nodes peaks at {:.1} bytes a node.",
        bytes as f64 / nodes as f64
    );
}
