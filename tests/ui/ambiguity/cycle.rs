// A rule that derives itself.

univocal::grammar! {
    mod parser;
    pub s { t, "a" }
    t { s }
}

fn main() {}
