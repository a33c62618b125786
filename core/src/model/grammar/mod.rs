//! A plain context-free grammar with yacc's precedence: what both front ends produce.
//!
//! The grammar is augmented, as in the paper: each entry point `S` has a production
//! `$accept → S $`. It need not be reduced; [`Facts`] says which productions are useful.

mod facts;

pub use facts::{Facts, rules_in};
pub use univocal_tables::Tiebreak;

use crate::model::diagnostic::Site;
use crate::model::outline::Outline;
use crate::support::{IdVec, define_id};

define_id! {
    /// A terminal.
    pub TokenId
}
define_id! {
    /// A nonterminal.
    pub RuleId
}
define_id! {
    /// A production.
    pub ProductionId
}
define_id! {
    /// A precedence level. A greater one binds tighter.
    pub LevelId
}
define_id! {
    /// An entry point.
    pub EntryId
}

impl TokenId {
    /// The end marker, `$`.
    pub const END: Self = Self(0);
}

impl RuleId {
    /// The start symbol of the augmented grammar, `S'`.
    pub const ACCEPT: Self = Self(0);
}

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A nonterminal.
    Rule(RuleId),
}

/// A terminal. A name that only marks a level, such as `NEG`, is one that no production uses.
#[derive(Clone, Debug)]
pub struct Token {
    /// As the source spells it: `NUM`, `"+"`, `'+'`.
    pub name: String,
    /// Its precedence.
    pub level: Option<LevelId>,
    /// Its declaration, or else its first use.
    pub site: Site,
}

/// A nonterminal.
#[derive(Clone, Debug)]
pub struct Rule {
    /// As the source spells it: `expr`, `list<expr, ",">`, `item+`.
    pub name: String,
    /// Whether the front end made it up, for a repetition, a group or a mid-rule action.
    /// Trees show a helper's children in its place.
    pub helper: bool,
    /// Its name in its definition, or the text that a helper stands for.
    pub site: Site,
}

/// A token that an instance of a rule has for a parameter. `#[prec]` may name it by that.
#[derive(Clone, Debug)]
pub struct Argument {
    /// The instance.
    pub rule: RuleId,
    /// The parameter's name.
    pub parameter: String,
    /// The token.
    pub token: TokenId,
}

/// One way to rewrite a rule. Two identical alternatives are two productions.
#[derive(Clone, Debug)]
pub struct Production {
    /// The rule.
    pub lhs: RuleId,
    /// What it is rewritten to.
    pub rhs: Vec<Symbol>,
    /// The token that `#[prec]` or `%prec` names.
    pub prec: Option<TokenId>,
    /// What `#[prefer]` says.
    pub prefer: Option<Prefer>,
    /// What `#[tiebreak]` says: which run wins where two that both accept part at its reduction.
    pub tiebreak: Option<Tiebreak>,
    /// The alternative that the author wrote. All that one alternative expands to share it.
    pub site: Site,
    /// Each `x*` that this production takes as empty. Turning that `*` into `+` removes it.
    pub empty_stars: Vec<Site>,
    /// The position in `rhs` of each optional part that this production leaves out.
    pub gaps: Vec<usize>,
}

impl Production {
    /// A production with no annotations.
    pub fn new(lhs: RuleId, rhs: Vec<Symbol>, site: Site) -> Self {
        Self {
            lhs,
            rhs,
            prec: None,
            prefer: None,
            tiebreak: None,
            site,
            empty_stars: Vec::new(),
            gaps: Vec::new(),
        }
    }
}

/// How the conflicts of one production's reduction are settled. It goes before any level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefer {
    /// The reduction yields to a shift.
    Shift,
    /// The reduction beats a shift, and reductions that are not preferred themselves.
    Reduce,
}

impl Prefer {
    /// The plain tiebreak that leans this way.
    pub fn tiebreak(self) -> Tiebreak {
        match self {
            Self::Shift => Tiebreak::Shift,
            Self::Reduce => Tiebreak::Reduce(0),
        }
    }
}

/// One precedence declaration.
#[derive(Clone, Debug)]
pub struct Level {
    /// What happens between two of its own members.
    pub associativity: Associativity,
    /// The declaration.
    pub site: Site,
}

/// What a level does with a conflict between two of its own members.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// Reduce.
    Left,
    /// Shift.
    Right,
    /// Reject the input.
    NonAssoc,
    /// Leave the conflict: `precedence`.
    Unspecified,
}

