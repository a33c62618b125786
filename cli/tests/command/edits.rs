//! Each kind of fix, as the edits that the JSON gives.

use crate::helpers::{check, edited_by, fixed, run, source};

/// `text` after its first fix, which must leave nothing to say.
fn mended(text: &str) -> String {
    let (_, after) = fixed(&check(&source(text)), 0).remove(0);
    assert_eq!(check(&source(&after)).diagnostics, [], "{after}");
    after
}

/// In `marked`, the first fix puts each `«new»` in the place of the `‹old›` before it, if any.
fn assert_mends(marked: &str) {
    let version = |dropped: [char; 2], kept: [char; 2]| -> String {
        let parts = marked.split(dropped).step_by(2);
        parts.collect::<String>().replace(kept, "")
    };
    let (old, new) = (['‹', '›'], ['«', '»']);
    assert_eq!(mended(&version(new, old)), version(old, new));
}

#[test]
fn each_kind_of_edit_is_made_in_a_block() {
    let cases = [
        "\n\tmod m; // sums«\n\tleft \"+\";»\n\tpub e { e \"+\" e, \"a\" }",
        r#"mod m; left "+"« "-"»; pub e { e "+" e, e "-" e, "a" }"#,
        r#"mod m; ‹precedence›«left» "+"; pub e { e "+" e, "a" }"#,
        "mod m;\n  «left \"+\";\n  »#[allow(lost_words)] left \"*\"; pub e { e \"+\" e, e \"*\" e, \"a\" }",
        r#"mod m; pub s { «#[prefer(shift)] »"if" s ("else" s)?, "x" }"#,
        r#"mod m; pub s { when<"if">, "x" } when<K> { «#[prefer(shift)] »K s ("else" s)? }"#,
        "mod m; pub e -> u8 {\n  \"a\" => 1,\n‹  \"a\" => { 2 },\n›}",
        r#"mod m; pub s { «(#[tiebreak(reduce)] »("a" | "b")+«)» "x", ("a" | "c")+ "x" }"#,
        r#"mod m; left "+"; pub e { "a", b<"+"> } b<O> { «#[prec(O)] »e one<O> e } one<T> { T }"#,
        r#"mod m; pub s { x, y } x { «#[tiebreak(reduce)] »"a", "b" } y { "a", "c" }"#,
        r#"mod m; pub s { x, y } x { #[tiebreak(reduce«, priority = 1»)] "a", "b" } y { #[tiebreak(reduce)] "a", "c" }"#,
        r#"mod m; pub s { (#[tiebreak(reduce«, priority = 1»)] ("a" | "b")+) "x", (#[tiebreak(reduce)] ("a" | "c")+) "x" }"#,
        r#"mod m; pub s { ‹#[prefer(reduce)]›«#[tiebreak(reduce)]» "if" s, "if" s "else" s, "x" }"#,
        r#"mod m; «#[allow(lost_words)] »right "+"; pub s { e "+" "!", e } e { e "+" e, "a" }"#,
        r#"mod m; «#[allow(unused)] »left "+"; pub e { e "+" "a", "a" }"#,
        r#"mod m; pub s { "a"*, ("b" "*") ‹**›«++»? "," }"#,
    ];
    for items in cases {
        assert_mends(&format!("grammar! {{ {items} }}"));
    }
}

#[test]
fn fixes_put_any_number_of_reductions_in_order() {
    let rule = |name| format!(r#"{name} {{ "a", "{name}" }}"#);
    let rules = ["w", "x", "y", "z"].map(rule).join(" ");
    let mut text = format!("grammar! {{ mod m; pub s {{ w, x, y, z }} {rules} }}");
    for _ in 0..6 {
        let file = source(&text);
        let checked = check(&file);
        if checked.diagnostics.is_empty() {
            return assert!(!text.contains("prefer"), "{text}");
        }
        text = fixed(&checked, 0).remove(0).1;
    }
    panic!("six pairs are not in order after six fixes: {text}");
}

#[test]
fn each_kind_of_edit_is_made_in_a_bison_file() {
    let cases = [
        "%token a\n«%left '+'\n»%%\ne: e '+' e | a;",
        "%left '+'; /* sums */«\n%left '*'»\n%%\ne: e '+' e | e '*' e | 'a';",
        "%left '+'« '-'»\n%%\ne: e '+' e | e '-' e | 'a';",
        "‹%precedence›«%left» <n> '+'\n%%\ne: e '+' e | 'a';",
        "%left '+'\n%%\ne: e p e[r]« %prec '+'» { $$ = $r; } | 'a'; p: '+';",
        "%left '+'« /* allow(unused) */»\n%%\ne: e '+' 'a' | 'a';",
        "%%\ne: 'a' { one(); }\n‹ | 'a' { two(); }\n› ;",
        "%%\ne:‹ e { same(); } |› 'a';",
        "%%\ne: 'a';\n‹e: 'a';\n›",
    ];
    cases.into_iter().for_each(assert_mends);
}

#[test]
fn offsets_are_bytes_of_the_file_however_it_is_saved() {
    let text = "/* é */\n%token a /* ü */\n%left '+'\n%%\ne: e '+' e | e '*' e | a;\n";
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [(&str, Encode); 6] = [
        ("", |it| it.into()),
        ("\u{feff}/* 🦀 */", |it| it.into()),
        ("", |it| it.chars().map(|it| it as u8).collect()),
        ("", |it| {
            it.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
        ("\u{feff}", |it| {
            it.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
        ("\u{feff}/* 🦀 */", |it| {
            it.encode_utf16().flat_map(u16::to_be_bytes).collect()
        }),
    ];
    for (start, encode) in encodings {
        for line_end in ["\n", "\r\n", "\r"] {
            let saved = |text: &str| encode(&(start.to_owned() + &text.replace('\n', line_end)));
            let report = run("check --json", "e.y", saved(text)).json();
            let after = edited_by(&saved(text), &report["diagnostics"][0]["fixes"][0], encode);
            assert_eq!(after, saved(&mended(text)), "{start:?} {line_end:?}");
        }
    }
}
