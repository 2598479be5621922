//! Failures that know nothing of source code. The interpreter adds the place.

use std::fmt::Display;
use std::ops::{Deref, DerefMut};

use super::advice::{Advice, Hint};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of failure it is, which decides whether a script may go on after it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The data or the options do not allow what was asked, which includes too large a request.
    Data,
    /// A computation did not converge, or left the range of numbers.
    Numerics,
    /// The run has used up its memory or its depth of calls.
    Limit,
    /// The user has stopped the run, or its output has been closed.
    Interrupt,
    /// A fault of the program.
    Internal,
}

/// Boxed, so that a `Result` is small.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{}", .0.message)]
pub(crate) struct Error(Box<Details>);

/// What went wrong in the user's terms, and the remedy.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Details {
    pub kind: Kind,
    pub message: String,
    /// The advice as it is shown.
    pub hint: Option<String>,
    advice: Hint,
}

impl Deref for Error {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Error {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl Error {
    /// A failure of the data or the options.
    pub fn new(message: impl Into<String>) -> Self {
        Self::of_kind(Kind::Data, message)
    }

    pub fn of_kind(kind: Kind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            hint: None,
            advice: Hint::default(),
        }))
    }

    pub fn numerics(message: impl Into<String>) -> Self {
        Self::of_kind(Kind::Numerics, message)
    }

    pub fn interrupted() -> Self {
        Self::of_kind(Kind::Interrupt, "interrupted")
    }

    /// A state that the checker should have ruled out.
    pub fn internal(what: impl Display) -> Self {
        Self::of_kind(Kind::Internal, format!("internal error: {what}"))
            .hint("please report this with the script")
    }

    /// Whether the run must end here, even inside `try` or for one member of a panel.
    pub fn stops_run(&self) -> bool {
        match self.kind {
            Kind::Data | Kind::Numerics => false,
            Kind::Limit | Kind::Interrupt | Kind::Internal => true,
        }
    }

    /// Replaces the advice with one piece that suits every command.
    pub fn hint(self, hint: impl Into<String>) -> Self {
        self.advise(Advice::plain(hint.into()))
    }

    /// Replaces the advice with these pieces.
    pub fn advise(mut self, advice: impl Into<Hint>) -> Self {
        self.advice = advice.into();
        self.hint = self.advice.text();
        self
    }

    pub fn advice(&self) -> &[Advice] {
        self.advice.pieces()
    }

    /// Says where the failure happened: which member, file or replication.
    pub fn within(mut self, place: impl Display) -> Self {
        if !matches!(self.kind, Kind::Limit | Kind::Interrupt) {
            self.message = format!("{place}: {}", self.message);
        }
        self
    }

    /// Keeps a failure as a value, unless it must end the run.
    pub fn tolerate<T>(result: Result<T>) -> Result<Result<T>> {
        match result {
            Err(error) if error.stops_run() => Err(error),
            other => Ok(other),
        }
    }
}

/// Returns early with a formatted message and, after `;`, a formatted hint or a list of [`Advice`].
macro_rules! bail {
    ($($message:expr),+ $(,)?; [$($advice:expr),+ $(,)?]) => {
        return Err($crate::base::error::Error::new(format!($($message),+)).advise([$($advice),+]))
    };
    ($($message:expr),+ $(,)?; $($hint:expr),+ $(,)?) => {
        return Err(
            $crate::base::error::Error::new(format!($($message),+)).hint(format!($($hint),+))
        )
    };
    ($($message:expr),+ $(,)?) => {
        return Err($crate::base::error::Error::new(format!($($message),+)))
    };
}
pub(crate) use bail;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_failures_of_the_data_and_of_a_computation_are_tolerated() {
        let is_tolerated =
            |kind| Error::tolerate::<()>(Err(Error::of_kind(kind, "failed"))).is_ok();
        let kinds = [Kind::Data, Kind::Numerics, Kind::Limit, Kind::Interrupt, Kind::Internal];
        assert_eq!(kinds.map(is_tolerated), [true, true, false, false, false]);
    }
}
