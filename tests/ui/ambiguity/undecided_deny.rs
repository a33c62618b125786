// A check that is cut short fails the build if told to.

univocal::grammar! {
    #[search(steps = 1)]
    #[undecided(deny)]
    mod parser;
    pub s { "a" s "a", "b" s "b", () }
}

fn main() {}
