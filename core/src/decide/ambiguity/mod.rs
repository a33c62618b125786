//! Settles each conflict of a table: ambiguous with a word, harmless with a proof, or open.
//!
//! [`search`] finds words, [`proof`] shows that there are none, and a `walk` may do either.
//! `schedule` gives them their turns.

pub mod proof;
mod schedule;
pub mod search;
mod standing;
pub mod walk;

pub use schedule::{Method, TURNS, Turn};

use crate::build::lr::{Table, TableKind};
use crate::build::sr::SrAutomaton;
use crate::model::grammar::Grammar;
use crate::model::verdict::{Bounds, Outcome, Proof, Report};
use crate::support::{Budget, Rng, sort_by_rank};
use proof::{Overlap, gone_under_lr1, is_deterministic};
use schedule::Schedule;
use search::{Findings, Sampler, Sweep, offer_typable};
use standing::Standing;
use walk::{Ending, Group, Plan, Terrain, walk};

/// Once the verdict is known, at most one part in this many of the steps goes to further words.
const AFTER_VERDICT: u64 = 4;

/// A table with no more states than this shows its words early, so proofs get most of its steps.
const FEW_STATES: usize = 150;

/// With no more conflicts than this, all groups are taken apart once the verdict is known.
const FEW_CONFLICTS: usize = 256;

/// The steps for each last look at the words. They are apart from the bounds, which may be spent.
const POLISH_STEPS: u64 = 50_000;

/// Checks `table`, which is that of `grammar`.
pub fn check(grammar: &Grammar, table: &Table, bounds: Bounds) -> Report {
    check_with(grammar, table, bounds, &mut |_| {})
}

/// As [`check`], and tells `progress` now and then how many steps are spent.
pub fn check_with(
    grammar: &Grammar,
    table: &Table,
    bounds: Bounds,
    progress: &mut dyn FnMut(u64),
) -> Report {
    check_by(&TURNS, grammar, table, bounds, progress)
}

/// As [`check_with`], by `turns` alone.
pub fn check_by(
    turns: &[Turn],
    grammar: &Grammar,
    table: &Table,
    bounds: Bounds,
    progress: &mut dyn FnMut(u64),
) -> Report {
    let mut budget = Budget::new(bounds.steps);
    let mut report = Report {
        outcomes: vec![Outcome::Open; table.conflicts.len()],
        ambiguities: Vec::new(),
        covered_len: 0,
        steps: 0,
    };
    if !is_deterministic(table) {
        let automaton = SrAutomaton::new(grammar, table);
        let mut check = Check::new(&automaton, bounds, &mut budget);
        check.run(turns, &mut budget, progress);
        check.polish(turns);
        report = check.report();
    }
    report.steps = budget.used();
    report
}

struct Check<'a> {
    table: &'a Table,
    bounds: Bounds,
    findings: Findings<'a>,
    terrain: Terrain<'a>,
    overlap: Overlap<'a>,
    sampler: Sampler<'a>,
    sweep: Sweep,
    /// The groups that are not yet cleared.
    groups: Vec<Group>,
    /// Whether every pair of actions got one. If not, a walk covers the words of no length.
    has_all_groups: bool,
    /// One for each conflict.
    standings: Vec<Standing>,
    covered_len: u32,
}

impl<'a> Check<'a> {
    fn new(automaton: &'a SrAutomaton<'a>, bounds: Bounds, budget: &mut Budget) -> Self {
        let (table, findings) = (automaton.table, Findings::new(automaton, bounds.max_len));
        let (groups, has_all_groups) =
            budget.lend(bounds.steps / 8, |budget| Group::all(table, budget));
        Self {
            table,
            bounds,
            terrain: Terrain::new(automaton),
            overlap: Overlap::new(automaton.grammar, &table.facts),
            sampler: Sampler::new(&findings),
            sweep: Sweep::default(),
            findings,
            groups,
            has_all_groups,
            standings: table
                .conflicts
                .iter()
                .map(|it| Standing::new(it, &table.tiebreaks))
                .collect(),
            covered_len: 0,
        }
    }

