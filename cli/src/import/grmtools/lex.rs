//! Reads an lrlex `.l` file into patterns that lex alike.
//!
//! lrlex asks the `regex` crate for each rule's match, which is its first way to match and need not
//! be its longest. It takes the longest of those, and on a tie the earliest rule. So a pattern is
//! kept only if it is shown to match the same either way, and priorities stand for the order.

use super::parse::settings;
use crate::import::code;
use crate::import::cursor::Cursor;
use crate::import::patterns::{self, Automaton};
use regex_syntax::hir::Hir;

/// The most rules in a file. Each pair of them is compared.
const MOST_RULES: usize = 1_000;

pub(super) enum Pattern {
    Literal(String),
    Regex(String),
    /// It has no counterpart, for this reason.
    Missing(&'static str),
}

pub(in crate::import) struct Rule {
    /// Its token. Without one it is skipped.
    pub(super) name: Option<String>,
    pub(super) pattern: Pattern,
    pub(super) priority: i64,
    /// Its line, and that line's number.
    pub(super) written: String,
    pub(super) line: usize,
    pub(super) comments: Vec<String>,
}

/// The settings of a file, which apply to each of its regexes.
struct Flags {
    /// As they stand in `(?…)`, without the `s` and the `m`.
    letters: String,
    dot_matches_new_line: bool,
    multi_line: bool,
    posix_escapes: bool,
}

/// The rules of the file `text`, or the number of a line and what is wrong with it.
pub(super) fn read(text: &str) -> Result<Vec<Rule>, (usize, String)> {
    let line_at = |offset: usize| 1 + text[..offset].matches('\n').count();
    let cursor = &mut Cursor::new(text, false);
    let settings = settings(cursor).map_err(|it| (line_at(it.span.start), it.text))?;
    let flags = Flags::new(&settings);
    let mut lines = (line_at(cursor.end)..).zip(text[cursor.end..].lines());
    let Some((first, head)) = lines.find(|(_, line)| line.trim_start().starts_with("%%")) else {
        return Err((1, "it has no `%%`".into()));
    };
    let head = (first, head.trim_start()[2..].trim_start());
    let (mut rules, mut automata, mut comments) = (Vec::<Rule>::new(), Vec::new(), Vec::new());
    for (line, written) in [head].into_iter().chain(lines) {
        let written = written.trim_end();
        if written.starts_with("%%") {
            break;
        } else if written.starts_with("//") && code::mentions(&settings, "allow_wholeline_comments")
        {
            comments.push(written.to_owned());
        } else if !written.is_empty() {
            let (regex, name) = split(written).map_err(|why| (line, why.to_owned()))?;
            if name.is_some() && rules.iter().any(|it| it.name == name) {
                return Err((line, "an earlier line has this token too".into()));
            } else if rules.len() == MOST_RULES {
                return Err((line, format!("it has more than {MOST_RULES} rules")));
            }
            let (pattern, automaton) = match regex {
                Some(regex) => flags.pattern(regex),
                None => (Pattern::Missing("start states have no counterpart"), None),
            };
            automata.push(automaton);
            rules.push(Rule {
                name,
                pattern,
                priority: 0,
                written: written.to_owned(),
                line,
                comments: std::mem::take(&mut comments),
            });
        }
    }
    rank(&mut rules, &mut automata);
    Ok(rules)
}

/// A rule's regex, unless it has to do with start states, and its token.
fn split(line: &str) -> Result<(Option<&str>, Option<String>), &'static str> {
    let (before, action) = line
        .rsplit_once([' ', '\t'])
        .ok_or("expected a regex and a token")?;
    let state = action.strip_prefix('<').and_then(|it| it.split_once('>'));
    let name = match state.map_or(action, |(_, name)| name) {
        ";" | "''" | "\"\"" => None,
        quoted => {
            let mut quotes = ['"', '\''].into_iter();
            let name = quotes.find_map(|it| quoted.strip_prefix(it)?.strip_suffix(it));
            Some(name.ok_or("expected a token in quotes, or `;`")?.to_owned())
        }
    };
    let mut len = before.trim_end_matches([' ', '\t']).len();
    let backslashes = before[..len].bytes().rev().take_while(|&it| it == b'\\');
    len += usize::from(backslashes.count() % 2 == 1 && len < before.len());
    let regex = &before[..len];
    let regex = regex.strip_prefix("<INITIAL>").unwrap_or(regex);
    Ok((
        (state.is_none() && !regex.starts_with('<')).then_some(regex),
        name,
    ))
}

/// Gives each rule the least priority with which it wins its ties with later ones.
fn rank(rules: &mut [Rule], automata: &mut [Option<Automaton>]) {
    for own in (0..rules.len()).rev() {
        let (earlier, later) = automata.split_at_mut(own + 1);
        for (other, automaton) in (own + 1..).zip(later) {
            let (Some(first), Some(second)) = (&mut earlier[own], automaton) else {
                continue;
            };
            let (ties, lead) = match (&rules[own].pattern, &rules[other].pattern) {
                _ if rules[own].name.is_none() && rules[other].name.is_none() => (false, 0),
                (Pattern::Literal(own), Pattern::Literal(other)) => (own == other, 1),
                (Pattern::Literal(text), _) => (second.accepts(text) != Some(false), 0),
                (_, Pattern::Literal(text)) => (first.accepts(text) != Some(false), 1),
                _ => (first.may_overlap(second), 1),
            };
            // What is skipped is never a literal for the macro.
            let lead = if rules[own].name.is_none() { 1 } else { lead };
            if ties {
                rules[own].priority = rules[own].priority.max(rules[other].priority + lead);
            }
        }
    }
    // The commonest priority needs no attribute.
    let count = |priority| rules.iter().filter(|it| it.priority == priority).count();
    let priorities = rules.iter().map(|it| it.priority);
    let usual = priorities.max_by_key(|&it| (count(it), -it)).unwrap_or(0);
    rules.iter_mut().for_each(|it| it.priority -= usual);
}

