//! Texts with `{value:format}` holes.

use super::Checker;
use crate::plan::{Expr, ExprKind, Format, TextPart, Type};
use crate::source::diagnostics::{Diagnostic, Span};
use crate::syntax::tree;

impl Checker {
    pub(super) fn text(&mut self, parts: &[tree::TextPart], span: Span) -> Expr {
        let check = |part: &tree::TextPart| match part {
            tree::TextPart::Piece(piece) => TextPart::Piece(piece.as_str().into()),
            tree::TextPart::Hole { value, format } => {
                let value = self.value(value, None);
                let format = format.as_ref().map(|format| self.format(format, &value.ty));
                TextPart::Hole(value, format.unwrap_or_default())
            }
        };
        Expr::new(ExprKind::Text(parts.iter().map(check).collect()), Type::Text, span)
    }

    fn format(&mut self, written: &tree::Name, ty: &Type) -> Format {
        let Some(format) = parse_format(&written.text) else {
            let error =
                Diagnostic::new(written.span, format!("`{}` is not a format", written.text));
            self.report(error.hint("formats look like `.3`, `.1%`, `.2e`, `8.3` and `<12`"));
            return Format::default();
        };
        let is_numeric = Type::Number.accepts(ty) || Type::list(Type::Number).accepts(ty);
        if (format.decimals.is_some() || format.style.is_some()) && !is_numeric {
            let message = format!(
                "the format `{}` is for numbers, but this is {}",
                written.text,
                ty.with_article()
            );
            self.report(Diagnostic::new(written.span, message));
        }
        format
    }
}

fn parse_format(text: &str) -> Option<Format> {
    let aligns_left = text.starts_with(['<', '>']).then(|| text.starts_with('<'));
    let text = text.strip_prefix(['<', '>']).unwrap_or(text);
    let style = text.chars().last().filter(|last| matches!(last, 'e' | '%'));
    let text = text.strip_suffix(['e', '%', 'f']).unwrap_or(text);
    let small = |digits: &str| {
        digits.parse::<u8>().ok().filter(|_| !digits.starts_with('+')).map(usize::from)
    };
    let (width, decimals) = match text.split_once('.') {
        Some((width, decimals)) => (width, Some(small(decimals)?)),
        None => (text, None),
    };
    let width =
        if width.is_empty() { 0 } else { small(width).filter(|_| !width.starts_with('0'))? };
    Some(Format { aligns_left, width, decimals, style })
}
