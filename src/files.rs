//! Reading input files, and writing files whole.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::error::{Error, Result, bail};
use crate::limits;
use crate::words::nearest;

/// The folder that paths inside the file are relative to.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// A folder that the system accepts: the empty path stands for the current one.
pub fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

pub fn read_script(path: &Path) -> Result<String> {
    script_text(read(path, limits::SCRIPT_BYTES)?, &path.to_string_lossy())
}

pub fn script_text(bytes: Vec<u8>, name: &str) -> Result<String> {
    String::from_utf8(bytes).map_err(|_| {
        Error::new(format!("`{name}` is not UTF-8 text")).hint("save the script as UTF-8")
    })
}

pub fn read(path: &Path, most_bytes: u64) -> Result<Vec<u8>> {
    let name = path.to_string_lossy();
    let failure = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => {
            Error::new(format!("the file `{name}` does not exist")).hint(similar_file(path))
        }
        _ => Error::new(format!("cannot read `{name}`: {error}")),
    };
    let metadata = path.metadata().map_err(failure)?;
    // A device or a pipe could keep the run waiting for ever.
    if !metadata.is_file() {
        bail!("`{name}` is not an ordinary file"; "give the name of a file, not of a folder or a device");
    }
    require_within(metadata.len(), most_bytes, &name)?;
    read_all(File::open(path).map_err(failure)?, most_bytes, &name)
}

pub fn read_all(source: impl Read, most_bytes: u64, name: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = source.take(most_bytes + 1).read_to_end(&mut bytes);
    outcome.map_err(|error| Error::new(format!("cannot read `{name}`: {error}")))?;
    require_within(bytes.len() as u64, most_bytes, name)?;
    Ok(bytes)
}

fn require_within(bytes: u64, most_bytes: u64, name: &str) -> Result<()> {
    if bytes > most_bytes {
        bail!("`{name}` is larger than the limit of {} MB", most_bytes >> 20);
    }
    Ok(())
}

fn similar_file(path: &Path) -> String {
    let entries =
        or_current(folder_of(path)).read_dir().into_iter().flatten().flatten().take(10_000);
    let names: Vec<String> =
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    match nearest(&wanted, names.iter().map(String::as_str)) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "check the name; a path in a script is relative to that script's folder".into(),
    }
}

/// Writes beside `path` and then renames, so that an interrupted write leaves the old file whole.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> io::Result<()> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.prefix(".sezon").tempfile_in(or_current(folder_of(path)))?;
        file.write_all(contents)?;
        if let Ok(old) = path.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file().sync_all()?;
        file.persist(path)?;
        Ok(())
    };
    write()
        .map_err(|error| Error::new(format!("cannot write `{}`: {}", path.display(), error.kind())))
}
