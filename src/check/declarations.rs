//! Functions, result types, constants and type annotations.

use std::sync::Arc;

use super::Checker;
use super::index::Meaning;
use super::scopes::ScopeKind;
use crate::base::limits::TYPE_SIZE;
use crate::base::words::suggestion;
use crate::plan::{
    Block, Field, Function, NamedType, Parameter, SIMPLE_TYPES, Signature, Target, Type,
};
use crate::source::diagnostics::Diagnostic;
use crate::syntax::tree::{self, Name, TypeExpr};

#[derive(Clone)]
pub struct Enclosing {
    pub name: String,
    /// `None` if it is not written, and so is that of the body.
    pub result: Option<Type>,
    pub calls_itself: bool,
}

impl Checker {
    pub(super) fn annotation(&mut self, annotation: &TypeExpr) -> Type {
        match annotation {
            TypeExpr::Union(all) => {
                Type::Union(all.iter().map(|one| self.annotation(one)).collect())
            }
            TypeExpr::Record(fields) => {
                self.require_distinct(fields.iter().map(|(name, _)| name), "field");
                Type::Record(
                    fields
                        .iter()
                        .map(|(name, ty)| (name.text.as_str().into(), self.annotation(ty)))
                        .collect(),
                )
            }
            TypeExpr::Named(name, argument) => {
                let argument = argument.as_ref().map(|argument| self.annotation(argument));
                self.named_type(name, argument).unwrap_or_else(|error| {
                    self.report(error);
                    Type::Unknown
                })
            }
        }
    }

    fn named_type(&self, name: &Name, argument: Option<Type>) -> Result<Type, Diagnostic> {
        let text = name.text.as_str();
        let error = |message: String| Diagnostic::new(name.span, message);
        if let (Some(ty), None) = (
            self.aliases.get(text).filter(|_| self.in_library(name.span) || !text.starts_with('_')),
            &argument,
        ) {
            return Ok(ty.clone());
        }
        let simple = SIMPLE_TYPES.iter().find(|(known, _)| known.eq_ignore_ascii_case(text));
        match (text, argument, simple) {
            ("List", Some(item), _) => Ok(Type::list(item)),
            ("ByMember", Some(item), _) => Ok(Type::by_member(item)),
            ("List" | "ByMember", None, _) => {
                Err(error(format!("`{text}` needs the type of its items"))
                    .hint(format!("write `{text}<Number>`, say")))
            }
            (_, Some(_), _) => Err(error(format!("`{text}` takes no type in angle brackets"))),
            ("T", ..) if self.in_library(name.span) => Ok(Type::Variable),
            (_, _, Some((known, ty))) if *known == text => Ok(ty.clone()),
            (_, _, None) if text.starts_with(char::is_lowercase) => Ok(Type::Choice(text.into())),
            _ => self
                .declared(text, name.span)
                .types
                .get(text)
                .map(|named| Type::Named(named.clone()))
                .ok_or_else(|| {
                    let simple = SIMPLE_TYPES.iter().map(|(known, _)| *known).chain(["List"]);
                    let known: Vec<&str> =
                        simple.chain(self.library.types.keys().map(String::as_str)).collect();
                    error(format!("unknown type `{text}`")).hint(suggestion(text, "types", &known))
                }),
        }
    }

