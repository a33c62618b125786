//! Repetitions, with and without separators.

univocal::grammar! {
    mod parser;
    token X = r"[a-z]";
    pub star -> Vec<&str> { X* }
    pub plus -> Vec<&str> { X+ }
    pub separated_star -> Vec<&str> { X ** "," }
    pub separated_plus -> Vec<&str> { X ++ "," }
    pub trailing_star -> Vec<&str> { X **? "," }
    pub trailing_plus -> Vec<&str> { X ++? ("," | ";" ";") }
    pub rows -> Vec<Vec<&str>> { X ++ "," ** ";" }
    pub pairs -> Vec<(&str, Option<&str>)> { (X ("=" X)?)* }
}

/// What `parse` makes of no item, one, two, two with a comma, a trailing comma, and a lone one.
fn outcomes(parse: fn(&str) -> Result<Vec<&str>, univocal::Error>) -> [String; 6] {
    ["", "a", "a b", "a, b", "a, b,", ","]
        .map(|text| parse(text).map_or("-".into(), |it| it.concat()))
}

#[test]
fn each_form_takes_just_its_own_lists() {
    assert_eq!(outcomes(parser::parse_star), ["", "a", "ab", "-", "-", "-"]);
    assert_eq!(
        outcomes(parser::parse_plus),
        ["-", "a", "ab", "-", "-", "-"]
    );
    assert_eq!(
        outcomes(parser::parse_separated_star),
        ["", "a", "-", "ab", "-", "-"]
    );
    assert_eq!(
        outcomes(parser::parse_separated_plus),
        ["-", "a", "-", "ab", "-", "-"]
    );
    assert_eq!(
        outcomes(parser::parse_trailing_star),
        ["", "a", "-", "ab", "ab", "-"]
    );
    assert_eq!(
        outcomes(parser::parse_trailing_plus),
        ["-", "a", "-", "ab", "ab", "-"]
    );
}

#[test]
fn items_and_separators_may_be_compound() {
    assert_eq!(
        parser::parse_trailing_plus("a;; b, c;;"),
        Ok(vec!["a", "b", "c"])
    );
    assert_eq!(
        parser::parse_rows("a, b; c"),
        Ok(vec![vec!["a", "b"], vec!["c"]])
    );
    assert_eq!(
        parser::parse_pairs("a b = c"),
        Ok(vec![("a", None), ("b", Some("c"))])
    );
}
