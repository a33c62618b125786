//! The lexer's tables: its DFA, and what it takes to choose among matches.

use super::unless_zeros;
use crate::build::lexer::{Definition, DefinitionId, Dfa, DfaState, Layout, Reach};
use crate::build::lr::StateId;
use crate::model::grammar::{Grammar, TokenId};
use crate::support::{IdVec, sort_by_rank};
use univocal_tables::{self as run, Bracket, FirstByte, Inside, LexerParts, Outcome, Packed};

pub(super) fn pack(dfa: &Dfa, grammar: &Grammar, order: &[StateId]) -> Packed<run::LexerTables> {
    let (patterns, modes) = (&dfa.patterns, &dfa.modes);
    let of_states = order
        .iter()
        .filter_map(|it| modes.of_states.get(it.0 as usize).copied())
        .collect();
    // The runtime knows the definitions by their order of merit.
    let mut order = Vec::from_iter(patterns.definitions.ids());
    sort_by_rank(&mut order, &|&id| patterns.order(id));
    let mut numbers = IdVec::<DefinitionId, u32>::filled(0, order.len());
    (0..).zip(&order).for_each(|(at, &id)| numbers[id] = at);
    let definitions = Vec::from_iter(order.iter().map(|&id| &patterns.definitions[id]));
    let of_each =
        |number: &dyn Fn(&Definition) -> u32| definitions.iter().map(|it| number(it)).collect();
    let verbatim = definitions.iter().filter(|it| it.reach == Reach::Verbatim);

    let states = || (0..dfa.state_count() as u32).map(DfaState);
    let mut rows = dfa.transitions.chunks(dfa.class_count).map(|targets| {
        let cells = (0..).zip(targets.iter().map(|target| target.0));
        cells.filter(|&(_, target)| target != 0).collect()
    });
    let inside = |state: DfaState| {
        let (id, is_broad) = (*dfa.insides.get(state.0 as usize)?)?;
        let definition = run::Definition(numbers[id]);
        Some(Inside {
            definition,
            is_broad,
        })
    };
    let (mut matches, mut list_starts) = (Vec::new(), Vec::new());
    for label in &dfa.automaton.labels {
        list_starts.push(matches.len() as u32);
        matches.push(label.matches.len() as u32);
        matches.extend(
            label
                .matches
                .iter()
                .flat_map(|it| [numbers[it.definition], it.guard.0]),
        );
    }
    let label = |state: DfaState| *dfa.automaton.label_ids.get(state.0 as usize).unwrap_or(&0);
    let guard_ends = dfa.guards.iter().scan(0, |end, bounds| {
        *end += bounds.len() as u32;
        Some(*end)
    });
    let (layout, brackets) = layout(patterns.layout.as_ref(), grammar);
    let parts = LexerParts {
        first_bytes: (0..=u8::MAX)
            .map(|it| first_byte(dfa, it).encode())
            .collect(),
        classes: dfa.classes.into_iter().map(u32::from).collect(),
        transitions: Packed::matrix(dfa.class_count, &mut rows),
        outcomes: states().map(|it| dfa.outcome(it).encode()).collect(),
        insides: unless_zeros(states().map(|it| Inside::encode(inside(it))).collect()),
        lists: states().map(|it| list_starts[label(it) as usize]).collect(),
        matches: matches.into_iter().collect(),
        guards: dfa.guards.concat().into_iter().collect(),
        guard_starts: [0].into_iter().chain(guard_ends).collect(),
        tokens: Vec::into_iter(of_each(&|it| it.token().unwrap_or(TokenId::END).0)).collect(),
        ranks: Vec::into_iter(of_each(&|it| {
            definitions.partition_point(|other| other.rank() > it.rank()) as u32
        }))
        .collect(),
        reaches: unless_zeros(of_each(&|it| it.reach as u32)),
        functions: unless_zeros(of_each(&|it| it.function.map_or(0, |number| number + 1))),
        verbatim_tokens: verbatim.filter_map(|it| Some(it.token()?.0)).collect(),
        modes: unless_zeros(of_states),
        mode_count: (modes.definitions.len() as u32).into(),
        first_verbatim: (modes.first_verbatim as u32).into(),
        layout: layout.into_iter().collect(),
        line_starts: line_starts(dfa).into_iter().collect(),
        brackets: unless_zeros(brackets),
    };
    parts.pack()
}

