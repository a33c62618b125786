//! Finite automata that read every phrase of a production, and more.
//!
//! A state is an item inside a *scope*. Most uses of a rule open a scope, which remembers where to
//! go on afterwards. A recursive use stays in its scope, or there would be no end of them. So a rule
//! that is complete goes on after *any* recursive use of it, and closes the scope if it is the rule
//! that opened it. The right way on is always among these, so no phrase is lost.
//!
//! Two kinds of unfolding sharpen this. The first few recursive uses may open scopes too. And the
//! automata may read a token together with its depth among brackets, up to a limit: two readings of
//! one phrase still read the same letters (see `brackets`).

use super::brackets;
use crate::model::grammar::{Facts, Grammar, ProductionId, RuleId, Symbol};
use crate::support::{Budget, IdVec, Interner, Spent, components, define_id};

/// How far to unfold.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// The greatest depth of brackets that is told from lesser ones.
    brackets: u32,
    /// How many nested recursive uses still open a scope.
    calls: u32,
}

impl Precision {
    pub const fn new(brackets: u32, calls: u32) -> Self {
        Self { brackets, calls }
    }
}

define_id! {
    /// A state: a scope, a production and a dot.
    pub(super) Place
}
define_id!(ScopeId);

/// A transition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    /// A token and its depth.
    pub letter: u32,
    pub target: Place,
    /// The position in the outermost production of the symbol that the token falls under.
    pub under: u32,
}

/// What can happen in a state, after any moves that read nothing.
#[derive(Clone, Default)]
pub(super) struct Moves {
    /// By letter.
    pub edges: Vec<Edge>,
    pub accepts: bool,
}

#[derive(Clone, Copy, Default)]
struct Scope {
    /// The rule that opened it, and where to go on when that is complete. The outermost has none.
    opener: Option<(RuleId, Place)>,
    /// The depth of brackets around it, as far as the limit.
    depth: u32,
    /// The recursive uses that opened scopes around it.
    calls: u32,
    under: u32,
}

/// The uses of rules that are recursive, counting only some uses.
struct Recursion {
    /// Whether each symbol of each production is such a use.
    at: IdVec<ProductionId, Vec<bool>>,
    /// The item after each such use of each rule.
    after: IdVec<RuleId, Vec<(ProductionId, u32)>>,
}

/// The automata of all productions, at one precision, built as far as they are asked for.
pub(super) struct Regular<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    precision: Precision,
    depths: IdVec<ProductionId, Vec<u32>>,
    has_brackets: bool,
    /// Short of the limit of depth, where uses inside brackets open scopes, and at it.
    recursion: [Recursion; 2],
    scopes: IdVec<ScopeId, Scope>,
    scope_keys: Interner,
    places: Interner,
    moves: Vec<Option<Moves>>,
}

impl<'a> Regular<'a> {
    pub fn new(
        grammar: &'a Grammar,
        facts: &'a Facts,
        precision: Precision,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        budget.spend(grammar.productions.iter().map(|it| 2 + it.rhs.len()).sum())?;
        let depths = brackets::depths(grammar, facts, budget)?;
        let outside_brackets = |production, position: usize| depths[production][position] == 0;
        let mut scope_keys = Interner::new();
        scope_keys.intern(&[]);
        Ok(Self {
            grammar,
            facts,
            precision,
            has_brackets: depths.iter().flatten().any(|&depth| depth > 0),
            recursion: [
                Recursion::new(grammar, facts, outside_brackets),
                Recursion::new(grammar, facts, |_, _| true),
            ],
            depths,
            scopes: vec![Scope::default()].into(),
            scope_keys,
            places: Interner::new(),
            moves: Vec::new(),
        })
    }

    /// Whether it unfolds only brackets, and the grammar has none.
    pub fn is_redundant(&self) -> bool {
        self.precision.brackets > 0 && self.precision.calls == 0 && !self.has_brackets
    }

    /// The initial state of the automaton of `production`.
    pub fn start(&mut self, production: ProductionId) -> Place {
        self.place(ScopeId(0), production, 0)
    }

    /// The moves of two states.
    pub fn moves(&mut self, places: [Place; 2], budget: &mut Budget) -> Result<[&Moves; 2], Spent> {
        self.moves.resize(self.places.len(), None);
        for place in places {
            if self.moves[place.0 as usize].is_none() {
                self.moves[place.0 as usize] = Some(self.close(place, budget)?);
            }
        }
        Ok(places.map(|place| {
            self.moves[place.0 as usize]
                .as_ref()
                .expect("just worked out")
        }))
    }

