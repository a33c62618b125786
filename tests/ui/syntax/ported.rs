// What LALRPOP and rust-peg would take.

univocal::grammar! {
    mod parser;
    #[inline]
    pub s -> usize {
        <l:@L> "a" => l,
        "b" <r:@R> => r,
        "c" r:@R => r,
        ! => 0,
        "d" !"e" => 0,
        &"f" "g" => 0,
        "h" / "i" => 0,
        ("j" / "k") => 0,
        "l" s => usize::from(<>),
        t:$("m") => t.len(),
        #[precedence(level = "1")] "n" => 0,
    }
    #[cache]
    t { @L "o" }
}

fn main() {}
