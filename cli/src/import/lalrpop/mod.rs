//! Translates a LALRPOP file, as LALRPOP 0.23 reads it.
//!
//! `parse` builds the `ast`, and `resolve`, `layers`, `macros`, `lift` and `prune` rewrite its rules
//! until each has a counterpart in the macro. `tokens`, `types`, `errors` and `alternatives` write
//! them.

mod alternatives;
mod ast;
mod errors;
mod layers;
mod lift;
mod macros;
mod parse;
mod parse_rules;
mod positions;
mod prune;
mod resolve;
mod tokens;
mod types;

use super::cursor::{Comments, Read};
use super::draft::{self, Draft, Translation, comment_lines, line, mark};
use super::names::{Names, identifier, snake};
use alternatives::Writer;
use ast::{File, Rule};

const LINTS: [&str; 5] = ["allow", "expect", "warn", "deny", "forbid"];

/// The grammar in `text`, as a module that is named after `stem`.
pub(super) fn translate(text: &str, stem: &str) -> Read<Translation> {
    let (mut file, mut draft) = (parse::parse(text)?, Draft::default());
    let mut names = resolve::resolve(&mut file, &mut draft)?;
    rewrite(&mut file, &mut names, &mut draft)?;
    let location = file.location.clone().map_or("usize".into(), |(ty, _)| ty);
    let errors = errors::adapt(&mut file, &location, &mut draft);
    let (rules, reserved) = prune::prune(&file.rules);
    let tokens = tokens::Tokens::new(&file, reserved, &mut names, &mut draft)?;
    file.rules = rules;
    let types = types::Types::new(&file.rules, &tokens, &location);
    let mut state = Names::default();
    state.extend(file.header.parameters.iter().map(|(name, _)| name.as_str()));
    let mut writer = Writer {
        tokens: &tokens,
        types: &types,
        nullable: positions::Nullable::new(&file.rules),
        state,
        location: &location,
        needs_location: false,
        needs_input: None,
        draft: &mut draft,
    };
    let rules = file.rules.iter().map(|it| rule(it, &mut writer));
    let rules = rules.collect::<Read<Vec<_>>>()?;
    let (needs_location, needs_input) = (writer.needs_location, writer.needs_input);

    let (mut todos, mut parameters) = (errors.todos, file.header.parameters.clone());
    let has_input = file.external.is_some() || parameters.iter().any(|(name, _)| name == "input");
    if let Some(span) = needs_input.filter(|_| !has_input) {
        let message = "an action reads `input`, so pass the text twice: it is state too";
        todos.extend(draft.todo(&span, message));
        parameters.push(("input".into(), tokens::TEXT.into()));
    }
    if let Some((ty, span)) = file.location.as_ref().filter(|_| needs_location) {
        let message = format!(
            "spans are ranges of `usize`: have the lexer give those, and write \
             `fn to_location(offset: usize) -> {ty}` beside the block"
        );
        todos.extend(draft.todo(span, message));
    }
    let import = |it: &ast::Use| {
        let text = format!("use {};", super::code::shift(&it.tree, 0, 4));
        line(&it.comments, 1, &mark(&it.span, &text))
    };
    let error = errors.ty.map(|ty| {
        let span = file.error.as_ref().map_or(&file.header.span, |it| &it.1);
        mark(span, &format!("    type Error = {ty};\n"))
    });
    let mut parts = vec![
        header(&file, stem, &parameters),
        comment_lines(&todos, 1, false),
        file.uses.iter().map(import).collect(),
        error.unwrap_or_default(),
        comment_lines(&file.on_tokens, 1, false) + &tokens.text,
    ];
    parts.extend(rules);
    parts.push(comment_lines(&file.closing, 1, false));
    Ok(draft.finish(&file.header.span, &parts, String::new()))
}

