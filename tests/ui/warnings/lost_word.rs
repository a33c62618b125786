// Precedence makes a word of the grammar unparsable.

// A warning alone fails no build, and only a failure is compared.
const _: () = panic!();

univocal::grammar! {
    mod parser;
    right "+";
    pub s { e "+" "!", e }
    e { e "+" e, "a" }
}

fn main() {}
