//! Translates a grmtools grammar, as grmtools 0.15 reads it: a `.y` file, and the `.l` beside it.

mod actions;
mod lex;
mod parse;
mod tokens;

use super::code;
use super::cursor::{Read, fail};
use super::draft::{self, Draft, Translation, comment_lines, mark};
use super::names::{Names, identifier, snake};
use crate::source::Source;
use actions::{Needs, Operand, Rewriter};
use parse::{Alternative, File, Name, Rule};
use std::collections::HashMap;

pub(super) fn is_grmtools(text: &str) -> bool {
    parse::is_grmtools(text)
}

/// Where the tokens come from.
pub(super) enum Lexing {
    /// The rules of the `.l` file of this name.
    Rules(String, Vec<lex::Rule>),
    /// There is no such file, for this reason.
    Unknown(String),
    /// They are only to have names.
    External,
}

impl Lexing {
    pub(super) fn of(file: &Source) -> Self {
        match lex::read(&file.text) {
            Ok(rules) => Self::Rules(file.name.clone(), rules),
            Err((line, why)) => {
                Self::Unknown(format!("line {line} of `{}` is wrong ({why})", file.name))
            }
        }
    }
}

struct Writer<'a> {
    file: &'a File,
    /// How the block spells each rule and each token.
    rules: HashMap<&'a str, String>,
    tokens: HashMap<String, String>,
    needs: Needs,
}

/// The grammar in `text`, as a module that is named after `stem`, and whether it lexes as it should.
pub(super) fn translate(text: &str, stem: &str, lexing: &Lexing) -> Read<(Translation, bool)> {
    let (file, mut draft) = (parse::parse(text)?, Draft::default());
    let (mut names, mut rules) = (Names::of_symbols(), HashMap::new());
    for Rule { name, .. } in &file.rules {
        let spelling = names.fresh(&name.text);
        draft.spellings.push((spelling.clone(), name.text.clone()));
        rules.insert(name.text.as_str(), spelling);
    }
    let mut tokens = tokens::Tokens::new(&file, &mut names, &mut draft);
    let (declarations, levels) = (tokens.declare(lexing), tokens.levels());
    let is_exact = tokens.is_exact;
    let mut writer = Writer {
        file: &file,
        rules,
        tokens: tokens.finish(text),
        needs: Needs::default(),
    };
    let start = file.start.as_ref().unwrap_or(&file.rules[0].name);
    writer.rule_name(start)?;
    let rules = file
        .rules
        .iter()
        .map(|it| writer.rule(it, it.name.text == start.text));
    let rules = rules.collect::<Read<Vec<_>>>()?;
    let mut needs = writer.needs;
    let (program, imports_span) = without_imports(&file.program);
    needs.span |= imports_span;

    let (mut todos, mut state) = (Vec::new(), Vec::from_iter(file.parameter.clone()));
    if let Some(span) = &needs.lexer {
        let message = "an action needs `$lexer`, so pass `Lexer(text)` as the last argument";
        todos.extend(draft.todo(span, message));
        state.push("lexer: Lexer<'input>".into());
    }
    if let Some(span) = &file.expects {
        let message = "grmtools settles these conflicts by default, and the macro does not: \
            add what the build proposes for each ambiguity";
        todos.extend(draft.todo(span, message));
    }
    let generics = file.generics.as_ref().map(|it| format!("<{it}>"));
    let state = (!state.is_empty()).then(|| format!("({})", state.join(", ")));
    let signature = [generics, state].map(Option::unwrap_or_default).concat();
    let module = identifier(&format!("{}_y", snake(stem)));
    let header = format!("    pub mod {module}{};\n", lifetimes(&signature));
    let repair = if file.never_repairs {
        ""
    } else {
        "    #[recovery(repair)]\n"
    };
    let header = comment_lines(&file.opening, 1, false) + repair + &header;
    let mut parts = vec![
        header,
        comment_lines(&todos, 1, false),
        declarations,
        levels,
    ];
    parts.extend(rules);
    parts.push(comment_lines(&file.closing, 1, false));
    let after = [program.as_str()].into_iter().chain(needs.items());
    let after = after
        .filter(|it| !it.is_empty())
        .map(|it| format!("\n{it}"));
    Ok((
        draft.finish(&file.separator, &parts, after.collect()),
        is_exact,
    ))
}

/// grmtools' lexer has a lifetime of its own.
fn lifetimes(ty: &str) -> String {
    let piece = |(at, piece)| match piece {
        "lexer" if ty[..at].ends_with('\'') => "input",
        other => other,
    };
    code::pieces(ty).map(piece).collect()
}

