//! How tightly most languages bind their operators. A block of levels in this order can usually be
//! pasted as it is. The order is only a guess at what the author wants: no check rests on it.

use crate::model::grammar::Associativity::{self, Left, Right};

/// A place in the usual order. A greater one binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// A row of [`INFIX`].
    Infix(usize),
    /// An infix operator that is in no row.
    Unfamiliar,
    Prefix,
    /// One operand right after another.
    Juxtaposition,
    /// Postfix operators and calls.
    Postfix,
}

/// Operators by their text, or the usual name of their token.
const INFIX: [(Associativity, &str); 17] = [
    (Left, "; semicolon"),
    (Left, ", comma"),
    // Open-ended forms stand here.
    (Right, ""),
    (Right, "= := += -= *= /= %= &= |= ^= <<= >>= assign"),
    (Right, "? -> => question arrow"),
    (Left, "|| or"),
    (Left, "&& and"),
    (Left, "== != <> ~= === !== eq ne neq"),
    (Left, "< > <= >= lt gt le ge"),
    (Left, "| pipe"),
    (Left, "xor"),
    (Left, "& amp"),
    (Left, "<< >> >>> shl shr"),
    (Right, ":: .. ++ concat"),
    (Left, "+ - plus minus add sub"),
    (Left, "* / % // times star mul slash div divide mod percent"),
    (Right, "^ ** pow caret"),
];

impl Rank {
    /// A form such as `if c then e`, which reaches to the right as far as the next separator.
    pub(super) const OPEN_ENDED: Self = Self::Infix(2);

    /// The rank of the infix operator whose token is spelled `name`.
    pub(super) fn of_infix(name: &str) -> Self {
        let text = match name.strip_prefix(['"', '\'']) {
            Some(quoted) => quoted
                .rsplit_once(['"', '\''])
                .map_or(quoted, |(text, _)| text),
            None => name.rsplit('_').next().unwrap_or(name),
        };
        let has = |row: &str| {
            row.split_whitespace()
                .any(|known| known.eq_ignore_ascii_case(text))
        };
        INFIX
            .iter()
            .position(|(_, row)| has(row))
            .map_or(Self::Unfamiliar, Self::Infix)
    }

    pub(super) fn associativity(self) -> Associativity {
        match self {
            Self::Infix(row) => INFIX[row].0,
            Self::Prefix => Right,
            Self::Unfamiliar | Self::Juxtaposition | Self::Postfix => Left,
        }
    }
}
