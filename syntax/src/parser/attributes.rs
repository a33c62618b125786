//! Reads `#[…]`. Each kind of item names those that it takes, and gets them in one record.

use super::cursor::{Cursor, Read};
use crate::ast::{Name, Terminal};
use crate::limits::NESTING;
use crate::suggest::{did_you_mean, either};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote_spanned;
use std::str::FromStr;
use univocal_core::build::lexer::Reach;
use univocal_core::build::lr::TableKind;
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::grammar::{Prefer, Tiebreak};
use univocal_core::model::options::{Options, Undecided};
use univocal_core::model::outline::Written;

/// Our attributes, and where each belongs.
const PLACES: &[(&str, &str)] = &[
    ("search", "the `mod` line"),
    ("table", "the `mod` line"),
    ("undecided", "the `mod` line"),
    ("case_insensitive", "the `mod` line"),
    ("recovery", "the `mod` line"),
    ("priority", "a `token` or a `skip` pattern"),
    ("display", "a token's declaration or a rule"),
    ("contextual", "a `token`"),
    ("verbatim", "a `token`"),
    ("soft", "a `token`"),
    ("brackets", "the `layout` item"),
    ("tiebreak", "an alternative"),
    ("prec", "an alternative"),
    ("prefer", "an alternative"),
    (
        "allow",
        "the `mod` line, a token, a `skip`, a rule, a level or an alternative",
    ),
];

/// Rust's own attributes, which pass to the generated module.
const RUST: &[&str] = &[
    "allow",
    "cfg",
    "deny",
    "deprecated",
    "doc",
    "expect",
    "forbid",
    "warn",
];

/// An attribute whose item is not yet known.
pub struct Unread {
    tokens: TokenStream,
    inside: Group,
    /// All that an edit must replace to be rid of it, unless that would take others along.
    site: Option<Site>,
    /// Whether it stood in a `#[cfg_attr]`.
    is_conditional: bool,
}

const UNUSED: &str = "unused";
const LOST_WORDS: &str = "lost_words";

/// What the attributes of one item say.
#[derive(Default)]
pub struct Attributes {
    /// Doc comments, and on the module any attribute of Rust's own.
    pub passed_on: TokenStream,
    pub options: Options,
    pub case_insensitive: Option<Site>,
    pub repairs: bool,
    pub priority: Option<i32>,
    pub display: Option<String>,
    pub prec: Option<Terminal>,
    pub prefer: Option<Prefer>,
    pub tiebreak: Option<Tiebreak>,
    pub reach: Reach,
    pub soft: Option<Name>,
    pub brackets: Vec<[Terminal; 2]>,
    pub allows_unused: bool,
    pub allows_losses: bool,
}

/// The attributes that one kind of item takes.
pub struct Target {
    names: &'static [&'static str],
    /// The warnings that `#[allow]` may name.
    lints: &'static [&'static str],
    is_module: bool,
}

impl Target {
    pub const MODULE: Self = Self {
        is_module: true,
        ..Self::new(
            &[
                "search",
                "table",
                "undecided",
                "case_insensitive",
                "recovery",
            ],
            &[],
        )
    };
    pub const TOKEN: Self = Self::new(
        &[
            "priority",
            "display",
            "contextual",
            "verbatim",
            "soft",
            "allow",
        ],
        &[UNUSED, LOST_WORDS],
    );
    /// A token of the `extern` block or of the `layout` item, which has no pattern of ours.
    pub const BARE_TOKEN: Self = Self::new(&["display", "allow"], &[UNUSED]);
    pub const SKIP: Self = Self::new(&["priority", "allow"], &[LOST_WORDS]);
    pub const LAYOUT: Self = Self::new(&["brackets"], &[]);
    pub const LEVEL: Self = Self::new(&["allow"], &[LOST_WORDS, UNUSED]);
    pub const RULE: Self = Self::new(&["display", "allow"], &[UNUSED]);
    pub const ALTERNATIVE: Self = Self::new(
        &["prec", "prefer", "tiebreak", "allow"],
        &[LOST_WORDS, UNUSED],
    );
    pub const REPETITION: Self = Self::new(&["tiebreak"], &[]);
    pub const OTHER: Self = Self::new(&[], &[]);

