// So does a value of the wrong type where there is no action.

univocal::grammar! {
    mod parser;
    token NUM = r"[0-9]+";
    pub number -> i64 { "(" NUM ")" }
    pub either -> i64 { value:(number | NUM) => value }
}

fn main() {}
