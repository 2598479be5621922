//! What can follow the text before the cursor.

use super::{COMMANDS, type_of};
use crate::base::sorting::Sorting;
use crate::data::bundled::{DATASETS, Dataset};
use crate::plan::{Signature, Type};
use crate::session::Session;
use crate::source::diagnostics::Span;
use crate::source::names::{KEYWORDS, is_name};
use crate::syntax::{Token, lex};
use crate::value::Value;

type Tokens<'a> = [(Token<'a>, Span)];

#[derive(Debug, PartialEq)]
pub enum Completion {
    /// Each may replace the text from this byte on.
    Words(usize, Vec<String>),
    Files,
}

pub fn complete(session: &Session, before: &str) -> Completion {
    let checker = session.checker();
    if before.starts_with(":load ") || before.starts_with(":save ") {
        return Completion::Files;
    }
    let open_text = lex(before, 0)
        .0
        .last()
        .filter(|(token, span)| *token == Token::Invalid && before[span.start..].starts_with('"'))
        .map(|(_, span)| span.start + 1);
    let start = open_text
        .unwrap_or(before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len());
    let code = &before[..start - usize::from(open_text.is_some())];
    let tokens = lex(code, 0).0;
    let tests = || {
        checker
            .command_names()
            .filter_map(|name| name.strip_prefix("test "))
            .map(String::from)
            .collect()
    };

    let mut words: Vec<String> = match (open_text, &tokens[..]) {
        (
            Some(_),
            [.., (Token::Name("dataset"), _), (Token::Symbol("("), _)]
            | [.., (Token::Name("dataset"), _)],
        ) => DATASETS.iter().map(|dataset| dataset.name.to_string()).collect(),
        (Some(_), [receiver @ .., (Token::Symbol("["), _)]) => columns(session, receiver),
        (Some(_), _) => return Completion::Files,
        (_, [(Token::Symbol(":"), _)]) => {
            COMMANDS.iter().map(|(name, ..)| name[1..].to_string()).collect()
        }
        (_, [.., (Token::Name("test"), _)]) => tests(),
        (_, [(Token::Symbol(":"), _), (Token::Name("help"), _)]) => {
            [commands(session), tests()].concat()
        }
        (_, [receiver @ .., (Token::Symbol("."), _)]) => fields(session, code, receiver),
        _ => in_command(session, &tokens).unwrap_or_else(|| {
            [variables(session), commands(session), KEYWORDS.map(String::from).to_vec()].concat()
        }),
    };
    words.retain(|word| word.starts_with(&before[start..]));
    words.order();
    words.dedup();
    Completion::Words(start, words)
}

fn commands(session: &Session) -> Vec<String> {
    session
        .checker()
        .command_names()
        .filter_map(|name| name.split(' ').next())
        .map(String::from)
        .collect()
}

fn variables(session: &Session) -> Vec<String> {
    let variables = session.checker().variables().into_iter().map(|(name, ..)| name.to_string());
    variables.chain(session.checker().library().constants.keys().cloned()).collect()
}

/// The place of the bracket that the last token closes or lies within.
fn enclosing_bracket(tokens: &Tokens) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().rposition(|(token, _)| {
        depth += i32::from(matches!(token, Token::Symbol(")" | "]")))
            - i32::from(matches!(token, Token::Symbol("(" | "[")));
        depth < 0
    })
}

/// The last tokens that make one value: a name or bracket, and its fields, calls and indices.
fn receiver<'a>(tokens: &'a Tokens<'a>) -> &'a Tokens<'a> {
    let mut start = tokens.len();
    loop {
        match &tokens[..start] {
            [inside @ .., (Token::Symbol(")" | "]"), _)]
                if let Some(open) = enclosing_bracket(inside) =>
            {
                start = open
            }
            [.., (Token::Symbol("."), _), (Token::Name(_), _)] => start -= 2,
            [.., (Token::Name("test"), _), (Token::Name(_), _)] => return &tokens[start - 2..],
            [.., (Token::Name(_), _)] => return &tokens[start - 1..],
            _ => return &tokens[start..],
        }
    }
}

fn fields(session: &Session, code: &str, tokens: &Tokens) -> Vec<String> {
    let Some((_, first)) = receiver(tokens).first() else { return Vec::new() };
    match type_of(session, &code[first.start..tokens[tokens.len() - 1].1.end]) {
        Ok(Type::Panel) => {
            columns(session, tokens).into_iter().filter(|name| is_name(name)).collect()
        }
        Ok(ty) => ty.fields().iter().map(|(name, _)| name.to_string()).collect(),
        Err(_) => Vec::new(),
    }
}

/// The members of the first panel that the receiver names. Nothing is run to find them.
fn columns(session: &Session, tokens: &Tokens) -> Vec<String> {
    let variables = session.checker().variables();
    let owned = |names: Vec<&str>| Some(names.into_iter().map(String::from).collect());
    let members = |(token, _): &(Token, Span)| match token {
        Token::TextPiece(name) => owned(Dataset::find(name).and_then(Dataset::panel).ok()?.names()),
        Token::Name(name) => {
            match session.value_in(variables.iter().find(|variable| variable.0 == *name)?.2)? {
                Value::Panel(panel) => owned(panel.names()),
                Value::ByMember(members) => owned(members.names()),
                _ => None,
            }
        }
        _ => None,
    };
    receiver(tokens).iter().find_map(members).unwrap_or_default()
}

