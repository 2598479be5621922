//! Writes a plan out for `sezon explain`.

use super::*;
use crate::base::words::joined;
use crate::source::diagnostics::Sources;

const INDENT: &str = "    ";

pub fn explain(plan: &Plan, sources: &Sources) -> String {
    let own_functions = plan.functions.iter().filter(|f| !sources.of(f.signature.span).is_library);
    let functions = own_functions.map(|function| {
        let Signature { name, parameters, result, span, .. } = &*function.signature;
        let parameters = joined(parameters.iter().map(|p| format!("{}: {}", p.name, p.ty)), ", ");
        (*span, format!("fn {name}({parameters}) -> {result} {}", block(&function.body)))
    });
    let statements = plan.statements.iter().map(|s| (s.span, statement(s)));
    let numbered = functions.chain(statements).map(|(span, text)| {
        format!("{:>4}  {}\n", sources.line(span), text.replace('\n', "\n      "))
    });
    format!("line  step\n{}", numbered.collect::<String>())
}

fn statement(statement: &Statement) -> String {
    match &statement.kind {
        StatementKind::Bind(variable, value) => {
            format!("{}: {} = {}", variable.name, value.ty, expr(value))
        }
        StatementKind::Show(value) if value.ty != Type::Nothing => {
            format!("show {}: {}", value.ty, expr(value))
        }
        StatementKind::Evaluate(value) | StatementKind::Show(value) => expr(value),
        StatementKind::Assert { condition, message } => {
            format!("assert {}", list([condition].into_iter().chain(message)))
        }
        StatementKind::Return(value) => format!("return {}", list(value)),
        StatementKind::For { variable, source, body } => {
            format!("for {} in {} {}", variable.name, expr(source), block(body))
        }
    }
}

fn block(block: &Block) -> String {
    let lines = block.statements.iter().map(statement).chain(block.value.iter().map(expr));
    let body: String = lines.map(|line| format!("\n{line}")).collect();
    format!("{{{}\n}}", body.replace('\n', &format!("\n{INDENT}")))
}

fn list<'a>(items: impl IntoIterator<Item = &'a Expr>) -> String {
    joined(items.into_iter().map(expr), ", ")
}

/// Bracketed where an operator could be misread.
fn operand(value: &Expr) -> String {
    match &*value.kind {
        ExprKind::Convert(inner) => operand(inner),
        ExprKind::Binary(..) if value.ty == Type::Terms => expr(value),
        ExprKind::Binary(..)
        | ExprKind::Negate(_)
        | ExprKind::Not(_)
        | ExprKind::Range(..)
        | ExprKind::Keep(..) => {
            format!("({})", expr(value))
        }
        _ => expr(value),
    }
}

fn expr(value: &Expr) -> String {
    match &*value.kind {
        ExprKind::Int(number) => number.to_string(),
        ExprKind::Number(number) => format!("{number:?}"),
        ExprKind::Bool(truth) => truth.to_string(),
        ExprKind::Choice(word) => word.to_string(),
        ExprKind::Period(period) => period.to_string(),
        ExprKind::Text(parts) => {
            let part = |part: &TextPart| match part {
                TextPart::Piece(piece) => piece.replace('"', "\\\"").replace('\n', "\\n"),
                TextPart::Hole(value, _) => format!("{{{}}}", expr(value)),
            };
            format!("\"{}\"", parts.iter().map(part).collect::<String>())
        }
        ExprKind::Read(variable) => variable.name.to_string(),
        ExprKind::Keep(variable, model) => format!("{} as {}", expr(model), variable.name),
        ExprKind::Convert(inner) => expr(inner),
        ExprKind::List(items) => format!("[{}]", list(items)),
        ExprKind::Comprehension { item, variable, source, filter } => {
            let filter =
                filter.as_ref().map(|filter| format!(" if {}", expr(filter))).unwrap_or_default();
            format!("[{} for {} in {}{filter}]", expr(item), variable.name, expr(source))
        }
        ExprKind::Record(fields) => {
            format!(
                "{{{}}}",
                joined(fields.iter().map(|(name, value)| format!("{name}: {}", expr(value))), ", ")
            )
        }
        ExprKind::Range(first, last) => {
            joined([first, last].map(|end| end.as_ref().map(operand).unwrap_or_default()), "..")
        }
        ExprKind::Negate(inner) => format!("-{}", operand(inner)),
        ExprKind::Not(inner) => format!("not {}", operand(inner)),
        ExprKind::Binary(operator, left, right) => {
            format!("{} {} {}", operand(left), operator.symbol(), operand(right))
        }
        ExprKind::Field { target, name, .. } => format!("{}.{name}", operand(target)),
        ExprKind::Index(target, indices) => format!("{}[{}]", operand(target), list(indices)),
        ExprKind::Call(inner) => call(inner),
        ExprKind::If { condition, then, otherwise } => {
            let has_else = !otherwise.statements.is_empty() || otherwise.value.is_some();
            let otherwise =
                if has_else { format!(" else {}", block(otherwise)) } else { String::new() };
            format!("if {} {}{otherwise}", expr(condition), block(then))
        }
        ExprKind::Try { body, otherwise } => {
            format!("try {} else {}", block(body), block(otherwise))
        }
        ExprKind::Replicate { count, body } => format!("replicate {} {}", expr(count), block(body)),
        ExprKind::Invalid => "?".into(),
    }
}

fn call(call: &Call) -> String {
    let Signature { name, parameters, .. } = &*call.signature;
    let mut arguments: Vec<_> = call.arguments.iter().collect();
    arguments.sort_by_key(|(position, _)| *position);
    let arguments =
        arguments.iter().map(|(position, value)| match (&parameters[*position], &*value.kind) {
            (Parameter { is_variadic: true, .. }, ExprKind::List(items)) => list(items),
            _ if *position == 0 && call.on_each_member => format!("each of {}", operand(value)),
            _ if *position == 0 => expr(value),
            (parameter, _) => format!("{}: {}", parameter.name, expr(value)),
        });
    match joined(arguments.filter(|text| !text.is_empty()), ", ") {
        none if none.is_empty() => name.clone(),
        arguments => format!("{name}({arguments})"),
    }
}
