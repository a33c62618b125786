// Independent mistakes are reported together, and callers add none.

univocal::grammar! {
    mod parser<T>(state: &mut Vec<T>);
    token NUM = r"[0-9+";
    tokn NAME = r"[a-z]+";
    left "+"

    pub sum -> i64 {
        l:sum "+" r: => l + r,
        n:NUM =>? n.parse(),
        name:NAME => name.len(),
        "(" summ ")",
    }

    pub loops u8 { "a" => 1 }
    never { never "a" }
}

fn main() {
    let _: i64 = parser::parse_sum("1", &mut vec![0]).unwrap();
    let _: u8 = parser::parse_loops("a", &mut vec![0]).unwrap();
}
