//! On random text, a generated lexer finds the longest matches of its patterns, whatever its shortcuts.

use univocal::{Error, ErrorKind, Tree};
use univocal_core::build::lexer::DfaState;
use univocal_core::decide::lexing::Reader;
use univocal_core::model::grammar::EntryId;
use univocal_core::pipeline::places;
use univocal_core::support::Rng;
use univocal_syntax::compile;

/// A test of a grammar whose entry point `all` takes any tokens, on texts made of `pieces`.
macro_rules! lexer_test {
    ($name:ident, $pieces:expr, $($items:tt)*) => {
        univocal::grammar! { #[allow(deprecated)] mod $name; $($items)* }

        #[test]
        fn $name() {
            check(stringify!(mod $name; $($items)*), &$pieces, |text| $name::parse_all_tree(text));
        }
    };
}

lexer_test! {
    strings_and_numbers,
    ["\"", "\"", "a", "\\", "1", "0", ".", "e", "-", " ", "\n", "é", "😀", "\u{a0}", "\x7f", "/", ":"],
    token STRING = r#""([^"\\\n]|\\.)*""#;
    token NUMBER = r"-?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?";
    pub all { (STRING | NUMBER | "." | ".." | "-" | "e" | "a" | "/" | ":")* }
}

lexer_test! {
    keywords_and_unicode_names,
    ["if", "i", "n", "_", "9", "Z", "é", "λ", "€", " ", "\u{2003}", "=", "`", "{"],
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    pub all { (NAME | "if" | "in"i | "=" | "===" | "9" | "{")* }
}

lexer_test! {
    keywords_that_are_looked_up,
    ["if", "else", "i", "f", "continue", "nonlocal", "_", "ly", "r", "'", "é", " ", " ", "0", "-", "WHILE"],
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token RAW = r"r'[a-z]*'";
    #[priority(1)]
    token PREFIX = r"f(?=')";
    pub all {
        (NAME | RAW | PREFIX | "if" | "elseif" | "else" | "continue" | "nonlocally" | "if-" | "while"i | "'" | "0" | "-")*
    }
}

lexer_test! {
    comments_that_go_on_from_spaces,
    [" ", " ", "\t", "\n", "/", "*", "/*", "*/", "a", "é"],
    token INDENTED = r"\t+a";
    skip r"( |\n|/\*([^*]|\*+[^*/])*\*+/)+";
    pub all { (INDENTED | "\t" | "/" | "*" | "a" | "é")* }
}

lexer_test! {
    spaces_that_start_a_token,
    [" ", " ", "\n", "a", "b", ";"],
    token SPACED = r" +a";
    skip r"[ \n]";
    pub all { (SPACED | "a" | "b" | ";")* }
}

lexer_test! {
    look_aheads_that_the_end_of_a_scan_may_settle,
    ["1", "1", "a", "é", "€", ".", "%", "-", "--", "[", " ", " ", "\n"],
    token NUMBER = r"1+(?![\w.])";
    #[priority(-1)]
    token MALFORMED = r"1[\w.]*";
    token DOTS = r"\.+(?![.é])";
    token SHARE = r"%+(?=[^%])";
    skip r"--(?!\[)[^\n]*";
    skip r"[ \n]+(?![ \n%])";
    pub all { (NUMBER | MALFORMED | DOTS | SHARE | "--[" | " %" | "\n" | "-" | "a" | "é" | "€")* }
}

#[test]
fn a_look_ahead_costs_nothing_where_a_longer_match_takes_what_it_bars() {
    let is_told_by_the_scan = |barred: &str| {
        let source = format!("mod g; token A = r\"a+(?![{barred}])\"; pub s {{ A, \"ab\" }}");
        let krate = "univocal".parse().unwrap();
        let compilation = compile(source.parse().unwrap(), &krate, |_| {}, &mut |_| {});
        let dfa = compilation.checked.unwrap().lexer.unwrap();
        dfa.outcome(dfa.next(DfaState::start(0), b'a')) != dfa.outcome(DfaState::DEAD)
    };
    assert_eq!(
        ["a", "ab", "ac"].map(is_told_by_the_scan),
        [true, true, false]
    );
}

lexer_test! {
    long_ways_back,
    ["a", "a", "ab", "aab", "b", "c", "d"],
    token PAIRS = r"(ab)+c";
    token EVEN = r"([ab][ab])+d";
    skip none;
    pub all { (PAIRS | EVEN | "a" | "b" | "c" | "d")* }
}

lexer_test! {
    too_many_states_for_code_or_a_dense_table,
    ["a", "b", "ab", "é", "λ", "0", " ", "-"],
    token LATE = r"-[ab]*a[ab]{9}";
    token NAME = r"\w+";
    pub all { (LATE | NAME | "-")* }
}

fn check(source: &str, pieces: &[&str], parse: fn(&str) -> Result<Tree<'_>, Error>) {
    let krate = "univocal".parse().unwrap();
    let compiled = compile(source.parse().unwrap(), &krate, |_| {}, &mut |_| {});
    let checked = compiled.checked.unwrap();
    let (patterns, names) = (checked.lexer.unwrap().patterns, checked.spec.display_names);
    let places = places(&checked.spec.grammar, &checked.review.table, &patterns);
    let mut random = Rng::new(6);
    for _ in 0..1500 {
        let mut text = String::new();
        for _ in 0..random.below(10) {
            let repeats = *random.pick(&[1, 1, 1, 1, 2, 3, 9, 70]);
            text += &random.pick(pieces).repeat(repeats);
        }
        let reading = Reader::new(&patterns, &places, EntryId(0), &[]).read(&text);
        let reading = reading.unwrap();
        let at = reading.matches.last().map_or(0, |(_, span)| span.end);
        let meant = reading.word.iter().map(|&token| &*names[token]);
        let expected = Vec::from_iter(meant.zip(reading.spans));
        match parse(&text) {
            Ok(tree) => {
                let tokens = tree.root().children().map(|it| (it.name(), it.span()));
                assert_eq!(
                    (Vec::from_iter(tokens), text.len()),
                    (expected, at),
                    "{text:?}"
                );
            }
            Err(error) => {
                // A bad escape is shown within its string, and an open comment at its start.
                let is_exact = error.to_string().contains("unrecognised");
                assert!(
                    error.kind() == ErrorKind::Lexing && !reading.is_whole,
                    "{text:?}"
                );
                assert!(!is_exact || error.span().start == at, "{text:?}");
            }
        }
    }
}
