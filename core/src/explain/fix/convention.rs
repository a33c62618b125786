//! How tightly C, Rust, Python, SQL and Haskell bind their operators. Where they disagree on a
//! spelling, the grammar's other tokens tell which is meant. The order is only a guess at what the
//! author wants: no check rests on it.

use crate::model::grammar::{Associativity, Grammar, Symbol, TokenId};

/// A place in the usual order. A later one binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Sequence,
    Comma,
    /// A form such as `if c then e`, which reaches to the right as far as the next separator.
    OpenEnded,
    Assignment,
    /// Haskell's `$`.
    Dollar,
    Conditional,
    /// Haskell's `>>=`, and `|>`.
    Pipeline,
    Range,
    Coalescing,
    Or,
    Xor,
    And,
    /// `not` as a word, which takes a whole comparison.
    Not,
    Equality,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Cons,
    Concatenation,
    Sum,
    Product,
    /// An infix operator that none of the languages has.
    Unfamiliar,
    Cast,
    Prefix,
    Power,
    Composition,
    /// One operand right after another.
    Juxtaposition,
    /// Postfix operators, calls and fields.
    Postfix,
}

/// Infix operators by their text, or the usual name of their token.
const INFIX: [(Rank, &str); 24] = [
    (Rank::Sequence, "; semicolon semi"),
    (Rank::Comma, ", comma"),
    (
        Rank::Assignment,
        "= := <- += -= *= /= %= &= |= ^= <<= >>= **= //= ||= &&= ??= assign",
    ),
    (Rank::Dollar, "$ $! <| dollar"),
    (
        Rank::Conditional,
        "? ?: if -> => ==> question arrow implies",
    ),
    (Rank::Pipeline, "|>"),
    (Rank::Range, ".. ..= ... dotdot"),
    (Rank::Coalescing, "??"),
    (Rank::Or, "|| or oror orelse <|> union except"),
    (Rank::Xor, "xor"),
    (Rank::And, "&& and andand andalso intersect"),
    (
        Rank::Equality,
        "== != <> ~= === !== eq eqeq equal equals ne neq",
    ),
    (
        Rank::Comparison,
        "< > <= >= <=> <$> <*> lt gt le ge leq geq less greater",
    ),
    (
        Rank::Comparison,
        "is in not like ilike between similar glob regexp match instanceof elem",
    ),
    (Rank::BitOr, "| pipe bar"),
    (Rank::BitAnd, "& amp ampersand"),
    (Rank::Shift, "<< >> >>> shl shr lshift rshift"),
    (Rank::Cons, ": :: ++ cons concat"),
    (Rank::Sum, "+ - plus minus add sub"),
    (
        Rank::Product,
        "* / % // @ times star mul mult slash div divide mod rem percent",
    ),
    (Rank::Cast, "as collate"),
    (Rank::Power, "^ ** ^^ pow power caret"),
    (Rank::Postfix, ". ?. !! dot"),
    (Rank::Postfix, "[ ("),
];

/// Words that take as small an operand as a sign does. Others take all that they can.
const TIGHT_WORDS: &str = "minus plus neg negate bang tilde star amp inc dec sizeof alignof typeof \
    await new delete void ref deref box abs sqrt sin cos tan exp log ln succ pred exists";

impl Rank {
    pub(super) fn associativity(self) -> Associativity {
        use Rank::{
            Assignment, Composition, Conditional, Cons, Dollar, Not, OpenEnded, Power, Prefix,
        };
        match self {
            OpenEnded | Assignment | Dollar | Conditional | Not | Cons | Prefix | Power
            | Composition => Associativity::Right,
            _ => Associativity::Left,
        }
    }

    /// Whether languages differ on it, or readers are often unsure.
    pub(super) fn is_contested(self) -> bool {
        matches!(
            self,
            Self::Unfamiliar | Self::Power | Self::BitXor | Self::Not | Self::OpenEnded
        )
    }
}

/// The conventions as they apply to one grammar.
pub(super) struct Conventions {
    /// The text of each token, in lower case.
    texts: Vec<String>,
    /// Those that stand right after an alternative's first rule.
    operators: Vec<String>,
    /// Whether an operand may follow another, as in Haskell.
    pub(super) juxtaposes: bool,
}

