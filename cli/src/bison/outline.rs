//! Where the levels and alternatives of a Bison file stand, for fixes to edit them.

use super::file::{Alternative, File};
use crate::source::Sites;
use std::ops::Range;
use univocal_core::model::diagnostic::Site;
use univocal_core::model::grammar::Grammar;
use univocal_core::model::outline::{Outline, Written};

/// The outline of `file`, whose alternatives `grammar` knows by `keys`.
pub(super) fn outline(
    text: &str,
    file: &File,
    grammar: &Grammar,
    keys: &[Site],
    sites: &mut Sites,
) -> Outline {
    let mut outline = Outline::default();
    for (written, level) in file.levels.iter().zip(grammar.levels.iter()) {
        // Among the rules a declaration needs a `;`, so no new line is put beside it.
        if written.span.start < file.separator.start {
            outline.items.push(Written {
                key: level.site,
                whole: level.site,
                bare: level.site,
                opening: sites.push(written.directive.clone()),
                extent: None,
                attributes: Vec::new(),
            });
        }
    }
    for (position, (alternative, &key)) in file.alternatives.iter().zip(keys).enumerate() {
        // A symbol's `[name]` belongs to it.
        let Range { start, mut end } = alternative.span;
        let rest = text.get(end..alternative.end).unwrap_or_default();
        if rest.trim_start().starts_with('[') {
            end += rest.find(']').map_or(0, |at| at + 1);
        }
        let bare = sites.push(start..end);
        let prec = alternative.prec_span.clone();
        outline.items.push(Written {
            key,
            whole: bare,
            bare,
            opening: bare,
            extent: extent(text, file, position).map(|span| sites.push(span)),
            attributes: Vec::from_iter(prec.map(|span| ("prec".into(), sites.push(span)))),
        });
    }
    outline
}

/// What goes with the alternative at `position`: one `|`, or its rule's name if it stands alone.
fn extent(text: &str, file: &File, position: usize) -> Option<Range<usize>> {
    let own = &file.alternatives[position];
    let follows_bar = |it: &Alternative| &text[it.opening.clone()] == "|";
    if follows_bar(own) {
        return Some(own.opening.start..own.end);
    }
    match file
        .alternatives
        .get(position + 1)
        .filter(|it| follows_bar(it))
    {
        // A fix may remove both of two duplicates, and they cannot both take the one `|`.
        Some(next) if next.symbols().eq(own.symbols()) => None,
        Some(next) => Some(own.opening.end..next.opening.end),
        // The first rule may be the start symbol.
        None if position == 0 && file.alternatives.get(1)?.lhs.name != own.lhs.name => None,
        None => {
            let semicolon = text[own.end..].trim_start().strip_prefix(';');
            Some(own.lhs.span.start..semicolon.map_or(own.end, |rest| text.len() - rest.len()))
        }
    }
}
