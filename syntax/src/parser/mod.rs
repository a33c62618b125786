//! Reads a grammar's items. After a mistake it takes up again at the next item.
//!
//! No word is reserved: whatever is followed by `{`, `->` or `<` names a rule.

mod alternatives;
mod attributes;
mod cursor;
mod expression;
mod habits;
mod header;
mod tokens;
mod types;

pub use cursor::{splice, string_value, unraw};
pub use habits::POSITIONS;

use super::ast::{File, Header, Level, Name, Rule, Settings, Token};
use super::limits::{PARAMETERS, RULES};
use super::reporter::{Reported, Reporter};
use super::spec::{Generics, Type};
use super::suggest::did_you_mean;
use attributes::{Attributes, Target, Unread};
use cursor::{Cursor, Read};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use univocal_core::model::diagnostic::{Diagnostic, Site};
use univocal_core::model::grammar::Associativity;

/// The words that open a precedence level.
pub const LEVELS: &[(&str, Associativity)] = &[
    ("left", Associativity::Left),
    ("right", Associativity::Right),
    ("nonassoc", Associativity::NonAssoc),
    ("precedence", Associativity::Unspecified),
];

pub fn parse(tokens: TokenStream, reporter: &mut Reporter) -> File {
    let mut cursor = Cursor::new(tokens, Span::call_site(), reporter);
    let file = File::new(cursor.site_here());
    let bodies = Vec::new();
    let mut parser = Parser {
        cursor,
        file,
        bodies,
    };
    parser.items();
    // Only once all names are known can `pair (a, b):x` be told from `Pair(a, b):x`.
    alternatives::read_bodies(&mut parser.file, &parser.bodies, &mut parser.cursor);
    parser.file.outline = std::mem::take(&mut parser.cursor.reporter.outline).into();
    parser.file
}

struct Parser<'r> {
    cursor: Cursor<'r>,
    file: File,
    /// The position of each of the file's rules, and its body if it has one.
    bodies: Vec<(usize, Option<Group>)>,
}

