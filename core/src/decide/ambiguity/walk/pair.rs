//! Two runs at one place in a word, as a small value: their stacks are interned.

use super::terrain::SetId;
use crate::build::lr::StateId;
use crate::decide::ambiguity::proof::exhausted::FrameId;
use crate::decide::ambiguity::proof::noncanonical::GapId;
use crate::model::grammar::RuleId;
use crate::support::Interner;

/// What a run has decided to do next.
#[derive(Clone, Copy)]
pub(super) enum Intent {
    /// Nothing yet.
    Free,
    /// To shift the lookahead.
    Shift,
    /// To pop `left` more states, and then follow the transition on `rule`.
    Reduce { rule: RuleId, left: u32 },
}

/// One run of a pair.
#[derive(Clone, Copy)]
pub(super) struct Side {
    /// From the frame's opening state upwards, unless it has a gap. Never empty.
    pub stack: StackId,
    /// The states under `stack`, down to the frame's opening state, whose order is forgotten.
    pub gap: GapId,
    pub intent: Intent,
}

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub frame: FrameId,
    pub sides: [Side; 2],
    /// The tokens that may come next.
    pub lookaheads: SetId,
    /// How many of the top symbols were shifted together, with no reduction since. While both runs
    /// pop for one production, it is 1 if that holds for all that they have popped.
    pub shared: u32,
    /// For a caller, the states that its shift leads to.
    pub calls: Option<[StateId; 2]>,
}

impl Side {
    pub fn new(stack: StackId) -> Self {
        Self {
            stack,
            gap: GapId::NONE,
            intent: Intent::Free,
        }
    }

    #[inline(always)]
    pub fn has_gap(&self) -> bool {
        self.gap.0 != GapId::NONE.0
    }

    #[inline(always)]
    fn code(&self) -> (u32, u32) {
        match self.intent {
            Intent::Free => (0, 0),
            Intent::Shift => (1, 0),
            Intent::Reduce { rule, left } => (2 + rule.0, left),
        }
    }
}

impl Pair {
    /// Equal for pairs that have the same future.
    #[inline(always)]
    pub fn key(&self) -> [u32; 11] {
        let [first, second] = &self.sides;
        let ((mut a, b), (mut c, d)) = (first.code(), second.code());
        let mut shared = self.shared * 2;
        if let Some([to_first, to_second]) = self.calls {
            (a, c, shared) = (to_first.0, to_second.0, shared + 1);
        }
        let (frame, lookaheads) = (self.frame.0, self.lookaheads.0);
        [
            frame,
            lookaheads,
            shared,
            first.stack.0,
            second.stack.0,
            first.gap.0,
            second.gap.0,
            a,
            b,
            c,
            d,
        ]
    }
}

/// A stack of states. Equal stacks have equal ids.
#[derive(Clone, Copy)]
pub(super) struct StackId(pub u32);

/// All the stacks of a walk. Each is its top state, the stack below, and its length.
pub(super) struct Stacks {
    cells: Interner,
    scratch: Vec<StateId>,
}

impl Stacks {
    pub const EMPTY: StackId = StackId(0);

    pub fn new() -> Self {
        let mut cells = Interner::new();
        cells.intern(&[0, 0, 0]);
        Self {
            cells,
            scratch: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn top(&self, stack: StackId) -> StateId {
        StateId(self.cells.field(stack.0, 0))
    }

    #[inline(always)]
    pub fn below(&self, stack: StackId) -> StackId {
        StackId(self.cells.field(stack.0, 1))
    }

    #[inline(always)]
    pub fn len(&self, stack: StackId) -> u32 {
        self.cells.field(stack.0, 2)
    }

    pub fn push(&mut self, stack: StackId, state: StateId) -> StackId {
        StackId(
            self.cells
                .intern(&[state.0, stack.0, self.len(stack) + 1])
                .0,
        )
    }

    pub fn single(&mut self, state: StateId) -> StackId {
        self.push(Self::EMPTY, state)
    }

    /// The states of `stack`, from the top down.
    pub fn states(&self, stack: StackId) -> impl Iterator<Item = StateId> {
        let stacks = std::iter::successors(Some(stack), |&it| Some(self.below(it)));
        stacks.take(self.len(stack) as usize).map(|it| self.top(it))
    }

    /// The top `count` states of `upper`, on top of `lower`.
    pub fn graft(&mut self, mut lower: StackId, mut upper: StackId, mut count: u32) -> StackId {
        while count > 0 {
            self.scratch.push(self.top(upper));
            upper = self.below(upper);
            count -= 1;
        }
        while let Some(state) = self.scratch.pop() {
            lower = self.push(lower, state);
        }
        lower
    }
}
