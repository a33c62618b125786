//! Turns expressions into terms, and makes an instance of a rule for each list of arguments.

use super::term::{Kind, Part, Term, list_name};
use super::{Instance, Lowering};
use crate::ast::{Choice, Element, Expr, ExprKind, Label, List, Name};
use crate::limits::{INSTANCE_LEN, INSTANCES, NESTING};
use crate::scope::{CAUGHT, Meaning};
use crate::spec::Type;
use quote::quote;
use std::rc::Rc;
use univocal_core::model::diagnostic::Site;
use univocal_core::model::grammar::{Argument, RuleId, Symbol, TokenId};

impl Lowering<'_, '_> {
    /// The term for `expr`, as it stands in `instance`.
    pub fn term(&mut self, expr: &Expr, instance: &Instance) -> Rc<Term> {
        let site = expr.site;
        let term = match &expr.kind {
            _ if self.is_too_large => self.token(None, site),
            ExprKind::Unknown => self.token(None, site),
            ExprKind::Literal(literal) => self.token(self.scope.literal(literal), site),
            ExprKind::Name(name, arguments) => self.named(name, arguments, site, instance),
            ExprKind::Group(choices) => self.group(choices, site, instance),
            ExprKind::Optional(inner) => Term::optional(self.term(inner, instance), site),
            ExprKind::List(list) => self.list(list, site, instance),
        };
        // An argument's name is copied into each term that has it.
        self.spend(1 + term.name.len() / 32, site);
        term
    }

    /// The term for a token, or for what a mistake left unknown.
    pub fn token(&mut self, token: Option<TokenId>, site: Site) -> Rc<Term> {
        self.unknowns += usize::from(token.is_none());
        let token = token.unwrap_or(TokenId::END);
        let has_value = token == TokenId::END || !self.scope.origins[token].is_punctuation();
        let name = &self.scope.grammar.tokens[token].name;
        match self.scope.stand_ins(token).len() {
            0 => Term::symbol(Symbol::Token(token), name, has_value, site),
            keywords => Term::soft(token, keywords, name, site),
        }
    }

    fn named(
        &mut self,
        name: &Name,
        arguments: &[Expr],
        site: Site,
        within: &Instance,
    ) -> Rc<Term> {
        if let Some(position) = self.file.rules[within.definition].parameter(name) {
            return Rc::clone(&within.arguments[position]);
        }
        let definition = match self.scope.meaning(name) {
            Some(Meaning::Rule(definition)) => definition,
            Some(Meaning::Token(token)) if name.text == CAUGHT => return Term::caught(token, site),
            Some(Meaning::Token(token)) => return self.token(Some(token), site),
            None => return self.token(None, site),
        };
        let arguments = arguments.iter().map(|it| self.term(it, within)).collect();
        let Some(rule) = self.instance(definition, arguments, site) else {
            return self.token(None, site);
        };
        let written = &self.file.rules[definition];
        self.unknowns += usize::from(written.is_partial);
        let name = &self.scope.grammar.rules[rule].name;
        Term::symbol(Symbol::Rule(rule), name, written.ty.is_some(), site)
    }

    fn group(&mut self, choices: &[Choice], site: Site, instance: &Instance) -> Rc<Term> {
        let (mut terms, mut names) = (Vec::new(), Vec::new());
        for choice in choices {
            let mut parts = self.parts(&choice.elements, instance);
            let name = Vec::from_iter(parts.iter().map(|part| part.term.name.as_str())).join(" ");
            terms.push(
                match parts.pop_if(|part| choice.elements.len() == 1 && part.is_kept) {
                    Some(only) => only.term,
                    None => Term::sequence(parts, format!("({name})"), choice.site),
                },
            );
            names.push(name);
        }
        match terms.len() {
            1 => terms.remove(0),
            _ => Term::choice(terms, format!("({})", names.join(" | ")), site),
        }
    }

