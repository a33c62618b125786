// Errors show in a grammar inside a function and inside `macro_rules!`.

macro_rules! binary {
    ($name:ident, $operator:literal) => {
        univocal::grammar! {
            mod $name;
            pub e { e $operator e, "a" }
        }
    };
}

fn main() {
    binary!(sums, "+");
    univocal::grammar! {
        mod inner;
        pub s { missing }
    }
    let _ = (sums::parse_e("a"), inner::parse_s(""));
}
