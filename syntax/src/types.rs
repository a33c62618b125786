//! The one form in which Rust types are held: their tokens, each with the role that it plays.
//!
//! syn's tree would not do. Without its feature `full`, which every user would have to compile, it
//! has no room for a constant such as `if A { 1 } else { 2 }`, and it never looks into a macro.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// The name that stands for a type which a mistake has left unknown.
pub const UNKNOWN: &str = "__Unknown";

/// A type. Two are equal if they are spelled alike, whatever their spans and spacing.
#[derive(Clone)]
pub struct Type {
    pieces: Rc<[Piece]>,
    tokens: TokenStream,
}

#[derive(Clone)]
struct Piece {
    role: Role,
    text: Rc<str>,
    token: TokenTree,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// An identifier that starts a path, and so may be a parameter.
    Name,
    /// The identifier of a lifetime.
    Lifetime,
    /// The two ends of a group.
    Open,
    Close,
    Other,
}

impl Type {
    /// `tokens` as they stand.
    pub fn verbatim(tokens: TokenStream) -> Self {
        Self::read(tokens, false)
    }

    /// The type of a value, in which `&T` and `'_` borrow for `'input`.
    pub(crate) fn of_value(tokens: TokenStream) -> Self {
        Self::read(tokens, true)
    }

    pub(crate) fn unit() -> Self {
        Self::verbatim(quote!(()))
    }

    pub(crate) fn unknown() -> Self {
        Self::verbatim(Ident::new(UNKNOWN, Span::call_site()).into_token_stream())
    }

    /// A tuple of `items`. One item stands for itself.
    pub(crate) fn tuple(items: &[Self]) -> Self {
        if let [only] = items {
            return only.clone();
        }
        let [open, close] = Piece::ends(&Group::new(Delimiter::Parenthesis, TokenStream::new()));
        let mut pieces = vec![open];
        for item in items {
            pieces.extend((pieces.len() > 1).then(|| Piece::mark(',')));
            pieces.extend_from_slice(&item.pieces);
        }
        pieces.push(close);
        Self::new(pieces)
    }

    /// `path<self>`.
    pub(crate) fn inside(&self, path: TokenStream) -> Self {
        let mut pieces = Vec::new();
        read(path, false, &mut pieces);
        self.in_angles(&mut pieces);
        Self::new(pieces)
    }

    /// This type with what `argument` gives in place of each name that is a parameter.
    pub(crate) fn substitute<'a>(&self, argument: impl Fn(&str) -> Option<&'a Self>) -> Self {
        let mut pieces = Vec::new();
        for (at, piece) in self.pieces.iter().enumerate() {
            match argument(&piece.text).filter(|_| piece.role == Role::Name) {
                Some(ty) if starts_with(&self.pieces[at + 1..], "::") => ty.in_angles(&mut pieces),
                Some(ty) => pieces.extend_from_slice(&ty.pieces),
                None => pieces.push(piece.clone()),
            }
        }
        Self::new(pieces)
    }

    /// Whether it is written `()`.
    pub fn is_unit(&self) -> bool {
        self.pieces.len() == 2 && starts_with(&self.pieces, "()")
    }

    /// Whether a mistake has left a part of it unknown.
    pub fn has_unknowns(&self) -> bool {
        self.pieces.iter().any(|piece| &*piece.text == UNKNOWN)
    }

    /// The identifiers that could be parameters: those of lifetimes, and those that start a path.
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.pieces.iter().filter_map(|piece| match &piece.token {
            TokenTree::Ident(ident) if piece.role != Role::Other => Some(ident),
            _ => None,
        })
    }

    /// How many characters it has, without spaces.
    pub(crate) fn width(&self) -> usize {
        self.pieces.iter().map(|piece| piece.text.len()).sum()
    }

    fn in_angles(&self, pieces: &mut Vec<Piece>) {
        pieces.push(Piece::mark('<'));
        pieces.extend_from_slice(&self.pieces);
        pieces.push(Piece::mark('>'));
    }

    fn read(tokens: TokenStream, borrows_input: bool) -> Self {
        let mut pieces = Vec::new();
        read(tokens, borrows_input, &mut pieces);
        Self::new(pieces)
    }

    fn new(pieces: Vec<Piece>) -> Self {
        let (mut outer, mut trees) = (Vec::new(), Vec::new());
        for piece in &pieces {
            match (piece.role, &piece.token) {
                (Role::Open, _) => outer.push(std::mem::take(&mut trees)),
                (Role::Close, TokenTree::Group(group)) => {
                    let inside = std::mem::replace(&mut trees, outer.pop().unwrap_or_default());
                    trees.push(with_stream(group, inside.into_iter().collect()));
                }
                (_, token) => trees.push(token.clone()),
            }
        }
        Self {
            pieces: pieces.into(),
            tokens: trees.into_iter().collect(),
        }
    }

    /// The text of each piece but the invisible brackets around a fragment of `macro_rules!`.
    fn spelling(&self) -> impl Iterator<Item = &str> {
        let texts = self.pieces.iter().map(|piece| &*piece.text);
        texts.filter(|text| !text.is_empty())
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.pieces, &other.pieces) || self.spelling().eq(other.spelling())
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.spelling().for_each(|text| text.hash(state));
    }
}

