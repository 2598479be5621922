//! Least squares on the Fourier ordinates outside the seasonal bands (Engle 1974; equations 15 and 16).

use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::words::counted;
use crate::data::Series;
use crate::methods::core::sample::{
    common_span, require_overlap, require_seasons, require_several, require_variation,
};
use crate::methods::core::stat::Stat;
use crate::numeric::Matrix;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::fourier::transform;
use crate::numeric::least_squares::{
    Coefficient, Design, Failure, LEAST_DEGREES_OF_FREEDOM, regress_columns,
};
use crate::numeric::summary::demeaned;

/// Frequencies this near the end of a band lie in it.
const ROUNDING: f64 = 1e-9;

/// The ordinates to drop, beside frequency zero.
#[derive(Debug, Clone)]
pub enum Bands {
    /// Those within so many of a seasonal frequency.
    Seasonal(usize),
    /// Those from the first to the second of any pair, in cycles a year.
    Given(Vec<[f64; 2]>),
}

impl Bands {
    fn hold(&self, ordinate: usize, length: usize, seasons: usize) -> bool {
        match self {
            Self::Seasonal(width) => {
                let nearest =
                    ((2 * ordinate * seasons + length) / (2 * length)).clamp(1, seasons / 2);
                (ordinate * seasons).abs_diff(nearest * length) <= width * seasons
            }
            Self::Given(bands) => {
                let cycles = (ordinate * seasons) as f64 / length as f64;
                bands.iter().any(|[low, high]| (low - ROUNDING..=high + ROUNDING).contains(&cycles))
            }
        }
    }

    /// "seasonal", as in "the seasonal bands".
    pub fn adjective(&self) -> &'static str {
        if let Self::Seasonal(_) = self { "seasonal" } else { "dropped" }
    }
}

#[derive(Debug, Clone)]
pub struct BandRegression {
    /// The explained one first, over the span that they share.
    pub series: Vec<Series>,
    pub bands: Bands,
    /// Real ordinates: a frequency inside (0, π) has two.
    pub kept: usize,
    pub dropped: usize,
    pub coefficients: Vec<f64>,
    pub se: Vec<f64>,
    pub r_squared: f64,
    /// Chow's F for the same coefficients in the seasonal bands, and those bands' own.
    pub stability: Result<(Stat, Vec<f64>)>,
}

/// The kept and the seasonal ordinates, as real numbers with the sum of squares of the data.
fn ordinates(y: &Series, bands: &Bands) -> [Vec<f64>; 2] {
    let n = y.len();
    let seasons = y.frequency();
    let mut parts = [Vec::new(), Vec::new()];
    for (j, z) in transform(demeaned(y.values())).into_iter().enumerate().take(n / 2 + 1).skip(1) {
        let part = &mut parts[usize::from(bands.hold(j, n, seasons))];
        match 2 * j == n {
            true => part.push(z.re / (n as f64).sqrt()),
            false => part.extend([z.re, z.im].map(|x| x * (2.0 / n as f64).sqrt())),
        }
    }
    parts
}

pub fn band_regress(series: &[Series], bands: Bands) -> Result<BandRegression> {
    let method = "a band regression";
    require_several(series, method)?;
    if let Bands::Seasonal(_) = bands {
        require_seasons(&series[0], method)?;
    }
    let kind = bands.adjective();
    let count = series.len() - 1;
    let seasons = series[0].frequency();
    let needed = seasons + count + LEAST_DEGREES_OF_FREEDOM;
    require_overlap(series, needed, method)?;
    let series = common_span(series)?;
    let y = &series[0];
    crate::methods::core::sample::require_length(y, needed, method, "use a longer sample")?;
    series.iter().try_for_each(require_variation)?;
    if let Bands::Seasonal(width) = bands
        && 2 * width * seasons >= y.len()
    {
        bail!(
            "a width of {width} reaches the band of the next seasonal frequency";
            "with {} the limit is {}",
            counted(y.len(), "observation"),
            (y.len() - 1) / (2 * seasons)
        );
    }
    let (kept, dropped): (Vec<_>, Vec<_>) =
        series[1..].iter().chain([y]).map(|x| ordinates(x, &bands).into()).unzip();
    if dropped[0].is_empty() && matches!(bands, Bands::Given(_)) {
        bail!(
            "the bands hold no Fourier frequency, so nothing would be dropped";
            "with {} those lie {:.4} cycles a year apart",
            counted(y.len(), "observation"),
            seasons as f64 / y.len() as f64
        );
    }
    if kept[0].is_empty() {
        bail!(
            "the bands cover every frequency, so too few are left to regress on";
            "drop narrower ones"
        );
    }
    let is_empty = |k: &usize| sum_of_squares(&kept[*k]) <= 1e-24 * sum_of_squares(&dropped[*k]);
    if let Some(k) = (0..=count).find(is_empty) {
        bail!(
            "{} is exactly periodic: it has nothing outside the {kind} bands",
            series[(k + 1) % series.len()].name();
            "leave it out"
        );
    }
    let fit = Design::of_last(&kept).fit().map_err(|failure| match failure {
        Failure::Collinear(Coefficient::Common(k)) => Error::new(format!(
            "{} is collinear with the regressors before it outside the {kind} bands",
            series[k + 1].name()
        ))
        .hint("leave it out"),
        Failure::TooFewRows { rows, .. } => Error::new(format!(
            "only {} are kept, too few for {}",
            counted(rows, "ordinate"),
            counted(count, "regressor")
        ))
        .advise([
            Advice::plain("drop narrower bands"),
            Advice::lower("width", "use a smaller `width`"),
        ]),
        _ => Error::from(failure).within(y.name()),
    })?;
    let rows = fit.rows;
    let in_bands = dropped[0].len();
    let stability = || {
        let is_present = |k: usize| sum_of_squares(&dropped[k]) > 1e-24 * sum_of_squares(&kept[k]);
        let band_fit =
            regress_columns(Matrix::from_vec(in_bands, count + 1, dropped.concat()), count)
                .filter(|_| (0..count).all(is_present));
        let band_fit = band_fit.ok_or_else(|| {
            Error::new(format!(
                "the {} cannot determine {}",
                counted(in_bands, &format!("{kind} ordinate")),
                counted(count, "coefficient")
            ))
        })?;
        let all: Vec<Vec<f64>> = kept
            .iter()
            .zip(&dropped)
            .map(|(kept, dropped)| [&kept[..], dropped].concat())
            .collect();
        let test = Stat::f_test(
            Design::of_last(&all).fit()?.rss,
            fit.rss + band_fit.residuals[0].powi(2),
            count,
            rows + in_bands - 2 * count,
        );
        Ok((test, band_fit.coefficients.as_slice().to_vec()))
    };
    Ok(BandRegression {
        stability: stability(),
        r_squared: 1.0 - fit.rss / sum_of_squares(&kept[count]),
        se: fit.standard_errors(),
        coefficients: fit.common,
        kept: rows,
        dropped: in_bands,
        bands,
        series,
    })
}
