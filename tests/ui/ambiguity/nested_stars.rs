// Nor does the helper rule of a list.

univocal::grammar! {
    mod parser;
    pub s { ("a"*)* }
}

fn main() {}
