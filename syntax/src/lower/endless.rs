//! Finds the rules with parameters that would have instances without end.
//!
//! An argument flows from one rule's parameter into another's. Instances never end just when some
//! cycle of that flow wraps the argument in something larger, as `f<T> { f<T?> }` does.

use crate::ast::{Expr, ExprKind, File, Rule};
use crate::reporter::Reporter;
use crate::scope::{Meaning, Scope};
use univocal_core::model::diagnostic::Diagnostic;
use univocal_core::support::components;

/// Reports each such cycle, and says of each rule whether it is on one.
pub fn endless_rules(file: &File, scope: &Scope, reporter: &mut Reporter) -> Vec<bool> {
    // Every parameter of every rule is a node.
    let (mut first_node, mut owners) = (Vec::new(), Vec::new());
    for (position, rule) in file.rules.iter().enumerate() {
        first_node.push(owners.len());
        owners.extend(rule.parameters.iter().map(|_| position));
    }
    let (mut edges, mut growing) = (vec![Vec::new(); owners.len()], Vec::new());
    for (position, rule) in file.rules.iter().enumerate() {
        for (callee, place, argument) in arguments_in(rule, file, scope) {
            for parameter in parameters_in(argument, rule) {
                let (from, to) = (first_node[position] + parameter, first_node[callee] + place);
                edges[from].push(to as u32);
                if !is_bare(argument) {
                    growing.push((from, to, argument.site));
                }
            }
        }
    }
    let (cycles, mut cycle_of) = (components(&edges), vec![0; owners.len()]);
    for (cycle, members) in cycles.iter().enumerate() {
        members
            .iter()
            .for_each(|&node| cycle_of[node as usize] = cycle);
    }
    let mut endless = vec![false; file.rules.len()];
    for (from, to, site) in growing {
        if cycle_of[from] == cycle_of[to] && !endless[owners[to]] {
            let name = &file.rules[owners[to]].name.text;
            let error = Diagnostic::error(site, format!("`{name}` is instantiated without end"))
                .note("each instance asks for another, with this larger argument")
                .help("pass the parameter on unchanged");
            reporter.error(error);
            for &node in &cycles[cycle_of[to]] {
                endless[owners[node as usize]] = true;
            }
        }
    }
    endless
}

/// Each argument that `rule` passes, after the rule that takes it and its place there.
fn arguments_in<'f>(rule: &'f Rule, file: &File, scope: &Scope) -> Vec<(usize, usize, &'f Expr)> {
    let mut found = Vec::new();
    rule.walk(&mut |expr| {
        if let ExprKind::Name(name, arguments) = &expr.kind
            && !arguments.is_empty()
            && rule.parameter(name).is_none()
            && let Some(Meaning::Rule(callee)) = scope.meaning(name)
            && arguments.len() == file.rules[callee].parameters.len()
        {
            let arguments = arguments.iter().enumerate();
            found.extend(arguments.map(|(place, argument)| (callee, place, argument)));
        }
    });
    found
}

/// The positions of the parameters of `rule` that `expr` has.
fn parameters_in(expr: &Expr, rule: &Rule) -> Vec<usize> {
    let mut found = Vec::new();
    expr.walk(&mut |expr| {
        if let ExprKind::Name(name, _) = &expr.kind {
            found.extend(rule.parameter(name));
        }
    });
    found
}

/// Whether `expr` is a mere name, in however many brackets.
fn is_bare(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Name(_, arguments) => arguments.is_empty(),
        ExprKind::Group(choices) => match &choices[..] {
            [only] => matches!(&only.elements[..], [element] if is_bare(&element.expr)),
            _ => false,
        },
        _ => false,
    }
}
