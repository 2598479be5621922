//! Between sources and the addresses that an editor can open.

use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::data::files;
use crate::source::diagnostics::Source;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

pub fn path_of(uri: &str) -> Option<PathBuf> {
    let path = percent_decode_str(uri.strip_prefix("file://")?).decode_utf8().ok()?;
    Some(match path.strip_prefix('/') {
        Some(from_drive) if cfg!(windows) => from_drive.into(),
        Some(_) => PathBuf::from(&*path),
        // It names another machine.
        None => format!("//{path}").into(),
    })
}

/// The standard library is inside the program, so the editor is shown a copy in the user's cache.
pub fn uri_of(source: &Source) -> Option<String> {
    let path = match source.is_library {
        true => copy_of_library(source)?,
        false => std::path::absolute(&source.name).ok().filter(|path| path.is_file())?,
    };
    let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    Some(format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)))
}

pub fn is_copy_of_library(path: &Path) -> bool {
    library_folder().is_some_and(|folder| path.starts_with(folder))
}

fn library_folder() -> Option<PathBuf> {
    Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("sezon").join("stdlib"))
}

fn copy_of_library(source: &Source) -> Option<PathBuf> {
    let path = library_folder()?.join(&source.name);
    if std::fs::read_to_string(&path).ok().as_ref() != Some(&source.text) {
        std::fs::create_dir_all(files::folder_of(&path)).ok()?;
        files::write_whole(&path, source.text.as_bytes()).ok()?;
    }
    Some(path)
}
