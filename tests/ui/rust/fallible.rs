// A fallible action gives a `Result` whose error converts.

struct Problem;

univocal::grammar! {
    mod parser;
    type Error = Problem;
    token NUM = r"[0-9]+";
    pub s -> u8 {
        n:NUM =>? n.parse(),
        "none" =>? 0,
    }
}

fn main() {}
