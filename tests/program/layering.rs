//! Holds each part of `src` to the parts that it may use.
//!
//! Modules and items are written as paths from the root of the crate, such as `data::read::Notes`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use crate::project_path;

/// What any part may use.
const BASICS: [&str; 2] = ["base", "source"];

const LAYERS: [(&str, &[&str]); 15] = [
    ("base", &[]),
    ("source", &[]),
    ("numeric", &[]),
    ("data", &[]),
    ("methods", &["numeric", "data"]),
    ("render", &["data"]),
    ("syntax", &[]),
    ("plan", &["data"]),
    ("check", &["syntax", "plan", "data"]),
    ("value", &["plan", "render", "methods", "numeric", "data"]),
    ("natives", &["value", "plan", "render", "methods", "numeric", "data"]),
    ("run", &["natives", "value", "plan", "render", "numeric", "data"]),
    ("help", &["check", "plan", "render"]),
    ("assist", &["help", "check", "syntax", "plan", "render", "data"]),
    ("lsp", &["assist", "help", "check", "syntax", "render", "data"]),
];

/// The children of `methods`. Each may use only those before it.
const FLOORS: [&str; 10] = [
    "core",
    "descriptive",
    "regarima",
    "prepare",
    "models",
    "hypotheses",
    "multivariate",
    "forecast",
    "automatic",
    "api",
];

/// The children of `data::read`. Each may use only those before it.
const READER: [&str; 13] = [
    "options", "notes", "refusal", "values", "saved", "timeline", "cells", "layout", "dates",
    "panel", "choose", "attempt", "advice",
];

static SOURCES: LazyLock<Modules> = LazyLock::new(|| {
    let mut files = Vec::new();
    collect_files(&project_path("src"), "", &mut files);
    Modules::new(&files)
});

/// Adds the module and the text of each file below `folder`, except for the tests.
fn collect_files(folder: &Path, module: &str, files: &mut Vec<(String, String)>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let module = match path.file_stem().unwrap().to_str().unwrap() {
            "tests" => continue,
            "mod" => module.to_string(),
            name => joined(module, name),
        };
        if path.is_dir() {
            collect_files(&path, &module, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push((module, std::fs::read_to_string(&path).unwrap()));
        }
    }
}

fn joined(module: &str, name: &str) -> String {
    if module.is_empty() { name.to_string() } else { format!("{module}::{name}") }
}

fn parent_of(path: &str) -> &str {
    path.rsplit_once("::").map_or("", |(parent, _)| parent)
}

fn first_name(path: &str) -> &str {
    path.split_once("::").map_or(path, |(first, _)| first)
}

/// The child of `parent` that `path` lies in, if any.
fn child_of<'a>(parent: &str, path: &'a str) -> Option<&'a str> {
    Some(first_name(path.strip_prefix(parent)?.strip_prefix("::")?))
}

/// A path that a file spells out, and the name that it has there if it is imported.
struct Reference {
    path: String,
    imported_as: Option<String>,
}

/// The paths of a `use` tree such as `a::{self, b::C as D}`, each with the name that it brings in.
fn imports(tree: &str) -> Vec<(String, String)> {
    let mut prefixes = vec![String::new()];
    let mut found = Vec::new();
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let text = piece.trim_end_matches(['{', '}', ',']).trim();
        let path = format!("{}{text}", prefixes.last().unwrap());
        if piece.ends_with('{') {
            prefixes.push(path);
        } else if !text.is_empty() {
            let (path, alias) = path.split_once(" as ").unwrap_or((&path, ""));
            let path = path.trim_end_matches("::self");
            let name = if alias.is_empty() { path.rsplit("::").next().unwrap() } else { alias };
            found.push((path.to_string(), name.to_string()));
        }
        if piece.ends_with('}') {
            prefixes.pop();
        }
    }
    found
}

/// `path`, as it is written in `module`, from the root of the crate.
fn from_root(module: &str, path: &str) -> String {
    path.split("::").fold(module.to_string(), |so_far, name| match name {
        "crate" => String::new(),
        "super" => parent_of(&so_far).to_string(),
        "self" => so_far,
        _ => joined(&so_far, name),
    })
}

