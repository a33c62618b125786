univocal::grammar! {
    #[allow(unused_parens)]
    pub mod external<'log, T>(log: &'log mut Vec<T>, scale: u32) where T: From<u32>;

    use super::{Failure, Tok};

    type Error = Failure;

    // The lexer is to yield `(Ok(token), start..end)` or `(Err(error), span)`.
    extern Tok<'input> {
        "+" = Tok::Sign('+'),
        "sign"(value: char) = Tok::Sign(value), // any other
        Num(value: u32) = Tok::Num(value),
        "pair"(key: &'input str, value: Option<u32>) = Tok::Pair { key, value },
        #[allow(unused)] "unused" = Tok::Other,
    }

    pub Top -> String {
        sum:Sum => format!("{:?}", sum),
        @span all:(pair:"pair" token:"+" sign:"sign") => {
            let (l, r) = (span.start as u32, span.end as u32);
            format!("{all:?} {}", r - l)
        },
    }

    Sum -> u32 {
        l:Sum "+" r:Scaled => l + r,
        Scaled,
    }

    Scaled -> u32 {
        n:Num =>? {
            log.push(n.into());
            n.checked_mul(scale).ok_or(Failure(n))
        },
    }
}
