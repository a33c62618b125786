//! Sets of words of one length, as tries whose equal branches are one node (Bryant's diagrams).
//!
//! A grammar of operators has millions of words of a dozen tokens, and a few hundred such nodes.

use crate::model::grammar::TokenId;
use crate::support::{Budget, Interner};

/// Some words of one length. Each is in it once, or twice for twice or more.
#[derive(Clone, Copy)]
pub struct Trie(u32);

impl Trie {
    /// No word.
    pub const NONE: Self = Self(0);
    /// The empty word.
    pub(super) const ONCE: Self = Self(1);
    const TWICE: Self = Self(2);

    /// Whether it has no word.
    #[inline(always)]
    pub fn is_none(self) -> bool {
        self.0 == Self::NONE.0
    }

    #[inline(always)]
    pub(super) fn is(self, other: Self) -> bool {
        self.0 == other.0
    }

    #[inline(always)]
    fn is_leaf(self) -> bool {
        self.0 <= Self::TWICE.0
    }
}

#[derive(Clone, Copy)]
enum Operation {
    Sum,
    Join,
    Minus,
    Doubles,
}

/// All the tries of one search. Operations recurse once for each token of a word.
pub struct Tries {
    /// Each node's tokens in order, each followed by its child.
    nodes: Interner,
    asked: Interner,
    answers: Vec<Trie>,
    /// What a word that is there twice ends in.
    twice: Trie,
    /// The work so far. Once it is spent, operations give up, and their results mean nothing.
    pub budget: Budget,
}

impl Tries {
    /// Tries within `steps`. Unless it `counts`, a word is in a set only once.
    pub fn new(counts: bool, steps: u64) -> Self {
        let mut nodes = Interner::new();
        for leaf in [&[][..], &[1], &[2]] {
            nodes.intern(leaf);
        }
        Self {
            nodes,
            asked: Interner::new(),
            answers: Vec::new(),
            twice: if counts { Trie::TWICE } else { Trie::ONCE },
            budget: Budget::new(steps),
        }
    }

    /// The words of one of `tokens`, which are in order, and then one of `rest`.
    pub fn starting(&mut self, tokens: impl IntoIterator<Item = TokenId>, rest: Trie) -> Trie {
        let edges = Vec::from_iter(tokens.into_iter().flat_map(|token| [token.0, rest.0]));
        self.budget.charge(2 + edges.len() / 2);
        Trie(self.nodes.intern(&edges).0)
    }

    /// The words of both.
    #[inline(always)]
    pub fn sum(&mut self, a: Trie, b: Trie) -> Trie {
        if a.0 == 0 || b.0 == 0 || (a.0 == b.0 && self.twice.0 == Trie::ONCE.0) {
            Trie(if a.0 > b.0 { a.0 } else { b.0 })
        } else if a.is_leaf() {
            self.twice
        } else {
            self.apply(Operation::Sum, a, b)
        }
    }

    /// The words of `a` and then of `b`, where the last token of the one is the first of the other.
    #[inline(always)]
    pub fn join(&mut self, a: Trie, b: Trie) -> Trie {
        if a.0 == 0 || b.0 == 0 {
            Trie::NONE
        } else {
            self.apply(Operation::Join, a, b)
        }
    }

    /// The words of `a` that `b` lacks.
    pub fn minus(&mut self, a: Trie, b: Trie) -> Trie {
        match (a.0, b.0) {
            (_, 0) => a,
            _ if a.is_leaf() || a.is(b) => Trie::NONE,
            _ => self.apply(Operation::Minus, a, b),
        }
    }

    /// The words that are in `a` twice.
    pub fn doubles(&mut self, a: Trie) -> Trie {
        match a.is_leaf() {
            true if a.is(Trie::TWICE) => a,
            true => Trie::NONE,
            false => self.apply(Operation::Doubles, a, Trie::NONE),
        }
    }

    fn apply(&mut self, operation: Operation, a: Trie, b: Trie) -> Trie {
        self.budget.charge(1);
        let (question, is_new) = self.asked.intern(&[operation as u32, a.0, b.0]);
        if !is_new {
            return self.answers.as_slice()[question as usize];
        }
        self.answers.push(Trie::NONE);
        if self.budget.is_spent() {
            return Trie::NONE;
        }
        let lens = [self.nodes.get(a.0).len(), self.nodes.get(b.0).len()];
        let (mut edges, mut left, mut right) = (Vec::with_capacity(lens[0] + lens[1]), 0, 0);
        while left < lens[0] || (right < lens[1] && matches!(operation, Operation::Sum)) {
            let mut token = u32::MAX;
            let (mut own, mut other) = (Trie::NONE, Trie::NONE);
            if left < lens[0] {
                token = self.nodes.field(a.0, left);
            }
            let next = if right < lens[1] {
                self.nodes.field(b.0, right)
            } else {
                u32::MAX
            };
            if token <= next {
                (own, left) = (Trie(self.nodes.field(a.0, left + 1)), left + 2);
            }
            if next <= token {
                (token, other, right) = (next, Trie(self.nodes.field(b.0, right + 1)), right + 2);
            }
            let child = match operation {
                Operation::Sum => self.sum(own, other),
                Operation::Join if own.0 == Trie::ONCE.0 => other,
                Operation::Join if own.0 == Trie::TWICE.0 => self.sum(other, other),
                Operation::Join => self.join(own, b),
                Operation::Minus => self.minus(own, other),
                Operation::Doubles => self.doubles(own),
            };
            if child.0 != 0 {
                edges.push(token);
                edges.push(child.0);
            }
        }
        self.budget.charge(2 + (left + right) / 6);
        let answer = Trie(self.nodes.intern(&edges).0);
        self.answers[question as usize] = answer;
        answer
    }

    /// Up to `most` words of `trie`, in order.
    pub fn words(&self, trie: Trie, most: usize) -> Vec<Vec<TokenId>> {
        let (mut words, mut todo) = (Vec::new(), vec![(trie, Vec::new())]);
        while let Some((trie, word)) = todo
            .pop()
            .filter(|it| words.len() < most && !it.0.is_none())
        {
            if trie.is_leaf() {
                words.push(word);
                continue;
            }
            for edge in self.nodes.get(trie.0).rchunks(2) {
                todo.push((Trie(edge[1]), [&word[..], &[TokenId(edge[0])]].concat()));
            }
        }
        words
    }
}
