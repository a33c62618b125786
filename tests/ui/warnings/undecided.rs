// By default it only warns.

// A warning alone fails no build, and only a failure is compared.
const _: () = panic!();

univocal::grammar! {
    #[search(steps = 1)]
    mod parser;
    pub s { "a" s "a", "b" s "b", () }
}

fn main() {}