    fn place(&mut self, scope: ScopeId, production: ProductionId, dot: u32) -> Place {
        Place(self.places.intern(&[scope.0, production.0, dot]).0)
    }

    fn close(&mut self, start: Place, budget: &mut Budget) -> Result<Moves, Spent> {
        let (mut moves, mut seen, mut todo) = (Moves::default(), Interner::new(), vec![start]);
        while let Some(place) = todo.pop() {
            budget.spend(2)?;
            if seen.intern(&[place.0]).1 {
                self.step(place, &mut moves, &mut todo);
            }
        }
        budget.spend(moves.edges.len())?;
        moves.edges.sort_unstable();
        Ok(moves)
    }

    /// Adds what `place` reads to `moves`, and where it goes without reading to `todo`.
    fn step(&mut self, place: Place, moves: &mut Moves, todo: &mut Vec<Place>) {
        let id = ScopeId(self.places.field(place.0, 0));
        let production = ProductionId(self.places.field(place.0, 1));
        let dot = self.places.field(place.0, 2);
        let (scope, definition) = (self.scopes[id], &self.grammar.productions[production]);
        let recursion = &self.recursion[usize::from(scope.depth == self.precision.brackets)];
        let stays = scope.opener.is_some() && scope.calls == self.precision.calls;
        let Some(&symbol) = definition.rhs.get(dot as usize) else {
            match scope.opener {
                None => moves.accepts = true,
                Some((rule, next)) if rule == definition.lhs => todo.push(next),
                Some(_) => {}
            }
            for &(user, dot) in recursion.after[definition.lhs].iter().filter(|_| stays) {
                todo.push(Place(self.places.intern(&[id.0, user.0, dot]).0));
            }
            return;
        };
        let recursive = scope.opener.is_some() && recursion.at[production][dot as usize];
        let depth = scope.depth + self.depths[production][dot as usize];
        let depth = depth.min(self.precision.brackets);
        let under = if scope.opener.is_none() {
            dot
        } else {
            scope.under
        };
        let next = self.place(id, production, dot + 1);
        let rule = match symbol {
            Symbol::Rule(rule) => rule,
            Symbol::Token(token) => {
                return moves.edges.push(Edge {
                    letter: token.0 * (self.precision.brackets + 1) + depth,
                    target: next,
                    under,
                });
            }
        };
        let mut inner = id;
        if !(recursive && stays) {
            let (known, is_new) = self.scope_keys.intern(&[next.0]);
            inner = ScopeId(known);
            if is_new {
                self.scopes.push(Scope {
                    opener: Some((rule, next)),
                    depth,
                    calls: scope.calls + u32::from(recursive),
                    under,
                });
            }
        }
        for &production in &self.facts.useful[rule] {
            todo.push(self.place(inner, production, 0));
        }
    }
}

impl Recursion {
    fn new(grammar: &Grammar, facts: &Facts, counts: impl Fn(ProductionId, usize) -> bool) -> Self {
        let (mut uses, mut edges) = (Vec::new(), vec![Vec::new(); grammar.rules.len()]);
        for &id in facts.useful.iter().flatten() {
            let production = &grammar.productions[id];
            for (position, &symbol) in production.rhs.iter().enumerate() {
                if let (Symbol::Rule(rule), true) = (symbol, counts(id, position)) {
                    uses.push((id, position, rule));
                    edges[production.lhs.0 as usize].push(rule.0);
                }
            }
        }
        let mut component = IdVec::<RuleId, _>::filled(0, grammar.rules.len());
        for (number, members) in components(&edges).iter().enumerate() {
            members
                .iter()
                .for_each(|&rule| component[RuleId(rule)] = number);
        }
        let mut recursion = Self {
            at: grammar
                .productions
                .iter()
                .map(|it| vec![false; it.rhs.len()])
                .collect(),
            after: IdVec::filled(Vec::new(), grammar.rules.len()),
        };
        for (id, position, rule) in uses {
            if component[rule] == component[grammar.productions[id].lhs] {
                recursion.at[id][position] = true;
                recursion.after[rule].push((id, position as u32 + 1));
            }
        }
        recursion
    }
}
