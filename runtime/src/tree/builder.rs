//! Builds a [`Tree`] in place of a grammar's own values.

use super::Tree;
use super::entries::{Entries, Entry, Mark};
use crate::engine::{Grammar, Lexeme, Outcome, Phrase, Request, Source, Values, parse};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use univocal_tables::{Production, Symbol};

/// Parses the tokens of `source` to a tree.
pub fn parse_tree<'input, G: Grammar, S: Source<E>, E>(
    grammar: G,
    request: Request<'input>,
    source: S,
) -> Outcome<Tree<'input>, E> {
    let builder = Builder {
        grammar,
        entries: Entries::default(),
        firsts: Vec::new(),
        skipped: VecDeque::new(),
        dropped_from: None,
    };
    let outcome = parse(
        grammar,
        request,
        source,
        builder,
        #[inline(always)]
        |builder, production, phrase| builder.reduce(production, phrase),
    );
    outcome.map(|builder| Tree {
        text: request.text.unwrap_or_default(),
        tables: grammar.tables(),
        entries: builder.finish(),
    })
}

struct Builder<G> {
    grammar: G,
    /// The nodes in postorder. A skipped one lies between symbols, and so in the least rule around it.
    entries: Entries,
    /// Where the nodes of each symbol on the stack start.
    firsts: Vec<usize>,
    /// Skipped tokens, which wait for the reductions before the next one.
    skipped: VecDeque<Entry>,
    /// Where the nodes start that were dropped since the last shift.
    dropped_from: Option<usize>,
}

impl<G: Grammar> Builder<G> {
    #[inline(always)]
    fn reduce<E>(&mut self, production: Production, phrase: Phrase<'_>) -> Result<(), E> {
        let (tables, count) = (self.grammar.tables(), self.entries.len());
        let (rule, len) = tables.production_inline(production);
        if len == 0 {
            self.firsts.push(count);
        }
        let own = self.firsts.len() - len.max(1) as usize;
        self.firsts.truncate(own + 1);
        // A helper rule gets no node, which leaves its children to its parent.
        if tables.has_name(rule) {
            let span = phrase.whole();
            self.entries.push(Entry::new(
                rule,
                span.start,
                span.end,
                count - self.firsts[own],
            ));
        }
        Ok(())
    }

    /// Places what recovery has left before `next`. An `error` stands for all of that itself.
    #[cold]
    fn place_skipped(&mut self, next: Entry) {
        let dropped_from = self.dropped_from.take();
        if Some(next.symbol()) == self.grammar.tables().error_token() {
            self.entries
                .truncate(dropped_from.unwrap_or(self.entries.len()));
            self.skipped
                .retain(|it| it.start >= next.end && it.end > next.end);
        }
        while let Some(&entry) = self.skipped.front().filter(|it| it.end <= next.start) {
            self.skipped.pop_front();
            self.entries.push(entry);
        }
    }

    /// Marks the nodes of the symbol at `position` as skipped, and forgets that symbol.
    fn skip_symbol(&mut self, position: usize) -> usize {
        let first = self.firsts.remove(position);
        let mut end = *self.firsts.get(position).unwrap_or(&self.entries.len());
        while end > first {
            let entry = &mut self.entries[end - 1];
            *entry = entry.marked(Mark::Skipped, true);
            end -= 1 + entry.descendants as usize;
        }
        first
    }

    /// The nodes in preorder, all under the root.
    fn finish(mut self) -> Entries {
        let mut at = self.entries.len() - 1;
        while self.entries[at].is(Mark::Skipped) {
            at -= 1 + self.entries[at].descendants as usize;
        }
        let mut root = self.entries[at];
        for index in at + 1..self.entries.len() {
            self.entries[index - 1] = self.entries[index];
        }
        self.entries.truncate(self.entries.len() - 1);
        self.skipped
            .into_iter()
            .for_each(|it| self.entries.push(it));
        root.descendants = self.entries.len() as u32;
        self.entries.push(root);
        to_preorder(&mut self.entries);
        self.entries
    }
}

fn leaf<P>(lexeme: &Lexeme<P>) -> Entry {
    Entry::new(lexeme.token, lexeme.start, lexeme.end, 0).marked(Mark::Missing, lexeme.is_inserted)
}

impl<G: Grammar, P> Values<P> for Builder<G> {
    const SEES_PASSES: bool = true;

    #[inline(always)]
    fn shift(&mut self, lexeme: Lexeme<P>) {
        let (tables, mut entry) = (self.grammar.tables(), leaf(&lexeme));
        if tables.recovers() {
            if Some(lexeme.token) == tables.error_token() {
                entry = Entry::new(lexeme.token, lexeme.start, lexeme.end, 0)
                    .marked(Mark::Skipped, true);
            }
            if !self.skipped.is_empty() || self.dropped_from.is_some() {
                self.place_skipped(entry);
            }
        }
        self.firsts.push(self.entries.len());
        self.entries.push(entry);
    }

    fn discard(&mut self, _: Symbol) {
        self.dropped_from = Some(self.skip_symbol(self.firsts.len() - 1));
    }

    fn skip(&mut self, lexeme: Lexeme) {
        let entry = leaf(&lexeme).marked(Mark::Skipped, true);
        match self.skipped.back_mut() {
            // A run of bad characters is one node.
            Some(last)
                if (last.symbol(), last.end) == (entry.symbol(), entry.start)
                    && entry.symbol() == self.grammar.tables().invalid_token() =>
            {
                last.end = entry.end
            }
            _ => self.skipped.push_back(entry),
        }
    }

    fn skip_below(&mut self, above: usize) {
        self.skip_symbol(self.firsts.len() - 1 - above);
    }

    fn insert_below(&mut self, above: usize, lexeme: Lexeme) {
        let position = self.firsts.len() - above;
        let at = *self.firsts.get(position).unwrap_or(&self.entries.len());
        self.entries.insert(at, leaf(&lexeme));
        self.firsts[position..]
            .iter_mut()
            .for_each(|first| *first += 1);
        self.firsts.insert(position, at);
    }
}

/// Reorders a tree in place, and makes each span lie within its parent's.
///
/// Read backwards, postorder has a node before its descendants, and preorder after them. So each
/// node only waits until those are written, and no place is written before it is read.
fn to_preorder(entries: &mut Entries) {
    // The nodes that wait, each with the position of its first descendant.
    let mut ancestors: Vec<(Entry, usize)> = Vec::new();
    let mut free = entries.len();
    for index in (0..entries.len()).rev() {
        let mut entry = entries[index];
        if entry.is(Mark::Skipped) {
            for (ancestor, _) in ancestors.iter_mut().rev() {
                if ancestor.start <= entry.start && entry.end <= ancestor.end {
                    break;
                }
                (ancestor.start, ancestor.end) =
                    (ancestor.start.min(entry.start), ancestor.end.max(entry.end));
            }
        } else if entry.start == entry.end
            && let Some((parent, _)) = ancestors.last()
            && entry.start < parent.start
        {
            (entry.start, entry.end) = (parent.start, parent.start);
        }
        if entry.descendants > 0 {
            ancestors.push((entry, index - entry.descendants as usize));
            continue;
        }
        free -= 1;
        entries[free] = entry;
        while let Some((ancestor, _)) = ancestors.pop_if(|(_, first)| *first == index) {
            free -= 1;
            entries[free] = ancestor;
        }
    }
}
