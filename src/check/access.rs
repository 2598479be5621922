//! `value.field` and `value[index]`.

use super::Checker;
use super::expressions::converted;
use crate::base::words::{listed, nearest, suggestion};
use crate::plan::{Expr, ExprKind, Type};
use crate::source::diagnostics::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

impl Checker {
    pub(super) fn field(
        &mut self,
        target: &tree::Expr,
        name: &Name,
        span: Span,
    ) -> Result<Expr, Diagnostic> {
        let target = self.value(target, None);
        let text = name.text.as_str();
        match target.ty {
            Type::Unknown => return Ok(Expr::invalid(span)),
            // Columns are data, so they are looked up when the script runs.
            Type::Panel => {
                self.mention_value(name.span, text, &Type::Series, None);
                return Ok(Expr::new(
                    ExprKind::Index(target, vec![Expr::text(text, name.span)]),
                    Type::Series,
                    span,
                ));
            }
            _ => {}
        }
        let fields = target.ty.fields();
        if let Some(position) = fields.iter().position(|(field, _)| **field == *text) {
            let declared_at = match target.ty.per_member() {
                Type::Named(named) => named.fields.get(position).map(|field| field.span),
                _ => None,
            };
            self.mention_value(name.span, text, &fields[position].1, declared_at);
            let (name, ty) = fields[position].clone();
            return Ok(Expr::new(ExprKind::Field { target, position, name }, ty, span));
        }
        let names: Vec<&str> = fields.iter().map(|(field, _)| &**field).collect();
        let error = Diagnostic::new(
            name.span,
            format!("{} has no field `{text}`", target.ty.with_article()),
        );
        Err(error.hint(match &target.ty {
            Type::ByMember(_) if nearest(text, names.iter().copied()).is_none() => {
                format!("one member's result is `r[\"{text}\"]`")
            }
            Type::List(_) => {
                format!("read it from one item, as in `xs[1].{text}`, or `[x.{text} for x in xs]`")
            }
            _ if names.is_empty() && self.command(text).is_some() => format!("write `{text}(x)`"),
            _ => suggestion(text, "fields", &names),
        }))
    }

    pub(super) fn index(
        &mut self,
        target: &tree::Expr,
        indices: &[tree::Expr],
        span: Span,
    ) -> Result<Expr, Diagnostic> {
        use Type::*;
        if let Some(error) = target.as_name().and_then(|_| self.misread_command(target, span)) {
            return Err(error);
        }
        let mut target = self.value(target, None);
        let indices: Vec<Expr> = indices.iter().map(|index| self.value(index, None)).collect();
        let types: Vec<&Type> = indices.iter().map(|index| &index.ty).collect();
        if target.ty == Range {
            target = converted(target, &Type::list(Int));
        }
        let ty = match (&target.ty, &types[..]) {
            (Unknown, _) => Unknown,
            _ if types.contains(&&Unknown) => Unknown,
            (List(item), [Int]) | (ByMember(item), [Text]) => (**item).clone(),
            (List(_), [Range]) | (Series | Panel, [DateRange]) => target.ty.clone(),
            (Matrix, [Int, Int]) | (Series, [Period]) => Number,
            (Matrix, [Int]) => Type::list(Number),
            (Panel, [Text]) => Series,
            (Panel, [names]) if Type::list(Text).accepts(names) => Panel,
            _ => {
                let given = if types.is_empty() {
                    "nothing".into()
                } else {
                    listed(types.iter().map(|ty| ty.with_article()), "and")
                };
                let error = Diagnostic::new(
                    span,
                    format!("{} cannot be indexed by {given}", target.ty.with_article()),
                );
                return Err(error.hint(match target.ty {
                    List(_) => "write `xs[1]` or `xs[2..4]`; in a list of lists, `xs[1][2]`",
                    Matrix => "write `m[row, column]`, or `m[row]`",
                    Series => {
                        "write `y[1992Q1]` or `y[1960Q1..1980Q4]`; `values(y)[1]` counts by \
                         position"
                    }
                    Panel => "write `d[\"gnp\"]`, `d[[\"gnp\", \"cns\"]]` or `d[1964Q1..]`",
                    ByMember(_) => "give a member's name, as in `r[\"gnp\"]`",
                    _ => "lists, matrices, series and panels take an index",
                }));
            }
        };
        Ok(Expr::new(ExprKind::Index(target, indices), ty, span))
    }
}
