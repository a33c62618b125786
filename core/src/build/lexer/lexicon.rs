//! What a grammar says about its text: the input to the lexer's construction.

use super::Reach;
use crate::model::diagnostic::Site;
use crate::model::grammar::{Grammar, TokenId};
use crate::support::{IdVec, define_id};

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

/// What a match is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Accept {
    /// A token.
    Token(TokenId),
    /// Text between tokens.
    Skip,
}

define_id! {
    /// A [`Definition`].
    pub DefinitionId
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
    /// Whether it is the white space that is skipped only where nothing else matches.
    pub is_fallback: bool,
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

impl Lexicon {
    /// Its definitions, and after them those of the line break and of the fallback.
    pub(super) fn all_definitions(&self, grammar: &Grammar) -> IdVec<DefinitionId, Definition> {
        let mut all = self.definitions.clone();
        let regex = |text: &str| Pattern::Regex(text.to_owned());
        all.extend(self.layout.iter().map(|Layout { newline, .. }| {
            let site = grammar.tokens[*newline].site;
            Definition::new(regex(r"\n|\r\n?"), Accept::Token(*newline), site)
        }));
        let blank = match self.layout {
            _ if self.skips_white_space => Some(r"\s"),
            Some(_) => Some(r"[ \t\f]"),
            None => None,
        };
        all.extend(blank.map(|blank| Definition {
            is_fallback: true,
            ..Definition::new(regex(blank), Accept::Skip, grammar.site)
        }));
        all.into()
    }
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
            is_fallback: false,
            site,
        }
    }

    /// Among matches of one length the greatest rank wins: by priority, then the more specific.
    pub fn rank(&self) -> u64 {
        let specificity = match self.pattern {
            Pattern::Literal(_) => 2,
            Pattern::Caseless(_) => 1,
            Pattern::Regex(_) => 0,
        };
        let priority = (i64::from(self.priority) - i64::from(i32::MIN)) as u64;
        u64::from(!self.is_fallback) << 34 | priority << 2 | specificity
    }

    /// Its token, unless it skips.
    pub fn token(&self) -> Option<TokenId> {
        match self.accept {
            Accept::Token(token) => Some(token),
            Accept::Skip => None,
        }
    }

    /// Whether it is contextual or verbatim.
    pub fn is_marked(&self) -> bool {
        self.reach != Reach::Everywhere
    }

    /// Whether nothing says which of the two a text is that both match. Two `skip` patterns may
    /// overlap, since either way the text is skipped, unless a function skips more.
    pub fn ties_with(&self, other: &Self) -> bool {
        self.rank() == other.rank()
            && (self.accept, self.function) != (other.accept, other.function)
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
