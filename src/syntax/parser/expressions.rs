use chumsky::pratt::{infix, left, none, postfix, prefix, right};
use chumsky::prelude::*;

use super::{Expected, Part, comma_list, keyword, name, symbol, test_name};
use crate::source::diagnostics::Span;
use crate::source::operator::Operator;
use crate::syntax::lexer::unescape;
use crate::syntax::token::Token;
use crate::syntax::tree::*;

/// Looks ahead, without consuming, for the first token of a command's subject.
fn subject_ahead<'t>() -> Part<'t, ()> {
    let single = select! {
        Token::Int(_) | Token::Number(_) | Token::Period(_) => (),
        Token::Name(_) | Token::TextOpen => (),
        Token::Keyword("true" | "false" | "replicate") => (),
    };
    single.or(symbol("{").then(name()).then(symbol(":")).ignored()).rewind().boxed()
}

/// An expression, or a command with its subjects and options.
pub fn command<'t>(expr: Part<'t, Expr>) -> Part<'t, Expr> {
    let options = name().then(expr.clone()).repeated().collect::<Vec<_>>().boxed();
    let plain_name = test_name().then(symbol("(")).not().ignore_then(name());
    let head = (test_name().then_ignore(subject_ahead()))
        .or(plain_name.then_ignore(subject_ahead()))
        .boxed();
    let spelt_as_command = (head.clone())
        .then(expr.clone().separated_by(symbol(",")).at_least(1).collect())
        .then(options.clone())
        .map_with(|((name, subjects), options), e| {
            Expr::new(ExprKind::Call(Call { name, subjects, options }), e.span())
        });
    let with_options = head.not().ignore_then(expr).then(options);
    let with_options =
        with_options.map_with(|(value, options), e| add_options(value, options, e.span()));
    spelt_as_command.or(with_options).labelled(Expected::Value).boxed()
}

fn add_options(value: Expr, mut options: Vec<(Name, Expr)>, span: Span) -> Expr {
    if options.is_empty() {
        return value;
    }
    if let ExprKind::Call(mut call) = *value.kind {
        call.options.extend(options);
        return Expr::new(ExprKind::Call(call), span);
    }
    Expr::new(ExprKind::StrayOption(value, options.swap_remove(0).0), span)
}

/// `if` or `try`.
pub fn conditional<'t>(expr: Part<'t, Expr>, block: Part<'t, Block>) -> Part<'t, Expr> {
    let attempt = keyword("try")
        .ignore_then(block.clone())
        .then_ignore(keyword("else"))
        .then(block.clone())
        .map_with(|(body, otherwise), e| Expr::new(ExprKind::Try { body, otherwise }, e.span()));
    recursive(|conditional| {
        let else_if = conditional.map(|value: Expr| {
            let span = value.span;
            let kind = StatementKind::Expr { value, is_closed: false };
            Block { statements: vec![Statement { kind, span }], span }
        });
        keyword("if")
            .ignore_then(expr)
            .then(block.clone())
            .then(keyword("else").ignore_then(block.or(else_if)).or_not())
            .map_with(|((condition, then), otherwise), e| {
                Expr::new(ExprKind::If { condition, then, otherwise }, e.span())
            })
    })
    .or(attempt)
    .boxed()
}

pub fn expression<'t>(block: Part<'t, Block>) -> Part<'t, Expr> {
    recursive(|expr| {
        let expr: Part<'t, Expr> = expr.boxed();
        let comparison = comparison(arithmetic(atom(expr.clone(), block), expr));
        let logic = |power, operator: Operator| {
            infix(left(power), keyword(operator.symbol()), move |a, (), b, e| {
                Expr::new(ExprKind::Binary(operator, a, b), e.span())
            })
        };
        let not = prefix(3, keyword("not"), |(), x, e| Expr::new(ExprKind::Not(x), e.span()));
        comparison
            .pratt((not, logic(2, Operator::And), logic(1, Operator::Or)))
            .labelled(Expected::Value)
    })
    .boxed()
}

fn operator<'t>(among: &'static [Operator]) -> Part<'t, Operator> {
    let found = |text| among.iter().copied().find(|operator| operator.symbol() == text);
    select! { Token::Symbol(text) => text }.filter_map(found).boxed()
}

fn comparison<'t>(sum: Part<'t, Expr>) -> Part<'t, Expr> {
    use Operator::*;
    let bracket_or_sign = select! { Token::Symbol("(" | "[" | "-") => () };
    let no_end = subject_ahead().or(bracket_or_sign).not().to(None);
    let up_to = symbol("..").ignore_then(no_end.or(sum.clone().map(Some))).boxed();
    let from = sum.then(up_to.clone().or_not()).map_with(|(first, last), e| match last {
        Some(last) => Expr::new(ExprKind::Range(Some(first), last), e.span()),
        None => first,
    });
    let range = from.or(up_to.map_with(|last, e| Expr::new(ExprKind::Range(None, last), e.span())));
    let compare = operator(&[Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]);
    let compare =
        infix(none(1), compare, |a, op, b, e| Expr::new(ExprKind::Binary(op, a, b), e.span()));
    range.labelled(Expected::Value).pratt((compare,)).boxed()
}