    pub(super) fn require_distinct<'a>(
        &mut self,
        names: impl Iterator<Item = &'a Name>,
        what: &str,
    ) {
        let mut seen = std::collections::HashSet::new();
        for name in names.filter(|name| !seen.insert(&name.text)) {
            self.report(Diagnostic::new(
                name.span,
                format!("the {what} `{}` is given twice", name.text),
            ));
        }
    }

    pub(super) fn declare_type(&mut self, declaration: &tree::TypeDeclaration) {
        let tree::TypeDeclaration { name, parent, fitted_by, fields } = declaration;
        if !self.in_library(name.span) {
            let error = Diagnostic::new(name.span, "only the standard library declares types");
            return self.report(
                error.hint("name a record type, as in `type Row = {order: Int, p: Number};`"),
            );
        }
        let parent = parent.as_ref().and_then(|parent| {
            match self.annotation(&TypeExpr::Named(parent.clone(), None)) {
                Type::Named(parent) => Some(parent),
                _ => None,
            }
        });
        let mut all_fields =
            parent.as_ref().map(|parent| parent.fields.clone()).unwrap_or_default();
        for (name, ty) in fields {
            all_fields.push(Field {
                name: name.text.as_str().into(),
                ty: self.annotation(ty),
                span: name.span,
            });
        }
        let named = NamedType {
            name: name.text.clone(),
            span: name.span,
            parent,
            fitted_by: fitted_by.as_ref().map(|command| command.text.clone()),
            fields: all_fields,
        };
        self.declared_mut(&name.text).types.insert(name.text.clone(), Arc::new(named));
    }

    pub(super) fn declare_alias(&mut self, name: &Name, written: &TypeExpr) {
        let ty = self.annotation(written);
        if !(name.text.starts_with(char::is_uppercase) || self.in_library(name.span))
            || ty.size() > TYPE_SIZE
        {
            let message = format!(
                "a type's name begins with a capital, and it has at most the limit of \
                 {TYPE_SIZE} parts"
            );
            return self.report(Diagnostic::new(name.span, message));
        }
        self.aliases.insert(name.text.clone(), ty);
    }

    /// The record from which the library's own code makes a `named`; see `value::composed`.
    pub(super) fn recipe_for(&self, named: &NamedType) -> Type {
        let part = self.private.types.get("_Part").cloned().map_or(Type::Unknown, Type::Named);
        let inherited = named.parent.as_ref().map_or(0, |parent| parent.fields.len());
        let added =
            named.fields[inherited..].iter().map(|field| (field.name.clone(), field.ty.clone()));
        let base = named.parent.clone().map(|parent| ("_base".into(), Type::Named(parent)));
        Type::Record(
            added
                .chain(base)
                .chain([("_report".into(), Type::list(part.clone())), ("_row".into(), part)])
                .collect(),
        )
    }

    pub(super) fn declare_constant(&mut self, name: &Name, result: Type) {
        if let Some(target) = self.native(name) {
            let signature = Signature {
                name: name.text.clone(),
                span: name.span,
                parameters: Vec::new(),
                result,
                target,
            };
            Arc::make_mut(&mut self.library)
                .constants
                .insert(name.text.clone(), Arc::new(signature));
        }
    }

    fn native(&mut self, name: &Name) -> Option<Target> {
        let native = (self.find_native)(&name.text).filter(|_| self.in_library(name.span));
        if native.is_none() {
            self.broken.insert(name.text.clone());
            let error = Diagnostic::new(name.span, format!("`{}` has no body", name.text));
            self.report(error.hint("write what it does between `{` and `}`"));
        }
        native.map(Target::Native)
    }

    fn parameter(&mut self, parameter: &tree::Parameter) -> Parameter {
        let ty = self.annotation(&parameter.annotation);
        let what = format!("the default of `{}`", parameter.name.text);
        let default = parameter
            .default
            .as_ref()
            .map(|default| self.scoped(|c| c.expect(default, &ty, &what)));
        let name = parameter.name.text.as_str().into();
        let span = parameter.name.span;
        Parameter { name, span, ty, is_variadic: parameter.is_variadic, default }
    }

    pub(super) fn declare_function(
        &mut self,
        function: &tree::Function,
        span: crate::source::diagnostics::Span,
    ) {
        self.require_distinct(
            function.parameters.iter().map(|parameter| &parameter.name),
            "parameter",
        );
        let declared = function.result.as_ref().map(|result| self.annotation(result));
        let mut signature = Signature {
            name: function.name.text.clone(),
            span,
            parameters: function
                .parameters
                .iter()
                .map(|parameter| self.parameter(parameter))
                .collect(),
            result: declared.clone().unwrap_or(Type::Nothing),
            target: Target::Function(self.functions.len()),
        };
        let Some(body) = &function.body else {
            if let Some(target) = self.native(&function.name) {
                self.register(Signature { target, ..signature });
            }
            return;
        };

        self.register(signature.clone());
        self.function = Some(Enclosing {
            name: signature.name.clone(),
            result: declared.clone(),
            calls_itself: false,
        });
        self.scopes.enter(ScopeKind::Function);
        for (written, Parameter { ty, is_variadic, .. }) in
            function.parameters.iter().zip(&signature.parameters)
        {
            let ty = if *is_variadic { Type::list(ty.clone()) } else { ty.clone() };
            self.define(&written.name, ty, body.span);
        }
        let (body, result) = self.function_body(&function.name, body, declared);
        let slots = self.scopes.local_slots();
        self.scopes.leave();
        self.function = None;
        signature.result = result;
        let signature = self.register(signature);
        self.mention(function.name.span, || Meaning::Command(signature.clone()));
        self.functions.push(Arc::new(Function { signature, slots, body }));
    }

    fn function_body(
        &mut self,
        name: &Name,
        body: &tree::Block,
        declared: Option<Type>,
    ) -> (Block, Type) {
        if declared == Some(Type::Nothing) {
            return (self.statement_block(body).0, Type::Nothing);
        }
        let (mut block, ty) = self.value_block(body, declared.as_ref());
        let Some(declared) = declared else {
            if ty == Type::Never {
                return (block, Type::Nothing);
            }
            if ty != Type::Nothing
                && self.function.as_ref().is_some_and(|function| function.calls_itself)
            {
                let message =
                    format!("`{}` calls itself, so its result type must be written", name.text);
                self.report(
                    Diagnostic::new(name.span, message)
                        .hint(format!("add `-> {ty}` before the body")),
                );
            }
            return (block, ty);
        };
        if ty == Type::Nothing {
            let message = format!(
                "`{}` must give {}, but can end without a value",
                name.text,
                declared.with_article()
            );
            let hint = "end the body with the value and no `;` after it, or use `return`";
            self.report(Diagnostic::new(name.span, message).hint(hint));
        } else {
            let what = format!("the result of `{}`", name.text);
            block.value = block.value.map(|value| self.coerce(value, &declared, &what));
        }
        (block, declared)
    }

    fn register(&mut self, signature: Signature) -> Arc<Signature> {
        let signature = Arc::new(signature);
        if self.in_library(signature.span) {
            let overloads = self
                .declared_mut(&signature.name)
                .commands
                .entry(signature.name.clone())
                .or_default();
            overloads.retain(|earlier| earlier.span != signature.span);
            overloads.push(signature.clone());
        } else {
            self.own_commands.insert(signature.name.clone(), vec![signature.clone()]);
        }
        signature
    }
}
