//! All that a script can do to the world: read files, and write results into one folder.

use std::collections::HashSet;
use std::io::IsTerminal;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use crate::error::{Error, Result, bail};
use crate::numeric::monte_carlo::Engine;
use crate::{files, limits};

#[derive(Default)]
pub struct Host {
    pub engine: Engine,
    /// A plot with no file name goes only into the report that is being made.
    pub embeds_plots: bool,
    output_folder: PathBuf,
    standard_input: OnceLock<Result<Vec<u8>>>,
    record: Mutex<Record>,
}

#[derive(Default)]
struct Record {
    /// With links resolved.
    read: HashSet<PathBuf>,
    /// Relative to the output folder.
    written: HashSet<PathBuf>,
}

impl Host {
    pub fn new(engine: Engine, output_folder: PathBuf) -> Self {
        Self { engine, output_folder, ..Self::default() }
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps the run from writing over `path`.
    pub fn protect(&self, path: &Path) {
        self.record().read.extend(path.canonicalize());
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        if path == Path::new("-") {
            if std::io::stdin().is_terminal() {
                bail!("`-` is standard input, but nothing is piped in"; "give a file's name");
            }
            return self
                .standard_input
                .get_or_init(|| {
                    files::read_all(std::io::stdin(), limits::DATA_FILE_BYTES, "standard input")
                })
                .clone();
        }
        self.protect(path);
        files::read(path, limits::DATA_FILE_BYTES)
    }

    /// A file name made from `words` that this run has not written yet.
    pub fn unused_name(&self, words: &str, extension: &str) -> String {
        let words: Vec<&str> =
            words.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let stem: String = if words.is_empty() {
            "result".into()
        } else {
            words.join("_").chars().take(60).collect()
        };
        let mut record = self.record();
        let mut name = format!("{stem}.{extension}");
        for number in 2.. {
            if record.written.insert(PathBuf::from(&name)) {
                break;
            }
            name = format!("{stem}_{number}.{extension}");
        }
        name
    }

    /// Gives the path as the user would reach it. `extensions` are those that suit the contents.
    pub fn write(&self, name: &str, extensions: &[&str], contents: &[u8]) -> Result<PathBuf> {
        let outside = || {
            Error::new(format!("`{name}` is outside the output folder"))
                .hint("a script writes only inside it: give a plain name, and choose the folder with `--out DIR`")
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
        if !relative
            .extension()
            .is_some_and(|own| extensions.iter().any(|allowed| own.eq_ignore_ascii_case(allowed)))
        {
            let endings = crate::words::listed(
                extensions.iter().map(|extension| format!("`.{extension}`")),
                "or",
            );
            bail!("cannot write this result to `{name}`"; "the file's name must end in {endings}");
        }

        let failure = |error: std::io::Error| {
            Error::new(format!("cannot write `{name}` in the output folder: {}", error.kind()))
        };
        let root = files::or_current(&self.output_folder);
        std::fs::create_dir_all(root).map_err(failure)?;
        let root = root.canonicalize().map_err(failure)?;
        // One step at a time, so that no folder is made beyond a link that leads outside.
        let mut target = root.clone();
        for part in &relative {
            std::fs::create_dir_all(&target).map_err(failure)?;
            target.push(part);
            if target.is_symlink() {
                target = target
                    .canonicalize()
                    .ok()
                    .filter(|real| real.starts_with(&root))
                    .ok_or_else(outside)?;
            }
        }
        if target.extension() != relative.extension() {
            bail!("`{name}` is a link to a file of another kind"; "choose another name");
        }
        if self.record().read.contains(&target.canonicalize().unwrap_or_else(|_| target.clone())) {
            bail!("`{name}` was read by this script, so it will not be overwritten"; "choose another name");
        }
        files::write_whole(&target, contents)?;
        self.record().written.insert(relative.clone());
        Ok(self.output_folder.join(relative))
    }
}
