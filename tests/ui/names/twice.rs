// What may be said only once.

univocal::grammar! {
    mod parser;
    token A = r"a";
    token A = r"b";
    left "+";
    right "+";
    pub s { A "+" }
    pub s { A }
    pair<T, T> { T }
}

fn main() {
    let _ = parser::parse_s("a");
}
