//! A lexer's DFA as code, which runs faster than its table.
//!
//! The code covers the states nearest the starts. It reads ASCII, and has the loops that take in all
//! other characters alike, as strings and comments do. Anywhere else it hands over to the table.

use super::words::Words;
use indexmap::{IndexMap, IndexSet};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::ops::RangeInclusive;
use univocal_core::build::lexer::{Dfa, DfaState};

/// This many states get code. More would slow the build.
const MOST_STATES: usize = 200;

/// So many modes do. The others are rare, or have few and long tokens.
const MOST_MODES: usize = 4;

/// A state that has one way in is written in that place, down to this depth. So is the first state
/// of each token, whatever else leads to it.
const MOST_NESTING: usize = 8;

/// A loop over more ranges than this is no quicker for testing eight bytes at once.
const MOST_RANGES: usize = 5;

/// The bytes of every character beyond ASCII, as Unicode's table of well-formed UTF-8 has them.
const BEYOND_ASCII: [&[RangeInclusive<u8>]; 8] = {
    const REST: RangeInclusive<u8> = 0x80..=0xbf;
    [
        &[0xc2..=0xdf, REST],
        &[0xe0..=0xe0, 0xa0..=0xbf, REST],
        &[0xe1..=0xec, REST, REST],
        &[0xed..=0xed, 0x80..=0x9f, REST],
        &[0xee..=0xef, REST, REST],
        &[0xf0..=0xf0, 0x90..=0xbf, REST, REST],
        &[0xf1..=0xf3, REST, REST, REST],
        &[0xf4..=0xf4, 0x80..=0x8f, REST, REST],
    ]
};

/// The first and the last byte of each range.
type Ranges = Vec<(u8, u8)>;

/// The ways out of one state.
#[derive(Default)]
struct Moves {
    /// The bytes that lead back to it.
    looping: Ranges,
    /// The ASCII bytes that lead to each other state.
    onward: IndexMap<DfaState, Ranges>,
    /// Whether the table must take over at a byte beyond ASCII.
    needs_table: bool,
}

