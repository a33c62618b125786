//! Reads the `mod` line: the module's name, its generics and its state.

use super::cursor::{Cursor, Read};
use super::types::{check_since, skip_angles, ty};
use crate::ast::Header;
use crate::spec::{GenericKind, GenericParameter, Generics, StateParameter, Type};
use proc_macro2::Delimiter;
use univocal_core::model::diagnostic::Diagnostic;

/// Reads what follows the module's name into `header`, which keeps all that precedes a mistake.
pub fn signature(cursor: &mut Cursor, header: &mut Header) -> Read<()> {
    if cursor.is_punct(0, "<") {
        header.generics = generics(cursor)?;
    }
    if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        let mut cursor = cursor.enter(&group);
        cursor.separated(|cursor| state_parameter(cursor, &mut header.state))?;
    }
    if cursor.is_word(0, "where") {
        let start = cursor.at;
        cursor.skip_to(";");
        check_since::<syn::WhereClause>(cursor, start, "a `where` clause")?;
        let end = cursor.at;
        cursor.at -= 1;
        cursor.at += usize::from(!cursor.is_punct(0, ","));
        header.generics.predicates =
            Some(cursor.stream_since(start + 1)).filter(|it| !it.is_empty());
        cursor.at = end;
    }
    Ok(())
}

fn generics(cursor: &mut Cursor) -> Read<Generics> {
    let start = cursor.at;
    skip_angles(cursor);
    check_since::<syn::Generics>(cursor, start, "a list of generics")?;
    let (end, site) = (cursor.at, cursor.site_since(start));
    let mut generics = Generics::default();
    cursor.at = start + 1;
    while cursor.at < end - 1 {
        let parameter = generic_parameter(cursor, end - 1)?;
        if parameter.kind == GenericKind::Lifetime && parameter.name == "input" {
            let error = Diagnostic::error(site, "`'input` is declared already")
                .help("leave it out: every grammar has it, as the lifetime of the text");
            cursor.reporter.error(error);
        } else {
            generics.parameters.push(parameter);
        }
    }
    cursor.at = end;
    (generics.parameters).sort_by_key(|it| it.kind != GenericKind::Lifetime);
    Ok(generics)
}

/// Reads one parameter and its comma, in a well-formed list that stops at position `end`.
fn generic_parameter(cursor: &mut Cursor, end: usize) -> Read<GenericParameter> {
    while cursor.eat_punct("#") {
        cursor.advance(1);
    }
    let start = cursor.at;
    let fragment = cursor.eat_group(Delimiter::None);
    let head = |cursor: &mut Cursor| {
        let kind = if cursor.eat_punct("'") {
            GenericKind::Lifetime
        } else if cursor.eat_word("const") {
            GenericKind::Const
        } else {
            GenericKind::Type
        };
        Ok((kind, cursor.name("the name of a parameter")?.ident))
    };
    let (kind, name) = match fragment {
        Some(fragment) => head(&mut cursor.enter(&fragment))?,
        None => head(cursor)?,
    };
    let mut before_default = None;
    while cursor.at < end && !cursor.is_punct(0, ",") {
        if cursor.is_punct(0, "=") {
            before_default = Some(cursor.stream_since(start));
        }
        match cursor.is_punct(0, "<") {
            true => skip_angles(cursor),
            false => cursor.advance(1),
        }
    }
    let declaration = before_default.unwrap_or_else(|| cursor.stream_since(start));
    cursor.advance(1);
    Ok(GenericParameter {
        kind,
        name,
        declaration,
    })
}

/// Reads one parameter into `state`. Actions may use its name even if its type is a mistake.
fn state_parameter(cursor: &mut Cursor, state: &mut Vec<StateParameter>) -> Read<()> {
    if cursor.is_word(0, "mut") {
        let error = Diagnostic::error(cursor.site_here(), "state cannot be declared `mut`")
            .help("for state that actions change, take a reference: `name: &mut Type`");
        cursor.reporter.error(error);
        cursor.advance(1);
    }
    let name = super::rust_name(cursor, "the name of a parameter")?;
    let ty = cursor.expect_punct(":").and_then(|()| ty(cursor));
    if ty.is_err() {
        cursor.skip_to(",");
    }
    state.push(StateParameter {
        name: name.ident,
        ty: ty.unwrap_or_else(|_| Type::unknown()),
    });
    Ok(())
}
