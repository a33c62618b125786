//! Generics and state in the header.

use std::str::FromStr;

#[derive(Debug, PartialEq)]
enum Node<T> {
    Leaf(T),
    Sum(usize, usize),
}

struct Arena<T>(Vec<Node<T>>);

impl<T> Arena<T> {
    fn add(&mut self, node: Node<T>) -> usize {
        self.0.push(node);
        self.0.len() - 1
    }
}

univocal::grammar! {
    mod nodes<'a, T: FromStr>(arena: &'a mut Arena<T>) where T::Err: std::fmt::Display;
    token NUM = r"[0-9.]+";
    left "+";
    pub sum -> usize {
        l:sum "+" r:sum => arena.add(Node::Sum(l, r)),
        leaf:leaf => arena.add(Node::Leaf(leaf)),
    }
    leaf -> T { text:NUM =>? text.parse() }
}

univocal::grammar! {
    mod lookup<'names, const N: usize>(names: &'names [String; N], offset: usize);
    token DIGIT = r"[0-9]";
    pub names -> Vec<&'names str> { name* }
    name -> &'names str { digit:DIGIT =>? digit.parse().map(|at: usize| &*names[at + offset]) }
}

type Log<'a> = &'a mut dyn std::fmt::Write;

univocal::grammar! {
    mod logged(log: Log<'_>);
    pub marks { mark* }
    mark { text:("!" | "?") =>? log.write_str(text) }
}

#[test]
fn a_mutable_reference_may_hide_behind_an_alias() {
    let mut log = String::new();
    assert_eq!(logged::parse_marks("! ? !", &mut log), Ok(()));
    assert_eq!(log, "!?!");
}

#[test]
fn actions_change_the_state_in_order() {
    let mut arena = Arena(Vec::new());
    assert_eq!(nodes::parse_sum("1.5 + 2", &mut arena), Ok(2));
    assert_eq!(arena.0, [Node::Leaf(1.5), Node::Leaf(2.0), Node::Sum(0, 1)]);
    assert!(nodes::parse_sum("1.5", &mut Arena::<u8>(Vec::new())).is_err());
}

#[test]
fn values_may_borrow_from_the_state_and_outlive_the_input() {
    let names = ["a", "b", "c"].map(String::from);
    let found = lookup::parse_names(&String::from("1 0"), &names, 1);
    assert_eq!(found, Ok(vec!["c", "b"]));
}

#[test]
fn a_tree_needs_no_state() {
    assert_eq!(nodes::parse_sum_tree("1 + 2").unwrap().root().span(), 0..5);
}
