// Messages name an instance as it is written.

univocal::grammar! {
    mod parser;
    pub s { list<list<"a", ",">, ","> }
    list<T, S> { T, list<T, S> S T }
}

fn main() {}
