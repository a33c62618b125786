//! The lexer's tables: a DFA over bytes, and what it takes to choose among its matches.

use crate::{Array, Matrix, Number, State, Symbol};

ids! {
    /// A state of the DFA.
    LexState;
    /// The definitions that are worth trying in some states of the parser. Each has its own start.
    Mode;
    /// A token's pattern or a `skip` pattern. Of two that match one text, the lesser is better.
    Definition;
    /// A set of characters that may follow a match. The first one has them all.
    Guard;
    /// One of the author's scanning functions.
    Function;
}

impl LexState {
    /// No match goes on from here.
    pub const DEAD: Self = Self(0);
}

impl Mode {
    /// Where its matches start.
    #[inline(always)]
    pub const fn start(self) -> LexState {
        LexState(1 + self.0)
    }
}

impl Guard {
    /// The code point that stands for the end of the input.
    pub const END: u32 = char::MAX as u32 + 1;
}

/// What a scan that ends in some state has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Its last state alone does not tell: all of its matches must be weighed.
    Open,
    /// Text to skip.
    Skip,
    /// This token.
    Token(Symbol),
    /// This token if the parser can take it, and else as for `Open`.
    Contested(Symbol),
}

impl Outcome {
    /// Its number.
    pub const fn encode(self) -> u32 {
        match self {
            Self::Open => 0,
            Self::Skip => 1,
            Self::Token(token) => 2 + token.0,
            Self::Contested(token) => Self::CONTESTED + token.0,
        }
    }

    /// Past the numbers of all tokens, of which a grammar has far fewer.
    const CONTESTED: u32 = 1 << 15;

    /// The outcome with the number `code`. Only a lexer `in_context` has contested ones.
    #[inline(always)]
    pub const fn decode(code: u32, in_context: bool) -> Self {
        match code {
            0 => Self::Open,
            1 => Self::Skip,
            Self::CONTESTED.. if in_context => Self::Contested(Symbol(code - Self::CONTESTED)),
            _ => Self::Token(Symbol(code - 2)),
        }
    }
}

/// What the first byte of a match tells by itself, in every mode that is not verbatim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FirstByte {
    /// Nothing: scan from here.
    Scan,
    /// It is skipped.
    Space,
    /// Scan from before the spaces that were passed.
    ScanWithSpaces,
    /// It is this whole token.
    Token(Symbol),
}

impl FirstByte {
    /// Its number.
    pub const fn encode(self) -> u32 {
        match self {
            Self::Scan => 0,
            Self::Space => 1,
            Self::ScanWithSpaces => 2,
            Self::Token(token) => 2 + token.0,
        }
    }

    #[inline(always)]
    const fn decode(code: u32) -> Self {
        match code {
            0 => Self::Scan,
            1 => Self::Space,
            2 => Self::ScanWithSpaces,
            _ => Self::Token(Symbol(code - 2)),
        }
    }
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

/// What a token does to the layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// It suspends it.
    Opening = 1,
    /// It ends that.
    Closing = 2,
}

/// Says that a state lies within a match that needs a closing part, as a string's does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inside {
    /// What the text would be once closed.
    pub definition: Definition,
    /// Whether most characters may come next.
    pub is_broad: bool,
}

impl Inside {
    /// The number of `inside`.
    pub fn encode(inside: Option<Self>) -> u32 {
        inside.map_or(0, |it| (it.definition.0 + 1) << 1 | u32::from(it.is_broad))
    }

    fn decode(code: u32) -> Option<Self> {
        Some(Self {
            definition: Definition((code >> 1).checked_sub(1)?),
            is_broad: code & 1 == 1,
        })
    }
}

