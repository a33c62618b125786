//! Finds the texts of neighbouring tokens in which a match runs on past the first of them.
//!
//! The search runs the DFA twice side by side: as the *thief*, which starts at the first token and
//! never stops, and as each token that is meant. It knows of the grammar only which tokens may be
//! neighbours, so a clash is a suspicion, which `misreadings` then tries in whole words.

use super::speller::{Piece, Writer};
use crate::build::lexer::{Accept, DEAD, DefinitionId, GuardId, Pattern, Patterns, Reach, START};
use crate::model::grammar::{Symbol, TokenId};
use crate::support::{BitSet, Budget, IdVec, Interner, Spent, sort_by_rank};
use indexmap::IndexMap;

/// A clash has at most this many tokens.
const LONGEST: usize = 4;

/// Neighbouring tokens, some of whose text another definition matches.
pub(super) struct Clash {
    pub thief: DefinitionId,
    pub tokens: Vec<TokenId>,
    /// One for each token, and one more for what follows.
    pub pieces: Vec<Piece>,
}

/// The two runs after some text.
#[derive(Clone, Copy)]
struct Step {
    thief: u32,
    /// The token under way, and its state.
    meant: DefinitionId,
    state: u32,
    /// The step before, and the character read since. Without one, a token starts here.
    from: Option<usize>,
    letter: Option<char>,
    /// Whether a space stands before the token that starts here.
    is_spaced: bool,
    /// How many tokens have started, and the first of them.
    count: usize,
    first: DefinitionId,
}

/// What the search knows of one token.
struct Token {
    /// The classes that its texts start with.
    starts: BitSet<usize>,
    /// For each state from which it can match, the class to take next, or the width if it does.
    onward: Vec<Option<usize>>,
    /// The tokens that may come next.
    followers: Vec<DefinitionId>,
}

pub(super) struct Clashes<'a> {
    writer: &'a Writer<'a>,
    patterns: &'a Patterns,
    /// Whether each token can start, and can end, with a letter or a digit.
    edges: IdVec<DefinitionId, [bool; 2]>,
    tokens: IndexMap<DefinitionId, Token>,
    predecessors: Vec<Vec<u32>>,
    steps: Vec<Step>,
    seen: Interner,
    found: IndexMap<(DefinitionId, Vec<TokenId>, bool), Vec<Piece>>,
}

impl<'a> Clashes<'a> {
    pub fn new(writer: &'a Writer<'a>) -> Self {
        let predecessors = writer.patterns.automaton().predecessors();
        let mut clashes = Self {
            writer,
            patterns: writer.patterns,
            edges: IdVec::filled([false; 2], writer.patterns.definitions.len()),
            tokens: IndexMap::new(),
            predecessors,
            steps: Vec::new(),
            seen: Interner::new(),
            found: IndexMap::new(),
        };
        clashes.survey();
        clashes
    }

    /// Whether the tokens are two words, which everyone parts with a space.
    pub fn are_words(&self, one: TokenId, other: TokenId) -> bool {
        let has_edge = |token, side: usize| {
            let mut all = self.patterns.definitions.entries();
            all.any(|(id, it)| it.token() == Some(token) && self.edges[id][side])
        };
        has_edge(one, 1) && has_edge(other, 0)
    }

    /// As many as `budget` allows, those of fewer characters first.
    pub fn find(&mut self, budget: &mut Budget) -> Vec<Clash> {
        _ = self.seed(budget).and_then(|()| self.spread(budget));
        let found = std::mem::take(&mut self.found).into_iter();
        let clash = |((thief, tokens, _), pieces)| Clash {
            thief,
            tokens,
            pieces,
        };
        found.map(clash).collect()
    }

