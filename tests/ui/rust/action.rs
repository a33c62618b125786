// A type error shows inside its action.

univocal::grammar! {
    mod parser;
    token NUM = r"[0-9]+";
    pub sum -> i64 {
        l:sum "+" r:NUM => l + i64::pow(10, r),
        n:NUM => n,
    }
}

fn main() {}