record! {
    /// All that the runtime knows of a lexer. A part that only some lexers need is empty in others.
    LexerTables, written from LexerParts {
        /// The [`FirstByte`] of each byte.
        first_bytes: Array,
        /// The class of each byte.
        classes: Array,
        /// By state and class.
        transitions: Matrix,
        /// The [`Outcome`] of each state.
        outcomes: Array,
        /// The [`Inside`] of each state.
        insides: Array,
        /// Where each state's list of matches starts.
        lists: Array,
        /// The lists: a count, and so many pairs of a definition and a guard.
        matches: Array,
        /// The guards, end to end: the code points at which each starts and stops holding.
        guards: Array,
        /// Where each guard starts, and where the last one ends.
        guard_starts: Array,
        /// The token of each definition, or the end for one that skips.
        tokens: Array,
        /// A number for each definition, which is equal for those that tie.
        ranks: Array,
        /// The [`Reach`] of each definition.
        reaches: Array,
        /// The function of each definition plus one, or 0.
        functions: Array,
        /// The verbatim tokens.
        verbatim_tokens: Array,
        /// The mode of each state of the parser.
        modes: Array,
        /// How many modes there are.
        mode_count: Number,
        /// The modes from this one on are verbatim: a verbatim token may come next.
        first_verbatim: Number,
        /// The tokens for a line break, an indent and a dedent, or just the first.
        layout: Array,
        /// For each byte, 1 if a line that starts with it has a token.
        line_starts: Array,
        /// The [`Bracket`] of each token, or 0.
        brackets: Array,
    }
}

impl LexerTables {
    /// Whether some token is contextual or verbatim.
    #[inline(always)]
    pub const fn in_context(&self) -> bool {
        !self.reaches.is_empty()
    }

    /// Whether the lexer makes tokens of lines.
    #[inline(always)]
    pub const fn has_layout(&self) -> bool {
        !self.layout.is_empty()
    }

    /// Whether the lexer ever asks what the parser can take.
    #[inline(always)]
    pub fn asks_parser(&self) -> bool {
        self.in_context() || self.has_layout()
    }

    /// What `byte` tells at the start of a match.
    #[inline(always)]
    pub fn first_byte(&self, byte: u8) -> FirstByte {
        FirstByte::decode(self.first_bytes.get_inline(byte as usize))
    }

    /// The state that `byte` leads to.
    #[inline(never)]
    pub fn next(&self, state: LexState, byte: u8) -> LexState {
        LexState(
            self.transitions
                .get(state.0, self.classes.get_inline(byte as usize)),
        )
    }

    /// The same, for a loop over bytes.
    #[inline(always)]
    pub fn next_inline(&self, state: LexState, byte: u8) -> LexState {
        let class = self.classes.get_inline(byte as usize);
        LexState(self.transitions.get_inline(state.0, class))
    }

    /// The number of the [`Outcome`] of `state`.
    #[inline(always)]
    pub fn outcome(&self, state: LexState) -> u32 {
        self.outcomes.get_inline(state.0 as usize)
    }

    /// What `state` lies within.
    pub fn inside(&self, state: LexState) -> Option<Inside> {
        Inside::decode(self.insides.get_or_zero(state.0 as usize))
    }

    /// The definitions that match in `state`, each if its guard holds.
    #[inline]
    pub fn matches(&self, state: LexState) -> impl Iterator<Item = (Definition, Guard)> {
        // A scan asks at every byte, and mostly finds none.
        let start = self.lists.get_inline(state.0 as usize) as usize;
        let count = self.matches.get_inline(start) as usize;
        let pairs = (0..count).map(move |index| start + 1 + 2 * index);
        pairs.map(|at| {
            (
                Definition(self.matches.get(at)),
                Guard(self.matches.get(at + 1)),
            )
        })
    }

    /// Whether `guard` holds before the text `rest`.
    pub fn holds(&self, guard: Guard, rest: &str) -> bool {
        let next = rest.chars().next().map_or(Guard::END, u32::from);
        let start = |guard: u32| self.guard_starts.get(guard as usize) as usize;
        let (first, mut high) = (start(guard.0), start(guard.0 + 1));
        let mut low = first;
        while low < high {
            let middle = low.midpoint(high);
            match self.guards.get(middle) <= next {
                true => low = middle + 1,
                false => high = middle,
            }
        }
        (low - first) % 2 == 1
    }

    /// The token of `definition`, unless it skips.
    #[inline]
    pub fn token(&self, definition: Definition) -> Option<Symbol> {
        Some(Symbol(self.tokens.get(definition.0 as usize))).filter(|&it| it != Symbol::END)
    }

