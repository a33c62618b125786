//! The grammar language as its users meet it: a file for each feature. `tests/ui` has the misuses.

#![warn(clippy::pedantic)]

mod actions;
mod beyond_lr1;
mod bindings;
mod conditions;
mod error_types;
mod external_lexer;
mod groups;
mod hygiene;
mod layout;
mod lexing;
mod lists;
mod parameters;
mod prec_by_parameter;
mod precedence;
mod prefer;
mod recovery;
mod repair;
mod rust;
mod spans;
mod state;
mod tiebreak;
mod tokens;
