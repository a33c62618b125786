//! Reads the grammars of LALRPOP and grmtools, by translating them to the macro's language.
//!
//! `convert` prints the translation. `check` gives it to the macro's own front end, and maps what
//! that says back to the file, so the two commands cannot disagree.

mod advice;
mod code;
mod cursor;
mod draft;
mod grmtools;
mod lalrpop;
mod names;
mod patterns;

use crate::cfg::Configuration;
use crate::checked::{Checked, Subject};
use crate::progress::Progress;
use crate::read::{Adjust, GUESSED};
use crate::source::{Sites, Source};
use cursor::{Message, Read, Span, fail};
use draft::Translation;
use grmtools::Lexing;
use proc_macro2::TokenStream;
use std::collections::HashMap;
use std::path::Path;
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::model::grammar::Grammar;
use univocal_core::model::options::Dialect;
use univocal_syntax::Parsed;

/// The tool that a file is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A `.lalrpop` file.
    Lalrpop,
    /// A `.y` file that is not Bison's.
    Grmtools,
}

impl Format {
    /// That of `source`, if it is one of these. Without a telling name, its text decides.
    pub fn of(source: &Source) -> Option<Self> {
        match Path::new(&source.name).extension() {
            _ if source.is_rust() => None,
            Some(extension) if extension.eq_ignore_ascii_case("lalrpop") => Some(Self::Lalrpop),
            _ if grmtools::is_grmtools(&source.text) => Some(Self::Grmtools),
            None if lalrpop::is_lalrpop(&source.text) => Some(Self::Lalrpop),
            _ => None,
        }
    }
}

/// What came of converting a file.
pub struct Conversion {
    /// The Rust, unless the file could not be read.
    pub rust: Option<String>,
    /// Errors, and a warning for each thing that is left to do.
    pub diagnostics: Vec<Diagnostic>,
    /// Where their sites are.
    pub sites: Sites,
}

/// `source` as a `grammar!` block, and the Rust that goes with it.
pub fn convert(source: &Source, format: Format) -> Conversion {
    let (mut sites, mut diagnostics) = (Sites::default(), Vec::new());
    let read = translate(source, format, false).and_then(|translation| {
        let read = parse(source, &translation, &Configuration::default())?;
        Ok((read, translation))
    });
    let rust = match read {
        Ok((read, translation)) => {
            (sites, diagnostics) = (read.sites, read.parsed.diagnostics);
            diagnostics.retain(Diagnostic::is_error);
            (diagnostics.iter_mut()).for_each(|it| advice::adapt(it, format, false));
            let todo = |it: Message| Diagnostic::warning(sites.push(it.span), it.text);
            diagnostics.extend(translation.todos.into_iter().map(todo));
            diagnostics.extend(garbled(source).map(|span| {
                let message = "this text is not valid UTF-8, and is copied as if it were Latin-1";
                Diagnostic::warning(sites.push(span), message).help("save the file as UTF-8")
            }));
            let Translation { inside, after, .. } = translation;
            Some(format!("univocal::grammar! {{\n{inside}}}\n{after}"))
        }
        Err(error) => {
            diagnostics.push(Diagnostic::error(sites.push(error.span), error.text));
            None
        }
    };
    Conversion {
        rust,
        diagnostics,
        sites,
    }
}

/// The first character of `source` that rests on a guess at its code page.
fn garbled(source: &Source) -> Option<Span> {
    let mut spans = source
        .text
        .char_indices()
        .map(|(at, it)| at..at + it.len_utf8());
    spans.find(|span| source.is_guessed(span))
}

/// The grammar of `source`, checked with the options of `cfg` set.
pub(crate) fn check<'a>(
    source: &'a Source,
    format: Format,
    cfg: &Configuration,
    adjust: Adjust,
) -> Checked<'a> {
    let read = translate(source, format, true).and_then(|it| parse(source, &it, cfg));
    let Reading {
        mut parsed,
        sites,
        remarks,
    } = match read {
        Ok(read) => read,
        Err(error) => return crate::read::unreadable(source, error.span, &error.text),
    };
    if format == Format::Grmtools {
        // Its levels are written as Bison's are, and the first of them goes before the `%%`.
        parsed.options.dialect = Dialect::Bison;
        let outline = std::rc::Rc::make_mut(&mut parsed.spec.grammar.outline);
        outline.header = None;
        outline.items.iter_mut().for_each(|it| it.extent = None);
    }
    adjust(&mut parsed.options);
    let (mut progress, limit) = (Progress::new(&source.name), parsed.options.bounds.steps);
    let compiled = parsed.compile(&mut |steps| progress.show(steps, limit));
    let mut diagnostics = compiled.diagnostics;
    for diagnostic in &mut diagnostics {
        let review = compiled.checked.as_ref().map(|it| &it.review.diagnostics);
        let is_on_rules = review.is_some_and(|it| it.contains(diagnostic));
        advice::adapt(diagnostic, format, is_on_rules);
        if !is_on_rules && source.text[sites[diagnostic.site].clone()] == *"%%" {
            diagnostic
                .notes
                .push("this is about the `.l` file beside this one".into());
        }
    }
    diagnostics.extend(remarks);
    // One place in the file may stand for several in its translation.
    let mut said = std::collections::HashSet::new();
    diagnostics.retain(|it| said.insert((sites[it.site].clone(), it.message.clone())));
    Checked {
        source,
        name: None,
        sites,
        diagnostics,
        subject: compiled.checked.map(|it| Subject::Macro(Box::new(it))),
    }
}

