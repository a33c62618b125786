%grmtools{yacckind: Grmtools}
// Sums, with the text of a number asked for in each of the usual ways.
%start Expr
%token NAME
%avoid_insert "INT"
%epp INT "a number"
%expect-unused Unmatched "UNMATCHED"
%left '+' 'MINUS' // the loosest
%left "*"
%nonassoc NEG
%%
Expr -> Result<i64, ()>:
      Expr '+' Expr { Ok($1? + $3?) }
    | Expr 'MINUS' Expr { Ok($1? - $3?) }
    | Expr "*" Expr { Ok($1? * $3?) }
    | 'MINUS' Expr %prec NEG { Ok(-$2?) } // it binds tightest
    | '(' Expr ')' { $2 }
    | 'INT' {
        let v = $1.map_err(|_| ())?;
        number($lexer.span_str(v.span()))
      }
    | '#' 'INT' { number($lexer.span_str($2.map_err(|_| ())?.span())) }
    | NAME { Ok($lexer.span_str($span).len() as i64) }
    ;

/* A rule may have several parts. */
Expr -> Result<i64, ()>: 'SUM' '(' List ')' { Ok($3?.iter().sum()) }
    | 'STRING' 'STRING' { Ok(width($span)) };

List -> Result<Vec<i64>, ()>:
      %empty { Ok(Vec::new()) }
    | List Expr ';' { $1.as_mut().map_err(|_| ())?.push($2?); $1 }
    ;

Unmatched -> (): "UNMATCHED" { };
%%
use cfgrammar::Span;

fn number(text: &str) -> Result<i64, ()> {
    text.parse().map_err(|_| ())
}

fn width(span: Span) -> i64 {
    span.len() as i64
}
