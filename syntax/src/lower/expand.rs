//! Spells terms out as strings of symbols, each with the value that it builds.
//!
//! There is one string for each way to match, equal strings included, so that expansion neither
//! adds nor hides a parse. Values are built only where something uses them: the choices of a group
//! whose value is dropped need not agree in type.

use super::Lowering;
use super::term::{Kind, Layout, MOST_WAYS, Part, Term};
use crate::limits::PRODUCTIONS;
use crate::scope::Origin;
use crate::spec::{ActionId, Type, Value};
use std::ops::Range;
use std::rc::Rc;
use univocal_core::model::diagnostic::Site;
use univocal_core::model::grammar::{Production, Rule, RuleId, Symbol, TokenId};

/// One way to match a term or a sequence.
#[derive(Clone)]
pub struct Way<V = Value> {
    pub rhs: Vec<Symbol>,
    /// Each `x*` that it takes as empty.
    pub empty_stars: Vec<Site>,
    /// The positions in `rhs` where it leaves something out.
    pub gaps: Vec<usize>,
    /// If its last token is a soft keyword used as a name, that name, whose level it then has.
    pub stood_for: Option<TokenId>,
    pub value: V,
}

/// What one part of a sequence came to in one way.
pub struct Cell {
    pub value: Value,
    pub symbols: Range<usize>,
}

/// A rule that stands for a term.
pub struct Helper {
    pub rule: RuleId,
    term: Rc<Term>,
    /// Whether anything uses its value.
    is_kept: bool,
}

impl<V> Way<V> {
    fn new(rhs: Vec<Symbol>, value: V) -> Self {
        Self {
            rhs,
            empty_stars: Vec::new(),
            gaps: Vec::new(),
            stood_for: None,
            value,
        }
    }

    pub fn map<W>(self, change: impl FnOnce(V) -> W) -> Way<W> {
        Way {
            rhs: self.rhs,
            empty_stars: self.empty_stars,
            gaps: self.gaps,
            stood_for: self.stood_for,
            value: change(self.value),
        }
    }
}

impl Way {
    /// The way that leaves a term out.
    fn absent(value: Value) -> Self {
        let gaps = vec![0];
        Self {
            gaps,
            ..Self::new(Vec::new(), value)
        }
    }
}

impl Way<Vec<Cell>> {
    fn append(&mut self, way: &Way) {
        let start = self.rhs.len();
        self.rhs.extend(&way.rhs);
        self.empty_stars.extend(&way.empty_stars);
        self.gaps.extend(way.gaps.iter().map(|gap| start + gap));
        if way.rhs.iter().any(|it| matches!(it, Symbol::Token(_))) {
            self.stood_for = way.stood_for;
        }
        self.value.push(Cell {
            value: shifted(&way.value, start),
            symbols: start..self.rhs.len(),
        });
    }
}

impl Lowering<'_, '_> {
    /// Every way to match `parts` in turn.
    pub fn sequence(&mut self, parts: &[Part], site: Site) -> Vec<Way<Vec<Cell>>> {
        let layout = Layout::of(parts);
        let mut columns = Vec::new();
        for (part, in_place) in parts.iter().zip(layout.in_place) {
            columns.push(match in_place {
                true => self.expand(&part.term, part.is_kept),
                false => vec![self.helper(&part.term, part.is_kept)],
            });
        }
        let count = columns.iter().map(Vec::len).product();
        let mut rows = Vec::new();
        for number in 0..count {
            let (mut row, mut period) = (Way::new(Vec::new(), Vec::new()), count);
            for column in &columns {
                period /= column.len();
                row.append(&column[number / period % column.len()]);
            }
            if self.spend(row.rhs.len().max(parts.len()), site).is_none() {
                break;
            }
            rows.push(row);
        }
        rows
    }

    /// Every way to match `term`. The values mean nothing unless it `is_kept`.
    fn expand(&mut self, term: &Rc<Term>, is_kept: bool) -> Vec<Way> {
        if self.within(PRODUCTIONS, term.ways, term.site).is_none() {
            return Vec::new();
        }
        match &term.kind {
            Kind::Symbol(symbol @ Symbol::Token(token))
                if matches!(self.scope.origins[*token], Origin::Error) =>
            {
                vec![Way::new(vec![*symbol], Value::UNIT)]
            }
            Kind::Caught(token) => vec![Way::new(vec![Symbol::Token(*token)], Value::Symbol(0))],
            Kind::Symbol(symbol) => vec![Way::new(vec![*symbol], Value::Symbol(0))],
            Kind::Soft(name) => {
                let way = |token| Way::new(vec![Symbol::Token(token)], Value::Symbol(0));
                let keywords = self.scope.stand_ins(*name).iter().map(|&keyword| Way {
                    stood_for: Some(*name),
                    ..way(keyword)
                });
                [way(*name)].into_iter().chain(keywords).collect()
            }
            Kind::Plus(..) => vec![self.helper(term, is_kept)],
            Kind::Sequence(parts) if parts.is_empty() => vec![Way::absent(Value::UNIT)],
            Kind::Sequence(parts) => {
                let mut parts = parts.clone();
                parts.iter_mut().for_each(|part| part.is_kept &= is_kept);
                let rows = self.sequence(&parts, term.site).into_iter();
                rows.map(|row| row.map(|cells| kept(cells, &parts)))
                    .collect()
            }
            Kind::Choice(choices) => self.choice(choices, is_kept),
            Kind::Optional(inner) => {
                let some = |way: Way| way.map(|value| Value::Option(Some(Box::new(value))));
                let present = self.expand(inner, is_kept).into_iter().map(some);
                let absent = Way::absent(Value::Option(None));
                [absent].into_iter().chain(present).collect()
            }
            Kind::Star(list) => {
                let mut empty = Way::absent(Value::Vec(None));
                empty.empty_stars.push(term.site);
                [empty]
                    .into_iter()
                    .chain(self.expand(list, is_kept))
                    .collect()
            }
        }
    }

