// The Rust in a grammar that fails is still compiled, and adds no error that follows from ours.

univocal::grammar! {
    mod ambiguous;
    token NUM = r"[0-9]+";
    pub sum -> usize { l:sum "+" r:sum => l + r, n:NUM => n.trimm().len() }
}

univocal::grammar! {
    mod mistaken(depth: , count: &mut u8);
    token NUM = r"[0-9+" => scan;
    pub all -> u8 {
        x:missing (a, b):(NUM missing) => x.any(a, b, depth),
        list:missing* => list[0].field + *count,
        "(" n:NUM % m:NUM => (n.len() + m.len()) as u8,
        n:NUM "!" => n.len() as u8 +,
    }
    pub headless u8 { n:NUM => n.lenn() }
    idle<T> -> T { t:T => t.convert() }
}

fn scan(_: &str, _: &str) -> Option<usize> {
    None
}

fn main() {}
