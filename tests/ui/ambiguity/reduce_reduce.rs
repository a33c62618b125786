// Two rules for one name.

univocal::grammar! {
    mod parser;
    token NAME = r"[a-z]+";
    pub value { variable, constant }
    variable { NAME }
    constant { NAME }
}

fn main() {}
