// The `mod` line is missing.

univocal::grammar! {
    pub s { "a" }
}

fn main() {}
