//! Says where in the source each edit goes, and with what text.

use super::candidates::is_written;
use super::edit::{Edit, attribute_in, keyword_in, leaning, operators, repetitions, way};
use crate::explain::Voice;
use crate::model::diagnostic::{self, Place, Site};
use crate::model::grammar::{Grammar, LevelId, ProductionId, Tiebreak};
use crate::model::options::Dialect;
use crate::support::Id;

impl Edit {
    /// This edit as text, if the source has a place for it.
    pub(super) fn in_source(&self, voice: Voice) -> Option<Vec<diagnostic::Edit>> {
        if let Self::Tiebreak(id, tiebreak) = *self
            && !is_written(voice.grammar, id)
        {
            return around_repetitions(voice.grammar, id, tiebreak);
        }
        let (grammar, outline) = (voice.grammar, &voice.grammar.outline);
        let level = |id: LevelId| outline.item(grammar.levels[id].site);
        let alternative = |id: ProductionId| outline.item(grammar.productions[id].site);
        let attribute = |id, name: &str, argument: &str| {
            let written = alternative(id)?;
            let text = attribute_in(voice.dialect, name, argument);
            Some(match (written.attribute(name), voice.dialect) {
                (Some(old), _) => (Place::Instead, old, text),
                (None, Dialect::Macro) => (Place::Before, written.bare, text + " "),
                (None, Dialect::Bison) => (Place::After, written.bare, format!(" {text}")),
            })
        };
        let (place, site, text) = match self {
            Self::Declare(after, lines) => {
                let lines = Vec::from_iter(lines.iter().map(|it| it.written(voice.dialect)));
                let (above, below) = (lines.join("\n") + "\n", format!("\n{}", lines.join("\n")));
                match (after.checked_sub(1), outline.header) {
                    (Some(last), _) => (Place::After, level(LevelId::new(last))?.whole, below),
                    _ if !grammar.levels.is_empty() => {
                        (Place::Before, level(LevelId(0))?.whole, above)
                    }
                    (None, Some(header)) => (Place::After, header, below),
                    // A Bison file as a whole stands at its `%%`.
                    (None, None) => (Place::Before, grammar.site, above),
                }
            }
            Self::Join(id, names) => (
                Place::After,
                grammar.levels[*id].site,
                format!(" {}", names.join(" ")),
            ),
            Self::Associate(id, to) => (
                Place::Instead,
                level(*id)?.opening,
                keyword_in(voice.dialect, *to),
            ),
            Self::Prec(id, name) => attribute(*id, "prec", name)?,
            Self::Prefer(id, prefer) => attribute(*id, "prefer", way(*prefer))?,
            Self::Tiebreak(id, tiebreak) => attribute(*id, "tiebreak", &leaning(*tiebreak))?,
            Self::Remove(id) => (Place::Instead, alternative(*id)?.extent?, String::new()),
            Self::Plus(_, star) => (
                Place::Instead,
                outline.star(*star)?.operator,
                operators(grammar, *star)[1].into(),
            ),
        };
        Some(vec![diagnostic::Edit { place, site, text }])
    }
}

/// Gives a tiebreak to each repetition that the helper of `id` stands for, so that they stay one rule.
fn around_repetitions(
    grammar: &Grammar,
    id: ProductionId,
    tiebreak: Tiebreak,
) -> Option<Vec<diagnostic::Edit>> {
    let (attribute, mut edits) = (
        attribute_in(Dialect::Macro, "tiebreak", &leaning(tiebreak)),
        Vec::new(),
    );
    for site in repetitions(grammar, id) {
        let mut add = |place, site, text| edits.push(diagnostic::Edit { place, site, text });
        if grammar.productions[id].tiebreak.is_some() {
            add(
                Place::Instead,
                grammar.outline.item(site)?.attribute("tiebreak")?,
                attribute.clone(),
            );
        } else {
            add(Place::Before, site, format!("({attribute} "));
            add(Place::After, site, ")".into());
        }
    }
    (!edits.is_empty()).then_some(edits)
}

/// The text that allows `lint` on the level or alternative at `site`, and the edit that adds it.
pub(crate) fn allowance(
    voice: Voice,
    site: Site,
    lint: &str,
) -> (String, Option<diagnostic::Edit>) {
    let written = voice.grammar.outline.item(site);
    let (shown, place, text) = match voice.dialect {
        Dialect::Macro => (
            format!("#[allow({lint})]"),
            Place::Before,
            format!("#[allow({lint})] "),
        ),
        Dialect::Bison => (
            format!("/* allow({lint}) */"),
            Place::After,
            format!(" /* allow({lint}) */"),
        ),
    };
    (
        shown,
        written.map(|it| diagnostic::Edit {
            place,
            site: it.bare,
            text,
        }),
    )
}

/// The tiebreak that leans as the `#[prefer]` of `id` does, and the edit that puts it in its place.
pub(crate) fn tiebreak_for_preference(
    voice: Voice,
    id: ProductionId,
) -> Option<(String, diagnostic::Edit)> {
    let production = &voice.grammar.productions[id];
    let site = voice
        .grammar
        .outline
        .item(production.site)?
        .attribute("prefer")?;
    let text = attribute_in(Dialect::Macro, "tiebreak", way(production.prefer?));
    let edit = diagnostic::Edit {
        place: Place::Instead,
        site,
        text: text.clone(),
    };
    production.tiebreak.is_none().then_some((text, edit))
}
