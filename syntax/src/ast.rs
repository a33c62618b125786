//! A grammar as written, with its names not yet resolved.

use super::spec::{Ending, Entry, Generics, Interface, StateParameter, Type};
use indexmap::IndexSet;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use univocal_core::build::lexer::Reach;
use univocal_core::model::diagnostic::Site;
use univocal_core::model::grammar::{Associativity, Prefer, Tiebreak};
use univocal_core::model::options::Options;
use univocal_core::model::outline::Outline;

/// What the names of an entry point's further functions add to `parse_name`.
const FUNCTION_SUFFIXES: &[&str] = &[
    "_tree",
    "_with",
    "_tree_with",
    "_recovering",
    "_recovering_with",
];

/// The inside of one `grammar!`.
pub struct File {
    /// The module's name, or else the macro's call.
    pub site: Site,
    pub header: Option<Header>,
    pub settings: Settings,
    pub imports: TokenStream,
    pub error: Option<(Type, Site)>,
    /// The token type of the `extern` block.
    pub external: Option<(Type, Site)>,
    pub tokens: Vec<Token>,
    pub skips: Vec<Skip>,
    pub layout: Option<Layout>,
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    /// The names in items that could not be read. Using one is no further mistake.
    pub unread: Vec<String>,
    /// The names and literals in what `#[cfg]` left out. Another build may use them.
    pub dormant: IndexSet<String>,
    pub outline: std::rc::Rc<Outline>,
}

/// `pub mod name<'a>(state: &'a State);`
pub struct Header {
    pub attributes: TokenStream,
    pub visibility: TokenStream,
    pub name: Ident,
    pub generics: Generics,
    pub state: Vec<StateParameter>,
}

/// What the header's attributes ask of us.
#[derive(Default)]
pub struct Settings {
    pub options: Options,
    pub case_insensitive: Option<Site>,
    pub repairs: bool,
    pub allows_unused: bool,
}

pub struct Name {
    pub ident: Ident,
    /// The identifier without `r#`.
    pub text: String,
    pub site: Site,
}

/// `"text"` or `"text"i`.
pub struct Literal {
    pub text: String,
    pub caseless: bool,
    pub site: Site,
}

/// A token, where no rule may stand.
pub enum Terminal {
    Literal(Literal),
    Name(Name),
}

/// A `token` item, or a line of the `extern` block.
pub struct Token {
    pub terminal: Terminal,
    pub source: TokenSource,
    pub docs: TokenStream,
    pub priority: Option<i32>,
    pub display: Option<String>,
    pub reach: Reach,
    /// The token that this keyword may stand in for.
    pub soft: Option<Name>,
    pub allows_unused: bool,
    pub allows_losses: bool,
}

pub enum TokenSource {
    /// The literal's own text.
    Literal,
    Regex(Regex),
    /// The `layout` item.
    Layout,
    External {
        pattern: TokenStream,
        /// The bindings of the pattern that make up the value, with their types.
        payload: Vec<(Ident, Type)>,
    },
}

pub struct Regex {
    pub text: String,
    /// The path after `=>`.
    pub function: Option<TokenStream>,
    pub site: Site,
}

/// `layout NEWLINE INDENT DEDENT;`
pub struct Layout {
    /// The positions of its one or three tokens among the file's.
    pub tokens: std::ops::Range<usize>,
    pub brackets: Vec<[Terminal; 2]>,
}

pub struct Skip {
    /// `skip none;` has none.
    pub regex: Option<Regex>,
    pub priority: Option<i32>,
    pub allows_losses: bool,
    pub site: Site,
}

/// `left "+" "-";`
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Terminal>,
    pub allows_unused: bool,
    pub allows_losses: bool,
    pub site: Site,
}

pub struct Rule {
    pub name: Name,
    /// Only an entry point has one.
    pub visibility: TokenStream,
    pub docs: TokenStream,
    pub display: Option<String>,
    pub allows_unused: bool,
    pub parameters: Vec<Name>,
    /// A rule that yields `()` has none.
    pub ty: Option<Type>,
    pub alternatives: Vec<Alternative>,
    /// What could be made of the alternatives with mistakes. They add nothing to the grammar.
    pub salvaged: Vec<Alternative>,
    /// Whether a part of it could not be read.
    pub is_partial: bool,
}

pub struct Alternative {
    pub prec: Option<Terminal>,
    pub prefer: Option<Prefer>,
    pub tiebreak: Option<Tiebreak>,
    pub allows_unused: bool,
    pub allows_losses: bool,
    /// A leading `@name`.
    pub span: Option<Name>,
    pub elements: Vec<Element>,
    pub action: Option<Action>,
    /// Its elements.
    pub site: Site,
}

pub struct Action {
    pub body: TokenStream,
    pub ending: Ending,
    pub fallible: bool,
    pub arrow: Span,
}

/// `label:expr@span`
pub struct Element {
    pub label: Option<Label>,
    pub expr: Expr,
    pub span: Option<Name>,
}

pub enum Label {
    /// `_`
    Discard,
    Pattern(TokenStream, Site),
}

pub struct Expr {
    pub kind: ExprKind,
    pub site: Site,
}

pub enum ExprKind {
    Literal(Literal),
    /// A token, a parameter, or a rule with its arguments.
    Name(Name, Vec<Expr>),
    /// `(a b | c)`. The group `()` has one choice, of no elements.
    Group(Vec<Choice>),
    /// `x?`
    Optional(Box<Expr>),
    List(Box<List>),
    /// What could not be read, in a salvaged alternative.
    Unknown,
}

pub struct Choice {
    pub elements: Vec<Element>,
    pub site: Site,
}

