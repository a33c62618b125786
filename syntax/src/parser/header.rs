//! Reads the `mod` line: the module's name, its generics and its state.

use super::cursor::{Cursor, Read};
use super::types::{parse_since, skip_angles, ty};
use crate::ast::Header;
use crate::spec::StateParameter;
use proc_macro2::Delimiter;
use univocal_core::model::diagnostic::Diagnostic;

/// Reads what follows the module's name into `header`, which keeps all that precedes a mistake.
pub fn signature(cursor: &mut Cursor, header: &mut Header) -> Read<()> {
    if cursor.is_punct(0, "<") {
        header.generics = generics(cursor)?;
    }
    if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        header.state = cursor.enter(&group).separated(state_parameter)?;
    }
    if cursor.is_word(0, "where") {
        let start = cursor.at;
        cursor.skip_to(";");
        header.generics.where_clause = Some(parse_since(cursor, start, "a `where` clause")?);
    }
    Ok(())
}

fn generics(cursor: &mut Cursor) -> Read<syn::Generics> {
    let start = cursor.at;
    skip_angles(cursor);
    let mut generics: syn::Generics = parse_since(cursor, start, "a list of generics")?;
    let is_input = |parameter: &syn::GenericParam| matches!(parameter, syn::GenericParam::Lifetime(it) if it.lifetime.ident == "input");
    if generics.params.iter().any(is_input) {
        let error = Diagnostic::error(cursor.site_since(start), "`'input` is declared already")
            .help("leave it out: every grammar has it, as the lifetime of the text");
        cursor.reporter.error(error);
        let others = generics.params.into_iter().filter(|it| !is_input(it));
        generics.params = others.collect();
    }
    Ok(generics)
}

fn state_parameter(cursor: &mut Cursor) -> Read<StateParameter> {
    if cursor.is_word(0, "mut") {
        let error = Diagnostic::error(cursor.site_here(), "state cannot be declared `mut`")
            .help("for state that actions change, take a reference: `name: &mut Type`");
        cursor.reporter.error(error);
        cursor.advance(1);
    }
    let name = super::rust_name(cursor, "the name of a parameter")?;
    cursor.expect_punct(":")?;
    Ok(StateParameter {
        name: name.ident,
        ty: ty(cursor)?,
    })
}
