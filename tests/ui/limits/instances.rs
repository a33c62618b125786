// Instances that double at each step.

univocal::grammar! {
    mod parser;
    pub s { a<a<"x">> }
    a<T> { b<("0" T)>, b<("1" T)> }
    b<T> { c<("0" T)>, c<("1" T)> }
    c<T> { d<("0" T)>, d<("1" T)> }
    d<T> { e<("0" T)>, e<("1" T)> }
    e<T> { f<("0" T)>, f<("1" T)> }
    f<T> { g<("0" T)>, g<("1" T)> }
    g<T> { h<("0" T)>, h<("1" T)> }
    h<T> { i<("0" T)>, i<("1" T)> }
    i<T> { j<("0" T)>, j<("1" T)> }
    j<T> { k<("0" T)>, k<("1" T)> }
    k<T> { l<("0" T)>, l<("1" T)> }
    l<T> { T }
}

fn main() {}
