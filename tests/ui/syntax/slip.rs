// A forgotten comma, and an unfinished action.

univocal::grammar! {
    mod parser;
    pub digit -> u8 {
        "one" => 1
        "two" => 2,
        "three" => 2 +,
    }
}

fn main() {
    let _: u8 = parser::parse_digit("one").unwrap();
}
