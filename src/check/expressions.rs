//! Gives every expression its type. `wanted` only resolves choices; callers check the fit.

use std::sync::Arc;

use super::Checker;
use super::scopes::ScopeKind;
use crate::base::limits::{EXPRESSION_HEIGHT, TYPE_SIZE};
use crate::data::Period;
use crate::plan::{Block, Expr, ExprKind, Type};
use crate::source::diagnostics::{Diagnostic, Span};
use crate::syntax::tree::{self, Child, ExprKind as Written, Name};

/// `value` as `ty`, which must accept it.
pub fn converted(value: Expr, ty: &Type) -> Expr {
    if value.ty == *ty {
        return value;
    }
    let span = value.span;
    Expr::new(ExprKind::Convert(value), ty.clone(), span)
}

fn item_wanted(wanted: Option<&Type>) -> Option<Type> {
    wanted?.alternatives().iter().find(|ty| matches!(ty, Type::List(_)))?.item()
}

impl Checker {
    /// Checks an expression that must be of type `ty`. `what` names its role in an error.
    pub(super) fn expect(&mut self, written: &tree::Expr, ty: &Type, what: &str) -> Expr {
        let value = self.expr(written, Some(ty));
        self.coerce(value, ty, what)
    }

    pub(super) fn coerce(&mut self, value: Expr, ty: &Type, what: &str) -> Expr {
        if ty.accepts(&value.ty) {
            return converted(value, ty);
        }
        let message =
            format!("{what} must be {}, not {}", ty.with_article(), value.ty.with_article());
        let error = Diagnostic::new(value.span, message);
        self.refuse(match &value.ty {
            Type::Text if ty.choices().next().is_some() => {
                error.hint("numbers and choices are written without quotes")
            }
            Type::Number if ty.accepts(&Type::Int) => {
                error.hint("`round(x)` and `floor(x)` give whole numbers")
            }
            Type::Panel if ty.accepts(&Type::Series) => {
                error.hint("pick one column, as in `d.gnp`")
            }
            Type::Series if *ty == Type::Terms => error.hint("a series enters as `regressor(x)`"),
            Type::Int if ty.accepts(&Type::Period) => {
                error.hint("write a date like 1992Q1, 1992M3 or period(1992, 1)")
            }
            Type::List(_) if ty.accepts(&Type::Series) => {
                error.hint("give the numbers dates with `series(values, start: 1990Q1)`")
            }
            other if ty.accepts(&Type::list(other.clone())) => {
                error.hint("put it in square brackets to make a list")
            }
            _ => error,
        })
    }

    /// Checks an expression that must give some value.
    pub(super) fn value(&mut self, written: &tree::Expr, wanted: Option<&Type>) -> Expr {
        let value = self.expr(written, wanted);
        if value.ty != Type::Nothing {
            return value;
        }
        self.refuse(Diagnostic::new(value.span, "this gives no value").hint(
            "a block gives its last expression if no `;` follows it, and `if` needs an \
                     `else` to give one",
        ))
    }

    pub(super) fn expr(&mut self, written: &tree::Expr, wanted: Option<&Type>) -> Expr {
        let span = written.span;
        let value = self.try_expr(written, wanted).unwrap_or_else(|error| self.refuse(error));
        if value.ty.size() > TYPE_SIZE {
            let message =
                format!("this value's lists and records are past the limit of {TYPE_SIZE} parts");
            return self.refuse(Diagnostic::new(span, message));
        }
        value
    }

