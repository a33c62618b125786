// Nothing is `pub`.

univocal::grammar! {
    mod parser;
    s { "a" }
}

fn main() {}