    fn choice(&mut self, choices: &[Rc<Term>], is_kept: bool) -> Vec<Way> {
        let ty = is_kept.then(|| self.type_of(&choices[0]));
        let mut ways = Vec::new();
        for choice in choices {
            let check = ty.as_ref().and_then(|ty| self.type_check(choice, ty));
            for way in self.expand(choice, is_kept) {
                ways.push(way.map(|value| checked(value, check)));
            }
        }
        ways
    }

    /// The way to match `term` through a rule of its own, which all equal terms share.
    fn helper(&mut self, term: &Rc<Term>, is_kept: bool) -> Way {
        let entry = self.helpers.entry(term.key.clone());
        let position = entry.index();
        let helper = entry.or_insert_with(|| {
            self.open_helpers
                .push((term.depth, std::cmp::Reverse(position)));
            self.rule_types.push(Type::unit());
            let rule = self.scope.grammar.rules.push(Rule {
                name: term.name.clone(),
                helper: true,
                site: term.site,
            });
            let term = Rc::clone(term);
            Helper {
                rule,
                term,
                is_kept,
            }
        });
        helper.is_kept |= is_kept;
        if let Kind::Plus(..) = term.kind {
            self.scope
                .grammar
                .repetitions
                .push((helper.rule, term.site));
        }
        Way::new(vec![Symbol::Rule(helper.rule)], Value::Symbol(0))
    }

    /// Gives the helpers their productions. The deepest goes first, so that by a helper's turn all
    /// its uses are known, and with them whether its value is kept.
    pub fn define_helpers(&mut self) {
        while let Some((_, position)) = self.open_helpers.pop() {
            let helper = &self.helpers[position.0];
            let (rule, term, is_kept) = (helper.rule, Rc::clone(&helper.term), helper.is_kept);
            if is_kept {
                self.rule_types[rule] = self.type_of(&term);
            }
            let mut model = Production::new(rule, Vec::new(), term.site);
            let ways = match &term.kind {
                Kind::Plus(item, separator, tiebreak) => {
                    model.tiebreak = *tiebreak;
                    self.list_ways(rule, item, separator, is_kept)
                }
                _ => self.expand(&term, is_kept),
            };
            for way in ways {
                let way = way.map(|value| if is_kept { value } else { Value::UNIT });
                self.add(model.clone(), way);
            }
        }
    }

    /// `list → item | list separator item`: left recursion keeps the stack short.
    fn list_ways(
        &mut self,
        list: RuleId,
        item: &Rc<Term>,
        separator: &Option<Rc<Term>>,
        is_kept: bool,
    ) -> Vec<Way> {
        let items = self.expand(item, is_kept);
        let separators = match separator {
            Some(separator) if separator.ways * item.ways > MOST_WAYS => {
                vec![self.helper(separator, false)]
            }
            Some(separator) => self.expand(separator, false),
            None => vec![Way::new(Vec::new(), Value::UNIT)],
        };
        let first = |way: &Way| way.clone().map(|item| Value::Vec(Some(Box::new(item))));
        let mut ways = Vec::from_iter(items.iter().map(first));
        for between in &separators {
            for way in &items {
                let mut row = Way::new(vec![Symbol::Rule(list)], Vec::new());
                row.append(between);
                row.append(way);
                if self.spend(row.rhs.len(), item.site).is_none() {
                    return ways;
                }
                ways.push(row.map(|mut cells| {
                    Value::Push(Box::new(Value::Symbol(0)), Box::new(cells.remove(1).value))
                }));
            }
        }
        ways
    }
}

/// The value of a sequence: that of its one kept part, or else a tuple of them.
pub fn kept(cells: Vec<Cell>, parts: &[Part]) -> Value {
    let cells = cells.into_iter().zip(parts).filter(|(_, it)| it.is_kept);
    let mut values = Vec::from_iter(cells.map(|(cell, _)| cell.value));
    match values.len() {
        1 => values.remove(0),
        _ => Value::Tuple(values),
    }
}

/// `value`, passed through the action that checks its type, if it needs one.
pub fn checked(value: Value, check: Option<ActionId>) -> Value {
    match check {
        Some(action) => Value::Call(action, vec![value]),
        None => value,
    }
}

/// `value`, for symbols that stand `offset` places further on.
fn shifted(value: &Value, offset: usize) -> Value {
    let one = |value: &Value| Box::new(shifted(value, offset));
    let all = |values: &[Value]| values.iter().map(|it| shifted(it, offset)).collect();
    match value {
        Value::Symbol(at) => Value::Symbol(at + offset),
        Value::Span(range) => Value::Span(range.start + offset..range.end + offset),
        Value::Tuple(values) => Value::Tuple(all(values)),
        Value::Option(value) => Value::Option(value.as_deref().map(one)),
        Value::Vec(value) => Value::Vec(value.as_deref().map(one)),
        Value::Push(list, item) => Value::Push(one(list), one(item)),
        Value::Call(action, values) => Value::Call(*action, all(values)),
    }
}
