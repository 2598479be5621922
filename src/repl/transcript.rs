//! The inputs that succeeded, and the script that `:save` makes of them.

use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result, bail};
use crate::data::files;
use crate::session::Input;
use crate::syntax::{Token, lex, quote, unescape};

pub struct Transcript {
    inputs: Vec<Input>,
    /// Files that this session saved, and so may replace.
    saved: Vec<PathBuf>,
}

impl Transcript {
    pub fn new(inputs: Vec<Input>) -> Self {
        Self { inputs, saved: Vec::new() }
    }

    pub fn add(&mut self, input: Input) {
        if !input.text.trim().is_empty() {
            self.inputs.push(input);
        }
    }

    pub fn save(&mut self, path: &Path) -> Result<PathBuf> {
        let path = if path.extension().is_some() {
            path.to_path_buf()
        } else {
            path.with_extension("szn")
        };
        if path.exists() && !self.saved.contains(&path) {
            bail!(
                "`{}` exists already", path.display();
                "choose another name, or delete that file first"
            );
        }
        let folder = files::or_current(files::folder_of(&path)).canonicalize();
        let folder = folder.map_err(|error| {
            Error::new(format!("cannot write `{}`: {}", path.display(), error.kind()))
        })?;
        let script: String =
            self.inputs.iter().map(|input| standalone(input, &folder) + "\n").collect();
        files::write_whole(&path, script.as_bytes())?;
        self.saved.push(path.clone());
        Ok(path)
    }
}

/// The input with its last `;`, and with the files that it names as seen from `folder`.
fn standalone(input: &Input, folder: &Path) -> String {
    let mut text = input.text.trim_start_matches('\u{feff}').trim_end().to_string();
    let original = text.clone();
    let tokens = lex(&original, 0).0;
    if let Some((_, last)) = tokens.last().filter(|(token, _)| *token != Token::Symbol(";")) {
        text.insert(last.end, ';');
    }
    let Some(own_folder) = files::or_current(&input.folder)
        .canonicalize()
        .ok()
        .filter(|elsewhere| elsewhere != folder)
    else {
        return text;
    };
    for end in (1..=tokens.len()).rev() {
        let [
            before @ ..,
            (Token::TextOpen, open),
            (Token::TextPiece(piece), _),
            (Token::TextClose, close),
        ] = &tokens[..end]
        else {
            continue;
        };
        let reader =
            before.iter().rev().map(|(token, _)| token).find(|token| **token != Token::Symbol("("));
        if let Some(Token::Name("load") | Token::Keyword("import")) = reader {
            let target = own_folder.join(unescape(piece));
            let path = target.strip_prefix(folder).unwrap_or(&target);
            text.replace_range(open.start..close.end, &quote(&path.to_string_lossy()));
        }
    }
    text
}
