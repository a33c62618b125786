univocal::grammar! {
    pub mod positions;

    token NAME = r"[a-z]";

    pub Top -> String {
        "edges" spanned:Spanned<Name> spanned_2:Spanned<(Name Name)>
            => format!("{:?}", (spanned, spanned_2)),
        @span "between"@between_span Name@name_span ";"@token_span => {
            let (end, start, end_2, start_2, start_3) = (between_span.end, name_span.start, name_span.end, token_span.start, span.end);
            format!("{:?}", (end, start, end_2, start_2, start_3))
        },
        "literal" "-"?@token_span Name => {
            let (l, r) = (token_span.start, token_span.end);
            format!("{l} {r}")
        },
        "ahead" ("-"? Name@name_span ";")@rest => {
            let (l, m, r) = (rest.start, name_span.end, name_span.end);
            format!("{l} {m} {r}")
        },
        "rule" Sign?@sign_span Name@name_span => {
            let (l, r) = (sign_span.start, if sign_span.is_empty() { name_span.start } else { sign_span.end });
            format!("{l} {r}")
        },
        "empty" (Nothing@nothing_span Name@name_span)@rest => {
            let (l, r) = (rest.start, if nothing_span.is_empty() { name_span.start } else { nothing_span.end });
            format!("{l} {r}")
        },
        "first" first:First => format!("{:?}", first),
        @span "text" Name+@name_list_span => {
            let (l, r) = (name_list_span.start, span.end);
            format!("{}", r - l)
        },
    }

    Spanned<T> -> (usize, T, usize) { @span t:T => (span.start, t, span.end) }

    First -> (usize, usize) { @span Sign* Name Sign? => (span.start, span.end) }

    Nothing { (), "~" }

    Sign -> &'input str { "-" }

    Name -> &'input str { NAME }
}