/// The method `Grammar::scan`.
pub fn method(runtime: &TokenStream, dfa: &Dfa) -> TokenStream {
    let modes = dfa.modes.first_verbatim.min(MOST_MODES);
    let starts = (0..modes).map(DfaState::start);
    let fits = |words: &Words| moves(dfa, words.name).looping.len() <= MOST_RANGES;
    let words = starts
        .filter_map(|start| Some((start, Words::new(dfa, start).filter(fits)?)))
        .collect();
    let mut scanner = Scanner {
        runtime,
        dfa,
        moves: &explore(dfa, modes, &words),
        words: &words,
        arms: IndexSet::new(),
    };
    let mut start = scanner.state(DfaState::start(0), 0);
    let mode = match dfa.modes.definitions.len() {
        1 => quote!(_),
        _ => {
            let others = (1..modes).map(|mode| scanner.state(DfaState::start(mode), 0));
            let numbers = 1..modes as u32;
            start = quote! {
                match __mode.0 {
                    0 => { #start }
                    #(#numbers => { #others })*
                    _ => return self.scan_from(__cursor, __mode.start()),
                }
            };
            quote!(__mode)
        }
    };
    let mut arms = Vec::new();
    while let Some(&state) = scanner.arms.get_index(arms.len()) {
        let (number, code) = (state.0, scanner.state(state, 1));
        arms.push(quote!(#number => { #code }));
    }
    let body = match arms.is_empty() {
        true => start,
        false => quote! {
            let mut __state: ::core::primitive::u32;
            #start
            loop {
                match __state {
                    #(#arms)*
                    _ => ::core::unreachable!(),
                }
            }
        },
    };
    quote! {
        #[inline(always)]
        fn scan(self, __cursor: &mut #runtime::Cursor<'_>, #mode: #runtime::Mode) -> ::core::primitive::u32 {
            #body
        }
    }
}

/// The first states that ASCII leads to in so many `modes`, but for those of `words`.
fn explore(
    dfa: &Dfa,
    modes: usize,
    words: &IndexMap<DfaState, Words>,
) -> IndexMap<DfaState, Moves> {
    let (mut states, mut found) = (
        IndexSet::<_>::from_iter((0..modes).map(DfaState::start)),
        IndexMap::new(),
    );
    while let Some(&state) = states
        .get_index(found.len())
        .filter(|_| found.len() < MOST_STATES)
    {
        let taken = words.get(&state).map_or(&[][..], |it| &it.firsts);
        let moves = moves_but(dfa, state, taken);
        states.extend(moves.onward.keys());
        found.insert(state, moves);
    }
    found
}

fn moves(dfa: &Dfa, state: DfaState) -> Moves {
    moves_but(dfa, state, &[])
}

/// The moves on other bytes than those `taken`.
fn moves_but(dfa: &Dfa, state: DfaState, taken: &[u8]) -> Moves {
    let mut moves = Moves::default();
    let mut targets = Vec::from_iter((0..0x80).map(|byte| (byte, dfa.next(state, byte))));
    taken
        .iter()
        .for_each(|&byte| targets[usize::from(byte)].1 = DfaState::DEAD);
    for run in targets.chunk_by(|one, other| one.1 == other.1) {
        let (range, target) = ((run[0].0, run[run.len() - 1].0), run[0].1);
        if target == state {
            moves.looping.push(range);
        } else if target != DfaState::DEAD {
            moves.onward.entry(target).or_default().push(range);
        }
    }
    if (0x80..=0xff).any(|byte| dfa.next(state, byte) != DfaState::DEAD) {
        let loops = |bytes: &&[_]| only_target(dfa, state, bytes) == Some(state);
        match BEYOND_ASCII.iter().all(loops) {
            true => moves.looping.push((0x80, 0xff)),
            false => moves.needs_table = true,
        }
    }
    moves
}

/// The state that every choice of `bytes` leads to, if they all take one path.
fn only_target(dfa: &Dfa, from: DfaState, bytes: &[RangeInclusive<u8>]) -> Option<DfaState> {
    bytes.iter().try_fold(from, |state, range| {
        let target = dfa.next(state, *range.start());
        let is_shared = range.clone().all(|byte| dfa.next(state, byte) == target);
        is_shared.then_some(target)
    })
}

struct Scanner<'a> {
    runtime: &'a TokenStream,
    dfa: &'a Dfa,
    moves: &'a IndexMap<DfaState, Moves>,
    /// By the start of their mode.
    words: &'a IndexMap<DfaState, Words>,
    /// The states that need an arm of their own in the outer `match`.
    arms: IndexSet<DfaState>,
}

impl Scanner<'_> {
    /// The code for `state`. It returns, or sets `__state`.
    fn state(&mut self, state: DfaState, nesting: usize) -> TokenStream {
        let (moves, accept) = (&self.moves[&state], self.dfa.outcome(state));
        let (runtime, word) = (
            self.runtime,
            self.words.get(&state).map(|it| self.word(state, it)),
        );
        let looping = match moves.looping.len() {
            0 => quote!(),
            1..=MOST_RANGES => {
                let ranges = moves
                    .looping
                    .iter()
                    .map(|(low, high)| quote!((#low, #high)));
                quote!(__cursor.pass(&[#(#ranges),*]);)
            }
            _ => {
                let bytes = pattern(&moves.looping);
                quote!(while let #bytes = __cursor.peek() { __cursor.bump(); })
            }
        };
        let onward = moves.onward.iter().map(|(&target, ranges)| {
            let (bytes, code) = (pattern(ranges), self.enter(target, nesting + 1));
            quote!(#bytes => { __cursor.bump(); #code })
        });
        let (number, accept) = (state.0, accept.encode());
        let table = moves.needs_table.then(
            || quote!(0x80..=0xff => return self.scan_from(__cursor, #runtime::LexState(#number)),),
        );
        if moves.onward.is_empty() && table.is_none() && word.is_none() {
            return quote!(#looping return #accept;);
        }
        quote! {
            #looping
            match __cursor.peek() {
                #word
                #(#onward)*
                #table
                _ => return #accept,
            }
        }
    }

    /// The arm of the state `start` for its `words`.
    fn word(&self, start: DfaState, words: &Words) -> TokenStream {
        let (runtime, start, name) = (self.runtime, start.0, self.dfa.outcome(words.name).encode());
        let firsts = words.firsts.chunk_by(|one, other| one + 1 == *other);
        let firsts = pattern(&firsts.map(|run| (run[0], run[run.len() - 1])).collect());
        let ranges = moves(self.dfa, words.name)
            .looping
            .into_iter()
            .filter(|it| it.0 < 0x80);
        let ranges = ranges.map(|(low, high)| quote!((#low, #high)));
        let entries = words
            .entries
            .iter()
            .map(|(key, outcome)| quote!((#key, #outcome)));
        let (multiplier, slots) = (words.multiplier, Literal::byte_string(&words.slots));
        let keywords = quote!(#runtime::Keywords { entries: &[#(#entries),*], multiplier: #multiplier, slots: #slots });
        quote! {
            #firsts => return match __cursor.word(&[#(#ranges),*], &#keywords, #name) {
                ::core::option::Option::Some(__outcome) => __outcome,
                ::core::option::Option::None => self.scan_from(__cursor, #runtime::LexState(#start)),
            },
        }
    }

    fn enter(&mut self, state: DfaState, nesting: usize) -> TokenStream {
        if !self.moves.contains_key(&state) {
            let (runtime, number) = (self.runtime, state.0);
            return quote!(return self.scan_from(__cursor, #runtime::LexState(#number)););
        }
        let ways_in = self
            .moves
            .values()
            .filter(|it| it.onward.contains_key(&state));
        let has_one_way_in = ways_in.count() == 1;
        let Moves {
            looping, onward, ..
        } = &self.moves[&state];
        if nesting == 1
            || has_one_way_in && nesting <= MOST_NESTING
            || looping.is_empty() && onward.is_empty()
        {
            return self.state(state, nesting);
        }
        self.arms.insert(state);
        let number = state.0;
        quote!(__state = #number;)
    }
}

fn pattern(ranges: &Ranges) -> TokenStream {
    let ranges = ranges.iter().map(|&(low, high)| {
        let (low, high) = (Literal::u8_unsuffixed(low), Literal::u8_unsuffixed(high));
        quote!(#low..=#high)
    });
    quote!(#(#ranges)|*)
}
