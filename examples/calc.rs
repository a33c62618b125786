//! A calculator: `cargo run --example calc -- "1 + 2 * 3"`.

use std::process::ExitCode;

univocal::grammar! {
    /// Arithmetic.
    mod calc;

    #[display("a number")]
    token NUM = r"[0-9]+(\.[0-9]+)?";

    left "+" "-";
    left "*" "/";
    precedence NEG;
    right "^";

    pub expr -> f64 {
        l:expr "+" r:expr => l + r,
        l:expr "-" r:expr => l - r,
        l:expr "*" r:expr => l * r,
        l:expr "/" r:expr =>? if r == 0.0 { Err("division by zero") } else { Ok(l / r) },
        l:expr "^" r:expr => l.powf(r),
        #[prec(NEG)] "-" e:expr => -e,
        "(" expr ")",
        n:NUM =>? n.parse(),
    }
}

fn main() -> ExitCode {
    let input = Vec::from_iter(std::env::args().skip(1)).join(" ");
    if input.is_empty() {
        eprintln!("usage: calc EXPRESSION");
        return ExitCode::FAILURE;
    }
    match calc::parse_expr(&input) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (input, value) in [
        ("1 + 2 * 3", 7.0),
        ("(1 + 2) * 3", 9.0),
        ("8 - 2 - 0.5", 5.5),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -1 * 4", 2.0),
    ] {
        assert_eq!(calc::parse_expr(input), Ok(value), "{input}");
    }
}

#[test]
fn errors_say_where_and_why() {
    let error = |input| calc::parse_expr(input).unwrap_err().to_string();
    assert_eq!(error("1 + 2 / 0"), "1:5: division by zero");
    assert_eq!(
        error("1 + *"),
        r#"1:5: expected a number, "-" or "(", found "*""#
    );
}
