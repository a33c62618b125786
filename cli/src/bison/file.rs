//! Declarations and rules as they are written. A name means nothing yet: Bison lets a file declare
//! a token, or give it an alias, after the rules that use it.

use std::borrow::Cow;
use std::ops::Range;
use univocal_core::build::lr::TableKind;
use univocal_core::model::grammar::Associativity;

/// One mention of a symbol: `expr`, `'+'` or `"+"`.
#[derive(Clone)]
pub(super) struct Mention<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) span: Range<usize>,
}

impl Mention<'_> {
    /// Whether it is in quotes, and so a token without any declaration.
    pub(super) fn is_literal(&self) -> bool {
        self.name.starts_with(['"', '\''])
    }
}

/// One token of a `%token` or precedence declaration.
pub(super) struct Declared<'a> {
    pub(super) token: Mention<'a>,
    pub(super) code: Option<u32>,
    pub(super) alias: Option<Mention<'a>>,
    /// A position in [`File::levels`].
    pub(super) level: Option<usize>,
}

pub(super) struct Level {
    pub(super) associativity: Associativity,
    pub(super) span: Range<usize>,
    /// Its `%left` or the like.
    pub(super) directive: Range<usize>,
    pub(super) may_lose_words: bool,
    pub(super) may_be_idle: bool,
}

pub(super) enum Part<'a> {
    Symbol(Mention<'a>),
    /// A mid-rule action, which Bison turns into an empty rule of its own.
    Action(Range<usize>),
}

pub(super) struct Alternative<'a> {
    pub(super) lhs: Mention<'a>,
    pub(super) parts: Vec<Part<'a>>,
    pub(super) prec: Option<Mention<'a>>,
    pub(super) span: Range<usize>,
    /// Its `%prec` with the token.
    pub(super) prec_span: Option<Range<usize>>,
    /// The `:` or `|` before it.
    pub(super) opening: Range<usize>,
    /// Where it ends, with its action.
    pub(super) end: usize,
}

impl Alternative<'_> {
    /// The names of its symbols.
    pub(super) fn symbols(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().filter_map(|part| match part {
            Part::Symbol(mention) => Some(&*mention.name),
            Part::Action(_) => None,
        })
    }
}

/// All of a file that shapes its grammar.
#[derive(Default)]
pub(super) struct File<'a> {
    pub(super) tokens: Vec<Declared<'a>>,
    pub(super) nonterminals: Vec<Mention<'a>>,
    /// The symbols that `%type`, `%destructor` and `%printer` speak of.
    pub(super) typed: Vec<Mention<'a>>,
    pub(super) levels: Vec<Level>,
    pub(super) starts: Vec<Mention<'a>>,
    pub(super) alternatives: Vec<Alternative<'a>>,
    pub(super) table: Option<TableKind>,
    pub(super) no_default_prec: bool,
    pub(super) is_glr: bool,
    /// Each directive that Bison lacks, with the symbols after it.
    pub(super) unknown: Vec<(Range<usize>, Vec<Mention<'a>>)>,
    /// What may shape the grammar and is not supported, with what comes of ignoring it.
    pub(super) ignored: Vec<(Range<usize>, &'static str)>,
    /// The first `%%`.
    pub(super) separator: Range<usize>,
}
