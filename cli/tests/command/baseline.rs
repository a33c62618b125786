//! `--write-baseline` and `--baseline`.

use crate::helpers::{LIST, Run, SUM, command, folder};
use crate::support::grammars::for_all;
use serde_json::json;
use std::path::PathBuf;
use univocal_core::decide::ambiguity::check;
use univocal_core::model::options::Options;
use univocal_core::model::spelling::NoLexer;
use univocal_core::model::verdict::{Bounds, Outcome};
use univocal_core::pipeline::review;

const STATEMENTS: &str = "%token NUM IF ELSE\n%%
stmt: IF stmt | IF stmt ELSE stmt | sum | {} 'x' 'y' | 'x' 'y';
sum: sum '+' sum | NUM | NUM;\n";

const BLOCKS: &str = r#"grammar! { mod lists; pub s { item* item* } item { "i" } }
grammar! { mod sums; pub sum { sum "+" sum, "1" } }"#;

/// What version 1 has for those two. Every later release must read this very file.
const VERSION_1: &str = include_str!("../baselines/version-1");

const PALINDROMES: &str = "%% s: 'a' s 'a' | 'b' s 'b' | 'a' 'b' s 'a' 'a' 'b' | ;";

/// A folder that lasts for several runs.
struct Project(PathBuf);

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(folder(&[]));
        files
            .iter()
            .for_each(|(name, text)| project.write(name, text));
        project
    }

    /// With `g.y`, and its baseline in `known`.
    fn recording(text: &str) -> Self {
        let project = Self::new(&[("g.y", text)]);
        assert_eq!(project.check("--write-baseline known g.y").code, 0);
        project
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.join(name)).unwrap()
    }

    fn check_in(&self, folder: &str, arguments: &str) -> Run {
        let mut command = command();
        command.current_dir(self.0.join(folder)).arg("check");
        command.args(arguments.split(' ')).output().unwrap().into()
    }

    fn check(&self, arguments: &str) -> Run {
        self.check_in(".", arguments)
    }

    /// Checks `g.y` against `known` once it holds `text`.
    fn after_edit(&self, text: &str) -> Run {
        self.write("g.y", text);
        self.check("--baseline known g.y")
    }
}

impl Drop for Project {
    fn drop(&mut self) {
        _ = std::fs::remove_dir_all(&self.0);
    }
}

fn errors(run: &Run) -> Vec<&str> {
    run.out
        .lines()
        .filter(|it| it.starts_with("error"))
        .collect()
}

