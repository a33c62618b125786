//! All of a grammar's definitions as one automaton over characters, in which none has won yet.

use super::alphabet::Alphabet;
use super::automaton::{Automaton, GuardId, Label, Match, Paths};
use super::limits::{Passed, Work};
use super::nfa::Nfa;
use super::subsets::{Guards, determinise};
use super::{Accept, Definition, DefinitionId, Dfa, Layout, Lexicon, Modes, Reach};
use super::{insides, minimise, utf8};
use crate::model::diagnostic::Diagnostic;
use crate::model::grammar::{Grammar, TokenId};
use crate::support::{IdVec, sort_by_rank};
use std::cell::OnceCell;
use std::rc::Rc;

/// A compiled lexicon. A copy may change the definitions' ranks and reaches, to try a fix.
#[derive(Clone)]
pub struct Patterns {
    /// The lexicon's definitions, and after them those that it implies.
    pub definitions: IdVec<DefinitionId, Definition>,
    /// The lexicon's layout.
    pub layout: Option<Layout>,
    machine: Rc<Machine>,
}

struct Machine {
    nfa: Nfa,
    alphabet: Alphabet,
    guards: Guards,
    automaton: Automaton,
    paths: OnceCell<Paths>,
}

impl Patterns {
    /// Compiles `lexicon`, whose tokens are those of `grammar`. A pattern that is invalid is added
    /// to `diagnostics` and matches nothing. Past a limit there is no result.
    pub fn new(
        lexicon: &Lexicon,
        grammar: &Grammar,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let definitions = lexicon.all_definitions(grammar);
        Self::of(definitions, lexicon.layout.clone(), grammar, diagnostics)
    }

    /// The same for `definitions`, among which are the implied ones.
    pub fn of(
        definitions: IdVec<DefinitionId, Definition>,
        layout: Option<Layout>,
        grammar: &Grammar,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let nfa = Nfa::new(&definitions, grammar, diagnostics);
        let mut work = Work::default();
        let mut build = || {
            let alphabet = Alphabet::new(nfa.sets.iter(), &mut work)?;
            let all = [Vec::from_iter(definitions.ids())];
            let (automaton, guards) = determinise(&nfa, &alphabet, &all, &|_| false, &mut work)?;
            Ok((alphabet, automaton, guards))
        };
        let built = build().map_err(|it: Passed| diagnostics.push(it.error(&definitions, grammar)));
        let (alphabet, automaton, guards) = built.ok()?;
        let machine = Rc::new(Machine {
            nfa,
            alphabet,
            guards,
            automaton,
            paths: OnceCell::new(),
        });
        Some(Self {
            definitions,
            layout,
            machine,
        })
    }

    /// Whether every pattern is valid.
    pub fn is_complete(&self) -> bool {
        self.machine.nfa.is_complete
    }

    /// Whether some token is contextual or verbatim.
    pub fn in_context(&self) -> bool {
        self.definitions.iter().any(Definition::is_marked)
    }

    /// The automaton. Its states are in the order of their shortest texts.
    pub fn automaton(&self) -> &Automaton {
        &self.machine.automaton
    }

    /// The shortest way to each state.
    pub fn paths(&self) -> &Paths {
        self.machine.paths.get_or_init(|| self.automaton().paths())
    }

    /// The plainest text that leads to `state`.
    pub fn text(&self, state: u32) -> String {
        self.paths().text(state, self.samples())
    }

    /// The most readable character of each class.
    pub fn samples(&self) -> &[char] {
        &self.machine.alphabet.samples
    }

    /// The class of `letter`. One past the last stands for the end of the text.
    pub fn class(&self, letter: Option<char>) -> usize {
        let stretches = &self.machine.alphabet.stretches;
        letter.map_or(self.automaton().width, |letter| {
            stretches[stretches.partition_point(|it| it.0 <= letter.into()) - 1].1
        })
    }

    /// The definitions that match in `state`, if a character of the class `next` follows.
    pub fn matches(&self, state: u32, next: usize) -> impl Iterator<Item = DefinitionId> + Clone {
        let guards = &self.machine.guards;
        let holds =
            move |it: &&Match| it.guard == GuardId::ANY || guards[it.guard.0 as usize][next];
        let matches = self.automaton().label(state).matches.iter();
        matches.filter(holds).map(|it| it.definition)
    }

    /// The best of `matches`. Of those that tie a marked one goes first, and then the earlier.
    pub fn best(&self, matches: impl Iterator<Item = DefinitionId>) -> Option<DefinitionId> {
        matches.min_by_key(|&id| self.order(id))
    }

    /// Puts the better of two definitions first.
    pub fn order(&self, id: DefinitionId) -> u64 {
        let definition = &self.definitions[id];
        (!definition.rank() << 1 | u64::from(!definition.is_marked())) << 24 | u64::from(id.0)
    }

    /// The lexer that a parser with `modes` runs.
    pub fn dfa(&self, modes: Modes, grammar: &Grammar) -> Result<Dfa, Diagnostic> {
        let dfa = self.encode(modes);
        dfa.map_err(|limit| limit.error(&self.definitions, grammar))
    }

    fn encode(&self, modes: Modes) -> Result<Dfa, Passed> {
        let Machine { nfa, alphabet, .. } = &*self.machine;
        let (work, in_context) = (&mut Work::default(), self.in_context());
        let is_marked = |id| self.definitions[id].is_marked();
        let (mut automaton, guards) = match in_context {
            true => determinise(nfa, alphabet, &modes.definitions, &is_marked, work)?,
            false => (self.automaton().clone(), self.machine.guards.clone()),
        };
        automaton.relabel(&|label| self.ranked(label, in_context));
        let automaton = minimise::minimise(automaton);
        let bytes = utf8::encode(&automaton, alphabet, work)?;
        Ok(Dfa {
            classes: bytes.classes,
            class_count: bytes.class_count,
            transitions: bytes.transitions,
            insides: insides::of(&automaton, alphabet),
            is_sure: automaton.sure_states(&guards),
            automaton,
            guards: guards.iter().map(|it| alphabet.bounds(it)).collect(),
            patterns: self.clone(),
            modes,
        })
    }

    /// `label` with its best match first. Out of context, none counts after one that always holds.
    fn ranked(&self, label: &Label, in_context: bool) -> Label {
        let mut label = label.clone();
        sort_by_rank(&mut label.matches, &|it| self.order(it.definition));
        let is_certain = |it: &Match| it.guard == GuardId::ANY;
        if !in_context && let Some(last) = label.matches.iter().position(is_certain) {
            label.matches.truncate(last + 1);
        }
        label
    }

    /// Whether a match of `id` competes at a place. There the parser `takes` some tokens, one of
    /// them perhaps `verbatim`, and a marked one may have matched, so that the others `stand_back`.
    pub fn competes(
        &self,
        id: DefinitionId,
        (verbatim, stand_back): (bool, bool),
        takes: &mut dyn FnMut(TokenId) -> bool,
    ) -> bool {
        let definition = &self.definitions[id];
        match (definition.accept, definition.reach) {
            (Accept::Skip, _) => !verbatim,
            (Accept::Token(_), Reach::Everywhere) if !verbatim && !stand_back => true,
            (Accept::Token(token), _) => takes(token),
        }
    }
}
