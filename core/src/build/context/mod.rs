//! Which tokens the parser can take where: after a given word, and on any stack of a given kind.

mod places;
mod prefixes;

pub use places::{Goal, Places};
pub use prefixes::{PrefixId, Prefixes};
