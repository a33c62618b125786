//! All the words of a grammar or a table up to some length, however many: each set of words of one
//! length is a trie whose equal branches are one node.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use univocal_core::build::lr::{StateId, Table};
use univocal_core::model::grammar::{EntryId, Grammar, ProductionId, RuleId, Symbol, TokenId};

/// The most tokens, with the end marker.
const WIDTH: usize = 14;

/// A set of words of one length.
type Set = u32;
const NONE: Set = 0;
/// The set of the empty word.
const LEAF: Set = 1;

/// The words of each length, each with the end marker after it.
#[derive(Clone, PartialEq)]
pub struct Language(Vec<Set>);

#[derive(Default)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(4) {
            let number = chunk
                .iter()
                .fold(0, |sum, &byte| sum << 8 | u64::from(byte));
            self.write_u64(number);
        }
    }

    fn write_u64(&mut self, number: u64) {
        self.0 = (self.0 ^ number)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(29);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

type Map<K> = HashMap<K, Set, BuildHasherDefault<Mixer>>;

/// The tries. Tokens count by name, so that the languages of two grammars can be compared.
#[derive(Default)]
pub struct Tries {
    names: Vec<String>,
    nodes: Vec<[Set; WIDTH]>,
    known: Map<[Set; WIDTH]>,
    unions: Map<u64>,
    joins: Map<u64>,
}

/// One production, as it is read from one state.
struct Path {
    /// The position of its rule's phrases.
    target: usize,
    /// For each symbol, the position of its phrases.
    parts: Vec<usize>,
    lookaheads: Set,
    /// The words of its first so many symbols, by length.
    prefixes: Vec<Vec<Set>>,
}

impl Tries {
    fn node(&mut self, children: [Set; WIDTH]) -> Set {
        if children == [NONE; WIDTH] {
            return NONE;
        }
        *self.known.entry(children).or_insert_with(|| {
            self.nodes.push(children);
            self.nodes.len() as Set + LEAF
        })
    }

    fn children(&self, set: Set) -> [Set; WIDTH] {
        set.checked_sub(LEAF + 1)
            .map_or([NONE; WIDTH], |it| self.nodes[it as usize])
    }

    /// The words of one of `tokens` and then one of `rest`.
    fn starting(
        &mut self,
        grammar: &Grammar,
        tokens: impl IntoIterator<Item = TokenId>,
        rest: Set,
    ) -> Set {
        let mut children = [NONE; WIDTH];
        for token in tokens {
            let name = &grammar.tokens[token].name;
            if !self.names.contains(name) {
                self.names.push(name.clone());
            }
            children[self.names.iter().position(|it| it == name).unwrap()] = rest;
        }
        self.node(children)
    }

    fn union(&mut self, a: Set, b: Set) -> Set {
        let key = u64::from(a) << 32 | u64::from(b);
        if a == NONE || b == NONE || a == b {
            return a.max(b);
        } else if let Some(&known) = self.unions.get(&key) {
            return known;
        }
        let (left, right) = (self.children(a), self.children(b));
        let children = std::array::from_fn(|it| self.union(left[it], right[it]));
        let union = self.node(children);
        self.unions.insert(key, union);
        union
    }

    /// The words of `a` and then of `b`, where the last token of the one is the first of the other.
    fn join(&mut self, a: Set, b: Set) -> Set {
        let key = u64::from(a) << 32 | u64::from(b);
        if a == NONE || b == NONE {
            return NONE;
        } else if let Some(&known) = self.joins.get(&key) {
            return known;
        }
        let (left, right) = (self.children(a), self.children(b));
        let children = std::array::from_fn(|it| {
            if left[it] == LEAF {
                right[it]
            } else {
                self.join(left[it], b)
            }
        });
        let joined = self.node(children);
        self.joins.insert(key, joined);
        joined
    }

    /// The words of up to `max_len` tokens that `table` accepts at the first entry point, or without
    /// one that `grammar` derives. Every phrase is kept with each token that may follow it.
    pub fn language(
        &mut self,
        grammar: &Grammar,
        table: Option<&Table>,
        max_len: usize,
    ) -> Language {
        let used = |token: &TokenId| {
            grammar
                .productions
                .iter()
                .any(|it| it.rhs.contains(&Symbol::Token(*token)))
        };
        let tokens = Vec::from_iter(grammar.tokens.ids().filter(used));
        let any = self.starting(grammar, tokens.iter().copied(), LEAF);
        let mut wanted = vec![(StateId(0), Symbol::Rule(grammar.entry_rule(EntryId(0))))];
        let (mut phrases, mut paths) = (Vec::<Vec<Set>>::new(), Vec::new());
        while let Some(&(origin, symbol)) = wanted.get(phrases.len()) {
            let (target, mut own) = (phrases.len(), vec![NONE; max_len + 1]);
            if let Symbol::Token(token) = symbol {
                own[1] = self.starting(grammar, [token], any);
            }
            phrases.push(own);
            let is_own = |lhs: RuleId| Symbol::Rule(lhs) == symbol;
            for (id, production) in grammar.productions.entries().filter(|it| is_own(it.1.lhs)) {
                let (mut state, mut parts) = (Some(origin), Vec::new());
                for &symbol in &production.rhs {
                    let Some(from) = state else { break };
                    let key = (
                        if let Symbol::Token(_) = symbol {
                            StateId(0)
                        } else {
                            from
                        },
                        symbol,
                    );
                    if !wanted.contains(&key) {
                        wanted.push(key);
                    }
                    parts.extend(wanted.iter().position(|&it| it == key));
                    state = table.map_or(state, |it| it.states[from].next(symbol));
                }
                let Some(state) = state else { continue };
                let reduces = |id: ProductionId, token| {
                    table.is_none_or(|it| it.states[state].reductions_on(token).any(|it| it == id))
                };
                let lookaheads = self.starting(
                    grammar,
                    tokens.iter().copied().filter(|&it| reduces(id, it)),
                    LEAF,
                );
                let mut prefixes = vec![vec![NONE; max_len + 1]; parts.len() + 1];
                prefixes[0][0] = any;
                paths.push(Path {
                    target,
                    parts,
                    lookaheads,
                    prefixes,
                });
            }
        }
        for len in 0..=max_len {
            while paths
                .iter_mut()
                .rev()
                .filter_map(|path| self.extend(path, len, &mut phrases).then_some(()))
                .count()
                > 0
            {}
        }
        let accepts = |table: &Table| {
            let whole = table.states[StateId(0)].next(wanted[0].1);
            whole.and_then(|it| table.states[it].shift(TokenId::END))
        };
        let end = table
            .is_none_or(|it| accepts(it).is_some())
            .then_some(TokenId::END);
        let end = self.starting(grammar, end, LEAF);
        Language(phrases[0].iter().map(|&it| self.join(it, end)).collect())
    }

    /// Adds the phrases of `path` that have `len` tokens, and says whether any is new.
    fn extend(&mut self, path: &mut Path, len: usize, phrases: &mut [Vec<Set>]) -> bool {
        for (count, &part) in path.parts.iter().enumerate() {
            let mut all = NONE;
            for (last, &words) in phrases[part].iter().enumerate().take(len + 1) {
                let joined = self.join(path.prefixes[count][len - last], words);
                all = self.union(all, joined);
            }
            path.prefixes[count + 1][len] = all;
        }
        let whole = self.join(path.prefixes[path.parts.len()][len], path.lookaheads);
        let all = self.union(phrases[path.target][len], whole);
        std::mem::replace(&mut phrases[path.target][len], all) != all
    }

    /// A shortest word of `language` that `other` lacks.
    pub fn missing(&mut self, language: &Language, other: &Language) -> Option<String> {
        let mut pairs = language.0.iter().copied().zip(other.0.iter().copied());
        let (mut own, mut other) = pairs.find(|&(own, other)| self.union(own, other) != other)?;
        let mut word = Vec::new();
        while own != LEAF {
            let (left, right) = (self.children(own), self.children(other));
            let token = (0..WIDTH)
                .find(|&it| self.union(left[it], right[it]) != right[it])
                .unwrap();
            word.push(self.names[token].clone());
            (own, other) = (left[token], right[token]);
        }
        Some(word.join(" "))
    }

    /// How many words `language` has.
    pub fn count(&self, language: &Language) -> usize {
        let (mut todo, mut count) = (language.0.clone(), 0);
        while let Some(set) = todo.pop() {
            count += usize::from(set == LEAF);
            todo.extend(self.children(set).into_iter().filter(|&it| it != NONE));
        }
        count
    }
}