    const fn new(names: &'static [&'static str], lints: &'static [&'static str]) -> Self {
        let is_module = false;
        Self {
            names,
            lints,
            is_module,
        }
    }

    /// Interprets `unread` for this kind of item. A mistaken attribute is reported and left out.
    pub fn read(&self, unread: &[Unread], cursor: &mut Cursor) -> Attributes {
        let (mut attributes, mut seen) = (Attributes::default(), Vec::new());
        for Unread {
            tokens,
            inside,
            is_conditional,
            ..
        } in unread
        {
            let mut cursor = cursor.enter_attribute(inside);
            let is_ours = PLACES.iter().any(|(name, _)| cursor.is_word(0, name));
            let is_rust = cursor.is_any_word(0, RUST)
                || cursor.is_punct(1, "::")
                || (*is_conditional && !is_ours);
            if !self.is_module && cursor.is_word(0, "cfg") {
                _ = cfg(&mut cursor);
            } else if cursor.is_word(0, "doc") || (self.is_module && is_rust) {
                let (start, lints) = (cursor.at, allowed_lints(&mut cursor));
                if lints.iter().any(|lint| lint == LOST_WORDS) {
                    let site = cursor.site_since(start);
                    cursor.error(
                        site,
                        "`#[allow(lost_words)]` belongs on a token, a `skip`, a level or an alternative",
                    );
                    continue;
                }
                attributes.passed_on.extend(tokens.clone());
                attributes.allows_unused |= lints.iter().any(|lint| lint == UNUSED);
            } else if let Ok(name) = self.name(&mut cursor, &mut seen) {
                _ = self.arguments(&name, &mut cursor, &mut attributes);
                if *is_conditional {
                    // A later attribute overrules it, so a fix can always add one.
                    seen.pop();
                }
            }
        }
        attributes
    }

    fn name(&self, cursor: &mut Cursor, seen: &mut Vec<String>) -> Read<Name> {
        let name = cursor.name("the name of an attribute")?;
        let Name { text, site, .. } = &name;
        let error = if seen.contains(text) && text != "allow" {
            Diagnostic::error(*site, format!("`#[{text}]` is given twice"))
        } else if self.names.contains(&text.as_str()) {
            seen.push(text.clone());
            return Ok(name);
        } else if let Some((_, place)) = PLACES.iter().find(|(known, _)| known == text) {
            Diagnostic::error(*site, format!("`#[{text}]` belongs on {place}"))
        } else {
            let error = Diagnostic::error(*site, format!("unknown attribute `{text}`"));
            match super::habits::attribute(text) {
                Some(help) => error.help(help),
                None => did_you_mean(error, text, self.names.iter().copied()),
            }
        };
        Err(cursor.reporter.error(error))
    }

    fn arguments(&self, name: &Name, outer: &mut Cursor, into: &mut Attributes) -> Read<()> {
        if name.text == "case_insensitive" {
            into.case_insensitive = Some(name.site);
            return outer.expect_end("`]`");
        }
        if let Some(&(_, reach)) = REACHES.iter().find(|(word, _)| *word == name.text) {
            into.reach = into.reach.max(reach);
            return outer.expect_end("`]`");
        }
        let group = argument_list(outer)?;
        let cursor = &mut outer.enter_attribute(&group);
        match name.text.as_str() {
            "search" => _ = cursor.separated(|cursor| bound(cursor, &mut into.options))?,
            "table" => into.options.table = one_of(cursor, TABLES)?,
            "undecided" => into.options.undecided = one_of(cursor, UNDECIDED)?,
            "recovery" => into.repairs = one_of(cursor, &[("repair", true)])?,
            "priority" => into.priority = Some(integer(cursor)?),
            "display" => into.display = Some(cursor.literal("a string")?.text),
            "prec" => into.prec = Some(terminal(cursor)?),
            "prefer" => into.prefer = Some(one_of(cursor, PREFERENCES)?),
            "tiebreak" => into.tiebreak = Some(tiebreak(cursor)?),
            "soft" => into.soft = Some(cursor.name("the name of a token")?),
            "brackets" => {
                into.brackets = cursor.separated(|it| Ok([terminal(it)?, terminal(it)?]))?;
            }
            _ => {
                let lints = Vec::from_iter(self.lints.iter().map(|&lint| (lint, lint)));
                let allowed = cursor.separated(|cursor| one_of(cursor, &lints))?;
                into.allows_unused |= allowed.contains(&UNUSED);
                into.allows_losses |= allowed.contains(&LOST_WORDS);
            }
        }
        cursor.expect_end("`)`")
    }
}

