//! The procedural macro behind `univocal::grammar!`.

#[allow(dead_code)]
mod codegen;
