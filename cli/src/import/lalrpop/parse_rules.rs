//! Reads LALRPOP's nonterminals and macros.

use super::ast::{
    Action, Alternative, Condition, Edge, Item, Kind, Pick, Rule, Side, Symbol, Terminal,
};
use super::parse::{list, literal, name, separator};
use crate::import::code;
use crate::import::cursor::{Comments, Cursor, Read, Span, fail};

/// How deep symbols and attributes nest at most. The macro takes no more.
const MOST_NESTING: usize = 32;

/// `name`, `name = "value"` or `name(attributes)`.
pub(super) struct Attribute {
    name: String,
    value: Option<String>,
    arguments: Option<Vec<Attribute>>,
    span: Span,
}

impl Attribute {
    fn to_rust(&self) -> String {
        match (&self.value, &self.arguments) {
            (Some(value), _) => format!("{} = {value:?}", self.name),
            (_, Some(arguments)) => {
                let arguments = Vec::from_iter(arguments.iter().map(Self::to_rust));
                format!("{}({})", self.name, arguments.join(", "))
            }
            _ => self.name.clone(),
        }
    }

    /// The value in `name(key = "value")`.
    fn setting(&self, key: &str) -> Option<&str> {
        match self.arguments.as_deref()? {
            [only] if only.name == key => only.value.as_deref(),
            _ => None,
        }
    }
}

fn deeper(cursor: &mut Cursor, depth: usize) -> Read<usize> {
    let message = format!("this is nested more than {MOST_NESTING} deep");
    match depth < MOST_NESTING {
        true => Ok(depth + 1),
        false => fail(&(cursor.end..cursor.end), message),
    }
}

pub(super) fn attributes(cursor: &mut Cursor, depth: usize) -> Read<Vec<Attribute>> {
    let mut all = Vec::new();
    while cursor.eat("#") {
        cursor.expect("[")?;
        all.push(attribute(cursor, depth)?);
        cursor.expect("]")?;
    }
    Ok(all)
}

fn attribute(cursor: &mut Cursor, depth: usize) -> Read<Attribute> {
    let (start, depth) = (cursor.start(), deeper(cursor, depth)?);
    let name = name(cursor, "the name of an attribute")?;
    let value = cursor.eat("=").then(|| quoted(cursor)).transpose()?;
    let arguments = cursor.eat("(");
    let arguments = arguments.then(|| list(cursor, ")", |cursor| attribute(cursor, depth)));
    Ok(Attribute {
        name,
        value,
        arguments: arguments.transpose()?,
        span: cursor.since(start),
    })
}

/// The condition of each `#[cfg]`.
pub(super) fn conditions(attributes: &[Attribute]) -> Vec<String> {
    let lists = attributes.iter().filter(|it| it.name == "cfg");
    let conditions = lists.filter_map(|it| it.arguments.as_ref()?.first());
    conditions.map(Attribute::to_rust).collect()
}

fn quoted(cursor: &mut Cursor) -> Read<String> {
    if cursor.is("\"")
        && let Some(Terminal::Quoted(text)) = literal(cursor)?
    {
        return Ok(text);
    }
    cursor.expected("a string")
}

fn unknown<T>(attribute: &Attribute) -> Read<T> {
    let message = format!("LALRPOP has no attribute `{}` here", attribute.name);
    fail(&attribute.span, message)
}

pub(super) fn rule(cursor: &mut Cursor) -> Read<Rule> {
    let attributes = attributes(cursor, 0)?;
    let is_known = |it: &&Attribute| it.name == "cfg" || it.name == "inline";
    if let Some(attribute) = attributes.iter().find(|it| !is_known(it)) {
        return unknown(attribute);
    }
    let mut rule = Rule {
        cfg: conditions(&attributes),
        ..Rule::default()
    };
    if cursor.eat("pub") {
        let mut visibility = "pub".to_owned();
        if cursor.eat("(") {
            visibility += &format!("({})", cursor.code("", false));
            cursor.expect(")")?;
        }
        rule.visibility = Some(visibility);
    }
    let start = cursor.start();
    rule.name = name(cursor, "a nonterminal")?;
    rule.span = cursor.since(start);
    if cursor.eat("<") {
        rule.parameters = list(cursor, ">", |it| name(it, "the name of a parameter"))?;
    }
    rule.ty = cursor.eat(":").then(|| cursor.ty("=;")).transpose()?;
    cursor.expect("=")?;
    let above = cursor.leading();
    if cursor.eat("{") {
        while !cursor.is("}") {
            let mut alternative = alternative(cursor)?;
            separator(cursor, "}")?;
            alternative.comments = cursor.comments();
            rule.alternatives.push(alternative);
        }
        cursor.expect("}")?;
        cursor.eat(";");
    } else {
        rule.alternatives.push(alternative(cursor)?);
        cursor.expect(";")?;
    }
    let Comments {
        above: closing,
        beside,
    } = cursor.comments();
    (rule.comments, rule.closing) = (Comments { above, beside }, closing);
    Ok(rule)
}

