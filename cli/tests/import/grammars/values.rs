univocal::grammar! {
    // What `<>` stands for, and what a rule yields without an action.
    pub mod values;

    use std::str::FromStr;

    type Error = &'static str;

    token WORD = r"[a-z]+";
    token NUM = r"[0-9]+";

    /// One form for each opening word.
    pub Top -> String {
        "all" all:All => format!("{:?}", all),
        "chosen" chosen:Chosen => format!("{:?}", chosen),
        "each" num:Num word:Word => format!("{}/{}", num, word),
        "named" n:Num "," w:Word => format!("{:?}", (n, w)),
        "fields" start:Num ".." end:Num => format!("{:?}", std::ops::Range {start, end}),
        "pair" (word, mut num):Pair => {
            num += 1; // a comment in an action
            format!("{word}
  {num}")
        },
        "groups" group:(word:Word token:"=" num:Num)? token_list:("," token_2:"+" Num)*
            => format!("{:?}", (group, token_list)),
        "list" comma:Comma<(token:"-"? num:Num)> => format!("{:?}", comma), // a macro, on a group
        "twice" twice:Twice<"x"> twice_2:Twice<Num> => format!("{:?}", (twice, twice_2)),
        "nested" num_list_list:("[" Num+ "]")* _:Twice<(x:"x" Num)>
            => format!("{:?}", num_list_list),
        "unit" unit:Unit group:() => format!("{:?}", (unit, group)),
        "paren" paren:Paren => paren.to_string(),
        // Nothing at all.
        () => String::new(),
    }

    All -> (&'input str, u8, Option<&'input str>, &'input str) {
        token:"(" num:Num word:Word? token_2:")" => (token, num, word, token_2),
    }

    Chosen -> (&'input str, &'input str) { token:"(" Num word:Word ")" => (token, word) }

    Pair -> (&'input str, u8) { word:Word ":" num:Num => (word, num) }

    Paren -> u8 {
        "(" Paren ")",
        Num,
        "zero" => 0,
    }

    Unit { "x" Num }

    Twice<T> -> (T, T) { t:T t_2:T => (t, t_2) }

    Comma<T> -> Vec<T> {
        mut all:(t:T ",")* last:T? => match last {
            None => all,
            Some(last) => {
                all.push(last);
                all
            }
        },
    }

    Word -> &'input str { WORD }

    Num -> u8 { num:NUM =>? u8::from_str(num).map_err(|_| "too large") }

    // The macro `Never` is never used, and is left out.
}
