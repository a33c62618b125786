//! `univocal trace`: the paper's own search, with its guesses and validations in its notation.

use crate::notation::{self, label, legend};
use crate::select;
use crate::terminal::Output;
use clap::ArgMatches;
use std::collections::{BTreeSet, HashSet};
use univocal_core::build::lr::{Action, Conflict};
use univocal_core::build::sr::{Configuration, SrAutomaton};
use univocal_core::decide::ambiguity::search::reference::{
    Analysis, Conclusion, Failure, Reference, Stage, WayOut,
};
use univocal_core::explain::count;
use univocal_core::model::grammar::{Grammar, ProductionId, Symbol, TokenId};
use univocal_core::support::Spent;

/// The most members of one set that are printed.
const MAX_MEMBERS: usize = 100;

/// A set that fits in so many columns stays on one line.
const WIDTH: usize = 60;

pub(crate) fn run(matches: &ArgMatches, out: &mut Output) -> Result<(), String> {
    let bounds =
        ["l1", "l2"].map(|it| *matches.get_one::<u32>(it).expect("it has a default") as usize);
    let steps = *matches.get_one("steps").expect("it has a default");
    select::with_table(matches, |subject, only| {
        let automaton = SrAutomaton::new(subject.grammar(), &subject.review().table);
        let mut trace = Trace {
            grammar: subject.grammar(),
            bounds,
            text: String::new(),
            productions: BTreeSet::new(),
        };
        let ending = trace.search(&automaton, only, steps).unwrap_or_else(|Spent| {
            let steps = count(steps as usize, "step");
            format!("stopped after {steps}; raise `--steps`, lower `--l1` and `--l2`, or pick one `--conflict`")
        });
        for &id in &trace.productions {
            out.print(&(legend(trace.grammar, id) + "\n"));
        }
        out.print(&format!(
            "{}{}{ending}\n",
            trace.text,
            if trace.text.is_empty() { "" } else { "\n" }
        ));
        Ok(())
    })
}

struct Trace<'a> {
    grammar: &'a Grammar,
    /// `l1` and `l2`.
    bounds: [usize; 2],
    text: String,
    /// Those that the text mentions.
    productions: BTreeSet<ProductionId>,
}