/// The layout's tokens, and what each token of the grammar does to it.
fn layout(layout: Option<&Layout>, grammar: &Grammar) -> (Vec<u32>, Vec<u32>) {
    let Some(layout) = layout else {
        return (Vec::new(), Vec::new());
    };
    let mut tokens = vec![layout.newline.0];
    tokens.extend(layout.blocks.iter().flat_map(|it| [it.0.0, it.1.0]));
    let mut brackets = vec![0; run::Symbol::of_rule(0, grammar.tokens.len() as u32).0 as usize];
    for &(opening, closing) in &layout.brackets {
        brackets[opening.0 as usize] = Bracket::Opening as u32;
        brackets[closing.0 as usize] = Bracket::Closing as u32;
    }
    (tokens, brackets)
}

/// Which bytes start neither skipped text nor a line break. The layout need not scan a line that
/// starts with one to know that it is not blank.
fn line_starts(dfa: &Dfa) -> Vec<u32> {
    let Some(layout) = &dfa.patterns.layout else {
        return Vec::new();
    };
    let automaton = &dfa.automaton;
    let mut may_be_blank = Vec::from_iter(automaton.label_ids.iter().map(|&label| {
        let mut matches = automaton.labels[label as usize].matches.iter();
        matches.any(|it| {
            let token = dfa.patterns.definitions[it.definition].token();
            token.is_none_or(|it| it == layout.newline)
        })
    }));
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (state, targets) in automaton
            .transitions
            .chunks(automaton.width)
            .enumerate()
            .rev()
        {
            if !may_be_blank[state] && targets.iter().any(|&it| may_be_blank[it as usize]) {
                (may_be_blank[state], has_grown) = (true, true);
            }
        }
    }
    let starts = || (0..automaton.starts).map(DfaState::start);
    let has_token = |byte| starts().all(|it| !may_be_blank[dfa.next(it, byte).0 as usize]);
    Vec::from_iter((0..=u8::MAX).map(|byte| u32::from(byte.is_ascii() && has_token(byte))))
}

/// Most matches are punctuation or white space, and need no run of the DFA.
///
/// A byte that leads where a space does, and stays there, can be passed at once. But where the
/// match that such bytes start could go on with another byte, it has to be scanned from them.
fn first_byte(dfa: &Dfa, byte: u8) -> FirstByte {
    let in_all_modes = |byte| {
        let mut targets =
            (0..dfa.modes.first_verbatim).map(|it| dfa.next(DfaState::start(it), byte));
        targets
            .next()
            .filter(|&first| targets.all(|it| it == first))
    };
    let state = in_all_modes(byte);
    if let Some(space) = in_all_modes(b' ').filter(|&it| dfa.outcome(it) == Outcome::Skip) {
        let after_space = dfa.next(space, byte);
        if state == Some(space) && (after_space == space || is_final(dfa, space)) {
            return FirstByte::Space;
        } else if after_space != DfaState::DEAD {
            return FirstByte::ScanWithSpaces;
        }
    }
    match state.map(|state| (dfa.outcome(state), state)) {
        Some((Outcome::Token(token), state)) if is_final(dfa, state) => FirstByte::Token(token),
        _ => FirstByte::Scan,
    }
}

/// Whether no match goes on from `state`.
fn is_final(dfa: &Dfa, state: DfaState) -> bool {
    let targets = &dfa.transitions[state.0 as usize * dfa.class_count..][..dfa.class_count];
    targets.iter().all(|&target| target == DfaState::DEAD)
}
