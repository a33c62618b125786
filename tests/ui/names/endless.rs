// Each instance needs a larger one.

univocal::grammar! {
    mod parser;
    pub s { nest<"a"> }
    nest<T> { T, other<("(" T ")")> }
    other<T> { nest<T> }
}

fn main() {}
