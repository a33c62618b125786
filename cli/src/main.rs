//! The `univocal` command.

fn main() -> std::process::ExitCode {
    univocal_cli::run()
}