const TABLES: &[(&str, TableKind)] = &[
    ("minimal", TableKind::Minimal),
    ("slr", TableKind::Slr),
    ("lalr", TableKind::Lalr),
    ("lr1", TableKind::Lr1),
];
const UNDECIDED: &[(&str, Undecided)] = &[
    ("allow", Undecided::Allow),
    ("warn", Undecided::Warn),
    ("deny", Undecided::Deny),
];
const REACHES: &[(&str, Reach)] = &[
    ("contextual", Reach::Contextual),
    ("verbatim", Reach::Verbatim),
];
const PREFERENCES: &[(&str, Prefer)] = &[("shift", Prefer::Shift), ("reduce", Prefer::Reduce)];

/// Collects the attributes that stand here.
pub fn unread(cursor: &mut Cursor) -> Vec<Unread> {
    let mut attributes = Vec::new();
    loop {
        let start = cursor.at;
        let is_inner = cursor.eat_punct("#!");
        let inside =
            (is_inner || cursor.eat_punct("#")).then(|| cursor.eat_group(Delimiter::Bracket));
        let Some(inside) = inside.flatten() else {
            cursor.at = start;
            return attributes;
        };
        let site = cursor.site_since(start);
        if is_inner {
            cursor.error(site, "write `#[…]` or `///` here, without the `!`");
        } else {
            let tokens = cursor.stream_since(start);
            let attribute = Unread {
                tokens,
                inside,
                site: Some(site),
                is_conditional: false,
            };
            _ = unfold(attribute, cursor, 0, &mut attributes);
        }
    }
}

