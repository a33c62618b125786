// Names that mean nothing, with the nearest that does.

univocal::grammar! {
    mod parser;
    token NUMBER = r"[0-9]+";
    left "+";
    precedence NEGATE;

    pub expression -> u8 {
        expresion,
        n:NUMBR => n,
        #[prec(NEGAET)] "-" expression,
        #[prec("*")] "(" something ")",
    }
}

fn main() {
    let _: u8 = parser::parse_expression("1").unwrap();
}
