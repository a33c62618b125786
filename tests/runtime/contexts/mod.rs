//! Lexing in context, against a reference that asks at each place which tokens can be taken.

mod audit;
pub mod subject;

use subject::{PATTERNS, Stop, Subject, request};
use univocal::__private::{Lexeme, Lexer, Symbol, Values, parse};
use univocal::{ErrorKind, Tree};
use univocal_core::model::grammar::TokenId;
use univocal_core::model::options::Options;
use univocal_core::model::spelling::Speller;
use univocal_core::support::Rng;

pub const MARKS: &[&str] = &["", "", "#[contextual]", "#[contextual]", "#[verbatim]"];

/// How many grammars a test tries: `UNIVOCAL_ROUNDS` times as many for a long run.
pub fn rounds(usual: usize) -> usize {
    std::env::var("UNIVOCAL_ROUNDS").map_or(1, |it| it.parse().unwrap()) * usual
}

pub fn briefly(options: &mut Options) {
    (options.bounds.steps, options.bounds.first_only) = (2_000, true);
}

/// Mostly a text that the parser goes along with, and now and then a slip or a long stretch.
pub fn random_text(subject: &Subject, rng: &mut Rng) -> String {
    let (mut text, mut lexemes) = (String::new(), Vec::new());
    for _ in 0..rng.below(7) {
        let takeable = subject.takeable(&lexemes);
        let token = match takeable[..] {
            [_, ..] if rng.below(12) > 0 => *rng.pick(&takeable),
            [] if rng.below(3) > 0 => break,
            _ => rng.below(subject.tokens.len()),
        };
        let samples = subject.tokens[token].samples();
        text += *rng.pick(&["", "", " "]);
        match samples[..] {
            [] => text += *rng.pick(&["'a ;'", "''", "'"]),
            _ => {
                text += &rng
                    .pick(&samples)
                    .repeat(if rng.below(150) == 0 { 70 } else { 1 })
            }
        }
        lexemes.push((token, 0..0));
    }
    text
}

fn shape(tree: &Tree<'_>) -> Vec<(&'static str, std::ops::Range<usize>)> {
    let nodes = tree.root().descendants().filter(|it| !it.span().is_empty());
    nodes.map(|it| (it.name(), it.span())).collect()
}

#[test]
fn a_parser_reads_the_tokens_of_the_reference() {
    let (mut rng, mut accepted, mut forked) = (Rng::new(11), 0, 0);
    for _ in 0..rounds(250) {
        let subject = Subject::random(&mut rng, PATTERNS.len(), MARKS, &[], briefly);
        let Some(subject) = subject.filter(|it| !it.says("ambiguous tokens")) else {
            continue;
        };
        let has_conflicts = !subject.checked().review.table.conflicts.is_empty();
        for _ in 0..25 {
            let text = random_text(&subject, &mut rng);
            let (lexemes, stop) = subject.reference(&text);
            let about = format!("{text:?} for {}", subject.source);
            let wanted = subject.parse_tokens(&lexemes, stop != Stop::End);
            match (subject.parse_text(&text), wanted) {
                (Ok(tree), Ok(wanted)) => {
                    assert_eq!(shape(&tree), shape(&wanted), "{about}");
                    accepted += 1;
                    forked += usize::from(has_conflicts);
                }
                (Err(error), Err(wanted)) => {
                    assert_eq!(error.kind(), wanted.kind(), "{about}");
                    assert_eq!(error.expected(), wanted.expected(), "{about}");
                    assert_eq!(error.found(), wanted.found(), "{about}");
                    if let (ErrorKind::Lexing, Stop::NoMatch(at) | Stop::Tie(at)) =
                        (error.kind(), stop)
                    {
                        assert_eq!(error.span().start, at, "{about}");
                        assert!(has_conflicts || stop != Stop::Tie(at), "{about}");
                    }
                }
                (found, wanted) => panic!("{found:?} is not {wanted:?}: {about}"),
            }
        }
    }
    assert!(accepted > 400 && forked > 100, "{accepted} {forked}");
}

#[test]
fn a_word_with_two_parses_is_shown_as_text_that_reads_as_it() {
    let (mut rng, mut shown) = (Rng::new(12), 0);
    for _ in 0..rounds(250) {
        let subject = Subject::random(&mut rng, PATTERNS.len() - 1, MARKS, &[], briefly);
        let Some(subject) = subject.filter(|it| !it.says("ambiguous tokens")) else {
            continue;
        };
        for ambiguity in &subject.checked().review.report.ambiguities {
            if let Some(spelled) = subject.checked().spell(&ambiguity.word) {
                let (lexemes, stop) = subject.reference(&spelled.text);
                let word = ambiguity.word.iter().map(|it| it.0 as usize - 1);
                let meant = Vec::from_iter(word.zip(spelled.tokens));
                assert_eq!((lexemes, stop), (meant, Stop::End), "{}", subject.source);
                shown += 1;
            }
        }
        // Whatever the lexer reads can be spelled.
        let text = random_text(&subject, &mut rng);
        if let Ok(tree) = subject.parse_text(&text) {
            let word = subject.reference(&text).0.into_iter();
            let word = Vec::from_iter(word.map(|it| TokenId(it.0 as u32 + 1)));
            assert!(
                subject.checked().spell(&word).is_some(),
                "{tree} for {}",
                subject.source
            );
        }
    }
    assert!(shown > 20, "{shown}");
}

struct Nothing;

impl Values<()> for Nothing {
    fn shift(&mut self, _: Lexeme) {}

    fn discard(&mut self, _: Symbol) {}
}

#[test]
fn recovery_ends_and_reports_the_first_error_of_a_plain_parse() {
    let (mut rng, mut recovered) = (Rng::new(13), 0);
    for _ in 0..rounds(150) {
        let subject = Subject::random(&mut rng, PATTERNS.len(), MARKS, &["error"; 2], briefly);
        let Some(subject @ Subject { parser, .. }) = subject else {
            continue;
        };
        for _ in 0..15 {
            let text = random_text(&subject, &mut rng) + &random_text(&subject, &mut rng);
            let (request, lexer) = (request(Some(&text), true), Lexer::new(parser, &text));
            let parsed =
                parse(parser, request, lexer, Nothing, |_, _, _| Ok(())).into_recovered(drop);
            let about = format!("{text:?} for {}", subject.source);
            match subject.parse_text(&text) {
                Ok(_) => assert_eq!((parsed.value, parsed.errors), (Some(()), vec![]), "{about}"),
                Err(first) if first.kind() == ErrorKind::Ambiguity => {}
                Err(first) => {
                    assert!(parsed.errors.contains(&first), "{about}");
                    recovered += usize::from(parsed.value.is_some());
                }
            }
        }
    }
    assert!(recovered > 200, "{recovered}");
}
