// Unused rules and tokens, and those that are meant to be.

// A warning alone fails no build, and only a failure is compared.
const _: () = panic!();

univocal::grammar! {
    mod parser;
    token SPARE = r"[0-9]+";
    #[allow(unused)]
    token "goto";
    left "+" "-" PLSU;

    pub e { e "+" e, "a" }
    orphan { "b" orphan, "b" }
    _draft { "c" }
}

fn main() {}
