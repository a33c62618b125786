//! Generates LALRPOP's parsers, and the repairing parsers of the section on recovery.

#[path = "src/recovery/lua_grammar.rs"]
mod lua_grammar;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    lalrpop::Configuration::new()
        .set_in_dir("src")
        .emit_rerun_directives(true)
        .process()
        .unwrap();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    let python = copy_repairing(Path::new("../examples/python/parser"), &out.join("python"))?;
    let lua = copy_repairing(Path::new("../examples/lua/parser"), &out.join("lua"))?;
    let modules = format!("#[path = {python:?}] pub mod python; #[path = {lua:?}] pub mod lua;");
    fs::write(out.join("repairing.rs"), modules + &plain_lua())
}

/// Copies an example's parser with repairs turned on, and gives the path of its module.
fn copy_repairing(from: &Path, to: &Path) -> io::Result<PathBuf> {
    println!("cargo::rerun-if-changed={}", from.display());
    fs::create_dir_all(to)?;
    for file in fs::read_dir(from)? {
        let (file, opening) = (file?, "univocal::grammar! {");
        let text = fs::read_to_string(file.path())?;
        let text = text.replace(opening, &format!("{opening} #[recovery(repair)]"));
        fs::write(to.join(file.file_name()), text)?;
    }
    Ok(to.join("mod.rs"))
}

fn plain_lua() -> String {
    let mut text = "#[recovery(repair)] #[allow(deprecated)] pub mod plain_lua;".to_owned();
    text.extend(lua_grammar::TOKENS.map(|(name, regex)| format!("token {name} = {regex:?};")));
    text.extend(lua_grammar::SKIPS.map(|regex| format!("skip {regex:?};")));
    text += "pub ";
    for (name, alternatives) in lua_grammar::rules() {
        text += &format!("{name} {{ {} }}", alternatives.join(", "));
    }
    format!("univocal::grammar! {{ {text} }}")
}
