univocal::grammar! {
    pub mod lexing;

    #[priority(2)] token BEGIN = r"(?i)begin";
    #[priority(2)] token CODE = r"[0-9]{3}"; // before NUM
    #[priority(2)] skip r"\s+";
    #[priority(3)] skip r"\-\-";
    token "let";
    #[allow(unused)] token "reserved";
    token HEX = r"x[a-z]*";
    token DASHES = r"-+";
    skip r"(?:(?:((?:\#[\x{0}-\t\x{B}-\x{10FFFF}]*));*)|;+)";
    // It loses to every name that starts with an `x`.
    #[priority(-2)] #[allow(unused)] token "xor";
    #[priority(-2)] token NAME = r"[a-zA-Z]+";
    #[priority(-2)] token NUM = r"[0-9]+";
    token ANY_TOKEN = r#""[^"]*""#;
    #[cfg(feature = "absent")] token ANY_TOKEN_2 = r"y+";

    pub Top -> Vec<(u8, &'input str)> { Any* }

    Any -> (u8, &'input str) {
        begin:BEGIN => (0, begin),
        code:CODE => (1, code),
        let_:"let" => (2, let_),
        hex:HEX => (3, hex),
        name:NAME => (4, name),
        num:NUM => (5, num),
        dashes:DASHES => (6, dashes),
        xyz:"xyz" => (7, xyz),
        any_token:ANY_TOKEN => (8, any_token),
        token:"\\\"" => (9, token),
        #[cfg(feature = "absent")] any_token_2:ANY_TOKEN_2 => (10, any_token_2),
    }
}