impl ToTokens for Type {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Piece {
    fn new(role: Role, token: TokenTree) -> Self {
        let text = token.to_string().into();
        Self { role, text, token }
    }

    fn mark(mark: char) -> Self {
        Self::new(Role::Other, Punct::new(mark, Spacing::Alone).into())
    }

    fn ends(group: &Group) -> [Self; 2] {
        let [open, close] = match group.delimiter() {
            Delimiter::Parenthesis => ["(", ")"],
            Delimiter::Bracket => ["[", "]"],
            Delimiter::Brace => ["{", "}"],
            Delimiter::None => ["", ""],
        };
        [(Role::Open, open), (Role::Close, close)].map(|(role, text)| Self {
            role,
            text: text.into(),
            token: group.clone().into(),
        })
    }
}

fn starts_with(pieces: &[Piece], marks: &str) -> bool {
    (0..marks.len()).all(|at| pieces.get(at).is_some_and(|it| *it.text == marks[at..=at]))
}

/// Appends the pieces of `tokens`. If they `borrow` the input, their elided lifetimes are named:
/// but not in a constant, nor in a function's signature, which elides by its own rules.
fn read(tokens: TokenStream, mut borrow: bool, pieces: &mut Vec<Piece>) {
    let tokens = Vec::from_iter(tokens);
    let mark = |at: usize| match tokens.get(at) {
        Some(TokenTree::Punct(punct)) => punct.as_char(),
        _ => ' ',
    };
    // The depth in angle brackets, and that at which the outermost open signature began.
    let (mut depth, mut signature) = (0, None);
    for (at, token) in tokens.iter().enumerate() {
        let before = |back: usize| mark(at.wrapping_sub(back));
        let is_closing = mark(at) == '>' && before(1) != '-';
        let is_as = matches!(token, TokenTree::Ident(word) if word == "as");
        if is_closing || is_as || matches!(mark(at), ',' | '+') {
            signature.take_if(|began| *began == depth);
        }
        depth += i32::from(mark(at) == '<') - i32::from(is_closing);
        borrow &= mark(at) != ';';
        let elides = borrow && signature.is_none();
        match token {
            TokenTree::Group(group) => {
                let takes_arguments = before(1) == ':' && before(2) == ':'
                    || pieces.last().is_some_and(is_callable) && at > 0;
                let elides = match group.delimiter() {
                    Delimiter::Parenthesis if takes_arguments => {
                        signature.get_or_insert(depth);
                        false
                    }
                    Delimiter::Brace => elides && before(1) == '!',
                    _ => elides,
                };
                let [open, close] = Piece::ends(group);
                let is_whole = tokens.len() == 1 && open.text.is_empty();
                pieces.extend((!is_whole).then_some(open));
                read(group.stream(), elides, pieces);
                pieces.extend((!is_whole).then_some(close));
            }
            TokenTree::Ident(name) if before(1) == '\'' => {
                let name = match elides && name == "_" {
                    true => Ident::new("input", name.span()),
                    false => name.clone(),
                };
                pieces.push(Piece::new(Role::Lifetime, name.into()));
            }
            // In `path::T` and `Trait<T = u8>`, the name is no parameter.
            TokenTree::Ident(_) if [before(2), before(1)] != [':'; 2] && mark(at + 1) != '=' => {
                pieces.push(Piece::new(Role::Name, token.clone()));
            }
            TokenTree::Punct(and) if elides && mark(at) == '&' && is_elided(tokens.get(at + 1)) => {
                read(quote_spanned!(and.span()=> &'input), false, pieces);
            }
            _ => pieces.push(Piece::new(Role::Other, token.clone())),
        }
    }
}

/// Whether round brackets after `piece` hold parameters, as after `fn` and `Fn`.
fn is_callable(piece: &Piece) -> bool {
    let is_word = matches!(piece.token, TokenTree::Ident(_)) && piece.role != Role::Lifetime;
    is_word && !["as", "const", "dyn", "impl", "mut"].contains(&&*piece.text)
}

/// Whether a `&` before `next` is a reference without a lifetime.
fn is_elided(next: Option<&TokenTree>) -> bool {
    match next {
        Some(TokenTree::Punct(mark)) => mark.as_char() != '\'',
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
            is_elided(group.stream().into_iter().next().as_ref())
        }
        Some(TokenTree::Literal(_)) | None => false,
        Some(_) => true,
    }
}

/// `group` with other contents.
pub fn with_stream(group: &Group, stream: TokenStream) -> TokenTree {
    let mut copy = Group::new(group.delimiter(), stream);
    copy.set_span(group.span());
    copy.into()
}
