//! Reads and reviews the grammars of a file, so that the commands need not know its language.

use crate::cfg::Configuration;
use crate::checked::{Checked, Subject};
use crate::progress::Progress;
use crate::source::{Sites, Source};
use crate::{bison, import, rust};
use proc_macro2::TokenStream;
use std::cell::Cell;
use std::ops::Range;
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::options::{Dialect, Options};
use univocal_core::model::spelling::NoLexer;
use univocal_core::pipeline::review;
use univocal_syntax::compile;

/// A comment may be in any code page, but a token's text must not rest on a guess.
pub(crate) const GUESSED: &str = "this text is not valid UTF-8";

/// Overrules a grammar's own options.
pub type Adjust<'a> = &'a dyn Fn(&mut Options);

/// Each grammar of `source`, checked. There is at least one, if only to carry an error.
pub fn check<'a>(source: &'a Source, adjust: Adjust) -> Vec<Checked<'a>> {
    check_under(source, &Configuration::default(), adjust)
}

/// The same, with the options of `cfg` set.
pub(crate) fn check_under<'a>(
    source: &'a Source,
    cfg: &Configuration,
    adjust: Adjust,
) -> Vec<Checked<'a>> {
    check_each(source, cfg, &|_, options| adjust(options))
}

/// The same, where `adjust` is told each grammar's position in the result.
pub(crate) fn check_each<'a>(
    source: &'a Source,
    cfg: &Configuration,
    adjust: &dyn Fn(usize, &mut Options),
) -> Vec<Checked<'a>> {
    let mut all = if source.is_rust() {
        let blocks = rust::blocks(&source.text).into_iter();
        let checked = blocks.enumerate().map(|(at, block)| match block {
            Ok(block) => check_block(source, block, cfg, &|it| adjust(at, it)),
            Err((span, message)) => unreadable(source, span, message),
        });
        checked.collect()
    } else if let Some(format) = import::Format::of(source) {
        vec![import::check(source, format, cfg, &|it| adjust(0, it))]
    } else {
        vec![check_bison(source, &|it| adjust(0, it))]
    };
    for checked in all.iter_mut().filter(|it| it.subject.is_none()) {
        if source.is_guessed(&(0..source.text.len()))
            && let Some(error) = checked.diagnostics.iter_mut().find(|it| it.is_error())
        {
            error
                .helps
                .push("the file is in a legacy code page; save it as UTF-8".into());
        }
    }
    all
}

pub(crate) fn unreadable<'a>(source: &'a Source, span: Range<usize>, message: &str) -> Checked<'a> {
    let mut sites = Sites::default();
    let diagnostics = vec![Diagnostic::error(sites.push(span), message)];
    Checked {
        source,
        name: None,
        sites,
        diagnostics,
        subject: None,
    }
}

fn check_bison<'a>(source: &'a Source, adjust: Adjust) -> Checked<'a> {
    let parsed = bison::read_source(source);
    let tokens = parsed
        .grammar
        .iter()
        .flat_map(|(grammar, _)| grammar.tokens.iter());
    let mut spans = tokens.map(|token| &parsed.sites[token.site]);
    if let Some(span) = spans.find(|span| source.is_guessed(span)) {
        return unreadable(source, span.clone(), GUESSED);
    }
    let mut diagnostics = parsed.diagnostics;
    let subject = parsed.grammar.and_then(|(grammar, table)| {
        let mut options = Options {
            table,
            dialect: Dialect::Bison,
            ..Options::default()
        };
        adjust(&mut options);
        let mut progress = Progress::new(&source.name);
        let on_step = &mut |steps| progress.show(steps, options.bounds.steps);
        let review = review(&grammar, &options, &NoLexer, on_step);
        let mut review = review.map_err(|error| diagnostics.push(error)).ok()?;
        let remarks = bison::Remarks {
            text: &source.text,
            sites: &parsed.sites,
            grammar: &grammar,
            table,
            is_glr: parsed.is_glr,
        };
        remarks.add_to(&mut review);
        diagnostics.splice(..0, review.diagnostics.iter().cloned());
        Some(Subject::Bison(Box::new((grammar, review))))
    });
    Checked {
        source,
        name: None,
        sites: parsed.sites,
        diagnostics,
        subject,
    }
}

fn check_block<'a>(
    source: &'a Source,
    block: rust::Block,
    cfg: &Configuration,
    adjust: Adjust,
) -> Checked<'a> {
    let is_comment = |span: &Range<usize>| source.text[span.clone()].starts_with('/');
    let mut literals = rust::literals(&block.tokens).into_iter();
    if let Some(span) = literals.find(|span| source.is_guessed(span) && !is_comment(span)) {
        return unreadable(source, span, GUESSED);
    }
    let configured = match cfg.apply(block.tokens) {
        Ok(configured) => configured,
        Err(span) => return unreadable(source, span, "this is not a condition"),
    };
    let (mut progress, limit) = (Progress::new(&source.name), Cell::new(0));
    let adjust = |options: &mut Options| {
        adjust(options);
        limit.set(options.bounds.steps);
    };
    let on_step = &mut |steps| progress.show(steps, limit.get());
    let krate: TokenStream = "::univocal".parse().unwrap_or_default();
    let compiled = compile(configured.tokens, &krate, adjust, on_step);
    // A site with no tokens of its own stands for the macro's call.
    let sites = compiled.sites.iter().map(|(first, last)| {
        let span = first.byte_range().start..last.byte_range().end;
        let is_real = span.start >= block.call.start && span.start <= span.end;
        if is_real { span } else { block.call.clone() }
    });
    let (mut sites, mut diagnostics): (Sites, _) = (sites.collect(), compiled.diagnostics);
    if let Some((span, option)) = configured.assumed {
        diagnostics.push(assumption(sites.push(span), &option));
    }
    Checked {
        source,
        name: compiled.interface.map(|it| it.name.to_string()),
        sites,
        diagnostics,
        subject: compiled.checked.map(|it| Subject::Macro(Box::new(it))),
    }
}

/// The warning that `option`, which a condition asks for, was taken as not set.
pub(crate) fn assumption(site: Site, option: &str) -> Diagnostic {
    let message = "the grammar is checked with no option of `#[cfg]` set";
    let flag = option.replacen(" = ", "=", 1);
    let help = format!("to check another build, name its options: `--cfg '{flag}'`");
    Diagnostic::warning(site, message).help(help)
}
