//! The lexer's audit and its fixes, against trying every short word in every spelling.

use super::rounds;
use super::subject::{Lexeme, Stop, Subject, Text, Token};
use univocal::ErrorKind;
use univocal_core::decide::lexing::{Harm, Misreading, misreadings};
use univocal_core::pipeline::places;
use univocal_core::support::{Budget, Rng};

const MARKS: &[&str] = &["", "", "", "", "#[contextual]"];

/// The patterns that neither take spaces nor look ahead, so that a space always parts two tokens.
const TAME: usize = 4;

const LONGEST: usize = 4;

fn audit(subject: &Subject) -> Vec<Misreading> {
    let (checked, budget) = (subject.checked(), &mut Budget::new(150_000));
    let patterns = &checked.lexer.as_ref().unwrap().patterns;
    let places = places(&checked.spec.grammar, &checked.review.table, patterns);
    misreadings(patterns, &places, &|_| true, budget)
}

fn parses(subject: &Subject, lexemes: &[Lexeme]) -> bool {
    let error = subject.parse_tokens(lexemes, false).err();
    error.is_none_or(|it| it.kind() == ErrorKind::Ambiguity)
}

fn tokens(lexemes: &[Lexeme]) -> Vec<usize> {
    lexemes.iter().map(|it| it.0).collect()
}

/// The shortest words of up to [`LONGEST`] tokens, with every choice of their texts.
fn all_words(subject: &Subject) -> Vec<(Vec<Lexeme>, Vec<&'static str>)> {
    let (mut all, mut next) = (vec![(Vec::new(), Vec::new())], 0);
    while let Some((word, texts)) = all.get(next).cloned().filter(|it| it.0.len() < LONGEST)
        && all.len() < 1000
    {
        for token in subject.takeable(&word) {
            for text in subject.tokens[token].samples() {
                all.push((
                    [&word[..], &[(token, 0..0)]].concat(),
                    [&texts[..], &[text]].concat(),
                ));
            }
        }
        next += 1;
    }
    all.retain(|(word, _)| parses(subject, word));
    all
}

/// The thief, if `texts` read as `word` with spaces, and deserve a warning without that before `at`.
fn thief(subject: &Subject, word: &[Lexeme], texts: &[&str], at: usize) -> Option<usize> {
    let is_wordy = |token: &Token, edge: fn(&str) -> Option<char>| {
        token
            .samples()
            .into_iter()
            .filter_map(edge)
            .any(char::is_alphanumeric)
    };
    let [one, other] = [at - 1, at].map(|it| &subject.tokens[word[it].0]);
    let are_words =
        is_wordy(one, |it| it.chars().last()) && is_wordy(other, |it| it.chars().next());
    let (spaced, _) = subject.reference(&texts.join(" "));
    let (read, stop) = subject.reference(&(texts[..at].join(" ") + &texts[at..].join(" ")));
    if are_words || tokens(&spaced) != tokens(word) || tokens(&read) == tokens(word) {
        return None;
    }
    let (thief, _) = read.get(at - 1).filter(|it| it.1 != spaced[at - 1].1)?;
    let is_run = [word[at - 1].0, word[at].0] == [*thief; 2];
    let is_pattern = matches!(subject.tokens[*thief].text, Text::Pattern(_));
    let is_rejected = stop != Stop::End || !parses(subject, &read);
    (!is_run && (is_pattern || is_rejected)).then_some(*thief)
}

#[test]
fn each_warning_is_true() {
    let (mut rng, mut warnings) = (Rng::new(14), 0);
    for _ in 0..rounds(200) {
        let subject = Subject::random(&mut rng, 8, super::MARKS, &[], super::briefly);
        let Some(subject) = subject.filter(|it| !it.says("ambiguous tokens")) else {
            continue;
        };
        for found in audit(&subject) {
            let about = format!("{found:?} for {}", subject.source);
            let word = Vec::from_iter(found.word.iter().map(|it| (it.0 as usize - 1, 0..0)));
            let (read, stop) = subject.reference(&found.spelled.text);
            let is_accepted = stop == Stop::End && parses(&subject, &read);
            assert!(
                parses(&subject, &word) && tokens(&read) != tokens(&word),
                "{about}"
            );
            match found.harm {
                Harm::Rejected => assert!(!is_accepted, "{about}"),
                Harm::OtherParse => assert!(is_accepted, "{about}"),
                Harm::Skipped => panic!("only spaces are skipped: {about}"),
                Harm::NoText => {
                    for _ in 0..20 {
                        let texts = word.iter().flat_map(|it| {
                            [
                                *rng.pick(&["", " "]),
                                *rng.pick(&subject.tokens[it.0].samples()),
                            ]
                        });
                        let (read, stop) = subject.reference(&String::from_iter(texts));
                        assert!(
                            stop != Stop::End || tokens(&read) != tokens(&word),
                            "{about}"
                        );
                    }
                }
            }
            warnings += 1;
        }
    }
    assert!(warnings > 20, "{warnings}");
}

#[test]
fn nearly_each_thief_that_brute_force_finds_is_named() {
    let (mut rng, mut thieves, mut missed) = (Rng::new(15), 0, Vec::new());
    for _ in 0..rounds(400) {
        let subject = Subject::random(&mut rng, TAME, MARKS, &[], super::briefly);
        let Some(subject) = subject.filter(|it| !it.says("ambiguous tokens")) else {
            continue;
        };
        let mut known = Vec::new();
        let named = Vec::from_iter(audit(&subject).iter().map(|it| it.thief.0 as usize));
        for (word, texts) in all_words(&subject).into_iter().take(200) {
            for thief in (1..word.len()).filter_map(|at| thief(&subject, &word, &texts, at)) {
                if !known.contains(&thief) {
                    known.push(thief);
                    let about = || format!("{thief} in {texts:?} for {}", subject.source);
                    missed.extend((!named.contains(&thief)).then(about));
                }
            }
        }
        thieves += known.len();
    }
    println!("{} of {thieves} are missed", missed.len());
    assert!(
        thieves > 15 && missed.len() * 50 <= thieves,
        "of {thieves}: {missed:#?}"
    );
}
