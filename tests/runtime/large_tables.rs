//! A large table is stored in pages, and reads the same as a small one.

use crate::harness::Parser;
use crate::support::grammars::{grammar, word};
use univocal_core::build::lr::TableKind;
use univocal_core::model::grammar::EntryId;

#[test]
fn a_paged_table_shifts_reduces_and_rejects() {
    let keywords = Vec::from_iter((0..400).map(|index| format!("k{index}")));
    let grammar = grammar(&format!("S: K K end; K: {}", keywords.join(" | ")));
    let parser = Parser::new(&grammar, TableKind::Lalr, None);
    let parse = |text: &str| parser.tree(EntryId(0), &word(&grammar, text));
    for (first, second) in keywords.iter().zip(keywords.iter().rev()) {
        let tree = parse(&format!("{first} {second} end")).unwrap();
        assert_eq!(
            tree.to_string(),
            format!("(S (K {first}) (K {second}) end)")
        );
    }
    assert_eq!(parse("k7 k8 k9").unwrap_err().expected(), ["end"]);
    let error = parse("k7 end").unwrap_err();
    assert_eq!(error.expected(), keywords);
    assert!(format!("{error:?}").contains("k399"));
}