/// `program` without its imports of what has a stand-in, and whether one of them was `Span`.
fn without_imports(program: &str) -> (String, bool) {
    const CRATES: [&str; 3] = ["cfgrammar", "lrpar", "lrlex"];
    const ITEMS: [&str; 5] = ["use", "Span", "span", "Lexeme", "NonStreamingLexer"];
    let is_known = |word| CRATES.contains(&word) || ITEMS.contains(&word);
    let (dropped, kept): (Vec<_>, Vec<_>) = program.lines().partition(|line| {
        let is_import = line.starts_with("use ") && line.trim_end().ends_with(';');
        is_import && CRATES.iter().any(|it| line.contains(it)) && code::words(line).all(is_known)
    });
    let kept = kept.join("\n");
    let program = if kept.trim().is_empty() {
        String::new()
    } else {
        format!("{}\n", kept.trim())
    };
    (
        program,
        dropped.iter().any(|line| code::mentions(line, "Span")),
    )
}

impl Writer<'_> {
    fn rule_name(&self, name: &Name) -> Read<&str> {
        match self.rules.get(name.text.as_str()) {
            Some(spelling) => Ok(spelling),
            None => fail(&name.span, format!("`{}` is not defined", name.text)),
        }
    }

    fn rule(&mut self, rule: &Rule, is_start: bool) -> Read<String> {
        let file = self.file;
        let ty = rule
            .ty
            .as_ref()
            .or(file.ty.as_ref())
            .filter(|_| !file.ignores_actions);
        let mut head = String::new();
        if file.unused.contains(&rule.name.text) {
            head += "#[allow(unused)] ";
        }
        head += if is_start { "pub " } else { "" };
        head += self.rule_name(&rule.name)?;
        let shown = ty.filter(|ty| *ty != "()");
        if let Some(ty) = shown {
            head += &format!(" -> {}", lifetimes(ty));
        }
        let alternatives = rule.alternatives.iter();
        let alternatives =
            alternatives.map(|it| self.alternative(it, ty.is_some(), shown.is_some()));
        let alternatives = alternatives.collect::<Read<Vec<_>>>()?;
        let text = draft::rule(&rule.comments, &head, &alternatives, &[]);
        Ok(mark(&rule.name.span, &text))
    }

    fn alternative(
        &mut self,
        alternative: &Alternative,
        has_actions: bool,
        has_type: bool,
    ) -> Read<draft::Alternative> {
        let file = self.file;
        let operand = |name: &Name| Operand {
            stem: identifier(&snake(&name.text)),
            is_token: file.is_token(name),
            label: None,
            is_changed: false,
            span: None,
        };
        let mut rewriter = Rewriter {
            operands: alternative.symbols.iter().map(operand).collect(),
            whole: None,
            names: Names::default(),
            needs: &mut self.needs,
        };
        (rewriter.names).extend(
            file.parameter
                .iter()
                .flat_map(|it| code::words(it))
                .chain(["lexer"]),
        );
        let action = match alternative.action.as_ref().filter(|_| has_actions) {
            Some((code, span)) => Some((unbraced(&rewriter.rewrite(code, span)?), span.clone())),
            // grmtools would generate no parser for it, but it has a verdict all the same.
            None => has_type.then(|| ("todo!()".to_owned(), alternative.span.clone())),
        };
        let action = action.filter(|(code, _)| has_type || code != "()");
        let (
            Rewriter {
                operands, whole, ..
            },
            mut parts,
        ) = (rewriter, Vec::new());
        for (name, operand) in alternative.symbols.iter().zip(operands) {
            let symbol = match operand.is_token {
                true => &self.tokens[&name.text],
                false => self.rule_name(name)?,
            };
            let change = if operand.is_changed { "mut " } else { "" };
            let label = operand.label.map(|it| format!("{change}{it}:"));
            let span = operand.span.map(|it| format!("@{it}"));
            let [label, span] = [label, span].map(Option::unwrap_or_default);
            parts.push(mark(&name.span, &format!("{label}{symbol}{span}")));
        }
        let mut symbols = String::new();
        if let Some((token, span)) = &alternative.prec {
            symbols += &(mark(span, &format!("#[prec({})]", self.tokens[&token.text])) + " ");
        }
        symbols.extend(whole.map(|name| format!("@{name} ")));
        let parts = if parts.is_empty() {
            "()".into()
        } else {
            parts.join(" ")
        };
        Ok(draft::Alternative {
            comments: alternative.comments.clone(),
            symbols: symbols + &mark(&alternative.span, &parts),
            action: action.map(|(code, span)| (format!("=> {code}"), span)),
        })
    }
}

/// The block `code`, without its braces if it is one short expression.
fn unbraced(code: &str) -> String {
    match code::inside_block(code).map(str::trim) {
        Some("") => "()".into(),
        Some(inside) if !inside.contains(['\n', ';', '<', '|']) && !inside.contains("//") => {
            inside.into()
        }
        _ => code.into(),
    }
}
