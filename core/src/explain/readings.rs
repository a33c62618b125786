//! Writes each tree of a word on one line, with no more detail than it takes to tell them apart.

use super::voice::{alternative_number, without_arguments};
use super::{Case, Voice};
use crate::build::sr::{Forest, Node, NodeId};
use crate::model::grammar::{Grammar, Production, Symbol};
use crate::model::spelling::{Spelled, printable};

/// The characters that a reading should fit in.
const WIDTH: usize = 88;

/// What a reading shows besides the nesting of the phrases that differ.
#[derive(Clone, Copy)]
struct Detail(u8);

impl Detail {
    /// The rule of each phrase: `sum[a + a]`.
    const NAMES: u8 = 1;
    /// Phrases that are empty: `args[]`.
    const EMPTIES: u8 = 2;
    /// Optional parts that are left out, as `[]`.
    const GAPS: u8 = 4;
    /// Repetitions and groups, as bare brackets.
    const HELPERS: u8 = 8;
    /// Rules that only pass one phrase on: `sum[term[a]]`.
    const CHAINS: u8 = 16;
    /// Which of a rule's alternatives is used: `sum#2[a + a]`.
    const NUMBERS: u8 = 32;
    /// The arguments of a rule with parameters: `list<item>[a]`.
    const ARGUMENTS: u8 = 64;

    /// The details to try, plainest first. The last tells any two trees apart.
    const ALL: [u8; 11] = [
        0,
        Self::NAMES,
        Self::NAMES | Self::ARGUMENTS,
        Self::NAMES | Self::EMPTIES,
        Self::NAMES | Self::CHAINS,
        Self::NAMES | Self::HELPERS,
        Self::NAMES | Self::EMPTIES | Self::CHAINS,
        Self::NAMES | Self::EMPTIES | Self::HELPERS,
        Self::NAMES | Self::EMPTIES | Self::GAPS,
        !Self::NUMBERS,
        !Self::GAPS,
    ];

    fn has(self, flag: u8) -> bool {
        self.0 & flag != 0
    }
}

/// The two readings of `case`, whose word is `spelled`.
pub(super) fn readings(voice: Voice, case: &Case, spelled: &Spelled) -> [String; 2] {
    let mut writer = Writer {
        grammar: voice.grammar,
        forest: &case.forest,
        spelled,
        detail: Detail(0),
        fold_from: usize::MAX,
        depth: usize::MAX,
    };
    let mut lines = Default::default();
    for detail in &Detail::ALL[usize::from(!case.regroups)..] {
        writer.detail = Detail(*detail);
        lines = writer.both();
        if lines[0] != lines[1] {
            break;
        }
    }
    // Fold what is shared, longest first, and then what differs deep down.
    let folds = [
        (5, usize::MAX),
        (2, usize::MAX),
        (2, 6),
        (2, 4),
        (2, 3),
        (2, 2),
    ];
    for fold in folds {
        (writer.fold_from, writer.depth) = fold;
        if widest(&lines) > WIDTH
            && let folded = writer.both()
            && folded[0] != folded[1]
            && widest(&folded) < widest(&lines)
        {
            lines = folded;
        }
    }
    if widest(&lines) > 2 * WIDTH {
        lines = around_difference(&lines);
    }
    writer.in_context(lines)
}

fn widest(lines: &[String; 2]) -> usize {
    lines[0].chars().count().max(lines[1].chars().count())
}

/// The last resort, for an alternative of very many symbols.
fn around_difference(lines: &[String; 2]) -> [String; 2] {
    let pieces = lines.each_ref().map(|line| Vec::from_iter(line.split(' ')));
    let same = pieces[0].iter().zip(&pieces[1]).take_while(|(a, b)| a == b);
    let start = same.count().saturating_sub(3);
    pieces.map(|pieces| {
        let end = pieces.len().min(start + 12);
        let before = if start > 0 { "… " } else { "" };
        let after = if end < pieces.len() { " …" } else { "" };
        format!("{before}{}{after}", pieces[start..end].join(" "))
    })
}

struct Writer<'a> {
    grammar: &'a Grammar,
    forest: &'a Forest,
    spelled: &'a Spelled,
    detail: Detail,
    /// A shared phrase of this many tokens is written as its rule.
    fold_from: usize,
    /// Within this many brackets, a phrase is written as its first and last tokens.
    depth: usize,
}

enum Task {
    /// A node, and the symbol of its parent.
    Node(NodeId, Option<Symbol>),
    Gap,
    Close,
}

#[derive(Default)]
struct Line {
    text: String,
    depth: usize,
    needs_space: bool,
}

impl Line {
    fn push(&mut self, piece: &str) {
        if self.needs_space && !piece.is_empty() {
            self.text.push(' ');
        }
        self.text += piece;
        self.needs_space |= !piece.is_empty();
    }

    fn open(&mut self, label: &str) {
        self.push(&format!("{label}["));
        (self.depth, self.needs_space) = (self.depth + 1, false);
    }

    fn close(&mut self) {
        self.text.push(']');
        (self.depth, self.needs_space) = (self.depth - 1, true);
    }
}

