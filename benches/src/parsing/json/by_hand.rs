//! Recursive descent over logos's tokens.

use super::{Json, Token};
use logos::{Lexer, Logos};

type Tokens<'a> = Lexer<'a, Token<'a>>;

pub fn document(input: &str) -> Option<Json<'_>> {
    let tokens = &mut Token::lexer(input);
    value(next(tokens)?, tokens).filter(|_| tokens.next().is_none())
}

fn next<'a>(tokens: &mut Tokens<'a>) -> Option<Token<'a>> {
    tokens.next()?.ok()
}

fn value<'a>(first: Token<'a>, tokens: &mut Tokens<'a>) -> Option<Json<'a>> {
    Some(match first {
        Token::Null => Json::Null,
        Token::True => Json::Bool(true),
        Token::False => Json::Bool(false),
        Token::Number(text) => Json::Number(text),
        Token::String(text) => Json::String(text),
        Token::OpenBracket => {
            Json::Array(list(tokens, |it| matches!(it, Token::CloseBracket), value)?)
        }
        Token::OpenBrace => {
            Json::Object(list(tokens, |it| matches!(it, Token::CloseBrace), member)?)
        }
        _ => return None,
    })
}

fn member<'a>(first: Token<'a>, tokens: &mut Tokens<'a>) -> Option<(&'a str, Json<'a>)> {
    let (Token::String(key), Token::Colon) = (first, next(tokens)?) else {
        return None;
    };
    Some((key, value(next(tokens)?, tokens)?))
}

fn list<'a, T>(
    tokens: &mut Tokens<'a>,
    closes: impl Fn(&Token) -> bool,
    item: impl Fn(Token<'a>, &mut Tokens<'a>) -> Option<T>,
) -> Option<Vec<T>> {
    let (mut items, mut first) = (Vec::new(), next(tokens)?);
    if closes(&first) {
        return Some(items);
    }
    loop {
        items.push(item(first, tokens)?);
        match next(tokens)? {
            Token::Comma => first = next(tokens)?,
            last => return closes(&last).then_some(items),
        }
    }
}