impl Parser<'_> {
    fn items(&mut self) {
        while !self.cursor.is_done() {
            let start = self.cursor.at;
            self.cursor.reporter.item = start;
            if self.item().is_err() {
                self.recover(start);
            }
        }
        let is_attempted = self.file.unread.iter().any(|name| name == "mod");
        if self.file.header.is_none() && !is_attempted {
            let error = Diagnostic::error(self.file.site, "the grammar has no `mod` line")
                .help("start by naming the module to generate: `pub mod parser;`");
            self.cursor.reporter.error(error);
        }
    }

    /// Moves past the item that began at `start`, and notes the names that it may have defined.
    fn recover(&mut self, start: usize) {
        let cursor = &mut self.cursor;
        if cursor.at == start && cursor.eat_punct(",") {
            // A stray comma after a rule must not cost the next one.
            return;
        }
        while !cursor.is_done()
            && (cursor.at == start || !cursor.is_word(0, "pub"))
            && !cursor.eat_punct(";")
            && cursor.eat_group(Delimiter::Brace).is_none()
        {
            cursor.advance(1);
        }
        self.file.unread.extend(names_in(cursor.since(start)));
        // A rule with a mistake in its head still has actions to keep.
        if let Some((_, body @ None)) = self.bodies.last_mut().filter(|it| it.0 == start)
            && let Some(TokenTree::Group(group)) = cursor.since(start).last()
            && group.delimiter() == Delimiter::Brace
        {
            *body = Some(group.clone());
        }
    }

    fn item(&mut self) -> Read<()> {
        let first = self.cursor.at;
        let unread = attributes::unread(&mut self.cursor);
        let mut ahead = 0..3;
        let is_header = first == 0 && ahead.any(|ahead| self.cursor.is_word(ahead, "mod"));
        if is_header || attributes::is_enabled(&unread) {
            return self.item_after(&unread, first);
        }
        // What `#[cfg]` leaves out is read only to find its end.
        let scratch = File::new(self.file.site);
        let file = std::mem::replace(&mut self.file, scratch);
        let outline = std::mem::take(&mut self.cursor.reporter.outline);
        let result = self.item_after(&unread, first);
        let left_out = std::mem::replace(&mut self.file, file);
        self.cursor.reporter.outline = outline;
        if let Some((_, Some(body))) = self.bodies.pop_if(|_| !left_out.rules.is_empty()) {
            let tokens = Vec::from_iter(body.stream());
            self.file.dormant.extend(names_within(tokens));
        }
        result
    }

    /// Reads the item whose attributes `unread` began at position `first`.
    fn item_after(&mut self, unread: &[Unread], first: usize) -> Read<()> {
        let start = self.cursor.at;
        if self.cursor.eat_word("pub") {
            self.cursor.eat_group(Delimiter::Parenthesis);
        }
        let visibility = self.cursor.stream_since(start);
        if opens_rule(&self.cursor, 0) {
            return self.rule(unread, visibility);
        }
        let (is_header, mut key) = (self.cursor.is_word(0, "mod"), None);
        if is_header {
            self.header(unread, visibility, first == 0)?;
        } else if !visibility.is_empty() {
            return self.rule(unread, visibility);
        } else if self.cursor.is_word(0, "extern") {
            return self.external(unread);
        } else {
            key = self.declaration(unread)?;
        }
        if !self.cursor.eat_punct(";") {
            if !self.cursor.is_done() && !opens_item(&self.cursor) && !opens_level(&self.cursor) {
                return Err(self.cursor.fail("`;`"));
            }
            self.cursor.missing(";");
        }
        if let Some(key) = key {
            attributes::outline(&mut self.cursor, key, unread, [first, start]);
        } else if is_header {
            self.cursor.reporter.outline.header = Some(self.cursor.site_since(start));
        }
        Ok(())
    }

    /// Reads an item that opens with a keyword, up to its `;`. Gives its key in the outline.
    fn declaration(&mut self, unread: &[Unread]) -> Read<Option<Site>> {
        let (cursor, file) = (&mut self.cursor, &mut self.file);
        let start = cursor.at;
        if cursor.eat_word("token") {
            let attributes = Target::TOKEN.read(unread, cursor);
            file.tokens.push(tokens::token(cursor, attributes)?);
            return Ok(file.tokens.last().map(Token::pattern_site));
        } else if cursor.eat_word("skip") {
            let attributes = Target::SKIP.read(unread, cursor);
            file.skips.push(tokens::skip(cursor, &attributes)?);
            return Ok(file
                .skips
                .last()
                .and_then(|it| Some(it.regex.as_ref()?.site)));
        } else if cursor.eat_word("layout") {
            let attributes = Target::LAYOUT.read(unread, cursor);
            tokens::layout(cursor, attributes, file)?;
        } else if let Some(&(_, kind)) = LEVELS.iter().find(|(word, _)| cursor.eat_word(word)) {
            let attributes = Target::LEVEL.read(unread, cursor);
            file.levels.push(level(cursor, kind, &attributes)?);
            return Ok(file.levels.last().map(|level| level.site));
        } else if cursor.eat_word("type") {
            Target::OTHER.read(unread, cursor);
            self.error_type()?;
        } else if cursor.eat_word("use") {
            Target::OTHER.read(unread, cursor);
            import(cursor)?;
            file.imports.extend(cursor.stream_since(start));
            file.imports.extend(quote::quote!(;));
        } else {
            return Err(unknown_item(cursor));
        }
        Ok(None)
    }

    fn header(&mut self, unread: &[Unread], visibility: TokenStream, is_first: bool) -> Read<()> {
        let (cursor, file) = (&mut self.cursor, &mut self.file);
        let keyword = cursor.site_here();
        cursor.advance(1);
        if file.header.is_some() {
            return Err(cursor.error(keyword, "a grammar has only one `mod` line"));
        } else if !is_first {
            cursor.error(keyword, "the `mod` line must come first");
        }
        let attributes = Target::MODULE.read(unread, cursor);
        file.settings = Settings {
            options: attributes.options,
            case_insensitive: attributes.case_insensitive,
            repairs: attributes.repairs,
            allows_unused: attributes.allows_unused,
        };
        let name = rust_name(cursor, "the module's name")?;
        file.site = name.site;
        let header = file.header.insert(Header {
            attributes: attributes.passed_on,
            visibility,
            name: name.ident,
            generics: Generics::default(),
            state: Vec::new(),
        });
        header::signature(cursor, header)
    }

    fn error_type(&mut self) -> Read<()> {
        let cursor = &mut self.cursor;
        let site = cursor.site_here();
        if !cursor.eat_word("Error") {
            let error = cursor.expected("`Error`");
            let error = error.help("define other types outside the grammar, which sees them");
            return Err(cursor.reporter.error(error));
        }
        cursor.expect_punct("=")?;
        sole_type(cursor, &mut self.file.error, site, "error type")
    }

    fn external(&mut self, unread: &[Unread]) -> Read<()> {
        let (cursor, file) = (&mut self.cursor, &mut self.file);
        Target::OTHER.read(unread, cursor);
        let site = cursor.site_here();
        cursor.advance(1);
        sole_type(cursor, &mut file.external, site, "`extern` block")?;
        let Some(block) = cursor.eat_group(Delimiter::Brace) else {
            return Err(cursor.fail("`{`"));
        };
        cursor.eat_punct(";");
        let mut cursor = cursor.enter(&block);
        while !cursor.is_done() {
            let start = cursor.at;
            let unread = attributes::unread(&mut cursor);
            match tokens::external_token(&mut cursor, &unread) {
                Ok(token) => file
                    .tokens
                    .extend(attributes::is_enabled(&unread).then_some(token)),
                Err(Reported) => {
                    cursor.skip_to(",");
                    file.unread.extend(names_in(cursor.since(start)));
                }
            }
            cursor.advance(1);
        }
        Ok(())
    }

    /// Reads a rule but for its body. It is kept despite a mistake, so that it gets a stub.
    fn rule(&mut self, unread: &[Unread], visibility: TokenStream) -> Read<()> {
        let cursor = &mut self.cursor;
        let attributes = Target::RULE.read(unread, cursor);
        let mut rule = Rule {
            name: cursor.name("the name of a rule")?,
            visibility,
            docs: attributes.passed_on,
            display: attributes.display,
            allows_unused: attributes.allows_unused,
            parameters: Vec::new(),
            ty: None,
            alternatives: Vec::new(),
            salvaged: Vec::new(),
            is_partial: true,
        };
        if self.file.rules.len() == RULES.most {
            cursor.reporter.error(RULES.error(rule.name.site));
        }
        let body = rule_head(cursor, &mut rule);
        rule.is_partial = body.is_err();
        if rule.is_partial {
            rule.ty.get_or_insert_with(Type::unknown);
        }
        self.bodies
            .push((cursor.reporter.item, body.as_ref().ok().cloned()));
        self.file.rules.push(rule);
        body.map(drop)
    }
}