#[test]
fn version_1_is_written_and_read_however_it_is_saved() {
    let project = Project::new(&[("g.y", STATEMENTS), ("src/g.rs", BLOCKS)]);
    assert_eq!(project.check("--write-baseline known src/g.rs g.y").code, 0);
    assert_eq!(project.read("known"), VERSION_1);
    assert!(VERSION_1.lines().skip(1).is_sorted());
    let crlf = VERSION_1.replace('\n', "\r\n");
    let utf16 = format!("\u{feff}{crlf}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let spaced = VERSION_1.replace('\n', " \n\n");
    for bytes in [VERSION_1.into(), utf16, spaced.into(), Vec::from(&*crlf)] {
        project.write("known", bytes);
        let run = project.check("--baseline known g.y src/g.rs");
        assert_eq!((run.code, errors(&run), &*run.err), (0, vec![], ""));
        assert!(!run.out.contains("no longer"), "{}", run.out);
    }
    project.check("--write-baseline known g.y src/g.rs");
    assert_eq!(project.read("known"), crlf);
}

#[test]
fn entries_survive_what_renumbers_states_tokens_and_rules() {
    let project = Project::recording(STATEMENTS);
    let edited = "%token NEW ELSE\n%token IF NUM\n%start stmt\n%%
        other: NEW {} NEW {} NEW;
        sum: NUM | sum '+' sum { add(); } | NUM;
        stmt: other | 'x' 'y' | { enter(); } 'x' 'y' | sum | IF stmt ELSE stmt | IF stmt;";
    let run = project.after_edit(edited);
    assert_eq!((run.code, run.out.lines().count()), (0, 2), "{}", run.out);
    project.check("--write-baseline again g.y");
    assert_eq!(project.read("again"), project.read("known"));
}

#[test]
fn a_new_ambiguity_is_shown_among_many_known_ones() {
    let with = |count: usize| {
        let rules =
            (0..count).map(|it| format!("s: \"k{it}\" r{it}; r{it}: \"t{it}\" | \"t{it}\";\n"));
        format!("%%\n{}", String::from_iter(rules))
    };
    let project = Project::recording(&with(15));
    let late = with(15) + "s: 'z' 'z' 'z' late; late: 'q' | 'q';";
    let run = project.after_edit(&late);
    let error = "error: ambiguous grammar: `'z' 'z' 'z' 'q'` has two parses";
    assert_eq!((run.code, errors(&run)), (1, vec![error]));
    assert!(
        run.out
            .ends_with("  new: on $end, reduce late: 'q', or reduce late: 'q' #2\n")
    );
    let first = project.check("--first --baseline known g.y");
    assert_eq!((first.code, errors(&first)), (1, vec![error]));
    assert_eq!(errors(&project.after_edit(&with(27))).len(), 12);
}

#[test]
fn one_more_alternative_in_a_known_conflict_is_new_and_one_fewer_is_not() {
    let project = Project::recording("%% s: 'a' | 'a' | 'a';");
    assert_eq!(project.after_edit("%% s: 'a' | 'a';").code, 0);
    assert_eq!(project.after_edit("%% s: 'a' | 'a' | 'a' | 'a';").code, 1);
    let project = Project::recording("%% s: 'i' s | 'i' s 'e' s | 'x';");
    assert_eq!(
        project
            .after_edit("%% s: 'i' s | 'i' s 'e' s | 'i' s 'e' 'y' | 'x';")
            .code,
        1
    );
}

#[test]
fn entries_that_are_no_longer_needed_are_named() {
    let project = Project::recording(SUM);
    let run = project.after_edit(LIST);
    let line = "  no longer needed: on '+', reduce e: e '+' e, or shift e: e . '+' e\n";
    assert!(run.code == 0 && run.out.ends_with(line), "{}", run.out);
    // The conflict stays, but no word has two parses any more.
    let project = Project::recording("%% s: a 'x' 'y' | b 'x' 'y'; a: 'a'; b: 'a';");
    let run = project.after_edit("%% s: a 'x' 'y' | b 'x' 'z'; a: 'a'; b: 'a';");
    assert!(run.out.contains("no longer needed: on 'x'"), "{}", run.out);
}

#[test]
fn open_conflicts_are_recorded_and_a_new_one_is_undecided() {
    let project = Project::new(&[("g.y", PALINDROMES)]);
    assert_eq!(project.check("--steps 0 g.y").code, 3);
    assert_eq!(
        project.check("--steps 0 --write-baseline known g.y").code,
        0
    );
    assert_eq!(project.check("--steps 0 --baseline known g.y").code, 0);
    project.write("g.y", format!("{PALINDROMES} s: 'q' t; t: 'r' | 'r';"));
    let run = project.check("--steps 0 --baseline known g.y");
    assert_eq!(run.code, 3);
    assert!(
        run.out
            .starts_with("warning: undecided grammar: the baseline lacks "),
        "{}",
        run.out
    );
    assert!(
        run.out.contains("open before") && !run.out.contains("cover the words"),
        "{}",
        run.out
    );
}

#[test]
fn known_open_conflicts_are_not_listed_beside_a_known_ambiguity() {
    let project = Project::recording("%% s: 'a' | 'a' | 'b' t; t: 'c' | 'c';");
    let plain = project.check("--first g.y").out;
    assert!(
        plain.contains("1 open") && plain.contains("open before"),
        "{plain}"
    );
    let run = project.check("--first --baseline known g.y");
    assert_eq!((run.code, run.out.lines().count()), (0, 2), "{}", run.out);
}

#[test]
fn json_keeps_the_verdict_and_adds_the_comparison() {
    let project = Project::recording("%% e: e '+' e | 'a' | 'x' t; t: 'b' 'c' | 'b' 'c';");
    let same = project.check("--json --baseline known g.y");
    assert_eq!(
        (same.code, &same.json()["verdict"]),
        (0, &json!("ambiguous"))
    );
    assert_eq!(
        same.json()["baseline"],
        json!({"known": 3, "new": [], "unneeded": []})
    );
    assert_eq!(same.json()["diagnostics"], json!([]));
    project.write(
        "g.y",
        "%% e: 'x' t | u; t: 'b' 'c' | 'b' 'c'; u: 'a' | 'a';",
    );
    let report = project.check("--json --baseline known g.y").json();
    let (new, unneeded) = (
        &report["baseline"]["new"][0],
        &report["baseline"]["unneeded"],
    );
    assert_eq!(new["actions"], json!(["reduce u: 'a'", "reduce u: 'a' #2"]));
    let outcome = &report["outcomes"][new["conflict"].as_u64().unwrap() as usize];
    let ambiguity = &report["ambiguities"][outcome["ambiguity"].as_u64().unwrap() as usize];
    assert_eq!(ambiguity["word"], json!(["'a'"]));
    assert_eq!(unneeded.as_array().unwrap().len(), 2);
}

#[test]
fn entries_belong_to_their_file_from_any_folder() {
    let project = Project::new(&[("a/g.y", SUM), ("b.y", LIST), ("c.y", SUM)]);
    project.check("--write-baseline a/known ./a/g.y b.y");
    assert_eq!(project.check_in("a", "--baseline known g.y ../b.y").code, 0);
    assert_eq!(project.check("--baseline a/known a/../a/g.y").code, 0);
    assert_eq!(project.check("--baseline a/known c.y").code, 1);
    let partial = project.check("--baseline a/known b.y");
    assert_eq!((partial.code, &*partial.err), (0, ""));
    std::fs::remove_file(project.0.join("a/g.y")).unwrap();
    assert_eq!(project.check("--baseline a/known c.y").code, 0);
    let gone = project.check("--baseline a/known b.y c.y");
    assert_eq!(
        (gone.code, &*gone.err),
        (1, "g.y is gone: 1 line of `a/known` no longer needed\n")
    );
}

#[test]
fn entries_belong_to_their_block() {
    let sums = r#"grammar! { mod sums; pub sum { sum "+" sum, "1" } }"#;
    let project = Project::new(&[("g.rs", BLOCKS)]);
    project.check("--write-baseline known g.rs");
    let after = |text: &str| {
        project.write("g.rs", text);
        project.check("--baseline known g.rs")
    };
    assert_eq!(
        after(&format!("{BLOCKS} {}", sums.replace("sums", "more"))).code,
        1
    );
    assert_eq!(after(&format!("{BLOCKS} fn f() {{ {sums} }}")).code, 1);
    let fewer = after(sums);
    assert!(
        fewer.code == 0 && fewer.err.starts_with("g.rs (mod lists) is gone"),
        "{}",
        fewer.err
    );
    // No entry excuses tokens that tie.
    let tie = r#"mod sums; token A = r"a+"; token B = r"a+"; pub ab { A B }"#;
    assert_eq!(after(&sums.replace("mod sums;", tie)).code, 2);
}

#[test]
fn a_baseline_that_cannot_be_read_is_bad_input() {
    let project = Project::recording(SUM);
    let good = project.read("known");
    let cases = [
        (String::new(), "it is no baseline"),
        (good.replace("baseline 1", "baseline 2"), "it has version 2"),
        (
            good.replace("baseline 1", "baseline 0"),
            "it is no baseline",
        ),
        (good.replace('\t', "    "), "line 2 is damaged"),
        (
            good[..good.rfind('\t').unwrap()].into(),
            "line 2 is damaged",
        ),
        (format!("{good}>>>>>>> theirs\n"), "line 3 is damaged"),
    ];
    for (text, why) in cases {
        project.write("known", text);
        let run = project.check("--baseline known g.y");
        assert!(
            run.code == 2 && run.out.is_empty() && run.err.contains(why),
            "{}",
            run.err
        );
    }
    project.write("known", [good.trim_end().as_bytes(), b" \xe9\n"].concat());
    assert!(
        project
            .check("--baseline known g.y")
            .err
            .contains("legacy code page")
    );
    let missing = project.check("--json --baseline nowhere g.y");
    assert_eq!(
        (missing.code, &missing.json()["verdict"]),
        (2, &json!("error"))
    );
    assert!(missing.err.contains("`--write-baseline` makes one"));
}

#[test]
fn writing_destroys_nothing() {
    let newer = "univocal baseline 2\n";
    let project = Project::recording(SUM);
    let old = project.read("known");
    for (name, text) in [("list.y", LIST), ("bad.y", "%%"), ("newer", newer)] {
        project.write(name, text);
    }
    for arguments in [
        "list.y g.y",
        "newer g.y",
        "known list.y bad.y",
        "known absent.y",
        "no/folder g.y",
    ] {
        assert_eq!(
            project.check(&format!("--write-baseline {arguments}")).code,
            2,
            "{arguments}"
        );
    }
    assert_eq!(
        ["list.y", "newer", "known"].map(|it| project.read(it)),
        [LIST, newer, &old]
    );
}

/// `first_only` leaves conflicts open, so that those not known get the second check.
#[test]
fn the_second_check_agrees_with_the_whole() {
    for has_precedence in [false, true] {
        for_all(60, has_precedence, |grammar| {
            let mut options = Options::default();
            (options.bounds.steps, options.bounds.first_only) = (10_000, true);
            let table = review(grammar, &options, &NoLexer, &mut |_| {})
                .unwrap()
                .table;
            let bounds = Bounds {
                first_only: false,
                ..options.bounds
            };
            let whole = check(grammar, &table, bounds);
            options.known = Some((0..table.conflicts.len()).map(|it| it % 2 == 0).collect());
            let report = review(grammar, &options, &NoLexer, &mut |_| {})
                .unwrap()
                .report;
            for (position, outcomes) in report.outcomes.iter().zip(&whole.outcomes).enumerate() {
                match outcomes {
                    (Outcome::Harmless(_), Outcome::Ambiguous(_))
                    | (Outcome::Ambiguous(_), Outcome::Harmless(_)) => panic!("{outcomes:?}"),
                    (&Outcome::Ambiguous(at), _) => {
                        assert_eq!(report.ambiguities[at].conflict, position)
                    }
                    _ => {}
                }
            }
        });
    }
}
