//! Says which definitions are worth trying in each state of the parser.
//!
//! This only saves time. A pattern such as `[^"]+` matches nearly anywhere, and without modes every
//! token would have to be weighed against it. What wins is still decided as the text is read.

use super::{DefinitionId, Pattern, Patterns, Reach};
use crate::build::context::{Goal, Places};
use crate::build::lr::StateId;
use crate::support::{Budget, IdVec, sort_by_rank};
use indexmap::IndexSet;

/// With more modes than this the DFA would grow too large, and two serve for all states.
const MOST: usize = 64;

/// The steps for finding out whether one state can always take a verbatim token.
const STEPS: u64 = 2_000;

/// The modes of a lexer.
#[derive(Clone, Debug, Default)]
pub struct Modes {
    /// The definitions of each mode. The first has those that are tried in any state.
    pub definitions: Vec<Vec<DefinitionId>>,
    /// The mode of each state. It is empty if there is only the first.
    pub of_states: IdVec<StateId, u32>,
    /// In the modes from this one on, a verbatim token may come next.
    pub first_verbatim: usize,
    /// Whether the parser might take two tokens that tie, so that the lexer must look out for it.
    pub may_meet_ties: bool,
}

/// Whether a mode is verbatim, and its definitions.
type Mode = (bool, Vec<DefinitionId>);

impl Modes {
    /// The modes of `patterns` for the table of `places`.
    pub fn new(patterns: &Patterns, places: &Places, may_meet_ties: bool) -> Self {
        let of = |keeps: &dyn Fn(DefinitionId) -> bool| {
            Vec::from_iter(patterns.definitions.ids().filter(|&id| keeps(id)))
        };
        let mut modes = IndexSet::from([(false, of(&|id| is_always_tried(patterns, id)))]);
        if !patterns.in_context() {
            return Self::sorted(modes, IdVec::default(), false);
        }
        let mut of_states = IdVec::filled(0, places.table.states.len());
        for &state in places.resting() {
            of_states[state] = modes.insert_full(mode(patterns, places, state)).0 as u32;
        }
        if modes.len() > MOST {
            for number in of_states.iter_mut() {
                *number = modes[*number as usize].0.into();
            }
            modes = IndexSet::from([false, true].map(|it| (it, of(&|_| true))));
        }
        Self::sorted(modes, of_states, may_meet_ties)
    }

    fn sorted(modes: IndexSet<Mode>, mut of_states: IdVec<StateId, u32>, ties: bool) -> Self {
        let mut order = Vec::from_iter(modes.into_iter().enumerate());
        sort_by_rank(&mut order, &|(_, mode)| mode.0.into());
        for number in of_states.iter_mut() {
            *number = order
                .iter()
                .position(|it| it.0 == *number as usize)
                .unwrap_or(0) as u32;
        }
        Self {
            first_verbatim: order.iter().filter(|(_, mode)| !mode.0).count(),
            definitions: order.into_iter().map(|(_, mode)| mode.1).collect(),
            of_states,
            may_meet_ties: ties,
        }
    }
}

/// A contextual literal is short and rare, and costs less than a mode would.
fn is_always_tried(patterns: &Patterns, id: DefinitionId) -> bool {
    let definition = &patterns.definitions[id];
    match definition.reach {
        Reach::Everywhere => true,
        Reach::Contextual => !matches!(definition.pattern, Pattern::Regex(_)),
        Reach::Verbatim => false,
    }
}

fn mode(patterns: &Patterns, places: &Places, state: StateId) -> Mode {
    let (definitions, tokens) = (&patterns.definitions, places.tokens(state));
    let token = |id| {
        definitions[id]
            .token()
            .filter(|&token| tokens.contains(token))
    };
    let verbatim = definitions
        .ids()
        .filter(|&id| definitions[id].reach == Reach::Verbatim);
    let verbatim = Vec::from_iter(verbatim.filter_map(token));
    let is_certain = verbatim.iter().any(|&token| {
        let goals = [Goal::rejects(&[token]), Goal::NONE];
        places.search(&[state], &goals, &mut Budget::new(STEPS), &mut |_, _| true) == Ok(false)
    });
    let is_tried = |&id: &_| token(id).is_some() || !is_certain && is_always_tried(patterns, id);
    (
        !verbatim.is_empty(),
        definitions.ids().filter(is_tried).collect(),
    )
}
