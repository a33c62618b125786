// Expansion hides no parse.

univocal::grammar! {
    mod parser;
    pub s { "a"? "a"? }
}

fn main() {}
