// Two ways to have nothing.

univocal::grammar! {
    mod parser;
    pub s { as, bs }
    as { (), as "a" }
    bs { (), bs "b" }
}

fn main() {}
