// Too few arguments, and too many.

univocal::grammar! {
    mod parser;
    token A = r"a";
    pub s { list<A>, list, s<A>, A<A> }
    list<T, S> { T ++ S, T<S> }
}

fn main() {}
