//! A binding is any irrefutable pattern.

struct Point {
    x: u8,
    y: u8,
}

struct Metres(u8);

univocal::grammar! {
    mod parser;
    token DIGIT = r"[0-9]";

    pub value -> u8 {
        "last" mut digits:digit+ => digits.pop().unwrap(),
        "pair" (a, mut b):(digit "," digit) => { b += a; b }
        "after" digit (a, _):(digit digit) => a,
        "x" Point { x, .. }:point => x,
        "y" self::Point { y: second, x: _ }:point => second,
        "length" Metres(length):length => length,
        "array" [_, middle, _]:array => middle,
        "reference" &copy:reference => copy,
    }

    digit -> u8 { text:DIGIT =>? text.parse() }
    point -> Point { x:digit y:digit => Point { x, y } }
    length -> Metres { value:digit "m" => Metres(value) }
    array -> [u8; 3] { a:digit b:digit c:digit => [a, b, c] }
    reference -> &'static u8 { () => &9 }
}

#[test]
fn patterns_take_values_apart() {
    for (text, value) in [
        ("last 123", 3),
        ("pair 2, 3", 5),
        ("after 123", 2),
        ("x 45", 4),
        ("y 45", 5),
        ("length 6m", 6),
        ("array 789", 8),
        ("reference", 9),
    ] {
        assert_eq!(parser::parse_value(text), Ok(value), "{text}");
    }
}
