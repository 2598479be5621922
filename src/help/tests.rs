//! Holds the library's declarations and `docs/reference` to one another.

use std::collections::BTreeMap;
use std::path::Path;

use super::*;
use crate::session::stdlib;

fn markdown(document: &Document) -> String {
    crate::render::markdown::render(document) + "\n"
}

fn entry(checker: &Checker, signature: &Signature) -> String {
    markdown(&match checker.command(&signature.name) {
        Some(overloads) => command(checker, overloads),
        None => page(checker, &signature.name).unwrap(),
    })
}

fn type_entry(checker: &Checker, named: &NamedType) -> String {
    let mut page = Document::titled(&named.name).paragraph(summary(checker, named.span));
    let inherited = named.parent.as_ref().map_or(0, |parent| parent.fields.len());
    if let Some(parent) = &named.parent {
        page = page.paragraph(format!("It has the fields of `{}`.", parent.name));
    }
    if named.fields.len() > inherited {
        page = page.table(fields(checker, named, inherited));
    }
    markdown(&page)
}

/// By their paths in `docs`: an index, and a page for each file of the library.
fn reference(checker: &Checker) -> BTreeMap<String, String> {
    let mut index =
        "# Reference\n\nThese pages are made from the declarations in `stdlib/`; `sezon help \
         NAME` shows the same, and `sezon help TOPIC`\nsearches them. A command for one series \
         also takes a panel, and then runs on each member.\n\n| Page | Commands | Result types \
         |\n|---|---|---|\n"
            .to_string();
    let mut pages = BTreeMap::new();
    let commands = topics(checker);
    let mut types: Vec<_> = checker.library().types.values().collect();
    types.sort_by_key(|named| named.span.start);
    let mut spans: Vec<Span> = commands
        .iter()
        .map(|(_, group)| group[0].span)
        .chain(types.iter().map(|named| named.span))
        .collect();
    spans.sort_by_key(|span| span.start);
    spans.dedup_by_key(|span| topic_of(checker, *span));

    for span in spans {
        let topic = topic_of(checker, span);
        let stem = checker.sources.of(span).name.split(['/', '.']).next().unwrap();
        let signatures =
            commands.iter().filter(|(title, _)| *title == topic).flat_map(|(_, group)| group);
        let results = types.iter().filter(|named| topic_of(checker, named.span) == topic);

        let mut text = format!("# {topic}\n\n");
        let sections: [(&str, String); 2] = [
            ("Commands", signatures.clone().map(|signature| entry(checker, signature)).collect()),
            ("Result types", results.clone().map(|named| type_entry(checker, named)).collect()),
        ];
        for (heading, entries) in sections.iter().filter(|(_, entries)| !entries.is_empty()) {
            text += &format!("## {heading}\n\n{entries}");
        }
        pages.insert(format!("reference/{stem}.md"), text.trim_end().to_string() + "\n");

        let command_names =
            joined(signatures.map(|signature| format!("`{}`", signature.name)), ", ");
        let type_names = joined(results.map(|named| &named.name), ", ");
        index += &format!("| [{topic}](reference/{stem}.md) | {command_names} | {type_names} |\n");
    }
    pages.insert("reference.md".into(), index);
    pages
}

#[test]
fn the_reference_pages_are_current() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    let current = reference(&stdlib::checker().unwrap());
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        _ = std::fs::remove_dir_all(docs.join("reference"));
        std::fs::create_dir(docs.join("reference")).unwrap();
        current.iter().for_each(|(path, text)| std::fs::write(docs.join(path), text).unwrap());
    }
    let is_stored = |(path, text): (&String, &String)| {
        std::fs::read_to_string(docs.join(path)).is_ok_and(|stored| stored == *text)
    };
    let has_no_other_page = docs.join("reference").read_dir().unwrap().count() == current.len() - 1;
    assert!(
        current.iter().all(is_stored) && has_no_other_page,
        "run `UPDATE_REFERENCE=1 cargo test reference`"
    );
}
