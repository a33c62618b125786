//! The plain types that front ends hand in, and that the stages hand on.

pub mod diagnostic;
pub mod grammar;
pub mod options;
pub mod outline;
pub mod spelling;
pub mod verdict;