/// An augmented grammar.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The terminals, from [`TokenId::END`] on.
    pub tokens: IdVec<TokenId, Token>,
    /// The nonterminals, from [`RuleId::ACCEPT`] on.
    pub rules: IdVec<RuleId, Rule>,
    /// The productions, in the order written.
    pub productions: IdVec<ProductionId, Production>,
    /// The levels, loosest first.
    pub levels: IdVec<LevelId, Level>,
    /// Whether only a production that names a token has a level: Bison's `%no-default-prec`.
    pub no_default_prec: bool,
    /// The production `$accept → S $` of each entry point `S`.
    pub entries: IdVec<EntryId, ProductionId>,
    /// The macro's recovery token, if a production has it. To the table it is like any other.
    pub recovery: Option<TokenId>,
    /// The levels and preferring alternatives whose loss of words the author allows.
    pub allowed_losses: Vec<Site>,
    /// The levels and alternatives that may settle nothing without a warning.
    pub allowed_idle: Vec<Site>,
    /// The tokens that instances have for parameters.
    pub arguments: Vec<Argument>,
    /// Each repetition as it is written, with the helper that it shares with all equal ones.
    pub repetitions: Vec<(RuleId, Site)>,
    /// Where a fix can put its text.
    pub outline: std::rc::Rc<Outline>,
    /// Where to report what concerns the grammar as a whole.
    pub site: Site,
}

impl Grammar {
    /// A grammar with only the end marker and the augmented start symbol.
    pub fn new(site: Site) -> Self {
        let mut grammar = Self {
            tokens: IdVec::default(),
            rules: IdVec::default(),
            productions: IdVec::default(),
            levels: IdVec::default(),
            no_default_prec: false,
            entries: IdVec::default(),
            recovery: None,
            allowed_losses: Vec::new(),
            allowed_idle: Vec::new(),
            arguments: Vec::new(),
            repetitions: Vec::new(),
            outline: std::rc::Rc::default(),
            site,
        };
        grammar.add_token("$end", site);
        grammar.add_rule("$accept", site);
        grammar
    }

    /// Adds a token with no level.
    pub fn add_token(&mut self, name: impl Into<String>, site: Site) -> TokenId {
        self.tokens.push(Token {
            name: name.into(),
            level: None,
            site,
        })
    }

    /// Adds a rule that the author wrote, with no productions yet.
    pub fn add_rule(&mut self, name: impl Into<String>, site: Site) -> RuleId {
        self.rules.push(Rule {
            name: name.into(),
            helper: false,
            site,
        })
    }

    /// Makes `rule` an entry point.
    pub fn add_entry(&mut self, rule: RuleId) -> EntryId {
        let rhs = vec![Symbol::Rule(rule), Symbol::Token(TokenId::END)];
        let accept = Production::new(RuleId::ACCEPT, rhs, self.rules[rule].site);
        self.entries.push(self.productions.push(accept))
    }

    /// Takes `productions` out of use, by ending each in a rule that derives nothing. Every id
    /// keeps its meaning.
    pub fn disable(&mut self, productions: &[ProductionId]) {
        let nothing = Symbol::Rule(self.add_rule("", self.site));
        for &id in productions {
            self.productions[id].rhs.push(nothing);
        }
    }

    /// The token that the instance `rule` has for `parameter`.
    pub fn argument(&self, rule: RuleId, parameter: &str) -> Option<TokenId> {
        let mut arguments = self.arguments.iter();
        arguments
            .find(|it| it.rule == rule && it.parameter == parameter)
            .map(|it| it.token)
    }

    /// The rule that `entry` parses.
    pub fn entry_rule(&self, entry: EntryId) -> RuleId {
        match self.productions[self.entries[entry]].rhs[0] {
            Symbol::Rule(rule) => rule,
            Symbol::Token(_) => unreachable!("`add_entry` puts a rule first"),
        }
    }

    /// Whether `word` can be an input: it has no recovery token.
    pub fn is_typable(&self, word: &[TokenId]) -> bool {
        self.recovery.is_none_or(|error| !word.contains(&error))
    }

    /// Orders words for showing: those that can be an input first, and then the shorter.
    pub fn word_rank(&self, word: &[TokenId]) -> u32 {
        u32::from(!self.is_typable(word)) << 30 | word.len() as u32
    }

    /// The name of `symbol`, as the source spells it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// The token whose level `production` has: the one it names, or else its last, as in yacc.
    pub fn prec_token(&self, production: ProductionId) -> Option<TokenId> {
        let production = &self.productions[production];
        if self.no_default_prec {
            return production.prec;
        }
        production.prec.or_else(|| {
            production.rhs.iter().rev().find_map(|symbol| match symbol {
                Symbol::Token(token) => Some(*token),
                Symbol::Rule(_) => None,
            })
        })
    }

    /// This grammar with no level, preference or tiebreak, so that its table settles nothing.
    pub fn without_precedence(&self) -> Self {
        let mut plain = self.clone();
        for token in plain.tokens.iter_mut() {
            token.level = None;
        }
        for production in plain.productions.iter_mut() {
            (production.prefer, production.tiebreak) = (None, None);
        }
        plain
    }

    /// The precedence of `production`.
    pub fn level(&self, production: ProductionId) -> Option<LevelId> {
        self.tokens[self.prec_token(production)?].level
    }
}
