// Mistakes with an external lexer.

enum Token { Plus }

univocal::grammar! {
    mod parser;
    extern Token {
        "+" = Token::Plus,
        NUM(u8) = Token::Number,
        BIG(n: u8) = Token::Number(n) if n > 9,
    }
    token NAME = r"[a-z]+";
    skip r" ";
    pub s { NUM "+" BIG "-" NAME }
}

fn main() {}
