//! Says what Python's `ast` module calls each node and its fields, one level at a time.

use crate::parser::ast::{ExprKind::*, PatternKind::*, StmtKind::*, *};

pub enum Field<'a> {
    Absent,
    Word(&'static str),
    Text(String),
    Constant(Value<'a>),
    List(Vec<Field<'a>>),
    Node(&'static str, Vec<(&'static str, Field<'a>)>, Option<Span>),
    // These can hold their own kind, so their fields are looked at later.
    Stmt(Stmt<'a>),
    Pattern(Pattern<'a>),
    /// With its `ctx`.
    Expr(Expr<'a>, &'static str),
}

const LOAD: &str = "Load()";
const STORE: &str = "Store()";
const DEL: &str = "Del()";

impl Field<'_> {
    /// Such a field is left out.
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Absent) || matches!(self, Self::List(items) if items.is_empty())
    }

    fn at(self, span: &Span) -> Self {
        match self {
            Self::Node(name, fields, _) => Self::Node(name, fields, Some(span.clone())),
            other => other,
        }
    }
}

/// `node!("Name", field: value, other)`, where `other` is short for `other: other`.
macro_rules! node {
    (@ $field:ident) => { $field };
    (@ $field:ident $value:expr) => { $value };
    ($name:expr $(, $field:ident $(: $value:expr)?)*) => {
        Field::Node($name, vec![$((stringify!($field), node!(@ $field $($value)?).into())),*], None)
    };
}

/// `fields! { name: Type => field, … }` says how each type is shown.
macro_rules! fields {
    ($($it:ident: $type:ty => $field:expr,)*) => {
        $(impl<'a> From<$type> for Field<'a> {
            fn from($it: $type) -> Self {
                $field
            }
        })*
    };
}

impl<'a, T: Into<Field<'a>>> From<Option<T>> for Field<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Field::Absent, T::into)
    }
}

fn list<'a>(items: impl IntoIterator<Item: Into<Field<'a>>>) -> Field<'a> {
    Field::List(items.into_iter().map(Into::into).collect())
}

fn firsts<'a, A: Copy + Into<Field<'a>>, B>(pairs: &[(A, B)]) -> Field<'a> {
    list(pairs.iter().map(|it| it.0))
}

fn seconds<'a, A, B: Copy + Into<Field<'a>>>(pairs: &[(A, B)]) -> Field<'a> {
    list(pairs.iter().map(|it| it.1))
}

fn targets<'a>(items: &[Expr<'a>], context: &'static str) -> Field<'a> {
    list(items.iter().map(|it| Field::Expr(it, context)))
}

fn stored(target: Expr<'_>) -> Field<'_> {
    Field::Expr(target, STORE)
}

fields! {
    it: usize => Field::Text(it.to_string()),
    it: bool => usize::from(it).into(),
    it: &'a str => Value::Str { text: it.as_bytes(), has_u_prefix: false }.into(),
    it: Value<'a> => Field::Constant(it),
    it: Operator => Field::Text(format!("{it:?}()")),
    it: Unary => Field::Text(format!("{it:?}()")),
    it: Comparison => Field::Text(format!("{it:?}()")),
    it: Stmt<'a> => Field::Stmt(it),
    it: Pattern<'a> => Field::Pattern(it),
    it: Expr<'a> => Field::Expr(it, LOAD),
    it: &'a [&'a str] => list(it.iter().copied()),
    it: &'a [Stmt<'a>] => list(it.iter().copied()),
    it: &'a [Pattern<'a>] => list(it.iter().copied()),
    it: &'a [Expr<'a>] => list(it.iter().copied()),
    it: &Module<'a> => node!("Module", body: it.body),
    it: &Alias<'a> => node!("alias", name: it.name, asname: it.rename).at(&it.span),
    it: &Keyword<'a> => node!("keyword", arg: it.name, value: it.value).at(&it.span),
    it: &Parameter<'a> => node!("arg", arg: it.name, annotation: it.annotation).at(&it.span),
    it: &Case<'a> => node!("match_case", pattern: it.pattern, guard: it.guard, body: it.body),
    it: &WithItem<'a> =>
        node!("withitem", context_expr: it.context, optional_vars: it.target.map(stored)),
    it: &Handler<'a> =>
        node!("ExceptHandler", type: it.class, name: it.name, body: it.body).at(&it.span),
    it: &Comprehension<'a> => node!(
        "comprehension",
        target: stored(it.target), iter: it.iter, ifs: it.tests, is_async: it.is_async
    ),
    it: &Parameters<'a> => node!(
        "arguments",
        posonlyargs: list(it.positional_only),
        args: list(it.ordinary),
        vararg: it.star,
        kwonlyargs: list(it.keyword_only),
        kw_defaults: list(it.keyword_only.iter().map(|it| it.default)),
        kwarg: it.double_star,
        defaults: list(it.positional_only.iter().chain(it.ordinary).filter_map(|it| it.default))
    ),
    it: &TypeParam<'a> => match it.kind {
        TypeParamKind::TypeVar { bound } =>
            node!("TypeVar", name: it.name, bound, default_value: it.default),
        TypeParamKind::TypeVarTuple =>
            node!("TypeVarTuple", name: it.name, default_value: it.default),
        TypeParamKind::ParamSpec => node!("ParamSpec", name: it.name, default_value: it.default),
    }.at(&it.span),
}

