//! `--html` and `graph`.

use crate::helpers::{SUM, run};

const HOSTILE: &str = r#"grammar! { mod m; pub e { e "</script><b>&lt;" e, "\"\\" } }"#;

#[test]
fn the_page_has_both_trees_and_each_conflicts_verdict() {
    let text = "%% s: e | x 'b' 'c' | y 'b' 'd'; x: 'z'; y: 'z'; e: e '+' e | 'a';";
    let run = run("check --html", "g.y", text);
    let count = |part| run.out.matches(part).count();
    assert_eq!(
        (run.code, count("<svg"), count("<text class=\"differs\"")),
        (1, 2, 4)
    );
    assert_eq!(
        (count(">harmless</span>"), count(">ambiguous</span>:")),
        (1, 1)
    );
    assert_eq!(
        count("<script") + count("src=") + count("href=") + count("url("),
        0
    );
}

#[test]
fn token_text_stays_text() {
    let page = run("check --html", "g.rs", HOSTILE).out;
    assert!(page.contains(">&lt;/script&gt;&lt;b&gt;&amp;lt;</text>"));
    assert!(!page.contains("</script>") && !page.contains("<b>"));
    let graph = run("graph", "g.rs", HOSTILE).out;
    assert!(
        graph.contains(r#"[label="\"</script><b>&amp;lt;\""]"#),
        "{graph}"
    );
    assert!(graph.contains(r#"[label="\"\\\"\\\\\""]"#), "{graph}");
}

fn edges(dot: &str) -> Vec<String> {
    let edges = dot.lines().filter(|line| line.contains(" -> "));
    edges
        .map(|line| {
            line.trim()
                .split('"')
                .take(2)
                .collect::<String>()
                .replace("[label=", "")
        })
        .collect()
}

#[test]
fn the_graph_is_figure_1_of_the_paper() {
    let expected = [
        "0 -> 1 a",
        "1 -> 2 ['+',$]:0:p2",
        "1 -> 5 ['+',$]:4:p2",
        "2 -> 3 $",
        "2 -> 4 '+'",
        "4 -> 1 a",
        "5 -> 2 ['+',$]:0:p1",
        "5 -> 4 '+'",
        "5 -> 5 ['+',$]:4:p1",
    ];
    assert_eq!(edges(&run("graph", "g.y", SUM).out), expected);
}

#[test]
fn a_graph_can_keep_to_one_conflict() {
    let around = edges(&run("graph --conflict 1", "g.y", SUM).out);
    let expected = [
        "0 -> 2 e",
        "2 -> 4 '+'",
        "4 -> 5 e",
        "5 -> 2 ['+']:0:p1",
        "5 -> 4 '+'",
        "5 -> 5 ['+']:4:p1",
    ];
    assert_eq!(around, expected);
    for number in [0, 2] {
        let missing = run(&format!("graph --conflict {number}"), "g.y", SUM);
        assert!(missing.code == 2 && missing.err.contains("the table has 1 conflict"));
    }
}

#[test]
fn a_graph_is_of_one_grammar() {
    let text = r#"grammar! { mod one; pub s { "x" } } grammar! { mod two; pub s { "y" } }"#;
    assert!(
        run("graph", "g.rs", text)
            .err
            .contains("`--module`: one, two")
    );
    assert!(
        run("graph --module two", "g.rs", text)
            .out
            .contains(r#"s → \"y\""#)
    );
    assert_eq!(run("graph", "g.y", "%% s: t;").code, 2);
}
