// Rules have no level, and the name of a level is no symbol.

univocal::grammar! {
    mod parser;
    left e;
    precedence NEG;
    pub e { NEG e, "a" }
}

fn main() {}
