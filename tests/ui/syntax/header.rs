// Mistakes in and around the `mod` line.

univocal::grammar! {
    mod parser<'input>(mut count: u8);
    mod second;
    type Value = u8;
    pub s -> Vec<u8 { "a" => vec![] }
}

fn main() {}
