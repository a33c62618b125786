//! Every error of a file, shown with ariadne: `cargo run --example report -- FILE`.

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use std::process::ExitCode;

univocal::grammar! {
    #[recovery(repair)]
    mod settings;

    #[display("a name")]
    token NAME = r"\p{XID_Start}\p{XID_Continue}*";
    #[display("a number")]
    token NUMBER = r"[0-9]+";
    #[display("a string")]
    token STRING = r#""([^"\\\n]|\\["\\n])*""#;

    pub file -> usize { all:(NAME "=" value ";")* => all.len() }

    #[display("a value")]
    value { NUMBER, STRING, "[" value ** "," "]" }
}

/// The reports on `text`, which is the file `name`.
fn reports(name: &str, text: &str, is_coloured: bool) -> std::io::Result<Vec<u8>> {
    let limits = univocal::Limits::DEFAULT.with_errors(20);
    let config = Config::new()
        .with_index_type(IndexType::Byte)
        .with_color(is_coloured);
    let (source, mut out) = (Source::from(text), Vec::new());
    for error in settings::parse_file_recovering_with(text, limits).errors {
        let mut report = Report::build(ReportKind::Error, (name, error.span()))
            .with_config(config)
            .with_message(error.message())
            .with_label(Label::new((name, error.span())).with_message("the parser stops here"));
        for edit in error.repair() {
            if let Some(token) = edit.inserted() {
                report.add_label(
                    Label::new((name, edit.span())).with_message(format!("{token} fits here")),
                );
            }
        }
        report.finish().write((name, &source), &mut out)?;
    }
    Ok(out)
}

fn main() -> std::io::Result<ExitCode> {
    let Some(name) = std::env::args().nth(1) else {
        eprintln!("usage: report FILE");
        return Ok(ExitCode::from(2));
    };
    let is_coloured = std::io::IsTerminal::is_terminal(&std::io::stderr());
    let reports = reports(&name, &std::fs::read_to_string(&name)?, is_coloured)?;
    eprint!("{}", String::from_utf8_lossy(&reports));
    Ok(ExitCode::from(u8::from(!reports.is_empty())))
}

#[test]
fn each_error_is_shown_at_its_place() {
    let shown = reports("a.conf", "größe = [1 2];\nname = \"a\\q\";\n", false).unwrap();
    let shown = String::from_utf8(shown).unwrap();
    for part in [
        "missing `,`",
        "a.conf:1:12",
        "\",\" fits here",
        r"bad escape `\q` in a string",
        "a.conf:2:10",
    ] {
        assert!(shown.contains(part), "{part} in {shown}");
    }
    assert_eq!(reports("a.conf", "a = [];", false).unwrap(), []);
}