    fn try_expr(
        &mut self,
        written: &tree::Expr,
        wanted: Option<&Type>,
    ) -> Result<Expr, Diagnostic> {
        let span = written.span;
        let typed = |kind, ty| Expr::new(kind, ty, span);
        let too_large = || Diagnostic::new(span, "this number is too large");
        Ok(match &*written.kind {
            Written::Int(digits) => {
                let hint = "whole numbers end near 9e18; write a larger one like 1e19";
                typed(ExprKind::Int(digits.parse().map_err(|_| too_large().hint(hint))?), Type::Int)
            }
            Written::Number(digits) => {
                let number = digits.parse().ok().filter(|number: &f64| number.is_finite());
                typed(ExprKind::Number(number.ok_or_else(too_large)?), Type::Number)
            }
            Written::Period(text) => {
                let period =
                    Period::from_literal(text).map_err(|error| Diagnostic { span, error })?;
                typed(ExprKind::Period(period), Type::Period)
            }
            Written::Bool(truth) => typed(ExprKind::Bool(*truth), Type::Bool),
            Written::Text(parts) => self.text(parts, span),
            Written::Name(name) => self.name(name, wanted, span),
            Written::Group(inner) => self.expr(inner, wanted),
            Written::List(items) => self.list(items, wanted, span)?,
            Written::Comprehension { item, variable, source, filter } => {
                let (source, item_type) = self.iterable(source);
                self.forget_models_assigned_in(Child::Expr(written));
                self.scoped(|checker| {
                    let variable = checker.define(variable, item_type, span);
                    let filter = filter
                        .as_ref()
                        .map(|f| checker.expect(f, &Type::Bool, "the condition of `if`"));
                    let item = checker.value(item, item_wanted(wanted).as_ref());
                    let ty = Type::list(item.ty.clone());
                    typed(ExprKind::Comprehension { item, variable, source, filter }, ty)
                })
            }
            Written::Record(fields) => match wanted {
                Some(ty @ Type::Named(named)) if self.in_library(span) => {
                    let record = self.expect(written, &self.recipe_for(named), "this result");
                    typed(ExprKind::Convert(record), ty.clone())
                }
                _ => self.record(fields, wanted, span),
            },
            Written::Range(first, last) => self.range(first.as_ref(), last.as_ref(), span)?,
            Written::Negate(inner) => self.negation(inner, span)?,
            Written::Not(inner) => typed(
                ExprKind::Not(self.expect(inner, &Type::Bool, "what follows `not`")),
                Type::Bool,
            ),
            Written::Binary(operator, left, right) => {
                self.binary(*operator, left, right, wanted, span)?
            }
            Written::Field(target, name) => self.field(target, name, span)?,
            Written::Index(target, indices) => self.index(target, indices, span)?,
            Written::Call(call) => self.call(call, span),
            Written::If { condition, then, otherwise: None } => {
                self.branching(condition, then, None, span)
            }
            Written::If { condition, then, otherwise: Some(otherwise) } => {
                let condition = self.expect(condition, &Type::Bool, "the condition of `if`");
                let ([then, otherwise], ty) = self.branches([then, otherwise], wanted)?;
                typed(ExprKind::If { condition, then, otherwise }, ty)
            }
            Written::Try { body, otherwise } => {
                let ([body, otherwise], ty) = self.branches([body, otherwise], wanted)?;
                typed(ExprKind::Try { body, otherwise }, ty)
            }
            Written::Replicate { count, body } => self.replicate(count, body, span)?,
            Written::StrayOption(value, option) => {
                let errors_before = self.errors.len();
                let value = self.expr(value, wanted);
                if self.errors.len() == errors_before {
                    return Err(self.stray_word(option));
                }
                value
            }
            Written::TooDeep => {
                let message = format!(
                    "this expression is nested past the limit of {EXPRESSION_HEIGHT} levels"
                );
                return Err(Diagnostic::new(span, message)
                    .hint("split it with `let`, or use a list and `sum`"));
            }
        })
    }

    /// Checks what a `for` runs over, and gives the type of its items.
    pub(super) fn iterable(&mut self, source: &tree::Expr) -> (Expr, Type) {
        let source = self.value(source, None);
        if let Some(item) = source.ty.item() {
            return (source, item);
        }
        let hint = match source.ty {
            Type::Series => "run over `values(y)` or `dates(y)`",
            Type::ByMember(_) => "run over `names(r)` and read `r[name]`",
            Type::Matrix => "run over `rows(m)` or `columns(m)`",
            _ => "`for` takes a list, a range such as `1..8`, or a panel",
        };
        let error = Diagnostic::new(
            source.span,
            format!("`for` cannot run over {}", source.ty.with_article()),
        );
        (self.refuse(error.hint(hint)), Type::Unknown)
    }