/// The options or choices of the command that the cursor is in.
fn in_command(session: &Session, tokens: &Tokens) -> Option<Vec<String>> {
    let open = enclosing_bracket(tokens);
    let starts_command = |(token, _): &(Token, Span)| {
        matches!(token, Token::Symbol(";" | "=" | "{" | "}") | Token::Keyword("print" | "return"))
    };
    let start = tokens.iter().rposition(starts_command).max(open).map_or(0, |at| at + 1);
    let find = |name: &Tokens| match name {
        [.., (Token::Name("test"), _), (Token::Name(test), _)] => {
            session.checker().command(&format!("test {test}"))
        }
        [.., (Token::Name(name), _)] => session.checker().command(name),
        _ => None,
    };
    let rest = &tokens[start..];
    if let Some(called) = open.and_then(|open| find(&tokens[..open])) {
        match rest {
            [.., (Token::Name(option), _), (Token::Symbol(":"), _)] => {
                return values_of(session, &called[0], option);
            }
            [.., (Token::Symbol(","), _)] => {
                let labels =
                    unused_options(&called[0], rest).into_iter().map(|option| option + ": ");
                return Some(labels.chain(variables(session)).collect());
            }
            _ => {}
        }
    }
    let name_length = if matches!(rest, [(Token::Name("test"), _), ..]) { 2 } else { 1 };
    let (name, arguments) = rest.split_at_checked(name_length)?;
    let signature = &find(name)?[0];
    let is_option =
        |name: &str| signature.parameters.iter().skip(1).any(|parameter| *parameter.name == *name);
    let ends_value = |token: &Token| {
        !matches!(token, Token::Keyword(_) | Token::Symbol(_))
            || matches!(token, Token::Symbol(")" | "]") | Token::Keyword("true" | "false"))
    };
    // Follows the arguments to learn whose value the cursor is in, and whether that is complete.
    let (mut option, mut is_complete, mut depth) = (None, false, 0);
    for (token, _) in arguments {
        depth += i32::from(matches!(token, Token::Symbol("(" | "[")))
            - i32::from(matches!(token, Token::Symbol(")" | "]")));
        match token {
            Token::Name(name) if depth == 0 && is_complete && is_option(name) => {
                (option, is_complete) = (Some(*name), false)
            }
            _ => is_complete = ends_value(token),
        }
    }
    if is_complete {
        Some(unused_options(signature, arguments))
    } else {
        values_of(session, signature, option?)
    }
}

fn unused_options(signature: &Signature, given: &Tokens) -> Vec<String> {
    let options = signature.parameters.iter().skip(1).filter(|parameter| !parameter.is_variadic);
    let unused = options
        .filter(|option| !given.iter().any(|(token, _)| *token == Token::Name(&option.name)));
    unused.map(|option| option.name.to_string()).collect()
}

/// An option's choices, and the variables and terms that fit it.
fn values_of(session: &Session, signature: &Signature, option: &str) -> Option<Vec<String>> {
    let checker = session.checker();
    let ty = &signature.parameters.iter().find(|parameter| *parameter.name == *option)?.ty;
    let mut words: Vec<String> = ty.choices().map(|word| word.to_string()).collect();
    words.extend(
        checker
            .variables()
            .into_iter()
            .filter(|(_, given, _)| ty.accepts(given))
            .map(|(name, ..)| name.to_string()),
    );
    if *ty == Type::Terms {
        let library = checker.library();
        let makers = library.constants.values().chain(library.commands.values().flatten());
        words.extend(
            makers.filter(|maker| maker.result == Type::Terms).map(|maker| maker.name.clone()),
        );
    }
    if *ty == Type::Bool {
        words.extend(["true".into(), "false".into()]);
    }
    Some(words)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::session::Input;

    #[test]
    fn completes_commands_options_choices_fields_and_columns() {
        let mut session =
            Session::new(Default::default(), crate::session::stdlib::Extent::Whole).unwrap();
        let code = "let d = dataset(\"finland_money\"); let y = d.money; let m = par y order 1;";
        assert!(session.run(&[Input::typed("", code)], |_, _| Ok(())).is_ok());
        let cases: [(&str, &[&str]); 17] = [
            ("let z = pia", &["piar"]),
            ("test periodic_i", &["periodic_integration"]),
            ("par y or", &["order"]),
            ("par log(y) order 2 cr", &["criterion"]),
            ("par y order 2 or", &[]),
            ("par y criterion ", &["aic", "bic"]),
            ("par y with trend + outl", &["outlier"]),
            ("par(y, ord", &["order: "]),
            ("par(y, variance: p", &["periodic"]),
            ("print (test periodic_integration m r", &["reps"]),
            ("m.ph", &["phi", "phi_se"]),
            ("print (test residuals m).normality.st", &["statistic"]),
            ("log(d.in", &["income", "inflation", "interest"]),
            ("d[\"mo", &["money"]),
            ("dataset(\"uk_gas\").", &["gas"]),
            ("dataset(\"us_", &["us_macro", "us_production"]),
            (":va", &["vars"]),
        ];
        for (line, expected) in cases {
            let Completion::Words(_, words) = complete(&session, line) else { panic!("{line}") };
            assert_eq!(words, expected, "{line}");
        }
        assert_eq!(complete(&session, "load \"da"), Completion::Files);
    }
}
