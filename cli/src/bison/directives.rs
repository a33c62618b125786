//! The directives of Bison 3.8, by what they take and do.

use super::scan::Slip;
use std::ops::Range;
use univocal_core::model::grammar::Associativity::{self, Left, NonAssoc, Right, Unspecified};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Directive {
    Token,
    Level(Associativity),
    Start,
    Nonterminal,
    Type,
    /// Code, and the symbols and types that it is for.
    Handler,
    /// Code, perhaps after a name.
    NamedCode,
    DefaultPrec(bool),
    Define,
    Glr,
    /// No argument.
    Flag,
    Expect,
    /// Perhaps a string.
    Header,
    /// A string.
    Setting,
    /// One block of code or more.
    Code,
    Empty,
    Prec,
    Dprec,
    Merge,
}

const DIRECTIVES: [(Directive, &str); 23] = [
    (Directive::Token, "%token %term"),
    (Directive::Level(Left), "%left"),
    (Directive::Level(Right), "%right"),
    (Directive::Level(NonAssoc), "%nonassoc %binary"),
    (Directive::Level(Unspecified), "%precedence"),
    (Directive::Start, "%start"),
    (Directive::Nonterminal, "%nterm"),
    (Directive::Type, "%type"),
    (Directive::Handler, "%destructor %printer"),
    (Directive::NamedCode, "%code %union"),
    (Directive::DefaultPrec(true), "%default-prec"),
    (Directive::DefaultPrec(false), "%no-default-prec"),
    (Directive::Define, "%define"),
    (Directive::Glr, "%glr-parser %nondeterministic-parser"),
    (
        Directive::Flag,
        "%debug %error-verbose %fixed-output-files %locations %no-lines %pure-parser \
         %token-table %verbose %yacc",
    ),
    (Directive::Expect, "%expect %expect-rr"),
    (Directive::Header, "%defines %header"),
    (
        Directive::Setting,
        "%file-prefix %language %name-prefix %output %require %skeleton",
    ),
    (
        Directive::Code,
        "%initial-action %lex-param %param %parse-param",
    ),
    (Directive::Empty, "%empty"),
    (Directive::Prec, "%prec"),
    (Directive::Dprec, "%dprec"),
    (Directive::Merge, "%merge"),
];

impl Directive {
    /// Whether it sets up the parser as a whole, and so cannot stand among the rules.
    pub(super) fn is_setting(self) -> bool {
        use Directive::{Code, Define, Expect, Flag, Glr, Header, Setting};
        matches!(self, Code | Define | Expect | Flag | Glr | Header | Setting)
    }

    /// Whether the table may depend on it.
    pub(super) fn shapes_grammar(self) -> bool {
        use Directive::{DefaultPrec, Define, Level, Prec, Start, Token};
        matches!(
            self,
            DefaultPrec(_) | Define | Level(_) | Prec | Start | Token
        )
    }
}

fn all() -> impl Iterator<Item = (Directive, &'static str)> {
    let rows = DIRECTIVES.into_iter();
    rows.flat_map(|(directive, names)| names.split(' ').map(move |name| (directive, name)))
}

/// The directive of that name. Older files have `_` for its `-`.
pub(super) fn named(name: &str) -> Option<Directive> {
    let name = name.starts_with('%').then(|| name.replace('_', "-"))?;
    all().find(|known| known.1 == name).map(|known| known.0)
}

/// Whether `name` may be a slip of the hand for `known`.
pub(super) fn resembles(name: &str, known: &str) -> bool {
    let most = 1 + known.len() / 8;
    name.len().abs_diff(known.len()) <= most
        && strsim::osa_distance(&name.to_ascii_lowercase(), known) <= most
}

/// The directive that `name` may be meant for, and its name.
pub(super) fn meant(name: &str) -> Option<(Directive, &'static str)> {
    let near = all().filter(|known| resembles(name, known.1));
    near.min_by_key(|known| strsim::osa_distance(name, known.1))
}

/// The refusal of a directive that Bison lacks.
pub(super) fn unknown(name: &str, span: Range<usize>) -> Slip {
    let slip = Slip::new(span, format!("Bison has no directive `{name}`"));
    match meant(name) {
        Some((_, known)) => slip.help(format!("did you mean `{known}`?")),
        None => slip,
    }
}
