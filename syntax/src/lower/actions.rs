//! Lowers an alternative: its productions, and the one action that they all call.

use super::expand::{Cell, Way, checked, kept};
use super::term::{Part, Term};
use super::{Instance, Lowering};
use crate::ast::{self, Alternative, Element, ExprKind, Label, Name};
use crate::spec::{Action, ActionId, Ending, Parameter, Type, Value};
use proc_macro2::Ident;
use quote::{ToTokens, quote};
use std::ops::Range;
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::grammar::{Production, RuleId, TokenId};

/// An alternative's parts, and what its action takes from them.
#[derive(Default)]
struct Bindings {
    parts: Vec<Part>,
    parameters: Vec<Parameter>,
    arguments: Vec<Argument>,
}

enum Argument {
    /// The value of the part at this position.
    Value(usize),
    /// The span of the parts at these positions, of which there is at least one.
    Span(Range<usize>),
}

impl Bindings {
    /// Binds `name` to the span of the parts from position `start` on.
    fn bind_span(&mut self, name: Option<&Name>, start: usize) {
        if let Some(name) = name {
            self.arguments.push(Argument::Span(start..self.parts.len()));
            self.parameters.push(Parameter {
                pattern: name.ident.to_token_stream(),
                ty: Type::verbatim(quote!(::core::ops::Range<::core::primitive::usize>)),
            });
        }
    }
}

impl Argument {
    fn value(&self, cells: &[Cell]) -> Value {
        match self {
            Self::Value(part) => cells[*part].value.clone(),
            Self::Span(parts) => {
                Value::Span(cells[parts.start].symbols.start..cells[parts.end - 1].symbols.end)
            }
        }
    }
}

impl Lowering<'_, '_> {
    pub fn alternative(&mut self, alternative: &Alternative, instance: &Instance) {
        let ways = match &alternative.action {
            Some(action) => self.with_action(alternative, action, instance),
            None => self.without_action(alternative, instance),
        };
        if alternative.allows_unused || self.file.settings.allows_unused {
            self.scope.grammar.allowed_idle.push(alternative.site);
        }
        if alternative.allows_losses {
            self.scope.grammar.allowed_losses.push(alternative.site);
        }
        let prec = alternative.prec.as_ref();
        let production = Production {
            prec: prec.map(|terminal| self.prec(terminal, instance)),
            prefer: alternative.prefer,
            tiebreak: alternative.tiebreak,
            ..Production::new(instance.rule, Vec::new(), alternative.site)
        };
        for way in ways {
            self.add(production.clone(), way);
        }
    }

    /// The token that `#[prec]` names, by itself or as a parameter. For `#[prec(none)]` that is the
    /// end marker, which has no level.
    fn prec(&mut self, terminal: &ast::Terminal, within: &Instance) -> TokenId {
        let named = self.scope.terminal(terminal);
        if let ast::Terminal::Name(name) = terminal
            && named.is_none_or(|token| self.scope.grammar.tokens[token].level.is_none())
            && let Some(position) = self.file.rules[within.definition].parameter(name)
        {
            let argument = &within.arguments[position];
            if argument.token().is_none() {
                let message = format!("`#[prec({})]` needs a token here", name.text);
                self.reporter
                    .error(Diagnostic::error(argument.site, message));
            }
            return argument.token().unwrap_or(TokenId::END);
        }
        named.unwrap_or(TokenId::END)
    }

    fn with_action(
        &mut self,
        of: &Alternative,
        action: &ast::Action,
        within: &Instance,
    ) -> Vec<Way> {
        let ty = self.rule_types[within.rule].clone();
        let (action, bindings) = self.action(of, action, ty, within);
        let id = self.actions.push(action);
        let call = |cells: Vec<Cell>| {
            let arguments = bindings.arguments.iter().map(|it| it.value(&cells));
            Value::Call(id, arguments.collect())
        };
        let rows = self.sequence(&bindings.parts, of.site).into_iter();
        rows.map(|row| row.map(call)).collect()
    }

    fn action(
        &mut self,
        of: &Alternative,
        action: &ast::Action,
        ty: Type,
        within: &Instance,
    ) -> (Action, Bindings) {
        let mut bindings = Bindings::default();
        if self.reporter.has_errors() {
            hidden_bindings(&of.elements, &mut bindings.parameters);
        }
        self.bind(&of.elements, within, &mut bindings);
        bindings.bind_span(of.span.as_ref(), 0);
        let action = Action {
            parameters: std::mem::take(&mut bindings.parameters),
            ty,
            body: action.body.clone(),
            ending: action.ending,
            fallible: action.fallible,
            span: action.arrow,
        };
        (action, bindings)
    }

