//! What an editor needs of the expansion. `tests/editor/drive.py` asks a real one.

/// The expansion of a grammar with `items`, without spaces.
fn expansion(items: &str) -> String {
    let input = format!(r#"mod parser; token NUM = "[0-9]+"; {items}"#);
    let tokens = crate::expand(&quote::quote!(univocal), input.parse().unwrap());
    tokens.to_string().replace(' ', "")
}

#[test]
fn a_failed_grammar_keeps_each_action_with_the_types_of_its_bindings() {
    for items in [
        "pub s -> u8 { n:NUM => kept(n), s s => 0 }",
        "pub s -> u8 { n:NUM missing => kept(n) }",
        r#"token BAD = "["; pub s -> u8 { n:NUM => kept(n) }"#,
        "pub s -> u8 { n:NUM % => kept(n) }",
        "pub s -> u8 { (n:NUM %) => kept(n) + }",
        "pub s -> u8 { n:NUM => kept(n) \"x\" => 0 }",
        "pub s u8 { n:NUM => kept(n) }",
        "pub s { NUM } s -> u8 { n:NUM => kept(n) }",
        "pub s { s s, NUM } idle<T> -> u8 { T n:NUM => kept(n) }",
    ] {
        let text = expansion(items);
        let (before, _) = text.split_once("kept(n)").expect(items);
        let (_, function) = before.rsplit_once("fn__action").unwrap();
        assert!(text.contains("compile_error"), "{items}");
        assert!(
            function.contains("(&'input::core::primitive::str,))->u8"),
            "{function}"
        );
        assert!(function.contains("letn="), "{function}");
    }
}

#[test]
fn and_the_rust_in_its_lexer() {
    assert!(expansion(r##"skip "#" => scan::line; pub s { s }"##).contains("=scan::line;"));
    assert!(
        expansion(r#"extern Token { "+" = Token::Plus } pub s { s }"#).contains("Token::Plus=>")
    );
}

#[test]
fn typing_a_name_changes_nothing_before_it() {
    for typed in ["n.", "Expr::", "1 +", "n.len() * -"] {
        for rest in ["", ",", r#""x" => 0"#, r#", x:NUM "x" => 0"#, ", s s => 0"] {
            if typed.contains(' ') && rest.starts_with('"') {
                // That literal is the operand.
                continue;
            }
            let with =
                |name| expansion(&format!("pub s -> u8 {{ n:NUM => {typed} {name} {rest} }}"));
            let completed = with("marker");
            let (before, _) = completed.split_once("marker").unwrap();
            assert!(with("").starts_with(before), "{typed} {rest}");
        }
    }
}

#[test]
fn each_use_of_a_name_leads_to_its_definition() {
    let text = expansion(
        r#"token OPEN = "<"; #[soft(NUM)] token "zero"; #[brackets(OPEN ">")] layout LINE;
        left NUM; precedence NEG;
        pub s { #[prec(NEG)] OPEN list<s> ">" LINE, NUM missing } list<T> -> Vec<T> { T+ }"#,
    );
    let parts = || {
        text.split(['[', ',', ']'])
            .filter_map(|it| it.split_once("::"))
    };
    let uses = |name: &str| parts().filter(|(_, variant)| *variant == name).count();
    let names = ["NUM", "OPEN", "LINE", "NEG", "s", "list", "T", "missing"];
    assert_eq!(names.map(uses), [3, 2, 1, 1, 1, 1, 2, 0]);
}
