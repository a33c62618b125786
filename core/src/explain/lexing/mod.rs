//! What is said of a lexer: its ties, the definitions that never win, and the texts that it misreads.

mod fixes;

pub(crate) use fixes::Fixer;

use crate::build::lexer::{Definition, DefinitionId, Patterns};
use crate::decide::lexing::{Harm, Loser, Misreading, Tie};
use crate::model::diagnostic::Diagnostic;
use crate::model::grammar::{Grammar, TokenId};
use crate::model::spelling::printable;

/// How messages speak of one lexer.
#[derive(Clone, Copy)]
pub(crate) struct Wording<'a> {
    pub grammar: &'a Grammar,
    pub patterns: &'a Patterns,
}

impl Wording<'_> {
    pub fn tie(self, tie: &Tie) -> Diagnostic {
        let ([one, other], text) = (tie.definitions.map(|id| self.name(id)), shown(&tie.text));
        let [first, second] = tie.definitions.map(|id| self.definition(id).site);
        let message = format!("ambiguous tokens: `{text}` matches both {one} and {other}");
        let error = Diagnostic::error(second, message)
            .related(first, format!("{one} also matches `{text}`"));
        match tie.after.as_deref() {
            None => error,
            Some([]) => error.note("both compete at the start of the input"),
            Some(tokens) => error.note(format!(
                "both compete after {}",
                self.tokens(tokens, tokens.len())
            )),
        }
    }

    pub fn loser(self, loser: &Loser) -> Diagnostic {
        let (name, site) = (
            self.name(loser.definition),
            self.definition(loser.definition).site,
        );
        let Some((text, winner)) = &loser.lost else {
            return Diagnostic::warning(site, format!("{name} matches no text"));
        };
        let (text, winner) = (shown(text), self.name(*winner));
        Diagnostic::warning(site, format!("{name} can never win")).note(format!(
            "all its texts go to others, as `{text}` goes to {winner}"
        ))
    }

    pub fn misreading(self, found: &Misreading) -> Diagnostic {
        let Misreading {
            word,
            reading,
            robbed,
            spelled,
            ..
        } = found;
        let message = format!("the lexer misreads `{}`", spelled.headline(robbed.clone()));
        let mut given = self.tokens(&reading.word, robbed.start);
        if !reading.is_whole {
            given += ", and then an error";
        }
        let (thief, taken) = (
            self.name(found.thief),
            shown(&spelled.text[found.taken.clone()]),
        );
        let harm = match found.harm {
            Harm::NoText => "; no spacing gives the tokens that are meant",
            Harm::Skipped => "",
            Harm::Rejected => ", and the text is rejected",
            Harm::OtherParse => ", and the text parses as something else",
        };
        Diagnostic::warning(self.definition(found.thief).site, message)
            .note(format!(
                "the grammar means {}",
                self.tokens(word, robbed.start)
            ))
            .note(format!("the lexer gives   {given}"))
            .note(format!("{thief} takes `{taken}`{harm}"))
    }

    fn definition(&self, id: DefinitionId) -> &Definition {
        &self.patterns.definitions[id]
    }

    fn name(self, id: DefinitionId) -> String {
        match self.definition(id).token() {
            Some(token) => format!("`{}`", printable(&self.grammar.tokens[token].name)),
            None => "a `skip` pattern".to_owned(),
        }
    }

    /// The names of the tokens of `word` that stand around position `focus`.
    fn tokens(self, word: &[TokenId], focus: usize) -> String {
        const AROUND: usize = 8;
        let (start, end) = (
            focus.min(word.len()).saturating_sub(AROUND),
            word.len().min(focus + AROUND),
        );
        let names = word[start..end]
            .iter()
            .map(|&it| self.grammar.tokens[it].name.as_str());
        let all = (start > 0).then_some("…").into_iter().chain(names);
        match word {
            [] => "no token".to_owned(),
            _ => printable(&Vec::from_iter(all.chain((end < word.len()).then_some("…"))).join(" ")),
        }
    }
}

/// `text` with its invisible characters escaped, and cut short if it is long.
fn shown(text: &str) -> String {
    const MOST: usize = 60;
    let letter = |letter: char| match letter {
        ' '..='~' => letter.to_string(),
        _ => letter.escape_debug().to_string(),
    };
    let rest = text.chars().nth(MOST).map(|_| "…".to_owned());
    text.chars().take(MOST).map(letter).chain(rest).collect()
}
