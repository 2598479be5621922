//! Holds the files in `grammar/` to the lexer, the parser and every script in the project.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use regex::Regex;

use super::*;
use crate::source::diagnostics::Sources;
use crate::source::names::KEYWORDS;

fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn scripts() -> Vec<(PathBuf, String)> {
    let folders = ["stdlib", "examples", "tests/cases/behaviour", "tests/cases/language"];
    let paths = folders
        .iter()
        .flat_map(|folder| project_file(folder).read_dir().unwrap())
        .map(|entry| entry.unwrap().path());
    let scripts = paths.filter(|path| path.extension().is_some_and(|extension| extension == "szn"));
    scripts.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

enum Rule {
    Literal(String),
    Named(String),
    Sequence(Vec<Rule>),
    Choice(Vec<Rule>),
    Optional(Box<Rule>),
    Repeated(Box<Rule>),
}

/// Reads alternatives up to and including their closing mark.
fn read_rule<'a>(words: &mut impl Iterator<Item = &'a str>) -> Rule {
    let mut alternatives = vec![Vec::new()];
    while let Some(word) = words.next() {
        let part = match word {
            ";" | ")" | "]" | "}" => break,
            "|" => {
                alternatives.push(Vec::new());
                continue;
            }
            "(" => read_rule(words),
            "[" => Rule::Optional(Box::new(read_rule(words))),
            "{" => Rule::Repeated(Box::new(read_rule(words))),
            _ if word.starts_with(['"', '\'']) => Rule::Literal(word[1..word.len() - 1].into()),
            _ => Rule::Named(word.into()),
        };
        alternatives.last_mut().unwrap().push(part);
    }
    Rule::Choice(alternatives.into_iter().map(Rule::Sequence).collect())
}

struct Recogniser<'a> {
    rules: &'a HashMap<String, Rule>,
    /// Each token's class and text.
    tokens: Vec<(&'static str, &'a str)>,
    known: HashMap<(&'a str, usize), BTreeSet<usize>>,
}

impl<'a> Recogniser<'a> {
    /// Every place at which a match that begins at `start` can end.
    fn ends(&mut self, rule: &'a Rule, start: usize) -> BTreeSet<usize> {
        let token = self.tokens.get(start).copied();
        let one_if = |matches: bool| matches.then_some(start + 1).into_iter().collect();
        match rule {
            Rule::Literal(text) => {
                one_if(token.is_some_and(|(class, actual)| class != "PIECE" && actual == text))
            }
            Rule::Named(class) if !self.rules.contains_key(class) => {
                one_if(token.is_some_and(|(actual, _)| actual == class))
            }
            Rule::Named(name) => {
                if !self.known.contains_key(&(name.as_str(), start)) {
                    let ends = self.ends(&self.rules[name], start);
                    self.known.insert((name, start), ends);
                }
                self.known[&(name.as_str(), start)].clone()
            }
            Rule::Sequence(parts) => {
                parts.iter().fold([start].into(), |starts: BTreeSet<_>, part| {
                    starts.iter().flat_map(|&at| self.ends(part, at)).collect()
                })
            }
            Rule::Choice(all) => all.iter().flat_map(|one| self.ends(one, start)).collect(),
            Rule::Optional(inner) => self.ends(inner, start).into_iter().chain([start]).collect(),
            Rule::Repeated(inner) => {
                let mut reached = BTreeSet::new();
                let mut pending = vec![start];
                while let Some(at) = pending.pop() {
                    if reached.insert(at) {
                        pending.extend(self.ends(inner, at));
                    }
                }
                reached
            }
        }
    }
}

fn ebnf_accepts(rules: &HashMap<String, Rule>, script: &str) -> bool {
    let class = |token: &Token| match token {
        Token::Name(_) => "NAME",
        Token::Int(_) => "INT",
        Token::Number(_) => "NUMBER",
        Token::Period(_) => "PERIOD",
        Token::TextPiece(_) => "PIECE",
        Token::Format(_) => "FORMAT",
        _ => "",
    };
    let tokens: Vec<_> = lex(script, 0)
        .0
        .iter()
        .map(|(token, span)| (class(token), &script[span.start..span.end]))
        .collect();
    let count = tokens.len();
    Recogniser { rules, tokens, known: HashMap::new() }.ends(&rules["script"], 0).contains(&count)
}

#[test]
fn the_ebnf_accepts_what_the_parser_accepts() {
    let text = std::fs::read_to_string(project_file("grammar/sezon.ebnf")).unwrap();
    let mut words = text.split_once("*)").unwrap().1.split_whitespace();
    let mut rules = HashMap::new();
    while let (Some(name), Some("=")) = (words.next(), words.next()) {
        rules.insert(name.to_string(), read_rule(&mut words));
    }
    assert!(KEYWORDS.iter().all(|keyword| text.contains(&format!("\"{keyword}\""))));
    let broken = ["print 1 +;", "let = 2;", "f(1,,2);", "1 < 2 < 3;", "for x { }", "print [1 2];"];
    for (path, script) in
        scripts().into_iter().chain(broken.map(|script| (script.into(), script.into())))
    {
        let parses =
            parse(&Sources::default().add("", &script, Path::new(""), false)).errors.is_empty();
        assert_eq!(ebnf_accepts(&rules, &script), parses, "{}", path.display());
    }
}

