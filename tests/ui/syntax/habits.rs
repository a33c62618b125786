// What other tools would take.

univocal::grammar! {
    mod parser;
    pub s -> u8 {
        "a" | "b" => 1,
        '+' => 2,
        <x:s> "c" => x,
        "d" { 3 },
        => 4,
        ("e" => 5),
        ["f"] => 6,
        s ** ","? => 7,
        s++ => 8,
    }
    t: "a" | "b";
}

fn main() {}
