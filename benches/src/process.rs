//! Runs other programs, and measures them.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// What a program took.
pub struct Cost {
    pub seconds: f64,
    /// The part of them for which it had a processor.
    pub busy: f64,
    /// The peak memory of its largest process.
    pub megabytes: f64,
}

/// The folder of this package.
pub fn benches() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The folder of the crate `univocal`.
pub fn checkout() -> &'static Path {
    benches().parent().expect("the package is in the checkout")
}

/// `cargo`, for the package in `folder`, with a target folder of that package's own.
pub fn cargo(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(folder).arg("--quiet").args(arguments);
    command.env("CARGO_TARGET_DIR", folder.join("target"));
    command
}

/// Runs `command`, which must end with one of the exit `codes`.
pub fn measure(command: &mut Command, codes: &[i32]) -> Result<Cost> {
    let start = Instant::now();
    let child = command.stdout(Stdio::null()).spawn();
    let used = child
        .with_context(|| format!("cannot run {command:?}"))?
        .wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    let as_expected = used.status.code().is_some_and(|it| codes.contains(&it));
    ensure!(as_expected, "{command:?} ended with {}", used.status);
    let megabytes = used.rusage.maxrss as f64 / 1e6;
    let busy = (used.rusage.utime + used.rusage.stime).as_secs_f64();
    Ok(Cost {
        seconds,
        busy,
        megabytes,
    })
}

/// What `command` prints. It must succeed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

/// Runs another program of this package.
pub fn run_sibling(name: &str) -> Result<()> {
    let arguments = ["run", "--release", "--bin", name];
    print!("{}", output(&mut cargo(benches(), &arguments))?);
    Ok(())
}

/// Builds the `univocal` command in the release profile, and gives its path.
pub fn univocal() -> Result<PathBuf> {
    let arguments = ["build", "--release", "--package", "univocal-cli"];
    output(&mut cargo(checkout(), &arguments))?;
    Ok(checkout().join("target/release/univocal"))
}
