//! Small changes to a grammar, as data: each can be applied, and can be put into words.

use crate::explain::Voice;
use crate::model::diagnostic::Site;
use crate::model::grammar::{
    Associativity, Grammar, Level, LevelId, Prefer, ProductionId, Tiebreak, TokenId,
};
use crate::model::options::Dialect;
use crate::model::spelling::printable;
use crate::support::{Id, include};

/// The argument of `#[prec]` that gives no level.
pub(super) const NO_LEVEL: &str = "none";

/// One precedence declaration. A name that is no token's is a new marker.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Line {
    pub(super) associativity: Associativity,
    pub(super) names: Vec<String>,
}

/// An edit of a production is one of the alternative that it comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    /// New levels, after so many of the old ones. Several of these come loosest first.
    Declare(usize, Vec<Line>),
    /// More members for a level.
    Join(LevelId, Vec<String>),
    Associate(LevelId, Associativity),
    Prec(ProductionId, String),
    Prefer(ProductionId, Prefer),
    Tiebreak(ProductionId, Tiebreak),
    Remove(ProductionId),
    /// `+` for a `*` that the production takes as empty.
    Plus(ProductionId, Site),
}

/// `grammar` after `edits`, and the productions that they took out of use. All ids but those of
/// levels keep their meaning, so that a run on the old table can be tried on the new.
pub(super) fn apply(grammar: &Grammar, edits: &[Edit]) -> (Grammar, Vec<ProductionId>) {
    let (mut edited, mut dropped) = (grammar.clone(), Vec::new());
    let alternative = |id: ProductionId| {
        let site = grammar.productions[id].site;
        let ids = grammar.productions.ids();
        ids.filter(move |&other| grammar.productions[other].site == site)
    };
    let mut declared = Vec::new();
    for edit in edits {
        match edit {
            Edit::Declare(after, lines) => declared.push((*after, lines)),
            Edit::Join(level, names) => set_level(&mut edited, names, *level),
            Edit::Associate(level, associativity) => {
                edited.levels[*level].associativity = *associativity
            }
            Edit::Prec(id, name) => {
                for id in alternative(*id) {
                    let argument = grammar.argument(grammar.productions[id].lhs, name);
                    let token = argument.or((name == NO_LEVEL).then_some(TokenId::END));
                    edited.productions[id].prec =
                        token.or_else(|| Some(token_named(&mut edited, name)));
                }
            }
            Edit::Tiebreak(id, way) => {
                alternative(*id).for_each(|id| edited.productions[id].tiebreak = Some(*way));
            }
            Edit::Prefer(id, prefer) => {
                alternative(*id).for_each(|id| edited.productions[id].prefer = Some(*prefer));
            }
            Edit::Remove(id) => dropped.extend(alternative(*id)),
            Edit::Plus(_, star) => {
                let is_without =
                    |&id: &ProductionId| grammar.productions[id].empty_stars.contains(star);
                dropped.extend(grammar.productions.ids().filter(is_without));
            }
        }
    }

    for &(after, lines) in declared.iter().rev() {
        declare(&mut edited, after, lines);
    }
    edited.disable(&dropped);
    (edited, dropped)
}

fn token_named(grammar: &mut Grammar, name: &str) -> TokenId {
    let known = grammar
        .tokens
        .ids()
        .find(|&id| grammar.tokens[id].name == name);
    known.unwrap_or_else(|| grammar.add_token(name, grammar.site))
}

fn set_level(grammar: &mut Grammar, names: &[String], level: LevelId) {
    for name in names {
        let token = token_named(grammar, name);
        grammar.tokens[token].level = Some(level);
    }
}

fn declare(grammar: &mut Grammar, after: usize, lines: &[Line]) {
    for level in grammar
        .tokens
        .iter_mut()
        .filter_map(|token| token.level.as_mut())
    {
        if level.index() >= after {
            *level = LevelId::new(level.index() + lines.len());
        }
    }
    let mut levels = grammar.levels.to_vec();
    for (offset, line) in lines.iter().enumerate() {
        let (associativity, site) = (line.associativity, grammar.site);
        levels.insert(
            after + offset,
            Level {
                associativity,
                site,
            },
        );
        set_level(grammar, &line.names, LevelId::new(after + offset));
    }
    grammar.levels = levels.into();
}

/// The word that declares a level of this kind.
pub fn keyword(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::NonAssoc => "nonassoc",
        Associativity::Unspecified => "precedence",
    }
}

/// The same, as `dialect` spells it.
pub(super) fn keyword_in(dialect: Dialect, associativity: Associativity) -> String {
    let percent = if dialect == Dialect::Bison { "%" } else { "" };
    format!("{percent}{}", keyword(associativity))
}

/// The argument of `#[prefer]`.
pub(super) fn way(prefer: Prefer) -> &'static str {
    match prefer {
        Prefer::Shift => "shift",
        Prefer::Reduce => "reduce",
    }
}

/// The arguments of `#[tiebreak]`.
pub(super) fn leaning(tiebreak: Tiebreak) -> String {
    match tiebreak {
        Tiebreak::Shift => way(Prefer::Shift).into(),
        Tiebreak::Reduce(0) => way(Prefer::Reduce).into(),
        Tiebreak::Reduce(priority) => format!("reduce, priority = {priority}"),
    }
}

