//! Failures that know nothing of source code. The interpreter adds the place.

use std::fmt::Display;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong in the user's terms, and the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub message: String,
    pub hint: Option<String>,
    /// The run must end here, even where a failure is otherwise tolerated.
    pub stops_run: bool,
}

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), hint: None, stops_run: false }
    }

    pub fn interrupted() -> Self {
        Self { stops_run: true, ..Self::new("interrupted") }
    }

    /// A state that the checker should have ruled out.
    pub fn internal(what: impl Display) -> Self {
        Self::new(format!("internal error: {what}")).hint("please report this with the script")
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Says where the failure happened: which member, file or replication.
    pub fn within(mut self, place: impl Display) -> Self {
        if !self.stops_run {
            self.message = format!("{place}: {}", self.message);
        }
        self
    }

    /// Keeps a failure as a value, unless it must end the run.
    pub fn tolerate<T>(result: Result<T>) -> Result<Result<T>> {
        match result {
            Err(error) if error.stops_run => Err(error),
            other => Ok(other),
        }
    }
}

/// Returns early with a formatted message and, after `;`, a formatted hint.
macro_rules! bail {
    ($($message:expr),+ $(,)?; $($hint:expr),+ $(,)?) => {
        return Err($crate::error::Error::new(format!($($message),+)).hint(format!($($hint),+)))
    };
    ($($message:expr),+ $(,)?) => {
        return Err($crate::error::Error::new(format!($($message),+)))
    };
}
pub(crate) use bail;
