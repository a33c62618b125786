//! Names the tool that a file is written for, where that is one whose grammars are not read.
//!
//! The text is looked at only once the Bison reader has refused it, and only for forms that a
//! mistake in a Bison file would not give.

mod words;

use crate::bison::Parsed;
use crate::source::Source;
use std::collections::HashSet;
use std::path::Path;
use univocal_core::model::diagnostic::Diagnostic;
use words::{Word, words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Lemon,
    Menhir,
    Lrama,
    Antlr,
    Pest,
}

impl Format {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Lemon => "Lemon",
            Self::Menhir => "Menhir",
            Self::Lrama => "Lrama",
            Self::Antlr => "ANTLR",
            Self::Pest => "pest",
        }
    }

    /// The tool that has the directive `name`, which Bison lacks.
    pub(crate) fn of_directive(name: &str) -> Option<Self> {
        match name {
            "%rule"
            | "%no-stdlib"
            | "%error-token"
            | "%before-reduce"
            | "%after-reduce"
            | "%after-shift"
            | "%after-shift-error-token"
            | "%after-pop-stack" => Some(Self::Lrama),
            "%inline" | "%public" | "%parameter" | "%on_error_reduce" | "%attribute" => {
                Some(Self::Menhir)
            }
            _ => None,
        }
    }

    fn of_path(path: &str) -> Option<Self> {
        match &*Path::new(path).extension()?.to_str()?.to_ascii_lowercase() {
            "lemon" | "lem" => Some(Self::Lemon),
            "mly" => Some(Self::Menhir),
            "g4" => Some(Self::Antlr),
            "pest" => Some(Self::Pest),
            _ => None,
        }
    }

    fn refusal(self) -> String {
        let (article, tool) = match self {
            Self::Antlr => ("an", self.name()),
            Self::Menhir => ("a", "Menhir or ocamlyacc"),
            _ => ("a", self.name()),
        };
        format!("this looks like {article} {tool} grammar, which univocal does not read")
    }

    fn help(self) -> &'static str {
        match self {
            Self::Lemon | Self::Menhir => {
                "to check it, write its tokens, levels and rules as a Bison file"
            }
            Self::Lrama => {
                "to check it, write each `%rule` and each `?`, `*` and `+` out as plain rules"
            }
            Self::Antlr => {
                "to check its rules as a context-free grammar, write them as a `grammar!` block; \
                 the order of alternatives means nothing there"
            }
            Self::Pest => {
                "a PEG takes the first alternative that matches, so no word has two parses"
            }
        }
    }
}

/// Puts the name of the format in the place of what the Bison reader made of `source`.
pub(crate) fn screen(source: &Source, parsed: &mut Parsed) {
    let by_name = Format::of_path(&source.name);
    let (format, error) = match (&parsed.grammar, parsed.leading_bar.clone()) {
        (Some(_), _) if by_name != Some(Format::Menhir) => return,
        // Bison takes this file too, but as another grammar.
        (Some(_), Some(bar)) => {
            let error = Diagnostic::error(parsed.sites.push(bar), Format::Menhir.refusal());
            let note = "there this `|` means nothing, but to Bison it ends an empty alternative";
            (Format::Menhir, error.note(note))
        }
        (Some((grammar, _)), None) => {
            let message =
                "a `.mly` file is for Menhir or ocamlyacc; this one is checked as Bison reads it";
            return parsed
                .diagnostics
                .push(Diagnostic::warning(grammar.site, message));
        }
        (None, _) => {
            let refusal = &mut parsed.diagnostics[0];
            let words = words(&source.text);
            let marked = by_marks(&source.text, &words).map(|(format, word)| {
                (
                    format,
                    parsed.sites.push(word.start..word.start + word.text.len()),
                )
            });
            let agreed = marked.filter(|it| by_name.is_none_or(|format| format == it.0));
            let Some((format, site)) = agreed.or(by_name.map(|it| (it, refusal.site))) else {
                let at = parsed.sites[refusal.site].start;
                return refusal.notes.extend(extension_note(&words, at));
            };
            let (line, _) = source.position(parsed.sites[refusal.site].start);
            let note = format!(
                "as a Bison file, it fails on line {line}: {}",
                refusal.message
            );
            (format, Diagnostic::error(site, format.refusal()).note(note))
        }
    };
    parsed.grammar = None;
    parsed.diagnostics = vec![error.help(format.help())];
}

