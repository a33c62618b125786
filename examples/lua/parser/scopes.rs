//! What `luac` refuses beyond the grammar: stray jumps, a stray `...`, and changes to constants.

use super::ast::{Attribute, Block, Call, Expr, Field, Function, Name, Span, Statement, Variable};

/// A message, and where it applies.
pub type Checked<T = ()> = Result<T, (&'static str, Span)>;

/// The check recurses into blocks. `luac` has much the same limit.
const MAX_BLOCKS: usize = 200;

/// Gives how many blocks and expressions the deepest node is in.
pub fn check(chunk: &Block) -> Checked<usize> {
    let mut checker = Checker::default();
    checker.frame.is_variadic = true;
    checker.block(chunk, None)?;
    Ok(checker.deepest)
}

#[derive(Default)]
struct Checker<'a> {
    /// The local variables in scope, and whether each is constant.
    locals: Vec<(&'a str, bool)>,
    frame: Frame<'a>,
    /// The blocks around the node at hand, in all functions.
    blocks: usize,
    /// Those and the expressions around it, and the most that there have been.
    depth: usize,
    deepest: usize,
}

/// What does not reach into an inner function.
#[derive(Default)]
struct Frame<'a> {
    is_variadic: bool,
    loops: usize,
    blocks: Vec<OpenBlock<'a>>,
}

struct OpenBlock<'a> {
    statements: &'a [Statement<'a>],
    /// The position of the statement at hand.
    at: usize,
    /// Whether `return` or `until` follows the statements, and sees their variables.
    has_tail: bool,
}

fn require(holds: bool, message: &'static str, span: &Span) -> Checked {
    holds.then_some(()).ok_or_else(|| (message, span.clone()))
}

impl OpenBlock<'_> {
    fn label(&self, name: &Name) -> Option<usize> {
        let mut statements = self.statements.iter();
        statements.position(|it| matches!(it, Statement::Label(label) if label.text == name.text))
    }

    /// Whether a jump from here to `label` would pass a declaration whose scope it lands in.
    fn enters_scope(&self, label: usize) -> bool {
        let is_void = |it: &_| matches!(it, Statement::Empty | Statement::Label(_));
        let is_local = |it: &_| matches!(it, Statement::Local(..) | Statement::LocalFunction(..));
        let is_at_end = !self.has_tail && self.statements[label..].iter().all(is_void);
        label > self.at && !is_at_end && self.statements[self.at..label].iter().any(is_local)
    }
}

impl<'a> Checker<'a> {
    fn block(&mut self, block: &'a Block<'a>, until: Option<&'a Expr<'a>>) -> Checked {
        let (locals, depth) = (self.locals.len(), self.frame.blocks.len());
        require(
            self.blocks < MAX_BLOCKS,
            "too many nested blocks",
            &block.span,
        )?;
        (self.blocks, self.depth) = (self.blocks + 1, self.depth + 1);
        self.deepest = self.deepest.max(self.depth);
        self.frame.blocks.push(OpenBlock {
            statements: block.statements,
            at: 0,
            has_tail: block.results.is_some() || until.is_some(),
        });
        for statement in block.statements {
            self.statement(statement)?;
            self.frame.blocks[depth].at += 1;
        }
        self.exprs(block.results.into_iter().flatten().chain(until))?;
        self.frame.blocks.pop();
        (self.blocks, self.depth) = (self.blocks - 1, self.depth - 1);
        self.locals.truncate(locals);
        Ok(())
    }

    fn loop_body(
        &mut self,
        names: &'a [Name],
        body: &'a Block,
        until: Option<&'a Expr>,
    ) -> Checked {
        let locals = self.locals.len();
        self.locals.extend(names.iter().map(|it| (it.text, false)));
        self.frame.loops += 1;
        self.block(body, until)?;
        self.frame.loops -= 1;
        self.locals.truncate(locals);
        Ok(())
    }

    fn function(&mut self, function: &'a Function<'a>, is_method: bool) -> Checked {
        let (locals, outer) = (self.locals.len(), std::mem::take(&mut self.frame));
        let names = function.parameters.iter().map(|name| name.text);
        self.locals.extend(
            names
                .chain(is_method.then_some("self"))
                .map(|it| (it, false)),
        );
        self.frame.is_variadic = function.is_variadic;
        self.block(&function.body, None)?;
        self.frame = outer;
        self.locals.truncate(locals);
        Ok(())
    }

