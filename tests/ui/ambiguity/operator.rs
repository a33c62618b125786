// An operator without a level. Its callers add no errors.

univocal::grammar! {
    mod calc;
    token NUM = r"[0-9]+";

    pub expr -> i64 {
        l:expr "+" r:expr => l + r,
        n:NUM =>? n.parse(),
    }
}

fn main() {
    let _: Result<i64, univocal::Error> = calc::parse_expr("1 + 2");
    let _ = calc::parse_expr_tree("1 + 2").unwrap().root();
    let _: univocal::Verdict = calc::VERDICT;
}
