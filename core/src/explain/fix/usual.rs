//! Guesses which of two parses the author means, so that its fix can come first.

use super::candidates::special_case;
use super::forms::Forms;
use crate::build::lr::Action;
use crate::explain::Case;
use crate::model::grammar::{Grammar, Prefer, ProductionId, Symbol};
use std::cmp::Reverse;

/// The position of the parse of `case` with the usual meaning. If two operators clash, it has `forms`.
pub(super) fn usual_parse(grammar: &Grammar, forms: Option<&Forms>, case: &Case) -> usize {
    if let Some(forms) = forms {
        return usize::from(forms.usual((case.reduced, case.token)) == Prefer::Shift);
    }
    // An alternative for a special case was written to be used.
    if let Some(tree) = special_case(grammar, case) {
        return tree;
    }
    // What can be a declaration is one, as in C++.
    let declares = |tree| {
        let mut names = case
            .forest
            .differing(tree)
            .into_iter()
            .map(|it| grammar.name(it.symbol));
        names.any(|name| name.to_lowercase().contains("decl"))
    };
    if declares(0) != declares(1) {
        return usize::from(declares(1));
    }
    // A phrase takes all that it can, as at a dangling `else`.
    let Action::Reduce(rival) = case.rival else {
        return 1;
    };
    // The longer alternative wins, as `e is not e` over `not e`. Then the one that spells out more
    // tokens does, and then the one written first.
    let rhs = |id: ProductionId| &grammar.productions[id].rhs;
    let merit = |ended: ProductionId, top: ProductionId| {
        let tokens = rhs(top).iter().filter(|it| matches!(it, Symbol::Token(_)));
        (rhs(ended).len(), tokens.count(), Reverse(top))
    };
    usize::from(merit(rival, case.competing[1]) > merit(case.reduced, case.competing[0]))
}