fn arithmetic<'t>(atom: Part<'t, Expr>, expr: Part<'t, Expr>) -> Part<'t, Expr> {
    use Operator::*;
    let binary = |binding, among| {
        infix(binding, operator(among), |a, op, b, e| {
            Expr::new(ExprKind::Binary(op, a, b), e.span())
        })
    };
    atom.pratt((
        postfix(5, symbol(".").ignore_then(name()), |x, field, e| {
            Expr::new(ExprKind::Field(x, field), e.span())
        }),
        postfix(5, comma_list(expr, "[", "]"), |x, indices, e| {
            Expr::new(ExprKind::Index(x, indices), e.span())
        }),
        binary(right(4), &[Power]),
        prefix(3, symbol("-"), |(), x, e| Expr::new(ExprKind::Negate(x), e.span())),
        binary(left(2), &[Multiply, Divide, Remainder]),
        binary(left(1), &[Add, Subtract]),
    ))
    .boxed()
}

fn atom<'t>(expr: Part<'t, Expr>, block: Part<'t, Block>) -> Part<'t, Expr> {
    let command = command(expr.clone());
    let literal = select! {
        Token::Int(text) => ExprKind::Int(text.to_string()),
        Token::Number(text) => ExprKind::Number(text.to_string()),
        Token::Period(text) => ExprKind::Period(text.to_string()),
        Token::Keyword("true") => ExprKind::Bool(true),
        Token::Keyword("false") => ExprKind::Bool(false),
    };
    let call_ahead = test_name().or(name()).then(symbol("("));
    let variable = call_ahead.not().ignore_then(name()).map(|name| ExprKind::Name(name.text));
    let field = name().then_ignore(symbol(":")).then(expr.clone()).boxed();
    let record_ahead = symbol("{").then(name()).then(symbol(":")).rewind();
    let replicate = keyword("replicate").ignore_then(expr.clone()).then(block.clone());
    choice((
        literal,
        text(command.clone()),
        call(command.clone()),
        variable,
        command.clone().delimited_by(symbol("("), symbol(")")).map(ExprKind::Group),
        list(command, expr.clone()),
        record_ahead.ignore_then(comma_list(field, "{", "}")).map(ExprKind::Record),
        replicate.map(|(count, body)| ExprKind::Replicate { count, body }),
    ))
    .map_with(|kind, e| Expr::new(kind, e.span()))
    .or(conditional(expr, block))
    .labelled(Expected::Value)
    .boxed()
}

fn call<'t>(command: Part<'t, Expr>) -> Part<'t, ExprKind> {
    let label = name().then_ignore(symbol(":")).boxed();
    let subjects = (label.clone().not().ignore_then(command.clone()))
        .separated_by(symbol(","))
        .allow_trailing()
        .collect();
    let options = label.then(command).separated_by(symbol(",")).allow_trailing().collect();
    (test_name().then_ignore(symbol("(")))
        .or(name().then_ignore(symbol("(")))
        .then(subjects.then(options).then_ignore(symbol(")")))
        .map(|(name, (subjects, options))| ExprKind::Call(Call { name, subjects, options }))
        .boxed()
}

fn list<'t>(command: Part<'t, Expr>, expr: Part<'t, Expr>) -> Part<'t, ExprKind> {
    let clause = keyword("for")
        .ignore_then(name())
        .then_ignore(keyword("in"))
        .then(expr.clone())
        .then(keyword("if").ignore_then(expr).or_not());
    let others = command.clone().separated_by(symbol(",")).allow_trailing().collect::<Vec<_>>();
    let others = symbol(",").ignore_then(others).or_not();
    let filled = command.then(clause.map(Ok).or(others.map(Err))).map(|(item, rest)| match rest {
        Ok(((variable, source), filter)) => {
            ExprKind::Comprehension { item, variable, source, filter }
        }
        Err(others) => {
            ExprKind::List([item].into_iter().chain(others.into_iter().flatten()).collect())
        }
    });
    (filled.or_not().map(|kind| kind.unwrap_or(ExprKind::List(Vec::new()))))
        .delimited_by(symbol("["), symbol("]"))
        .boxed()
}

fn text<'t>(command: Part<'t, Expr>) -> Part<'t, ExprKind> {
    let piece = select! { Token::TextPiece(piece) => TextPart::Piece(unescape(piece)) };
    let format =
        select! { Token::Format(text) = e => Name { text: text.to_string(), span: e.span() } };
    let hole = (command.then(format.or_not()))
        .delimited_by(just(Token::HoleOpen), just(Token::HoleClose))
        .map(|(value, format)| TextPart::Hole { value, format });
    (piece.or(hole).repeated().collect())
        .delimited_by(just(Token::TextOpen), just(Token::TextClose))
        .map(ExprKind::Text)
        .boxed()
}
