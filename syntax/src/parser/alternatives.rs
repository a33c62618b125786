//! Reads the bodies of rules. After a mistake it takes up again at the next alternative.

use super::attributes::{self, Target, Unread};
use super::cursor::{Cursor, Read, unraw};
use super::types::skip_angles;
use super::{expression, habits};
use crate::ast::{
    Action, Alternative, Choice, Element, Expr, ExprKind, File, Label, List, Literal, Name,
};
use crate::limits::NESTING;
use crate::reporter::Reported;
use crate::scope::{CAUGHT, ERROR};
use crate::spec::Ending;
use indexmap::IndexSet;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::outline::Star;

/// Reads `bodies` into the rules of `file`.
pub fn read_bodies(file: &mut File, bodies: &[(usize, Option<Group>)], cursor: &mut Cursor) {
    let tokens = file.tokens.iter().map(|token| token.terminal.spelling());
    let rules = file.rules.iter().map(|rule| rule.name.text.clone());
    let symbols = tokens.chain(rules).chain(["error".to_owned()]).collect();
    for (rule, (item, body)) in file.rules.iter_mut().zip(bodies) {
        let Some(body) = body else { continue };
        let reader = Reader {
            symbols: &symbols,
            parameters: &rule.parameters,
            depth: 0,
        };
        cursor.reporter.item = *item;
        let mut cursor = cursor.enter(body);
        let is_headless = rule.is_partial;
        while !cursor.is_done() {
            let start = cursor.at;
            let unread = attributes::unread(&mut cursor);
            let (bare, is_enabled) = (cursor.at, attributes::is_enabled(&unread));
            let read = match is_headless {
                true => Err(Reported),
                false => reader.alternative(&mut cursor, &unread, start),
            };
            match read {
                Ok(alternative) if is_enabled => rule.alternatives.push(alternative),
                Ok(_) => (file.dormant).extend(super::names_within(cursor.since(bare).to_vec())),
                Err(Reported) => {
                    rule.is_partial = true;
                    cursor.at = bare;
                    let salvaged = cursor.muted(|cursor| reader.salvage(cursor));
                    rule.salvaged.extend(is_enabled.then_some(salvaged));
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    /// The names of all tokens and rules.
    symbols: &'a IndexSet<String>,
    parameters: &'a [Name],
    /// How many groups, repetitions and lists of arguments stand around here.
    depth: usize,
}

impl Reader<'_> {
    /// Reads the alternative whose attributes `unread` began at position `start`.
    fn alternative(
        self,
        cursor: &mut Cursor,
        unread: &[Unread],
        start: usize,
    ) -> Read<Alternative> {
        let bare = cursor.at;
        let attributes = Target::ALTERNATIVE.read(unread, cursor);
        let span = span_binding(cursor)?;
        let Choice { elements, site } = self.sequence(cursor)?;
        attributes::outline(cursor, site, unread, [start, bare]);
        let action = cursor.is_punct(0, "=>").then(|| action(cursor));
        // An action has ended where it should, unless at a `;`.
        let is_open = action.is_none() || cursor.is_punct(0, ";");
        if action.is_some() && cursor.is_punct(0, "=>") {
            return Err(cursor.missing(","));
        }
        if !cursor.eat_punct(",") && !cursor.is_done() && is_open {
            let mut error = cursor.expected(if action.is_none() {
                "`=>` or `,`"
            } else {
                "`,`"
            });
            error.helps.extend(habits::symbol(cursor).map(Into::into));
            return Err(cursor.reporter.error(error));
        }
        let extent = Some(cursor.site_since(start));
        if let Some(written) = cursor.reporter.outline.items.last_mut() {
            written.extent = extent;
        }
        Ok(Alternative {
            prec: attributes.prec,
            prefer: attributes.prefer,
            tiebreak: attributes.tiebreak,
            allows_unused: attributes.allows_unused,
            allows_losses: attributes.allows_losses,
            span,
            elements,
            action,
            site,
        })
    }

    /// Moves past an alternative that has a mistake, and keeps its bindings and its action.
    fn salvage(self, cursor: &mut Cursor) -> Alternative {
        let (site, mut elements) = (cursor.site_here(), Vec::new());
        self.salvage_elements(cursor, &mut elements);
        let action = cursor.is_punct(0, "=>").then(|| action(cursor));
        while cursor.is_punct(0, "=>") {
            self::action(cursor);
        }
        _ = cursor.eat_punct(",") || cursor.eat_punct(";");
        Alternative {
            prec: None,
            prefer: None,
            tiebreak: None,
            allows_unused: false,
            allows_losses: false,
            span: None,
            elements,
            action,
            site,
        }
    }

    fn salvage_elements(self, cursor: &mut Cursor, elements: &mut Vec<Element>) {
        // A comma among arguments does not end the alternative.
        let mut arguments_end = 0;
        while !cursor.is_done() && !cursor.is_punct(0, "=>") {
            let start = cursor.at;
            if cursor.is_punct(0, ",") && start >= arguments_end {
                return;
            } else if cursor.is_punct(0, "<") && start >= arguments_end {
                skip_angles(cursor);
                arguments_end = std::mem::replace(&mut cursor.at, start);
            }
            if start >= arguments_end
                && let Ok(element) = self.element(cursor)
            {
                elements.push(element);
                continue;
            }
            cursor.at = start;
            let (label, span) = (self.label(cursor), span_binding(cursor).ok().flatten());
            if cursor.at > start {
                let (kind, site) = (ExprKind::Unknown, cursor.site_since(start));
                let expr = Expr { kind, site };
                elements.push(Element { label, expr, span });
            } else if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
                if let Ok(reader) = self.deeper(cursor, start) {
                    reader.salvage_elements(&mut cursor.enter(&group), elements);
                }
            } else {
                cursor.advance(1);
            }
        }
    }

    fn sequence(self, cursor: &mut Cursor) -> Read<Choice> {
        let start = cursor.at;
        let mut elements = vec![self.element(cursor)?];
        while starts_element(cursor) {
            elements.push(self.element(cursor)?);
        }
        let site = cursor.site_since(start);
        Ok(Choice { elements, site })
    }

    fn element(self, cursor: &mut Cursor) -> Read<Element> {
        Ok(Element {
            label: self.label(cursor),
            expr: self.expr(cursor)?,
            span: span_binding(cursor)?,
        })
    }

    /// Reads a pattern and its colon, if they stand here.
    fn label(self, cursor: &mut Cursor) -> Option<Label> {
        let start = cursor.at;
        while cursor.eat_punct("&") || cursor.eat_any_word(&["mut", "ref"]) {}
        let mut takes_fields = true;
        if let Some(name) = cursor.ident(0).map(unraw) {
            takes_fields = !self.is_symbol(&name) || cursor.is_group(1, Delimiter::Brace);
            cursor.advance(1);
            while cursor.is_punct(0, "::") && cursor.ident(2).is_some() {
                takes_fields = true;
                cursor.advance(3);
            }
        }
        if takes_fields && matches!(cursor.peek(0), Some(TokenTree::Group(_))) {
            cursor.advance(1);
        }
        if cursor.at == start || !cursor.is_punct(0, ":") {
            cursor.at = start;
            return None;
        }
        let label = match cursor.since(start) {
            [TokenTree::Ident(name)] if name == "_" => Label::Discard,
            _ => Label::Pattern(cursor.stream_since(start), cursor.site_since(start)),
        };
        cursor.advance(1);
        Some(label)
    }

    fn is_symbol(self, name: &str) -> bool {
        self.symbols.contains(name) || self.parameters.iter().any(|it| it.text == name)
    }

    /// The reader for one level further in, for what began at position `start`.
    fn deeper(self, cursor: &mut Cursor, start: usize) -> Read<Self> {
        if self.depth == NESTING.most {
            let error = NESTING.error(cursor.site_since(start));
            return Err(cursor.reporter.error(error));
        }
        let depth = self.depth + 1;
        Ok(Self { depth, ..self })
    }

    fn expr(mut self, cursor: &mut Cursor) -> Read<Expr> {
        let start = cursor.at;
        let mut expr = self.primary(cursor)?;
        while ["?", "*", "+"].iter().any(|mark| cursor.is_punct(0, mark)) {
            self = self.deeper(cursor, start)?;
            let kind = if cursor.eat_punct("?") {
                ExprKind::Optional(Box::new(expr))
            } else {
                ExprKind::List(Box::new(self.list(cursor, expr)?))
            };
            let site = cursor.site_since(start);
            if let ExprKind::List(list) = &kind
                && list.may_be_empty
            {
                cursor.reporter.outline.stars.push(Star {
                    key: site,
                    operator: list.operator,
                    is_separated: list.separator.is_some(),
                });
            }
            expr = Expr { kind, site };
        }
        Ok(expr)
    }

    /// Reads `*` or `+`, or one of them twice with a separator.
    fn list(self, cursor: &mut Cursor, item: Expr) -> Read<List> {
        let (mark, may_be_empty) = (cursor.at, cursor.is_punct(0, "*"));
        cursor.advance(1);
        let is_separated = cursor.eat_punct(if may_be_empty { "*" } else { "+" });
        let operator = cursor.site_since(mark);
        let may_trail = is_separated && cursor.eat_punct("?");
        if is_separated && !starts_element(cursor) {
            return Err(cursor.fail("a separator such as `\",\"`"));
        }
        let separator = is_separated.then(|| self.primary(cursor)).transpose()?;
        if is_separated && cursor.is_punct(0, "?") {
            let message = "it is unclear what this `?` makes optional";
            let error = Diagnostic::error(cursor.site_here(), message)
                .help("for a trailing separator write `x **? \",\"`; otherwise add brackets");
            return Err(cursor.reporter.error(error));
        }
        Ok(List {
            item,
            separator,
            may_be_empty,
            may_trail,
            operator,
            tiebreak: None,
        })
    }

    fn primary(self, cursor: &mut Cursor) -> Read<Expr> {
        let start = cursor.at;
        let kind = if cursor.is_literal(0) {
            ExprKind::Literal(literal(cursor)?)
        } else if cursor.ident(0).is_some() {
            let mut name = cursor.name("a symbol")?;
            if name.text == ERROR && cursor.eat_punct("!") {
                name.text = CAUGHT.to_owned();
            }
            ExprKind::Name(name, self.arguments(cursor)?)
        } else if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
            let site = cursor.site_since(start);
            self.deeper(cursor, start)?
                .group(&mut cursor.enter(&group), site)?
        } else {
            return Err(no_symbol(cursor));
        };
        let site = cursor.site_since(start);
        Ok(Expr { kind, site })
    }

    fn group(self, cursor: &mut Cursor, site: Site) -> Read<ExprKind> {
        if cursor.is_done() {
            let elements = Vec::new();
            return Ok(ExprKind::Group(vec![Choice { elements, site }]));
        }
        let (start, unread) = (cursor.at, attributes::unread(cursor));
        let (bare, tiebreak) = (cursor.at, Target::REPETITION.read(&unread, cursor).tiebreak);
        let mut choices = vec![self.sequence(cursor)?];
        if tiebreak.is_some() {
            match &mut choices[0].elements[..] {
                [
                    Element {
                        expr:
                            Expr {
                                kind: ExprKind::List(list),
                                site: key,
                            },
                        ..
                    },
                ] if cursor.is_done() => {
                    list.tiebreak = tiebreak;
                    attributes::outline(cursor, *key, &unread, [start, bare]);
                }
                _ => {
                    _ = cursor.error(
                        site,
                        "a group with a `#[tiebreak]` holds just one repetition",
                    )
                }
            }
        }
        while cursor.eat_punct("|") {
            choices.push(self.sequence(cursor)?);
        }
        if cursor.is_punct(0, "=>") {
            let error = Diagnostic::error(cursor.site_here(), "a group cannot have an action")
                .help("make the group a rule of its own");
            return Err(cursor.reporter.error(error));
        }
        if !cursor.is_done() {
            let mut error = cursor.expected("`|` or `)`");
            error.helps.extend(habits::symbol(cursor).map(Into::into));
            return Err(cursor.reporter.error(error));
        }
        Ok(ExprKind::Group(choices))
    }

    fn arguments(self, cursor: &mut Cursor) -> Read<Vec<Expr>> {
        let start = cursor.at;
        if !cursor.is_punct(0, "<") {
            return Ok(Vec::new());
        }
        let reader = self.deeper(cursor, start)?;
        cursor.advance(1);
        reader.rest_of_arguments(cursor)
    }

    fn rest_of_arguments(self, cursor: &mut Cursor) -> Read<Vec<Expr>> {
        let mut arguments = Vec::new();
        while arguments.is_empty() || !cursor.eat_punct(">") {
            arguments.push(self.expr(cursor)?);
            if !cursor.eat_punct(",") && !cursor.is_punct(0, ">") {
                let mut error = cursor.expected("`,` or `>`");
                if cursor.is_punct(0, ":") {
                    // In `a <b:c>`, the brackets were meant for a binding.
                    error = error.help(match cursor.is_punct(1, "@") {
                        true => habits::POSITIONS,
                        false => habits::BINDING,
                    });
                }
                return Err(cursor.reporter.error(error));
            }
        }
        Ok(arguments)
    }
}

fn starts_element(cursor: &Cursor) -> bool {
    match cursor.peek(0) {
        Some(TokenTree::Punct(punct)) => punct.as_char() == '&',
        token => token.is_some(),
    }
}

/// Reports that a symbol should stand here, with advice for habits from other tools.
fn no_symbol(cursor: &mut Cursor) -> Reported {
    let mut error = cursor.expected("a symbol");
    let is_first = cursor
        .since(0)
        .last()
        .is_none_or(|it| it.to_string() == ",");
    if is_first && (cursor.is_punct(0, "=>") || cursor.is_punct(0, ",")) {
        error = error.help("`()` stands for no symbols at all");
    }
    error.helps.extend(habits::symbol(cursor).map(Into::into));
    cursor.reporter.error(error)
}

fn literal(cursor: &mut Cursor) -> Read<Literal> {
    let is_raw = cursor
        .peek(0)
        .is_some_and(|it| it.to_string().starts_with('r'));
    let literal = cursor.literal("a symbol")?;
    let marks = ["]+", "]*", r"\d", r"\w", r"\s"];
    if is_raw && marks.iter().any(|mark| literal.text.contains(mark)) {
        let message = "this literal looks like a regex, but matches only its own text";
        let warning = Diagnostic::warning(literal.site, message)
            .help("declare a pattern as `token NAME = r\"…\";`, or write the literal without `r`");
        cursor.reporter.warn(warning);
    }
    Ok(literal)
}

fn span_binding(cursor: &mut Cursor) -> Read<Option<Name>> {
    let is_bound = cursor.eat_punct("@");
    let name = is_bound.then(|| super::rust_name(cursor, "a name for the span"));
    name.transpose()
}

/// Reads an action. It is kept despite a mistake, as far as it goes.
fn action(cursor: &mut Cursor) -> Action {
    let site = cursor.site_here();
    cursor.advance(2);
    let fallible = cursor.eat_punct("?");
    let start = cursor.at;
    let seam = expression::skip(cursor).filter(|_| cursor.is_punct(0, "=>"));
    cursor.at = seam.unwrap_or(cursor.at);
    let (mut body, mut ending) = (
        cursor.stream_since(start),
        expression::ending(cursor.since(start)),
    );
    if let Some([first, last]) = habits::placeholder(&body) {
        let error = Diagnostic::error(cursor.reporter.site(first, last), "an action has no `<>`");
        cursor.reporter.error(error.help(habits::PLACEHOLDER));
        (body, ending) = (TokenStream::new(), Ending::BeforeOperand);
    } else if ending == Ending::BeforeOperand {
        cursor.fail("an expression");
    } else if seam.is_some() && ending == Ending::Complete {
        cursor.missing(",");
    }
    Action {
        body,
        ending,
        fallible,
        arrow: cursor.reporter.span(site),
    }
}