    fn list(
        &mut self,
        items: &[tree::Expr],
        wanted: Option<&Type>,
        span: Span,
    ) -> Result<Expr, Diagnostic> {
        let wanted = item_wanted(wanted);
        let items: Vec<Expr> = items.iter().map(|item| self.value(item, wanted.as_ref())).collect();
        let mut common = Type::Never;
        for item in &items {
            common = join_within(&common, &item.ty, wanted.as_ref()).ok_or_else(|| {
                let message = format!(
                    "a list holds one type, but this is {} after {}",
                    item.ty.with_article(),
                    common.with_article()
                );
                Diagnostic::new(item.span, message)
                    .hint("a record, such as `{order: 2, name: \"a\"}`, can mix types")
            })?;
        }
        let items = items.into_iter().map(|item| converted(item, &common)).collect();
        Ok(Expr::new(ExprKind::List(items), Type::list(common), span))
    }

    fn record(&mut self, fields: &[(Name, tree::Expr)], wanted: Option<&Type>, span: Span) -> Expr {
        self.require_distinct(fields.iter().map(|(name, _)| name), "field");
        let wanted = wanted.map(Type::fields).unwrap_or_default();
        let check = |(name, value): &(Name, tree::Expr)| {
            let wanted = wanted.iter().find(|(field, _)| **field == name.text).map(|(_, ty)| ty);
            (Arc::from(name.text.as_str()), self.value(value, wanted))
        };
        let fields: Vec<(Arc<str>, Expr)> = fields.iter().map(check).collect();
        let ty = Type::Record(
            fields.iter().map(|(name, value)| (name.clone(), value.ty.clone())).collect(),
        );
        Expr::new(ExprKind::Record(fields), ty, span)
    }

    fn range(
        &mut self,
        first: Option<&tree::Expr>,
        last: Option<&tree::Expr>,
        span: Span,
    ) -> Result<Expr, Diagnostic> {
        let [first, last] = [first, last].map(|end| end.map(|end| self.value(end, None)));
        let ends =
            first.iter().chain(&last).try_fold(Type::Never, |common, end| common.join(&end.ty));
        let ty = match ends {
            Some(Type::Int) => Type::Range,
            Some(Type::Period) => Type::DateRange,
            Some(Type::Unknown) => Type::Unknown,
            _ => {
                let error =
                    Diagnostic::new(span, "a range runs between whole numbers or between dates");
                return Err(error.hint("write `1..8`, `1960Q1..1980Q4`, `1970Q1..` or `..1980Q4`"));
            }
        };
        Ok(Expr::new(ExprKind::Range(first, last), ty, span))
    }

    /// Checks two blocks that must give one type.
    fn branches(
        &mut self,
        branches: [&tree::Block; 2],
        wanted: Option<&Type>,
    ) -> Result<([Block; 2], Type), Diagnostic> {
        let [(then, then_type), (otherwise, otherwise_type)] =
            branches.map(|block| self.value_block(block, wanted));
        let ty = join_within(&then_type, &otherwise_type, wanted).ok_or_else(|| {
            let [first, second] = [&then_type, &otherwise_type].map(Type::with_article);
            Diagnostic::new(
                branches[1].span,
                format!("one branch gives {first} and the other {second}"),
            )
            .hint(
                "both branches of an `if` or a `try` that is used as a value must give \
                 the same type",
            )
        })?;
        let [then, otherwise] = [then, otherwise]
            .map(|block| Block { value: block.value.map(|value| converted(value, &ty)), ..block });
        Ok(([then, otherwise], ty))
    }

    fn replicate(
        &mut self,
        count: &tree::Expr,
        body: &tree::Block,
        span: Span,
    ) -> Result<Expr, Diagnostic> {
        let count = self.expect(count, &Type::Int, "the number of replications");
        self.scopes.enter(ScopeKind::Replicate);
        let (block, ty) = self.value_block(body, None);
        self.scopes.leave();
        if ty == Type::Nothing {
            let error = Diagnostic::new(body.span, "this `replicate` block gives no value");
            return Err(error.hint("end it with an expression and no `;` after it"));
        }
        Ok(Expr::new(ExprKind::Replicate { count, body: block }, Type::list(ty), span))
    }
}

/// Two choices have no common type of their own, but may share the one that is wanted.
fn join_within(a: &Type, b: &Type, wanted: Option<&Type>) -> Option<Type> {
    a.join(b).or_else(|| wanted.filter(|ty| ty.accepts(a) && ty.accepts(b)).cloned())
}