/// The operator of the list `star`, and that of the list which needs an item.
pub(super) fn operators(grammar: &Grammar, star: Site) -> [&'static str; 2] {
    match grammar.outline.star(star) {
        Some(star) if star.is_separated => ["**", "++"],
        _ => ["*", "+"],
    }
}

impl Line {
    pub(super) fn written(&self, dialect: Dialect) -> String {
        let semicolon = if dialect == Dialect::Macro { ";" } else { "" };
        let keyword = keyword_in(dialect, self.associativity);
        format!("{keyword} {}{semicolon}", self.names.join(" "))
    }
}

impl Edit {
    /// What to do, as a clause. New levels are given a place only if `place_matters`.
    pub(super) fn describe(&self, voice: Voice, place_matters: bool) -> String {
        let keyword = |associativity| keyword_in(voice.dialect, associativity);
        let written = |line: &Line| printable(&line.written(voice.dialect));
        match self {
            Self::Declare(after, lines) => {
                let place = match after.checked_sub(1) {
                    _ if !place_matters => String::new(),
                    Some(level) => format!(" after {}", line_of(voice, LevelId::new(level))),
                    None => format!(" before {}", line_of(voice, LevelId(0))),
                };
                if let [line] = &lines[..] {
                    return format!("add `{}`{place}", written(line));
                }
                let block: Vec<_> = lines.iter().map(written).collect();
                format!(
                    "add these levels{place} (later lines bind tighter):\n    {}",
                    block.join("\n    ")
                )
            }
            Self::Join(level, names) => {
                format!(
                    "add `{}` to {}",
                    printable(&names.join(" ")),
                    line_of(voice, *level)
                )
            }
            Self::Associate(level, associativity) => {
                let old = keyword(voice.grammar.levels[*level].associativity);
                format!(
                    "change `{old}` to `{}` on {}",
                    keyword(*associativity),
                    line_of(voice, *level)
                )
            }
            Self::Prec(id, name) => attribute(voice, *id, "prec", name),
            Self::Prefer(id, prefer) => attribute(voice, *id, "prefer", way(*prefer)),
            Self::Tiebreak(id, tiebreak)
                if voice.grammar.rules[voice.grammar.productions[*id].lhs].helper =>
            {
                let each = if repetitions(voice.grammar, *id).len() > 1 {
                    "each"
                } else {
                    "the"
                };
                format!(
                    "write {each} marked repetition as `(#[tiebreak({})] …)`",
                    leaning(*tiebreak)
                )
            }
            Self::Tiebreak(id, tiebreak) => attribute(voice, *id, "tiebreak", &leaning(*tiebreak)),
            Self::Remove(id) => format!("remove {}: it adds no word", voice.alternative(*id)),
            Self::Plus(id, star) => {
                let [old, new] = operators(voice.grammar, *star);
                let marked = if has_several_stars(voice.grammar, *id) {
                    "the marked "
                } else {
                    ""
                };
                format!(
                    "change {marked}`{old}` to `{new}` in {}",
                    voice.alternative(*id)
                )
            }
        }
    }
}

/// The repetitions that the rule of `id` stands for.
pub(super) fn repetitions(grammar: &Grammar, id: ProductionId) -> Vec<Site> {
    let mut sites = Vec::new();
    for &(rule, site) in &grammar.repetitions {
        if rule == grammar.productions[id].lhs {
            include(&mut sites, site);
        }
    }
    sites
}

/// An attribute, as `dialect` spells it.
pub(super) fn attribute_in(dialect: Dialect, name: &str, argument: &str) -> String {
    match dialect {
        Dialect::Macro => format!("#[{name}({argument})]"),
        Dialect::Bison => format!("%{name} {argument}"),
    }
}

/// The clause that gives the alternative of `id` an attribute, in place of any of that name.
fn attribute(voice: Voice, id: ProductionId, name: &str, argument: &str) -> String {
    let (grammar, alternative) = (voice.grammar, voice.alternative(id));
    let text = printable(&attribute_in(voice.dialect, name, argument));
    match grammar
        .outline
        .item(grammar.productions[id].site)
        .and_then(|it| it.attribute(name))
    {
        Some(_) => format!("change the `{name}` of {alternative} to `{text}`"),
        None => format!("add `{text}` to {alternative}"),
    }
}

/// Whether the alternative of `id` has more than one `*`.
pub(super) fn has_several_stars(grammar: &Grammar, id: ProductionId) -> bool {
    let site = grammar.productions[id].site;
    let expansions = grammar.productions.iter().filter(|it| it.site == site);
    let mut stars = expansions.flat_map(|it| &it.empty_stars);
    let first = stars.next();
    stars.any(|star| Some(star) != first)
}

fn line_of(voice: Voice, level: LevelId) -> String {
    let mut tokens = voice.grammar.tokens.entries();
    match tokens.find(|(_, token)| token.level == Some(level)) {
        Some((token, _)) => format!("the line of {}", voice.token(token)),
        None => format!("level {}", level.0 + 1),
    }
}
