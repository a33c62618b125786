// Two patterns of one priority share a text.

univocal::grammar! {
    mod parser;
    token DECIMAL = r"[0-9]+";
    token HEX = r"[0-9a-f]{2,}";
    pub s { DECIMAL, HEX }
}

fn main() {}
