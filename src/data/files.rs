//! Reading input files, and writing files whole.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions, Permissions};

use crate::base::budget::Budget;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::nearest;

/// The folder that paths inside the file are relative to.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// A folder that the system accepts: the empty path stands for the current one.
pub fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

pub fn read_script(path: &Path) -> Result<String> {
    script_text(read(path, limits::SCRIPT_BYTES, &Budget::default())?, &path.to_string_lossy())
}

pub fn script_text(bytes: Vec<u8>, name: &str) -> Result<String> {
    String::from_utf8(bytes).map_err(|_| {
        Error::new(format!("`{name}` is not UTF-8 text")).hint("save the script as UTF-8")
    })
}

pub fn read(path: &Path, most_bytes: u64, budget: &Budget) -> Result<Vec<u8>> {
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
        bail!(
            "`{name}` is not an ordinary file";
            "give the name of a file, not of a folder or a device"
        );
    }
    require_within(metadata.len(), most_bytes, &name)?;
    budget.require(metadata.len() as usize)?;
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)
        .and_then(|file| file.take(most_bytes + 1).read_to_end(&mut bytes))
        .map_err(failure)?;
    require_within(bytes.len() as u64, most_bytes, &name)?;
    Ok(bytes)
}

/// Like [`read`], but it also takes a pipe, such as the shell makes of `<(command)`.
pub fn read_file_or_pipe(path: &Path, most_bytes: u64, budget: &Budget) -> Result<Vec<u8>> {
    #[cfg(unix)]
    if path
        .metadata()
        .is_ok_and(|found| std::os::unix::fs::FileTypeExt::is_fifo(&found.file_type()))
    {
        let name = path.to_string_lossy();
        let pipe = File::open(path)
            .map_err(|error| Error::new(format!("cannot read `{name}`: {error}")))?;
        return read_all(pipe, most_bytes, &name, budget);
    }
    read(path, most_bytes, budget)
}

/// Reads a source whose length is not known beforehand.
pub fn read_all(
    source: impl Read,
    most_bytes: u64,
    name: &str,
    budget: &Budget,
) -> Result<Vec<u8>> {
    let bytes = budget
        .written(|buffer| io::copy(&mut source.take(most_bytes + 1), buffer).map(drop))
        .map_err(|error| error.within(format!("cannot read `{name}`")))?;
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
    let name = Path::new(path.file_name().unwrap_or_default());
    Dir::open_ambient_dir(or_current(folder_of(path)), ambient_authority())
        .and_then(|folder| write_whole_in(&folder, name, contents))
        .map_err(|error| cannot_write(path, &error))
}

/// The same for a path inside `folder`, which neither `..` nor a link can leave.
pub fn write_whole_in(folder: &Dir, path: &Path, contents: &[u8]) -> io::Result<()> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);
    let permissions = folder.metadata(path).ok().map(|old| old.permissions());
    // Renaming would replace the file whatever its permissions say.
    if permissions.as_ref().is_some_and(Permissions::readonly) {
        return Err(io::ErrorKind::ReadOnlyFilesystem.into());
    }
    let (draft, mut file) = loop {
        let number = WRITES.fetch_add(1, Ordering::Relaxed);
        let draft = path.with_file_name(format!(".sezon{}_{number}", std::process::id()));
        match folder.open_with(&draft, OpenOptions::new().write(true).create_new(true)) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            opened => break (draft, opened?),
        }
    };
    let finish = move || {
        file.write_all(contents)?;
        permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
        file.sync_all()
    };
    finish()
        .and_then(|()| folder.rename(&draft, folder, path))
        .inspect_err(|_| _ = folder.remove_file(&draft))
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Error {
    let path = path.display();
    match error.kind() {
        io::ErrorKind::ReadOnlyFilesystem => {
            Error::new(format!("`{path}` is read-only, so it will not be replaced"))
                .hint("choose another name, or allow writing to it")
        }
        kind => Error::new(format!("cannot write `{path}`: {kind}")),
    }
}
