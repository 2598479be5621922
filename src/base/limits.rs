//! Every limit that a script can meet. `docs/language.md` states them for users.

pub const SCRIPT_BYTES: u64 = 4 << 20;
/// Holds the longest series with its dates.
pub const DATA_FILE_BYTES: u64 = 512 << 20;
/// By default. With what one more step can add, a run stays within 2 GB.
pub const MEMORY_MEGABYTES: u32 = 900;
pub const THREADS: usize = 256;
pub const BRACKET_DEPTH: usize = 64;
pub const EXPRESSION_HEIGHT: u32 = 400;
pub const IMPORT_DEPTH: usize = 32;
/// Parts in one type, which bounds how deeply values nest.
pub const TYPE_SIZE: usize = 500;
pub const CALL_DEPTH: usize = 1000;
/// Items in a list, values in a series, bytes in a text.
pub const LENGTH: usize = 10_000_000;
/// Values in all the members of a loaded panel, or in the design of one regression.
pub const CELLS: usize = 50_000_000;
pub const FREQUENCY: usize = 1000;
/// Lags in one model.
pub const ORDER: usize = 1000;
/// Lags in a long-run variance.
pub const BANDWIDTH: usize = 10_000;
/// Observations in which a break is searched for.
pub const BREAK_SEARCH: usize = 3000;
/// Observations in which outliers are searched for, and the outliers that one search adds.
pub const OUTLIER_SEARCH: usize = 50_000;
pub const OUTLIERS: usize = 60;
/// Observations in Caner's test, which decomposes their covariance.
pub const CANER_LENGTH: usize = 1500;
/// Observations of a model of fractional orders, or of the Bayesian test for roots.
pub const PARAMETRIC_LENGTH: usize = 20_000;
pub const ARMA_COEFFICIENTS: usize = 100;
/// In a model of unobserved components.
pub const STATES: usize = 200;
/// Days in the window of a holiday, on either side; and pairs of waves in one term.
pub const HOLIDAY_WINDOW: usize = 366;
pub const WAVE_PAIRS: usize = 200;
pub const HORIZON: usize = 1000;
pub const HOLDOUT: usize = 10_000;
/// Values in one simulated sample of a test or a decision rule.
pub const SIMULATED_LENGTH: usize = 500_000;
/// Members that are compared in pairs or clustered.
pub const COMPARED_MEMBERS: usize = 2000;
/// In one system of equations: the series, and the regressors of each equation.
pub const SYSTEM_SERIES: usize = 24;
pub const SYSTEM_REGRESSORS: usize = 600;
pub const REPLICATIONS: usize = 1_000_000;
pub const ERRORS_SHOWN: usize = 20;
