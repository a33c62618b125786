//! This fails to build on purpose: `cargo build --manifest-path examples/ambiguous/Cargo.toml`.
//! Add the line that the error suggests, and it runs.

univocal::grammar! {
    mod calc;
    token NUM = r"[0-9]+";

    pub expr -> i64 {
        l:expr "+" r:expr => l + r,
        n:NUM =>? n.parse(),
    }
}

fn main() {
    println!("{:?}", calc::parse_expr("1 + 2 + 3"));
}
