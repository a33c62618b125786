//! Priorities, cases, display names and what is skipped.

#![deny(deprecated)]

#[test]
fn the_longest_match_wins_and_then_priority_and_then_a_literal() {
    univocal::grammar! {
        mod parser;
        token NAME = r"\p{XID_Start}\p{XID_Continue}*";
        #[priority(1)]
        token HEX = r"[0-9a-f]+";
        #[priority(2)]
        token "add";
        pub kinds -> String { kinds:kind* => kinds.into_iter().collect() }
        kind -> char { NAME => 'n', HEX => 'h', "if" => 'i', "add" => 'a' }
    }
    assert_eq!(
        parser::parse_kinds("if iffy bad badge add größe").unwrap(),
        "inhnan"
    );
}

#[test]
fn a_literal_may_take_any_case() {
    univocal::grammar! {
        mod parser;
        pub words -> Vec<&str> { ("select"i | "ÉTÉ"i | "from")* }
        pub same { "SELECT"i }
    }
    assert_eq!(
        parser::parse_words("SeLeCt été from"),
        Ok(vec!["SeLeCt", "été", "from"])
    );
    assert!(parser::parse_words("FROM").is_err());
    assert_eq!(parser::parse_same("Select"), Ok(()));
}

#[test]
fn so_may_all_literals_but_no_pattern() {
    univocal::grammar! {
        #[case_insensitive]
        mod parser;
        token NAME = r"[a-z]+";
        pub query -> &str { "SELECT" NAME }
    }
    assert_eq!(parser::parse_query("select a"), Ok("a"));
    assert!(parser::parse_query("SELECT A").is_err());
}

#[test]
fn errors_use_display_names() {
    univocal::grammar! {
        mod parser;
        #[display("a number")]
        token NUM = r"[0-9]+";
        #[display("a line break")]
        token "\n";
        pub line { NUM+ "\n" }
    }
    let error = parser::parse_line("1 2").unwrap_err();
    assert_eq!(error.expected(), ["a number", "a line break"]);
    assert_eq!(parser::parse_line(" 1 \t 2 \n "), Ok(()));
}

#[test]
fn skip_replaces_the_default() {
    univocal::grammar! {
        mod comments;
        skip r" +";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        pub s { "a" "/" "a" }
    }
    univocal::grammar! {
        mod tight;
        skip none;
        pub s { "a" "a" }
    }
    assert_eq!(comments::parse_s("/* x */a /**/ / a /***/"), Ok(()));
    assert!(comments::parse_s("a /\na").is_err());
    assert_eq!(tight::parse_s("aa"), Ok(()));
    assert!(tight::parse_s("a a").is_err());
}

#[test]
fn an_unused_token_reserves_its_text() {
    univocal::grammar! {
        mod parser;
        #[allow(unused)]
        token "goto";
        token NAME = r"[a-z]+";
        pub name -> &str { NAME }
    }
    assert_eq!(parser::parse_name("got"), Ok("got"));
    assert_eq!(
        parser::parse_name("goto").unwrap_err().found(),
        Some(r#""goto""#)
    );
}
