//! Evaluates the conditions of `#[cfg]` as rustc does, against the options that `--cfg` sets.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::ops::Range;

/// Conditions nest no deeper than this.
const MOST_NESTING: usize = 64;

/// The options that are set, each as `name` or `name = "value"`.
#[derive(Default)]
pub(crate) struct Configuration(Vec<String>);

/// A grammar with its conditions settled.
pub(crate) struct Configured {
    pub(crate) tokens: TokenStream,
    /// The first option that a condition asks for, if the caller has not set any.
    pub(crate) assumed: Option<(Range<usize>, String)>,
}

impl Configuration {
    pub(crate) fn new(options: impl IntoIterator<Item = String>) -> Self {
        Self(options.into_iter().collect())
    }

    /// Settles the conditions in a `grammar!`, or gives the bytes of one that is malformed.
    pub(crate) fn apply(&self, tokens: TokenStream) -> Result<Configured, Range<usize>> {
        let (mut asked, mut malformed) = (None, None);
        let tokens = univocal_syntax::configure(tokens, &mut |condition| {
            self.holds(condition, 0, &mut asked).unwrap_or_else(|| {
                malformed.get_or_insert(bytes(condition));
                false
            })
        });
        let assumed = asked.filter(|_| self.0.is_empty());
        malformed.map_or(Ok(Configured { tokens, assumed }), Err)
    }

    fn holds(
        &self,
        condition: &[TokenTree],
        depth: usize,
        asked: &mut Option<(Range<usize>, String)>,
    ) -> Option<bool> {
        match condition {
            [TokenTree::Ident(word)] if word == "true" || word == "false" => Some(word == "true"),
            [TokenTree::Ident(operator), TokenTree::Group(list)]
                if list.delimiter() == Delimiter::Parenthesis && depth < MOST_NESTING =>
            {
                let tokens = Vec::from_iter(list.stream());
                let mut parts = Vec::from_iter(tokens.split(|it| crate::rust::is_punct(it, ',')));
                parts.pop_if(|last| last.is_empty());
                let truths = parts.iter().map(|it| self.holds(it, depth + 1, asked));
                let truths: Vec<bool> = truths.collect::<Option<_>>()?;
                match (operator.to_string().as_str(), &truths[..]) {
                    ("all", _) => Some(!truths.contains(&false)),
                    ("any", _) => Some(truths.contains(&true)),
                    ("not", [only]) => Some(!only),
                    _ => None,
                }
            }
            _ => {
                let option = option(condition)?;
                let is_set = self.0.contains(&option);
                asked.get_or_insert((bytes(condition), option));
                Some(is_set)
            }
        }
    }
}

/// Reads the value of `--cfg`. The quotes around a value may be left out, as a shell eats them.
pub(crate) fn flag(text: &str) -> Result<String, &'static str> {
    let quoted = match text.split_once('=') {
        Some((name, value)) if !value.contains('"') => format!("{name}={:?}", value.trim()),
        _ => text.to_owned(),
    };
    let tokens = quoted.parse::<TokenStream>().ok().map(Vec::from_iter);
    let option = tokens.and_then(|tokens| option(&tokens));
    option.ok_or(r#"expected `name` or `name="value"`"#)
}

fn option(tokens: &[TokenTree]) -> Option<String> {
    let name = |name: &proc_macro2::Ident| name.to_string().replace("r#", "");
    match tokens {
        [TokenTree::Ident(word)] => Some(name(word)),
        [TokenTree::Ident(word), equals, TokenTree::Literal(value)]
            if crate::rust::is_punct(equals, '=') =>
        {
            let value = univocal_syntax::string_value(value.clone())?;
            Some(format!("{} = {value:?}", name(word)))
        }
        _ => None,
    }
}

fn bytes(tokens: &[TokenTree]) -> Range<usize> {
    let (first, last) = (&tokens[0], &tokens[tokens.len() - 1]);
    first.span().byte_range().start..last.span().byte_range().end
}