/// Reads into `slot` the type of `what`, of which a grammar has only one.
fn sole_type(
    cursor: &mut Cursor,
    slot: &mut Option<(Type, Site)>,
    site: Site,
    what: &str,
) -> Read<()> {
    let ty = types::value_type(cursor);
    let kept = ty.as_ref().map_or_else(|_| Type::unknown(), Type::clone);
    if slot.replace((kept, site)).is_some() {
        cursor.error(site, format!("a grammar has only one {what}"));
    }
    ty.map(drop)
}

/// Reads a rule's parameters and type into `rule`, and returns its body.
fn rule_head(cursor: &mut Cursor, rule: &mut Rule) -> Read<Group> {
    if cursor.eat_punct("<") {
        while rule.parameters.is_empty() || !cursor.eat_punct(">") {
            if rule.parameters.len() == PARAMETERS.most {
                let error = PARAMETERS.error(cursor.site_here());
                return Err(cursor.reporter.error(error));
            }
            rule.parameters
                .push(cursor.name("the name of a parameter")?);
            if !cursor.eat_punct(",") && !cursor.is_punct(0, ">") {
                return Err(cursor.fail("`,` or `>`"));
            }
        }
    }
    let has_arrow = cursor.eat_punct("->");
    if !has_arrow && !cursor.is_group(0, Delimiter::Brace) {
        let error = cursor.expected("`->` or `{`").help(RULE_FORM);
        let reported = cursor.reporter.error(error);
        // With a wrong arrow or none, the type is still worth having for the stubs.
        _ = cursor.eat_punct("=>") || cursor.eat_punct(":");
        rule.ty = types::guess(cursor);
        return Err(reported);
    }
    if has_arrow {
        rule.ty = Some(types::value_type(cursor)?).filter(|ty| !ty.is_unit());
    }
    let body = cursor.eat_group(Delimiter::Brace);
    let body = body.ok_or_else(|| cursor.fail("`{`"))?;
    cursor.eat_punct(";");
    Ok(body)
}

