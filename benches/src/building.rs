//! What a grammar adds to a user's build. Each is built as a package of its own, in a temporary
//! folder and in Cargo's default profile.

use crate::c_grammar::Grammar;
use crate::checking::postgres_grammar;
use crate::process::{Cost, benches, cargo, checkout, measure, output, univocal};
use anyhow::Result;
use std::fs;
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;
use univocal_benches::{best_of, row, table};

const JSON_AST: &str = include_str!("parsing/json/ast.rs");
const LALRPOP: &str = "lalrpop-util = '0.23'\n[build-dependencies]\nlalrpop = '0.23'";
const LALRPOP_MODULE: &str = "lalrpop_util::lalrpop_mod!(pub grammar);";
const BUILD_OVERRIDE: &str = "[profile.dev.build-override]\nopt-level = 3";
/// Cargo compiles incrementally only what it finds by a path, and a clean build pays for that. This
/// has the checkout built as the peers are, which come from a registry.
const AS_PUBLISHED: &str = "[profile.dev.package]
univocal.incremental = false
univocal-core.incremental = false
univocal-runtime.incremental = false
univocal-tables.incremental = false
univocal-syntax.incremental = false
univocal-macros.incremental = false";

pub fn clean_build() -> Result<()> {
    let with_ast = |parser: &str| format!("{JSON_AST}\npub mod parser {{ {parser} }}");
    let (published, by_path) = (Package::univocal(AS_PUBLISHED)?, Package::univocal("")?);
    for ours in [&published, &by_path] {
        ours.write(
            "src/lib.rs",
            &with_ast(include_str!("parsing/json/ours.rs")),
        )?;
    }
    let lalrpop = Package::lalrpop()?;
    lalrpop.write("src/lib.rs", &format!("{JSON_AST}\n{LALRPOP_MODULE}"))?;
    let grammar = include_str!("parsing/json/own_lexer.lalrpop");
    lalrpop.write("src/grammar.lalrpop", grammar)?;
    let peg = Package::new("peg = '0.8'")?;
    peg.write("src/lib.rs", &with_ast(include_str!("parsing/json/peg.rs")))?;

    // They take turns, so that a slow spell of the machine falls on all alike.
    let (packages, mut best) = ([published, by_path, lalrpop, peg], [f64::INFINITY; 4]);
    for _ in 0..3 {
        for (package, best) in packages.iter().zip(&mut best) {
            *best = best.min(package.build_from_clean()?);
        }
    }
    let [published, by_path, lalrpop, peg] = best;
    let columns = [
        "Dependency",
        "univocal",
        "LALRPOP",
        "rust-peg",
        "To LALRPOP",
        "To rust-peg",
    ];
    table("Clean debug build of a crate with a JSON grammar", &columns);
    for (name, ours) in [("From git or a registry", published), ("By path", by_path)] {
        let times = [ours, lalrpop, peg].map(|it| format!("{it:.1} s"));
        let ratios = [lalrpop, peg].map(|it| format!("{:.2}", ours / it));
        row(&[&[name.to_owned()][..], &times, &ratios].concat());
    }
    Ok(())
}

pub fn size() -> Result<()> {
    let program = |package: Package, parser: &str, call: &str| -> Result<f64> {
        let read = "let text = std::io::read_to_string(std::io::stdin()).unwrap();";
        let main = format!(
            "fn main() {{ {read} match {call} {{ Ok(it) => _ = std::hint::black_box(it), Err(error) => println!(\"{{error}}\") }} }}"
        );
        package.write(
            "src/main.rs",
            &format!("#![allow(dead_code)]\n{JSON_AST}\nmod parser {{ {parser} }}\n{main}"),
        )?;
        output(&mut package.cargo(&["build", "--offline", "--release"]))?;
        Ok(fs::metadata(package.0.path().join("target/release/user"))?.len() as f64 / 1024.0)
    };
    let bare = program(Package::new("")?, "", "text.parse::<u8>()")?;
    let ours = include_str!("parsing/json/ours.rs");
    let ours = program(
        Package::univocal("")?,
        ours,
        "parser::json::parse_value(&text)",
    )? - bare;
    let peg = include_str!("parsing/json/peg.rs");
    let peg = program(
        Package::new("peg = '0.8'")?,
        peg,
        "parser::json::document(&text)",
    )? - bare;
    table(
        "What a JSON parser adds to a release binary",
        &["univocal", "rust-peg", "Ratio"],
    );
    row(&[
        format!("{ours:.0} KiB"),
        format!("{peg:.0} KiB"),
        format!("{:.2}", ours / peg),
    ]);
    Ok(())
}

pub fn rebuild() -> Result<()> {
    let grammar = Grammar::c();
    let ours = Package::univocal("")?.rebuild("src/lib.rs", |it| grammar.edited(it).univocal())?;
    let package = Package::lalrpop()?;
    package.write(
        "src/lib.rs",
        &format!("{}\n{LALRPOP_MODULE}", Grammar::NODE),
    )?;
    let lalrpop = package.rebuild("src/grammar.lalrpop", |it| grammar.edited(it).lalrpop())?;

    let productions = grammar.productions();
    let title =
        format!("Rebuild after editing one rule of a C grammar ({productions} productions)");
    table(&title, &["univocal", "LALRPOP", "Ratio"]);
    row(&[
        format!("{ours:.2} s"),
        format!("{lalrpop:.2} s"),
        format!("{:.2}", ours / lalrpop),
    ]);
    Ok(())
}

