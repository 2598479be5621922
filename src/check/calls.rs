//! Matches subjects and options to a command's parameters.

use std::sync::Arc;

use super::Checker;
use super::index::Meaning;
use crate::base::words::{counted, listed, nearest, suggestion};
use crate::plan::{Call, Expr, ExprKind, Parameter, Signature, Type};
use crate::source::diagnostics::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

/// The parameter that takes the subject at `place`.
fn parameter_at(signature: &Signature, place: usize) -> Option<usize> {
    let variadic = signature.parameters.iter().position(|parameter| parameter.is_variadic);
    Some(variadic.map_or(place, |variadic| variadic.min(place)))
        .filter(|&at| at < signature.parameters.len())
}

/// Whether a parameter takes, not `given` itself, but each of its members.
fn takes_each_member(parameter: &Parameter, given: &Type) -> bool {
    !parameter.is_variadic
        && !parameter.ty.accepts(given)
        && match given {
            Type::Panel => parameter.ty.accepts(&Type::Series),
            Type::ByMember(item) => parameter.ty.accepts(item),
            _ => false,
        }
}

impl Checker {
    pub(super) fn call(&mut self, call: &tree::Call, span: Span) -> Expr {
        let declared = self.declared(&call.name.text, span).commands.get(&call.name.text);
        let Some(overloads) = self.own_commands.get(&call.name.text).or(declared).cloned() else {
            if self.broken.contains(&call.name.text) {
                return Expr::invalid(span);
            }
            self.report(self.unknown_command(call));
            return Expr::invalid(span);
        };
        if let Some(function) = &mut self.function {
            function.calls_itself |= function.name == call.name.text;
        }
        self.require_distinct(call.options.iter().map(|(name, _)| name), "option");
        let subjects: Vec<Expr> = (call.subjects.iter().enumerate())
            .map(|(place, subject)| {
                let parameter = parameter_at(&overloads[0], place).filter(|_| overloads.len() == 1);
                self.value(subject, parameter.map(|at| &overloads[0].parameters[at].ty))
            })
            .collect();
        let chosen = self.choose(&overloads, &subjects, call);
        self.mention(call.name.span, || {
            Meaning::Command(chosen.as_ref().unwrap_or(&overloads[0]).clone())
        });
        match chosen.and_then(|signature| self.bind(signature, subjects, call, span)) {
            Ok(checked) => self.remember_if_model(checked),
            Err(error) => {
                self.errors.extend(error);
                Expr::invalid(span)
            }
        }
    }

    /// The first signature that takes the subjects. An error of `None` has been reported already.
    fn choose(
        &self,
        overloads: &[Arc<Signature>],
        subjects: &[Expr],
        call: &tree::Call,
    ) -> Result<Arc<Signature>, Option<Diagnostic>> {
        if let [only] = overloads {
            return Ok(only.clone());
        }
        if subjects.iter().any(|subject| subject.ty == Type::Unknown) {
            return Err(None);
        }
        let takes = |signature: &Signature, by_member: bool| {
            subjects.iter().enumerate().all(|(place, subject)| {
                parameter_at(signature, place).map(|at| &signature.parameters[at]).is_some_and(
                    |parameter| {
                        parameter.ty.accepts(&subject.ty)
                            || (by_member
                                && place == 0
                                && takes_each_member(parameter, &subject.ty))
                    },
                )
            })
        };
        let found = [false, true]
            .into_iter()
            .find_map(|by_member| overloads.iter().find(|s| takes(s, by_member)));
        let found = found.or_else(|| self.overload_for_model(overloads, subjects.first()?));
        found.cloned().ok_or_else(|| {
            let given = listed(subjects.iter().map(|subject| subject.ty.with_article()), "and");
            let forms = overloads.iter().map(|signature| {
                let required =
                    signature.parameters.iter().filter(|parameter| parameter.default.is_none());
                format!(
                    "({})",
                    crate::base::words::joined(required.map(|parameter| &parameter.ty), ", ")
                )
            });
            let error = Diagnostic::new(
                call.name.span,
                format!("`{}` does not take {given}", call.name.text),
            );
            Some(error.hint(format!("it takes {}", listed(forms, "or"))))
        })
    }

