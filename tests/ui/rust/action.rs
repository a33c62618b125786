// A type error shows inside its action.

univocal::grammar! {
    mod parser;
    token NUM = r"[0-9]+";
    pub sum -> i64 {
        l:sum "+" r:NUM => l + double(r),
        n:NUM => n,
    }
}

fn double(number: i64) -> i64 {
    2 * number
}

fn main() {}
