// Entry points that cannot be.

univocal::grammar! {
    mod parser;
    pub list<T> -> Vec<T> { T* }
    pub s { list<"a"> }
    pub s_tree { s }
}

fn main() {}
