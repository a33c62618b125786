//! Work and memory grow with the input and no faster.
//!
//! Nothing here is timed. Steps on the graph are counted by `Limits`. For the lexer and recovery,
//! the inputs are so long that quadratic work would outlast any patience.

use allocation_counter::measure;
use univocal::Limits;

univocal::grammar! {
    mod shapes;

    token NUM = r"[0-9]+";
    #[allow(lost_words)]
    token BLOCK = r"<+>";

    pub sum -> usize { total:sum n:NUM => total + n.len(), () => 0 }
    pub list { NUM list, () }
    pub nest { "(" nest ")", () }
    pub angles -> usize { count:angles ("<" | BLOCK) => count + 1, () => 0 }
    pub numbers -> Vec<&'input str> { "(" NUM* ")" }
}

univocal::grammar! {
    mod lr2;

    pub pairs -> usize { count:pairs pair => count + 1, () => 0 }
    pair { first "a" "x", second "a" "y" }
    first { () }
    second { () }
}

univocal::grammar! {
    /// Where the list may end shows only at the bottom of the stack.
    #[table(slr)]
    mod faulty;

    pub list { item list, () }
    item { "a" ";", "{" list "}", first "b" "x" ";", second "b" "y" ";", error ";" }
    first { () }
    second { () }
}

/// The number of allocations, and the most bytes held, in parsing `piece` `count` times over.
fn heap(pieces: &[&str], count: usize, parse: fn(&str) -> bool) -> (u64, u64) {
    let input = String::from_iter(pieces.iter().map(|piece| piece.repeat(count)));
    let used = measure(|| assert!(parse(&input)));
    (used.count_total, used.bytes_max)
}

#[test]
fn a_flat_input_takes_the_same_memory_however_long() {
    let sum: fn(&str) -> bool = |input| shapes::parse_sum(input).is_ok();
    assert_eq!(heap(&["12 "], 10, sum), heap(&["12 "], 10_000, sum));
    let pairs: fn(&str) -> bool = |input| lr2::parse_pairs(input).is_ok();
    assert_eq!(
        heap(&["ax ay "], 10, pairs),
        heap(&["ax ay "], 5_000, pairs)
    );
}

#[test]
fn a_deep_input_takes_linear_memory_in_few_allocations() {
    let check = |pieces: &[&str], parse| {
        let (small, large) = (heap(pieces, 2_000, parse), heap(pieces, 20_000, parse));
        // A tree takes a chunk for every few thousand nodes.
        assert!(large.0 <= small.0 + 32, "{small:?} {large:?}");
        // A vector doubles as it grows.
        assert!(large.1 <= small.1 * 16, "{small:?} {large:?}");
    };
    check(&["1 "], |input| shapes::parse_list(input).is_ok());
    check(&["(", ")"], |input| shapes::parse_nest(input).is_ok());
    check(&["(", ")"], |input| shapes::parse_nest_tree(input).is_ok());
}

#[test]
fn a_repetition_has_no_spare_capacity() {
    assert_eq!(shapes::parse_numbers("(1 2 3 4 5)").unwrap().capacity(), 5);
}

#[test]
fn conflicts_that_are_soon_settled_take_constant_steps_for_each_token() {
    let parsed = lr2::parse_pairs_with(&"ax ay ".repeat(5_000), Limits::work(10, 4));
    assert_eq!(parsed, Ok(10_000));
}

#[test]
fn a_lexer_that_backs_up_from_the_end_is_linear() {
    assert_eq!(shapes::parse_angles(&"<".repeat(200_000)), Ok(200_000));
}

#[test]
fn recovery_under_a_right_recursive_list_is_linear() {
    // A token that reduces the whole list and is then wrong, an error while a conflict is open,
    // and tokens to skip that no depth can take.
    let input = "a;".repeat(100_000) + &"} ; b ; a } } x ; ".repeat(4_000);
    let parsed = faulty::parse_list_recovering_with(&input, Limits::work(100, 2));
    assert_eq!((parsed.value, parsed.errors.len()), (Some(()), 12_000));
}

#[test]
fn recovery_takes_linear_memory() {
    let parse: fn(&str) -> bool = |input| faulty::parse_list_recovering(input).value.is_some();
    let (small, large) = (
        heap(&["a; } ;"], 300, parse),
        heap(&["a; } ;"], 3_000, parse),
    );
    assert!(large.1 <= small.1 * 16, "{small:?} {large:?}");
}

univocal::grammar! {
    /// `REST` matches to the end at every place, and on this table every state may seem to take it.
    #[table(slr)]
    mod greedy;

    #[contextual]
    #[allow(lost_words)]
    token REST = r"(?s).+";
    token STRING = r#""([^"\\]|\\.)*""#;

    pub all { "=" item REST, ";" list }
    list { item list, (), error "!" }
    item { "a", STRING }
}

#[test]
fn a_contextual_pattern_that_always_matches_to_the_end_is_linear() {
    assert_eq!(
        greedy::parse_all(&(";".to_owned() + &"a ".repeat(100_000))),
        Ok(())
    );
}

#[test]
fn strings_that_are_not_closed_are_searched_once() {
    let input = ";".to_owned() + &"\\\"".repeat(50_000);
    assert!(greedy::parse_all_recovering(&input).value.is_some());
}

univocal::grammar! {
    /// Each list is held open to its end, with a further conflict at each `b`.
    mod held;

    pub count -> usize { ones "." => 0, n:twos "!" => n, nest "?" => 0 }
    ones { (), ones item }
    twos -> usize { () => 0, n:twos more:item => n + more }
    item -> usize { "a" => 0, first "b" "x" => 1, second "b" "y" => 2 }
    first { () }
    second { () }
    nest { "(" nest ")", "(" first "(" nest ")" ")" "-" "?", "c" }
}

#[test]
fn a_conflict_held_open_over_a_list_keeps_little_more_than_its_tokens() {
    let parse: fn(&str) -> bool = |input| held::parse_count(&format!("{input}!")) == Ok(0);
    assert!(heap(&["a"], 200_000, parse).1 < 200_000 * 60);
    assert_eq!(
        held::parse_count(&("a bx a by ".repeat(10_000) + "!")),
        Ok(30_000)
    );
}

#[test]
fn the_limit_on_memory_holds() {
    for input in ["a".repeat(200_000), "(".repeat(200_000)] {
        let limits = Limits::NONE.with_memory(1_000_000);
        let used = measure(|| {
            let error = held::parse_count_with(&input, limits).unwrap_err();
            assert_eq!(error.kind(), univocal::ErrorKind::WorkLimit);
        });
        // This allocator holds a vector twice while it grows.
        assert!(used.bytes_max < 2_000_000, "{used:?}");
    }
}
