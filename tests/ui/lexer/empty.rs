// Tokens that match the empty text.

univocal::grammar! {
    mod parser;
    token DIGITS = r"[0-9]*";
    pub s { DIGITS "" }
}

fn main() {}
