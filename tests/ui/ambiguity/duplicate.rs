// One alternative twice.

univocal::grammar! {
    mod parser;
    pub s -> u8 {
        "a" "b" => 1,
        "a" "b" => 2,
    }
}

fn main() {}
