//! Keeps of a message's advice only what holds for the file, and not just for its translation.

use super::Format;
use univocal_core::model::diagnostic::Diagnostic;

/// Adapts `diagnostic`, which is the review's if it `is_on_rules`: not on names or on the lexer.
pub(super) fn adapt(diagnostic: &mut Diagnostic, format: Format, is_on_rules: bool) {
    let Diagnostic {
        notes,
        helps,
        fixes,
        related,
        ..
    } = diagnostic;
    let (had_fix, edits) = (
        !fixes.is_empty(),
        Vec::from_iter(fixes.iter().map(|it| it.help.clone())),
    );
    // grmtools has Bison's levels, apart from that one. LALRPOP has none of our remedies.
    fixes
        .retain(|it| is_on_rules && format == Format::Grmtools && !it.help.contains("%precedence"));
    notes.retain(|it| !is_ours(it));
    if fixes.is_empty() {
        related.retain(|(_, label)| !label.ends_with("parse is left"));
    }
    for help in helps.iter_mut().filter(|it| it.contains("#[search(")) {
        *help = "search further with `--deep`, or with more `--steps`".into();
    }
    helps.retain(|help| match edits.contains(help) {
        true => fixes.iter().any(|it| it.help == *help),
        false => is_on_rules && !is_ours(help),
    });
    if had_fix && fixes.is_empty() {
        helps.push("there is a fix for the block that `univocal convert` prints".into());
    }
}

/// Whether `text` names a form that neither tool has.
fn is_ours(text: &str) -> bool {
    ["#[", "%precedence", "as a choice"]
        .iter()
        .any(|it| text.contains(it))
}
