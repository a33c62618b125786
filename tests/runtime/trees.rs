//! The concrete syntax tree.

univocal::grammar! {
    mod items;

    token NAME = r"[a-z]+";

    pub items { "[" item ** "," "]" }
    item -> u8 { before NAME ("=" NAME)? after => unreachable!("a tree runs no actions") }
    before { () }
    after { () }
}

#[test]
fn repetitions_and_groups_have_no_nodes() {
    let tree = items::parse_items_tree("[a, b = c]").unwrap();
    let printed =
        r#"(items "[" (item (before) "a" (after)) "," (item (before) "b" "=" "c" (after)) "]")"#;
    assert_eq!(tree.to_string(), printed);
    let names = tree.root().children().map(|node| node.name());
    assert!(names.eq([r#""[""#, "item", r#"",""#, "item", r#""]""#]));
}

#[test]
fn spans_leave_out_the_white_space_around_and_empty_nodes_lie_within_their_parent() {
    let tree = items::parse_items_tree(" [  ab  ] ").unwrap();
    let spans = tree.root().descendants().map(|node| node.span());
    assert_eq!(
        Vec::from_iter(spans),
        [1..9, 1..2, 4..6, 4..4, 4..6, 6..6, 8..9]
    );
}

#[test]
fn trees_are_equal_if_their_tokens_and_spans_are() {
    let tree = |input| items::parse_items_tree(input).unwrap();
    assert_eq!(tree("[a, b]"), tree("[a,\tb]\n"));
    assert_ne!(tree("[a, b]"), tree("[a, c]"));
    assert_ne!(tree("[a, b]"), tree("[a,b]"));
}