    fn bind(
        &mut self,
        signature: Arc<Signature>,
        subjects: Vec<Expr>,
        call: &tree::Call,
        span: Span,
    ) -> Result<Expr, Option<Diagnostic>> {
        let command = &signature.name;
        let mut given = Vec::new();
        for (place, subject) in subjects.into_iter().enumerate() {
            let Some(position) = parameter_at(&signature, place) else {
                let most = counted(signature.parameters.len(), "value");
                let error =
                    Diagnostic::new(subject.span, format!("`{command}` takes at most {most}"));
                return Err(Some(
                    error.hint(format!("`sezon help {command}` shows how to call it")),
                ));
            };
            given.push((position, subject));
        }
        let subject_count = given.len();
        let mut is_sound = true;
        for (name, value) in &call.options {
            let Some(position) =
                signature.parameters.iter().position(|p| *p.name == name.text && !p.is_variadic)
            else {
                let (error, ends_statement) = self.unknown_option(&signature, name);
                self.report(error);
                is_sound = false;
                if ends_statement {
                    break;
                }
                continue;
            };
            self.mention(name.span, || Meaning::Option(signature.parameters[position].clone()));
            if given[..subject_count].iter().any(|(taken, _)| *taken == position) {
                let error = Diagnostic::new(name.span, format!("`{}` is given twice", name.text));
                return Err(Some(error.hint("a value without a name has already taken its place")));
            }
            given.push((position, self.value(value, Some(&signature.parameters[position].ty))));
        }
        let is_given = |position: usize| given.iter().any(|(taken, _)| *taken == position);
        let mut parameters = signature.parameters.iter().enumerate();
        match parameters
            .find(|(at, p)| p.default.is_none() && !is_given(*at) && !(p.is_variadic && *at > 0))
        {
            None => Ok(self.apply(signature, given, span)),
            Some(_) if !is_sound => Err(None),
            Some((_, Parameter { name, ty, .. })) => Err(Some(
                Diagnostic::new(
                    span,
                    format!("`{command}` needs `{name}`, which is {}", ty.with_article()),
                )
                .hint(format!("`sezon help {command}` shows how to call it")),
            )),
        }
    }

    /// The error, and whether the word seems to begin the next statement.
    fn unknown_option(&self, signature: &Signature, option: &Name) -> (Diagnostic, bool) {
        let options: Vec<&str> = signature
            .parameters
            .iter()
            .skip(1)
            .filter(|p| !p.is_variadic)
            .map(|p| &*p.name)
            .collect();
        let is_command = option.text == "test" || self.command(&option.text).is_some();
        let is_near = nearest(&option.text, options.iter().copied()).is_some();
        let is_variable = self.scopes.find(&option.text).is_some();
        if self.starts_line(option.span) && (is_command || (is_variable && !is_near)) {
            return (self.missing_semicolon_before(option.span), true);
        }
        let error = Diagnostic::new(
            option.span,
            format!("`{}` has no option `{}`", signature.name, option.text),
        );
        let hint = suggestion(&option.text, "options", &options);
        match is_command && !is_near {
            true => (
                error.hint(format!("if a new statement starts here, a `;` is missing; {hint}")),
                true,
            ),
            false => (error.hint(hint), false),
        }
    }

    /// Checks the types of the given arguments, and fills in the rest.
    pub(super) fn apply(
        &mut self,
        signature: Arc<Signature>,
        given: Vec<(usize, Expr)>,
        span: Span,
    ) -> Expr {
        let Signature { name: command, parameters, .. } = &*signature;
        let candidates =
            given.iter().filter_map(|(at, value)| parameters[*at].ty.variable_for(&value.ty));
        let variable =
            candidates.fold(Type::Never, |common, ty| common.join(&ty).unwrap_or(common));
        let mut result = signature.result.with_variable(&variable);
        let mut on_each_member = false;
        let mut arguments: Vec<(usize, Expr)> = Vec::new();

        for (position, value) in given {
            let parameter = &parameters[position];
            let mut wanted = parameter.ty.with_variable(&variable);
            let value = self.substitute_model(value, &wanted, command);
            if position == 0 && takes_each_member(parameter, &value.ty) {
                on_each_member = true;
                let keeps_shape = value.ty == Type::Panel && result == Type::Series;
                result = if keeps_shape { Type::Panel } else { Type::by_member(result) };
                wanted =
                    if value.ty == Type::Panel { Type::Panel } else { Type::by_member(wanted) };
            }
            let what = match position == 0 || parameter.is_variadic {
                true => format!("the subject of `{command}`"),
                false => format!("`{}`", parameter.name),
            };
            let value = self.coerce(value, &wanted, &what);
            if position == 0
                && matches!(&*value.kind, ExprKind::Convert(inner) if inner.ty == Type::Unknown)
            {
                // It might have been a panel, which would change the result's type.
                result = Type::Unknown;
            }
            match arguments.last_mut().map(|(last, value)| (*last, &mut *value.kind)) {
                Some((last, ExprKind::List(items)))
                    if parameter.is_variadic && last == position =>
                {
                    items.push(value)
                }
                _ if parameter.is_variadic => {
                    arguments.push((
                        position,
                        Expr::new(ExprKind::List(vec![value]), Type::list(wanted), span),
                    ));
                }
                _ => arguments.push((position, value)),
            }
        }
        for (position, parameter) in parameters.iter().enumerate() {
            if arguments.iter().all(|(taken, _)| *taken != position) {
                let none = || {
                    Expr::new(ExprKind::List(Vec::new()), Type::list(parameter.ty.clone()), span)
                };
                arguments.push((position, parameter.default.clone().unwrap_or_else(none)));
            }
        }
        Expr::new(ExprKind::Call(Call { signature, arguments, on_each_member }), result, span)
    }
}
