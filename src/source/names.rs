//! Which words a script can use as names.

use unicode_ident::{is_xid_continue, is_xid_start};

pub const KEYWORDS: [&str; 17] = [
    "and",
    "assert",
    "else",
    "false",
    "fn",
    "for",
    "if",
    "import",
    "in",
    "let",
    "not",
    "or",
    "print",
    "replicate",
    "return",
    "true",
    "try",
];

pub fn is_name(text: &str) -> bool {
    text.starts_with(|first| first == '_' || is_xid_start(first))
        && text.chars().all(is_xid_continue)
        && !KEYWORDS.contains(&text)
}

/// `All-items` becomes `All_items`, and `10y` becomes `_10y`.
pub fn variable_name(column: &str) -> String {
    let words: Vec<&str> =
        column.split(|c| !is_xid_continue(c)).filter(|word| !word.is_empty()).collect();
    let name = words.join("_");
    if is_name(&name) { name } else { format!("_{name}") }
}

/// What a suggested command calls a series of this name.
pub fn name_or_y(name: &str) -> &str {
    if is_name(name) { name } else { "y" }
}