pub fn lexers() -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut keyword = |index| {
        let letters = String::from_iter((0..random.usize(3..10)).map(|_| random.lowercase()));
        format!("{letters}{index}")
    };
    let keywords = Vec::from_iter((0..500).map(&mut keyword));
    let list = |suffix| String::from_iter(keywords.iter().map(|it| format!("{it:?}{suffix},")));
    let unicode = r"\p{XID_Start}\p{XID_Continue}*";
    let cases = [
        ("`[a-z]+`", "[a-z]+", String::new()),
        (r"`\w+`", r"\w+", String::new()),
        ("Unicode names", unicode, String::new()),
        ("500 keywords and Unicode names", unicode, list("")),
        ("The same, in any case", unicode, list("i")),
    ];
    let packages = [Package::univocal("")?, Package::univocal(BUILD_OVERRIDE)?];
    let columns = ["Grammar", "Default profile", "With `build-override`"];
    table("Rebuilds, with and without `build-override`", &columns);
    let mut cells = vec!["(The clean build before)".to_owned()];
    for package in &packages {
        cells.push(format!("{:.1} s", package.build_from_clean()?));
    }
    row(&cells);
    let add_row = |name: &str, source: &dyn Fn(usize) -> String| -> Result<()> {
        let mut cells = vec![name.to_owned()];
        for package in &packages {
            cells.push(format!("{:.2} s", package.rebuild("src/lib.rs", source)?));
        }
        row(&cells);
        Ok(())
    };
    for (name, pattern, keywords) in cases {
        let source = |edit| {
            let rules = format!("pub word {{ {keywords} NAME, \"#{edit}\" }}");
            format!("univocal::grammar! {{ pub mod words; token NAME = {pattern:?}; {rules} }}")
        };
        add_row(name, &source)?;
    }
    add_row("The C grammar", &|edit| {
        Grammar::c().edited(edit).univocal()
    })
}

pub fn postgres(folder: &Path) -> Result<()> {
    let mut convert = Command::new(univocal()?);
    let source = output(convert.arg("convert").arg(postgres_grammar(folder)?))?;
    let columns = ["Profile", "Build", "Peak memory", "Generated code"];
    table("PostgreSQL's grammar through the macro", &columns);
    for (name, profile) in [("Default", ""), ("With `build-override`", BUILD_OVERRIDE)] {
        let package = Package::univocal(profile)?;
        package.build()?;
        // Its precedence does lose words, and each is a warning.
        package.write("src/lib.rs", &format!("#![allow(deprecated)]\n{source}"))?;
        let Cost {
            seconds, megabytes, ..
        } = package.build()?;
        row(&[
            name.to_owned(),
            format!("{seconds:.1} s"),
            format!("{megabytes:.0} MB"),
            format!("{:.1} MB", package.expanded()?.len() as f64 / 1e6),
        ]);
    }
    Ok(())
}

/// A library crate, whose dependencies are downloaded already.
struct Package(TempDir);

impl Package {
    /// `rest` follows `[dependencies]` in the manifest.
    fn new(rest: &str) -> Result<Self> {
        let package = Self(TempDir::new()?);
        let head = "[workspace]\n[package]\nname = 'user'\nedition = '2024'\n[dependencies]";
        package.write("Cargo.toml", &format!("{head}\n{rest}\n"))?;
        fs::create_dir(package.0.path().join("src"))?;
        package.write("src/lib.rs", "")?;
        package.write(
            "Cargo.lock",
            &fs::read_to_string(benches().join("Cargo.lock"))?,
        )?;
        output(&mut package.cargo(&["fetch"]))?;
        Ok(package)
    }

    fn univocal(profile: &str) -> Result<Self> {
        Self::new(&format!("univocal.path = {:?}\n{profile}", checkout()))
    }

    fn lalrpop() -> Result<Self> {
        let package = Self::new(LALRPOP)?;
        package.write("build.rs", "fn main() { lalrpop::process_src().unwrap() }")?;
        Ok(package)
    }

    fn write(&self, path: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.0.path().join(path), text)?)
    }

    fn cargo(&self, arguments: &[&str]) -> Command {
        cargo(self.0.path(), arguments)
    }

    fn build(&self) -> Result<Cost> {
        measure(&mut self.cargo(&["build", "--offline"]), &[0])
    }

    fn build_from_clean(&self) -> Result<f64> {
        output(&mut self.cargo(&["clean"]))?;
        Ok(self.build()?.seconds)
    }

    /// The seconds to build after `path` changes from one of its `versions` to the next.
    fn rebuild(&self, path: &str, versions: impl Fn(usize) -> String) -> Result<f64> {
        let mut edits = 0..;
        let mut build_next = || {
            self.write(path, &versions(edits.next().unwrap_or_default()))?;
            Ok(self.build()?.seconds)
        };
        build_next()?;
        best_of(3, build_next)
    }

    /// The source with its macros expanded.
    fn expanded(&self) -> Result<String> {
        let mut command = self.cargo(&["rustc", "--offline", "--", "-Zunpretty=expanded"]);
        output(command.env("RUSTC_BOOTSTRAP", "user"))
    }
}