    /// Learns the tokens that some state shifts, but for those that a function scans.
    fn survey(&mut self) {
        let (patterns, places) = (self.patterns, self.writer.places);
        let automaton = patterns.automaton();
        let mut next = IndexMap::<TokenId, BitSet<TokenId>>::new();
        for &state in places.resting() {
            if let Some(Symbol::Token(token)) = places.table.states[state].symbol {
                let tokens = places.tokens(state);
                next.entry(token)
                    .or_insert_with(|| tokens.clone())
                    .union_with(tokens);
            }
        }
        let is_audited = |id: &DefinitionId| {
            let definition = &patterns.definitions[*id];
            definition.function.is_none()
                && definition.token().is_some_and(|it| next.contains_key(&it))
        };
        let audited = Vec::from_iter(patterns.definitions.ids().filter(is_audited));
        let mut ends = IdVec::<DefinitionId, _>::filled(Vec::new(), patterns.definitions.len());
        for state in 0..automaton.len() as u32 {
            self.contenders(state)
                .into_iter()
                .for_each(|id| ends[id].push(state));
        }
        let is_wordy = |class: usize| {
            let sample = patterns.samples()[class];
            sample.is_alphanumeric() || sample == '_'
        };
        for &id in &audited {
            let (mut onward, mut order) = (vec![None; automaton.len()], ends[id].clone());
            order
                .iter()
                .for_each(|&it| onward[it as usize] = Some(automaton.width));
            let mut at = 0;
            while let Some(&state) = order.get(at) {
                for &earlier in &self.predecessors[state as usize] {
                    let is_new = onward[earlier as usize].is_none();
                    if !is_new && (at >= ends[id].len() || self.edges[id][1]) {
                        continue;
                    }
                    // Letters and digits have the first classes.
                    let class = automaton.row(earlier).iter().position(|&it| it == state);
                    self.edges[id][1] |= at < ends[id].len() && class.is_some_and(is_wordy);
                    if is_new {
                        onward[earlier as usize] = class;
                        order.push(earlier);
                    }
                }
                at += 1;
            }
            let starts = (0..automaton.width)
                .filter(|&it| onward[automaton.row(START)[it] as usize].is_some());
            let starts = BitSet::of(automaton.width, starts);
            self.edges[id][0] = starts.iter().any(is_wordy);
            let follows = |other: &DefinitionId| {
                let tokens = patterns.definitions[id]
                    .token()
                    .zip(patterns.definitions[*other].token());
                tokens.is_some_and(|(token, other)| next[&token].contains(other))
            };
            let followers = audited.iter().copied().filter(follows).collect();
            self.tokens.insert(
                id,
                Token {
                    starts,
                    onward,
                    followers,
                },
            );
        }
    }

    /// The definitions that may win in `state`: the marked ones, and the best of the others.
    fn contenders(&self, state: u32) -> Vec<DefinitionId> {
        let (patterns, mut found) = (self.patterns, Vec::new());
        let mut matches = patterns.automaton().label(state).matches.clone();
        if matches.len() > 1 {
            sort_by_rank(&mut matches, &|it| patterns.order(it.definition));
        }
        let mut is_beaten = false;
        for it in matches {
            let is_marked = patterns.definitions[it.definition].is_marked();
            found.extend((is_marked || !is_beaten).then_some(it.definition));
            is_beaten |= !is_marked && it.guard == GuardId::ANY;
        }
        found
    }

    /// Starts the thief on each text of each token, with and without a space after it, and on a
    /// space before each token.
    fn seed(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        let (patterns, automaton) = (self.patterns, self.patterns.automaton());
        let (space, mut is_first) = (
            patterns.class(Some(' ')),
            IdVec::filled(true, self.edges.len()),
        );
        let blank = automaton.row(START)[space];
        let skips = |id: &DefinitionId| patterns.definitions[*id].token().is_none();
        let spaces_part = self.contenders(blank).iter().any(skips);
        for &state in &patterns.paths().order {
            for id in self.contenders(state) {
                if !self.tokens.contains_key(&id) {
                    continue;
                }
                let from = Step {
                    thief: state,
                    meant: id,
                    state,
                    from: None,
                    letter: None,
                    is_spaced: false,
                    count: 1,
                    first: id,
                };
                self.steps.push(from);
                let (at, is_plainest) = (self.steps.len() - 1, std::mem::take(&mut is_first[id]));
                if is_plainest {
                    self.note_shadows(at);
                }
                // Words that run together matter only where nothing can part them.
                self.start_tokens(at, state, false, is_plainest.then_some(spaces_part), budget)?;
                let spaced = automaton.row(state)[space];
                if spaced != DEAD {
                    for thief in self.contenders(spaced).into_iter().filter(|&it| it != id) {
                        self.note(thief, at, " ");
                    }
                    self.start_tokens(at, spaced, true, Some(false), budget)?;
                }
            }
        }
        for id in Vec::from_iter(self.tokens.keys().copied())
            .into_iter()
            .filter(|_| spaces_part)
        {
            self.steps.push(Step {
                thief: blank,
                meant: id,
                state: START,
                from: None,
                letter: None,
                is_spaced: true,
                count: 1,
                first: id,
            });
        }
        Ok(())
    }

    /// Notes the marked tokens that may take all texts of the token at step `at`, where both compete.
    fn note_shadows(&mut self, at: usize) {
        let (patterns, Step { meant, state, .. }) = (self.patterns, self.steps[at]);
        for thief in self.contenders(state) {
            let is_marked = |id| patterns.definitions[id].is_marked();
            if patterns.order(thief) < patterns.order(meant)
                && (is_marked(thief) || is_marked(meant))
            {
                self.note(thief, at, "");
            }
        }
    }