impl Flags {
    fn new(settings: &str) -> Self {
        let flag = |name: &str| {
            let mut all = settings.split(',').map(str::trim);
            let found = all.find(|it| it.trim_start_matches('!').eq_ignore_ascii_case(name))?;
            Some(!found.starts_with('!'))
        };
        let letters = [
            ("case_insensitive", true, "i"),
            ("ignore_whitespace", true, "x"),
            ("swap_greed", true, "U"),
            ("unicode", false, "-u"),
        ];
        let set = letters.into_iter().filter(|it| flag(it.0) == Some(it.1));
        Self {
            letters: set.map(|it| it.2).collect(),
            dot_matches_new_line: flag("dot_matches_new_line").unwrap_or(true),
            multi_line: flag("multi_line").unwrap_or(true),
            posix_escapes: flag("posix_escapes").unwrap_or(false),
        }
    }

    /// `regex` without the backslashes that lex allows before any character.
    fn unescape(&self, regex: &str) -> String {
        let (mut plain, mut characters) = (String::new(), regex.chars().peekable());
        while let Some(character) = characters.next() {
            let Some(escaped) = characters.next_if(|_| character == '\\') else {
                plain.push(character);
                continue;
            };
            let is_code =
                "xuU".contains(escaped) && characters.peek().is_some_and(char::is_ascii_hexdigit);
            if escaped == 'b' && self.posix_escapes {
                plain += r"\x08";
                continue;
            } else if is_code
                || regex_syntax::is_meta_character(escaped)
                || "0123456789abfnrtvpPdDsSwWAz".contains(escaped)
            {
                plain.push('\\');
            }
            plain.push(escaped);
        }
        plain
    }

    fn with(&self, letters: &str, regex: &str) -> String {
        match format!("{letters}{}", self.letters) {
            letters if letters.is_empty() => regex.to_owned(),
            letters => format!("(?{letters}){regex}"),
        }
    }

    fn pattern(&self, written: &str) -> (Pattern, Option<Automaton>) {
        let regex = self.unescape(written);
        let dot = if self.dot_matches_new_line { "s" } else { "" };
        let letters = format!("{dot}{}", if self.multi_line { "m" } else { "" });
        let mut parser = regex_syntax::ParserBuilder::new()
            .octal(true)
            .nest_limit(64)
            .build();
        let Ok(hir) = parser.parse(&self.with(&letters, &regex)) else {
            return (Pattern::Missing("this regex is wrong"), None);
        };
        if let Some(text) = patterns::literal(&hir) {
            return (Pattern::Literal(text), Automaton::new(&hir));
        }
        let forms = [regex.clone(), eager(&regex, self.dot_matches_new_line)];
        let forms = forms
            .iter()
            .flat_map(|it| [self.with("", it), self.with(dot, it)]);
        let mut forms = forms.chain([patterns::print(&hir)]);
        let found = Automaton::preferring(&hir).and_then(|mut meant| {
            forms.find_map(|form| {
                let mut automaton = Automaton::new(&patterns::parse(&form).filter(is_plain)?)?;
                automaton
                    .agrees_with(&mut meant)
                    .then_some((form, automaton))
            })
        });
        let why = match is_plain(&hir) {
            true => "lrlex takes the first way in which it matches, and we would take the longest",
            false => "our patterns have no anchors and no lazy repetition",
        };
        match found {
            Some((form, automaton)) => {
                let pattern = Pattern::Regex(patterns::without_empty(&form));
                (pattern, Some(automaton))
            }
            None => (Pattern::Missing(why), None),
        }
    }
}

/// Whether `hir` has no anchor and no lazy repetition.
fn is_plain(hir: &Hir) -> bool {
    let is_lazy = matches!(hir.kind(), regex_syntax::hir::HirKind::Repetition(it) if !it.greedy);
    !is_lazy && hir.properties().look_set().is_empty() && hir.kind().subs().iter().all(is_plain)
}

/// A guess at `regex` without its `.*?`, where that runs up to one or two characters.
fn eager(regex: &str, dot_matches_new_line: bool) -> String {
    let lazy = [r"(.|\n)*?", r"[\s\S]*?", ".*?"].into_iter();
    let Some((any, (opening, closing))) = lazy
        .filter_map(|it| Some((it, regex.split_once(it)?)))
        .next()
    else {
        return regex.to_owned();
    };
    let text = patterns::parse(closing)
        .as_ref()
        .and_then(patterns::literal);
    let ends = Vec::from_iter(text.unwrap_or_default().chars());
    let ends = Vec::from_iter(ends.iter().map(|it| patterns::escape(&it.to_string())));
    let line = if dot_matches_new_line || any != ".*?" {
        ""
    } else {
        r"\n"
    };
    match &ends[..] {
        [] if closing == "$" => format!(r"{opening}[^\n]*"),
        [only] => format!("{opening}[^{only}{line}]*{only}"),
        [a, b] => format!("{opening}([^{a}{line}]|{a}+[^{a}{b}{line}])*{a}+{b}"),
        _ => regex.to_owned(),
    }
}
