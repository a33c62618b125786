// Ten operators are one mistake.

univocal::grammar! {
    mod parser;
    pub e { e ("+" | "-" | "*" | "/" | "%") e, e ("<" | ">" | "==") e, e "&&" e, e "||" e, "a" }
}

fn main() {}
