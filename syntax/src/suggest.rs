//! Wording for what the author may have meant: the nearest known name, or a list of choices.

use univocal_core::model::diagnostic::Diagnostic;

/// Longer names are not typed by hand, and comparing them takes quadratic time.
const LONGEST: usize = 64;

/// Adds the candidate nearest to `name` to `error`, if one is near. The first wins a tie.
pub fn did_you_mean<'a>(
    error: Diagnostic,
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let letters = |name: &str| Vec::from_iter(name.trim_matches('"').to_lowercase().chars());
    let name = letters(name);
    // In a name of one letter, any slip would lead to every other such name.
    let tolerance = (name.len() / 3).max(usize::from(name.len() > 1));
    let near = candidates.into_iter().filter_map(|candidate| {
        let other = letters(candidate);
        let comparable = name.len() <= LONGEST && name.len().abs_diff(other.len()) <= tolerance;
        let distance = comparable.then(|| distance(&name, &other))?;
        (distance <= tolerance).then_some((distance, candidate))
    });
    match near.min_by_key(|&(distance, _)| distance) {
        Some((_, nearest)) => error.help(format!("did you mean `{nearest}`?")),
        None => error,
    }
}

/// `a, b or c`
pub fn either(choices: &[String]) -> String {
    match choices {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![Vec::from_iter(0..=b.len())];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let replace = rows[i][j] + usize::from(a[i] != b[j]);
            let mut least = replace.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                least = least.min(rows[i - 1][j - 1] + 1);
            }
            row.push(least);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
