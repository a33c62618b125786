// An action that stops before a name is the compiler's to report, once.

univocal::grammar! {
    mod parser;
    token NUM = r"[0-9]+";
    pub s -> usize {
        n:NUM => n.,
        "a" => usize::,
        "b" n:NUM => n.
        "c" => 0,
    }
}

fn main() {
    let _: usize = parser::parse_s("1").unwrap();
}