    fn run(&mut self, turns: &[Turn], budget: &mut Budget, progress: &mut dyn FnMut(u64)) {
        let mut turns = turns.to_vec();
        if let TableKind::Lr1 | TableKind::Minimal = self.table.kind {
            turns.retain(|turn| turn.method != Method::Lr1);
        }
        if self.bounds.first_only {
            sort_by_rank(&mut turns, &|turn| turn.method.only_proves().into());
        }
        let mut schedule = Schedule::new(turns, self.bounds.steps);
        if self.table.states.len() <= FEW_STATES {
            schedule.favour(Method::only_proves, 8);
        }
        let mut has_verdict = false;
        while !self.is_done()
            && let Some((turn, steps)) = schedule.next(budget.used())
        {
            if budget.lend(steps, |budget| self.apply(turn.method, budget)) {
                schedule.repeat(turn);
            } else {
                schedule.retire(turn);
            }
            // The walk by length settles many conflicts at once, and shortens the words too.
            if self.findings.count() > 0 && !std::mem::replace(&mut has_verdict, true) {
                schedule.favour(|method| method == Method::Walk(Plan::ByLength), 16);
                schedule.end_by(budget.used() + self.bounds.steps / AFTER_VERDICT);
            }
            progress(budget.used());
        }
    }

    /// Makes the words plainer, where that is cheap. It cannot change the verdict.
    fn polish(&mut self, turns: &[Turn]) {
        // Under precedence the walk can miss a shorter word: of two ways to one pair it keeps only
        // the first, which may be the one that precedence forbids.
        let sweeps = turns.iter().any(|it| it.method == Method::Sweep) && !self.bounds.first_only;
        if sweeps && self.findings.count() > 0 && !self.table.settled.is_empty() {
            _ = self
                .sweep
                .run(&mut self.findings, &mut Budget::new(POLISH_STEPS));
        }
        _ = offer_typable(&mut self.findings, &mut Budget::new(POLISH_STEPS));
    }

    fn is_open(&self, conflict: usize) -> bool {
        !self.standings[conflict].is_proved() && self.findings.len_of(conflict).is_none()
    }

    fn is_done(&self) -> bool {
        (self.bounds.first_only && self.findings.count() > 0)
            || self.standings.iter().all(Standing::is_final)
    }

    /// Says whether another turn of `method` could settle more.
    fn apply(&mut self, method: Method, budget: &mut Budget) -> bool {
        let open: Vec<usize> = (0..self.standings.len())
            .filter(|&it| self.is_open(it))
            .collect();
        budget.charge(1 + self.standings.len() / 8 + self.groups.len());
        match method {
            Method::Walk(plan) => return self.walk(plan, budget),
            Method::Sweep => {
                let swept = self.sweep.run(&mut self.findings, budget);
                self.covered_len = self.covered_len.max(self.sweep.covered_len);
                return swept.is_err();
            }
            _ if open.is_empty() => return false,
            Method::Lr1 => {
                let gone = gone_under_lr1(self.findings.automaton.grammar, self.table, budget);
                open.into_iter()
                    .filter(|&it| gone[it])
                    .for_each(|it| self.standings[it].prove(Proof::Lr1));
            }
            Method::Overlap => {
                for conflict in open {
                    match self.overlap.proves(&self.table.conflicts[conflict], budget) {
                        Ok(true) => self.standings[conflict].prove(Proof::NoOverlap),
                        Ok(false) => {}
                        Err(_) => break,
                    }
                }
            }
            Method::Sample => return self.sample(budget),
        }
        budget.is_spent()
    }

    /// Samples group by group, so that a group of many conflicts gets no more turns than another.
    fn sample(&mut self, budget: &mut Budget) -> bool {
        let mut groups: Vec<Vec<usize>> =
            self.groups.iter().map(|it| it.conflicts.clone()).collect();
        let mut rng = Rng::new(budget.left());
        let known = self.findings.count();
        // The first word ends the turn: from then on the budget is smaller.
        while !groups.is_empty() && !budget.is_spent() && (known > 0 || self.findings.count() == 0)
        {
            let group = rng.below(groups.len());
            let member = rng.below(groups[group].len());
            let conflict = groups[group][member];
            if self.is_open(conflict) {
                // A phrase that is too large spends only its own part of the budget.
                _ = self.sampler.sample(
                    &self.table.conflicts[conflict],
                    &mut self.findings,
                    budget,
                );
            } else {
                groups[group].swap_remove(member);
                if groups[group].is_empty() {
                    groups.swap_remove(group);
                }
            }
        }
        !groups.is_empty()
    }