    /// Whether neither definition goes before the other.
    pub fn tie(&self, one: Definition, other: Definition) -> bool {
        self.ranks.get(one.0 as usize) == self.ranks.get(other.0 as usize)
    }

    /// Whether `definition` competes at every place.
    #[inline]
    pub fn is_everywhere(&self, definition: Definition) -> bool {
        self.reaches.get_or_zero(definition.0 as usize) == Reach::Everywhere as u32
    }

    /// The function of `definition`.
    #[inline]
    pub fn function(&self, definition: Definition) -> Option<Function> {
        let code = self.functions.get_or_zero(definition.0 as usize);
        code.checked_sub(1).map(Function)
    }

    /// The verbatim tokens.
    pub fn verbatim_tokens(&self) -> impl Iterator<Item = Symbol> {
        (0..self.verbatim_tokens.len()).map(|at| Symbol(self.verbatim_tokens.get(at)))
    }

    /// The mode of the parser's `state`.
    #[inline(always)]
    pub fn mode(&self, state: State) -> Mode {
        Mode(self.modes.get_or_zero(state.0 as usize))
    }

    /// All modes.
    pub fn modes(&self) -> impl Iterator<Item = Mode> + use<> {
        (0..self.mode_count.0).map(Mode)
    }

    /// Whether a verbatim token may come next in `mode`.
    #[inline(always)]
    pub fn is_verbatim(&self, mode: Mode) -> bool {
        !self.verbatim_tokens.is_empty() && mode.0 >= self.first_verbatim.0
    }

    /// The layout's token for a line break.
    #[inline(always)]
    pub fn newline(&self) -> Option<Symbol> {
        match self.layout.is_empty() {
            true => None,
            false => Some(Symbol(self.layout.get_inline(0))),
        }
    }

    /// The layout's tokens for an indent and a dedent.
    #[inline(always)]
    pub fn blocks(&self) -> Option<(Symbol, Symbol)> {
        match self.layout.len() {
            3 => Some((
                Symbol(self.layout.get_inline(1)),
                Symbol(self.layout.get_inline(2)),
            )),
            _ => None,
        }
    }

    /// Whether a line that starts with `byte` is sure to have a token.
    #[inline(always)]
    pub fn starts_line(&self, byte: u8) -> bool {
        self.line_starts.get_or_zero(byte as usize) == 1
    }

    /// What `token` does to the layout.
    #[inline(always)]
    pub fn bracket(&self, token: Symbol) -> Option<Bracket> {
        const OPENING: u32 = Bracket::Opening as u32;
        match self.brackets.get_or_zero(token.0 as usize) {
            0 => None,
            OPENING => Some(Bracket::Opening),
            _ => Some(Bracket::Closing),
        }
    }
}

/// A perfect hash of the words that are not read as a name is.
pub struct Keywords {
    /// The key and the number of the [`Outcome`] of each.
    pub entries: &'static [(u64, u32)],
    /// What a key is multiplied by.
    pub multiplier: u64,
    /// The entry for each hash. Their number is a power of two.
    pub slots: &'static [u8],
}

impl Keywords {
    /// A key has the first so many bytes of a word.
    pub const KEY_LEN: usize = 8;

    /// Stands for the outcome of a word that its key does not tell.
    pub const SCAN_AGAIN: u32 = u32::MAX;

    /// The key of `word`, in which no byte is zero.
    pub fn key(word: &[u8]) -> u64 {
        let bytes = word.iter().take(Self::KEY_LEN).rev();
        bytes.fold(0, |key, &byte| key << 8 | u64::from(byte))
    }

    /// The same for a word of `len` bytes that starts with `bytes`.
    #[inline(always)]
    pub fn key_at(bytes: [u8; Self::KEY_LEN], len: usize) -> u64 {
        let spare = Self::KEY_LEN.saturating_sub(len);
        u64::from_le_bytes(bytes) & u64::MAX >> (8 * spare)
    }

    /// The hash of `key`, among so many `slots`.
    #[inline(always)]
    pub fn slot(key: u64, multiplier: u64, slots: usize) -> usize {
        (key.wrapping_mul(multiplier) >> (64 - slots.trailing_zeros())) as usize
    }
}
