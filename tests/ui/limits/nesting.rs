// Groups nested too deeply.

univocal::grammar! {
    mod parser;
    pub s { ((((((((((((((((((((((((((((((((("a"))))))))))))))))))))))))))))))))) }
}

fn main() {}