    /// The terms of `elements`. Those with labels are kept, or else those with values, or else an
    /// only one.
    pub fn parts(&mut self, elements: &[Element], instance: &Instance) -> Vec<Part> {
        let is_bound = |element: &Element| matches!(element.label, Some(Label::Pattern(..)));
        let has_bindings = elements.iter().any(is_bound);
        let part = |element: &Element| {
            let term = self.term(&element.expr, instance);
            let is_kept = match element.label {
                Some(_) => is_bound(element),
                None => !has_bindings && (term.has_value || elements.len() == 1),
            };
            Part { term, is_kept }
        };
        elements.iter().map(part).collect()
    }

    fn list(&mut self, list: &List, site: Site, instance: &Instance) -> Rc<Term> {
        let item = self.term(&list.item, instance);
        let separator = list.separator.as_ref().map(|it| self.term(it, instance));
        let name = |mark| list_name(&item, mark, separator.as_deref(), list.may_trail);
        let mut term = Term::plus(Rc::clone(&item), separator.clone(), list.tiebreak, site);
        if let Some(separator) = separator.clone().filter(|_| list.may_trail) {
            let parts = [(term, true), (Term::optional(separator, site), false)];
            let parts = parts.map(|(term, is_kept)| Part { term, is_kept });
            term = Term::sequence(parts.into(), name("+"), site);
        }
        if list.may_be_empty {
            term = Term::star(term, name("*"), site);
        }
        term
    }

    /// The rule for `definition` with `arguments`. Its alternatives are lowered later.
    pub fn instance(
        &mut self,
        definition: usize,
        arguments: Vec<Rc<Term>>,
        site: Site,
    ) -> Option<RuleId> {
        let written = &self.file.rules[definition];
        if arguments.len() != written.parameters.len() || self.endless[definition] {
            return None;
        }
        let keys = arguments.iter().map(|it| it.key.clone()).collect();
        let key = (definition, keys);
        if let Some(instance) = self.instances.get(&key) {
            return Some(instance.rule);
        }
        if self.is_closed {
            return None;
        }
        let mut name = written.name.text.clone();
        let mut ty = written.ty.clone().unwrap_or_else(Type::unit);
        if !arguments.is_empty() {
            let names = Vec::from_iter(arguments.iter().map(|it| it.name.as_str()));
            name = format!("{name}<{}>", names.join(", "));
            let types = Vec::from_iter(arguments.iter().map(|it| self.type_of(it)));
            ty = written.type_with(&types);
            self.template_instances += 1;
            self.within(INSTANCES, self.template_instances, site)?;
            self.within(NESTING, arguments.iter().map(|it| it.depth).max()?, site)?;
            self.within(INSTANCE_LEN, name.len().max(ty.width()), site)?;
        }
        let rule = self.scope.grammar.add_rule(name, written.name.site);
        self.rule_types.push(ty);
        for (name, argument) in written.parameters.iter().zip(&arguments) {
            if let Some(token) = argument
                .token()
                .filter(|_| self.scope.meaning(name).is_none())
            {
                let parameter = name.text.clone();
                self.scope.grammar.arguments.push(Argument {
                    rule,
                    parameter,
                    token,
                });
            }
        }
        let instance = Instance {
            rule,
            definition,
            arguments,
        };
        self.instances.insert(key, Rc::new(instance));
        Some(rule)
    }

    /// The type of `term`'s value.
    pub fn type_of(&self, term: &Term) -> Type {
        let krate = self.krate;
        match &term.kind {
            Kind::Symbol(Symbol::Token(token)) | Kind::Soft(token) => {
                self.token_types[*token].clone()
            }
            Kind::Symbol(Symbol::Rule(rule)) => self.rule_types[*rule].clone(),
            Kind::Sequence(parts) => {
                let kept = parts.iter().filter(|part| part.is_kept);
                Type::tuple(&Vec::from_iter(kept.map(|part| self.type_of(&part.term))))
            }
            Kind::Caught(_) => super::tokens::caught(krate),
            Kind::Choice(choices) => self.type_of(&choices[0]),
            Kind::Optional(inner) => self.type_of(inner).inside(quote!(::core::option::Option)),
            Kind::Plus(item, ..) => self.type_of(item).inside(quote!(#krate::__private::Vec)),
            Kind::Star(list) => self.type_of(list),
        }
    }
}
