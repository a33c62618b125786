// And so does a pattern that does not fit.

univocal::grammar! {
    mod parser;
    pub s -> usize {
        (a, b):"a" => a + b,
        "b" => missing,
    }
}

fn main() {}
