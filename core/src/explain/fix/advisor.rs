//! Tries the candidates for one mistake, the cheapest first, until each parse has a fix.

use super::candidates::{self, is_written};
use super::edit::Edit;
use super::forms::Forms;
use super::operators::Block;
use super::trial::{Fix, Flaw, Standard, trial};
use super::usual::usual_parse;
use crate::build::lr::Table;
use crate::explain::{self, Clash, Mistake, Voice};
use crate::model::grammar::{Prefer, TokenId};
use crate::model::options::Dialect;
use crate::support::Budget;

/// A candidate of more edits than this is no longer a small change.
const MAX_EDITS: usize = 16;

/// The most `*` that are tried as `+`.
const MAX_PLUSES: usize = 6;

/// The most clashes that a block of levels leaves to tiebreaks, one after the other.
const MAX_RELAXATIONS: usize = 8;

/// What came of trying the candidates.
#[derive(Default)]
pub(super) struct Advice {
    /// The one with the usual meaning first.
    pub fixes: Vec<Fix>,
    /// For each parse, a word that is lost by settling the conflict for it.
    pub losses: [Option<Vec<TokenId>>; 2],
    pub cut_short: bool,
}

pub(super) struct Advisor<'a> {
    voice: Voice<'a>,
    table: &'a Table,
    mistake: &'a Mistake<'a>,
    forms: Option<&'a Forms<'a>>,
    /// The position of the parse with the usual meaning.
    usual: usize,
    /// The fix for each parse.
    fixes: [Option<Fix>; 2],
    tried: Vec<Vec<Edit>>,
    advice: Advice,
}

impl<'a> Advisor<'a> {
    pub fn new(
        voice: Voice<'a>,
        table: &'a Table,
        mistake: &'a Mistake<'a>,
        forms: Option<&'a Forms<'a>>,
    ) -> Self {
        Self {
            voice,
            table,
            mistake,
            forms,
            usual: usual_parse(voice.grammar, forms, &mistake.cases[0]),
            fixes: [None, None],
            tried: Vec::new(),
            advice: Advice::default(),
        }
    }

    pub fn advise(mut self, budget: &mut Budget) -> Advice {
        let (grammar, case) = (self.voice.grammar, &self.mistake.cases[0]);
        let parses = [self.usual, 1 - self.usual];
        let is_endless = candidates::is_endless(grammar, self.table, case);
        // Any one level or preference for the alternative would overrule the author's own levels.
        if explain::hides_levels(grammar, self.table, case).is_none() {
            let pluses = candidates::pluses(grammar, case)
                .into_iter()
                .take(MAX_PLUSES);
            for edits in candidates::removals(grammar, case)
                .into_iter()
                .chain(pluses)
            {
                self.attempt(edits, Standard::Cure, budget);
            }
            if let Some(forms) = self.forms {
                self.try_blocks(forms, budget);
            }
            for kept in parses {
                for edits in candidates::preferences(self.voice, self.table, self.mistake, kept) {
                    if self.fixes[kept].is_none() && !is_endless && self.may_prefer(&edits) {
                        self.attempt(edits, Standard::Cure, budget);
                    }
                }
            }
        }
        if self.voice.dialect == Dialect::Macro && !is_endless {
            for kept in parses {
                for edits in candidates::tiebreaks(grammar, self.table, self.mistake, kept) {
                    if self.fixes[kept].is_none() {
                        self.attempt(edits, Standard::Order, budget);
                    }
                }
            }
        }
        self.advice.fixes = parses
            .into_iter()
            .filter_map(|it| self.fixes[it].take())
            .collect();
        // Removing a special case drops its action. Nobody means a list to be there and empty too.
        let is_special = candidates::special_case(grammar, case).is_some();
        self.advice.fixes.sort_by_key(|fix| match fix.edits[0] {
            Edit::Remove(_) if is_special => 2,
            Edit::Plus(..) if !is_special => 0,
            _ => 1,
        });
        self.advice
    }

