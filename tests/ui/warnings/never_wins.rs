// Every text of a token goes to another.

// A warning alone fails no build, and only a failure is compared.
const _: () = panic!();

univocal::grammar! {
    mod parser;
    #[priority(1)]
    token NAME = r"[a-z]+";
    pub s { "if" NAME, r"\d+" }
}

fn main() {}
