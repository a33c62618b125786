// With an external lexer, the word is the names of its tokens.

enum Token {
    Plus,
    Number(u8),
}

univocal::grammar! {
    mod parser;
    extern Token { "+" = Token::Plus, NUM(n: u8) = Token::Number(n) }
    pub e { e "+" e, NUM }
}

fn main() {
    let _ = parser::parse_e([(Ok::<_, String>(Token::Plus), 0..1), (Ok(Token::Number(1)), 1..2)]);
}
