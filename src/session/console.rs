//! Results to standard output; errors, warnings and progress to standard error.

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};

use crate::base::budget::Budget;
use crate::base::error::{Error, Kind, Result};
use crate::base::limits::ERRORS_SHOWN;
use crate::source::diagnostics::{Sources, plain_error};

use crate::base::words::printable;
use crate::render::document::Document;
use crate::render::{latex, markdown, text};
use crate::run::Event;
use crate::session::Failure;

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// Reports to read
    Text,
    /// One line of JSON for each value
    Json,
    /// Reports as Markdown
    Markdown,
    /// Reports as LaTeX, with booktabs
    Latex,
}

/// The program's exit statuses.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Status {
    Success = 0,
    Failed = 1,
    Refused = 2,
    Interrupted = 130,
}

pub fn allows_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && !anstyle_query::no_color() && anstyle_query::term_supports_color()
}

pub struct Console {
    format: Format,
    /// Whether the last thing shown had several lines; `None` if nothing was.
    last_was_long: Option<bool>,
    warned: HashSet<String>,
    /// What must still be written to end the output.
    closing: &'static str,
    /// The reader of standard output has gone, which ends the run quietly.
    pub is_closed: bool,
    /// This is the budget of the run whose values it shows.
    pub budget: Budget,
}

impl Console {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            last_was_long: None,
            warned: HashSet::new(),
            closing: "",
            is_closed: false,
            budget: Budget::default(),
        }
    }

    /// What follows needs no blank line before it, and may repeat a warning.
    pub fn start_afresh(&mut self) {
        self.last_was_long = None;
        self.warned.clear();
    }

    pub fn write(&mut self, text: impl AsRef<[u8]>) -> Result<()> {
        let mut output = io::stdout().lock();
        output.write_all(text.as_ref()).and_then(|()| output.flush()).map_err(|error| {
            self.is_closed = error.kind() == io::ErrorKind::BrokenPipe;
            Error::of_kind(Kind::Interrupt, format!("cannot write the output: {error}"))
        })
    }

    pub fn show(&mut self, document: &Document) -> Result<()> {
        if self.format == Format::Latex && self.closing.is_empty() {
            self.closing = latex::CLOSING;
            self.write(latex::OPENING)?;
        }
        let text = match self.format {
            Format::Text | Format::Json => text::render(document),
            Format::Markdown => markdown::render(document),
            Format::Latex => latex::render(document) + "\n",
        };
        let is_long = text.trim_end().contains('\n') || self.format == Format::Markdown;
        let is_set_apart =
            self.last_was_long.replace(is_long).is_some_and(|was_long| was_long || is_long);
        self.write(if is_set_apart { format!("\n{text}") } else { text })
    }

    /// Ends the output, after a failure too.
    pub fn finish(&mut self) {
        let _ = self.write(self.closing);
    }

    pub fn event(&mut self, event: Event, sources: &Sources) -> Result<()> {
        match (event, self.format) {
            (Event::Begin(_), _) => Ok(()),
            (Event::Show { value, span }, Format::Json) => {
                self.write(value.json_line(("line", sources.line(span) as u64), &self.budget)?)
            }
            (Event::Show { value, .. }, _) => self.show(&value.document_within(&self.budget)?),
            (Event::Warning(warning), _) => {
                let place =
                    format!("{}:{}", sources.of(warning.span).name, sources.line(warning.span));
                let text = printable(&format!("warning: {place}: {}\n", warning.error));
                if self.warned.insert(text.clone()) {
                    tell(&text);
                }
                Ok(())
            }
        }
    }

    pub fn failure(&mut self, failure: &Failure) -> Status {
        if self.is_closed {
            return Status::Success;
        }
        if failure.errors.iter().any(|diagnostic| diagnostic.error == Error::interrupted()) {
            tell("interrupted\n");
            return Status::Interrupted;
        }
        for error in failure.errors.iter().take(ERRORS_SHOWN) {
            tell(&failure.sources.render(error, allows_colour(&io::stderr())));
        }
        if failure.errors.len() > ERRORS_SHOWN {
            tell(&format!("only the first {ERRORS_SHOWN} errors are shown\n"));
        }
        if failure.was_refused { Status::Refused } else { Status::Failed }
    }

    /// Reports an error that has no place in a script.
    pub fn error(&mut self, error: &Error, status: Status) -> Status {
        if self.is_closed {
            return Status::Success;
        }
        if *error == Error::interrupted() {
            tell("interrupted\n");
            return Status::Interrupted;
        }
        tell(&plain_error(error));
        status
    }
}

/// Writes to standard error. If that fails there is nobody left to tell.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
