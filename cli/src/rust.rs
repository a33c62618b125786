//! Finds the `grammar!` blocks of a Rust file, however deep in modules and functions they are.

use proc_macro2::{TokenStream, TokenTree};
use std::ops::Range;

/// One call of the macro.
pub(crate) struct Block {
    /// The bytes of `grammar!`.
    pub(crate) call: Range<usize>,
    /// What is between its delimiters.
    pub(crate) tokens: TokenStream,
}

/// Why there is no block to check, and where.
type Unreadable = (Range<usize>, &'static str);

/// The blocks of `text`, in order. The list is never empty.
pub(crate) fn blocks(text: &str) -> Vec<Result<Block, Unreadable>> {
    let tokens = match without_shebang(text).parse::<TokenStream>() {
        Ok(tokens) => tokens,
        Err(error) => {
            let why =
                "this is not Rust: a bracket, a literal or a comment is not closed as it should be";
            return vec![Err((error.span().byte_range(), why))];
        }
    };
    let mut found = Vec::new();
    let mut open = vec![tokens.into_iter().peekable()];
    while let Some(trees) = open.last_mut() {
        match trees.next() {
            None => _ = open.pop(),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter().peekable()),
            Some(TokenTree::Ident(name)) if name == "grammar" => {
                if let Some(bang) = trees.next_if(|tree| is_punct(tree, '!'))
                    && let Some(TokenTree::Group(group)) = trees.next()
                {
                    let call = name.span().byte_range().start..bang.span().byte_range().end;
                    found.push(block(call, group.stream()));
                }
            }
            Some(_) => {}
        }
    }
    if found.is_empty() {
        found.push(Err((0..0, "this file has no `grammar!` block")));
    }
    found
}

pub(crate) fn is_punct(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

fn block(call: Range<usize>, tokens: TokenStream) -> Result<Block, Unreadable> {
    if tokens.clone().into_iter().any(|tree| is_punct(&tree, '$')) {
        return Err((
            call,
            "this block is filled in by `macro_rules!`, so only a build can check it",
        ));
    }
    Ok(Block { call, tokens })
}

/// The bytes of each literal in `tokens`, those that stand for doc comments included.
pub(crate) fn literals(tokens: &TokenStream) -> Vec<Range<usize>> {
    let (mut found, mut todo) = (Vec::new(), vec![tokens.clone()]);
    while let Some(tokens) = todo.pop() {
        for tree in tokens {
            match tree {
                TokenTree::Group(group) => todo.push(group.stream()),
                TokenTree::Literal(literal) => found.push(literal.span().byte_range()),
                _ => {}
            }
        }
    }
    found
}

/// A script's first line becomes a comment of the same length.
fn without_shebang(text: &str) -> String {
    match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => format!("//{rest}"),
        _ => text.to_owned(),
    }
}
