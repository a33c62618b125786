//! The abstract syntax of Lua 5.4.
//!
//! Nodes live in an arena and own nothing, so a tree of any depth is freed at once.

#![allow(
    dead_code,
    reason = "`--ast` prints every field, but nothing else reads some"
)]

use std::ops::Range;

pub type Span = Range<usize>;

#[derive(Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Debug)]
pub struct Block<'a> {
    pub statements: &'a [Statement<'a>],
    /// The values of a closing `return`.
    pub results: Option<&'a [Expr<'a>]>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Statement<'a> {
    Empty,
    Assign(&'a [Variable<'a>], &'a [Expr<'a>]),
    Call(Call<'a>),
    Label(Name<'a>),
    Goto(Name<'a>),
    Break(Span),
    Do(Block<'a>),
    While(Expr<'a>, Block<'a>),
    Repeat(Block<'a>, Expr<'a>),
    If {
        branches: &'a [(Expr<'a>, Block<'a>)],
        otherwise: Option<Block<'a>>,
    },
    NumericFor {
        name: Name<'a>,
        start: &'a Expr<'a>,
        limit: &'a Expr<'a>,
        step: Option<&'a Expr<'a>>,
        body: Block<'a>,
    },
    GenericFor {
        names: &'a [Name<'a>],
        values: &'a [Expr<'a>],
        body: Block<'a>,
    },
    Function {
        path: &'a [Name<'a>],
        method: Option<Name<'a>>,
        function: Function<'a>,
    },
    LocalFunction(Name<'a>, Function<'a>),
    Local(&'a [(Name<'a>, Option<Attribute>)], &'a [Expr<'a>]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug)]
pub enum Expr<'a> {
    Nil,
    Bool(bool),
    /// As written: `0x1p4`.
    Number(&'a str),
    String(&'a [u8]),
    Varargs(Span),
    Function(&'a Function<'a>),
    Table(&'a [Field<'a>]),
    Variable(Variable<'a>),
    Call(Call<'a>),
    /// Brackets cut several values down to one.
    Bracketed(&'a Expr<'a>),
    Unary(UnaryOp, &'a Expr<'a>),
    Binary(&'a Expr<'a>, BinaryOp, &'a Expr<'a>),
}

#[derive(Debug)]
pub enum Variable<'a> {
    Name(Name<'a>),
    Field(&'a Expr<'a>, Name<'a>),
    Index(&'a Expr<'a>, &'a Expr<'a>),
}

#[derive(Debug)]
pub struct Call<'a> {
    pub callee: &'a Expr<'a>,
    pub method: Option<Name<'a>>,
    pub arguments: &'a [Expr<'a>],
}

#[derive(Debug)]
pub struct Function<'a> {
    pub parameters: &'a [Name<'a>],
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub enum Field<'a> {
    Positional(Expr<'a>),
    Named(Name<'a>, Expr<'a>),
    Keyed(Expr<'a>, Expr<'a>),
}

#[derive(Debug)]
pub enum UnaryOp {
    Not,
    Length,
    Negate,
    BitNot,
}

#[derive(Debug)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}
