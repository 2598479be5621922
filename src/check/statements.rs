//! Statements and blocks.

use super::Checker;
use super::scopes::ScopeKind;
use crate::plan::{Block, Expr, ExprKind, Statement, StatementKind, Type};
use crate::source::diagnostics::{Diagnostic, Span};
use crate::syntax::tree::{self, Child, Name, StatementKind as Written};

impl Checker {
    pub(super) fn top_level(&mut self, statements: &[tree::Statement]) -> Vec<Statement> {
        let functions = statements.iter().filter_map(|statement| match &statement.kind {
            Written::Function(function) => Some(function.name.clone()),
            _ => None,
        });
        let outer = std::mem::replace(&mut self.upcoming, functions.collect());
        let mut plan = Vec::new();
        for statement in statements {
            match &statement.kind {
                Written::Function(function) => self.declare_function(function, statement.span),
                Written::Type(declaration) => self.declare_type(declaration),
                Written::Alias(name, ty) => self.declare_alias(name, ty),
                Written::Import(path) => plan.extend(self.import(path, statement.span)),
                _ => plan.extend(self.statement(statement)),
            }
        }
        self.upcoming = outer;
        plan
    }

    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.enter(ScopeKind::Block);
        let checked = check(self);
        self.scopes.leave();
        checked
    }

    fn in_block<T>(&mut self, block: &tree::Block, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer_end = std::mem::replace(&mut self.block_end, block.span.end);
        let checked = self.scoped(check);
        self.block_end = outer_end;
        checked
    }

    /// A block that runs for its effects. Its type is `Never` if it cannot reach its end.
    pub(super) fn statement_block(&mut self, block: &tree::Block) -> (Block, Type) {
        self.in_block(block, |checker| checker.sequence(&block.statements))
    }

    /// A block whose last expression, if no `;` follows it, is its value.
    pub(super) fn value_block(
        &mut self,
        block: &tree::Block,
        wanted: Option<&Type>,
    ) -> (Block, Type) {
        self.in_block(block, |checker| match block.statements.split_last() {
            Some((
                tree::Statement { kind: Written::Expr { value, is_closed: false }, .. },
                before,
            )) => {
                let (block, _) = checker.sequence(before);
                let value = checker.expr(value, wanted);
                let ty = value.ty.clone();
                (Block { value: Some(value), ..block }, ty)
            }
            Some((tree::Statement { kind: Written::Invalid(_), .. }, _)) => {
                (checker.sequence(&block.statements).0, Type::Unknown)
            }
            _ => checker.sequence(&block.statements),
        })
    }

    fn sequence(&mut self, statements: &[tree::Statement]) -> (Block, Type) {
        let statements: Vec<_> =
            statements.iter().filter_map(|statement| self.statement(statement)).collect();
        let never_ends = statements.iter().any(|statement| match &statement.kind {
            StatementKind::Return(_) => true,
            StatementKind::Evaluate(value) | StatementKind::Show(value) => value.ty == Type::Never,
            _ => false,
        });
        (Block { statements, value: None }, if never_ends { Type::Never } else { Type::Nothing })
    }

    fn statement(&mut self, statement: &tree::Statement) -> Option<Statement> {
        let span = statement.span;
        let kind = match &statement.kind {
            Written::Let { name, annotation, value } => {
                self.binding(name, annotation.as_ref(), value.as_ref())?
            }
            Written::Assign { name, value } => self.assignment(name, value)?,
            Written::Expr { value, .. } => match &*value.kind {
                tree::ExprKind::If { condition, then, otherwise } => StatementKind::Evaluate(
                    self.branching(condition, then, otherwise.as_ref(), span),
                ),
                tree::ExprKind::Try { body, otherwise } => {
                    let [body, otherwise] =
                        [body, otherwise].map(|block| self.statement_block(block));
                    let ty = body.1.join(&otherwise.1).unwrap_or(Type::Nothing);
                    StatementKind::Evaluate(Expr::new(
                        ExprKind::Try { body: body.0, otherwise: otherwise.0 },
                        ty,
                        span,
                    ))
                }
                _ if self.function.is_some() => StatementKind::Evaluate(self.expr(value, None)),
                _ => StatementKind::Show(self.expr(value, None)),
            },
            Written::Print(value) => StatementKind::Show(self.value(value, None)),
            Written::Assert { condition, message } => StatementKind::Assert {
                condition: self.expect(condition, &Type::Bool, "the condition of `assert`"),
                message: message.as_ref().map(|message| {
                    self.scoped(|checker| {
                        checker.expect(message, &Type::Text, "the message of `assert`")
                    })
                }),
            },
            Written::Return(value) => StatementKind::Return(self.returned(value.as_ref(), span)),
            Written::For { variable, source, body } => {
                let (source, item) = self.iterable(source);
                self.forget_models_assigned_in(Child::Block(body));
                self.scoped(|checker| {
                    let variable = checker.define(variable, item, body.span);
                    StatementKind::For { variable, source, body: checker.statement_block(body).0 }
                })
            }
            Written::Invalid(name) => {
                self.broken.extend(name.iter().map(|name| name.text.clone()));
                return None;
            }
            Written::Function(tree::Function { name, .. })
            | Written::Alias(name, _)
            | Written::Type(tree::TypeDeclaration { name, .. }) => {
                self.broken.insert(name.text.clone());
                let error = Diagnostic::new(
                    name.span,
                    format!("`{}` is defined inside a block", name.text),
                );
                self.report(error.hint("move it to the top level of the script"));
                return None;
            }
            Written::Import(_) => {
                self.report(Diagnostic::new(span, "`import` belongs at the top level of a script"));
                return None;
            }
        };
        Some(Statement { kind, span })
    }

    /// A loop's later rounds follow its assignments, wherever in the body those stand.
    pub(super) fn forget_models_assigned_in(&mut self, body: Child) {
        let mut assigned = Vec::new();
        body.collect_assigned(&mut assigned);
        assigned.iter().for_each(|name| self.scopes.forget_models(name));
    }

    /// An `if` whose value is not used.
    pub(super) fn branching(
        &mut self,
        condition: &tree::Expr,
        then: &tree::Block,
        otherwise: Option<&tree::Block>,
        span: Span,
    ) -> Expr {
        let condition = self.expect(condition, &Type::Bool, "the condition of `if`");
        let (then, then_type) = self.statement_block(then);
        let (otherwise, otherwise_type) = otherwise
            .map_or((Block::default(), Type::Nothing), |block| self.statement_block(block));
        let ty = then_type.join(&otherwise_type).unwrap_or(Type::Nothing);
        Expr::new(ExprKind::If { condition, then, otherwise }, ty, span)
    }

    fn binding(
        &mut self,
        name: &Name,
        annotation: Option<&tree::TypeExpr>,
        value: Option<&tree::Expr>,
    ) -> Option<StatementKind> {
        let declared = annotation.map(|annotation| self.annotation(annotation));
        let value = match (value, &declared) {
            (Some(value), Some(ty)) => self.expect(value, ty, &format!("`{}`", name.text)),
            (Some(value), None) => self.value(value, None),
            (None, Some(ty)) if self.in_library(name.span) => {
                self.declare_constant(name, ty.clone());
                return None;
            }
            (None, _) => self.refuse(
                Diagnostic::new(name.span, format!("`{}` needs a value", name.text))
                    .hint(format!("write `let {} = VALUE;`", name.text)),
            ),
        };
        let reach = Span { start: value.span.end, end: self.block_end };
        let variable = self.define(name, declared.unwrap_or_else(|| value.ty.clone()), reach);
        Some(StatementKind::Bind(variable, value))
    }

    fn assignment(&mut self, name: &Name, value: &tree::Expr) -> Option<StatementKind> {
        let Name { text, span } = name;
        let binding = self.scopes.find(text).cloned();
        let value = self.value(value, binding.as_ref().map(|binding| &binding.ty));
        let Some(binding) = binding else {
            if !self.broken.contains(text) {
                let error =
                    Diagnostic::new(*span, format!("there is no variable `{text}` to assign to"));
                self.report(error.hint(format!("make one with `let {text} = …;`")));
            }
            self.scopes.declare(text, value.ty, Some(*span));
            return None;
        };
        self.mention_value(*span, text, &binding.ty, binding.declared_at);
        let refusal = match (self.scopes.barrier_before(text), &binding.pinned_by) {
            (Some(ScopeKind::Replicate), _) => Some((
                format!("`{text}` cannot change inside `replicate`, whose runs are independent"),
                "end the block with the value that you want; `replicate` gives the list of them"
                    .into(),
            )),
            (Some(_), _) => Some((
                format!("a function cannot change `{text}`, which is defined outside it"),
                "return the new value instead".into(),
            )),
            (None, Some(function)) => Some((
                format!("`{text}` cannot change, because `{function}` uses the model fitted to it"),
                format!("make a new variable with `let {text} = …;`"),
            )),
            _ if binding.ty.accepts(&value.ty) => None,
            _ => Some((
                format!(
                    "`{text}` is {}, and cannot become {}",
                    binding.ty.with_article(),
                    value.ty.with_article()
                ),
                match value.ty.accepts(&binding.ty) {
                    true => {
                        format!("declare it with the wider type: `let {text}: {} = …;`", value.ty)
                    }
                    false => {
                        format!("assignment keeps the type; `let {text} = …;` makes a new variable")
                    }
                },
            )),
        };
        if let Some((message, hint)) = refusal {
            self.report(Diagnostic::new(*span, message).hint(hint));
            return None;
        }
        self.scopes.forget_models(text);
        Some(StatementKind::Bind(
            binding.variable,
            super::expressions::converted(value, &binding.ty),
        ))
    }

    fn returned(&mut self, value: Option<&tree::Expr>, span: Span) -> Option<Expr> {
        let error = |message: &str| Diagnostic::new(span, message);
        let (Some(ScopeKind::Function), Some(function)) =
            (self.scopes.innermost_barrier(), self.function.clone())
        else {
            let hint = "the value of a block is its last expression, with no `;` after it";
            return Some(self.refuse(error("`return` belongs directly in a function").hint(hint)));
        };
        match (value, function.result) {
            (None, None | Some(Type::Nothing)) => None,
            (None, Some(ty)) => {
                Some(self.refuse(error(&format!("`return` needs {} here", ty.with_article()))))
            }
            (Some(value), Some(ty)) => {
                Some(self.expect(value, &ty, &format!("the result of `{}`", function.name)))
            }
            (Some(value), None) => {
                let hint = format!("add `-> {}` before the body", self.value(value, None).ty);
                Some(self.refuse(
                    error("a function that uses `return` must state its result type").hint(hint),
                ))
            }
        }
    }
}
