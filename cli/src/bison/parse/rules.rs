//! The rules, and the declarations that may stand among them.

use super::Parser;
use crate::bison::directives::{self, Directive};
use crate::bison::file::{Alternative, Mention, Part};
use crate::bison::scan::{BRACKETS, Kind, Lexeme, Slip};
use std::ops::Range;

impl<'a> Parser<'a> {
    /// All between the two `%%`.
    pub(super) fn rules(&mut self) -> Result<(), Slip> {
        while self.peek().kind != Kind::End {
            if let Some(name) = self.mention(Kind::RuleName) {
                self.rule(&name)?;
            } else if let Some(lexeme) = self.eat(Kind::Directive) {
                self.declaration_among_rules(lexeme)?;
            } else {
                return Err(self.expected("a rule: a name, then `:`"));
            }
        }
        if self.file.alternatives.is_empty() {
            return Err(self.expected("a rule after `%%`"));
        }
        Ok(())
    }

    fn declaration_among_rules(&mut self, lexeme: &Lexeme) -> Result<(), Slip> {
        let (name, span) = (self.text_of(lexeme), lexeme.span.clone());
        let Some(directive) = directives::named(name) else {
            return Err(directives::unknown(name, span));
        };
        if directive.is_setting() {
            let message = format!("`{name}` belongs before the first `%%`");
            return Err(Slip::new(span, message));
        }
        self.declaration(lexeme, directive)?;
        let what = format!("`;`, which ends a `{name}` among the rules");
        self.expect(Kind::Semicolon, &what).map(drop)
    }

    /// A `|` goes on with the rule even after a `;`.
    fn rule(&mut self, lhs: &Mention<'a>) -> Result<(), Slip> {
        self.eat(Kind::Reference);
        let mut opening = Some(self.expect(Kind::Colon, "`:`")?);
        while let Some(lexeme) = opening {
            self.alternative(lhs, lexeme)?;
            while self.eat(Kind::Semicolon).is_some() {}
            opening = self.eat(Kind::Bar);
        }
        Ok(())
    }

    /// `opening` is the `:` or `|`, which is all there is to point at in an empty alternative.
    fn alternative(&mut self, lhs: &Mention<'a>, opening: &Lexeme) -> Result<(), Slip> {
        let (mut parts, mut marks) = (Vec::new(), Marks::default());
        let (mut action, mut span) = (None, None::<Range<usize>>);
        loop {
            if let Some(symbol) = self.symbol() {
                span.get_or_insert(symbol.span.clone()).end = symbol.span.end;
                parts.extend(action.take().map(Part::Action));
                parts.push(Part::Symbol(symbol));
                self.eat(Kind::Reference);
            } else if let Some(code) = self.action()? {
                parts.extend(action.replace(code).map(Part::Action));
            } else if !self.mark(&mut marks)? {
                break;
            }
        }
        self.refuse_stray()?;
        if let Some(empty) = marks.empty.clone().filter(|_| !parts.is_empty()) {
            return Err(Slip::new(empty, "`%empty` in an alternative that is not"));
        }
        let (prec_span, prec) = marks.prec.unzip();
        self.file.alternatives.push(Alternative {
            lhs: lhs.clone(),
            parts,
            prec,
            prec_span,
            opening: opening.span.clone(),
            end: self.end(),
            span: span.or(marks.empty).unwrap_or(opening.span.clone()),
        });
        Ok(())
    }

    /// An action with its type and name, or a predicate.
    fn action(&mut self) -> Result<Option<Range<usize>>, Slip> {
        if let Some(Lexeme { span, .. }) = self.eat(Kind::Predicate) {
            let outcome = "the check takes every predicate to hold";
            self.file
                .ignored
                .push((span.start..span.start + 2, outcome));
            return Ok(Some(span.clone()));
        }
        let tag = self.eat(Kind::Tag);
        match (self.eat(Kind::Code), tag) {
            (Some(code), _) => {
                self.eat(Kind::Reference);
                Ok(Some(code.span.clone()))
            }
            (None, Some(tag)) => {
                let message = "in a rule, `<…>` is the type of an action, and none follows";
                let help = "write a rule's name without `<` and `>`, and those tokens in quotes";
                Err(Slip::new(tag.span.clone(), message).help(help))
            }
            (None, None) => Ok(None),
        }
    }

    /// Reads a directive of an alternative, and says whether there was one.
    fn mark(&mut self, marks: &mut Marks<'a>) -> Result<bool, Slip> {
        use Directive::{Dprec, Empty, Expect, Merge, Prec};
        let (span, name) = (self.peek().span.clone(), self.text_of(self.peek()));
        let Some(directive @ (Dprec | Empty | Expect | Merge | Prec)) = directives::named(name)
        else {
            return Ok(false);
        };
        self.at += 1;
        let is_repeated = match directive {
            Empty => marks.empty.replace(span.clone()).is_some(),
            Prec => {
                let token = self.symbol().ok_or_else(|| self.expected("a token"))?;
                marks
                    .prec
                    .replace((span.start..token.span.end, token))
                    .is_some()
            }
            Merge => self.expect(Kind::Tag, "`<function>`").map(|_| false)?,
            _ => self
                .number()
                .map(|_| false)
                .ok_or_else(|| self.expected("a number"))?,
        };
        if is_repeated {
            let message = format!("an alternative takes only one `{name}`");
            return Err(Slip::new(span, message));
        }
        if let Dprec | Merge = directive {
            let outcome =
                "it acts once a word has been parsed twice, so that word is still reported";
            self.file.ignored.push((span, outcome));
        }
        Ok(true)
    }

    /// Refuses what can neither be part of an alternative nor end it.
    fn refuse_stray(&self) -> Result<(), Slip> {
        use Kind::{Bar, Directive, End, RuleName, Semicolon};
        let slip = self.expected("a symbol, an action, `|` or `;`");
        Err(match self.peek().kind {
            Bar | Directive | End | RuleName | Semicolon => return Ok(()),
            Kind::Equals => {
                slip.help("write `'='` for the token; an action needs no `=` before it")
            }
            Kind::Reference => slip.help(BRACKETS),
            _ => slip,
        })
    }
}

/// What the directives of one alternative say.
#[derive(Default)]
struct Marks<'a> {
    empty: Option<Range<usize>>,
    /// The whole of `%prec`, and its token.
    prec: Option<(Range<usize>, Mention<'a>)>,
}
