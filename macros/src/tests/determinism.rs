//! One source gives the same tokens in every process, whatever its hash seeds and addresses.

use std::process::Command;

/// Set in the processes that only print their expansion.
const CHILD: &str = "UNIVOCAL_PRINT_EXPANSION";

const RULES: &str = r#"
    token NAME = r"\p{XID_Start}\w*";
    token UNUSED = r"[0-9]+";
    pub rules -> usize { all:(NAME ":" list<expr, "|">)* => all.len() }
    list<T, S> -> Vec<T> { T ++ S }
    expr -> u8 { l:expr ("+" | "-" | "*") r:expr => l + r, NAME@at => 1, "(" error ")"i => 0 }
"#;

/// A parser with conflicts and a warning, and the errors and stubs of an ambiguous grammar.
fn expansions() -> [String; 2] {
    [r#"left "+" "-"; left "*";"#, ""].map(|levels| {
        let input = format!("pub mod parser; {levels} {RULES}");
        crate::expand(&quote::quote!(univocal), input.parse().unwrap()).to_string()
    })
}

#[test]
fn separate_processes_expand_alike() {
    let [parser, stubs] = expansions();
    let printed = format!("<{parser}{stubs}>");
    if std::env::var_os(CHILD).is_some() {
        return println!("{printed}");
    }
    assert!(parser.contains("unused token") && !parser.contains("compile_error"));
    assert!(stubs.contains("ambiguous grammar"));
    let mut child = Command::new(std::env::current_exe().unwrap());
    child.args(["separate_processes_expand_alike", "--nocapture"]);
    let output = child.env(CHILD, "1").output().unwrap();
    assert!(String::from_utf8(output.stdout).unwrap().contains(&printed));
}
