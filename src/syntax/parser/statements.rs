use chumsky::prelude::*;

use super::expressions::{command, conditional, expression};
use super::{Expected, Part, comma_list, keyword, name, symbol, test_name, word};
use crate::syntax::lexer::unescape;
use crate::syntax::token::Token;
use crate::syntax::tree::*;

pub fn script<'t>() -> Part<'t, Vec<Statement>> {
    recursive(|statements| {
        let block = statements
            .delimited_by(symbol("{"), symbol("}"))
            .map_with(|statements, e| Block { statements, span: e.span() })
            .boxed();
        let blanks = symbol(";").repeated();
        let statement = statement(block)
            .recover_with(via_parser(skip_statement()))
            .map_with(|kind, e| Statement { kind, span: e.span() });
        blanks.ignore_then(statement.then_ignore(blanks).repeated().collect())
    })
    .boxed()
}

fn statement<'t>(block: Part<'t, Block>) -> Part<'t, StatementKind> {
    let expr = expression(block.clone());
    let command = command(expr.clone());
    // True after `;`, false at the end of a block or of the script.
    let close = symbol(";").to(true).or(symbol("}").rewind().or(end()).to(false)).boxed();

    let binding = keyword("let")
        .ignore_then(name())
        .then(symbol(":").ignore_then(annotation()).or_not())
        .then(symbol("=").ignore_then(command.clone()).or_not())
        .map(|((name, annotation), value)| StatementKind::Let { name, annotation, value });
    let target = name().then_ignore(symbol("=")).boxed();
    let assignment = target.clone().then(command.clone());
    let assertion = keyword("assert")
        .ignore_then(expr.clone())
        .then(symbol(",").ignore_then(expr.clone()).or_not())
        .map(|(condition, message)| StatementKind::Assert { condition, message });
    let path = select! { Token::TextPiece(piece) => unescape(piece) }
        .delimited_by(just(Token::TextOpen), just(Token::TextClose));
    let simple = choice((
        binding,
        assignment.map(|(name, value)| StatementKind::Assign { name, value }),
        assertion,
        keyword("print").ignore_then(command.clone()).map(StatementKind::Print),
        keyword("return").ignore_then(command.clone().or_not()).map(StatementKind::Return),
        keyword("import").ignore_then(path).map(StatementKind::Import),
    ));

    let repetition = keyword("for")
        .ignore_then(name())
        .then_ignore(keyword("in"))
        .then(expr.clone())
        .then(block.clone())
        .map(|((variable, source), body)| StatementKind::For { variable, source, body });
    let branching = conditional(expr.clone(), block.clone())
        .then(symbol(";").or_not().map(|semicolon| semicolon.is_some()));
    let bare = keyword("if")
        .or(keyword("try"))
        .or(target.clone().ignored())
        .not()
        .ignore_then(command)
        .then(close.clone());
    choice((
        simple.then_ignore(close),
        repetition,
        function(expr, block).map(StatementKind::Function),
        word("type")
            .ignore_then(target)
            .then(annotation())
            .then_ignore(symbol(";"))
            .map(|(name, ty)| StatementKind::Alias(name, ty)),
        type_declaration().map(StatementKind::Type),
        branching.or(bare).map(|(value, is_closed)| StatementKind::Expr { value, is_closed }),
    ))
    .labelled(Expected::Statement)
    .boxed()
}

fn function<'t>(expr: Part<'t, Expr>, block: Part<'t, Block>) -> Part<'t, Function> {
    let parameter = name()
        .then_ignore(symbol(":"))
        .then(symbol("..").or_not())
        .then(annotation())
        .then(symbol("=").ignore_then(expr).or_not())
        .map(|(((name, dots), annotation), default)| Parameter {
            name,
            is_variadic: dots.is_some(),
            annotation,
            default,
        });
    keyword("fn")
        .ignore_then(test_name().or(name()))
        .then(comma_list(parameter.boxed(), "(", ")"))
        .then(symbol("->").ignore_then(annotation()).or_not())
        .then(block.map(Some).or(symbol(";").to(None)))
        .map(|(((name, parameters), result), body)| Function { name, parameters, result, body })
        .boxed()
}

fn type_declaration<'t>() -> Part<'t, TypeDeclaration> {
    word("type")
        .ignore_then(name())
        .then(word("is").ignore_then(name()).or_not())
        .then(word("from").ignore_then(name()).or_not())
        .then(fields(annotation()))
        .map(|(((name, parent), fitted_by), fields)| TypeDeclaration {
            name,
            parent,
            fitted_by,
            fields,
        })
        .boxed()
}

fn fields<'t>(annotation: Part<'t, TypeExpr>) -> Part<'t, Vec<(Name, TypeExpr)>> {
    comma_list(name().then_ignore(symbol(":")).then(annotation).boxed(), "{", "}")
}

fn annotation<'t>() -> Part<'t, TypeExpr> {
    // Angle brackets escape the limit on nesting, so the grammar has a depth of its own.
    const DEPTH: usize = 6;
    let innermost = name().map(|name| TypeExpr::Named(name, None)).boxed();
    (0..DEPTH).fold(innermost, |inner, _| {
        let argument = inner.clone().delimited_by(symbol("<"), symbol(">")).map(Box::new);
        let named = name().then(argument.or_not()).map(|(name, item)| TypeExpr::Named(name, item));
        (named.or(fields(inner).map(TypeExpr::Record)).labelled(Expected::Type))
            .separated_by(symbol("|"))
            .at_least(1)
            .collect::<Vec<_>>()
            .map(|mut all| if all.len() == 1 { all.remove(0) } else { TypeExpr::Union(all) })
            .boxed()
    })
}

/// Recovery: passes over the rest of a broken statement, whole blocks included.
fn skip_statement<'t>() -> Part<'t, StatementKind> {
    let is_brace = |token: &Token| matches!(token, Token::Symbol("{" | "}"));
    let braced = recursive(|braced| {
        let inside = braced.or(any().filter(move |token| !is_brace(token)).ignored());
        inside.repeated().delimited_by(symbol("{"), symbol("}"))
    });
    let first = any().filter(move |token| !is_brace(token)).ignored();
    let later = any().filter(move |token: &Token| {
        !is_brace(token) && !token.begins_statement() && *token != Token::Symbol(";")
    });
    let bound = keyword("let").or(keyword("fn")).ignore_then(test_name().or(name()));
    (bound.or_not().rewind())
        .then_ignore(braced.clone().or(first))
        .then_ignore(braced.or(later.ignored()).repeated())
        .map(StatementKind::Invalid)
        .boxed()
}