/// Leaves only rules that have a counterpart in the macro.
fn rewrite(file: &mut File, names: &mut Names, draft: &mut Draft) -> Read<()> {
    let mut layered = Vec::new();
    for rule in std::mem::take(&mut file.rules) {
        layered.extend(layers::layers(rule, names)?);
    }
    let instances = macros::instantiate(&layered, names, draft)?;
    let mut lifter = lift::Lifter::new(names, draft);
    for (written, instances) in layered.iter().zip(instances) {
        if instances.is_empty() {
            let comment = format!(
                "// The macro `{}` is never used, and is left out.",
                written.name
            );
            file.closing.push(comment);
        }
        (file.rules).extend(instances.into_iter().flat_map(|it| lifter.lift(it)));
    }
    Ok(())
}

/// The `mod` line, with all that stands before it.
fn header(file: &File, stem: &str, parameters: &[(String, String)]) -> String {
    let header = &file.header;
    let mut text = comment_lines(&file.opening, 1, false);
    text += &comment_lines(&header.comments.above, 1, false);
    for attribute in &file.attributes {
        if super::code::words(attribute)
            .next()
            .is_some_and(|it| LINTS.contains(&it))
        {
            text += &format!("    #[{attribute}]\n");
        }
    }
    let mut signature = format!("pub mod {}", identifier(&snake(stem)));
    let generics = header.generics.iter().filter(|it| *it != "'input");
    let generics = Vec::from_iter(generics.map(String::as_str));
    if !generics.is_empty() {
        signature += &format!("<{}>", generics.join(", "));
    }
    let parameters = Vec::from_iter(parameters.iter().map(|(name, ty)| format!("{name}: {ty}")));
    signature += &match parameters.join(", ") {
        list if list.is_empty() => list,
        list if list.len() < 60 => format!("({list})"),
        _ => format!("(\n        {},\n    )", parameters.join(",\n        ")),
    };
    if let Some(predicates) = &header.predicates {
        signature += &format!(" where {}", super::code::shift(predicates, 0, 4));
    }
    let comments = Comments {
        above: Vec::new(),
        beside: header.comments.beside.clone(),
    };
    text + &line(&comments, 1, &(signature + ";"))
}

fn rule(rule: &Rule, writer: &mut Writer) -> Read<String> {
    let (mut comments, ty) = (rule.comments.clone(), writer.types.of_rule(rule));
    if ty.is_none() {
        let message = format!("the type of `{}` cannot be inferred: write it", rule.name);
        comments
            .above
            .extend(writer.draft.todo(&rule.span, message));
    }
    let ty = ty.filter(|ty| ty != "()");
    let mut head = cfg(&rule.cfg);
    if let Some(visibility) = rule
        .visibility
        .as_ref()
        .filter(|_| rule.parameters.is_empty())
    {
        head += &format!("{visibility} ");
    }
    head += &rule.name;
    if !rule.parameters.is_empty() {
        head += &format!("<{}>", rule.parameters.join(", "));
    }
    if let Some(ty) = &ty {
        head += &format!(" -> {}", super::code::shift(ty, 0, 4));
    }
    let alternatives = rule.alternatives.iter();
    let alternatives = alternatives.map(|it| writer.alternative(it, ty.is_some()));
    let alternatives = alternatives.collect::<Read<Vec<_>>>()?;
    let text = draft::rule(&comments, &head, &alternatives, &rule.closing);
    Ok(mark(&rule.span, &text))
}

/// One condition that holds if all of `conditions` do.
fn all(conditions: &[String]) -> String {
    match conditions {
        [only] => only.clone(),
        _ => format!("all({})", conditions.join(", ")),
    }
}

/// One condition that holds if all of any one of `choices` do.
fn any<'a>(choices: impl Iterator<Item = &'a Vec<String>>) -> String {
    let mut each = Vec::from_iter(choices.map(|it| all(it)));
    each.dedup();
    match &each[..] {
        [only] => only.clone(),
        _ => format!("any({})", each.join(", ")),
    }
}

/// The attribute for `conditions`, with a space after it, if there are any.
fn cfg(conditions: &[String]) -> String {
    match conditions.is_empty() {
        true => String::new(),
        false => format!("#[cfg({})] ", all(conditions)),
    }
}

/// Whether `text` starts as a LALRPOP file does.
pub(super) fn is_lalrpop(text: &str) -> bool {
    parse::opening(&mut super::cursor::Cursor::new(text, true)).is_ok()
}
