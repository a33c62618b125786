//! No input is too deep for a small stack.

const MILLION: usize = 1_000_000;

univocal::grammar! {
    mod deep;

    pub nest -> usize { "(" depth:nest ")" => depth + 1, () => 0 }
    pub list -> usize { "a" len:list => len + 1, () => 0 }
}

univocal::grammar! {
    /// Two stacks run side by side until the last token.
    mod forked;

    pub late -> usize { one depth:nest "x" => depth, other depth:nest "y" => depth }
    nest -> usize { "(" depth:nest ")" => depth + 1, () => 0 }
    one { () }
    other { () }
}

fn on_a_small_stack(test: fn()) {
    let thread = std::thread::Builder::new().stack_size(256 * 1024);
    thread.spawn(test).unwrap().join().unwrap();
}

fn nested(depth: usize) -> String {
    "(".repeat(depth) + &")".repeat(depth)
}

#[test]
fn a_million_brackets() {
    on_a_small_stack(|| assert_eq!(deep::parse_nest(&nested(MILLION)), Ok(MILLION)));
}

#[test]
fn a_right_recursive_list_of_a_million_items() {
    on_a_small_stack(|| assert_eq!(deep::parse_list(&"a".repeat(MILLION)), Ok(MILLION)));
}

#[test]
fn an_error_under_a_million_items() {
    on_a_small_stack(|| {
        let error = deep::parse_list(&("a".repeat(MILLION) + ")")).unwrap_err();
        assert_eq!(error.expected(), [r#""a""#, "end of input"]);
    });
}

#[test]
fn deep_brackets_while_a_conflict_is_open() {
    on_a_small_stack(|| assert_eq!(forked::parse_late(&(nested(100_000) + "y")), Ok(100_000)));
}

#[test]
fn a_tree_of_a_million_levels_is_cloned_compared_printed_and_dropped() {
    on_a_small_stack(|| {
        let input = nested(MILLION);
        let tree = deep::parse_nest_tree(&input).unwrap();
        assert_eq!(tree.root().descendants().len(), 3 * MILLION + 1);
        assert!(tree.clone() == tree);
        let level = r#"(nest "("  ")")"#.len();
        assert_eq!(format!("{tree:#?}").len(), level * MILLION + "(nest)".len());
    });
}
