//! Runs the runtime on a grammar's encoded tables, with no macro in between.

use univocal::__private::{External, Lexeme, Phrase, Production, Request, Source, Tables, Values};
use univocal::__private::{parse, parse_tree};
use univocal::{Error, Limits, Recovered, Tree};
use univocal_core::build::lr::{Table, TableKind};
use univocal_core::export::{Input, column, encode};
use univocal_core::model::grammar::{EntryId, Grammar, ProductionId, Symbol, TokenId};

/// A parser whose input is a word of tokens, each one byte long.
pub struct Parser<'a> {
    pub grammar: &'a Grammar,
    pub table: Table,
    tables: &'static Tables,
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar, kind: TableKind, recovery: Option<TokenId>) -> Self {
        Self::folding(grammar, kind, recovery, &[])
    }

    /// A parser in which `passes` only pass their values on.
    pub fn folding(
        grammar: &'a Grammar,
        kind: TableKind,
        recovery: Option<TokenId>,
        passes: &[ProductionId],
    ) -> Self {
        let table = Table::build(grammar, kind).unwrap();
        let bytes = encode(&Input {
            grammar: &Grammar {
                recovery,
                ..grammar.clone()
            },
            table: &table,
            dfa: None,
            passes,
            errors: &Default::default(),
            display_names: &grammar.tokens.iter().map(|it| it.name.clone()).collect(),
        });
        Self {
            grammar,
            table,
            tables: Box::leak(Box::new(Tables::new(bytes.leak()))),
        }
    }

    pub fn tree(&self, entry: EntryId, word: &[TokenId]) -> Result<Tree<'static>, Error<()>> {
        parse_tree(self.tables, request(entry, false), self.source(word)).into_result(|tree| tree)
    }

    /// The productions that the actions hear of, unless the parse fails.
    pub fn reductions(
        &self,
        entry: EntryId,
        word: &[TokenId],
    ) -> Result<Vec<ProductionId>, Error<()>> {
        let (mut heard, leaves) = (Vec::new(), Leaves(Vec::new(), TokenId::END));
        let reduce = |_: &mut Leaves, id: Production, _: Phrase<'_>| {
            heard.push(ProductionId(id.0));
            Ok(())
        };
        parse(
            self.tables,
            request(entry, false),
            self.source(word),
            leaves,
            reduce,
        )
        .into_result(|_| heard)
    }

    /// Parses with recovery, to the tokens that end up in the result. The action of a production
    /// fails if `fails` says so. Each action checks that it finds the values of its own symbols.
    pub fn recover(
        &self,
        entry: EntryId,
        word: &[TokenId],
        fails: impl Fn(ProductionId) -> bool,
    ) -> Recovered<Vec<TokenId>, ()> {
        let error_token = self.grammar.tokens.ids().next_back().unwrap();
        let reduce = |stack: &mut Leaves, Production(id), _: Phrase<'_>| {
            let production = &self.grammar.productions[ProductionId(id)];
            let phrase = stack.0.split_off(stack.0.len() - production.rhs.len());
            let (symbols, leaves): (Vec<_>, Vec<_>) = phrase.into_iter().unzip();
            let wanted = production.rhs.iter().map(|&it| column(self.grammar, it).0);
            assert_eq!(symbols, Vec::from_iter(wanted));
            if fails(ProductionId(id)) {
                return Err(());
            }
            let rule = column(self.grammar, Symbol::Rule(production.lhs)).0;
            stack.0.push((rule, leaves.concat()));
            Ok(())
        };
        let (request, stack) = (request(entry, true), Leaves(Vec::new(), error_token));
        parse(self.tables, request, self.source(word), stack, reduce).into_recovered(|stack| {
            let [(_, leaves)] = stack.0.try_into().unwrap();
            leaves
        })
    }

    fn source(&self, word: &[TokenId]) -> impl Source<(), Payload = Payload> {
        let tokens = (0..).zip(word).map(|(at, &token)| (Ok(token), at..at + 1));
        let classify = |token: TokenId| Some((token.0, token));
        External::new(self.tables, tokens, classify, |()| ())
    }
}

fn request(entry: EntryId, recover: bool) -> Request<'static> {
    Request {
        entry: entry.0,
        text: None,
        limits: Limits::DEFAULT,
        recover,
    }
}

type Payload = Option<Result<TokenId, ()>>;

/// Each symbol on the stack with the tokens under it, and the token that stands for `error`.
struct Leaves(Vec<(u32, Vec<TokenId>)>, TokenId);

impl Values<Payload> for Leaves {
    fn shift(&mut self, lexeme: Lexeme<Payload>) {
        let token = lexeme.payload.map_or(self.1, Result::unwrap);
        self.0.push((token.0, vec![token]));
    }

    fn discard(&mut self, symbol: univocal::__private::Symbol) {
        assert_eq!(self.0.pop().unwrap().0, symbol.0);
    }
}
