//! All that a script can do to the world: read files, and write results into one folder.

use std::collections::{HashMap, HashSet};
use std::io::{ErrorKind, IsTerminal};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use cap_std::ambient_authority;
use cap_std::fs::Dir;

use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::data::files;
use crate::numeric::monte_carlo::Engine;

#[derive(Default)]
pub struct Host {
    pub engine: Engine,
    /// A plot with no file name goes only into the report or the notebook that is being made.
    pub embeds_plots: bool,
    output_folder: PathBuf,
    standard_input: OnceLock<Result<Arc<Vec<u8>>>>,
    record: Mutex<Record>,
}

#[derive(Default)]
struct Record {
    /// With links resolved.
    read: HashSet<PathBuf>,
    /// Relative to the output folder, each under its name in lower case, which is all that some systems see.
    written: HashMap<String, String>,
}

impl Host {
    pub fn new(engine: Engine, output_folder: PathBuf) -> Self {
        Self { engine, output_folder, ..Self::default() }
    }

    /// What `load "-"` reads in place of the process's standard input.
    pub fn set_standard_input(&mut self, contents: Result<Vec<u8>>) {
        self.standard_input = OnceLock::from(contents.map(Arc::new));
    }

    /// Forgets which files have been read and written.
    pub fn forget_files(&mut self) {
        self.record = Mutex::default();
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps the run from writing over `path`.
    pub fn protect(&self, path: &Path) {
        self.record().read.extend(path.canonicalize());
    }

    /// A script may not wait on a named pipe, but the user's own command line may.
    pub fn read(&self, path: &Path, may_be_pipe: bool) -> Result<Arc<Vec<u8>>> {
        let most_bytes = limits::DATA_FILE_BYTES;
        let budget = self.engine.budget();
        if path == Path::new("-") {
            if self.standard_input.get().is_none() && std::io::stdin().is_terminal() {
                bail!("`-` is standard input, but nothing is piped in"; "give a file's name");
            }
            let read = || files::read_all(std::io::stdin(), most_bytes, "standard input", budget);
            return self.standard_input.get_or_init(|| read().map(Arc::new)).clone();
        }
        self.protect(path);
        let read = if may_be_pipe { files::read_file_or_pipe } else { files::read };
        read(path, most_bytes, budget).map(Arc::new)
    }

    /// A file name made from `words` that every system accepts, and that this run has not written yet.
    pub fn unused_name(&self, words: &str, extension: &str) -> String {
        let words: Vec<&str> =
            words.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let stem: String = if words.is_empty() {
            "result".into()
        } else {
            words.join("_").chars().take(60).collect()
        };
        let mut record = self.record();
        let mut name = format!("{stem}{}.{extension}", if is_device(&stem) { "_1" } else { "" });
        for number in 2.. {
            if !record.written.contains_key(&name.to_lowercase()) {
                break;
            }
            name = format!("{stem}_{number}.{extension}");
        }
        record.written.insert(name.to_lowercase(), name.clone());
        name
    }

    /// Why a file that a script names would give trouble on another system, if it would.
    pub fn trouble_with_name(&self, name: &str) -> Option<String> {
        let parts = || name.split(std::path::is_separator).filter(|&part| part != ".");
        let plain_name = parts().collect::<Vec<_>>().join("/");
        let twin = self.record().written.get(&plain_name.to_lowercase()).cloned();
        if let Some(twin) = twin.filter(|twin| *twin != plain_name) {
            return Some(format!(
                "`{name}` and `{twin}` are one file on Windows and macOS; choose names that \
                 differ in more than case"
            ));
        }
        let is_forbidden = |part: &str| {
            is_device(part.split('.').next().unwrap_or(part))
                || part.ends_with(['.', ' '])
                || part.contains(|c: char| c.is_control() || "<>:\"\\|?*".contains(c))
        };
        parts().any(is_forbidden).then(|| {
            format!(
                "Windows does not allow a file called `{name}`; choose another name if you will \
             share it"
            )
        })
    }

    /// Gives the path as the user would reach it. `extensions` are those that suit the contents.
    pub fn write(&self, name: &str, extensions: &[&str], contents: &[u8]) -> Result<PathBuf> {
        let outside = || {
            Error::new(format!("`{name}` is outside the output folder")).hint(
                "a script writes only inside it: give a plain name, and choose the folder \
                     with `--out DIR`",
            )
        };
        let mut relative = PathBuf::new();
        for component in Path::new(name).components() {
            match component {
                Component::Normal(part) => relative.push(part),
                Component::CurDir => {}
                Component::ParentDir | Component::RootDir | Component::Prefix(_) => {
                    return Err(outside());
                }
            }
        }
        if !relative.extension().is_some_and(|given| {
            extensions.iter().any(|allowed| given.eq_ignore_ascii_case(allowed))
        }) {
            let endings = crate::base::words::listed(
                extensions.iter().map(|extension| format!("`.{extension}`")),
                "or",
            );
            bail!("cannot write this result to `{name}`"; "the file's name must end in {endings}");
        }

        let failure = |error: std::io::Error| match error.kind() {
            // The folder's own refusal to be left, which comes without the system's code.
            ErrorKind::PermissionDenied if error.raw_os_error().is_none() => outside(),
            _ => files::cannot_write(Path::new(name), &error),
        };
        let root = files::or_current(&self.output_folder);
        std::fs::create_dir_all(root).map_err(failure)?;
        let root = root.canonicalize().map_err(failure)?;
        let target = with_links_followed(&root, &relative).ok_or_else(outside)?;
        if target.extension() != relative.extension() {
            bail!("`{name}` is a link to a file of another kind"; "choose another name");
        }
        if self.record().read.contains(&root.join(&target)) {
            bail!(
                "`{name}` was read by this script, so it will not be overwritten";
                "choose another name"
            );
        }
        // Through this handle nothing leads outside, even if a link has changed since it was followed.
        let folder = Dir::open_ambient_dir(&root, ambient_authority()).map_err(failure)?;
        folder.create_dir_all(files::folder_of(&target)).map_err(failure)?;
        files::write_whole_in(&folder, &target, contents).map_err(failure)?;
        let written = relative.to_string_lossy().into_owned();
        self.record().written.insert(written.to_lowercase(), written);
        Ok(self.output_folder.join(relative))
    }
}

/// Where `relative` really lies in `root`. `None` if a link leads outside, or nowhere.
fn with_links_followed(root: &Path, relative: &Path) -> Option<PathBuf> {
    let existing =
        relative.ancestors().find(|start| root.join(start).symlink_metadata().is_ok())?;
    let mut real = root.join(existing).canonicalize().ok()?;
    real.extend(relative.strip_prefix(existing).ok()?);
    real.strip_prefix(root).ok().map(Path::to_path_buf)
}

/// Windows keeps these names for devices, whatever extension follows.
fn is_device(stem: &str) -> bool {
    matches!(
        stem.trim_end().to_ascii_uppercase().as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'0'..=b'9']
            | [b'L', b'P', b'T', b'0'..=b'9']
    )
}
