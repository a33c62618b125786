//! Says plainly what is wrong with state that cannot be handed to one action after another.

/// What the header's parameters must be. `How` only keeps the two implementations apart.
#[diagnostic::on_unimplemented(
    message = "a grammar's state must be a `&mut` reference or `Copy`",
    label = "each action would consume this",
    note = "take `&{Self}` or `&mut {Self}` instead"
)]
pub trait State<How> {}

/// Each action gets a copy.
pub enum Copied {}

/// Each action borrows it again.
pub enum Reborrowed {}

#[diagnostic::do_not_recommend]
impl<T: Copy> State<Copied> for T {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized> State<Reborrowed> for &mut T {}

/// Compiles only for a fit type. Otherwise the error would be about a closure of ours.
#[inline(always)]
pub fn assert_state<T: State<How>, How>(_: &T) {}
