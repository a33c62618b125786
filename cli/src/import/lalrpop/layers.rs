//! Turns `#[precedence]` and `#[assoc]` into a rule for each level.
//!
//! That is what they mean in LALRPOP. Our levels would mean something else: they go by tokens, and
//! only settle conflicts, so they would let a loose prefix operator stand after a tight infix one.

use super::ast::{Alternative, Item, Kind, Rule, Side, Symbol};
use crate::import::cursor::{Comments, Read, fail};
use crate::import::names::Names;
use std::collections::BTreeMap;

/// The most ways in which `#[cfg]` may decide what one alternative inherits.
const MOST_CASES: usize = 16;

/// The level and the side that an alternative has if the conditions of `cfg` hold.
#[derive(Clone)]
struct Case {
    cfg: Vec<String>,
    level: u32,
    side: Side,
}

/// The rules that stand for `rule`, the loosest first.
pub(super) fn layers(mut rule: Rule, names: &mut Names) -> Read<Vec<Rule>> {
    let is_annotated = |it: &&Alternative| it.level.is_some() || it.side.is_some();
    let Some(annotated) = rule.alternatives.iter().find(is_annotated) else {
        return Ok(vec![rule]);
    };
    if rule.alternatives[0].level.is_none() {
        let message = "to use precedence here, the first alternative needs a `#[precedence]`";
        return fail(&annotated.span, message);
    }
    let levels = by_level(std::mem::take(&mut rule.alternatives))?;
    let (count, mut layers) = (levels.len(), Vec::<Rule>::new());
    for (level, members) in levels {
        let mut layer = rule.clone();
        if layers.len() + 1 < count {
            layer.name = names.fresh(&format!("{}{level}", rule.name));
            (layer.visibility, layer.comments) = (None, Comments::default());
            layer.closing.clear();
        }
        let own = rule.reference(&layer.name);
        let tighter = layers.last().map(|it| rule.reference(&it.name));
        for (side, mut alternative) in members {
            if side != Side::All && tighter.is_none() {
                let message = "the tightest level cannot have an `#[assoc]`";
                return fail(&alternative.span, message);
            }
            let mut operands = Vec::new();
            for item in &mut alternative.items {
                find(&mut item.symbol, &rule.name, &mut operands);
            }
            let last = operands.len().saturating_sub(1);
            for (position, operand) in operands.into_iter().enumerate() {
                operand.kind = match (side, &tighter) {
                    (Side::All, _) | (_, None) => own.clone(),
                    (Side::Left, _) if position == 0 => own.clone(),
                    (Side::Right, _) if position == last => own.clone(),
                    (_, Some(tighter)) => tighter.clone(),
                };
            }
            layer.alternatives.push(alternative);
        }
        layer.alternatives.extend(tighter.map(|kind| Alternative {
            items: vec![Item::plain(kind, &rule.span)],
            span: rule.span.clone(),
            ..Alternative::default()
        }));
        layers.push(layer);
    }
    layers.reverse();
    Ok(layers)
}

/// An alternative without annotations has those of the last one before it that is built.
fn by_level(alternatives: Vec<Alternative>) -> Read<BTreeMap<u32, Vec<(Side, Alternative)>>> {
    let (mut levels, mut inherited) = (BTreeMap::<_, Vec<_>>::new(), Vec::<Case>::new());
    for alternative in alternatives {
        let mut own = match alternative.level {
            Some(level) => vec![Case {
                cfg: Vec::new(),
                level,
                side: Side::All,
            }],
            None => inherited.clone(),
        };
        if own.len() > MOST_CASES {
            let message = "too many conditions decide the precedence of this alternative";
            return fail(&alternative.span, message);
        }
        for case in &mut own {
            case.side = alternative.side.unwrap_or(case.side);
            case.cfg.extend(alternative.cfg.iter().cloned());
            let mut member = alternative.clone();
            member.cfg = case.cfg.clone();
            let members = levels.entry(case.level).or_default();
            members.push((case.side, member));
        }
        if alternative.level.is_some() || alternative.side.is_some() {
            let left_out = format!("not({})", super::all(&alternative.cfg));
            inherited.truncate(if alternative.cfg.is_empty() {
                0
            } else {
                MOST_CASES
            });
            (inherited.iter_mut()).for_each(|case| case.cfg.push(left_out.clone()));
            inherited.extend(own);
        }
    }
    Ok(levels)
}

/// Gathers the uses of the rule `name` in `symbol`, from left to right.
fn find<'a>(symbol: &'a mut Symbol, name: &str, found: &mut Vec<&'a mut Symbol>) {
    if matches!(&symbol.kind, Kind::Rule(own, arguments) if own == name && arguments.is_empty()) {
        found.push(symbol);
    } else {
        (symbol.parts().into_iter()).for_each(|part| find(part, name, found));
    }
}
