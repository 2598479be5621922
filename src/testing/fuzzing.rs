//! What the targets in `.fuzz/` do with their bytes. Each panics if a property fails.

use std::path::Path;
use std::sync::LazyLock;

use crate::assist::{self, Context, Script, Survey};
use crate::check::Checker;
use crate::data::read::values::stamp;
use crate::data::read::{DateOrder, Duplicates, Layout, Mark, ReadOptions, read};
use crate::data::{Period, write};
use crate::session::stdlib;
use crate::source::diagnostics::{Sources, as_lexed_in_editor};
use crate::{plan, syntax};

/// Tokens and errors lie in order on the text's characters.
pub fn lexer(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (tokens, errors) = syntax::lex(&text, 0);
    assert!(tokens.is_sorted_by(|a, b| a.1.end <= b.1.start));
    for span in tokens.iter().map(|token| token.1).chain(errors.iter().map(|error| error.span)) {
        assert!(text.get(span.start..span.end).is_some());
    }
}

/// Errors can be shown, and formatting keeps the tokens and is idempotent.
pub fn parser(bytes: &[u8]) {
    let formatted = |text: &str| {
        let mut sources = Sources::default();
        let source = sources.add("script", text, Path::new(""), false);
        let parsed = syntax::parse(&source);
        parsed.errors.iter().for_each(|error| assert!(!sources.render(error, false).is_empty()));
        parsed.errors.is_empty().then(|| {
            syntax::format(&source, &parsed.statements).expect("a sound script is formatted")
        })
    };
    if let Some(once) = formatted(&String::from_utf8_lossy(bytes)) {
        assert_eq!(formatted(&once), Some(once));
    }
}

/// A script gets a plan that can be explained, or errors that can be shown. An editor gets its answers.
pub fn checker(bytes: &[u8]) {
    static LIBRARY: LazyLock<Checker> =
        LazyLock::new(|| stdlib::checker().expect("the library is sound"));
    let text = as_lexed_in_editor(&String::from_utf8_lossy(bytes));
    let script = Script { text: &text, folder: Path::new("nowhere") };
    let cursor = text.floor_char_boundary(text.len() * 3 / 4);
    let survey = Survey::of(script, &LIBRARY);
    assert!(survey.errors().all(|error| survey.is_in_script(error.span)));
    _ = survey.description_at(cursor);
    _ = assist::complete_in(script, cursor, &Context { checker: &LIBRARY, members_of: &|_| None });

    let mut checker = LIBRARY.clone();
    let source =
        checker.sources.add("script", &String::from_utf8_lossy(bytes), Path::new("nowhere"), false);
    match checker.check(&[source]) {
        Ok(plan) => drop(plan::explain(&plan, &checker.sources)),
        Err(errors) => {
            assert!(!errors.is_empty());
            errors
                .iter()
                .for_each(|error| assert!(!checker.sources.render(error, false).is_empty()));
        }
    }
}

/// Each line is a date: alone, as a literal that reads back as itself, and in a column of a table.
pub fn dates(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    for line in text.lines() {
        _ = (stamp::parse(line), stamp::season_label(line));
        for parse in [Period::from_literal, Period::from_iso] {
            parse(line).into_iter().for_each(|date| assert_eq!(parse(&date.to_string()), Ok(date)));
        }
    }
    let rows: String =
        (1..).zip(text.lines()).map(|(value, line)| format!("{line}\t{value}\n")).collect();
    for date_order in [None, Some(DateOrder::DayFirst)] {
        reads_back(
            format!("date\ty\n{rows}").as_bytes(),
            &ReadOptions { separator: Some(b'\t'), date_order, ..ReadOptions::default() },
        );
    }
}

/// The last byte, if it is not text, chooses some options.
pub fn table(bytes: &[u8]) {
    let (choice, file) = match bytes {
        [file @ .., last @ 128..=255] => (usize::from(*last), file),
        _ => (0, bytes),
    };
    let is_set = |bit: usize| choice >> bit & 1 == 1;
    let options = ReadOptions {
        layout: [
            None,
            None,
            None,
            None,
            Some(Layout::Wide),
            Some(Layout::Long),
            Some(Layout::Across),
            Some(Layout::Grid),
        ][choice % 8],
        start: Period::from_literal("1990Q2").ok().filter(|_| is_set(3)),
        header: is_set(4).then_some(1),
        decimal: is_set(5).then_some(Mark::Comma),
        duplicates: [Duplicates::Refuse, Duplicates::Last, Duplicates::Mean]
            [usize::from(is_set(6)) * (1 + choice % 2)],
        year_starts: (choice % 8 == 2).then_some(2),
        frequency: (choice % 8 == 3).then_some(6),
        ..ReadOptions::default()
    };
    reads_back(file, &options);
}

/// Whatever is read can be saved, and is then read with the same dates and values.
fn reads_back(bytes: &[u8], options: &ReadOptions) {
    let Ok((panel, _)) = read(bytes, options) else { return };
    let Ok(saved) = write::panel_csv(&panel, &options.budget) else { return };
    let again = read(&saved, &ReadOptions::default()).expect("a saved panel is read").0;
    let contents = |y: &crate::data::Series| {
        (
            y.span(),
            y.season(0),
            y.values().iter().map(|value| (value + 0.0).to_bits()).collect::<Vec<_>>(),
        )
    };
    assert!(panel.members().iter().map(contents).eq(again.members().iter().map(contents)));
}

#[test]
fn every_finding_is_mended() {
    let targets = [
        ("lexer", lexer as fn(&[u8])),
        ("parser", parser),
        ("checker", checker),
        ("dates", dates),
        ("table", table),
    ];
    let findings = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/findings").read_dir().unwrap();
    for path in findings.map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_string_lossy().into_owned();
        println!("{name}");
        targets.iter().find(|(target, _)| name.starts_with(target)).unwrap().1(
            &std::fs::read(path).unwrap(),
        );
    }
}