#[rustfmt::skip]
pub fn statement(it: Stmt<'_>) -> Field<'_> {
    match it.kind {
        Expression(value) => node!("Expr", value),
        Assign { targets: all, value } => node!("Assign", targets: targets(all, STORE), value),
        AugAssign { target, op, value } => node!("AugAssign", target: stored(target), op, value),
        AnnAssign { target, annotation, value, is_simple } =>
            node!("AnnAssign", target: stored(target), annotation, value, simple: is_simple),
        TypeAlias { name, type_params, value } =>
            node!("TypeAlias", name: stored(name), type_params: list(type_params), value),
        Pass => node!("Pass"),
        Break => node!("Break"),
        Continue => node!("Continue"),
        Return(value) => node!("Return", value),
        Raise { exception, cause } => node!("Raise", exc: exception, cause),
        Assert { test, message } => node!("Assert", test, msg: message),
        Delete(all) => node!("Delete", targets: targets(all, DEL)),
        Global(names) => node!("Global", names),
        Nonlocal(names) => node!("Nonlocal", names),
        Import(names) => node!("Import", names: list(names)),
        ImportFrom { level, module, names } =>
            node!("ImportFrom", module, names: list(names), level),
        If { test, body, orelse } => node!("If", test, body, orelse),
        While { test, body, orelse } => node!("While", test, body, orelse),
        For { is_async, target, iter, body, orelse } => node!(
            if is_async { "AsyncFor" } else { "For" },
            target: stored(target), iter, body, orelse
        ),
        With { is_async, items, body } =>
            node!(if is_async { "AsyncWith" } else { "With" }, items: list(items), body),
        Match { subject, cases } => node!("Match", subject, cases: list(cases)),
        Try(it) => node!(
            if it.is_star { "TryStar" } else { "Try" },
            body: it.body, handlers: list(it.handlers), orelse: it.orelse, finalbody: it.finally
        ),
        FunctionDef(it) => node!(
            if it.is_async { "AsyncFunctionDef" } else { "FunctionDef" },
            name: it.name, args: it.parameters, body: it.body, decorator_list: it.decorators,
            returns: it.returns, type_params: list(it.type_params)
        ),
        ClassDef(it) => node!(
            "ClassDef",
            name: it.name, bases: it.bases, keywords: list(it.keywords), body: it.body,
            decorator_list: it.decorators, type_params: list(it.type_params)
        ),
    }.at(&it.span)
}

#[rustfmt::skip]
pub fn expression<'a>(it: Expr<'a>, context: &'static str) -> Field<'a> {
    let ctx = Field::Word(context);
    match it.kind {
        Name(id) => node!("Name", id, ctx),
        Constant(value @ Value::Str { has_u_prefix: true, .. }) =>
            node!("Constant", value, kind: "u"),
        Constant(value) => node!("Constant", value),
        JoinedStr(values) => node!("JoinedStr", values),
        FormattedValue { value, conversion, format } => {
            let conversion = conversion.map_or(Field::Word("-1"), |it| (it as usize).into());
            node!("FormattedValue", value, conversion, format_spec: format)
        }
        Tuple(items) => node!("Tuple", elts: targets(items, context), ctx),
        List(items) => node!("List", elts: targets(items, context), ctx),
        Set(elts) => node!("Set", elts),
        Dict(all) => node!("Dict", keys: firsts(all), values: seconds(all)),
        ListComp(elt, loops) => node!("ListComp", elt, generators: list(loops)),
        SetComp(elt, loops) => node!("SetComp", elt, generators: list(loops)),
        DictComp(key, value, loops) => node!("DictComp", key, value, generators: list(loops)),
        GeneratorExp(elt, loops) => node!("GeneratorExp", elt, generators: list(loops)),
        Attribute { value, name } => node!("Attribute", value, attr: name, ctx),
        Subscript { value, index } => node!("Subscript", value, slice: index, ctx),
        Slice { lower, upper, step } => node!("Slice", lower, upper, step),
        Call { callee, arguments, keywords } =>
            node!("Call", func: callee, args: arguments, keywords: list(keywords)),
        Await(value) => node!("Await", value),
        UnaryOp(op, operand) => node!("UnaryOp", op, operand),
        BinOp(left, op, right) => node!("BinOp", left, op, right),
        Compare(left, all) => node!("Compare", left, ops: firsts(all), comparators: seconds(all)),
        And(values) => node!("BoolOp", op: Field::Word("And()"), values),
        Or(values) => node!("BoolOp", op: Field::Word("Or()"), values),
        IfExp { test, body, orelse } => node!("IfExp", test, body, orelse),
        Lambda { parameters, body } => node!("Lambda", args: parameters, body),
        NamedExpr { target, value } => node!("NamedExpr", target: stored(target), value),
        Starred(value) => node!("Starred", value: Field::Expr(value, context), ctx),
        Yield(value) => node!("Yield", value),
        YieldFrom(value) => node!("YieldFrom", value),
    }.at(&it.span)
}

#[rustfmt::skip]
pub fn pattern(it: Pattern<'_>) -> Field<'_> {
    match it.kind {
        MatchValue(value) => node!("MatchValue", value),
        MatchSingleton(value) => node!("MatchSingleton", value),
        MatchSequence(patterns) => node!("MatchSequence", patterns),
        MatchMapping(all, rest) =>
            node!("MatchMapping", keys: firsts(all), patterns: seconds(all), rest),
        MatchClass(cls, patterns, named) => node!(
            "MatchClass",
            cls, patterns, kwd_attrs: firsts(named), kwd_patterns: seconds(named)
        ),
        MatchStar(name) => node!("MatchStar", name),
        MatchAs(pattern, name) => node!("MatchAs", pattern, name),
        MatchOr(patterns) => node!("MatchOr", patterns),
    }.at(&it.span)
}
