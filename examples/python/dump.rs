//! Writes a tree as Python's `ast.dump` does, from a stack of its own so that any depth will do.

use crate::fields::{self, Field};
use crate::parser::ast::Module;
use crate::repr::Repr;
use std::fmt::Write;

/// With the `source`, nodes show their positions as under `include_attributes=True`.
pub fn dump(module: &Module<'_>, source: Option<&str>) -> String {
    let lines = source.map(line_starts);
    let mut out = String::new();
    let mut stack = vec![Field::from(module)];
    while let Some(field) = stack.pop() {
        // A part's own parts are pushed in their order, and then turned round.
        let first = stack.len();
        match field {
            Field::Absent => out.push_str("None"),
            Field::Word(word) => out.push_str(word),
            Field::Text(text) => out.push_str(&text),
            Field::Constant(value) => _ = write!(out, "{}", Repr(value)),
            Field::Stmt(it) => stack.push(fields::statement(it)),
            Field::Pattern(it) => stack.push(fields::pattern(it)),
            Field::Expr(it, context) => stack.push(fields::expression(it, context)),
            Field::List(items) => {
                out.push('[');
                for (index, item) in items.into_iter().enumerate() {
                    stack.extend([separator(index), item]);
                }
                stack.push(Field::Word("]"));
            }
            Field::Node(name, mut fields, span) => {
                _ = write!(out, "{name}(");
                fields.retain(|(_, it)| !it.is_empty());
                if let (Some(lines), Some(span)) = (&lines, span) {
                    fields.extend(position(lines, span.start, ["lineno", "col_offset"]));
                    fields.extend(position(lines, span.end, ["end_lineno", "end_col_offset"]));
                }
                for (index, (name, value)) in fields.into_iter().enumerate() {
                    stack.extend([separator(index), Field::Word(name), Field::Word("="), value]);
                }
                stack.push(Field::Word(")"));
            }
        }
        stack[first..].reverse();
    }
    out
}

fn separator<'a>(index: usize) -> Field<'a> {
    Field::Word(if index == 0 { "" } else { ", " })
}

fn line_starts(source: &str) -> Vec<usize> {
    let ends = source.match_indices(['\r', '\n']).map(|(at, _)| at);
    let ends = ends.filter(|&at| !source[at..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|at| at + 1)).collect()
}

/// Python counts lines from 1, and columns in bytes from 0.
fn position<'a>(
    lines: &[usize],
    offset: usize,
    names: [&'static str; 2],
) -> impl Iterator<Item = (&'static str, Field<'a>)> {
    let line = lines.partition_point(|&start| start <= offset);
    let numbers = [line, offset - lines[line - 1]];
    names.into_iter().zip(numbers.map(Field::from))
}
