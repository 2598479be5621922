//! The model in force: a series' name stands for the model last fitted to it.

use std::sync::Arc;

use super::Checker;
use super::scopes::FittedModel;
use crate::plan::{Expr, ExprKind, Signature, Slot, Type, Variable};
use crate::source::diagnostics::Diagnostic;

fn series_variable(value: &Expr) -> Option<&Variable> {
    match (&*value.kind, &value.ty) {
        (ExprKind::Read(variable), Type::Series | Type::Panel) => Some(variable),
        (ExprKind::List(subjects), _) if let [only] = &subjects[..] => series_variable(only),
        (ExprKind::Convert(inner), _) => series_variable(inner),
        _ => None,
    }
}

impl Checker {
    /// If `call` fits a model to a named series, keeps the model for later statements.
    pub(super) fn remember_if_model(&mut self, call: Expr) -> Expr {
        let subject = match &*call.kind {
            ExprKind::Call(inner) if call.ty.per_member().is_fitted() => {
                let first = inner.arguments.iter().find(|(position, _)| *position == 0);
                first.and_then(|(_, subject)| series_variable(subject))
            }
            _ => None,
        };
        let Some(subject) = subject else { return call };
        let name = format!("<model of {}, line {}>", subject.name, self.sources.line(call.span));
        let model = self.scopes.remember_model(subject.slot, &name, call.ty.clone());
        let ty = call.ty.clone();
        let span = call.span;
        Expr::new(ExprKind::Keep(model, call), ty, span)
    }

    /// The latest first. Released scripts rely on two commands passing over a system for an earlier model of
    /// each series.
    fn models_for(&self, command: &str, subject: Slot) -> Vec<&FittedModel> {
        let mut models: Vec<&FittedModel> = self.scopes.models_of(subject).collect();
        if ["test residuals", "compare"].contains(&command) {
            models.sort_by_key(|model| model.ty.descends_from("SystemModel"));
        }
        models
    }

    /// Among signatures that take models, finds the one for the latest model of a series, or else
    /// the first.
    pub(super) fn overload_for_model<'a>(
        &self,
        overloads: &'a [Arc<Signature>],
        given: &Expr,
    ) -> Option<&'a Arc<Signature>> {
        let wanted =
            |signature: &'a Arc<Signature>| signature.parameters.first().map(|first| &first.ty);
        let takes_models = wanted(&overloads[0])?.alternatives().iter().any(Type::is_fitted);
        let mut fitted = series_variable(given)
            .into_iter()
            .flat_map(|subject| self.models_for(&overloads[0].name, subject.slot));
        let latest = fitted.find_map(|model| {
            overloads.iter().find(|argument| {
                wanted(argument).is_some_and(|ty| ty.accepts(model.ty.per_member()))
            })
        });
        (takes_models && matches!(given.ty, Type::Series | Type::Panel))
            .then(|| latest.unwrap_or(&overloads[0]))
    }

    /// Where `command` wants a model and `given` is a series, gives the model that is meant.
    pub(super) fn substitute_model(&mut self, given: Expr, wanted: &Type, command: &str) -> Expr {
        let wants_model =
            wanted.alternatives().iter().any(Type::is_fitted) && !wanted.accepts(&Type::Series);
        if !wants_model || !matches!(given.ty, Type::Series | Type::Panel) {
            return given;
        }
        if let Some(subject) = series_variable(&given) {
            let suitable = self
                .models_for(command, subject.slot)
                .into_iter()
                .find(|m| wanted.accepts(m.ty.per_member()));
            if let Some(fitted) = suitable.cloned() {
                if let (Some(function), Slot::Global(_)) = (&self.function, fitted.model.slot) {
                    self.scopes.pin(&subject.name, &function.name);
                }
                return Expr::new(ExprKind::Read(fitted.model), fitted.ty, given.span);
            }
        }
        let fallback = match wanted {
            Type::Named(named) => {
                named.fitted_by.as_ref().and_then(|name| self.library.commands.get(name))
            }
            _ => None,
        };
        if let Some(signatures) = fallback {
            let span = given.span;
            return self.apply(signatures[0].clone(), vec![(0, given)], span);
        }
        let unsuitable = series_variable(&given)
            .and_then(|subject| self.scopes.models_of(subject.slot).next())
            .map(|model| model.ty.with_article());
        if let Some(fitted) = unsuitable {
            let message = format!("`{command}` does not take {fitted}, the model fitted here");
            let hint = format!("it takes {}", wanted.with_article());
            return self.refuse(Diagnostic::new(given.span, message).hint(hint));
        }
        let name = series_variable(&given).map_or("y", |subject| &subject.name);
        let example = match wanted.to_string() {
            type_name if type_name == "PanelModel" => format!("panel_common {name}"),
            type_name if type_name == "SeasonalVecm" || type_name == "SystemModel" => {
                format!("seasonal_vecm {name}")
            }
            _ => format!("par {name}"),
        };
        self.refuse(
            Diagnostic::new(
                given.span,
                format!("`{command}` needs a model, and none has been fitted to this series"),
            )
            .hint(format!(
                "fit one first, as in `{example};`, or give a model that you kept with `let`"
            )),
        )
    }
}