const RULE_FORM: &str = "a rule is written `name -> Type { alternative, alternative }`";

fn level(cursor: &mut Cursor, associativity: Associativity, by: &Attributes) -> Read<Level> {
    let start = cursor.at - 1;
    let mut members = vec![attributes::terminal(cursor)?];
    while !cursor.is_done() && !cursor.is_punct(0, ";") && !opens_item(cursor) {
        members.push(attributes::terminal(cursor)?);
    }
    Ok(Level {
        associativity,
        members,
        allows_unused: by.allows_unused,
        allows_losses: by.allows_losses,
        site: cursor.site_since(start),
    })
}

/// Moves past the path of a `use` item, which is left for rustc to judge.
fn import(cursor: &mut Cursor) -> Read<()> {
    cursor.eat_punct("::");
    loop {
        let list = cursor.eat_group(Delimiter::Brace);
        if list.is_some() || cursor.eat_punct("*") {
            return Ok(());
        } else if cursor.eat_group(Delimiter::None).is_none() {
            cursor.name("a path")?;
        }
        if cursor.eat_word("as") {
            cursor.advance(1);
        }
        if !cursor.eat_punct("::") {
            return Ok(());
        }
    }
}

fn unknown_item(cursor: &mut Cursor) -> Reported {
    let mut error = cursor.expected("a rule, a `token`, a `skip` or a precedence level");
    if let Some(word) = cursor.ident(0) {
        let keywords = LEVELS.iter().map(|&(keyword, _)| keyword);
        let keywords = keywords.chain(["token", "skip", "layout", "extern", "pub", "mod"]);
        error = did_you_mean(error, &word.to_string(), keywords);
        if word == "grammar" {
            error = error.help("a grammar opens with its module: `pub mod parser;`");
        } else if error.helps.is_empty() {
            error = error.help(RULE_FORM);
        }
    }
    cursor.reporter.error(error)
}

fn opens_rule(cursor: &Cursor, ahead: usize) -> bool {
    let next = ahead + 1;
    let is_import = cursor.is_word(ahead, "use") && cursor.is_punct(next + 1, ";");
    let has_body = cursor.is_group(next, Delimiter::Brace) && !is_import;
    let has_more = has_body || cursor.is_punct(next, "->") || cursor.is_punct(next, "<");
    cursor.ident(ahead).is_some() && has_more
}

fn opens_level(cursor: &Cursor) -> bool {
    LEVELS.iter().any(|(word, _)| cursor.is_word(0, word))
}

/// Whether an item starts here that cannot be taken for more members of a level.
fn opens_item(cursor: &Cursor) -> bool {
    let opens_skip = cursor.is_word(0, "skip") && cursor.is_punct(2, ";");
    let is_declared = cursor.is_any_word(0, &["token", "type"]) && cursor.is_punct(2, "=");
    let has_keyword = cursor.is_punct(0, "#") || cursor.is_any_word(0, &["pub", "extern"]);
    opens_skip || is_declared || has_keyword || opens_rule(cursor, 0)
}

pub fn is_keyword(word: &Ident) -> bool {
    syn::parse2::<syn::Ident>(TokenTree::Ident(word.clone()).into()).is_err()
}

/// Reads a name that goes into generated code as it is.
fn rust_name(cursor: &mut Cursor, what: &str) -> Read<Name> {
    let name = cursor.name(what)?;
    if is_keyword(&name.ident) {
        let message = format!("expected {what}, found the keyword `{}`", name.text);
        return Err(cursor.error(name.site, message));
    }
    Ok(name)
}

/// The same as [`names_in`], at any depth.
fn names_within(mut tokens: Vec<TokenTree>) -> Vec<String> {
    let mut names = Vec::new();
    while let Some(token) = tokens.pop() {
        match token {
            TokenTree::Group(group) => tokens.extend(group.stream()),
            token => names.extend(names_in(&[token])),
        }
    }
    names
}

/// The identifiers and literals among `tokens`, as the grammar would spell them.
fn names_in(tokens: &[TokenTree]) -> impl Iterator<Item = String> {
    tokens.iter().filter_map(|token| match token {
        TokenTree::Ident(ident) => Some(cursor::unraw(ident)),
        TokenTree::Literal(literal) => Some(literal.to_string()),
        TokenTree::Group(_) | TokenTree::Punct(_) => None,
    })
}
