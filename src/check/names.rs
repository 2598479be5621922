//! Resolves a bare word, and explains one that means nothing where it stands.

use super::Checker;
use super::scopes::Binding;
use super::topics::known_elsewhere;
use crate::base::words::{listed, nearest, suggestion};
use crate::plan::{Expr, ExprKind, Type};
use crate::source::diagnostics::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

impl Checker {
    /// A choice of the wanted type comes first, then a variable, then a constant.
    pub(super) fn name(&mut self, name: &str, wanted: Option<&Type>, span: Span) -> Expr {
        if let Some(word) = wanted.into_iter().flat_map(Type::choices).find(|word| ***word == *name)
        {
            return Expr::new(ExprKind::Choice(word.clone()), Type::Choice(word.clone()), span);
        }
        let constant = self.library.constants.get(name).cloned();
        if let Some(binding) = self.scopes.find(name) {
            // `with trend` keeps its meaning beside a series called `trend`.
            let means_term = wanted == Some(&Type::Terms)
                && binding.ty != Type::Terms
                && constant.as_ref().is_some_and(|constant| constant.result == Type::Terms);
            if !means_term {
                let Binding { variable, ty, declared_at, .. } = binding.clone();
                self.mention_value(span, name, &ty, declared_at);
                return Expr::new(ExprKind::Read(variable), ty, span);
            }
        }
        match constant {
            Some(constant) => {
                self.mention_value(span, name, &constant.result, Some(constant.span));
                self.apply(constant, Vec::new(), span)
            }
            None if self.broken.contains(name) || wanted == Some(&Type::Unknown) => {
                Expr::invalid(span)
            }
            None => self.refuse(self.unknown_variable(name, wanted, span)),
        }
    }

    fn unknown_variable(&self, name: &str, wanted: Option<&Type>, span: Span) -> Diagnostic {
        let error = Diagnostic::new(span, format!("unknown name `{name}`"));
        if !self.wants_hints() {
            return error;
        }
        let constants = self
            .library
            .constants
            .values()
            .filter(|c| wanted.is_none_or(|ty| ty.accepts(&c.result)));
        let choices: Vec<&str> =
            wanted.into_iter().flat_map(Type::choices).map(|word| &**word).collect();
        let known = self.scopes.visible().map(|binding| &*binding.variable.name);
        let near = nearest(
            name,
            known.chain(constants.clone().map(|c| c.name.as_str())).chain(choices.iter().copied()),
        );
        match wanted {
            Some(ty) if !choices.is_empty() => {
                let guess = near.map(|near| format!("did you mean `{near}`? ")).unwrap_or_default();
                Diagnostic::new(span, format!("`{name}` is not a choice here"))
                    .hint(format!("{guess}give {}", ty.with_article()))
            }
            Some(Type::Terms) if near.is_none() => {
                let terms = listed(constants.map(|constant| format!("`{}`", constant.name)), "and");
                error.hint(format!("the terms are {terms}, and calls such as `outlier(1992Q1)`"))
            }
            _ if self.command(name).is_some() => {
                Diagnostic::new(span, format!("`{name}` is a command, not a value"))
                    .hint(format!("call it, as in `{name}(…)`; `sezon help {name}` shows how"))
            }
            _ => error.hint(match near {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!(
                    "define it with `let {name} = …;`, or bind a file's columns with `--data FILE`"
                ),
            }),
        }
    }

