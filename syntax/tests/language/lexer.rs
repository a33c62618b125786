//! The DFA against the regex crate, and what is said of patterns that compete.

use crate::{errors, lexer, longest_match, spec};
use regex::Regex;
use univocal_core::build::lexer::Accept;
use univocal_core::model::grammar::TokenId;
use univocal_core::support::Rng;

/// Characters of each length in UTF-8, with those at the borders between the lengths.
const LETTERS: &[char] = &[
    'a',
    'b',
    'K',
    '0',
    ' ',
    '\n',
    '\0',
    '\x7f',
    '\u{80}',
    'é',
    'É',
    'λ',
    '\u{7ff}',
    '\u{800}',
    '\u{212a}',
    '語',
    '\u{d7ff}',
    '\u{e000}',
    '\u{ffff}',
    '\u{10000}',
    '🦀',
    '\u{10ffff}',
];

const ATOMS: &[&str] = &[
    "a",
    "b",
    "0",
    "é",
    "語",
    "🦀",
    ".",
    "[ab]",
    "[^a]",
    "[a-é]",
    "(?i:k)",
    "(?i:é)",
    r"\s",
    r"(?-u:\w)",
    r"\p{Greek}",
    r"[\x{7ff}-\x{10000}]",
    r"[\x{800}-\x{d7ff}]",
    r"[^\x00-\x{e000}]",
];

pub fn random_regex(rng: &mut Rng, atoms: &[&str], depth: usize) -> String {
    let inner = |rng: &mut Rng| random_regex(rng, atoms, depth - 1);
    match if depth == 0 { 0 } else { rng.below(5) } {
        0 => (*rng.pick(atoms)).to_owned(),
        1 | 2 => inner(rng) + &inner(rng),
        3 => format!("({}|{})", inner(rng), inner(rng)),
        _ => format!(
            "({}){}",
            inner(rng),
            rng.pick(&["?", "*", "+", "{2}", "{1,3}", "{2,}"])
        ),
    }
}

fn whole(regex: &str) -> Regex {
    Regex::new(&format!("^(?:{regex})$")).unwrap()
}

/// A grammar with a token for each of `regexes`. The last has the greatest priority.
pub fn tokens(regexes: &[String], skip: &str) -> String {
    let token = |(at, regex)| format!("#[priority({at})] token T{at} = {regex:?};");
    let tokens = String::from_iter(regexes.iter().enumerate().map(token));
    format!("{tokens} {skip} pub s {{ () }}")
}

/// The names of the tokens that the lexer of `items` reads in `text`, and `?` where it stops.
fn read(items: &str, mut text: &str) -> String {
    let (spec, mut names) = (spec(items), Vec::new());
    let (lexer, diagnostics) = lexer(&spec);
    assert_eq!(errors(&diagnostics), [""; 0]);
    let dfa = lexer.unwrap();
    while let Some((accept, len)) = longest_match(&dfa, text) {
        if let Accept::Token(token) = accept {
            names.push(spec.grammar.tokens[token].name.as_str());
        }
        text = &text[len..];
    }
    names.extend((!text.is_empty()).then_some("?"));
    names.join(" ")
}

fn messages(items: &str) -> Vec<String> {
    let diagnostics = lexer(&spec(&format!("{items} pub s {{ () }}"))).1;
    diagnostics.into_iter().map(|it| it.message).collect()
}

#[test]
fn the_longest_match_is_that_of_the_regex_crate() {
    let (mut rng, mut matched) = (Rng::new(2), 0);
    for _ in 0..100 {
        let candidates = std::iter::repeat_with(|| random_regex(&mut rng, ATOMS, 3));
        let texts = Vec::from_iter(candidates.filter(|it| !whole(it).is_match("")).take(3));
        let regexes = Vec::from_iter(texts.iter().map(|it| whole(it)));
        let dfa = lexer(&spec(&tokens(&texts, "skip none;"))).0.unwrap();
        for _ in 0..60 {
            let text = String::from_iter((0..5).map(|_| rng.pick(LETTERS)));
            let mut ends = (1..=text.len())
                .rev()
                .filter(|&it| text.is_char_boundary(it));
            let expected = ends.find_map(|end| {
                let winner = regexes.iter().rposition(|it| it.is_match(&text[..end]))?;
                Some((Accept::Token(TokenId(winner as u32 + 1)), end))
            });
            matched += usize::from(expected.is_some());
            assert_eq!(
                longest_match(&dfa, &text),
                expected,
                "{text:?} for {texts:?}"
            );
        }
    }
    assert!(matched > 1000, "only {matched} texts matched anything");
}

