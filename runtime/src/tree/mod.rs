//! The concrete syntax tree. Its nodes lie in one flat list, so nothing here recurses however deep it is.

mod builder;
mod entries;

pub use builder::parse_tree;

use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Range;
use entries::{Entries, Entry, Mark};
use univocal_tables::Tables;

/// The concrete syntax tree of an input: `parse_r_tree` returns it, and runs no actions.
///
/// It has a [`Node`] for each token and for each rule that you wrote. The items of a repetition or
/// a group are children of the rule that it stands in. Cloning, comparing, printing and dropping a
/// tree take linear time and no stack. It prints as an S-expression.
///
/// ```
/// univocal::grammar! {
///     mod sums;
///     token NUM = r"[0-9]+";
///     pub sum { term ("+" term)* }
///     term { NUM }
/// }
///
/// let tree = sums::parse_sum_tree("1 + 23")?;
/// assert_eq!(tree.to_string(), r#"(sum (term "1") "+" (term "23"))"#);
/// # Ok::<(), univocal::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree<'input> {
    /// The input, or nothing with an external lexer.
    text: &'input str,
    tables: &'static Tables,
    /// The nodes in preorder.
    entries: Entries,
}

/// A token or a rule in a [`Tree`].
///
/// Two nodes are equal if they have the same shape, names, spans, marks and token texts.
///
/// ```
/// univocal::grammar! {
///     mod calls;
///     token NAME = r"[a-z]+";
///     pub call { NAME "(" call* ")" }
/// }
///
/// let tree = calls::parse_call_tree("f(g() h())")?;
/// let root = tree.root();
/// assert_eq!((root.name(), root.span()), ("call", 0..10));
///
/// let arguments = root.children().filter(|node| !node.is_token());
/// assert!(arguments.map(|node| node.text()).eq(["g()", "h()"]));
///
/// let names = root.descendants().filter(|node| node.name() == "NAME");
/// assert!(names.map(|node| node.text()).eq(["f", "g", "h"]));
/// # Ok::<(), univocal::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input> {
    tree: &'tree Tree<'input>,
    index: usize,
}

impl<'input> Tree<'input> {
    /// The node of the entry point.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input> {
        Node {
            tree: self,
            index: 0,
        }
    }
}

impl Node<'_, '_> {
    /// The name of the rule, or of the token as errors give it: `expr`, `NUM`, `"+"`.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.tree.tables.name(self.entry().symbol())
    }

    /// Whether this is a token and not a rule.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.entry().symbol() <= self.tree.tables.invalid_token()
    }

    /// The bytes from its first token to its last. It lies within its parent's span, even if empty.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.entry().start..self.entry().end
    }

    /// Whether it is a token that a repair inserted. Its span is empty.
    #[must_use]
    pub fn is_missing(self) -> bool {
        self.entry().is(Mark::Missing)
    }

    /// Whether recovery left it out of the parse, or it is an `error` and stands for such a stretch.
    #[must_use]
    pub fn is_skipped(self) -> bool {
        self.entry().is(Mark::Skipped)
    }

    fn entry(self) -> Entry {
        self.tree.entries[self.index]
    }

    /// How many nodes it and those below it are.
    fn size(self) -> usize {
        1 + self.entry().descendants as usize
    }
}

impl<'input> Node<'_, 'input> {
    /// The input in its span. With an external lexer the tree has no text, and this is empty.
    #[must_use]
    pub fn text(self) -> &'input str {
        self.tree.text.get(self.span()).unwrap_or_default()
    }

    /// The nodes right below it, in order.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let mut next = 1;
        core::iter::from_fn(move || {
            let child = (next < self.size()).then(|| self.nth(next))?;
            next += child.size();
            Some(child)
        })
    }

    /// This node and all below it, each before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..self.size()).map(move |index| self.nth(index))
    }

    fn nth(self, index: usize) -> Self {
        let index = self.index + index;
        Self { index, ..self }
    }

    /// All that tells it from another node, but for its descendants.
    fn facts(
        self,
    ) -> (
        &'static str,
        Range<usize>,
        usize,
        [bool; 2],
        Option<&'input str>,
    ) {
        let text = self.is_token().then(|| self.text());
        let marks = [self.is_missing(), self.is_skipped()];
        (self.name(), self.span(), self.size(), marks, text)
    }
}

impl PartialEq for Node<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.descendants().zip(other.descendants());
        pairs.all(|(one, other)| one.facts() == other.facts())
    }
}

impl Eq for Node<'_, '_> {}

impl Display for Node<'_, '_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // The last node of each rule that is still open.
        let mut open = Vec::new();
        for (index, node) in self.descendants().enumerate() {
            if index > 0 {
                f.write_str(" ")?;
            }
            if node.is_missing() || node.is_skipped() {
                f.write_str(if node.is_skipped() {
                    "(skipped "
                } else {
                    "(missing "
                })?;
                open.push(index + node.size() - 1);
            }
            if !node.is_token() {
                write!(f, "({}", node.name())?;
                open.push(index + node.size() - 1);
            } else if node.text().is_empty() {
                f.write_str(node.name())?;
            } else {
                write!(f, "{:?}", node.text())?;
            }
            while open.pop_if(|last| *last == index).is_some() {
                f.write_str(")")?;
            }
        }
        Ok(())
    }
}

impl Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl PartialEq for Tree<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.root() == other.root()
    }
}

impl Eq for Tree<'_> {}

impl Display for Tree<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl Debug for Tree<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
