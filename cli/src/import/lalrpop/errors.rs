//! Takes the types of `lalrpop_util` out of a grammar, where ours can stand in for them.

use super::ast::{Action, File, Kind};
use crate::import::code;
use crate::import::cursor::Span;
use crate::import::draft::Draft;

const CRATE: &str = "lalrpop_util";

/// The type of the value of `error!`.
pub(super) const CAUGHT: &str = "univocal::Caught";

/// The block's way with errors.
pub(super) struct Errors {
    /// Its `type Error`, if it needs one.
    pub(super) ty: Option<String>,

    /// Comments on what is left to do.
    pub(super) todos: Vec<String>,
}

fn actions(file: &mut File) -> impl Iterator<Item = &mut Action> {
    let alternatives = file.rules.iter_mut().flat_map(|it| &mut it.alternatives);
    alternatives.filter_map(|it| it.action.as_mut())
}

pub(super) fn adapt(file: &mut File, location: &str, draft: &mut Draft) -> Errors {
    let mut todos = Vec::new();
    let can_fail = actions(file).any(|it| it.is_fallible);
    let declared = file.error.clone().map(|(ty, _)| ty);
    let mut ty = declared.or_else(|| can_fail.then(|| "&'static str".into()));
    let has = |file: &File, name: &str| {
        let mut trees = file.uses.iter().map(|it| &it.tree);
        trees.any(|it| code::mentions(it, CRATE) && (code::mentions(it, name) || it.contains('*')))
    };
    let is_imported = has(file, "ParseError");
    let fallible = Vec::from_iter(actions(file).filter(|it| it.is_fallible));
    let unwrapped = Vec::from_iter(fallible.iter().map(|it| unwrap(&it.code, is_imported)));
    let stays = |code: &String| find(code, "ParseError", is_imported).is_some();
    if let Some(position) = unwrapped.iter().position(stays) {
        let message = "this action fails with LALRPOP's `ParseError`, so that is the block's \
            `type Error`; to do without `lalrpop_util`, fail with an error of your own";
        todos.extend(draft.todo(&fallible[position].span, message));
        let token = file.external.as_ref().map(|it| it.ty.clone());
        let token = token.unwrap_or_else(|| format!("{CRATE}::lexer::Token<'input>"));
        ty = ty.map(|ty| format!("{CRATE}::ParseError<{location}, {token}, {ty}>"));
    } else {
        (fallible.into_iter().zip(unwrapped)).for_each(|(action, code)| action.code = code);
    }

    if let Some(span) = first_recovery(file) {
        let message = "`!` has become `error`, so call a function `parse_…_recovering`; \
            where it has a value, that is a `univocal::Caught`, with `error()` and `skipped()`";
        todos.extend(draft.todo(&span, message));
        // A list of errors that no action makes can only be filled by `!`.
        let is_made = actions(file).any(|it| stays(&it.code));
        let parameters = file.header.parameters.iter_mut().map(|(_, ty)| ty);
        for ty in parameters.chain(file.rules.iter_mut().filter_map(|it| it.ty.as_mut())) {
            *ty = retype(ty, "ErrorRecovery", true);
            if !is_made {
                *ty = retype(ty, "ParseError", is_imported);
            }
        }
    }
    for alternative in file.rules.iter_mut().flat_map(|it| &mut it.alternatives) {
        let is_tied = |it: &&Action| {
            ["ErrorRecovery", "dropped_tokens"]
                .iter()
                .any(|word| code::mentions(&it.code, word))
        };
        if let Some(action) = alternative.action.as_ref().filter(is_tied) {
            let message =
                "this action builds or opens an `ErrorRecovery`, which has no counterpart";
            alternative
                .comments
                .above
                .extend(draft.todo(&action.span, message));
        }
    }
    todos.extend(imports(file, draft));
    Errors { ty, todos }
}

fn first_recovery(file: &File) -> Option<Span> {
    let alternatives = file.rules.iter().flat_map(|it| &it.alternatives);
    let mut symbols = alternatives.flat_map(|it| it.symbols());
    let found = symbols.find(|it| matches!(it.kind, Kind::Error))?;
    Some(found.span.clone())
}

/// Where `code` first has the item `name` of `lalrpop_util`, with its path.
fn find(code: &str, name: &str, is_imported: bool) -> Option<Span> {
    let mut found = code::pieces(code).filter(|&(_, piece)| piece == name);
    found.find_map(|(at, _)| {
        let start = match code[..at].strip_suffix("::") {
            Some(path) => path.strip_suffix(CRATE)?.trim_end_matches("::").len(),
            None => is_imported.then_some(at)?,
        };
        Some(start..at + name.len())
    })
}

/// `code` with `e` for each `ParseError::User { error: e }`.
fn unwrap(code: &str, is_imported: bool) -> String {
    let (mut done, mut rest) = (String::new(), code);
    while let Some(path) = find(rest, "ParseError", is_imported) {
        let Some((error, after)) = user_error(&rest[path.end..]) else {
            break;
        };
        done += &rest[..path.start];
        done += error;
        rest = after;
    }
    // Nothing is left for this to do.
    (done + rest)
        .replace(".map_err(|error| error)", "")
        .replace(".map_err(|e| e)", "")
}

/// The `e` of the `::User { error: e }` that `code` starts with, and what follows that.
fn user_error(code: &str) -> Option<(&str, &str)> {
    let inside = code
        .strip_prefix("::User")?
        .trim_start()
        .strip_prefix('{')?;
    let (field, after) = inside.split_at(code::extent(inside, "", false));
    let field = code::trim_end(field).trim_start().trim_end_matches(',');
    let error = match field.strip_prefix("error")?.trim_start() {
        "" => "error",
        value => value.strip_prefix(':')?.trim_start(),
    };
    Some((error, after.strip_prefix('}')?))
}

/// `ty` with our type of a caught error for each `name<…>`.
fn retype(ty: &str, name: &str, is_imported: bool) -> String {
    let (mut done, mut rest) = (String::new(), ty);
    while let Some(path) = find(rest, name, is_imported)
        && let Some(inside) = rest[path.end..].strip_prefix('<')
        && let Some(after) = inside[code::extent(inside, "", true)..].strip_prefix('>')
    {
        done += &rest[..path.start];
        done += CAUGHT;
        rest = after;
    }
    done + rest
}

/// Drops the imports from `lalrpop_util` that nothing needs any more.
fn imports(file: &mut File, draft: &mut Draft) -> Vec<String> {
    let mut codes = Vec::from_iter(actions(file).map(|it| it.code.clone()));
    codes.extend(file.rules.iter().filter_map(|it| it.ty.clone()));
    codes.extend(file.header.parameters.iter().map(|(_, ty)| ty.clone()));
    let (code, mut todos) = (codes.join("\n"), Vec::new());
    file.uses.retain_mut(|import| {
        if code::words(&import.tree).next() != Some(CRATE) {
            return true;
        }
        let known = ["ParseError", "ErrorRecovery"];
        let glob = known.into_iter().filter(|_| import.tree.contains('*'));
        let mut names = code::words(&import.tree).skip(1).chain(glob);
        let is_needed = names.any(|name| !code::uses(&code, name).is_empty());
        if is_needed {
            let message = "the block still needs the crate `lalrpop_util`";
            import
                .comments
                .above
                .extend(draft.todo(&import.span, message));
        } else {
            todos.append(&mut import.comments.above);
        }
        is_needed
    });
    todos
}
