//! Rules with parameters.

use std::collections::BTreeMap;

#[derive(Debug, PartialEq)]
enum Tree<T> {
    Leaf(T),
    Fork(Vec<Tree<T>>),
}

univocal::grammar! {
    mod parser;
    token NAME = r"[a-z]+";
    token NUM = r"[0-9]+";
    byte -> u8 { digits:NUM =>? digits.parse() }

    list<T, S> -> Vec<T> {
        item:T => vec![item],
        mut items:list<T, S> S item:T => { items.push(item); items }
    }
    between<L, T, R> -> T { L T R }
    map<K, V> -> BTreeMap<K, V> { pairs:list<(K ":" V), ","> => pairs.into_iter().collect() }
    tree<T> -> Tree<T> { leaf:T => Tree::Leaf(leaf), "(" all:tree<T>* ")" => Tree::Fork(all) }
    alternating<A, B> -> usize { A => 1, A more:alternating<B, A> => more + 1 }

    pub rows -> Vec<Vec<u8>> { list<list<byte, ",">, ";"> }
    pub object -> BTreeMap<&str, Option<u8>> { between<"{", map<NAME, byte?>, "}"> }
    pub trees -> (Tree<u8>, Tree<&str>) { (tree<byte> tree<NAME>) }
    pub turns -> usize { alternating<"+", "-"> }
}

#[test]
fn arguments_bring_their_types() {
    assert_eq!(parser::parse_rows("1, 2; 3"), Ok(vec![vec![1, 2], vec![3]]));
    let object = BTreeMap::from([("a", Some(1)), ("b", None)]);
    assert_eq!(parser::parse_object("{a: 1, b:}"), Ok(object));
}

#[test]
fn a_rule_may_use_itself() {
    let trees = (Tree::Fork(vec![Tree::Leaf(1)]), Tree::Leaf("a"));
    assert_eq!(parser::parse_trees("(1) a"), Ok(trees));
    assert_eq!(parser::parse_turns("+ - +"), Ok(3));
    assert!(parser::parse_turns("+ +").is_err());
}

#[test]
fn a_tree_names_an_instance_as_written() {
    let tree = parser::parse_rows_tree("1").unwrap();
    let child = tree.root().children().next().unwrap();
    assert_eq!(child.name(), r#"list<list<byte, ",">, ";">"#);
}