#[test]
fn large_classes_hold_just_their_characters() {
    let classes = [r"\w", r"\p{XID_Start}", r"\d"].map(str::to_owned);
    let regexes = classes.each_ref().map(|it| whole(it));
    let dfa = lexer(&spec(&tokens(&classes, "skip none;"))).0.unwrap();
    for letter in ('\0'..'\u{3000}').chain(('\u{3000}'..=char::MAX).step_by(37)) {
        let text = letter.to_string();
        let winner = regexes.iter().rposition(|regex| regex.is_match(&text));
        let expected = winner.map(|it| (Accept::Token(TokenId(it as u32 + 1)), text.len()));
        assert_eq!(longest_match(&dfa, &text), expected, "{letter:?}");
    }
}

#[test]
fn keywords_share_the_states_inside_characters() {
    let states = |keywords: usize| {
        let keywords = String::from_iter((0..keywords).map(|it| format!(r#""k{it:03}" "#)));
        let items = format!(r#"token NAME = r"\p{{XID_Start}}\w*"; pub s {{ NAME {keywords} }}"#);
        lexer(&spec(&items)).0.unwrap().state_count()
    };
    // One state for each prefix: `k`, 5 with one digit, 50 with two, and the keywords.
    assert_eq!(states(500) - states(0), 1 + 5 + 50 + 500);
}

#[test]
fn equivalent_states_are_merged() {
    let states = |regex: &str| {
        let spec = spec(&tokens(&[regex.to_owned()], "skip none;"));
        lexer(&spec).0.unwrap().state_count()
    };
    assert_eq!(states("ax+y|bx+y|cxx*y"), states("[abc]x+y"));
}

#[test]
fn a_literal_beats_a_pattern_of_its_length_only() {
    let items = r#"token NAME = "[a-zA-Z]+"; pub s { NAME "if" "if"i }"#;
    assert_eq!(read(items, "if IF iffy i"), r#""if" "if"i NAME NAME"#);
}

#[test]
fn white_space_is_skipped_only_where_no_token_matches() {
    let items = r#"token MARK = "\t!"; pub s { "a" "\n" MARK }"#;
    assert_eq!(
        read(items, " a  \n \u{a0}\t\t!\ta\t"),
        r#""a" "\n" MARK "a""#
    );
    assert_eq!(read(r#"skip "_*"; pub s { "a" }"#, "__a a"), r#""a" ?"#);
    assert_eq!(read(r#"skip none; pub s { "a" }"#, "aa a"), r#""a" "a" ?"#);
}

#[test]
fn a_literal_that_only_a_level_lists_is_not_read() {
    assert_eq!(read(r#"left "--"; pub s { "-" }"#, "--"), r#""-" "-""#);
}

#[test]
fn a_tie_is_shown_by_a_shortest_text() {
    assert_eq!(
        messages(r#"token A = "[a-z]+[0-9]*"; token B = "x+[0-9]+|xyz";"#),
        ["ambiguous tokens: `x0` matches both `A` and `B`"]
    );
    assert_eq!(
        messages(r#"token END = "\n"; skip r"\s+";"#),
        [r"ambiguous tokens: `\n` matches both `END` and a `skip` pattern"]
    );
}

#[test]
fn patterns_may_share_the_texts_that_another_wins() {
    assert_eq!(
        messages(r#"token A = "x|a"; token B = "x|b"; token "x";"#),
        [""; 0]
    );
    assert_eq!(messages(r#"skip " +"; skip "[ _]+"; skip " ";"#), [""; 0]);
}

#[test]
fn a_token_that_cannot_win_is_named() {
    let shadowed = r#"#[priority(1)] token NAME = "[a-z]+"; token "if";"#;
    assert_eq!(messages(shadowed), [r#"`"if"` can never win"#]);
    assert_eq!(
        messages(r#"token NONE = r"a[^\s\S]";"#),
        ["`NONE` matches no text"]
    );
}

#[test]
fn a_part_that_matches_nothing_does_not_hide_an_empty_match() {
    assert_eq!(
        messages(r#"token A = r"[^\s\S]|a*";"#),
        ["the token `A` matches the empty text"]
    );
}
