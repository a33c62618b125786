univocal::grammar! {
    pub mod recovery<'err>(errors: &'err mut Vec<univocal::Caught>, input: &'input str);

    // TODO(univocal): `!` has become `error`, so call a function `parse_…_recovering`; where
    // it has a value, that is a `univocal::Caught`, with `error()` and `skipped()`
    // TODO(univocal): an action reads `input`, so pass the text twice: it is state too

    token STATEMENT_TOKEN = r"[a-z]+";

    pub Top -> Vec<Option<&'input str>> { (Statement ";")* }

    Statement -> Option<&'input str> {
        "say" statement_token:STATEMENT_TOKEN => Some(statement_token),
        @span "quote" STATEMENT_TOKEN+@statement_token_list_span => {
            let (l, r) = (statement_token_list_span.start, span.end);
            Some(&input[l..r])
        },
        caught:error! => {
            errors.push(caught);
            None
        },
    }
}
