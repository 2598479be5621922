//! Evaluates expressions.

use std::sync::Arc;

use super::{Flow, Machine, Stop, access, operators};
use crate::base::error::Result;
use crate::plan::{Expr, ExprKind, TextPart, Type};
use crate::source::operator::Operator;
use crate::value::{FromValue, Value};

impl Machine<'_> {
    pub(super) fn truth(&mut self, condition: &Expr) -> Flow<bool> {
        self.evaluate_as(condition)
    }

    pub(super) fn evaluate_as<T: for<'v> FromValue<'v>>(&mut self, expr: &Expr) -> Flow<T> {
        let value = self.evaluate(expr)?;
        self.at(expr.span, value.get())
    }

    fn evaluate_all(&mut self, exprs: &[Expr]) -> Flow<Vec<Value>> {
        exprs.iter().map(|expr| self.evaluate(expr)).collect()
    }

    pub(super) fn evaluate(&mut self, expr: &Expr) -> Flow {
        let budget = self.shared.host.engine.budget();
        let result: Result<Value> = match &*expr.kind {
            ExprKind::Int(int) => Ok(Value::Int(*int)),
            ExprKind::Number(number) => Ok(Value::Number(*number)),
            ExprKind::Bool(truth) => Ok(Value::Bool(*truth)),
            ExprKind::Choice(word) => Ok(Value::Choice(word.clone())),
            ExprKind::Period(period) => Ok((*period).into()),
            ExprKind::Text(parts) => return self.text(parts),
            ExprKind::Read(variable) => Ok(self.slot(variable).clone()),
            ExprKind::Keep(variable, model) => {
                let model = self.evaluate(model)?;
                *self.slot(variable) = model.clone();
                Ok(model)
            }
            ExprKind::Convert(inner) => self.evaluate(inner)?.converted(&expr.ty, budget),
            ExprKind::List(items) => Ok(self.evaluate_all(items)?.into()),
            ExprKind::Comprehension { item, variable, source, filter } => {
                let mut items = Vec::new();
                self.for_each(variable, source, |machine| {
                    if filter.as_ref().map_or(Ok(true), |filter| machine.truth(filter))? {
                        items.push(machine.evaluate(item)?);
                    }
                    Ok(())
                })?;
                Ok(items.into())
            }
            ExprKind::Record(fields) => {
                let fields =
                    fields.iter().map(|(name, value)| Ok((name.clone(), self.evaluate(value)?)));
                Ok(Value::Record(fields.collect::<Flow<_>>()?))
            }
            ExprKind::Range(first, last) if expr.ty == Type::Range => {
                Ok(Value::Range(self.ends(first, last)?))
            }
            ExprKind::Range(first, last) => Ok(Value::DateRange(self.ends(first, last)?)),
            ExprKind::Negate(inner) => operators::negate(&self.evaluate(inner)?, budget),
            ExprKind::Not(inner) => Ok(Value::Bool(!self.truth(inner)?)),
            ExprKind::Binary(Operator::And, left, right) => {
                Ok(Value::Bool(self.truth(left)? && self.truth(right)?))
            }
            ExprKind::Binary(Operator::Or, left, right) => {
                Ok(Value::Bool(self.truth(left)? || self.truth(right)?))
            }
            ExprKind::Binary(operator, left, right) => {
                operators::binary(*operator, &self.evaluate(left)?, &self.evaluate(right)?, budget)
            }
            ExprKind::Field { target, position, name } => {
                self.evaluate(target)?.field(*position, name)
            }
            ExprKind::Index(target, indices) => {
                let mut warnings = Vec::new();
                let result = access::index(
                    &self.evaluate(target)?,
                    &self.evaluate_all(indices)?,
                    &mut warnings,
                );
                self.warn(expr.span, warnings)?;
                result
            }
            ExprKind::Call(call) => return self.call(call, expr),
            ExprKind::If { condition, then, otherwise } => {
                return if self.truth(condition)? {
                    self.block(then)
                } else {
                    self.block(otherwise)
                };
            }
            ExprKind::Try { body, otherwise } => {
                return match self.block(body) {
                    Err(Stop::Failure(failure)) if !failure.error.stops_run() => {
                        let outer =
                            self.frame.caught.replace(failure.error.message.as_str().into());
                        let outcome = self.block(otherwise);
                        self.frame.caught = outer;
                        outcome
                    }
                    outcome => outcome,
                };
            }
            ExprKind::Replicate { count, body } => return self.replicate(count, body, expr.span),
            ExprKind::Invalid => Err(crate::base::error::Error::internal("a refused plan was run")),
        };
        self.at(expr.span, result)
    }

    fn ends<T: for<'v> FromValue<'v>>(
        &mut self,
        first: &Option<Expr>,
        last: &Option<Expr>,
    ) -> Flow<Arc<[Option<T>; 2]>> {
        let mut end =
            |end: &Option<Expr>| end.as_ref().map(|end| self.evaluate_as(end)).transpose();
        Ok(Arc::new([end(first)?, end(last)?]))
    }

    fn text(&mut self, parts: &[TextPart]) -> Flow {
        if let [TextPart::Piece(only)] = parts {
            return Ok(Value::Text(only.clone()));
        }
        let mut text = String::new();
        for part in parts {
            match part {
                TextPart::Piece(piece) => text += piece,
                TextPart::Hole(value, format) => {
                    let inserted = self.evaluate(value)?;
                    self.at(
                        value.span,
                        inserted.require_room_as_text(self.shared.host.engine.budget()),
                    )?;
                    text += &inserted.formatted(*format);
                    self.at(value.span, Value::require_length(text.len()))?;
                }
            }
        }
        Ok(text.into())
    }
}
