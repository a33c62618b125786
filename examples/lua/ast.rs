//! The abstract syntax of Lua 5.4.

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
    pub statements: Vec<Statement<'a>>,
    /// The values of a closing `return`.
    pub results: Option<Vec<Expr<'a>>>,
}

#[derive(Debug)]
pub enum Statement<'a> {
    Empty,
    Assign(Vec<Variable<'a>>, Vec<Expr<'a>>),
    Call(Call<'a>),
    Label(Name<'a>),
    Goto(Name<'a>),
    Break(Span),
    Do(Block<'a>),
    While(Expr<'a>, Block<'a>),
    Repeat(Block<'a>, Expr<'a>),
    If {
        branches: Vec<(Expr<'a>, Block<'a>)>,
        otherwise: Option<Block<'a>>,
    },
    NumericFor {
        name: Name<'a>,
        start: Box<Expr<'a>>,
        limit: Box<Expr<'a>>,
        step: Option<Box<Expr<'a>>>,
        body: Block<'a>,
    },
    GenericFor {
        names: Vec<Name<'a>>,
        values: Vec<Expr<'a>>,
        body: Block<'a>,
    },
    Function {
        path: Vec<Name<'a>>,
        method: Option<Name<'a>>,
        function: Function<'a>,
    },
    LocalFunction(Name<'a>, Function<'a>),
    Local(Vec<(Name<'a>, Option<Attribute>)>, Vec<Expr<'a>>),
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
    String(Vec<u8>),
    Varargs(Span),
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Variable(Variable<'a>),
    Call(Call<'a>),
    /// Brackets cut several values down to one.
    Bracketed(Box<Expr<'a>>),
    Unary(UnaryOp, Box<Expr<'a>>),
    Binary(Box<Expr<'a>>, BinaryOp, Box<Expr<'a>>),
}

#[derive(Debug)]
pub enum Variable<'a> {
    Name(Name<'a>),
    Field(Box<Expr<'a>>, Name<'a>),
    Index(Box<Expr<'a>>, Box<Expr<'a>>),
}

#[derive(Debug)]
pub struct Call<'a> {
    pub callee: Box<Expr<'a>>,
    pub method: Option<Name<'a>>,
    pub arguments: Vec<Expr<'a>>,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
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
