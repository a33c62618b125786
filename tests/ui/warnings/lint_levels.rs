// The `mod` line sets the level of its grammar's warnings.

univocal::grammar! {
    #[allow(deprecated)]
    mod quiet;
    left "+";
    pub sum { sum "+" "a", "a" }
}

univocal::grammar! {
    #[deny(deprecated)]
    mod strict;
    pub s { a, b }
    a { #[prefer(reduce)] "x" }
    b { "x", "y" }
}

fn main() {}
