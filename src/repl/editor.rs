//! Where the REPL's lines come from: rustyline at a terminal, plain reading from a pipe.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;
use std::rc::Rc;

use etcetera::BaseStrategy;
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use super::completion::complete;
use super::highlight::highlight;
use crate::assist::Completion;
use crate::base::error::{Error, Result};
use crate::base::limits::SCRIPT_BYTES;
use crate::session::Session;
use crate::session::console::allows_colour;

pub enum Line {
    Text(String),
    /// Ctrl-C.
    Cancelled,
    End,
}

pub struct Lines {
    editor: Option<Editor<Helper, FileHistory>>,
    history: Option<PathBuf>,
}

fn history_file() -> Option<PathBuf> {
    if let Some(given) = std::env::var_os("SEZON_HISTORY").filter(|path| !path.is_empty()) {
        return Some(given.into());
    }
    let folders = etcetera::choose_base_strategy().ok()?;
    // Windows has no folder for state, and keeps it with the caches.
    Some(folders.state_dir().unwrap_or_else(|| folders.cache_dir()).join("sezon/history"))
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot read the input: {error}"))
}

impl Lines {
    pub fn open(session: Rc<RefCell<Session>>) -> Result<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self { editor: None, history: None });
        }
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .max_history_size(10_000)
            .map_err(unreadable)?;
        let mut editor = Editor::with_config(config.build()).map_err(unreadable)?;
        editor.set_helper(Some(Helper { session, has_colour: allows_colour(&io::stdout()) }));
        let history = history_file();
        if let Some(path) = &history {
            // History is a convenience: the REPL works on without it.
            let _ = std::fs::create_dir_all(crate::data::files::folder_of(path));
            let _ = editor.load_history(path);
        }
        Ok(Self { editor: Some(editor), history })
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    pub fn next(&mut self, continues: bool) -> Result<Line> {
        let Some(editor) = &mut self.editor else {
            let mut line = Vec::new();
            let length = io::stdin()
                .lock()
                .take(SCRIPT_BYTES + 2)
                .read_until(b'\n', &mut line)
                .map_err(unreadable)?;
            return Ok(if length == 0 {
                Line::End
            } else {
                Line::Text(String::from_utf8_lossy(&line).trim_end_matches(['\r', '\n']).into())
            });
        };
        match editor.readline(if continues { "  ...> " } else { "sezon> " }) {
            Ok(line) => Ok(Line::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            // Bytes that are not UTF-8 must not end the session.
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Ok(Line::Cancelled)
            }
            Err(error) => Err(unreadable(error)),
        }
    }

    pub fn remember(&mut self, entry: &str) {
        if let Some(editor) = &mut self.editor
            && let (Ok(true), Some(path)) = (editor.add_history_entry(entry), &self.history)
        {
            let _ = editor.append_history(path);
        }
    }
}

struct Helper {
    session: Rc<RefCell<Session>>,
    has_colour: bool,
}

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        match self.session.borrow().with_context(|context| complete(context, &line[..cursor])) {
            Completion::Words(start, words) => {
                Ok((start, words.into_iter().map(|word| word.text).collect()))
            }
            Completion::Files => {
                let (start, files) = FilenameCompleter::new().complete_path(line, cursor)?;
                Ok((start, files.into_iter().map(|file| file.replacement).collect()))
            }
        }
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if self.has_colour {
            highlight(line, self.session.borrow().checker()).into()
        } else {
            line.into()
        }
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.has_colour && kind != CmdKind::MoveCursor
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::validate::Validator for Helper {}

impl rustyline::Helper for Helper {}