/// A path into another crate comes out as an item of `module` itself, and so leads nowhere else.
fn references(module: &str, text: &str) -> Vec<Reference> {
    static IGNORED: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?ms)^#\[cfg\(test\)\]\s+mod tests \{.*?^\}|^ *//.*?$").unwrap()
    });
    static PATHS: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?m)^ *(?:pub\S* )?use ([^;]+);|\b(?:crate|super)(?:::\w+)+").unwrap()
    });
    let mut found = Vec::new();
    for captures in PATHS.captures_iter(&IGNORED.replace_all(text, "")) {
        match captures.get(1) {
            Some(tree) => found.extend(imports(tree.as_str()).into_iter().map(|(path, name)| {
                Reference { path: from_root(module, &path), imported_as: Some(name) }
            })),
            None => {
                found.push(Reference { path: from_root(module, &captures[0]), imported_as: None })
            }
        }
    }
    found
}

/// Who uses whom.
type Uses<'a> = BTreeSet<(&'a str, &'a str)>;

/// The references of each module that has a file.
struct Modules(BTreeMap<String, Vec<Reference>>);

impl Modules {
    fn new(files: &[(String, String)]) -> Self {
        Self(
            files.iter().map(|(module, text)| (module.clone(), references(module, text))).collect(),
        )
    }

    /// The module that defines what `path` names. Re-exports by name are followed.
    fn home<'a>(&'a self, path: &'a str) -> &'a str {
        let mut module = path;
        while !module.is_empty() && !self.0.contains_key(module) {
            module = parent_of(module);
        }
        let (Some(name), Some(references)) = (child_of(module, path), self.0.get(module)) else {
            return module;
        };
        let is_its_import = |import: &&Reference| {
            import.imported_as.as_deref() == Some(name) && import.path != path
        };
        references.iter().find(is_its_import).map_or(module, |import| self.home(&import.path))
    }

    /// The uses among `folder` and the modules below it. A module counts as using its children.
    fn uses_within(&self, folder: &str) -> Uses<'_> {
        let mut uses = Uses::new();
        for (module, references) in &self.0 {
            uses.insert((parent_of(module), module));
            uses.extend(references.iter().map(|used| (module.as_str(), self.home(&used.path))));
        }
        let is_within = |module: &str| module == folder || child_of(folder, module).is_some();
        uses.retain(|&(user, used)| user != used && is_within(user) && is_within(used));
        uses
    }

    /// The uses among the children of `folder`, each taken with all that lies below it.
    fn uses_among_children(&self, folder: &str) -> Uses<'_> {
        let uses = self.uses_within(folder).into_iter();
        uses.filter_map(|(user, used)| child_of(folder, user).zip(child_of(folder, used)))
            .filter(|(user, used)| user != used)
            .collect()
    }

    /// Where the children of `folder` depart from `order`. The folder's own file stands above them.
    fn faults_of_order(&self, folder: &str, order: &[&str]) -> Vec<String> {
        let children: BTreeSet<&str> =
            self.0.keys().filter_map(|module| child_of(folder, module)).collect();
        let listed = order.iter().copied().collect();
        let strays = children.symmetric_difference(&listed);
        let mut faults: Vec<String> =
            strays.map(|child| format!("{folder}::{child} is not both listed and there")).collect();
        let rank = |module: &str| {
            let child = child_of(folder, module);
            order.iter().position(|&name| Some(name) == child).unwrap_or(order.len())
        };
        let upward =
            self.uses_within(folder).into_iter().filter(|&(user, used)| rank(used) > rank(user));
        faults.extend(upward.map(|(user, used)| format!("{user} uses {used}")));
        faults
    }
}

fn leads_to<'a>(uses: &Uses<'a>, start: &'a str, goal: &str) -> bool {
    let mut seen = BTreeSet::from([start]);
    let mut waiting = vec![start];
    while let Some(next) = waiting.pop() {
        let onward = uses.iter().filter(|&&(user, used)| user == next && seen.insert(used));
        waiting.extend(onward.map(|&(_, used)| used));
    }
    seen.contains(goal)
}