impl Trace<'_> {
    /// Analyses each conflict, or `only` one, from each entry point. Returns what that shows.
    fn search(
        &mut self,
        automaton: &SrAutomaton,
        only: Option<usize>,
        steps: u64,
    ) -> Result<String, Spent> {
        let (grammar, conflicts) = (self.grammar, &automaton.table.conflicts);
        if conflicts.is_empty() {
            return Ok("unambiguous: the table has no conflict".into());
        }
        let mut reference = Reference::new(automaton, steps)?;
        let (mut ambiguous, mut open) = (false, false);
        for position in only.map_or(0..conflicts.len(), |it| it..it + 1) {
            for entry in grammar.entries.ids() {
                let conflict = &conflicts[position];
                self.heading(position, conflict);
                if grammar.entries.len() > 1 {
                    let rule = notation::name(grammar, Symbol::Rule(grammar.entry_rule(entry)));
                    self.line(&format!(
                        "from state {}, for {rule}",
                        automaton.table.initial(entry).0
                    ));
                }
                let analysis = reference.analyse(entry, conflict, self.bounds[0], self.bounds[1]);
                self.analysis(&analysis)?;
                ambiguous |= matches!(analysis.conclusion, Conclusion::Ambiguous(..));
                open |= analysis.conclusion == Conclusion::Undecided;
            }
        }
        let [l1, l2] = self.bounds;
        Ok(match (ambiguous, open) {
            (true, _) => "ambiguous".into(),
            (_, true) => format!("undecided with l1 = {l1} and l2 = {l2}"),
            _ if only.is_some() && conflicts.len() > 1 => {
                "the other conflicts were not analysed".into()
            }
            _ => "unambiguous: every conflict is harmless".into(),
        })
    }

    fn heading(&mut self, position: usize, conflict: &Conflict) {
        let actions = conflict.actions.iter().map(|&action| match action {
            Action::Shift => "shift".into(),
            Action::Reduce(id) => format!("reduce by {}", self.production(id)),
        });
        let actions = Vec::from_iter(actions).join(", or ");
        let (number, state, token) = (position + 1, conflict.state.0, self.word(&[conflict.token]));
        self.text += &format!("\nconflict {number}, in state {state} on {token}: {actions}\n");
    }

    /// Writes down the sets that were completed, and fails if that is not all of them.
    fn analysis(&mut self, analysis: &Analysis) -> Result<(), Spent> {
        let past = |stage| {
            if analysis.stage > stage {
                Ok(())
            } else {
                Err(Spent)
            }
        };
        past(Stage::Gr)?;
        self.set("R ∈", &analysis.r, |_, state| state.0.to_string());
        // The paper's example leaves out the state that a guess ends in.
        let mut seen = HashSet::new();
        let mut words = Vec::from_iter(
            analysis
                .gr
                .iter()
                .map(|it| &it.0)
                .filter(|it| seen.insert(*it)),
        );
        words.sort_by_key(|word| word.len());
        self.set("GR =", &words, |trace, word| trace.word(word));
        past(Stage::Vr)?;
        self.set("VR =", &analysis.vr, Self::configuration);
        past(Stage::Vqs)?;
        self.set("VQs =", &analysis.vqs, |trace, pair| {
            let [first, second] = pair.each_ref().map(|it| trace.configuration(it));
            format!("({first}, {second})")
        });
        self.ways_out(analysis);
        past(Stage::WaysOut)?;
        let ending = match &analysis.conclusion {
            Conclusion::Ambiguous(_, [run, _]) => {
                format!(
                    "{} has two derivations",
                    self.word(&run.word[..run.word.len() - 1])
                )
            }
            Conclusion::Unambiguous => "harmless: no greater bound gives another guess".into(),
            Conclusion::Undecided => "open: greater bounds may give more guesses".into(),
        };
        self.line(&ending);
        Ok(())
    }

    /// Of very many pairs, the first few and the last, which is the one that may have succeeded.
    fn ways_out(&mut self, analysis: &Analysis) {
        let all = &analysis.ways_out;
        for (position, way) in all.iter().enumerate() {
            if position < MAX_MEMBERS || position + 1 == all.len() {
                self.way_out(analysis, way, position + 1 == all.len());
            } else if position == MAX_MEMBERS {
                self.line(&format!(
                    "… {} fail too",
                    count(all.len() - 1 - position, "more pair")
                ));
            }
        }
    }

    fn way_out(&mut self, analysis: &Analysis, way: &WayOut, is_last: bool) {
        let [first, second] = analysis.vqs[way.pair].each_ref().map(|it| it.top().0);
        let (pair, last, l2) = (way.pair + 1, way.last.0, self.bounds[1]);
        let name = format!("pair {pair}: guess({first}, {last}, {l2}) =");
        self.set(&name, &way.guesses, |trace, word| trace.word(word));
        let accepted = match &analysis.conclusion {
            Conclusion::Ambiguous(_, accepted) if is_last => Some(accepted),
            _ => None,
        };
        for (word, failure) in way.guesses.iter().zip(&way.failures).take(MAX_MEMBERS) {
            let why = match failure {
                Failure::Unmatched => format!("does not lead from {second} to {last}"),
                Failure::Invalid(0) => "fails to validate from the first".into(),
                Failure::Invalid(_) => "fails to validate from the second".into(),
            };
            self.line(&format!("  {} {why}", self.word(word)));
        }
        if let Some(accepted) = accepted {
            let word = self.word(&way.guesses[way.failures.len()]);
            self.line(&format!("  {word} validates from both:"));
            for configuration in accepted {
                let configuration = self.configuration(configuration);
                self.line(&format!("    {configuration}"));
            }
        }
    }

    fn set<T>(&mut self, name: &str, members: &[T], show: impl Fn(&mut Self, &T) -> String) {
        let mut shown = Vec::from_iter(members.iter().take(MAX_MEMBERS).map(|it| show(self, it)));
        if let Some(more @ 1..) = members.len().checked_sub(MAX_MEMBERS) {
            shown.push(format!("… {more} more"));
        }
        let inline = shown.join(", ");
        self.line(&match inline.chars().count() {
            0 => format!("{name} ∅"),
            1..=WIDTH => format!("{name} {{{inline}}}"),
            _ => format!("{name} {{\n    {}\n  }}", shown.join(",\n    ")),
        });
    }

    /// Each that is shown has just shifted or not moved at all, so it has no prospective symbol.
    fn configuration(&mut self, it: &Configuration) -> String {
        let states = Vec::from_iter(it.states.iter().map(|state| state.0.to_string()));
        let productions = Vec::from_iter(it.productions.iter().map(|&id| self.production(id)));
        format!(
            "⟨ε, [{}], {}, [{}]⟩",
            states.join(","),
            self.word(&it.word),
            productions.join(",")
        )
    }

    fn production(&mut self, id: ProductionId) -> String {
        self.productions.insert(id);
        label(self.grammar, id)
    }

    fn word(&self, word: &[TokenId]) -> String {
        notation::string(self.grammar, word.iter().map(|&it| Symbol::Token(it)))
    }

    fn line(&mut self, line: &str) {
        self.text += &format!("  {line}\n");
    }
}
