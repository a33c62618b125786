//! Unambiguous grammars with conflicts compile as written, and without a warning.

#![deny(deprecated)]

use univocal::Verdict;

#[test]
fn two_tokens_of_lookahead() {
    univocal::grammar! {
        mod rules;
        token NAME = r"[a-z]+";
        pub rules -> Vec<(&str, Vec<&str>)> { (NAME ":" NAME*)* }
    }
    let parsed = rules::parse_rules("a: b c d: e:");
    assert_eq!(
        parsed,
        Ok(vec![("a", vec!["b", "c"]), ("d", vec![]), ("e", vec![])])
    );
    assert_eq!(rules::VERDICT, Verdict::Unambiguous);
}

macro_rules! not_lalr {
    ($($table:ident),*) => {$(
        #[test]
        fn $table() {
            univocal::grammar! {
                #[table($table)]
                mod parser;
                pub s -> char { "a" e "c", "a" f "d", "b" f "c", "b" e "d" }
                e -> char { "x" => 'e' }
                f -> char { "x" => 'f' }
            }
            let parsed = ["axc", "axd", "bxc", "bxd"].map(|text| parser::parse_s(text).unwrap());
            assert_eq!(parsed, ['e', 'f', 'f', 'e']);
            assert_eq!(parser::VERDICT, Verdict::Unambiguous);
        }
    )*};
}

not_lalr!(slr, lalr, lr1, minimal);

#[test]
fn even_palindromes() {
    univocal::grammar! {
        mod palindromes;
        pub half -> String {
            "a" inner:half "a" => format!("a{inner}"),
            "b" inner:half "b" => format!("b{inner}"),
            () => String::new(),
        }
    }
    for bits in 1..512_u32 {
        let word = format!("{bits:b}")[1..].replace('0', "a").replace('1', "b");
        let is_member = word.len() % 2 == 0 && word.chars().eq(word.chars().rev());
        let half = is_member.then(|| word[..word.len() / 2].to_owned());
        assert_eq!(palindromes::parse_half(&word).ok(), half, "{word}");
    }
    assert_eq!(palindromes::VERDICT, Verdict::Unambiguous);
}

#[test]
fn lambda_against_tuple() {
    univocal::grammar! {
        mod lambdas;
        token NAME = r"[a-z]+";
        pub expr -> String {
            "(" names:NAME ** "," ")" "=>" body:expr => format!("λ{}.{body}", names.concat()),
            "(" items:expr ** "," ")" => format!("⟨{}⟩", items.join(" ")),
            name:NAME => name.to_owned(),
        }
    }
    assert_eq!(lambdas::parse_expr("(a, b, c)").unwrap(), "⟨a b c⟩");
    assert_eq!(
        lambdas::parse_expr("(a, b) => (a, () => b)").unwrap(),
        "λab.⟨a λ.b⟩"
    );
    assert_eq!(
        lambdas::parse_expr("(a, (b)) => a").unwrap_err().span(),
        9..11
    );
    assert_eq!(lambdas::VERDICT, Verdict::Unambiguous);
}
