//! `#[cfg]` in a `grammar!` block, and `--cfg`.

use crate::helpers::{check, fixed, run, source};

const SUMS: &str = r#"grammar! { #[cfg(test)] mod m;
    pub e { "a", #[cfg(all(feature = "sums", not(strict)))] e "+" e }
}"#;

#[test]
fn the_verdict_is_that_of_the_options_given() {
    let code = |flags: &str| run(&format!("check {flags}"), "g.rs", SUMS).code;
    assert_eq!(code("--cfg other"), 0);
    assert_eq!(code(r#"--cfg feature="sums""#), 1);
    assert_eq!(code("--cfg feature=sums"), 1);
    assert_eq!(code("--cfg feature=sums --cfg strict"), 0);
    assert_eq!(code("--cfg not(strict)"), 2);
    assert!(
        run("graph --cfg feature=sums", "g.rs", SUMS)
            .out
            .contains("firebrick")
    );
}

#[test]
fn without_options_a_warning_says_what_was_assumed() {
    let plain = run("check", "g.rs", SUMS);
    assert_eq!(plain.code, 0);
    assert!(
        plain.out.contains(r#"`--cfg 'feature="sums"'`"#),
        "{}",
        plain.out
    );
    assert!(
        !run("check --cfg other", "g.rs", SUMS)
            .out
            .contains("warning")
    );
}

#[test]
fn a_malformed_condition_is_bad_input() {
    let deep = format!("({}a{})", "not(".repeat(1000), ")".repeat(1000));
    for list in [
        "",
        "()",
        "(a, b)",
        "(not())",
        "(a = 1)",
        "(some(a))",
        "(all(,))",
        &deep,
    ] {
        let text = format!(r#"grammar! {{ mod m; pub e {{ "a", #[cfg{list}] "b" }} }}"#);
        assert_eq!(run("check", "g.rs", text).code, 2, "{list}");
    }
}

#[test]
fn fixes_apply_among_conditions() {
    for items in [
        r#"#[cfg(any())] left "-"; #[cfg(all())] left "*"; #[cfg(any())] left "/";
           pub e { #[cfg(any())] e "-" e, #[cfg(all())] e "+" e, e "*" e, "a" }"#,
        r#"pub e { #[cfg(any())] "b", #[cfg(all())] "a", #[cfg(all())] "a", #[cfg(any())] "c" }"#,
        r#"pub e { #[cfg_attr(all(), allow(unused), prec(none))] "-" e, e "!", "a" }"#,
        r#"pub e { #[cfg_attr(all(), prec(none))] "-" e, e "!", "a" }"#,
    ] {
        let text = source(&format!("grammar! {{ mod m; {items} }}"));
        let fixes = fixed(&check(&text), 0);
        assert!(!fixes.is_empty(), "{items}");
        for (help, text) in fixes {
            assert_eq!(run("check", "g.rs", &text).code, 0, "{help}: {text}");
        }
    }
}
