// An `else` that fits either `if`.

univocal::grammar! {
    mod parser;
    pub statement {
        "if" "c" "then" statement,
        "if" "c" "then" statement "else" statement,
        "x",
    }
}

fn main() {}
