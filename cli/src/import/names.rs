//! Makes names up.

use std::collections::{HashMap, HashSet};

const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

/// The names in one scope.
#[derive(Clone, Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    /// The last number that each stem was given.
    numbers: HashMap<String, usize>,
}

impl Names {
    /// The scope of rules and tokens, in which the macro has a meaning for these.
    pub(super) fn of_symbols() -> Self {
        let mut names = Self::default();
        names.extend(["error", "none"]);
        names
    }

    pub(super) fn extend<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        self.taken.extend(names.into_iter().map(String::from));
    }

    /// Takes `name` if it is free, and fit to be one.
    pub(super) fn claim(&mut self, name: &str) -> bool {
        identifier(name) == name && self.taken.insert(name.to_owned())
    }

    /// Takes a name that recalls `stem`.
    pub(super) fn fresh(&mut self, stem: &str) -> String {
        let stem = identifier(stem);
        let number = self.numbers.entry(stem.clone()).or_insert(1);
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{}_{number}", stem.trim_end_matches('_'));
        }
        name
    }
}

/// `text`, made a Rust identifier if it is none.
pub(super) fn identifier(text: &str) -> String {
    let is_fit = |it: char| it.is_ascii_alphanumeric() || it == '_' || it.is_alphabetic();
    let parts = text.split(|it| !is_fit(it)).filter(|it| !it.is_empty());
    let name = Vec::from_iter(parts).join("_");
    if name.is_empty() {
        "token".into()
    } else if name.starts_with(|it: char| it.is_ascii_digit()) {
        format!("_{name}")
    } else if KEYWORDS.split(' ').any(|keyword| keyword == name) {
        name + "_"
    } else {
        name
    }
}

/// `name` in snake case.
pub(super) fn snake(name: &str) -> String {
    let (mut snake, mut follows_small) = (String::new(), false);
    for character in name.chars() {
        if character.is_uppercase() && follows_small {
            snake.push('_');
        }
        follows_small = character.is_lowercase();
        snake.extend(character.to_lowercase());
    }
    snake
}