    /// Adds a step for each token that may follow step `at`, if the `thief` can go on into it. Where
    /// both are words, only if `spaces_part` says that they do not.
    fn start_tokens(
        &mut self,
        at: usize,
        thief: u32,
        is_spaced: bool,
        spaces_part: Option<bool>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let (patterns, from) = (self.patterns, self.steps[at]);
        let row = patterns.automaton().row(thief);
        let exits = BitSet::of(row.len(), (0..row.len()).filter(|&it| row[it] != DEAD));
        budget.spend(row.len() / 8)?;
        if exits.is_empty() {
            return Ok(());
        }
        for &next in &self.tokens[&from.meant].followers {
            budget.spend(1)?;
            let are_words = from.count == 1 && self.edges[from.meant][1] && self.edges[next][0];
            let is_parted = spaces_part
                .is_none_or(|it| it && patterns.definitions[next].reach != Reach::Verbatim);
            if !(are_words && is_parted) && self.tokens[&next].starts.intersects(&exits) {
                // Further on, any one way to a token will do.
                let first = if from.count < 3 {
                    from.first.0
                } else {
                    u32::MAX
                };
                if self
                    .seen
                    .intern(&[thief, next.0, START, first, is_spaced.into()])
                    .1
                {
                    self.steps.push(Step {
                        thief,
                        meant: next,
                        state: START,
                        from: Some(at),
                        letter: None,
                        is_spaced,
                        count: from.count + 1,
                        first: from.first,
                    });
                }
            }
        }
        Ok(())
    }

    fn spread(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        let (patterns, automaton) = (self.patterns, self.patterns.automaton());
        let mut at = 0;
        while let Some(&step) = self.steps.get(at) {
            let is_seed = step.state != START && step.letter.is_none();
            let (thieves, states) = (automaton.row(step.thief), automaton.row(step.state));
            budget.spend(1 + thieves.len() / 8)?;
            let mut last = (DEAD, DEAD);
            for class in (0..thieves.len()).filter(|_| !is_seed) {
                let pair @ (thief, state) = (thieves[class], states[class]);
                if thief == DEAD || state == DEAD || pair == std::mem::replace(&mut last, pair) {
                    continue;
                }
                let Some(onward) = self.tokens[&step.meant].onward[state as usize] else {
                    continue;
                };
                budget.spend(2)?;
                let first = if step.count < 3 {
                    step.first.0
                } else {
                    u32::MAX
                };
                if !self.seen.intern(&[thief, step.meant.0, state, first]).1 {
                    continue;
                }
                self.steps.push(Step {
                    thief,
                    state,
                    from: Some(at),
                    letter: Some(patterns.samples()[class]),
                    ..step
                });
                let next = self.steps.len() - 1;
                let mut goes_on = true;
                for id in self.contenders(thief) {
                    self.note(id, next, "");
                    let definition = &patterns.definitions[id];
                    let loops = || automaton.row(thief).contains(&thief);
                    goes_on &= !matches!(definition.pattern, Pattern::Regex(_))
                        || definition.is_marked() && !loops();
                }
                if !goes_on {
                    // It has matched as a pattern, and more text would only tell the same.
                    self.steps.pop();
                } else if onward == automaton.width && step.count < LONGEST {
                    self.start_tokens(next, thief, false, Some(false), budget)?;
                }
            }
            at += 1;
        }
        Ok(())
    }

    /// Notes that `thief` matches up to step `at`, and then `gap`.
    fn note(&mut self, thief: DefinitionId, at: usize, gap: &str) {
        let patterns = self.patterns;
        let steps = Vec::from_iter(std::iter::successors(Some(self.steps[at]), |it| {
            Some(self.steps[it.from?])
        }));
        let (mut tokens, mut pieces) = (Vec::new(), Vec::<Piece>::new());
        for step in steps.iter().rev() {
            match (step.letter, pieces.last_mut()) {
                (Some(letter), Some(piece)) => piece.text.push(letter),
                _ => {
                    tokens.extend(patterns.definitions[step.meant].token());
                    pieces.push(Piece {
                        gap: if step.is_spaced { " " } else { "" }.to_owned(),
                        text: patterns.text(step.state),
                    });
                }
            }
        }
        let (mut state, last) = (steps[0].state, pieces.len() - 1);
        while let Some(class) = self.tokens[&steps[0].meant].onward[state as usize]
            && let Some(&letter) = patterns.samples().get(class)
        {
            pieces[last].text.push(letter);
            state = patterns.automaton().row(state)[class];
        }
        pieces.push(Piece {
            gap: gap.to_owned(),
            text: String::new(),
        });
        let is_spaced = pieces.iter().any(|it| !it.gap.is_empty());
        let definition = &patterns.definitions[thief];
        let is_run = tokens
            .iter()
            .all(|&it| definition.accept == Accept::Token(it));
        if definition.function.is_none() && !definition.is_fallback && !is_run {
            self.found
                .entry((thief, tokens, is_spaced))
                .or_insert(pieces);
        }
    }
}