    pub(super) fn unknown_command(&self, call: &tree::Call) -> Diagnostic {
        let Name { text, span } = &call.name;
        if !self.wants_hints() {
            return Diagnostic::new(*span, format!("unknown command `{text}`"));
        }
        let tests: Vec<&str> =
            self.command_names().filter_map(|name| name.strip_prefix("test ")).collect();
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let first_word = call
            .subjects
            .first()
            .and_then(|first| self.sources.text(first.span).split(|c| !is_word(c)).next());
        if let Some(test) = text.strip_prefix("test ").or(first_word.filter(|_| text == "test")) {
            return match tests.contains(&test) {
                true => Diagnostic::new(*span, format!("`test {test}` needs something to test"))
                    .hint(format!(
                        "write `test {test} y`, or `test {test}(-y)` for a value that starts \
                         with `-` or `[`"
                    )),
                false => Diagnostic::new(*span, format!("unknown test `{test}`"))
                    .hint(suggestion(test, "tests", &tests)),
            };
        }
        if let Some(later) = self.upcoming.iter().find(|function| function.text == *text) {
            return Diagnostic::new(*span, format!("`{text}` is used before it is defined")).hint(
                format!("move its definition up from line {}", self.sources.line(later.span)),
            );
        }
        if let Some(binding) = self.scopes.find(text) {
            if call.subjects.first().is_some_and(|next| self.starts_line(next.span)) {
                return Diagnostic::missing_semicolon(*span);
            }
            return Diagnostic::new(
                *span,
                format!("`{text}` is {}, not a command", binding.ty.with_article()),
            )
            .hint(
                "a `,`, a `;` or an operator may be missing after it; an index goes in \
                     square brackets",
            );
        }
        let error = Diagnostic::new(*span, format!("unknown command `{text}`"));
        if tests.contains(&text.as_str()) {
            return error.hint(format!("write `test {text}`"));
        }
        error.hint(self.command_meant_by(text))
    }

    /// Tries the names that other programs use, then slips of the pen, then the words of the help.
    fn command_meant_by(&self, name: &str) -> String {
        const MOST_SUGGESTED: usize = 3;
        if let Some(code) = known_elsewhere(name) {
            return format!("in sezon that is `{code}`");
        }
        if let Some(near) = nearest(name, self.command_names()) {
            return format!("did you mean `{near}`?");
        }
        let related = self.commands_about(name);
        if related.is_empty() {
            return "`sezon help` lists the commands, and `sezon help TOPIC` searches them".into();
        }
        let quoted =
            related.iter().take(MOST_SUGGESTED).map(|command| format!("`{}`", command.name));
        format!("you may want {}; `sezon help {name}` lists what is related", listed(quoted, "or"))
    }

    pub(super) fn starts_line(&self, span: Span) -> bool {
        self.sources.of(span).starts_line(span)
    }

    /// Reports that a `;` is missing before `next`, pointing at the code that it should follow.
    pub(super) fn missing_semicolon_before(&self, next: Span) -> Diagnostic {
        let source = self.sources.of(next);
        if !self.wants_hints() {
            return Diagnostic::missing_semicolon(next);
        }
        let (tokens, _) = crate::syntax::lex(&source.text[..next.start - source.base], source.base);
        Diagnostic::missing_semicolon(tokens.last().map_or(next, |(_, span)| *span))
    }

    /// A word after a complete value that takes no options.
    pub(super) fn stray_word(&self, word: &Name) -> Diagnostic {
        if self.starts_line(word.span) || word.text == "test" || self.command(&word.text).is_some()
        {
            return self.missing_semicolon_before(word.span);
        }
        Diagnostic::new(
            word.span,
            format!(
                "`{}` reads as an option, but what comes before it is not a command",
                word.text
            ),
        )
        .hint("put a command in parentheses to use its value, or end the statement with `;`")
    }

    /// `plot -y`, `plot [1, 2]` and `plot (x + y) / 2` read as arithmetic on a command.
    pub(super) fn misread_command(&self, left: &tree::Expr, whole: Span) -> Option<Diagnostic> {
        let name = match &*left.kind {
            tree::ExprKind::Name(name)
                if self.scopes.find(name).is_none()
                    && !self.library.constants.contains_key(name) =>
            {
                name
            }
            tree::ExprKind::Call(call)
                if self.sources.text(left.span)[call.name.span.end - left.span.start..]
                    .starts_with(' ') =>
            {
                &call.name.text
            }
            _ => return None,
        };
        self.command(name)?;
        let rest = self.sources.text(whole).strip_prefix(name.as_str())?.trim();
        let message =
            format!("`{name}` followed by `{}` is not read as a command", rest.chars().next()?);
        Some(Diagnostic::new(whole, message).hint(format!("write `{name}({rest})`")))
    }
}
