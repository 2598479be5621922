//! Finds commands by what they do, for `sezon help` and for the hint under an unknown command.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::Checker;
use crate::plan::Signature;

/// What other programs or economists call a task, and how sezon does it for the series `y` and `x`.
pub const OTHER_NAMES: &[(&[&str], &str)] = &[
    (
        &["summarize", "summarise", "describe", "desc", "stats", "info", "descriptive_statistics"],
        "summary y",
    ),
    (&["stl", "mstl", "loess"], "adjust y method stl"),
    (&["x11"], "adjust y method x11"),
    (
        &[
            "decompose",
            "seasonal_decompose",
            "deseasonalize",
            "deseasonalise",
            "seasadj",
            "seas",
            "seats",
            "tramo",
            "x12",
            "x13",
            "residual_seasonality",
        ],
        "adjust y",
    ),
    (
        &["hp", "hpfilter", "hpfilt", "hprescott", "tsfilter", "detrend", "output_gap"],
        "hp_filter y",
    ),
    (&["bk", "bkfilter", "bkfilt", "baxter_king"], "bandpass y"),
    (&["predict", "fcast", "extrapolate", "prophet"], "forecast y"),
    (&["auto_arima", "sarima", "sarimax", "arimax", "arma"], "arima y"),
    (&["hw", "holt", "holtwinters", "holt_winters", "tssmooth", "smoothing"], "ets y"),
    (&["lm", "ols", "reg"], "regress y, x"),
    (&["ucm", "bsm", "structts", "kalman"], "structural y"),
    (&["dfuller", "adfuller", "ur_df"], "test adf y"),
    (&["unitroot", "unit_root"], "test hegy y"),
    (&["corrgram", "corrgm", "autocorrelation"], "acf y"),
    (&["periodogram", "pergram", "pergm"], "spectrum y"),
    (&["growth", "growth_rate", "growth_rates", "pct_change", "ldiff"], "diff(log(y))"),
    (&["year_on_year", "inflation", "sdiff"], "diff(log(y), frequency(y))"),
    (&["tso", "tsoutliers", "outliers", "covid", "pandemic"], "arima y outliers auto"),
    (&["bizdays", "business_days", "bank_holidays", "genhol"], "adjust y country \"US\""),
    (&["tsline", "gnuplot", "autoplot", "graph"], "plot y"),
    (&["monthplot", "seasonplot"], "plot by_season(y)"),
    (&["vecm", "vec", "johansen", "coint", "coint2"], "cointegration y, x"),
    (&["accuracy", "backtest", "tscv"], "compare arima(y), ets(y)"),
    (&["checkresiduals", "ljung_box", "wntestq"], "test residuals(arima y)"),
    (&["fillna", "na_interp", "ipolate", "impute", "missing_values"], "interpolate y"),
    (&["resample", "collapse", "compact"], "aggregate y frequency 1"),
    (&["read", "read_csv", "read_excel", "open", "use"], "load \"FILE\""),
    (&["write", "write_csv", "to_csv", "store", "export"], "save y to \"FILE.csv\""),
];

/// How much a word of the query counts, by where it is found.
const IN_NAME: usize = 8;
const IN_SUMMARY: usize = 4;
const IN_DESCRIPTION: usize = 2;
const IN_OPTIONS: usize = 1;
/// These say nothing of a topic.
const FILLERS: [&str; 14] =
    ["a", "an", "the", "of", "for", "to", "in", "and", "how", "do", "i", "my", "is", "with"];
/// A shorter word must match whole, and not just the start of another.
const SHORTEST_STEM: usize = 4;

/// The sezon code for what other programs call `name`.
pub fn known_elsewhere(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase().replace(['.', ' ', '-'], "_");
    OTHER_NAMES.iter().find(|(names, _)| names.contains(&name.as_str())).map(|(_, code)| *code)
}

fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
}

/// Drops the ending, so that "forecasting" finds "forecasts" and "adjustment" finds "adjust".
fn stem(word: &str) -> &str {
    let stems = ["ality", "ment", "ing", "ion", "ed", "es", "s", "e"]
        .into_iter()
        .filter_map(|ending| word.strip_suffix(ending));
    stems.into_iter().find(|stem| stem.len() >= SHORTEST_STEM).unwrap_or(word)
}

fn mentions(text: &str, wanted: &str) -> bool {
    let stem = stem(wanted);
    words(text)
        .any(|word| word == wanted || (stem.len() >= SHORTEST_STEM && word.starts_with(stem)))
}

impl Checker {
    /// The library's commands whose help has every word of the query, the most relevant first.
    pub fn commands_about(&self, query: &str) -> Vec<&Arc<Signature>> {
        let wanted: Vec<String> =
            words(query).filter(|word| !FILLERS.contains(&word.as_str())).collect();
        let mut found: Vec<(usize, &Arc<Signature>)> = Vec::new();
        for signature in self.library.commands.values().map(|overloads| &overloads[0]) {
            if let Some(relevance) =
                self.relevance(signature, &wanted).filter(|&relevance| relevance > 0)
            {
                found.push((relevance, signature));
            }
        }
        found.sort_by(|a, b| b.0.cmp(&a.0).then(a.1.span.start.cmp(&b.1.span.start)));
        found.into_iter().map(|(_, signature)| signature).collect()
    }

    /// `None` if some word is nowhere in the command's help, or it has no help.
    fn relevance(&self, signature: &Signature, wanted: &[String]) -> Option<usize> {
        let comment = self.sources.documentation(signature.span);
        let description = comment.split("```").next().filter(|prose| !prose.is_empty())?;
        let summary = description.split("\n\n").next()?;
        let options: String = signature
            .parameters
            .iter()
            .map(|option| {
                format!(
                    "{} {} {} ",
                    option.name,
                    option.ty,
                    self.sources.documentation(option.span)
                )
            })
            .collect();
        let places = [
            (&*signature.name, IN_NAME),
            (summary, IN_SUMMARY),
            (description, IN_DESCRIPTION),
            (&options, IN_OPTIONS),
        ];
        let weight = |word: &String| {
            places.iter().find(|(text, _)| mentions(text, word)).map(|(_, weight)| *weight)
        };
        wanted.iter().map(weight).sum()
    }
}
