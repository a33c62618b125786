//! Checks that each binding of an alternative reaches its action, and that none hides another.

use super::ast::{Alternative, Element, Expr, ExprKind, Label, Name};
use super::reporter::Reporter;
use indexmap::IndexSet;
use proc_macro2::Ident;
use univocal_core::model::diagnostic::{Diagnostic, Site};

pub fn check(alternative: &Alternative, reporter: &mut Reporter) {
    let mut checker = Checker {
        has_action: alternative.action.is_some(),
        names: IndexSet::new(),
        reporter,
    };
    checker.span(alternative.span.as_ref());
    checker.visible(&alternative.elements);
}

struct Checker<'a> {
    has_action: bool,
    /// The names bound so far.
    names: IndexSet<String>,
    reporter: &'a mut Reporter,
}

impl Checker<'_> {
    /// Checks the bindings among `elements`, which an action can see.
    fn visible(&mut self, elements: &[Element]) {
        for element in elements {
            if let Some((name, site)) = element.label.as_ref().and_then(Label::name) {
                self.bind(&name, site);
            }
            match element.open_group() {
                Some(inner) => self.visible(inner),
                None => self.hidden(&element.expr, self.has_action && element.label.is_none()),
            }
            self.span(element.span.as_ref());
        }
    }

    fn span(&mut self, span: Option<&Name>) {
        let Some(span) = span else { return };
        self.bind(&span.ident, span.site);
        if !self.has_action {
            let message = "this span needs an action to use it";
            let error = Diagnostic::error(span.site, message);
            self.reporter.error(match span.text.as_str() {
                "L" | "R" => error.help(super::parser::POSITIONS),
                _ => error,
            });
        }
    }

    fn bind(&mut self, name: &Ident, site: Site) {
        if !self.names.insert(name.to_string()) {
            let message = format!("`{name}` is bound twice in this alternative");
            self.reporter.error(Diagnostic::error(site, message));
        }
    }

    /// Checks the bindings inside `expr`, which no action can see. A label there picks out a part
    /// of the value, so it is in vain only if the value `is_dropped`.
    fn hidden(&mut self, expr: &Expr, is_dropped: bool) {
        let mut inner = Vec::new();
        expr.walk(&mut |expr| {
            if let ExprKind::Group(choices) = &expr.kind {
                inner.extend(choices.iter().flat_map(|choice| &choice.elements));
            }
        });
        for span in inner.iter().filter_map(|element| element.span.as_ref()) {
            let error =
                Diagnostic::error(span.site, "the action cannot see a span inside this group")
                    .help(
                        "take the span of the whole group, or make the group a rule with an action",
                    );
            self.reporter.error(error);
        }
        let label = inner.iter().find_map(|element| match element.label {
            Some(Label::Pattern(_, site)) if is_dropped => Some(site),
            _ => None,
        });
        if let Some(site) = label {
            let error =
                Diagnostic::error(site, "the action cannot see a binding inside this group")
                    .help(r#"bind the whole of it, as in `rest:("," expr)*`"#);
            self.reporter.error(error);
        }
    }
}