/// Adds `attribute` to `all`, or for a `#[cfg_attr]` that holds, the attributes in it.
fn unfold(attribute: Unread, outer: &mut Cursor, depth: usize, all: &mut Vec<Unread>) -> Read<()> {
    let mut cursor = outer.enter_attribute(&attribute.inside);
    if !cursor.eat_word("cfg_attr") {
        all.push(attribute);
        return Ok(());
    } else if depth > NESTING.most {
        let error = NESTING.error(cursor.site_here());
        return Err(cursor.reporter.error(error));
    }
    let list = argument_list(&mut cursor)?;
    let cursor = &mut cursor.enter_attribute(&list);
    let holds = condition(cursor)?;
    cursor.expect_punct(",")?;
    let parts = cursor.separated(|cursor| {
        let start = cursor.at;
        cursor.skip_to(",");
        Ok(cursor.stream_since(start))
    })?;
    for part in parts.iter().filter(|_| holds) {
        let mut inside = Group::new(Delimiter::Bracket, part.clone());
        inside.set_span(list.span());
        let inner = Unread {
            tokens: quote_spanned!(list.span()=> # #inside),
            inside,
            site: attribute.site.filter(|_| parts.len() == 1),
            is_conditional: true,
        };
        unfold(inner, cursor, depth + 1, all)?;
    }
    Ok(())
}

/// Whether no `#[cfg]` among `unread` leaves their item out.
pub fn is_enabled(unread: &[Unread]) -> bool {
    let is_off = |it: &Unread| match &Vec::from_iter(it.inside.stream())[..] {
        [TokenTree::Ident(name), TokenTree::Group(list)] if name == "cfg" => {
            let first = list.stream().into_iter().next();
            matches!(first, Some(TokenTree::Ident(truth)) if truth == "false")
        }
        _ => false,
    };
    !unread.iter().any(is_off)
}

/// Checks the form of a `#[cfg]`.
fn cfg(cursor: &mut Cursor) -> Read<()> {
    cursor.advance(1);
    let list = argument_list(cursor)?;
    let cursor = &mut cursor.enter_attribute(&list);
    condition(cursor)?;
    cursor.eat_punct(",");
    cursor.expect_end("`)`")
}

/// Reads what [`configure`](crate::configure()) has made of a condition.
fn condition(cursor: &mut Cursor) -> Read<bool> {
    let holds = cursor.is_word(0, "true");
    match cursor.eat_any_word(&["true", "false"]) {
        true => Ok(holds),
        false => Err(cursor.fail("a condition")),
    }
}

/// Reads the brackets that end an attribute.
fn argument_list(cursor: &mut Cursor) -> Read<Group> {
    let list = cursor.eat_group(Delimiter::Parenthesis);
    let list = list.ok_or_else(|| cursor.fail("`(`"))?;
    cursor.expect_end("`]`").map(|()| list)
}

/// Notes for fixes how the item with `key` is written. It has the attributes `unread` from
/// position `start` on, the rest of it from `bare` on, and ends here.
pub fn outline(cursor: &mut Cursor, key: Site, unread: &[Unread], [start, bare]: [usize; 2]) {
    let named = |it: &Unread| Some((it.inside.stream().into_iter().next()?.to_string(), it.site?));
    let opening = cursor.since(bare).first().map(|it| it.span());
    let written = Written {
        opening: opening.map_or(key, |span| cursor.reporter.site(span, span)),
        extent: None,
        key,
        whole: cursor.site_since(start),
        bare: cursor.site_since(bare),
        attributes: unread.iter().filter_map(named).collect(),
    };
    cursor.reporter.outline.items.push(written);
}

/// Reads a literal or the name of a token.
pub fn terminal(cursor: &mut Cursor) -> Read<Terminal> {
    if cursor.is_literal(0) {
        cursor.literal("a token").map(Terminal::Literal)
    } else {
        cursor.name("a token").map(Terminal::Name)
    }
}

/// The lints that this attribute of Rust's own names, if it is an `allow`.
fn allowed_lints(cursor: &mut Cursor) -> Vec<String> {
    let list = cursor
        .eat_word("allow")
        .then(|| cursor.eat_group(Delimiter::Parenthesis));
    let tokens = list.flatten().into_iter().flat_map(|list| list.stream());
    tokens.map(|token| token.to_string()).collect()
}

/// Reads `shift`, `reduce`, or `reduce, priority = 1`.
fn tiebreak(cursor: &mut Cursor) -> Read<Tiebreak> {
    let way = one_of(cursor, PREFERENCES)?;
    if way == Prefer::Shift || !cursor.eat_punct(",") {
        return Ok(way.tiebreak());
    }
    one_of(cursor, &[("priority", ())])?;
    cursor.expect_punct("=")?;
    integer(cursor).map(Tiebreak::Reduce)
}

fn bound(cursor: &mut Cursor, options: &mut Options) -> Read<()> {
    let is_steps = one_of(cursor, &[("max_len", false), ("steps", true)])?;
    cursor.expect_punct("=")?;
    if is_steps {
        options.bounds.steps = integer(cursor)?;
    } else {
        options.bounds.max_len = integer(cursor)?;
    }
    Ok(())
}

fn one_of<T: Copy>(cursor: &mut Cursor, words: &[(&str, T)]) -> Read<T> {
    if let Some(&(_, meaning)) = words.iter().find(|(word, _)| cursor.eat_word(word)) {
        return Ok(meaning);
    }
    let quoted = Vec::from_iter(words.iter().map(|(word, _)| format!("`{word}`")));
    Err(cursor.fail(&either(&quoted)))
}

fn integer<T: FromStr>(cursor: &mut Cursor) -> Read<T> {
    let start = cursor.at;
    let sign = if cursor.eat_punct("-") { "-" } else { "" };
    let digits = match cursor.peek(0) {
        Some(TokenTree::Literal(literal)) => literal.to_string().replace('_', ""),
        _ => String::new(),
    };
    if !digits
        .trim_start_matches('-')
        .starts_with(|first: char| first.is_ascii_digit())
    {
        return Err(cursor.fail("a number"));
    }
    cursor.advance(1);
    let site = cursor.site_since(start);
    let kind = std::any::type_name::<T>();
    let number = format!("{sign}{digits}").parse();
    number.map_err(|_| {
        cursor.error(
            site,
            format!("expected a decimal number that fits `{kind}`"),
        )
    })
}
