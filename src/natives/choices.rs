//! What each word of a choice, such as `criterion aic`, means in Rust.
//!
//! This is the only place that reads those words. A word that is declared in `stdlib/` and has no
//! meaning here makes every call of its command an internal error, which the tests then meet.

use crate::data::read::{DateOrder, Duplicates, FiscalName, Layout, Mark};
use crate::methods::core::prediction::Average;
use crate::methods::core::slopes::Slopes;
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::Component;
use crate::methods::hypotheses::stability::{Covariance, Kernel};
use crate::methods::hypotheses::unit_roots::{Detrending, NullShocks};
use crate::methods::models::periodic::Growth;
use crate::methods::models::smoothing::{ErrorForm, SeasonForm, TrendForm};
use crate::methods::models::spectral::MemoryMethod;
use crate::methods::models::state_space::{Seasonal, Trend};
use crate::methods::multivariate::systems::LaterValues;

pub trait Choice: Sized {
    fn from_word(word: &str) -> Option<Self>;
}

/// Gives the words of a type that the methods define.
macro_rules! meanings {
    ($($name:ty { $($word:literal => $meaning:expr),+ $(,)? })*) => {$(
        impl Choice for $name {
            fn from_word(word: &str) -> Option<Self> {
                match word {
                    $($word => Some($meaning),)+
                    _ => None,
                }
            }
        }
    )*};
}

/// Defines an enum for the adapters, with its words.
macro_rules! choices {
    ($($name:ident { $($word:literal => $variant:ident),+ $(,)? })*) => {$(
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $name { $($variant),+ }

        meanings! { $name { $($word => Self::$variant),+ } }
    )*};
}

meanings! {
    Average { "mean" => Self::Mean, "median" => Self::Median }
    Component { "irregular" => Self::Irregular, "calendar" => Self::Calendar, "trend" => Self::Trend, "seasonal" => Self::Seasonal }
    Covariance { "full" => Self::Full, "pooled" => Self::Pooled, "seasonal" => Self::Seasonal }
    Criterion { "aic" => Self::Aic, "bic" => Self::Bic, "maic" => Self::ModifiedAic }
    DateOrder { "day_first" => Self::DayFirst, "month_first" => Self::MonthFirst }
    Duplicates {
        "refuse" => Self::Refuse,
        "first" => Self::First,
        "last" => Self::Last,
        "sum" => Self::Sum,
        "mean" => Self::Mean
    }
    FiscalName { "by_start" => Self::ByStart, "by_end" => Self::ByEnd }
    ErrorForm { "additive" => Self::Additive, "multiplicative" => Self::Multiplicative }
    SeasonForm {
        "none" => Self::Absent,
        "additive" => Self::Additive,
        "multiplicative" => Self::Multiplicative
    }
    TrendForm { "none" => Self::Absent, "additive" => Self::Additive, "damped" => Self::Damped }
    Detrending { "ols" => Self::Ols, "gls" => Self::Gls }
    Growth { "quadratic" => Self::Quadratic, "linear" => Self::Linear }
    LaterValues { "given" => Self::Given, "forecast" => Self::Forecast }
    Kernel { "bartlett" => Self::Bartlett, "parzen" => Self::Parzen }
    Layout {
        "wide" => Self::Wide,
        "long" => Self::Long,
        "across" => Self::Across,
        "grid" => Self::Grid
    }
    Mark { "point" => Self::Point, "comma" => Self::Comma }
    MemoryMethod { "gph" => Self::LogPeriodogram, "whittle" => Self::Whittle }
    NullShocks { "simulated" => Self::Normal, "bootstrap" => Self::Resampled, "wild" => Self::Wild }
    Seasonal {
        "dummy" => Self::Dummy,
        "trigonometric" => Self::Trigonometric,
        "none" => Self::Absent
    }
    Slopes { "common" => Self::Common, "seasonal" => Self::Seasonal, "smooth" => Self::Smooth }
    Trend {
        "local_linear" => Self::LocalLinear,
        "local_level" => Self::LocalLevel,
        "smooth" => Self::Smooth
    }
}

choices! {
    Clock { "local_midnight" => LocalMidnight, "as_written" => AsWritten }
    Gaps { "missing" => Missing, "skip" => Skip }
    AdjustmentMethod { "seats" => Seats, "x11" => X11, "stl" => Stl }
    Aggregation { "mean" => Mean, "sum" => Sum, "first" => First, "last" => Last }
    Arrangement { "auto" => Auto, "overlay" => Overlay, "grid" => Grid }
    BoundsSource { "simulated" => Simulated, "published" => Published }
    Dash { "missing" => Missing, "zero" => Zero }
    Intercept { "varying" => Varying, "fixed" => Fixed }
    Intercepts { "restricted" => Restricted, "unrestricted" => Unrestricted }
    Intervals { "normal" => Normal, "bootstrap" => Bootstrap }
    LevelSeasons { "all" => All, "cointegrated" => Cointegrated }
    Likeness { "pattern" => Pattern, "shape" => Shape }
    MemberEffects { "fixed" => Fixed, "random" => Random }

    Orders { "auto" => Auto, "implied" => Implied }
    PatternPart { "deviations" => Deviations, "intercepts" => Intercepts }
    Priority { "rank" => Rank, "deterministic" => Deterministic }
    PValue { "simulated" => Simulated, "asymptotic" => Asymptotic }
    RegressionErrors { "classic" => Classic, "white" => White, "hac" => Hac }
    Scale { "none" => Levels, "log" => Log, "sqrt" => SquareRoot, "auto" => Auto }
    Search { "auto" => Auto, "none" => Off }
    Shocks { "normal" => Normal, "cauchy" => Cauchy }
    TestErrors { "classic" => Classic, "white" => White }
    Variance { "common" => Common, "periodic" => Periodic }
}

/// `auto` beside other words leaves the matter open.
impl<T: Choice> Choice for Option<T> {
    fn from_word(word: &str) -> Option<Self> {
        if word == "auto" { Some(None) } else { T::from_word(word).map(Some) }
    }
}