/// These forms alone do not tell a format from a Bison file whose author expected them.
fn extension_note(words: &[Word], at: usize) -> Option<String> {
    let position = words.iter().position(|it| it.start == at)?;
    let in_rules = words[..position].iter().any(|it| it.text == "%%");
    (in_rules && ["?", "*", "+", "("].contains(&words[position].text)).then(|| {
        "Bison has no `x?`, `x*`, `x+` or `rule(x)`; Lrama and Menhir do, and are not read".into()
    })
}

/// The format that `words` show, and the word that shows it.
fn by_marks<'a>(text: &str, words: &'a [Word]) -> Option<(Format, &'a Word<'a>)> {
    let find = |format, is_mark: &dyn Fn(&[Word]) -> bool| {
        let position = (0..words.len()).find(|&at| is_mark(&words[at..]))?;
        Some((format, &words[position]))
    };
    if !words.iter().any(|it| it.text == "%%") {
        return match words {
            _ if is_antlr_header(words) => Some((Format::Antlr, &words[0])),
            _ if is_pest_rule(words) => Some((Format::Pest, &words[0])),
            _ => find(Format::Lemon, &is_lemon_rule),
        };
    }
    let by_directive = |format| {
        find(format, &|it| {
            Format::of_directive(it[0].text) == Some(format)
        })
    };
    if let Some(found) = by_directive(Format::Lrama).or_else(|| by_directive(Format::Menhir)) {
        return Some(found);
    }
    // OCaml's actions have no `$$`.
    if text.contains("$$") {
        let is_call = |it: &[Word]| LIBRARY.contains(&it[0].text) && starts(it, &["", "(", ""]);
        return find(Format::Lrama, &is_call);
    }
    let mut defined = HashSet::new();
    let rules = words
        .windows(2)
        .filter(|it| it[1].text == ":")
        .map(|it| &it[0]);
    let declarations = words.iter().take_while(|it| it.text != "%%");
    defined.extend(declarations.chain(rules).map(|it| it.text));
    find(Format::Menhir, &|it| is_menhir_form(it, &defined))
}

/// The rules with parameters that Lrama brings along.
const LIBRARY: [&str; 9] = [
    "option",
    "ioption",
    "list",
    "nonempty_list",
    "separated_list",
    "separated_nonempty_list",
    "preceded",
    "terminated",
    "delimited",
];

/// Whether `words` begin with `pattern`, in which `""` is any name.
fn starts(words: &[Word], pattern: &[&str]) -> bool {
    let fits = |(word, wanted): (&Word, &&str)| {
        word.text == *wanted || (wanted.is_empty() && word.is_name())
    };
    words.len() >= pattern.len() && words.iter().zip(pattern).all(fits)
}

/// `grammar Name;`, perhaps after its kind.
fn is_antlr_header(words: &[Word]) -> bool {
    let has_kind = ["lexer", "parser", "tree"]
        .iter()
        .any(|it| starts(words, &[it]));
    starts(&words[usize::from(has_kind)..], &["grammar", "", ";"])
}

/// `::=`, symbols with their labels, and a full stop.
fn is_lemon_rule(words: &[Word]) -> bool {
    let in_rule = |it: &&Word| it.is_name() || ["(", ")", "|", "/"].contains(&it.text);
    words[0].text == "::="
        && words[1..]
            .iter()
            .find(|it| !in_rule(it))
            .is_some_and(|it| it.text == ".")
}

/// `name = { … }`, perhaps with a modifier before the braces.
fn is_pest_rule(words: &[Word]) -> bool {
    let has_modifier = |modifier: &&str| starts(words, &["", "=", modifier, "{"]);
    starts(words, &["", "=", "{"]) || ["_", "@", "$", "!"].iter().any(has_modifier)
}

/// A comment, a typed start symbol, a rule with `let`, or a binding whose name is not `defined`.
fn is_menhir_form(words: &[Word], defined: &HashSet<&str>) -> bool {
    let is_variable = |name: &str| !name.starts_with(char::is_uppercase) && !defined.contains(name);
    words[0].text == "(*"
        || starts(words, &["%start", "<"])
        || starts(words, &["let", "", ":="])
        || (starts(words, &["", "=", ""]) && is_variable(words[0].text))
}
