//! Lowers an alternative: its productions, and the one action that they all call.

use super::expand::{Cell, Way, checked, kept};
use super::term::{Part, Term};
use super::{Instance, Lowering};
use crate::ast::{self, Alternative, Element, Label, Name};
use crate::spec::{Action, ActionId, Parameter, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use std::ops::Range;
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::grammar::{Production, TokenId};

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
                ty: quote!(::core::ops::Range<::core::primitive::usize>),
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
            // `#[prec(none)]` names no token. It takes the level of the end marker, which has none.
            prec: prec.map(|terminal| self.scope.terminal(terminal).unwrap_or(TokenId::END)),
            prefer: alternative.prefer,
            tiebreak: alternative.tiebreak,
            ..Production::new(instance.rule, Vec::new(), alternative.site)
        };
        for way in ways {
            self.add(production.clone(), way);
        }
    }

    fn with_action(
        &mut self,
        of: &Alternative,
        action: &ast::Action,
        within: &Instance,
    ) -> Vec<Way> {
        let mut bindings = Bindings::default();
        self.bind(&of.elements, within, &mut bindings);
        bindings.bind_span(of.span.as_ref(), 0);
        let id = self.actions.push(Action {
            parameters: bindings.parameters,
            ty: self.rule_types[within.rule].clone(),
            body: action.body.clone(),
            fallible: action.fallible,
            span: action.arrow,
        });
        let call = |cells: Vec<Cell>| {
            let arguments = bindings.arguments.iter().map(|it| it.value(&cells));
            Value::Call(id, arguments.collect())
        };
        let rows = self.sequence(&bindings.parts, of.site).into_iter();
        rows.map(|row| row.map(call)).collect()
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
    pub fn type_check(&mut self, term: &Term, ty: &TokenStream) -> Option<ActionId> {
        let own = self.type_of(term);
        if own.to_string() == ty.to_string() {
            return None;
        }
        let span = self.reporter.span(term.site);
        let name = Ident::new("__value", span).into_token_stream();
        let pattern = name.clone();
        Some(self.actions.push(Action {
            parameters: vec![Parameter { pattern, ty: own }],
            ty: ty.clone(),
            body: name,
            fallible: false,
            span,
        }))
    }
}