    fn walk(&mut self, plan: Plan, budget: &mut Budget) -> bool {
        let (wanted, others) = self.regroup(plan);
        self.groups = others;
        // A word for an open conflict, or a proof, is worth more than a shorter word.
        let has_word = |group: &Group| group.shortest(&self.findings).is_some();
        let (with_words, open): (Vec<_>, Vec<_>) = wanted.into_iter().partition(has_word);
        let steps = budget.left()
            - if with_words.is_empty() {
                0
            } else {
                budget.left() / 4
            };
        let goes_on = budget.lend(steps, |budget| self.walk_from(open, plan, budget));
        self.walk_from(with_words, plan, budget) || goes_on
    }

    fn walk_from(&mut self, wanted: Vec<Group>, plan: Plan, budget: &mut Budget) -> bool {
        if wanted.is_empty() {
            return false;
        }
        let known = self.findings.count();
        let how = (plan, self.bounds.first_only);
        let walked = walk(&mut self.terrain, &mut self.findings, &wanted, how, budget);
        if self.has_all_groups {
            self.covered_len = self.covered_len.max(walked.covered_len);
        }
        let has_shortest = walked.endings.contains(&Ending::Shortest);
        let proof = match plan {
            Plan::Forgetful { .. } => Proof::Noncanonical,
            _ => Proof::Exhausted,
        };
        for (group, ending) in wanted.into_iter().zip(walked.endings) {
            let shortest = group.shortest(&self.findings);
            for &conflict in &group.conflicts {
                let standing = &mut self.standings[conflict];
                match ending {
                    Ending::Clear => standing.prove_pair(proof),
                    Ending::Shortest => {
                        standing.has_shortest_word |= self.findings.len_of(conflict) == shortest;
                    }
                    Ending::Unfinished => {}
                }
            }
            if ending != Ending::Clear {
                self.groups.push(group);
            }
        }
        // A word ends its group's walk, and leaves the group's other conflicts for the next.
        budget.is_spent() || self.findings.count() > known || has_shortest
    }

    /// The groups that a walk by `plan` should start from, and the others. A walk ends a group at
    /// its first word, so a group whose shortest word is known is taken apart.
    fn regroup(&mut self, plan: Plan) -> (Vec<Group>, Vec<Group>) {
        let splits_all = self.findings.count() > 0 && self.standings.len() <= FEW_CONFLICTS;
        let mut groups = Vec::new();
        for mut group in std::mem::take(&mut self.groups) {
            let has_shortest = group
                .conflicts
                .iter()
                .any(|&it| self.standings[it].has_shortest_word);
            group.conflicts.retain(|&it| !self.standings[it].is_final());
            let has_word = group.shortest(&self.findings).is_some();
            if splits_all || has_shortest || (has_word && plan != Plan::ByLength) {
                groups.extend(group.split());
            } else if !group.conflicts.is_empty() {
                groups.push(group);
            }
        }
        let is_wanted = |group: &Group| plan == Plan::ByLength || self.is_open(group.conflicts[0]);
        groups.into_iter().partition(is_wanted)
    }

    fn report(self) -> Report {
        let mut outcomes: Vec<_> = self.standings.iter().map(Standing::outcome).collect();
        let ambiguities = self.findings.into_words();
        for (position, ambiguity) in ambiguities.iter().enumerate() {
            let outcome = &mut outcomes[ambiguity.conflict];
            debug_assert_eq!(*outcome, Outcome::Open, "a replayed word refutes a proof");
            *outcome = Outcome::Ambiguous(position);
        }
        Report {
            covered_len: match ambiguities.is_empty() {
                true => self.covered_len.min(self.bounds.max_len.saturating_add(1)),
                false => 0,
            },
            outcomes,
            ambiguities,
            steps: 0,
        }
    }
}
