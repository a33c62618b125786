//! Repairs on random grammars and texts, against trying every single edit.

use crate::contexts::subject::{PATTERNS, Stop, Subject, request};
use crate::contexts::{MARKS, briefly, random_text, rounds};
use univocal::__private::{Lexer, parse_tree};
use univocal::{ErrorKind, Node, Recovered, Tree};
use univocal_core::support::Rng;

fn recover<'t>(subject: &Subject, text: &'t str) -> Recovered<Tree<'t>, ()> {
    let (parser, request) = (subject.parser, request(Some(text), true));
    parse_tree(parser, request, Lexer::new(parser, text)).into_recovered(|tree| tree)
}

/// The tokens under `node` that are part of the parse. It checks that spans nest.
fn kept(node: Node<'_, '_>, names: &mut Vec<&'static str>) {
    if node.is_token() && (!node.is_skipped() || node.name() == "error") {
        names.push(node.name());
    }
    for child in node.children() {
        let (own, inner) = (node.span(), child.span());
        assert!(
            inner.is_empty() || own.start <= inner.start && inner.end <= own.end,
            "{node}"
        );
        if !node.is_skipped() {
            kept(child, names);
        }
    }
}

#[test]
fn a_repaired_tree_is_that_of_a_word_and_one_edit_is_enough_where_one_is() {
    let (mut rng, mut repaired, mut single) = (Rng::new(21), 0, 0);
    for round in 0..rounds(200) {
        let (marks, extra): (&[_], &[_]) =
            [(&[""][..], &[][..]), (MARKS, &[]), (MARKS, &["error"])][round % 3];
        let subject = Subject::random(&mut rng, PATTERNS.len(), marks, extra, briefly);
        let is_sound = |it: &Subject| !it.compilation.has_errors() && !it.says("undecided");
        let Some(subject) = subject.filter(is_sound).map(Subject::repairing) else {
            continue;
        };
        for _ in 0..12 {
            let text = random_text(&subject, &mut rng) + &random_text(&subject, &mut rng);
            let (parsed, about) = (
                recover(&subject, &text),
                format!("{text:?} for {}", subject.source),
            );
            assert_eq!(parsed, recover(&subject, &text), "{about}");
            let Err(first) = subject.parse_text(&text) else {
                assert_eq!(
                    (parsed.value, parsed.errors),
                    (subject.parse_text(&text).ok(), vec![])
                );
                continue;
            };
            let is_first = |it: &&univocal::Error<()>| it.span().start == first.span().start;
            assert_eq!(
                parsed.errors.iter().find(is_first).map(|it| it.expected()),
                Some(first.expected()),
                "{about}"
            );
            let mut names = Vec::new();
            parsed
                .value
                .iter()
                .for_each(|tree| kept(tree.root(), &mut names));
            if extra.is_empty() {
                let token = |name: &&str| {
                    (
                        subject
                            .tokens
                            .iter()
                            .position(|it| it.name == *name)
                            .unwrap(),
                        0..0,
                    )
                };
                let word = Vec::from_iter(names.iter().map(token));
                assert!(
                    parsed.value.is_some() && subject.parse_tokens(&word, false).is_ok(),
                    "{about}"
                );
                repaired += 1;
            }
            let (lexemes, stop) = subject.reference(&text);
            if round % 3 == 0 && stop == Stop::End && first.kind() == ErrorKind::Syntax {
                let at = lexemes.partition_point(|it| it.1.start < first.span().start);
                let tokens = (0..subject.tokens.len())
                    .map(|it| Some((it, 0..0)))
                    .chain([None]);
                let mut edits = tokens.flat_map(|token| [(at, token.clone()), (at + 1, token)]);
                if edits.any(|(end, token)| {
                    let word = [
                        &lexemes[..at],
                        token.as_slice(),
                        lexemes.get(end..).unwrap_or(&[]),
                    ]
                    .concat();
                    subject.parse_tokens(&word, false).is_ok()
                }) {
                    assert_eq!(
                        (parsed.errors.len(), parsed.errors[0].repair().len()),
                        (1, 1),
                        "{about}"
                    );
                    single += 1;
                }
            }
        }
    }
    assert!(repaired > 200 && single > 20, "{repaired} {single}");
}

univocal::grammar! {
    #[recovery(repair)]
    mod list;
    pub list { item list, () }
    item { "a" ";", "{" list "}", "b" "x" "y" ";" }
}

#[test]
fn errors_throughout_take_linear_time_and_memory() {
    // Quadratic work would outlast any patience.
    let heap = |count: usize| {
        let input = "a; a; } a; a; b y; a; a; ".repeat(count);
        let errors = || list::parse_list_recovering(&input).errors.len();
        allocation_counter::measure(|| assert_eq!(errors(), 2 * count)).bytes_max
    };
    assert!(heap(2_000) <= heap(200) * 16);
}
