// `skip none` stands alone.

univocal::grammar! {
    mod parser;
    skip r" ";
    skip none;
    pub s { "a" }
}

fn main() {}
