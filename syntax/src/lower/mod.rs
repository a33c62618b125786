//! Expands a grammar as written to plain productions with typed values.
//!
//! `resolve` makes `term`s of expressions, `expand` spells terms out, and `actions` ties the
//! results to the author's code. The end marker stands in for a symbol that is a mistake.

mod actions;
mod barren;
mod endless;
mod expand;
mod resolve;
mod term;
mod tokens;

use super::ast::File;
use super::limits::{Limit, PRODUCTIONS, STEPS};
use super::reporter::Reporter;
use super::scope::{Meaning, Origin, Scope};
use super::spec::{Action, ActionId, Fragments, Lexer, Spec, Type, Value};
use expand::{Helper, Way};
use indexmap::IndexMap;
use proc_macro2::TokenStream;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;
use term::Term;
use univocal_core::export::Errors;
use univocal_core::model::diagnostic::Site;
use univocal_core::model::grammar::{Production, ProductionId, RuleId, TokenId};
use univocal_core::support::IdVec;

pub fn lower<'f>(
    file: &'f File,
    scope: Scope<'f>,
    krate: &TokenStream,
    reporter: &mut Reporter,
) -> (Spec, Fragments) {
    let mut lowering = Lowering {
        file,
        krate,
        endless: endless::endless_rules(file, &scope, reporter),
        token_types: tokens::types(file, &scope),
        rule_types: vec![Type::unit()].into(),
        values: IdVec::default(),
        actions: IdVec::default(),
        instances: IndexMap::new(),
        helpers: IndexMap::new(),
        open_helpers: BinaryHeap::new(),
        template_instances: 0,
        steps: 0,
        unknowns: 0,
        is_too_large: false,
        is_closed: false,
        scope,
        reporter,
    };
    lowering.declare_rules();
    lowering.define_rules();
    lowering.define_helpers();
    let spare = lowering.spare_actions();
    let spec = lowering.finish();
    let external = match &spec.lexer {
        Lexer::External(tokens) => tokens.clone(),
        Lexer::Generated(_) => Vec::new(),
    };
    let fragments = Fragments {
        actions: spec.actions.iter().cloned().chain(spare).collect(),
        scanning_functions: spec.scanning_functions.clone(),
        external,
    };
    (spec, fragments)
}

struct Lowering<'a, 'f> {
    file: &'f File,
    scope: Scope<'f>,
    krate: &'a TokenStream,
    reporter: &'a mut Reporter,
    /// Whether each of the file's rules would have instances without end.
    endless: Vec<bool>,
    token_types: IdVec<TokenId, Type>,
    rule_types: IdVec<RuleId, Type>,
    values: IdVec<ProductionId, Value>,
    actions: IdVec<ActionId, Action>,
    /// By the definition and the keys of the arguments.
    instances: IndexMap<(usize, Vec<String>), Rc<Instance>>,
    /// By the key of the term.
    helpers: IndexMap<String, Helper>,
    /// The depth and the position of each helper that has no productions yet.
    open_helpers: BinaryHeap<(usize, Reverse<usize>)>,
    /// How many instances have arguments.
    template_instances: usize,
    /// The work so far: about one step for each symbol resolved or laid out.
    steps: usize,
    /// How many symbols a mistake has left unknown, or of unknown type.
    unknowns: usize,
    is_too_large: bool,
    /// Whether the grammar is complete, so that it takes no further instance.
    is_closed: bool,
}

/// A rule with arguments for its parameters, if it has any.
struct Instance {
    rule: RuleId,
    /// Its position in the file.
    definition: usize,
    arguments: Vec<Rc<Term>>,
}

impl Lowering<'_, '_> {
    /// Declares the rules without parameters, in the order written.
    fn declare_rules(&mut self) {
        for (position, written) in self.file.rules.iter().enumerate() {
            let meaning = self.scope.meaning(&written.name);
            if matches!(meaning, Some(Meaning::Rule(first)) if first == position)
                && let Some(rule) = self.instance(position, Vec::new(), written.name.site)
                && written.is_entry()
            {
                self.scope.grammar.add_entry(rule);
                self.values.push(Value::Symbol(0));
            }
        }
    }

    /// Lowers each instance's alternatives, which may ask for further instances.
    fn define_rules(&mut self) {
        let mut next = 0;
        while next < self.instances.len() && !self.is_too_large {
            let instance = Rc::clone(&self.instances[next]);
            let written = &self.file.rules[instance.definition];
            for alternative in &written.alternatives {
                self.alternative(alternative, &instance);
            }
            if written.is_partial {
                // What could not be read may well derive a word.
                let site = written.name.site;
                let empty = Production::new(instance.rule, Vec::new(), site);
                self.scope.grammar.productions.push(empty);
                self.values.push(Value::UNIT);
            }
            next += 1;
        }
    }

    /// Adds a production like `model`, for `way`.
    fn add(&mut self, model: Production, way: Way) {
        if self
            .within(PRODUCTIONS, self.values.len() + 1, model.site)
            .is_some()
        {
            self.values.push(way.value);
            self.scope.grammar.productions.push(Production {
                prec: model.prec.or(way.stood_for),
                rhs: way.rhs,
                empty_stars: way.empty_stars,
                gaps: way.gaps,
                ..model
            });
        }
    }

    /// Counts `steps` of work at `site`, and gives `None` if the grammar is too large.
    fn spend(&mut self, steps: usize, site: Site) -> Option<()> {
        self.steps += steps;
        self.within(STEPS, self.steps, site)
    }

    /// Gives `None` once any `count` has passed its `limit`, and reports the first that does.
    fn within(&mut self, limit: Limit, count: usize, site: Site) -> Option<()> {
        if count > limit.most && !self.is_too_large {
            self.is_too_large = true;
            self.reporter.error(limit.error(site));
        }
        (!self.is_too_large).then_some(())
    }

    fn finish(self) -> Spec {
        let mut scope = self.scope;
        if !self.is_too_large {
            barren::report(&scope.grammar, self.reporter);
        }
        let is_error = |&token: &TokenId| matches!(scope.origins[token], Origin::Error);
        let error_token = scope.origins.ids().find(is_error);
        scope.grammar.recovery = error_token.filter(|&token| scope.in_rules[token]);
        let phrases = self
            .instances
            .values()
            .filter_map(|it| Some((it.rule, self.file.rules[it.definition].display.clone()?)));
        let errors = Errors {
            repairs: self.file.settings.repairs,
            phrases: phrases.collect(),
            valued: Vec::new(),
        };
        let mut scanning_functions = Vec::new();
        Spec {
            lexer: tokens::lexer(self.file, &scope, &mut scanning_functions),
            scanning_functions,
            errors,
            caught: tokens::caught(self.krate),
            display_names: tokens::display_names(&scope),
            token_types: self.token_types,
            rule_types: self.rule_types,
            values: self.values,
            actions: self.actions,
            grammar: scope.grammar,
        }
    }
}