    /// The actions that no production calls: those of salvaged alternatives, and of rules that have
    /// no instance. What their parameters stand for is unknown.
    pub fn spare_actions(&mut self) -> Vec<Action> {
        self.is_closed = true;
        let mut is_lowered = vec![false; self.file.rules.len()];
        for instance in self.instances.values() {
            is_lowered[instance.definition] = true;
        }
        let mut actions = Vec::new();
        for (definition, written) in self.file.rules.iter().enumerate() {
            let unlowered = written
                .alternatives
                .iter()
                .filter(|_| !is_lowered[definition]);
            for alternative in unlowered.chain(&written.salvaged) {
                let Some(action) = &alternative.action else {
                    continue;
                };
                let count = written.parameters.len();
                let instance = Instance {
                    rule: RuleId::ACCEPT,
                    definition,
                    arguments: vec![self.token(None, alternative.site); count],
                };
                let ty = written.type_with(&vec![Type::unknown(); count]);
                actions.push(self.action(alternative, action, ty, &instance).0);
            }
        }
        actions
    }

    fn bind(&mut self, elements: &[Element], instance: &Instance, bindings: &mut Bindings) {
        for element in elements {
            let start = bindings.parts.len();
            if let Some(inner) = element.open_group().filter(|inner| !inner.is_empty()) {
                self.bind(inner, instance, bindings);
            } else {
                let term = self.term(&element.expr, instance);
                if let Some(Label::Pattern(pattern, _)) = &element.label {
                    let (pattern, ty) = (pattern.clone(), self.type_of(&term));
                    bindings.parameters.push(Parameter { pattern, ty });
                    bindings.arguments.push(Argument::Value(start));
                }
                let is_kept = matches!(element.label, Some(Label::Pattern(..)));
                bindings.parts.push(Part { term, is_kept });
            }
            bindings.bind_span(element.span.as_ref(), start);
        }
    }

    /// An alternative with no action yields its one value, or `()` in a rule with no type.
    fn without_action(&mut self, alternative: &Alternative, instance: &Instance) -> Vec<Way> {
        let unknowns = self.unknowns;
        let mut parts = self.parts(&alternative.elements, instance);
        let mut check = None;
        if self.file.rules[instance.definition].ty.is_none() {
            parts.iter_mut().for_each(|part| part.is_kept = false);
        } else if self.unknowns == unknowns {
            check = self.sole_value(&parts, alternative.site, instance);
        }
        let rows = self.sequence(&parts, alternative.site).into_iter();
        rows.map(|row| row.map(|cells| checked(kept(cells, &parts), check)))
            .collect()
    }

    /// Checks that just one of `parts` is kept, and returns the action that checks its type.
    fn sole_value(&mut self, parts: &[Part], site: Site, instance: &Instance) -> Option<ActionId> {
        let kept = Vec::from_iter(parts.iter().filter(|part| part.is_kept));
        let name = &self.file.rules[instance.definition].name.text;
        let (count, help) = match kept[..] {
            [only] if only.term.name != "()" => {
                return self.type_check(&only.term, &self.rule_types[instance.rule].clone());
            }
            [] | [_] => ("no value".to_owned(), "add an action: `=> …`"),
            _ => (
                format!("{} values", kept.len()),
                "add an action, `=> …`, or label only the symbol whose value to pass on",
            ),
        };
        let message =
            format!("this alternative has {count} and no action, but `{name}` has a type");
        self.reporter
            .error(Diagnostic::error(site, message).help(help));
        None
    }

    /// An action that passes the value of `term` on as a `ty`, unless that is plainly its type.
    /// With it, rustc shows a mismatch at the term and not somewhere in generated code.
    pub fn type_check(&mut self, term: &Term, ty: &Type) -> Option<ActionId> {
        let own = self.type_of(term);
        if own == *ty {
            return None;
        }
        let span = self.reporter.span(term.site);
        let name = Ident::new("__value", span).into_token_stream();
        let pattern = name.clone();
        Some(self.actions.push(Action {
            parameters: vec![Parameter { pattern, ty: own }],
            ty: ty.clone(),
            body: name,
            ending: Ending::Complete,
            fallible: false,
            span,
        }))
    }
}

/// Binds what an action cannot see among `elements`. Having been told so, it may use the names.
fn hidden_bindings(elements: &[Element], parameters: &mut Vec<Parameter>) {
    for element in elements {
        if let Some(inner) = element.open_group() {
            hidden_bindings(inner, parameters);
            continue;
        }
        element.expr.walk(&mut |expr| {
            let ExprKind::Group(choices) = &expr.kind else {
                return;
            };
            for inner in choices.iter().flat_map(|choice| &choice.elements) {
                let label = match (&element.label, &inner.label) {
                    (None, Some(Label::Pattern(pattern, _))) => Some(pattern.clone()),
                    _ => None,
                };
                let span = inner.span.as_ref().map(|it| it.ident.to_token_stream());
                parameters.extend(label.into_iter().chain(span).map(|pattern| Parameter {
                    pattern,
                    ty: Type::unknown(),
                }));
            }
        });
    }
}
