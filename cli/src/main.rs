//! The `univocal` command.

fn main() {}
