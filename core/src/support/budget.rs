//! Work is counted in steps, never in time, so that every machine gives the same answer.

/// The budget ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spent;

/// A number of steps that may be taken.
#[derive(Clone, Debug)]
pub struct Budget {
    used: u64,
    limit: u64,
}

impl Budget {
    /// A budget of `limit` steps.
    pub fn new(limit: u64) -> Self {
        Self { used: 0, limit }
    }

    /// Takes `steps`, and fails if that is more than were left.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.charge(steps);
        if self.used > self.limit {
            Err(Spent)
        } else {
            Ok(())
        }
    }

    /// Takes `steps` for work that cannot stop half-way.
    #[inline(always)]
    pub fn charge(&mut self, steps: usize) {
        self.used += steps as u64;
    }

    /// Whether no step is left.
    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.used >= self.limit
    }

    /// The steps taken.
    pub fn used(&self) -> u64 {
        self.used
    }

    /// The steps left.
    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.used)
    }

    /// Runs `work` on at most `steps` of this budget.
    pub fn lend<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut share = Self::new(steps.min(self.left()));
        let result = work(&mut share);
        self.used += share.used;
        result
    }
}
