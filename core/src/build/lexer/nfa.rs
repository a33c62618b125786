//! Thompson's construction, with sets of characters on the edges. It builds back to front, so that
//! each node is made knowing its successor.

use super::limits::{POSITIONS, Passed, at_most};
use super::regex::{self, Ranges};
use super::{Accept, Definition, DefinitionId, Pattern};
use crate::model::diagnostic::Diagnostic;
use crate::model::grammar::Grammar;
use indexmap::IndexSet;
use regex_syntax::hir::{Hir, HirKind, Repetition};

#[derive(Clone, Copy)]
pub enum Node {
    /// Reads a character of the set at this position, and goes on to a node.
    Read(usize, u32),
    /// Goes on to both nodes.
    Split(u32, u32),
    /// Goes on to a node if the next character is in the set at this position, or if it is not.
    Look(usize, bool, u32),
    /// Ends a match.
    Match(DefinitionId),
}

pub struct Nfa {
    /// Each definition's nodes follow its `Match`.
    pub nodes: Vec<Node>,
    /// The first node of each definition, if that is valid.
    pub starts: Vec<Option<u32>>,
    pub sets: IndexSet<Ranges>,
    /// Whether every definition is valid.
    pub is_complete: bool,
    /// How many parts of patterns were compiled. Some make no node.
    positions: usize,
}

impl Nfa {
    /// The automaton for the valid definitions. The others are reported.
    pub fn new(
        definitions: &[Definition],
        grammar: &Grammar,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut nfa = Self {
            nodes: Vec::new(),
            starts: Vec::new(),
            sets: IndexSet::new(),
            is_complete: true,
            positions: 0,
        };
        for (position, definition) in (0..).map(DefinitionId).zip(definitions) {
            let error = match checked(definition, grammar) {
                Ok(source) => nfa.define(position, &source).err().map(|mut limit| {
                    limit.culprit = Some(position);
                    limit.error(definitions, grammar)
                }),
                Err(error) => Some(error),
            };
            nfa.starts.resize(position.0 as usize + 1, None);
            nfa.is_complete &= error.is_none();
            diagnostics.extend(error);
            if nfa.positions > POSITIONS {
                break;
            }
        }
        nfa
    }

    /// The position of the set of `ranges`.
    fn set(&mut self, ranges: Ranges) -> usize {
        self.sets.insert_full(ranges).0
    }

    /// The definition that has the most among `nodes`, which are in order.
    pub fn busiest(&self, nodes: &[u32]) -> Option<DefinitionId> {
        let mut owners = Vec::new();
        let (mut owner, mut nodes) = (DefinitionId(0), nodes.iter().peekable());
        for (at, node) in self.nodes.iter().enumerate() {
            if let Node::Match(definition) = node {
                owner = *definition;
            }
            owners.extend(nodes.next_if(|&&node| node as usize == at).map(|_| owner));
        }
        let runs = owners.chunk_by(|a, b| a == b);
        runs.max_by_key(|run| run.len()).map(|run| run[0])
    }

    fn define(&mut self, position: DefinitionId, source: &Source) -> Result<(), Passed> {
        let end = self.push(Node::Match(position));
        let start = match source {
            Source::Text(text, set) => self.text(text, *set, end)?,
            Source::Regex(hir) => self.compile(hir, end)?,
        };
        self.starts.push(Some(start));
        Ok(())
    }

    fn push(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn count(&mut self, positions: usize) -> Result<(), Passed> {
        self.positions += positions;
        at_most(self.positions, POSITIONS, "positions in patterns")
    }

    fn text(&mut self, text: &str, set: fn(char) -> Ranges, mut next: u32) -> Result<u32, Passed> {
        self.count(text.len())?;
        for letter in text.chars().rev() {
            let set = self.set(set(letter));
            next = self.push(Node::Read(set, next));
        }
        Ok(next)
    }

    /// Returns a node that matches `hir` and goes on to `next`.
    fn compile(&mut self, hir: &Hir, next: u32) -> Result<u32, Passed> {
        self.count(1)?;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Ok(next),
            HirKind::Literal(bytes) => self.text(&String::from_utf8_lossy(&bytes.0), just, next),
            HirKind::Class(class) => {
                let ranges = regex::ranges(class);
                // Copying and hashing a large class is the work of several plain positions.
                self.count(ranges.len() / 8)?;
                let set = self.set(ranges);
                Ok(self.push(Node::Read(set, next)))
            }
            HirKind::Capture(capture) => match regex::look_ahead(hir) {
                Some(is_wanted) => {
                    let ranges = regex::one_character(&capture.sub).unwrap_or_default();
                    self.count(ranges.len() / 8)?;
                    let set = self.set(ranges);
                    Ok(self.push(Node::Look(set, is_wanted, next)))
                }
                None => self.compile(&capture.sub, next),
            },
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
            HirKind::Concat(parts) => {
                let mut parts = parts.iter().rev();
                parts.try_fold(next, |next, part| self.compile(part, next))
            }
            HirKind::Alternation(choices) => {
                let first = self.compile(&choices[0], next)?;
                choices[1..].iter().try_fold(first, |others, choice| {
                    let choice = self.compile(choice, next)?;
                    Ok(self.push(Node::Split(others, choice)))
                })
            }
        }
    }

    fn repetition(&mut self, repetition: &Repetition, next: u32) -> Result<u32, Passed> {
        let Repetition { min, max, sub, .. } = repetition;
        let (mut start, mut required) = (next, *min);
        if let Some(max) = max {
            for _ in *min..*max {
                let more = self.compile(sub, start)?;
                start = self.push(Node::Split(more, next));
            }
        } else {
            let again = self.push(Node::Split(next, next));
            let body = self.compile(sub, again)?;
            self.nodes[again as usize] = Node::Split(body, next);
            start = if required == 0 { again } else { body };
            required = required.saturating_sub(1);
        }
        (0..required).try_fold(start, |next, _| self.compile(sub, next))
    }
}

/// A valid pattern.
enum Source<'a> {
    /// A text, and what each of its characters matches.
    Text(&'a str, fn(char) -> Ranges),
    Regex(Hir),
}

fn just(letter: char) -> Ranges {
    vec![(letter, letter)]
}

fn checked<'a>(definition: &'a Definition, grammar: &Grammar) -> Result<Source<'a>, Diagnostic> {
    let source = match &definition.pattern {
        Pattern::Literal(text) => Source::Text(text, just),
        Pattern::Caseless(text) => Source::Text(text, regex::cases),
        Pattern::Regex(text) => Source::Regex(regex::parse(text, definition.site)?),
    };
    // To skip nothing is harmless, but there would be no end of empty tokens.
    let Accept::Token(token) = definition.accept else {
        return Ok(source);
    };
    let help = match &source {
        Source::Text("", _) => "write `()` for no symbols at all",
        Source::Regex(hir) if matches_empty(hir) => {
            "make it match at least one character, as with `+` for `*`; a rule can have it with `?`"
        }
        _ => return Ok(source),
    };
    let message = format!(
        "the token `{}` matches the empty text",
        grammar.tokens[token].name
    );
    Err(Diagnostic::error(definition.site, message).help(help))
}

/// The parser's own minimum length is unknown as soon as any part matches nothing.
fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        _ if regex::look_ahead(hir).is_some() => true,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(matches_empty),
        kind => kind.subs().iter().all(matches_empty),
    }
}