#[test]
fn the_editor_grammar_cuts_and_names_tokens_as_the_lexer_does() {
    let text = std::fs::read_to_string(project_file("grammar/sezon.tmLanguage.json")).unwrap();
    let grammar: serde_json::Value = serde_json::from_str(&text).unwrap();
    let pattern = |rule: &serde_json::Value| {
        let source = rule["match"].as_str().or(rule["begin"].as_str()).unwrap();
        (rule["name"].as_str().unwrap().to_string(), Regex::new(&format!("^(?:{source})")).unwrap())
    };
    let patterns: Vec<_> = grammar["patterns"].as_array().unwrap().iter().map(pattern).collect();
    for script in scripts().into_iter().map(|(_, script)| script).chain([KEYWORDS.join(" ")]) {
        for (token, span) in lex(&script, 0).0 {
            let expected = match token {
                Token::Keyword("true" | "false") => "constant.language",
                Token::Keyword(_) => "keyword.control",
                Token::Int(_) | Token::Number(_) => "constant.numeric",
                Token::Period(_) => "constant.other.period",
                Token::Name("test") => "entity.name.function",
                Token::Name(_) => "variable",
                Token::TextOpen => "string",
                Token::Symbol(_) => "",
                _ => continue,
            };
            let found = patterns.iter().find_map(|(scope, pattern)| {
                Some((scope, pattern.find(&script[span.start..])?.len()))
            });
            assert!(
                found.is_some_and(|(scope, length)| scope.starts_with(expected)
                    && length == span.end - span.start),
                "{token:?}"
            );
        }
    }
}

#[test]
fn no_sequence_of_tokens_makes_the_checker_panic() {
    use proptest::prelude::*;
    const WORDS: &str = "let fn if else for in print return replicate test not and par hegy y \
        order auto 1 2.5 1990Q1 ( ) [ ] { } , ; : . .. = == + - ^ -> | < > \" \"a\" \"{ }\" \\ # \
        é \n Int List seasonal";
    let checker = crate::session::stdlib::checker().unwrap();
    let config = ProptestConfig {
        cases: 3000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    let word = prop::sample::select(WORDS.split(' ').collect::<Vec<_>>());
    proptest!(config, |(words in prop::collection::vec(word, 0..14))| {
        let mut checker = checker.clone();
        let source = checker.sources.add("test", &words.join(" "), Path::new(""), false);
        for error in checker.check(&[source]).err().unwrap_or_default() {
            prop_assert!(checker.sources.render(&error, false).starts_with("error: "));
        }
    });
}

fn formatted(script: &str) -> String {
    let source = Sources::default().add("", script, Path::new(""), false);
    let parsed = parse(&source);
    assert!(parsed.errors.is_empty(), "{script}");
    format(&source, &parsed.statements).unwrap()
}

#[test]
fn the_library_and_the_examples_are_formatted() {
    for (path, script) in
        scripts().into_iter().filter(|(path, _)| !path.starts_with(project_file("tests")))
    {
        assert!(formatted(&script) == script, "run `sezon fmt {}`", path.display());
    }
}

#[test]
fn formatting_gives_the_standard_layout() {
    let script = "fn f(xs:List<Int>,n:Int=-1)->Int{let a=xs [1]- -n;#why\n\n\nif a<2{a}else{f \
        (xs)}}arima y[ 1960Q1 .. ] order[0,1,1]\nwith(trend);print{a:\"{1+1}\"}";
    let expected = "fn f(xs: List<Int>, n: Int = -1) -> Int {\n    let a = xs[1] - -n;  \
        #why\n\n    if a < 2 { a } else { f(xs) }\n}\narima y[1960Q1..] order [0, 1, 1]\n    \
        with (trend);\nprint {a: \"{1+1}\"}\n";
    assert_eq!(formatted(script), expected);
}

#[test]
fn formatting_keeps_tokens_and_comments_and_is_idempotent_whatever_the_blanks() {
    use proptest::prelude::*;
    const GAPS: [&str; 8] =
        [" ", " ", " ", "  \t", "\n", "\n\n\n  ", " # a; comment {\n", "\n## doc\n\n"];
    let scripts = scripts();
    let config = ProptestConfig {
        cases: 150,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    let any_gaps = prop::collection::vec(0..GAPS.len(), 97);
    proptest!(config, |(which in 0..scripts.len(), gaps in any_gaps)| {
        let script = &scripts[which].1;
        let mut scrambled = String::new();
        let mut depth = 0;
        let tokens = lex(script, 0).0;
        for (k, (token, span)) in tokens.iter().enumerate() {
            // Inside a text, blanks are kept as they are.
            scrambled += match depth > 0 {
                true => &script[tokens[k - 1].1.end..span.start],
                false => GAPS[gaps[k % 97]],
            };
            scrambled += &script[span.start..span.end];
            depth += i32::from(*token == Token::TextOpen) - i32::from(*token == Token::TextClose);
        }
        let once = formatted(&scrambled);
        let again = lex(&once, 0).0;
        prop_assert!(again.iter().map(|lexed| &lexed.0).eq(tokens.iter().map(|lexed| &lexed.0)));
        for comment in ["# a; comment {", "## doc"] {
            prop_assert_eq!(once.matches(comment).count(), scrambled.matches(comment).count());
        }
        prop_assert_eq!(formatted(&once), once);
    });
}
