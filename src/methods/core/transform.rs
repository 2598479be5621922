//! The scale on which a model describes a series (Box and Cox 1964).

use std::fmt;

use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::data::Series;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Transform {
    #[default]
    Identity,
    Log,
    SquareRoot,
    /// (y^λ − 1)/λ, with λ other than zero.
    BoxCox(f64),
}

impl Transform {
    pub fn box_cox(lambda: f64) -> Self {
        if lambda == 0.0 { Self::Log } else { Self::BoxCox(lambda) }
    }

    pub fn lambda(self) -> f64 {
        match self {
            Self::Identity => 1.0,
            Self::Log => 0.0,
            Self::SquareRoot => 0.5,
            Self::BoxCox(lambda) => lambda,
        }
    }

    pub fn allows(self, value: f64) -> bool {
        self == Self::Identity || value > 0.0 || (value == 0.0 && self.lambda() > 0.0)
    }

    pub fn of(self, value: f64) -> f64 {
        match self {
            Self::Identity => value,
            Self::Log => value.ln(),
            Self::SquareRoot => value.sqrt(),
            Self::BoxCox(lambda) => (lambda * value.ln()).exp_m1() / lambda,
        }
    }

    /// Beyond the transform's range it gives the nearest end: zero, or infinity where λ is negative.
    pub fn undo(self, value: f64) -> f64 {
        match self {
            _ if value.is_nan() => value,
            Self::Identity => value,
            Self::Log => value.exp(),
            Self::SquareRoot => value.max(0.0).powi(2),
            Self::BoxCox(lambda) => ((lambda * value).max(-1.0).ln_1p() / lambda).exp(),
        }
    }

    /// The derivative of the transform.
    pub fn slope(self, value: f64) -> f64 {
        match self {
            Self::Identity => 1.0,
            Self::SquareRoot => 0.5 / value.sqrt(),
            Self::Log | Self::BoxCox(_) => value.powf(self.lambda() - 1.0),
        }
    }

    pub fn of_series(self, y: &Series) -> Result<Series> {
        if self == Self::Identity {
            return Ok(y.clone());
        }
        if let Some(at) =
            y.values().iter().position(|&value| !value.is_nan() && !self.allows(value))
        {
            let needed =
                if self.allows(0.0) { "values of zero or more" } else { "positive values" };
            bail!(
                "`transform {self}` needs {needed}, but {} is {} at {}",
                y.name(),
                y.values()[at],
                y.period(at);
                [
                    Advice::set("transform", "none"),
                    Advice::set("transform", "auto")
                        .worded("use `transform auto`, which takes logs only where it can"),
                ]
            );
        }
        y.map(y.label().clone(), |value| Ok(self.of(value)))
    }

    pub fn undo_series(self, scaled: &Series) -> Result<Series> {
        scaled.map(scaled.label().clone(), |value| Ok(self.undo(value)))
    }

    /// What turns a log-likelihood on this scale into one of `y`, over the dates of `residuals`.
    pub fn log_jacobian(self, y: &Series, residuals: &Series) -> f64 {
        if self == Self::Identity {
            return 0.0;
        }
        // At zero the slope is zero or infinite. A zero stands for the values that are nearer to it
        // than to the smallest positive one, and gets the mean slope over those.
        let reach =
            y.values().iter().copied().filter(|&value| value > 0.0).fold(f64::INFINITY, f64::min)
                / 2.0;
        let slope = |value: f64| {
            if value == 0.0 { (self.of(reach) - self.of(0.0)) / reach } else { self.slope(value) }
        };
        let used = residuals.indices().filter(|&index| !residuals.at(index).is_nan());
        used.map(|index| slope(y.at(index)).ln()).sum()
    }

    /// "logarithms", for the middle of a sentence.
    pub fn in_words(self) -> String {
        match self {
            Self::Identity => "levels".into(),
            Self::Log => "logarithms".into(),
            Self::SquareRoot => "square roots".into(),
            Self::BoxCox(lambda) => format!("Box–Cox values with λ = {lambda}"),
        }
    }
}

/// As a script writes it.
impl fmt::Display for Transform {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Identity => f.write_str("none"),
            Self::Log => f.write_str("log"),
            Self::SquareRoot => f.write_str("sqrt"),
            Self::BoxCox(lambda) => write!(f, "{lambda}"),
        }
    }
}
