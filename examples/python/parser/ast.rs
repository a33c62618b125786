//! The tree of a Python file, with the nodes of Python's `ast` module.
//!
//! Nodes live in an arena and own nothing, so a tree of any depth is freed at once. Whether a name
//! is loaded, stored or deleted follows from where it stands, and is not kept.

pub type Span = std::ops::Range<usize>;

pub struct Node<Kind> {
    pub kind: Kind,
    pub span: Span,
}

pub type Stmt<'a> = &'a Node<StmtKind<'a>>;
pub type Expr<'a> = &'a Node<ExprKind<'a>>;
pub type Pattern<'a> = &'a Node<PatternKind<'a>>;
pub type Block<'a> = &'a [Stmt<'a>];

pub struct Module<'a> {
    pub body: Block<'a>,
}

#[rustfmt::skip]
pub enum StmtKind<'a> {
    Expression(Expr<'a>),
    Assign { targets: &'a [Expr<'a>], value: Expr<'a> },
    AugAssign { target: Expr<'a>, op: Operator, value: Expr<'a> },
    /// A simple target is a name without brackets.
    AnnAssign { target: Expr<'a>, annotation: Expr<'a>, value: Option<Expr<'a>>, is_simple: bool },
    TypeAlias { name: Expr<'a>, type_params: &'a [TypeParam<'a>], value: Expr<'a> },
    Pass,
    Break,
    Continue,
    Return(Option<Expr<'a>>),
    Raise { exception: Option<Expr<'a>>, cause: Option<Expr<'a>> },
    Assert { test: Expr<'a>, message: Option<Expr<'a>> },
    Delete(&'a [Expr<'a>]),
    Global(&'a [&'a str]),
    Nonlocal(&'a [&'a str]),
    Import(&'a [Alias<'a>]),
    ImportFrom { level: usize, module: Option<&'a str>, names: &'a [Alias<'a>] },
    If { test: Expr<'a>, body: Block<'a>, orelse: Block<'a> },
    While { test: Expr<'a>, body: Block<'a>, orelse: Block<'a> },
    For { is_async: bool, target: Expr<'a>, iter: Expr<'a>, body: Block<'a>, orelse: Block<'a> },
    With { is_async: bool, items: &'a [WithItem<'a>], body: Block<'a> },
    Match { subject: Expr<'a>, cases: &'a [Case<'a>] },
    Try(&'a TryBlocks<'a>),
    FunctionDef(&'a Function<'a>),
    ClassDef(&'a Class<'a>),
}

#[rustfmt::skip]
pub enum ExprKind<'a> {
    Name(&'a str),
    Constant(Value<'a>),
    /// An f-string, or the format in one: constants and formatted values.
    JoinedStr(&'a [Expr<'a>]),
    FormattedValue { value: Expr<'a>, conversion: Option<char>, format: Option<Expr<'a>> },
    Tuple(&'a [Expr<'a>]),
    List(&'a [Expr<'a>]),
    Set(&'a [Expr<'a>]),
    /// An entry without a key is `**value`.
    Dict(&'a [(Option<Expr<'a>>, Expr<'a>)]),
    ListComp(Expr<'a>, &'a [Comprehension<'a>]),
    SetComp(Expr<'a>, &'a [Comprehension<'a>]),
    DictComp(Expr<'a>, Expr<'a>, &'a [Comprehension<'a>]),
    GeneratorExp(Expr<'a>, &'a [Comprehension<'a>]),
    Attribute { value: Expr<'a>, name: &'a str },
    Subscript { value: Expr<'a>, index: Expr<'a> },
    Slice { lower: Option<Expr<'a>>, upper: Option<Expr<'a>>, step: Option<Expr<'a>> },
    Call { callee: Expr<'a>, arguments: &'a [Expr<'a>], keywords: &'a [Keyword<'a>] },
    Await(Expr<'a>),
    UnaryOp(Unary, Expr<'a>),
    BinOp(Expr<'a>, Operator, Expr<'a>),
    Compare(Expr<'a>, &'a [(Comparison, Expr<'a>)]),
    And(&'a [Expr<'a>]),
    Or(&'a [Expr<'a>]),
    IfExp { test: Expr<'a>, body: Expr<'a>, orelse: Expr<'a> },
    Lambda { parameters: &'a Parameters<'a>, body: Expr<'a> },
    NamedExpr { target: Expr<'a>, value: Expr<'a> },
    Starred(Expr<'a>),
    Yield(Option<Expr<'a>>),
    YieldFrom(Expr<'a>),
}

/// A name that is `None` is the wildcard `_`.
#[expect(clippy::enum_variant_names, reason = "they are Python's names")]
pub enum PatternKind<'a> {
    MatchValue(Expr<'a>),
    MatchSingleton(Value<'a>),
    MatchSequence(&'a [Pattern<'a>]),
    MatchMapping(&'a [(Expr<'a>, Pattern<'a>)], Option<&'a str>),
    MatchClass(Expr<'a>, &'a [Pattern<'a>], &'a [(&'a str, Pattern<'a>)]),
    MatchStar(Option<&'a str>),
    MatchAs(Option<Pattern<'a>>, Option<&'a str>),
    MatchOr(&'a [Pattern<'a>]),
}

#[rustfmt::skip]
#[derive(Clone, Copy)]
pub enum Value<'a> {
    None,
    Ellipsis,
    Bool(bool),
    Int(u64),
    /// The digits, with any `_`, of an integer that needs more than 64 bits.
    BigInt { radix: u32, digits: &'a str },
    Float(f64),
    Imaginary(f64),
    /// UTF-8, except that a Python string may hold surrogates, which take three bytes each.
    Str { text: &'a [u8], has_u_prefix: bool },
    Bytes(&'a [u8]),
}

#[rustfmt::skip]
#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add, Sub, Mult, MatMult, Div, FloorDiv, Mod, Pow, LShift, RShift, BitOr, BitXor, BitAnd,
}

#[rustfmt::skip]
#[derive(Clone, Copy, Debug)]
pub enum Unary { Not, UAdd, USub, Invert }

#[rustfmt::skip]
#[derive(Clone, Copy, Debug)]
pub enum Comparison { Eq, NotEq, Lt, LtE, Gt, GtE, Is, IsNot, In, NotIn }

pub struct Function<'a> {
    pub decorators: &'a [Expr<'a>],
    pub is_async: bool,
    pub name: &'a str,
    pub type_params: &'a [TypeParam<'a>],
    pub parameters: &'a Parameters<'a>,
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

pub struct Class<'a> {
    pub decorators: &'a [Expr<'a>],
    pub name: &'a str,
    pub type_params: &'a [TypeParam<'a>],
    pub bases: &'a [Expr<'a>],
    pub keywords: &'a [Keyword<'a>],
    pub body: Block<'a>,
}

/// `(positional_only, /, ordinary, *star, keyword_only, **double_star)`
#[derive(Default)]
pub struct Parameters<'a> {
    pub positional_only: &'a [Parameter<'a>],
    pub ordinary: &'a [Parameter<'a>],
    pub star: Option<&'a Parameter<'a>>,
    pub keyword_only: &'a [Parameter<'a>],
    pub double_star: Option<&'a Parameter<'a>>,
}

pub struct Parameter<'a> {
    pub name: &'a str,
    pub annotation: Option<Expr<'a>>,
    pub default: Option<Expr<'a>>,
    /// Of the name and the annotation.
    pub span: Span,
}

pub struct TypeParam<'a> {
    pub kind: TypeParamKind<'a>,
    pub name: &'a str,
    pub default: Option<Expr<'a>>,
    pub span: Span,
}

pub enum TypeParamKind<'a> {
    TypeVar { bound: Option<Expr<'a>> },
    TypeVarTuple,
    ParamSpec,
}

/// `name=value`, or `**value`.
pub struct Keyword<'a> {
    pub name: Option<&'a str>,
    pub value: Expr<'a>,
    pub span: Span,
}

pub struct Comprehension<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iter: Expr<'a>,
    pub tests: &'a [Expr<'a>],
}

pub struct Alias<'a> {
    pub name: &'a str,
    pub rename: Option<&'a str>,
    pub span: Span,
}

pub struct WithItem<'a> {
    pub context: Expr<'a>,
    pub target: Option<Expr<'a>>,
}

pub struct TryBlocks<'a> {
    pub body: Block<'a>,
    pub handlers: &'a [Handler<'a>],
    /// Whether the handlers are `except*`.
    pub is_star: bool,
    pub orelse: Block<'a>,
    pub finally: Block<'a>,
}

pub struct Handler<'a> {
    pub class: Option<Expr<'a>>,
    pub name: Option<&'a str>,
    pub body: Block<'a>,
    pub span: Span,
}

pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Block<'a>,
}
