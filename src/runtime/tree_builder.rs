//! Builds a [`Tree`] in place of a grammar's own values.

use super::driver::{Request, parse};
use super::grammar::Grammar;
use super::source::{Lexeme, Source};
use super::stack::Phrase;
use super::values::Values;
use crate::tree::Entry;
use crate::{Error, Tree};
use alloc::vec::Vec;
use univocal_tables::{Production, Symbol, Tables};

/// Parses the tokens of `source` to a tree.
pub fn parse_tree<'input, G: Grammar, S: Source<E>, E>(
    grammar: G,
    request: Request<'input>,
    source: S,
) -> Result<Tree<'input>, Error<E>> {
    let builder = TreeBuilder {
        tables: grammar.tables(),
        entries: Vec::new(),
        firsts: Vec::new(),
    };
    let reduce = |builder: &mut TreeBuilder, production, phrase: &Phrase<'_>| {
        builder.reduce(production, phrase);
        Ok(())
    };
    parse(grammar, request, source, builder, reduce).into_result(|builder| Tree {
        text: request.text.unwrap_or_default(),
        entries: preorder(&builder.entries),
    })
}

struct TreeBuilder {
    tables: &'static Tables,
    /// The nodes in postorder.
    entries: Vec<Entry>,
    /// Where the nodes of each symbol on the stack start.
    firsts: Vec<usize>,
}

impl TreeBuilder {
    fn reduce(&mut self, production: Production, phrase: &Phrase<'_>) {
        let kept = self.firsts.len() - phrase.len;
        let first = *self.firsts.get(kept).unwrap_or(&self.entries.len());
        self.firsts.truncate(kept);
        self.firsts.push(first);
        // A helper rule gets no node, which leaves its children to its parent.
        let name = self.tables.name(self.tables.production(production).0);
        if !name.is_empty() {
            let span = phrase.whole();
            self.entries.push(Entry {
                name,
                is_token: false,
                start: span.start,
                end: span.end,
                descendants: self.entries.len() - first,
            });
        }
    }
}

impl<P> Values<P> for TreeBuilder {
    fn shift(&mut self, lexeme: Lexeme<P>) {
        self.firsts.push(self.entries.len());
        self.entries.push(Entry {
            name: self.tables.name(lexeme.token),
            is_token: true,
            start: lexeme.start.min(lexeme.end),
            end: lexeme.end,
            descendants: 0,
        });
    }

    fn discard(&mut self, _: Symbol) {
        let first = self.firsts.pop().unwrap_or_default();
        self.entries.truncate(first);
    }
}

/// Reorders a tree, and moves each empty node into its parent's span.
///
/// Before a node come its ancestors, and the nodes that precede its descendants in postorder.
fn preorder(postorder: &[Entry]) -> Vec<Entry> {
    let mut entries = alloc::vec![Entry::default(); postorder.len()];
    // The first descendant and the start of each ancestor.
    let mut ancestors: Vec<(usize, usize)> = Vec::new();
    for (index, &(mut entry)) in postorder.iter().enumerate().rev() {
        while ancestors.pop_if(|(first, _)| *first > index).is_some() {}
        if let Some(&(_, start)) = ancestors.last()
            && entry.start == entry.end
            && entry.start < start
        {
            (entry.start, entry.end) = (start, start);
        }
        let first = index - entry.descendants;
        entries[first + ancestors.len()] = entry;
        ancestors.push((first, entry.start));
    }
    entries
}
