// Only the rules at fault are named, not those that use them.

univocal::grammar! {
    mod parser;
    pub s { list, "(" outer ")", blank }
    list { list "," "a" }
    outer { "[" inner+ "]" }
    inner { outer }
    blank {}
}

fn main() {}
