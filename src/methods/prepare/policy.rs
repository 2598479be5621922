//! How each kind of method has its series prepared. The manual prints this table.

/// The part of the series that is used.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum History {
    Whole,
    /// Old values say little of the next years, and a crisis that is over says nothing.
    RecentWithoutCrises,
}

/// How levels or logarithms are chosen, where the user has left that open.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Scale {
    AsGiven,
    /// The model is fitted on both scales, and BIC decides.
    ByOwnFit,
    /// Logarithms, if they raise the airline model's log-likelihood by more than this.
    LogsAbove(f64),
}

/// What is done with calendar effects, beside choosing them where the request asks for that.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Calendar {
    AsTheyAre,
    /// Holidays and regressors are centred, so that removing them keeps the level of the year.
    Centred,
    /// Daily data get waves for the pattern of the year, and closed days are bridged.
    ForForecasts,
}

/// What happens to a search for outliers that fails, or finds a great many.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Search {
    Required,
    /// A series that allows no search stays as it is.
    IfPossible,
    /// So does one in which jumps or zeros are common, since they are then its nature.
    IfRare,
}

/// The model that estimates the effects.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Estimator {
    /// The method's own model, after the preparation.
    Own,
    Airline,
    /// With the AR lags that BIC chooses.
    AirlineWithLags,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gaps {
    Refused,
    /// The method's model skips them.
    Kept,
    /// They are kept, but a few are interpolated while the effects are estimated, which is much quicker.
    Skimmed,
    /// Each gets its prediction from the values before it.
    Predicted,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Policy {
    pub history: History,
    pub scale: Scale,
    pub calendar: Calendar,
    pub search: Search,
    pub estimator: Estimator,
    pub gaps: Gaps,
}

impl Policy {
    pub const TESTS: Self = Self {
        history: History::Whole,
        scale: Scale::AsGiven,
        calendar: Calendar::AsTheyAre,
        search: Search::Required,
        estimator: Estimator::AirlineWithLags,
        gaps: Gaps::Refused,
    };

    /// The Tam–Reinsel test is among these, since it compares two ARIMA models.
    pub const MODELS: Self = Self {
        history: History::Whole,
        scale: Scale::ByOwnFit,
        calendar: Calendar::AsTheyAre,
        search: Search::Required,
        estimator: Estimator::Own,
        gaps: Gaps::Kept,
    };

    /// It leans to logarithms, as X-13 does.
    pub const ADJUSTMENT: Self = Self {
        history: History::Whole,
        scale: Scale::LogsAbove(-1.0),
        calendar: Calendar::Centred,
        search: Search::Required,
        estimator: Estimator::Own,
        gaps: Gaps::Kept,
    };

    pub const FORECASTS: Self = Self {
        history: History::RecentWithoutCrises,
        scale: Scale::LogsAbove(0.0),
        calendar: Calendar::ForForecasts,
        search: Search::IfRare,
        estimator: Estimator::Airline,
        gaps: Gaps::Skimmed,
    };

    /// It leans to the series as it is, which the user may have put in logarithms already.
    pub const ANALYSIS: Self = Self {
        history: History::Whole,
        scale: Scale::LogsAbove(1.0),
        calendar: Calendar::AsTheyAre,
        search: Search::IfPossible,
        estimator: Estimator::Airline,
        gaps: Gaps::Predicted,
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_words(policy: Policy) -> [String; 6] {
        let history = match policy.history {
            History::Whole => "all",
            History::RecentWithoutCrises => "recent, with crises bridged",
        };
        let scale = match policy.scale {
            Scale::AsGiven => "as given".into(),
            Scale::ByOwnFit => "as given, or by the model's BIC".into(),
            Scale::LogsAbove(gain) => format!("logs if they gain over {gain}").replace('-', "−"),
        };
        let calendar = match policy.calendar {
            Calendar::AsTheyAre => "as they are",
            Calendar::Centred => "centred",
            Calendar::ForForecasts => "with closed days, and the year in daily data",
        };
        let search = match policy.search {
            Search::Required => "a failed search is an error",
            Search::IfPossible => "if a search is possible",
            Search::IfRare => "if they are rare",
        };
        let estimator = match policy.estimator {
            Estimator::Own => "the model itself",
            Estimator::Airline => "the airline model",
            Estimator::AirlineWithLags => "the airline model with AR lags",
        };
        let gaps = match policy.gaps {
            Gaps::Refused => "refused",
            Gaps::Kept | Gaps::Skimmed => "kept",
            Gaps::Predicted => "predicted",
        };
        [history.into(), scale, calendar.into(), search.into(), estimator.into(), gaps.into()]
    }

    #[test]
    fn the_manual_prints_the_policies() {
        let policies = [
            ("tests", Policy::TESTS),
            ("models", Policy::MODELS),
            ("`adjust`", Policy::ADJUSTMENT),
            ("`ensemble`", Policy::FORECASTS),
            ("`analyze`, `seasonality`", Policy::ANALYSIS),
        ];
        let row = |(name, policy)| format!("| {name} | {} |\n", in_words(policy).join(" | "));
        let table = policies.map(row).concat();
        let manual = include_str!("../../../docs/real_series.md");
        assert!(manual.contains(&table), "docs/real_series.md should have the rows\n{table}");
    }
}
