//! What a grammar says about its text: the input to the lexer's construction.

use super::Accept;
use crate::model::diagnostic::Site;
use crate::model::grammar::TokenId;

/// All that a grammar says about its text.
#[derive(Clone, Debug)]
pub struct Lexicon {
    /// The tokens and the `skip` patterns.
    pub definitions: Vec<Definition>,
    /// Whether to skip the white space that no token matches, as a grammar without `skip` does.
    pub skips_white_space: bool,
    /// The tokens that line breaks and indentation make.
    pub layout: Option<Layout>,
}

/// A `layout` item.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The end of a line that has tokens.
    pub newline: TokenId,
    /// The start and the end of an indented block, if indentation counts.
    pub blocks: Option<(TokenId, TokenId)>,
    /// The pairs of tokens between which lines do not count.
    pub brackets: Vec<(TokenId, TokenId)>,
}

/// Where a definition competes for the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// At every place.
    #[default]
    Everywhere,
    /// Where the parser can take it. If it matches there, tokens that cannot be taken stand back.
    Contextual,
    /// Likewise. And they stand back even if it does not match, as do the `skip` patterns.
    Verbatim,
}

/// One literal, token pattern or `skip` pattern.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The texts that it matches.
    pub pattern: Pattern,
    /// What a match is.
    pub accept: Accept,
    /// Among matches of one length, the greatest priority wins.
    pub priority: i32,
    /// Where it competes.
    pub reach: Reach,
    /// The number of the author's function that says how much more of the text belongs to a match.
    pub function: Option<u32>,
    /// Whether it is meant to take text from its neighbours.
    pub allows_losses: bool,
    /// Where the pattern is written.
    pub site: Site,
}

/// A set of texts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// Just this text.
    Literal(String),
    /// This text, which is in lower case, in any mix of cases.
    Caseless(String),
    /// The matches of a regex.
    Regex(String),
}

impl Pattern {
    /// The pattern of a literal. Two that match the same texts are equal.
    pub fn literal(text: &str, is_caseless: bool) -> Self {
        let has_case = |letter: char| letter.is_lowercase() || letter.is_uppercase();
        if is_caseless && text.chars().any(has_case) {
            Self::Caseless(text.chars().map(lower_case).collect())
        } else {
            Self::Literal(text.to_owned())
        }
    }
}

impl Definition {
    /// A definition with no attribute and no function.
    pub fn new(pattern: Pattern, accept: Accept, site: Site) -> Self {
        Self {
            pattern,
            accept,
            priority: 0,
            reach: Reach::Everywhere,
            function: None,
            allows_losses: false,
            site,
        }
    }

    /// Among matches of one length the greatest rank wins: by priority, then the more specific.
    pub(super) fn rank(&self) -> (i32, u8) {
        let specificity = match self.pattern {
            Pattern::Literal(_) => 2,
            Pattern::Caseless(_) => 1,
            Pattern::Regex(_) => 0,
        };
        (self.priority, specificity)
    }
}

/// `letter` in lower case, where that is one letter with the same upper case.
fn lower_case(letter: char) -> char {
    let is_same = |lower: &char| lower.to_uppercase().eq(letter.to_uppercase());
    letter
        .to_lowercase()
        .next()
        .filter(is_same)
        .unwrap_or(letter)
}
