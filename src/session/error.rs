//! The errors that a session's user sees.

use super::Failure;
use crate::base::error::{Error as Cause, Kind};
use crate::base::limits::ERRORS_SHOWN;
use crate::source::diagnostics::plain_error;

/// Why there is no result, in the user's terms. Of several errors in one source it tells the first.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{}", .cause.message)]
pub struct Error {
    cause: Cause,
    was_refused: bool,
    line: Option<usize>,
    report: String,
}

/// What sort of failure an [`Error`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The source has an error of syntax, names or types, and none of it ran.
    Script,
    /// The data or the options do not allow what was asked.
    Data,
    /// A computation did not converge, or left the range of numbers.
    Numerics,
    /// The run used up its memory or its depth of calls.
    Limit,
    /// An [`Interrupter`](super::Interrupter) stopped the run.
    Interrupted,
    /// A fault of sezon.
    Internal,
}

impl Error {
    /// What sort of failure it is.
    pub fn kind(&self) -> ErrorKind {
        match self.cause.kind {
            _ if self.was_refused => ErrorKind::Script,
            Kind::Data => ErrorKind::Data,
            Kind::Numerics => ErrorKind::Numerics,
            Kind::Limit => ErrorKind::Limit,
            Kind::Interrupt => ErrorKind::Interrupted,
            Kind::Internal => ErrorKind::Internal,
        }
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.cause.hint.as_deref()
    }

    /// The line of the source, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// What the program would print: every error, with its line of source and its hint.
    pub fn report(&self) -> &str {
        &self.report
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self { report: plain_error(&cause), cause, was_refused: false, line: None }
    }
}

impl From<crate::methods::Error> for Error {
    fn from(error: crate::methods::Error) -> Self {
        error.0.into()
    }
}

impl From<Failure> for Error {
    fn from(Failure { errors, sources, was_refused }: Failure) -> Self {
        let rendered = errors.iter().take(ERRORS_SHOWN).map(|error| sources.render(error, false));
        Self {
            cause: errors[0].error.clone(),
            was_refused,
            line: Some(sources.line(errors[0].span)),
            report: rendered.collect(),
        }
    }
}
