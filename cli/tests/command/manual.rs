//! The output that the manual shows is what the command prints.
//!
//! In a page, a block of `rust`, `yacc` or `lalrpop` is the file that the next `console` blocks work on. Run
//! with `UNIVOCAL_BLESS=1` to rewrite those.

use crate::helpers::run;

/// The count of steps moves with every tuning of the search, and is no promise.
fn without_steps(line: &str) -> (&str, &str) {
    let (before, after) = line.split_once("\"steps\":").unwrap_or((line, ""));
    (
        before,
        after.trim_start_matches(|it: char| it.is_ascii_digit()),
    )
}

fn hold_to_output(page: &str) {
    let path = format!("{}/../docs/{page}", env!("CARGO_MANIFEST_DIR"));
    let old = std::fs::read_to_string(&path).unwrap();
    let mut parts: Vec<String> = old.split("```").map(String::from).collect();
    let (mut file, mut sessions) = (String::new(), 0);
    for block in parts.iter_mut().skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if language.starts_with("rust") || ["yacc", "lalrpop"].contains(&language) {
            file = body.to_owned();
        } else if language == "console" {
            let line = body.lines().next().unwrap();
            let (arguments, name) = line
                .strip_prefix("$ univocal ")
                .unwrap()
                .rsplit_once(' ')
                .unwrap();
            let run = run(arguments, name, &file);
            *block = format!("console\n{line}\n{}{}", run.err, run.out);
            sessions += 1;
        }
    }
    let new = parts.join("```");
    if std::env::var_os("UNIVOCAL_BLESS").is_some() {
        std::fs::write(&path, &new).unwrap();
    } else {
        assert_eq!(
            old.lines()
                .zip(new.lines())
                .find(|(old, new)| without_steps(old) != without_steps(new)),
            None,
            "in {page}"
        );
    }
    assert!(sessions > 0);
}

#[test]
fn the_page_on_the_command_is_true() {
    hold_to_output("command.md");
}

#[test]
fn the_page_on_diagnostics_is_true() {
    hold_to_output("diagnostics.md");
}

#[test]
fn the_page_on_the_method_is_true() {
    hold_to_output("method.md");
}

#[test]
fn the_page_on_moving_in_is_true() {
    hold_to_output("moving.md");
}