    /// Among several operators, one `#[prefer]` for each would make them all bind alike.
    fn may_prefer(&self, edits: &[Edit]) -> bool {
        self.forms.is_none()
            || (edits.len() == 1 && self.voice.dialect == Dialect::Macro)
            || self.fixes.iter().all(Option::is_none) && self.voice.dialect == Dialect::Bison
    }

    fn try_blocks(&mut self, forms: &Forms, budget: &mut Budget) {
        let case = &self.mistake.cases[0];
        let usual = Block::usual(forms, self.table, self.mistake);
        let flipped = usual.flipped((case.reduced, case.token));
        for (kept, mut block) in [(self.usual, Some(usual)), (1 - self.usual, flipped)] {
            // The other parse is worth one try.
            let tries = if kept == self.usual && self.voice.dialect == Dialect::Macro {
                MAX_RELAXATIONS
            } else {
                0
            };
            for _ in 0..=tries {
                let Some(plan) = block.take().filter(|_| self.fixes[kept].is_none()) else {
                    break;
                };
                let edits = plan.edits().0;
                if let Some(edit) = self.shorthand(&plan, &edits) {
                    self.attempt(vec![edit], Standard::Cure, budget);
                }
                if self.fixes[kept].is_none()
                    && let Some(clash) = self.attempt(edits, Standard::Block, budget)
                {
                    block = plan.relaxed(clash);
                }
            }
        }
    }

    /// One `#[prefer]` is simpler than a marker with a level.
    fn shorthand(&self, block: &Block, edits: &[Edit]) -> Option<Edit> {
        let (id, way): (_, Prefer) = block.single()?;
        let has_marker = edits.iter().any(|it| matches!(it, Edit::Prec(..)))
            && edits.iter().any(|it| matches!(it, Edit::Declare(..)));
        (has_marker && self.voice.dialect == Dialect::Macro).then_some(Edit::Prefer(id, way))
    }

    /// Tries `edits`, and keeps them if they are the first fix for their parse. If they lose a word,
    /// returns the clash that is to blame.
    fn attempt(
        &mut self,
        edits: Vec<Edit>,
        standard: Standard,
        budget: &mut Budget,
    ) -> Option<Clash> {
        if !self.is_sayable(&edits) || self.tried.contains(&edits) {
            return None;
        }
        self.tried.push(edits.clone());
        let settles = !matches!(edits[0], Edit::Remove(_) | Edit::Plus(..));
        match trial(
            self.voice.grammar,
            self.table,
            self.mistake,
            (edits, standard),
            budget,
        ) {
            Ok(fix) => _ = self.fixes[fix.keeps.unwrap_or(self.usual)].get_or_insert(fix),
            Err(Flaw::Loses(keeps, word, blame)) if settles => {
                self.advice.losses[keeps.unwrap_or(self.usual)].get_or_insert(word);
                return blame;
            }
            Err(Flaw::Untried) => self.advice.cut_short = true,
            Err(_) => {}
        }
        None
    }

    /// Whether the edits are few, and each has a place in the source.
    fn is_sayable(&self, edits: &[Edit]) -> bool {
        let grammar = self.voice.grammar;
        // Two ways through one alternative are for its author to tell apart.
        let case = &self.mistake.cases[0];
        let [first, second] = case.competing.map(|id| grammar.productions[id].site);
        let is_one = first == second && !explain::is_nesting(self.voice, case);
        let can_be_made = |edit: &Edit| match *edit {
            Edit::Prec(id, _) | Edit::Plus(id, _) | Edit::Prefer(id, _)
                if !is_written(grammar, id) =>
            {
                false
            }
            Edit::Tiebreak(id, _) if !is_written(grammar, id) && is_one => false,
            _ => edit.in_source(self.voice).is_some(),
        };
        (1..=MAX_EDITS).contains(&edits.len()) && edits.iter().all(can_be_made)
    }
}