/// `x*`, `x+`, and their forms with a separator.
pub struct List {
    pub item: Expr,
    pub separator: Option<Expr>,
    pub may_be_empty: bool,
    /// Whether a separator may follow the last item.
    pub may_trail: bool,
    /// Its `*`, `+`, `**` or `++`.
    pub operator: Site,
    /// Which run wins where an item could end.
    pub tiebreak: Option<Tiebreak>,
}

impl File {
    pub fn new(site: Site) -> Self {
        Self {
            site,
            header: None,
            settings: Settings::default(),
            imports: TokenStream::new(),
            error: None,
            external: None,
            tokens: Vec::new(),
            skips: Vec::new(),
            layout: None,
            outline: Default::default(),
            levels: Vec::new(),
            rules: Vec::new(),
            unread: Vec::new(),
            dormant: IndexSet::new(),
        }
    }

    /// The entry point that has a function of the name that `rule` would give its own.
    pub fn clashing_entry<'a>(&self, rule: &'a Rule) -> Option<&'a str> {
        let mut stems = FUNCTION_SUFFIXES
            .iter()
            .filter_map(|it| rule.name.text.strip_suffix(it));
        stems.find(|&stem| {
            self.rules
                .iter()
                .any(|it| it.is_entry() && it.name.text == stem)
        })
    }

    pub fn into_interface(self, recovers: bool) -> Option<Interface> {
        // The stubs must compile, so an entry point that is a mistake gets none.
        let mut names = IndexSet::new();
        let rules = self.rules.iter().filter(|rule| {
            let is_sound = rule.parameters.is_empty() && self.clashing_entry(rule).is_none();
            rule.is_entry() && is_sound && names.insert(rule.name.text.clone())
        });
        let entry = |rule: &Rule| Entry {
            name: rule.name.ident.clone(),
            visibility: rule.visibility.clone(),
            docs: rule.docs.clone(),
            ty: rule.ty.clone().unwrap_or_else(Type::unit),
        };
        let entries = rules.map(entry).collect();
        let definitions = super::names::definitions(&self);
        let header = self.header?;
        Some(Interface {
            attributes: header.attributes,
            visibility: header.visibility,
            name: header.name,
            generics: header.generics,
            state: header.state,
            imports: self.imports,
            error: self.error.map(|(ty, _)| ty),
            external_token: self.external.map(|(ty, _)| ty),
            recovers,
            entries,
            definitions,
        })
    }
}

impl Literal {
    /// The literal as the grammar spells it.
    pub fn spelling(&self) -> String {
        let suffix = if self.caseless { "i" } else { "" };
        format!("{:?}{suffix}", self.text)
    }
}

impl Token {
    /// Where its regex is written, or else its name or literal.
    pub fn pattern_site(&self) -> Site {
        match &self.source {
            TokenSource::Regex(regex) => regex.site,
            _ => self.terminal.site(),
        }
    }
}

impl Terminal {
    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::Literal(_) => None,
            Self::Name(name) => Some(name),
        }
    }

    pub fn spelling(&self) -> String {
        match self {
            Self::Literal(literal) => literal.spelling(),
            Self::Name(name) => name.text.clone(),
        }
    }

    pub fn site(&self) -> Site {
        match self {
            Self::Literal(literal) => literal.site,
            Self::Name(name) => name.site,
        }
    }
}

impl Rule {
    pub fn is_entry(&self) -> bool {
        !self.visibility.is_empty()
    }

    /// Calls `visit` on every expression of every alternative, in the order written.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        let elements = self.alternatives.iter().flat_map(|it| &it.elements);
        elements.for_each(|element| element.expr.walk(visit));
    }

    /// Its type, where its parameters have the types of `arguments`.
    pub fn type_with(&self, arguments: &[Type]) -> Type {
        let argument = |name: &str| {
            let name = name.strip_prefix("r#").unwrap_or(name);
            arguments.get(self.parameters.iter().position(|it| it.text == name)?)
        };
        (self.ty.as_ref()).map_or_else(Type::unit, |ty| ty.substitute(argument))
    }

    /// The position of the parameter called `name`.
    pub fn parameter(&self, name: &Name) -> Option<usize> {
        let mut parameters = self.parameters.iter();
        parameters.position(|parameter| parameter.text == name.text)
    }
}

impl Label {
    /// The name and the site of a label that is just `name` or `mut name`.
    pub fn name(&self) -> Option<(Ident, Site)> {
        let Self::Pattern(pattern, site) = self else {
            return None;
        };
        match &Vec::from_iter(pattern.clone())[..] {
            [TokenTree::Ident(name)] | [TokenTree::Ident(_), TokenTree::Ident(name)] => {
                Some((name.clone(), *site))
            }
            _ => None,
        }
    }
}

impl Element {
    /// The elements of an unlabelled group of one choice. Bindings reach out of such a group.
    pub fn open_group(&self) -> Option<&[Element]> {
        match (&self.label, &self.expr.kind) {
            (None, ExprKind::Group(choices)) if choices.len() == 1 => Some(&choices[0].elements),
            _ => None,
        }
    }
}

impl Expr {
    /// Calls `visit` on this expression and all inside it, in the order written.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Literal(_) | ExprKind::Unknown => {}
            ExprKind::Name(_, arguments) => arguments.iter().for_each(|expr| expr.walk(visit)),
            ExprKind::Group(choices) => {
                let elements = choices.iter().flat_map(|choice| &choice.elements);
                elements.for_each(|element| element.expr.walk(visit));
            }
            ExprKind::Optional(expr) => expr.walk(visit),
            ExprKind::List(list) => {
                list.item.walk(visit);
                list.separator.iter().for_each(|expr| expr.walk(visit));
            }
        }
    }
}
