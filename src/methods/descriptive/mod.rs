//! First looks at a series.

mod correlogram;
mod cross_spectrum;
mod overview;
mod seasons;
mod spectrum;

pub use correlogram::{
    Correlogram, PeriodicCorrelogram, acf, pacf, periodic_acf, white_noise_band,
};
pub use cross_spectrum::{CrossSpectrum, cross_spectrum};
pub use overview::{Overview, SeasonalMeans, overview};
pub use seasons::{SeasonTable, by_season, recursive_seasonals};
pub use spectrum::{Spectrum, spectrum};
