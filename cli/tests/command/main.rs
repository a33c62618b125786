//! The command, and all that is said of ambiguity and precedence.

mod audit;
mod baseline;
mod bison;
mod check;
mod conditions;
mod convert;
mod draft;
mod edits;
mod files;
mod fixes;
mod foreign;
mod helpers;
mod manual;
mod messages;
mod pictures;
#[path = "../../../core/tests/support/mod.rs"]
mod support;
mod today;
mod trace;
mod trust;
mod usual;
