//! All the words that a table accepts, or that a grammar derives, one length after the other.
//!
//! The phrases of a rule that the table can read depend on the state before them and on the token
//! after them. So they are kept for each transition on a rule, each with the tokens that may follow.
//! A word is in the result as often as it has runs, up to twice. The cost soon grows with the
//! grammar, but a small one is covered to a dozen tokens.

use super::{Trie, Tries};
use crate::build::lr::{StateId, Table};
use crate::model::grammar::{EntryId, Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::support::{BitSet, Id, IdVec, Interner, Spent};

/// One production, as it is read from one state.
struct Path {
    /// The position of each symbol's phrases.
    parts: Vec<usize>,
    /// The tokens on which it is reduced.
    lookaheads: Trie,
    /// For each length, the words of its first so many symbols.
    prefixes: Vec<Trie>,
    /// For each symbol, those words of this length that need no other phrase as long.
    inner: Vec<Trie>,
}

/// The phrases of a token, or of a rule from one state.
struct Phrases {
    /// By length.
    words: Vec<Trie>,
    paths: Vec<Path>,
    /// For a token, its one phrase.
    token: Trie,
}

/// A census under way.
pub struct Census {
    phrases: Vec<Phrases>,
    /// For each entry point, the position of its phrases, and what may follow them.
    entries: IdVec<EntryId, (usize, Trie)>,
    /// Any one token.
    any: Trie,
    len: usize,
}

impl Census {
    /// The longest words that it is worth going on to. It bounds the depth of recursion too.
    pub const LONGEST: usize = 24;

    /// A lower bound on the steps of a census of `table`, for each length.
    pub fn steps_for(table: &Table) -> u64 {
        let gotos = table.states.iter().flat_map(|state| &state.gotos);
        gotos
            .map(|&(rule, _)| 2 * table.facts.useful[rule].len() as u64)
            .sum()
    }

    /// A census of `table`. Unless it `obeys` that, it is one of `grammar` alone.
    pub fn new(
        grammar: &Grammar,
        table: &Table,
        obeys: bool,
        tries: &mut Tries,
    ) -> Result<Self, Spent> {
        let mut used = BitSet::new(grammar.tokens.len());
        for symbol in grammar.productions.iter().flat_map(|it| &it.rhs) {
            if let Symbol::Token(token) = *symbol {
                used.insert(token);
            }
        }
        let any = tries.starting(used.iter(), Trie::ONCE);
        let mut wanted = Interner::new();
        let next = |state: StateId, symbol| {
            if obeys {
                table.states[state].next(symbol)
            } else {
                Some(state)
            }
        };
        let want = |wanted: &mut Interner, state: StateId, symbol| match symbol {
            Symbol::Token(token) => wanted.intern(&[u32::MAX, token.0]).0 as usize,
            Symbol::Rule(rule) => {
                wanted.intern(&[if obeys { state.0 } else { 0 }, rule.0]).0 as usize
            }
        };
        let mut entries = IdVec::default();
        for entry in grammar.entries.ids() {
            let (initial, rule) = (
                table.initial(entry),
                Symbol::Rule(grammar.entry_rule(entry)),
            );
            let end = next(initial, rule).and_then(|it| next(it, Symbol::Token(TokenId::END)));
            entries.push((
                want(&mut wanted, initial, rule),
                tries.starting(end.map(|_| TokenId::END), Trie::ONCE),
            ));
        }
        let mut phrases = Vec::new();
        while phrases.len() < wanted.len() {
            let [state, symbol] = [0, 1].map(|it| wanted.field(phrases.len() as u32, it));
            let mut path = |id: ProductionId, tries: &mut Tries| {
                let (rhs, mut state, mut parts) =
                    (&grammar.productions[id].rhs, StateId(state), Vec::new());
                tries.budget.charge(2 + 2 * rhs.len());
                for &symbol in rhs {
                    let from = state;
                    state = next(from, symbol)?;
                    parts.push(want(&mut wanted, from, symbol));
                }
                let mut reductions = table.states[state].reductions.iter();
                let lookaheads = match obeys {
                    true => tries.starting(
                        reductions.find(|it| it.production == id)?.lookaheads.iter(),
                        Trie::ONCE,
                    ),
                    false => any,
                };
                Some(Path {
                    inner: vec![Trie::NONE; parts.len()],
                    parts,
                    lookaheads,
                    prefixes: Vec::new(),
                })
            };
            let (paths, token) = match state {
                u32::MAX => (Vec::new(), tries.starting([TokenId(symbol)], any)),
                _ => (
                    table.facts.useful[RuleId::new(symbol as usize)]
                        .iter()
                        .filter_map(|&id| path(id, tries))
                        .collect(),
                    Trie::NONE,
                ),
            };
            phrases.push(Phrases {
                words: Vec::new(),
                paths,
                token,
            });
            tries.budget.spend(1)?;
        }
        Ok(Self {
            phrases,
            entries,
            any,
            len: 0,
        })
    }

    /// The words of each entry point that have the next length, from 0 on. Each has the end marker
    /// after it.
    pub fn next(&mut self, tries: &mut Tries) -> Result<IdVec<EntryId, Trie>, Spent> {
        let len = self.len;
        self.len += 1;
        for phrases in &mut self.phrases {
            phrases
                .words
                .push(if len == 1 { phrases.token } else { Trie::NONE });
        }
        // A phrase may have all its tokens from one part, so those of one length depend on each other.
        let (mut is_first, mut has_changed) = (true, true);
        while std::mem::take(&mut has_changed) {
            for position in (0..self.phrases.len()).rev() {
                let mut paths = std::mem::take(&mut self.phrases[position].paths);
                let mut all = if len == 1 {
                    self.phrases[position].token
                } else {
                    Trie::NONE
                };
                for path in &mut paths {
                    if is_first {
                        self.begin(path, len, tries);
                    }
                    let words = self.finish(path, len, tries);
                    all = tries.sum(all, words);
                }
                let phrases = &mut self.phrases[position];
                has_changed |= !std::mem::replace(&mut phrases.words[len], all).is(all);
                phrases.paths = paths;
                tries.budget.spend(1)?;
            }
            is_first = false;
        }
        let words = self
            .entries
            .iter()
            .map(|&(at, end)| tries.join(self.phrases[at].words[len], end))
            .collect();
        tries.budget.spend(1).map(|()| words)
    }

    /// Works out the words of `len` tokens that `path` makes of shorter phrases alone.
    fn begin(&self, path: &mut Path, len: usize, tries: &mut Tries) {
        let width = path.parts.len() + 1;
        path.prefixes
            .push(if len == 0 { self.any } else { Trie::NONE });
        path.prefixes.resize((len + 1) * width, Trie::NONE);
        tries.budget.charge(width * len / 8);
        let (prefixes, mut count) = (path.prefixes.as_slice(), 0);
        while count < path.parts.len() {
            let (words, mut all, mut last) = (
                self.phrases[path.parts[count]].words.as_slice(),
                Trie::NONE,
                1,
            );
            while last < len {
                let joined = tries.join(prefixes[(len - last) * width + count], words[last]);
                (all, last) = (tries.sum(all, joined), last + 1);
            }
            path.inner[count] = all;
            count += 1;
        }
    }

    /// All the phrases of `len` tokens that `path` makes of those known.
    fn finish(&self, path: &mut Path, len: usize, tries: &mut Tries) -> Trie {
        let (width, mut count) = (path.parts.len() + 1, 0);
        let prefixes = path.prefixes.as_mut_slice();
        tries.budget.charge(width / 2);
        while count + 1 < width {
            let words = self.phrases[path.parts[count]].words.as_slice();
            let mut all = tries.join(prefixes[count], words[len]);
            if len > 0 {
                let before = tries.join(prefixes[len * width + count], words[0]);
                all = tries.sum(all, before);
                all = tries.sum(all, path.inner[count]);
            }
            count += 1;
            prefixes[len * width + count] = all;
        }
        tries.join(prefixes[len * width + count], path.lookaheads)
    }
}
