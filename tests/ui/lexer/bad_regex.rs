// Regexes that are invalid, or that a lexer cannot honour.

univocal::grammar! {
    mod parser;
    token RANGE = r"[9-0]+";
    token PLUS = r"+";
    token LINE = r"^#.*";
    token WORD = r"if\b";
    token AHEAD = r"a(?!bc)";
    token BYTE = r"(?-u:\xff)";
    token CASES = r"[x-z]"i;
    skip r"/\*.*?\*/";
    pub s { RANGE PLUS LINE WORD AHEAD BYTE CASES }
}

fn main() {}