impl Writer<'_> {
    fn both(&self) -> [String; 2] {
        self.forest.focus.map(|root| {
            let (mut line, mut todo) = (Line::default(), vec![Task::Node(root, None)]);
            while let Some(task) = todo.pop() {
                match task {
                    Task::Node(id, parent) => self.node(id, parent, &mut line, &mut todo),
                    Task::Gap => line.push("[]"),
                    Task::Close => line.close(),
                }
            }
            line.text
        })
    }

    fn node(&self, id: NodeId, parent: Option<Symbol>, line: &mut Line, todo: &mut Vec<Task>) {
        let node = &self.forest.nodes[id];
        let Some(production) = node.production else {
            return line.push(&self.tokens(node.span.clone()));
        };
        let is_root = parent.is_none();
        if node.span.is_empty() && !is_root {
            if !self.detail.has(Detail::EMPTIES) {
                return;
            }
            let is_opened = self.detail.has(Detail::CHAINS) && !self.forest.is_shared(id);
            if !is_opened && !self.is_hidden(node, parent) {
                return line.push(&format!("{}[]", self.label(node)));
            }
        } else if self.forest.is_shared(id) {
            return line.push(&self.shared(node, parent));
        }
        // The items of a repetition are named like the root, so that they can be counted.
        let is_item =
            |parent| matches!(parent, Symbol::Rule(rule) if self.grammar.rules[rule].helper);
        let is_named = self.detail.has(Detail::NAMES) && parent.is_none_or(is_item);
        let is_hidden = !is_root && self.is_hidden(node, parent);
        if !is_hidden && (is_named || !self.only_passes_on(node)) {
            line.open(&self.label(node));
            todo.push(Task::Close);
            if line.depth >= self.depth {
                return line.push(&self.ends(node));
            }
        }
        let gaps = &self.grammar.productions[production].gaps;
        for at in (0..=node.children.len()).rev() {
            let child = node.children.get(at);
            todo.extend(child.map(|&child| Task::Node(child, Some(node.symbol))));
            let shown = gaps
                .iter()
                .filter(|&&gap| gap == at && self.detail.has(Detail::GAPS));
            todo.extend(shown.map(|_| Task::Gap));
        }
    }

    fn is_helper(&self, node: &Node) -> bool {
        matches!(node.symbol, Symbol::Rule(rule) if self.grammar.rules[rule].helper)
    }

    /// The spine of a repetition is hidden even where the repetition is shown.
    fn is_hidden(&self, node: &Node, parent: Option<Symbol>) -> bool {
        let is_spine = parent == Some(node.symbol) && !self.detail.has(Detail::NUMBERS);
        self.is_helper(node) && (is_spine || !self.detail.has(Detail::HELPERS))
    }

    /// Whether the node's brackets would say no more than those of its one child.
    fn only_passes_on(&self, node: &Node) -> bool {
        let is_visible = |child: &&NodeId| {
            self.detail.has(Detail::EMPTIES) || !self.forest.nodes[**child].span.is_empty()
        };
        let mut visible = node.children.iter().filter(is_visible);
        match (visible.next(), visible.next()) {
            (Some(_), None) if !self.detail.has(Detail::NAMES) => true,
            (Some(&child), None) if !self.detail.has(Detail::CHAINS) && !self.is_helper(node) => {
                !self.forest.is_shared(child)
                    && !self.forest.focus.contains(&child)
                    && !self.is_helper(&self.forest.nodes[child])
            }
            _ => false,
        }
    }

    fn name(&self, node: &Node) -> String {
        match self.grammar.name(node.symbol) {
            name if self.detail.has(Detail::ARGUMENTS) => printable(name),
            name => printable(without_arguments(name)),
        }
    }

    fn label(&self, node: &Node) -> String {
        let mut label = String::new();
        if self.detail.has(Detail::NAMES) && !self.is_helper(node) {
            label = self.name(node);
        }
        if let Some(id) = node.production.filter(|_| self.detail.has(Detail::NUMBERS)) {
            let production = &self.grammar.productions[id];
            let is_twin = |it: &&Production| it.site == production.site && it.rhs == production.rhs;
            let (earlier, later) = self.grammar.productions.split_at(id.0 as usize);
            label += &format!("#{}", alternative_number(self.grammar, id));
            // One alternative can expand to the same symbols twice.
            if earlier.iter().chain(&later[1..]).any(|it| is_twin(&it)) {
                label += &format!(".{}", earlier.iter().filter(is_twin).count() + 1);
            }
        }
        label
    }

    fn shared(&self, node: &Node, parent: Option<Symbol>) -> String {
        let len = node.span.len();
        if len >= self.fold_from && self.is_helper(node) {
            self.ends(node)
        } else if len >= self.fold_from {
            self.name(node)
        } else if self.is_helper(node) && !self.is_hidden(node, parent) {
            format!("[{}]", self.tokens(node.span.clone()))
        } else {
            self.tokens(node.span.clone())
        }
    }

    fn ends(&self, node: &Node) -> String {
        let (start, end) = (node.span.start, node.span.end);
        match node.span.len() {
            0..=3 => self.tokens(start..end),
            _ => [start..start + 1, end - 1..end]
                .map(|it| self.tokens(it))
                .join(" … "),
        }
    }

    /// A token is quoted where it could be taken for the reading's own brackets or spaces.
    fn tokens(&self, positions: std::ops::Range<usize>) -> String {
        let tokens = positions.map(|at| {
            let text = self.spelled.excerpt(at..at + 1, 40);
            let is_quoted = text.len() > 2 && text.starts_with(['"', '\'']);
            if text.contains(['[', ']', ' ']) && !is_quoted {
                format!("\"{text}\"")
            } else {
                text
            }
        });
        tokens.collect::<Vec<_>>().join(" ")
    }

    /// Puts the rest of the word around the readings, if there is room.
    fn in_context(&self, lines: [String; 2]) -> [String; 2] {
        let focus = self.forest.focus_span();
        let sides = [0..focus.start, focus.end..self.spelled.tokens.len()];
        let mut context = sides.map(|side| self.tokens(side));
        if widest(&lines) + context[0].len() + context[1].len() > WIDTH {
            context = context.map(|side| if side.is_empty() { side } else { "…".into() });
        }
        lines.map(|reading| {
            let mut line = Line::default();
            for piece in [&context[0], &reading, &context[1]] {
                line.push(piece);
            }
            line.text
        })
    }
}