fn alternative(cursor: &mut Cursor) -> Read<Alternative> {
    let attributes = attributes(cursor, 0)?;
    let mut alternative = Alternative {
        cfg: conditions(&attributes),
        ..Alternative::default()
    };
    for attribute in &attributes {
        annotate(&mut alternative, attribute)?;
    }
    let start = cursor.start();
    alternative.items = items(cursor, 0)?;
    alternative.span = cursor.since(start);
    alternative.condition = cursor.eat("if").then(|| condition(cursor)).transpose()?;
    let arrow = cursor.start();
    if !cursor.eat("=>") {
        return match alternative.items.is_empty() {
            true => cursor.expected("a symbol or `=>`"),
            false => Ok(alternative),
        };
    }
    if alternative.items.is_empty() {
        alternative.span = cursor.since(arrow);
        if cursor.is("@") {
            alternative.items = items(cursor, 0)?;
            return Ok(alternative);
        }
    }
    let is_fallible = cursor.text[cursor.end..].starts_with('?') && cursor.eat("?");
    let code = cursor.code(",;", false);
    if cursor.rest().is_empty() {
        return fail(&(arrow..arrow + 2), "this action does not end");
    }
    alternative.action = Some(Action {
        code: if code.is_empty() { "()".into() } else { code },
        is_fallible,
        span: cursor.since(arrow),
    });
    Ok(alternative)
}

fn annotate(alternative: &mut Alternative, attribute: &Attribute) -> Read<()> {
    match attribute.name.as_str() {
        "cfg" => {}
        "precedence" => match attribute.setting("level").and_then(|it| it.parse().ok()) {
            Some(level) => alternative.level = Some(level),
            None => return fail(&attribute.span, "expected `precedence(level = \"NUMBER\")`"),
        },
        "assoc" => {
            alternative.side = Some(match attribute.setting("side") {
                Some("left") => Side::Left,
                Some("right") => Side::Right,
                Some("none") => Side::None,
                Some("all") => Side::All,
                _ => {
                    let message =
                        "expected `assoc(side = …)` with \"left\", \"right\", \"none\" or \"all\"";
                    return fail(&attribute.span, message);
                }
            });
        }
        _ => return unknown(attribute),
    }
    Ok(())
}

fn condition(cursor: &mut Cursor) -> Read<Condition> {
    let start = cursor.start();
    let parameter = name(cursor, "a parameter")?;
    let mut operators = ["==", "!=", "~~", "!~"].into_iter();
    let Some(operator) = operators.find(|it| cursor.eat(it)) else {
        return cursor.expected("`==`, `!=`, `~~` or `!~`");
    };
    Ok(Condition {
        parameter,
        is_regex: operator.ends_with('~'),
        is_negated: operator.starts_with('!'),
        text: quoted(cursor)?,
        span: cursor.since(start),
    })
}

fn items(cursor: &mut Cursor, depth: usize) -> Read<Vec<Item>> {
    let starts = |it: char| it.is_alphabetic() || "_<(\"`@!".contains(it);
    let mut items = Vec::new();
    while cursor.rest().starts_with(starts) && !cursor.is("if") {
        items.push(item(cursor, depth)?);
    }
    Ok(items)
}

fn item(cursor: &mut Cursor, depth: usize) -> Read<Item> {
    let start = cursor.start();
    let pick = match cursor.eat("<") {
        true => pattern(cursor).map_or(Pick::Chosen, Pick::Named),
        false => Pick::Plain,
    };
    let symbol = symbol(cursor, depth)?;
    if pick != Pick::Plain {
        cursor.expect(">")?;
    }
    let span = cursor.since(start);
    Ok(Item { pick, symbol, span })
}

/// Reads a name or a tuple of names with its colon, if that is next.
fn pattern(cursor: &mut Cursor) -> Option<String> {
    let rest = cursor.rest();
    let fits = |it: char| code::is_word_character(it) || it.is_whitespace() || "(),#".contains(it);
    let (pattern, after) = rest.split_at(rest.find(|it| !fits(it))?);
    (after.starts_with(':') && !pattern.is_empty()).then(|| cursor.take(pattern.len() + 1))?;
    Some(Vec::from_iter(pattern.split_whitespace()).join(" "))
}

pub(super) fn symbol(cursor: &mut Cursor, depth: usize) -> Read<Symbol> {
    let (start, depth) = (cursor.start(), deeper(cursor, depth)?);
    let kind = if let Some(terminal) = literal(cursor)? {
        Kind::Terminal(terminal)
    } else if cursor.eat("@L") {
        Kind::Position(Edge::Left)
    } else if cursor.eat("@R") {
        Kind::Position(Edge::Right)
    } else if cursor.eat("!") {
        Kind::Error
    } else if cursor.eat("(") {
        let items = items(cursor, depth)?;
        cursor.expect(")")?;
        Kind::Group(items)
    } else {
        let (name, mut arguments) = (name(cursor, "a symbol")?, Vec::new());
        // After a space, a `<` would open the next item.
        if cursor.text[cursor.end..].starts_with('<') && cursor.eat("<") {
            arguments = list(cursor, ">", |cursor| Ok(item(cursor, depth)?.symbol))?;
        }
        Kind::Rule(name, arguments)
    };
    let span = cursor.since(start);
    let (mut symbol, mut depth) = (Symbol { kind, span }, depth);
    while let Some(mark) = ['?', '*', '+']
        .into_iter()
        .find(|it| cursor.eat(&it.to_string()))
    {
        depth = deeper(cursor, depth)?;
        let (kind, span) = (Kind::Repeat(Box::new(symbol), mark), cursor.since(start));
        symbol = Symbol { kind, span };
    }
    Ok(symbol)
}
