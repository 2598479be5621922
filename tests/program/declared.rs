//! What the standard library declares, for the tests that cover every command.

use std::path::Path;
use std::sync::LazyLock;

use serde_json::Value as Json;
use sezon::session::{Session, Settings};

static LIBRARY: LazyLock<Json> =
    LazyLock::new(|| serde_json::from_str(&session_in(Path::new("")).declarations()).unwrap());

/// The tests themselves run side by side, so each session has one thread.
pub fn session_in(folder: &Path) -> Session {
    let mut settings = Settings::default();
    (settings.output_folder, settings.threads, settings.embeds_plots) =
        (folder.into(), Some(1), true);
    // The snapshots were taken with this seed.
    settings.seed = 0;
    Session::new(settings).unwrap()
}

pub fn items(list: &Json) -> &[Json] {
    list.as_array().unwrap()
}

pub fn name(declared: &Json) -> &str {
    declared["name"].as_str().unwrap()
}

pub fn commands() -> &'static [Json] {
    items(&LIBRARY["commands"])
}

pub fn types() -> &'static [Json] {
    items(&LIBRARY["types"])
}

/// The type, its parent, and so on. It is empty unless the name is that of a result.
pub fn lineage(type_name: &str) -> Vec<&'static Json> {
    let find = |wanted: &str| types().iter().find(|declared| name(declared) == wanted);
    std::iter::successors(find(type_name), |declared| find(declared["parent"].as_str()?)).collect()
}

pub fn descends_from(type_name: &str, ancestor: &str) -> bool {
    lineage(type_name).into_iter().any(|declared| name(declared) == ancestor)
}

/// The inherited ones come first.
pub fn fields(type_name: &str) -> Vec<&'static Json> {
    lineage(type_name).into_iter().rev().flat_map(|declared| items(&declared["fields"])).collect()
}

/// Whether one of the alternatives is this simple type or this result, or an ancestor of it.
pub fn accepts(alternatives: &Json, type_name: &str) -> bool {
    items(alternatives).iter().any(|one| match one["kind"].as_str().unwrap() {
        "Named" => descends_from(type_name, name(one)),
        kind => kind == type_name,
    })
}
