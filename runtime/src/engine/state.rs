//! Hands state to one action after another, by what its type is and not by how that is written.

/// What the header's parameters must be. `How` only keeps the two implementations apart.
#[diagnostic::on_unimplemented(
    message = "a grammar's state must be a `&mut` reference or `Copy`",
    label = "each action would consume this",
    note = "take `&{Self}` or `&mut {Self}` instead"
)]
pub trait State<'a, Lent, How> {
    /// What an action gets.
    fn lend(&'a mut self) -> Lent;
}

/// Each action gets a copy.
pub enum Copied {}

/// Each action borrows it again.
pub enum Reborrowed {}

#[diagnostic::do_not_recommend]
impl<T: Copy> State<'_, T, Copied> for T {
    #[inline(always)]
    fn lend(&mut self) -> T {
        *self
    }
}

#[diagnostic::do_not_recommend]
impl<'a, T: ?Sized + 'a> State<'a, &'a mut T, Reborrowed> for &mut T {
    #[inline(always)]
    fn lend(&'a mut self) -> &'a mut T {
        self
    }
}

/// `state`, for the time of one action.
#[inline(always)]
pub fn lend<'a, T: State<'a, Lent, How>, Lent, How>(state: &'a mut T) -> Lent {
    state.lend()
}