/// Each use that is part of a circle.
fn in_circles(uses: &Uses) -> Vec<String> {
    let circular = uses.iter().filter(|(user, used)| leads_to(uses, used, user));
    circular.map(|(user, used)| format!("{user} uses {used}")).collect()
}

#[track_caller]
fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn no_part_reaches_against_the_layers() {
    let mut faults = Vec::new();
    for (part, allowed) in LAYERS {
        assert!(SOURCES.0.contains_key(part), "there is no part `{part}`");
        for (module, references) in SOURCES.0.iter().filter(|(name, _)| first_name(name) == part) {
            for Reference { path, .. } in references {
                let other = first_name(path);
                if other != part && !BASICS.contains(&other) && !allowed.contains(&other) {
                    faults.push(format!("{module} uses {path}"));
                }
            }
        }
    }
    assert_none(&faults);
}

#[test]
fn no_layer_but_render_draws_with_plotters() {
    let mut files = Vec::new();
    for (part, _) in LAYERS.into_iter().filter(|&(part, _)| part != "render") {
        collect_files(&project_path("src").join(part), part, &mut files);
    }
    let drawing = files.into_iter().filter(|(_, text)| text.contains("plotters::"));
    assert_none(&drawing.map(|(module, _)| module).collect::<Vec<_>>());
}

#[test]
fn each_floor_of_the_methods_uses_only_those_below() {
    assert_none(&SOURCES.faults_of_order("methods", &FLOORS));
}

#[test]
fn no_floor_of_the_methods_has_a_circle() {
    let mut faults = Vec::new();
    // `api` is left out, since its public types refer to one another.
    for floor in FLOORS.into_iter().filter(|&floor| floor != "api") {
        let circular = in_circles(&SOURCES.uses_among_children(&joined("methods", floor)));
        faults.extend(circular.iter().map(|fault| format!("in {floor}, {fault}")));
    }
    assert_none(&faults);
}

#[test]
fn the_reader_runs_one_way() {
    assert_none(&SOURCES.faults_of_order("data::read", &READER));
    assert_none(&in_circles(&SOURCES.uses_within("data::read")));
}

fn modules(files: &[(&str, &str)]) -> Modules {
    let files: Vec<_> = files.iter().map(|&(module, text)| (module.into(), text.into())).collect();
    Modules::new(&files)
}

#[test]
fn paths_are_read_from_the_code_but_not_from_comments_or_tests() {
    let text = "use super::{b::{self, B as Other},\n    c};\n\
        /// See [`crate::comment`].\n\
        #[cfg(test)]\nmod tests {\n    use crate::test;\n}\n\
        fn f() { crate::d::g(super::super::E) }\n";
    let paths: Vec<String> = references("top::a", text).into_iter().map(|used| used.path).collect();
    assert_eq!(paths, ["top::b", "top::b::B", "top::c", "d::g", "E"]);
}

#[test]
fn a_circle_is_found_through_a_re_export() {
    let modules = modules(&[
        ("top", "pub use a::A;"),
        ("top::a", "use super::b::inner::B;"),
        ("top::b", ""),
        ("top::b::inner", "use crate::top::A;"),
        ("top::c", "use super::A;"),
    ]);
    assert_eq!(in_circles(&modules.uses_among_children("top")), ["a uses b", "b uses a"]);
    assert_eq!(modules.faults_of_order("top", &["a", "b", "c"]), ["top::a uses top::b::inner"]);
}

#[test]
fn a_child_that_uses_its_parent_or_is_not_listed_is_found() {
    let modules = modules(&[("top", "struct T;"), ("top::a", "use super::T;"), ("top::b", "")]);
    assert_eq!(in_circles(&modules.uses_within("top")), ["top uses top::a", "top::a uses top"]);
    assert!(modules.uses_among_children("top").is_empty());
    assert_eq!(
        modules.faults_of_order("top", &["a"]),
        ["top::b is not both listed and there", "top::a uses top"]
    );
}
