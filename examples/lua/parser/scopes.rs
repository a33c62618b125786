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
    /// The expressions still to check, the next one last, and the depth of each.
    todo: Vec<(&'a Expr<'a>, usize)>,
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
        let (outer, others) = (self.depth, self.todo.len());
        self.plan(exprs, outer + 1);
        while self.todo.len() > others
            && let Some((expr, depth)) = self.todo.pop()
        {
            (self.depth, self.deepest) = (depth, self.deepest.max(depth));
            match expr {
                Expr::Nil | Expr::Bool(_) | Expr::Number(_) | Expr::String(_) => {}
                Expr::Varargs(span) => {
                    require(self.frame.is_variadic, "this function takes no `...`", span)?
                }
                Expr::Function(function) => self.function(function, false)?,
                Expr::Table(fields) => self.plan(fields.iter().flat_map(parts_of_field), depth + 1),
                Expr::Variable(variable) => self.plan(parts_of_variable(variable), depth + 1),
                Expr::Call(call) => self.plan(parts_of_call(call), depth + 1),
                Expr::Bracketed(inner) | Expr::Unary(_, inner) => self.plan([*inner], depth + 1),
                Expr::Binary(left, _, right) => self.plan([*left, *right], depth + 1),
            }
        }
        self.depth = outer;
        Ok(())
    }

    /// Makes `exprs` the next to check, in their order.
    fn plan(&mut self, exprs: impl IntoIterator<Item = &'a Expr<'a>>, depth: usize) {
        let first = self.todo.len();
        self.todo.extend(exprs.into_iter().map(|it| (it, depth)));
        self.todo[first..].reverse();
    }
}

fn parts_of_field<'a>(field: &'a Field<'a>) -> impl Iterator<Item = &'a Expr<'a>> {
    match field {
        Field::Positional(value) | Field::Named(_, value) => None.into_iter().chain([value]),
        Field::Keyed(key, value) => Some(key).into_iter().chain([value]),
    }
}

fn parts_of_variable<'a>(variable: &Variable<'a>) -> impl Iterator<Item = &'a Expr<'a>> {
    let parts = match *variable {
        Variable::Name(_) => [None, None],
        Variable::Field(table, _) => [Some(table), None],
        Variable::Index(table, key) => [Some(table), Some(key)],
    };
    parts.into_iter().flatten()
}

fn parts_of_call<'a>(call: &Call<'a>) -> impl Iterator<Item = &'a Expr<'a>> {
    [call.callee].into_iter().chain(call.arguments)
}
