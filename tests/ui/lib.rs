//! What the compiler prints for each mistake: `TRYBUILD=overwrite cargo test -p ui` renews the
//! snapshots. It is a package of its own because trybuild builds all of a package's dependencies
//! a second time.

#[test]
fn mistakes_are_shown_at_the_authors_tokens() {
    trybuild::TestCases::new().compile_fail("*/*.rs");
}

#[test]
fn the_readme_and_the_tutorial_show_a_real_error() {
    let (message, _) = include_str!("ambiguity/operator.stderr")
        .split_once(" -->")
        .unwrap();
    for page in [
        include_str!("../../README.md"),
        include_str!("../../docs/tutorial.md"),
    ] {
        assert!(page.contains(&format!("```text\n{message}```")));
    }
}
