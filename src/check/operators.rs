//! The types that operators take and give.

use super::Checker;
use super::expressions::converted;
use crate::plan::{Expr, ExprKind, Type};
use crate::source::diagnostics::{Diagnostic, Span};
use crate::source::operator::Operator;
use crate::syntax::tree;

fn is_forecast(ty: &Type) -> bool {
    let Type::Named(named) = ty.per_member() else { return false };
    ["Forecast", "SystemForecast"].contains(&&*named.name)
}

fn arithmetic(operator: Operator, left: &Type, right: &Type) -> Option<Type> {
    use Operator::{Add, Divide, Multiply, Power, Subtract};
    use Type::*;
    Some(match (left, operator, right) {
        (Int, Divide | Power, Int) => Number,
        (Int, _, Int) | (Period, Subtract, Period) => Int,
        (Int | Number, _, Int | Number) => Number,
        (Int | Number | Series, _, Int | Number | Series) => Series,
        (Int | Number | Series | Panel, _, Int | Number | Series | Panel) => Panel,
        (Period, Add | Subtract, Int) | (Int, Add, Period) => Period,
        (Text, Add, Text) => Text,
        (Terms, Add, Terms) => Terms,
        (_, Add | Subtract | Multiply | Divide, Int | Number) if is_forecast(left) => left.clone(),
        (Int | Number, Add | Subtract | Multiply, _) if is_forecast(right) => right.clone(),
        _ => return None,
    })
}

fn has_equality(ty: &Type) -> bool {
    use Type::*;
    match ty {
        Never | Int | Number | Bool | Text | Period | Choice(_) | Matrix => true,
        List(item) => has_equality(item),
        Record(fields) => fields.iter().all(|(_, ty)| has_equality(ty)),
        Union(all) => all.iter().any(has_equality),
        _ => false,
    }
}

fn operand_hint(left: &Type, right: &Type) -> Option<&'static str> {
    use Type::*;
    Some(match (left, right) {
        _ if is_forecast(left) || is_forecast(right) => {
            "a forecast can be shifted and scaled by a number, as in `f * 100 - 1`; its fields, \
             such as `.median`, are series"
        }
        (List(_), List(_)) => {
            "`concat(a, b)` joins lists; for arithmetic write `[x * 2 for x in xs]`"
        }
        (List(_), _) | (_, List(_)) => "work on the items, as in `[x * 2 for x in xs]`",
        (Text, _) | (_, Text) => "put a value into a text with braces: \"p = {p:.3}\"",
        (Terms, Series) | (Series, Terms) => "a series enters the terms as `regressor(x)`",
        (Series, _) | (_, Series) => {
            "`values(y)` gives the numbers of a series, and `y[1992Q1]` one of them"
        }
        (Named(_), _) | (_, Named(_)) => {
            "read one of the result's fields, such as `.p` or `.statistic`"
        }
        _ => return None,
    })
}

impl Checker {
    pub(super) fn negation(&mut self, inner: &tree::Expr, span: Span) -> Result<Expr, Diagnostic> {
        let inner = self.value(inner, None);
        let ty = inner.ty.clone();
        match ty {
            Type::Int | Type::Number | Type::Series | Type::Panel | Type::Unknown => {
                Ok(Expr::new(ExprKind::Negate(inner), ty, span))
            }
            _ if is_forecast(&ty) => Ok(Expr::new(ExprKind::Negate(inner), ty, span)),
            _ => Err(Diagnostic::new(span, format!("{} cannot be negated", ty.with_article()))),
        }
    }

    pub(super) fn binary(
        &mut self,
        operator: Operator,
        written_left: &tree::Expr,
        written_right: &tree::Expr,
        wanted: Option<&Type>,
        span: Span,
    ) -> Result<Expr, Diagnostic> {
        let typed =
            |left, right, ty| Ok(Expr::new(ExprKind::Binary(operator, left, right), ty, span));
        if matches!(operator, Operator::And | Operator::Or) {
            let what = format!("each side of `{}`", operator.symbol());
            let left = self.expect(written_left, &Type::Bool, &what);
            // The right side may not run, so a model fitted there is not in force afterwards.
            let right = self.scoped(|checker| checker.expect(written_right, &Type::Bool, &what));
            return typed(left, right, Type::Bool);
        }
        let misread = self.misread_command(written_left, span);
        if let (Some(error), Some(_), Operator::Subtract) =
            (&misread, written_left.as_name(), operator)
        {
            return Err(error.clone());
        }
        let terms = wanted.filter(|ty| **ty == Type::Terms);
        let left = self.value(written_left, terms);
        let right =
            self.value(written_right, Some(&left.ty).filter(|ty| **ty != Type::Unknown).or(terms));
        if left.ty == Type::Unknown || right.ty == Type::Unknown {
            return Ok(Expr::invalid(span));
        }
        let common = left.ty.join(&right.ty);
        match (operator, common) {
            _ if operator.is_arithmetic() => {
                if let Some(ty) = arithmetic(operator, &left.ty, &right.ty) {
                    return typed(left, right, ty);
                }
            }
            (Operator::Equal | Operator::NotEqual, Some(common)) if has_equality(&common) => {
                return typed(converted(left, &common), converted(right, &common), Type::Bool);
            }
            (_, Some(Type::Int | Type::Number | Type::Text | Type::Period)) => {
                return typed(left, right, Type::Bool);
            }
            _ => {}
        }
        let [first, second] = [&left.ty, &right.ty].map(Type::with_article);
        let error = Diagnostic::new(
            span,
            format!("`{}` does not work on {first} and {second}", operator.symbol()),
        );
        Err(misread.unwrap_or(match operand_hint(&left.ty, &right.ty) {
            Some(hint) => error.hint(hint),
            None => error,
        }))
    }
}