    fn statement(&mut self, statement: &'a Statement<'a>) -> Checked {
        match statement {
            Statement::Empty => Ok(()),
            Statement::Assign(targets, values) => {
                targets.iter().try_for_each(|target| match target {
                    Variable::Name(name) => self.assign(name),
                    _ => self.exprs(parts_of_variable(target)),
                })?;
                self.exprs(*values)
            }
            Statement::Call(call) => self.exprs(parts_of_call(call)),
            Statement::Label(name) => self.label(name),
            Statement::Goto(name) => self.goto(name),
            Statement::Break(span) => require(self.frame.loops > 0, "`break` outside a loop", span),
            Statement::Do(body) => self.block(body, None),
            Statement::While(condition, body) => {
                self.exprs([condition])?;
                self.loop_body(&[], body, None)
            }
            Statement::Repeat(body, condition) => self.loop_body(&[], body, Some(condition)),
            Statement::If {
                branches,
                otherwise,
            } => {
                for (condition, body) in *branches {
                    self.exprs([condition])?;
                    self.block(body, None)?;
                }
                otherwise.iter().try_for_each(|body| self.block(body, None))
            }
            Statement::NumericFor {
                name,
                start,
                limit,
                step,
                body,
            } => {
                self.exprs([start, limit].into_iter().chain(step).copied())?;
                self.loop_body(std::slice::from_ref(name), body, None)
            }
            Statement::GenericFor {
                names,
                values,
                body,
            } => {
                self.exprs(*values)?;
                self.loop_body(names, body, None)
            }
            Statement::Function {
                path,
                method,
                function,
            } => {
                if let ([name], None) = (&path[..], method) {
                    self.assign(name)?;
                }
                self.function(function, method.is_some())
            }
            Statement::LocalFunction(name, function) => {
                self.locals.push((name.text, false));
                self.function(function, false)
            }
            Statement::Local(names, values) => self.local(names, values),
        }
    }

    fn local(&mut self, names: &'a [(Name, Option<Attribute>)], values: &'a [Expr]) -> Checked {
        let mut closed = names.iter().filter(|(_, it)| *it == Some(Attribute::Close));
        if let Some((second, _)) = closed.nth(1) {
            return Err(("a second `<close>` in one declaration", second.span.clone()));
        }
        self.exprs(values)?;
        self.locals
            .extend(names.iter().map(|(name, it)| (name.text, it.is_some())));
        Ok(())
    }

    fn assign(&self, name: &Name) -> Checked {
        let local = self.locals.iter().rfind(|(text, _)| *text == name.text);
        require(
            !matches!(local, Some((_, true))),
            "assignment to a constant",
            &name.span,
        )
    }

    fn label(&self, name: &Name) -> Checked {
        let is_earlier = |block: &OpenBlock| block.label(name).is_some_and(|at| at < block.at);
        require(
            !self.frame.blocks.iter().any(is_earlier),
            "this label exists already",
            &name.span,
        )
    }

    fn goto(&self, name: &Name) -> Checked {
        let mut blocks = self.frame.blocks.iter().rev();
        let enters = blocks.find_map(|block| Some(block.enters_scope(block.label(name)?)));
        require(enters.is_some(), "no such label is visible", &name.span)?;
        require(
            enters == Some(false),
            "this jumps into the scope of a variable",
            &name.span,
        )
    }

    /// A chain such as `a + b + c` is as deep as it is long, so this keeps a stack of its own.
    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr<'a>>) -> Checked {
        let outer = self.depth;
        let mut todo = Vec::from_iter(exprs.into_iter().map(|it| (it, outer + 1)));
        todo.reverse();
        while let Some((expr, depth)) = todo.pop() {
            (self.depth, self.deepest) = (depth, self.deepest.max(depth));
            match expr {
                Expr::Varargs(span) => {
                    require(self.frame.is_variadic, "this function takes no `...`", span)?
                }
                Expr::Function(function) => self.function(function, false)?,
                _ => todo.extend(parts(expr).into_iter().rev().map(|it| (it, depth + 1))),
            }
        }
        self.depth = outer;
        Ok(())
    }
}

/// The expressions just inside `expr`, unless it is a function.
fn parts<'a>(expr: &'a Expr<'a>) -> Vec<&'a Expr<'a>> {
    match expr {
        Expr::Nil | Expr::Bool(_) | Expr::Number(_) | Expr::String(_) => Vec::new(),
        Expr::Varargs(_) | Expr::Function(_) => Vec::new(),
        Expr::Table(fields) => Vec::from_iter(fields.iter().flat_map(|field| match field {
            Field::Positional(value) | Field::Named(_, value) => vec![value],
            Field::Keyed(key, value) => vec![key, value],
        })),
        Expr::Variable(variable) => parts_of_variable(variable),
        Expr::Call(call) => parts_of_call(call),
        Expr::Bracketed(inner) | Expr::Unary(_, inner) => vec![inner],
        Expr::Binary(left, _, right) => vec![left, right],
    }
}

fn parts_of_variable<'a>(variable: &Variable<'a>) -> Vec<&'a Expr<'a>> {
    match *variable {
        Variable::Name(_) => Vec::new(),
        Variable::Field(table, _) => vec![table],
        Variable::Index(table, key) => vec![table, key],
    }
}

fn parts_of_call<'a>(call: &Call<'a>) -> Vec<&'a Expr<'a>> {
    [call.callee].into_iter().chain(call.arguments).collect()
}
