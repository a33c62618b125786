univocal::grammar! {
    pub mod groups;

    token NAME = r"[a-z]";

    // Positions within groups.
    pub Top -> String {
        "groups" top_part_list:TopPart+ (";")? => format!("{:?}", top_part_list),
        "again" top_part_list:TopPart+ "." => format!("{:?}", top_part_list),
        "inner" each:Each<Name> => format!("{:?}", each),
    }

    TopPart -> (usize, &'input str, usize) { @span name:Name => (span.start, name, span.end) }

    Each<T> -> Vec<(T, usize)> { EachPart<T>* }

    EachPart<T> -> (T, usize) { t:T@t_span "," => (t, t_span.end) }

    Name -> &'input str { NAME }
}
