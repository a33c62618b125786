// A regex whose DFA is exponential.

univocal::grammar! {
    mod parser;
    token NAME = r"[c-z]+";
    token HUGE = r"(a|b)*a(a|b){30}";
    pub s { NAME HUGE }
}

fn main() {}