/// A translation that `is_for_check` has no todos but those that bear on the check.
fn translate(source: &Source, format: Format, is_for_check: bool) -> Read<Translation> {
    let (path, text) = (Path::new(&source.name), &source.text);
    let stem = &path.file_stem().unwrap_or_default().to_string_lossy();
    if format == Format::Lalrpop {
        let mut translation = lalrpop::translate(text, stem)?;
        translation.todos.retain(|_| !is_for_check);
        return Ok(translation);
    }
    let beside = path.with_extension("l");
    let lexing = match beside.is_file().then(|| Source::read(&beside)) {
        Some(Ok(file)) if garbled(&file).is_some() => {
            Lexing::Unknown(format!("`{}` is not valid UTF-8", file.name))
        }
        Some(Ok(file)) => Lexing::of(&file),
        Some(Err(why)) => Lexing::Unknown(why),
        None if is_for_check => Lexing::External,
        None => Lexing::Unknown(format!("there is no `{}`", beside.display())),
    };
    let (mut translation, is_exact) = grmtools::translate(text, stem, &lexing)?;
    if is_for_check {
        translation.todos.clear();
    }
    if is_for_check && !is_exact {
        // The verdict speaks of tokens, so it needs no lexer. A wrong one would misspell its words.
        translation = grmtools::translate(text, stem, &Lexing::External)?.0;
        let text = format!(
            "words are shown as tokens, as `{}` cannot be followed exactly; `univocal convert` says why",
            beside.display()
        );
        let span = translation.origin(&(0..usize::MAX));
        translation.todos = vec![Message { span, text }];
    }
    Ok(translation)
}

/// A translation, as the macro reads it.
struct Reading {
    parsed: Parsed,
    /// Where in the file its sites are.
    sites: Sites,
    /// Warnings of what the check assumes.
    remarks: Vec<Diagnostic>,
}

fn parse(source: &Source, translation: &Translation, cfg: &Configuration) -> Read<Reading> {
    let tokens = translation.inside.parse::<TokenStream>().or_else(|error| {
        let why = "this is not Rust: a bracket, a literal or a comment is not as it should be";
        fail(&translation.origin(&error.span().byte_range()), why)
    })?;
    let configured = cfg.apply(tokens);
    let configured =
        configured.or_else(|span| fail(&translation.origin(&span), "this is not a condition"))?;
    let krate: TokenStream = "::univocal".parse().unwrap_or_default();
    let mut parsed = univocal_syntax::parse(configured.tokens, &krate);
    let mut sites = Sites::from_iter(parsed.sites.iter().map(|(first, last)| {
        translation.origin(&(first.byte_range().start..last.byte_range().end))
    }));
    let mut spans = parsed.spec.grammar.tokens.iter().map(|it| &sites[it.site]);
    if let Some(span) = spans.find(|span| source.is_guessed(span)) {
        return fail(span, GUESSED);
    }
    respell(&mut parsed.spec.grammar, &translation.spellings);
    let remark = |it: &Message| Diagnostic::warning(sites.push(it.span.clone()), &it.text);
    let mut remarks = Vec::from_iter(translation.todos.iter().map(remark));
    remarks.extend(configured.assumed.map(|(span, option)| {
        crate::read::assumption(sites.push(translation.origin(&span)), &option)
    }));
    Ok(Reading {
        parsed,
        sites,
        remarks,
    })
}

/// Has messages call tokens and rules what the file calls them.
fn respell(grammar: &mut Grammar, spellings: &[(String, String)]) {
    let spellings = HashMap::<_, _>::from_iter(spellings.iter().rev().map(|(a, b)| (&**a, b)));
    let tokens = grammar.tokens.iter_mut().map(|it| &mut it.name);
    for name in tokens.chain(grammar.rules.iter_mut().map(|it| &mut it.name)) {
        *name = code::substitute(name, |it| spellings.get(it).map(|&it| it.clone()));
    }
}
