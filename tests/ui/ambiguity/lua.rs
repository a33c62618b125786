// Lua 5.4 as its manual gives it: a statement that starts with `(` may also go on with a call.

univocal::grammar! {
    mod lua;

    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+(\.[0-9]*)?";
    token STRING = r"'[^']*'";

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    pub block { statement* ("return" expr ** "," ";"?)? }

    statement {
        ";",
        variable ++ "," "=" expr ++ ",",
        call,
        "::" NAME "::",
        "goto" NAME,
        "break",
        "do" block "end",
        "while" expr "do" block "end",
        "repeat" block "until" expr,
        "if" (expr "then" block) ++ "elseif" ("else" block)? "end",
        "for" NAME "=" expr "," expr ("," expr)? "do" block "end",
        "for" NAME ++ "," "in" expr ++ "," "do" block "end",
        "function" NAME ++ "." (":" NAME)? function,
        "local" "function" NAME function,
        "local" (NAME ("<" NAME ">")?) ++ "," ("=" expr ++ ",")?,
    }

    expr {
        "nil", "true", "false", NUMBER, STRING, "...", "function" function, table,
        prefix,
        #[prec(UNARY)] ("not" | "#" | "-" | "~") expr,
        expr ("or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "|" | "~" | "&") expr,
        expr ("<<" | ">>" | ".." | "+" | "-" | "*" | "/" | "//" | "%" | "^") expr,
    }

    prefix { variable, call, "(" expr ")" }
    variable { NAME, prefix "." NAME, prefix "[" expr "]" }
    call { prefix (":" NAME)? ("(" expr ** "," ")" | table | STRING) }
    function { "(" (NAME ** "," | (NAME ++ "," ",")? "...") ")" block "end" }
    table { "{" ((NAME "=" | "[" expr "]" "=")? expr) **? ("," | ";") "}" }
}

fn main() {}
