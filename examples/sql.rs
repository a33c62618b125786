//! A little SQL, with error recovery: `cargo run --example sql -- [FILE]`.
//!
//! It prints every error with its line, and then the statements that it could read. Without a
//! file it reads a script with four mistakes.

use std::process::ExitCode;

const SCRIPT: &str = "\
SELECT name, age + 1 FROM people WHERE age >= 18 AND NOT retired;
select from people;
INSERT INTO people (name, age) VALUES ('Ada', (36 +)), ('Alan', 41);
delete people where age < 0;
UPDATE people SET age = age # 1;  -- a stray character
Delete From people;
";

#[derive(Debug, PartialEq)]
enum Statement<'a> {
    Select {
        /// `*` has none.
        columns: Vec<Expr<'a>>,
        table: &'a str,
        filter: Option<Expr<'a>>,
    },
    Insert {
        table: &'a str,
        columns: Vec<&'a str>,
        rows: Vec<Vec<Expr<'a>>>,
    },
    Update {
        table: &'a str,
        changes: Vec<(&'a str, Expr<'a>)>,
        filter: Option<Expr<'a>>,
    },
    Delete {
        table: &'a str,
        filter: Option<Expr<'a>>,
    },
}

#[derive(Debug, PartialEq)]
enum Expr<'a> {
    Column(&'a str),
    Number(i64),
    Text(String),
    Unary(&'a str, Box<Expr<'a>>),
    Binary(Box<Expr<'a>>, &'a str, Box<Expr<'a>>),
    /// What stood in brackets could not be read.
    Invalid,
}

univocal::grammar! {
    #[case_insensitive]
    mod sql;

    skip r"\s+";
    // As in SQL itself, `--a` is a comment and no double negation.
    #[allow(lost_words)]
    skip r"--.*";

    #[display("a name")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[display("a number")]
    token NUMBER = r"[0-9]+";
    #[display("a string")]
    token TEXT = r"'([^']|'')*'";

    left "OR";
    left "AND";
    precedence "NOT";
    nonassoc "=" "<>" "<" "<=" ">" ">=";
    left "+" "-";
    left "*" "/";
    precedence NEGATION;

    pub script -> Vec<Statement<'input>> {
        statements:terminated* => statements.into_iter().flatten().collect(),
    }

    terminated -> Option<Statement<'input>> {
        statement:statement ";" => Some(statement),
        // After an error, drop the statement so far and take up again behind the next `;`.
        error ";" => None,
    }

    statement -> Statement<'input> {
        "SELECT" columns:columns "FROM" table:NAME filter:filter? =>
            Statement::Select { columns, table, filter },
        "INSERT" "INTO" table:NAME columns:tuple<NAME>? "VALUES" rows:tuple<expr> ++ "," =>
            Statement::Insert { table, columns: columns.unwrap_or_default(), rows },
        "UPDATE" table:NAME "SET" changes:(NAME "=" expr) ++ "," filter:filter? =>
            Statement::Update { table, changes, filter },
        "DELETE" "FROM" table:NAME filter:filter? =>
            Statement::Delete { table, filter },
    }

    columns -> Vec<Expr<'input>> { "*" => Vec::new(), expr ++ "," }
    filter -> Expr<'input> { "WHERE" expr }
    tuple<T> -> Vec<T> { "(" T ++ "," ")" }

    expr -> Expr<'input> {
        l:expr op:("OR" | "AND" | "=" | "<>" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/") r:expr =>
            Expr::Binary(Box::new(l), op, Box::new(r)),
        op:"NOT" e:expr => Expr::Unary(op, Box::new(e)),
        #[prec(NEGATION)] op:"-" e:expr => Expr::Unary(op, Box::new(e)),
        name:NAME => Expr::Column(name),
        digits:NUMBER =>? digits.parse().map(Expr::Number),
        text:TEXT => Expr::Text(text[1..text.len() - 1].replace("''", "'")),
        "(" expr ")",
        // An error in brackets costs only what they hold.
        "(" error ")" => Expr::Invalid,
    }
}

/// `error` as a compiler would show it, above its line of `text`.
fn render(error: &univocal::Error, name: &str, text: &str) -> String {
    let (number, column) = (error.line(), error.column());
    let line = text.lines().nth(number - 1).unwrap_or_default();
    let width = text[error.span()]
        .lines()
        .next()
        .map_or(1, |it| it.chars().count());
    let (indent, marks) = (" ".repeat(column - 1), "^".repeat(width));
    let (message, line) = (error.message(), line.replace('\t', " "));
    format!(
        "error: {message}\n   --> {name}:{number}:{column}\n{number:3} | {line}\n    | {indent}{marks}\n\n"
    )
}

fn main() -> std::io::Result<ExitCode> {
    let (name, text) = match std::env::args().nth(1) {
        Some(path) => (path.clone(), std::fs::read_to_string(path)?),
        None => ("script".to_owned(), SCRIPT.to_owned()),
    };
    let parsed = sql::parse_script_recovering(&text);
    for error in &parsed.errors {
        eprint!("{}", render(error, &name, &text));
    }
    for statement in parsed.value.iter().flatten() {
        println!("{statement:?}");
    }
    Ok(ExitCode::from(u8::from(!parsed.errors.is_empty())))
}

#[test]
fn each_mistake_is_reported_and_the_rest_is_read() {
    let parsed = sql::parse_script_recovering(SCRIPT);
    let places = parsed.errors.iter().map(|it| (it.line(), it.column()));
    assert_eq!(Vec::from_iter(places), [(2, 8), (3, 52), (4, 8), (5, 29)]);
    let [
        Statement::Select { .. },
        Statement::Insert { rows, .. },
        Statement::Delete { .. },
    ] = &parsed.value.unwrap()[..]
    else {
        panic!("three statements should survive");
    };
    assert_eq!(rows[0], [Expr::Text("Ada".into()), Expr::Invalid]);
    assert_eq!(rows[1], [Expr::Text("Alan".into()), Expr::Number(41)]);
}

#[test]
fn an_error_is_shown_under_its_line() {
    let errors = sql::parse_script_recovering(SCRIPT).errors;
    let expected = [
        "error: expected \"FROM\", found a name `people`",
        "   --> script:4:8",
        "  4 | delete people where age < 0;",
        "    |        ^^^^^^",
    ];
    assert_eq!(
        render(&errors[2], "script", SCRIPT).trim_end(),
        expected.join("\n")
    );
}
