//! Expressions with their names resolved and their parameters filled in.

use crate::scope::CAUGHT;
use std::rc::Rc;
use univocal_core::model::diagnostic::Site;
use univocal_core::model::grammar::{Symbol, Tiebreak, TokenId};

/// However its parts multiply, a sequence may expand to this many productions.
const WAYS: usize = 64;
/// It may have a few times the ways of its widest part, such as a long choice of operators, but
/// no more than this.
pub const MOST_WAYS: usize = 1024;

pub struct Term {
    pub kind: Kind,
    /// How the grammar spells it, without labels.
    pub name: String,
    /// The same, marking the parts that groups keep. Terms with one key are interchangeable.
    pub key: String,
    pub site: Site,
    /// More than that of any term inside it.
    pub depth: usize,
    /// How many strings of symbols it expands to.
    pub ways: usize,
    /// Whether a group keeps its value when no label says what to keep.
    pub has_value: bool,
}

pub enum Kind {
    Symbol(Symbol),
    /// This token, or one of its soft keywords.
    Soft(TokenId),
    /// The recovery token, with the error as its value.
    Caught(TokenId),
    /// Its value is made of those of the parts that are kept.
    Sequence(Vec<Part>),
    Choice(Vec<Rc<Term>>),
    Optional(Rc<Term>),
    /// One item or more, perhaps with a separator. Only a helper rule can stand for it.
    Plus(Rc<Term>, Option<Rc<Term>>, Option<Tiebreak>),
    /// Nothing, or this list of one item or more.
    Star(Rc<Term>),
}

#[derive(Clone)]
pub struct Part {
    pub term: Rc<Term>,
    pub is_kept: bool,
}

impl Term {
    /// The token that it is, if it is one.
    pub fn token(&self) -> Option<TokenId> {
        match self.kind {
            Kind::Symbol(Symbol::Token(token)) | Kind::Soft(token) => Some(token),
            _ => None,
        }
    }

    pub fn symbol(symbol: Symbol, name: &str, has_value: bool, site: Site) -> Rc<Self> {
        let key = match symbol {
            Symbol::Token(token) => format!("t{}", token.0),
            Symbol::Rule(rule) => format!("r{}", rule.0),
        };
        Rc::new(Self {
            kind: Kind::Symbol(symbol),
            name: name.to_owned(),
            key,
            site,
            depth: 0,
            ways: 1,
            has_value,
        })
    }

    /// The term for `token`, which has so many soft `keywords`.
    pub fn soft(token: TokenId, keywords: usize, name: &str, site: Site) -> Rc<Self> {
        Rc::new(Self {
            kind: Kind::Soft(token),
            name: name.to_owned(),
            key: format!("s{}", token.0),
            site,
            depth: 1,
            ways: 1 + keywords,
            has_value: true,
        })
    }

    /// The term for `error!`.
    pub fn caught(token: TokenId, site: Site) -> Rc<Self> {
        Rc::new(Self {
            kind: Kind::Caught(token),
            name: CAUGHT.to_owned(),
            key: CAUGHT.to_owned(),
            site,
            depth: 0,
            ways: 1,
            has_value: true,
        })
    }

    pub fn sequence(parts: Vec<Part>, name: String, site: Site) -> Rc<Self> {
        let mark =
            |part: &Part| format!("{}{}", if part.is_kept { "=" } else { "" }, part.term.key);
        let key = Vec::from_iter(parts.iter().map(mark)).join(" ");
        Rc::new(Self {
            key: format!("({key})"),
            name,
            site,
            depth: deeper(parts.iter().map(|part| &part.term)),
            ways: Layout::of(&parts).ways,
            has_value: parts.iter().any(|part| part.is_kept),
            kind: Kind::Sequence(parts),
        })
    }

    pub fn choice(choices: Vec<Rc<Self>>, name: String, site: Site) -> Rc<Self> {
        let keys = Vec::from_iter(choices.iter().map(|choice| choice.key.as_str()));
        Rc::new(Self {
            key: format!("({})", keys.join("|")),
            name,
            site,
            depth: deeper(&choices),
            ways: choices.iter().map(|choice| choice.ways).sum(),
            has_value: true,
            kind: Kind::Choice(choices),
        })
    }

    pub fn optional(inner: Rc<Self>, site: Site) -> Rc<Self> {
        let name = format!("{}?", inner.operand());
        Self::or_nothing(inner, Kind::Optional, '?', name, site)
    }

    pub fn star(list: Rc<Self>, name: String, site: Site) -> Rc<Self> {
        Self::or_nothing(list, Kind::Star, '*', name, site)
    }

    fn or_nothing(
        inner: Rc<Self>,
        kind: fn(Rc<Self>) -> Kind,
        mark: char,
        name: String,
        site: Site,
    ) -> Rc<Self> {
        Rc::new(Self {
            key: format!("{}{mark}", inner.key),
            name,
            site,
            depth: inner.depth + 1,
            ways: inner.ways + 1,
            has_value: true,
            kind: kind(inner),
        })
    }

    pub fn plus(
        item: Rc<Self>,
        separator: Option<Rc<Self>>,
        tiebreak: Option<Tiebreak>,
        site: Site,
    ) -> Rc<Self> {
        let between = separator.as_ref().map_or("", |separator| &separator.key);
        Rc::new(Self {
            key: format!("[{},{between},{}]", item.key, Tiebreak::encode(tiebreak)),
            name: list_name(&item, "+", separator.as_deref(), false),
            site,
            depth: deeper(separator.iter().chain([&item])),
            ways: 1,
            has_value: true,
            kind: Kind::Plus(item, separator, tiebreak),
        })
    }

    /// Its name, in brackets if an operator next to it would otherwise be misread.
    fn operand(&self) -> String {
        match self.kind {
            Kind::Symbol(_) | Kind::Soft(_) | Kind::Caught(_) | Kind::Choice(_) => {
                self.name.clone()
            }
            Kind::Sequence(_) if self.name.starts_with('(') => self.name.clone(),
            _ => format!("({})", self.name),
        }
    }
}

/// How the grammar spells a list whose operator is `mark`.
pub fn list_name(item: &Term, mark: &str, separator: Option<&Term>, may_trail: bool) -> String {
    let (item, trail) = (item.operand(), if may_trail { "?" } else { "" });
    match separator {
        None => format!("{item}{mark}"),
        Some(separator) => format!("{item} {mark}{mark}{trail} {}", separator.operand()),
    }
}

fn deeper<'a>(terms: impl IntoIterator<Item = &'a Rc<Term>>) -> usize {
    1 + terms.into_iter().map(|term| term.depth).max().unwrap_or(0)
}

/// Which parts of a sequence are spelled out in place, and which a helper rule stands in for.
///
/// In place is better: it adds no conflict, and precedence sees the tokens. But ways multiply. The
/// widest part stays in any case, and then the last ones, since the last token gives the level.
pub struct Layout {
    pub in_place: Vec<bool>,
    pub ways: usize,
}

impl Layout {
    pub fn of(parts: &[Part]) -> Self {
        let widest = (0..parts.len()).max_by_key(|&at| parts[at].term.ways);
        let mut ways = widest.map_or(1, |at| parts[at].term.ways);
        let allowed = (4 * ways).clamp(WAYS, MOST_WAYS).max(ways);
        let mut in_place = vec![true; parts.len()];
        for at in (0..parts.len()).rev().filter(|&at| Some(at) != widest) {
            match ways.checked_mul(parts[at].term.ways) {
                Some(more) if more <= allowed => ways = more,
                _ => in_place[at] = false,
            }
        }
        Self { in_place, ways }
    }
}