impl Conventions {
    /// `operator` gives the one token that a symbol can be.
    pub(super) fn new(
        grammar: &Grammar,
        operator: &dyn Fn(Symbol) -> Option<TokenId>,
        juxtaposes: bool,
    ) -> Self {
        let texts = Vec::from_iter(grammar.tokens.iter().map(|token| text(&token.name)));
        let mut operators = Vec::new();
        for production in grammar.productions.iter() {
            if let [Symbol::Rule(_), second, _, ..] = production.rhs[..]
                && let Some(token) = operator(second)
            {
                crate::support::include(&mut operators, texts[token.0 as usize].clone());
            }
        }
        Self {
            texts,
            operators,
            juxtaposes,
        }
    }

    fn text(&self, token: TokenId) -> &str {
        &self.texts[token.0 as usize]
    }

    fn has(&self, row: &str) -> bool {
        self.operators.iter().any(|it| is_in(row, it))
    }

    pub(super) fn infix(&self, token: TokenId) -> Rank {
        let text = self.text(token);
        let has_logic = || self.has("&& || and or");
        let compares = || self.has("< > <= >= == != <> =");
        match text {
            "^" | "caret"
                if self.has("**") || (self.has("& amp") && self.has("| pipe << >> &&")) =>
            {
                if has_logic() || !compares() {
                    Rank::BitXor
                } else {
                    Rank::Xor
                }
            }
            // With no other `and` and `or`, these join comparisons.
            "|" | "pipe" if compares() && !has_logic() => Rank::Or,
            "&" | "amp" if compares() && !has_logic() => Rank::And,
            "=" if !self.has("== eq += -=")
                && self.has("< > <= >= <> != /= := and or && || like between") =>
            {
                self.equality()
            }
            "/=" if self.has("==") && !self.has("+= -= *= !=") => self.equality(),
            "||" if self.has("or") && !self.has("&&") => Rank::Concatenation,
            ">>=" if self.juxtaposes => Rank::Pipeline,
            ">>" if self.juxtaposes && self.has(">>=") => Rank::Pipeline,
            "." if self.juxtaposes => Rank::Composition,
            _ => match INFIX.iter().find(|(_, row)| is_in(row, text)) {
                Some((Rank::Equality, _)) => self.equality(),
                Some(&(rank, _)) => rank,
                None => Rank::Unfamiliar,
            },
        }
    }

    /// C puts `==` below `<`. The languages with words for operators do not.
    fn equality(&self) -> Rank {
        match self.has("and or is in like between") {
            true => Rank::Comparison,
            false => Rank::Equality,
        }
    }

    /// The rank of an operator that has only a left operand: `e!`, `e[i]`, `e is null`, `e as T`.
    pub(super) fn postfix(&self, token: TokenId) -> Rank {
        match (self.text(token), self.infix(token)) {
            ("isnull" | "notnull", _) => Rank::Comparison,
            ("where" | "with", _) => Rank::OpenEnded,
            (":", _) => Rank::Conditional,
            (".." | "...", rank) => rank,
            (text, rank @ (Rank::Comparison | Rank::Cast | Rank::Conditional)) if is_word(text) => {
                rank
            }
            (";", rank) => rank,
            _ => Rank::Postfix,
        }
    }

    /// The rank of a form that has only a right operand, and starts with `first`. If it `encloses`
    /// something, that ends at `last`.
    pub(super) fn prefix(&self, first: TokenId, last: Option<TokenId>, encloses: bool) -> Rank {
        let (text, last) = (self.text(first), last.map_or("", |it| self.text(it)));
        match text {
            // A cast, `(type) e`.
            "(" | "lparen" if is_in(") rparen", last) => Rank::Prefix,
            _ if encloses || is_in("-> => . = : || arrow", last) => Rank::OpenEnded,
            "not" => Rank::Not,
            ".." | "..=" | "..." => Rank::Range,
            // As in Haskell: `f -x` subtracts, so a sign cannot bind tighter than that does.
            _ if self.juxtaposes && self.has(text) => self.infix(first),
            _ if is_word(text) && !is_in(TIGHT_WORDS, text) => Rank::OpenEnded,
            _ => Rank::Prefix,
        }
    }
}

/// What the token called `name` looks like: its literal, or the end of a name such as `T_PLUS`.
fn text(name: &str) -> String {
    let text = match name.strip_prefix(['"', '\'']) {
        Some(quoted) => quoted
            .rsplit_once(['"', '\''])
            .map_or(quoted, |(text, _)| text),
        None => name
            .rsplit('_')
            .find(|&it| !is_in("op kw tok token", &it.to_lowercase()))
            .unwrap_or(name),
    };
    text.to_lowercase()
}

fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}

fn is_in(row: &str, text: &str) -> bool {
    row.split_whitespace().any(|known| known == text)
}
