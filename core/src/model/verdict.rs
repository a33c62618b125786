//! What a check is asked, and what it answers. The macro and the command share these types.

pub use crate::build::sr::Step;
use crate::model::grammar::{EntryId, TokenId};

/// The limits of a check. They count steps and tokens, never time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The longest word to report, in tokens.
    pub max_len: u32,
    /// The work to spend on search and proofs together. It bounds memory too.
    pub steps: u64,
    /// Whether to stop at the first ambiguous word, and leave the other conflicts open.
    pub first_only: bool,
}

impl Bounds {
    /// What suits an unoptimised build.
    pub const DEFAULT: Self = Self {
        max_len: 1000,
        steps: 2_000_000,
        first_only: false,
    };

    /// A few seconds of an optimised build.
    pub const DEEP: Self = Self {
        max_len: 5000,
        steps: 16_000_000,
        first_only: false,
    };
}

/// Whether some word has two accepting runs that no tiebreak orders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// One has, and both runs were replayed.
    Ambiguous,
    /// None has: every conflict is proved harmless.
    Unambiguous,
    /// Neither is known within the bounds.
    Undecided,
}

/// A word and two accepting runs on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguity {
    /// The entry point that reads the word.
    pub entry: EntryId,
    /// The word, without `$`.
    pub word: Vec<TokenId>,
    /// The runs, up to but without the shift of `$`. Each is its tree in postorder.
    /// Where they part, the first reduces, and by an earlier production if both do.
    pub runs: [Vec<Step>; 2],
    /// Where they part, as a position in the table's conflicts.
    pub conflict: usize,
}

/// An argument that no two accepting runs part at a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Proof {
    /// They may, but a tiebreak says which wins.
    Tiebreak,
    /// The conflict is gone once states are told apart as in canonical LR(1).
    Lr1,
    /// Every pair of runs from the conflict was followed to its end.
    Exhausted,
    /// The same, on an approximation that forgets the depths of long stacks.
    Noncanonical,
    /// No rule above the conflict has alternatives, or parts of one, that overlap.
    NoOverlap,
}

impl Proof {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tiebreak => "tiebreak",
            Self::Lr1 => "no conflict under LR(1)",
            Self::Exhausted => "exhausted search",
            Self::Noncanonical => "noncanonical test",
            Self::NoOverlap => "no overlap",
        }
    }
}

/// What is known of one conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Two runs part at it: those at this position in the report's ambiguities.
    Ambiguous(usize),
    /// No two accepting runs part at it, unless a tiebreak orders them.
    Harmless(Proof),
    /// Neither is known.
    Open,
}

/// The result of a check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// The outcome of each of the table's conflicts, in their order.
    pub outcomes: Vec<Outcome>,
    /// A word for each ambiguous conflict, shortest first, but those with `error` last.
    pub ambiguities: Vec<Ambiguity>,
    /// No word with fewer tokens than this has two runs that part at an open conflict.
    pub covered_len: u32,
    /// The steps spent.
    pub steps: u64,
}

impl Report {
    /// The verdict on the grammar as a whole.
    pub fn verdict(&self) -> Verdict {
        if !self.ambiguities.is_empty() {
            Verdict::Ambiguous
        } else if self.outcomes.contains(&Outcome::Open) {
            Verdict::Undecided
        } else {
            Verdict::Unambiguous
        }
    }
}
