//! The sizes past which a grammar is refused, so that no input exhausts the compiler's stack,
//! memory or time.

use univocal_core::model::diagnostic::{Diagnostic, Site};

/// The most that there may be of something.
#[derive(Clone, Copy)]
pub struct Limit {
    /// How many there may be.
    pub most: usize,
    /// What is counted, in the plural.
    what: &'static str,
}

impl Limit {
    const fn new(most: usize, what: &'static str) -> Self {
        Self { most, what }
    }

    /// The error for passing this limit at `site`.
    pub fn error(self, site: Site) -> Diagnostic {
        let Self { most, what } = self;
        Diagnostic::error(site, format!("too many {what}: the limit is {most}"))
    }
}

pub const NESTING: Limit = Limit::new(32, "nested groups, repetitions and arguments");
pub const TYPE_NESTING: Limit = Limit::new(64, "brackets and operators in one type");
/// On tokens, in a Bison file too.
pub const TOKENS: Limit = Limit::new(10_000, "tokens");
/// On rules, in a Bison file too.
pub const RULES: Limit = Limit::new(20_000, "rules");
pub const PARAMETERS: Limit = Limit::new(32, "parameters of one rule");
pub const INSTANCES: Limit = Limit::new(2_000, "instances of rules with parameters");
pub const INSTANCE_LEN: Limit = Limit::new(10_000, "characters in an instance's name or type");
/// On productions, in a Bison file too.
pub const PRODUCTIONS: Limit = Limit::new(50_000, "productions");
pub const STEPS: Limit = Limit::new(1_000_000, "steps to expand the grammar");
/// On the errors of one grammar, in a Bison file too.
pub const ERRORS: Limit = Limit::new(50, "errors to show");
