//! The order of fractional integration at one frequency, from the periodogram beside it (Arteche and
//! Robinson 2000; equations 11 and 12).

use std::f64::consts::{PI, TAU};

use rustfft::num_complex::Complex64;

use crate::base::error::{Result, bail};
use crate::base::words::angle;
use crate::data::Series;
use crate::methods::core::sample::{require_length, require_random_part};
use crate::methods::core::terms::Terms;
use crate::numeric::dense::{dot, largest_magnitude, sum_of_squares};
use crate::numeric::fourier::{is_real, radians, transform};
use crate::numeric::summary::{demeaned, mean};

const FEWEST_ORDINATES: usize = 3;
/// Whittle's estimate is sought within this of zero.
const REACH: f64 = 20.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum MemoryMethod {
    LogPeriodogram,
    Whittle,
}

#[derive(Debug, Clone)]
pub struct LongMemory {
    pub series: Series,
    pub terms: Terms,
    pub cycles: usize,
    pub bandwidth: usize,
    pub method: MemoryMethod,
    pub d: f64,
    pub se: f64,
    /// The logs of each ordinate's distance from the frequency, and of the periodogram there.
    pub points: Vec<(f64, f64)>,
}

/// The largest bandwidth that stops short of the next seasonal frequency.
fn most_ordinates(y: &Series) -> usize {
    (y.len() - 1) / y.frequency().max(2)
}

/// Where the slope of the concentrated likelihood is zero. It rises with d; `x` has mean zero.
fn whittle(x: &[f64], logs: &[f64]) -> f64 {
    let slope = |d: f64| {
        let exponents = || x.iter().zip(logs).map(move |(x, log)| 2.0 * d * x + log);
        let largest = exponents().fold(f64::MIN, f64::max);
        exponents().zip(x).map(|(exponent, x)| x * (exponent - largest).exp()).sum::<f64>()
    };
    let mut low = -REACH;
    let mut high = REACH;
    for _ in 0..50 {
        let middle = low.midpoint(high);
        *(if slope(middle) < 0.0 { &mut low } else { &mut high }) = middle;
    }
    high
}

/// Estimates the memory of `y` net of `terms`. `bandwidth` defaults to ⌊√n⌋, short of the next
/// seasonal frequency.
pub fn long_memory(
    y: &Series,
    terms: &Terms,
    cycles: usize,
    bandwidth: Option<usize>,
    method: MemoryMethod,
) -> Result<LongMemory> {
    let y = terms.covered(y, 0)?;
    let n = y.len();
    let seasons = y.frequency();
    if cycles > seasons / 2 {
        bail!(
            "{} data has frequencies of 0 to {} cycles a {}, not {cycles}",
            y.calendar().adjective(),
            seasons / 2,
            y.calendar().cycle_name()
        );
    }
    y.require_no_gaps()?;
    let needed = (FEWEST_ORDINATES * seasons.max(2) + 1).max(9).max(terms.count(seasons) + 5);
    require_length(&y, needed, "an estimate of long memory", "use a longer sample")?;
    require_random_part(&y)?;
    let most = most_ordinates(&y);
    let bandwidth = bandwidth.unwrap_or(n.isqrt().min(most));
    if bandwidth > most {
        bail!(
            "a bandwidth of {bandwidth} reaches the next seasonal frequency";
            "with {n} observations of {} the limit is {most}", y.name()
        );
    }
    if bandwidth < FEWEST_ORDINATES {
        bail!("the bandwidth must be at least {FEWEST_ORDINATES}, not {bandwidth}");
    }
    let fixed = terms.columns(&y, 0)?;
    let values = demeaned(&fixed.fit(&y, y.values())?.residuals(&fixed.design(y.values())));
    let scale = largest_magnitude(&values);
    // Turning the series by the frequency brings its neighbours to the Fourier frequencies near zero.
    let turns: Vec<Complex64> =
        (0..seasons).map(|t| Complex64::cis(-radians(cycles * t % seasons, seasons))).collect();
    let transform = transform(
        values.iter().zip(turns.iter().cycle()).map(|(value, turn)| turn * value / scale),
    );
    let sides = if is_real(cycles, seasons) { 1 } else { 2 };
    let used = (1..=bandwidth)
        .flat_map(|j| [(j, transform[j]), (j, transform[n - j])].into_iter().take(sides));
    if used.clone().any(|(_, z)| z.norm_sqr() <= 1e-26 * n as f64) {
        bail!(
            "the periodogram of {} is zero beside frequency {}, so it has no memory to measure \
             there",
            y.name(),
            angle(cycles, seasons);
            "check that the series has a random part"
        );
    }
    let point = |(j, z): (usize, Complex64)| {
        (
            (TAU * j as f64 / n as f64).ln(),
            (z.norm_sqr() / (TAU * n as f64)).ln() + 2.0 * scale.ln(),
        )
    };
    let (x, logs): (Vec<f64>, Vec<f64>) = used.map(point).unzip();
    let centred = demeaned(&x);
    let spread = 4.0 * sum_of_squares(&centred);
    let (d, variance) = match method {
        MemoryMethod::LogPeriodogram => {
            (-2.0 * dot(&centred, &demeaned(&logs)) / spread, PI * PI / 6.0)
        }
        MemoryMethod::Whittle => (whittle(&centred, &logs), 1.0),
    };
    if d.abs() > REACH - 1.0 {
        bail!(
            "the periodogram of {} follows no power law beside frequency {}",
            y.name(),
            angle(cycles, seasons);
            "check that the series has a random part"
        );
    }
    Ok(LongMemory {
        series: y,
        terms: terms.clone(),
        cycles,
        bandwidth,
        method,
        d,
        se: (variance / spread).sqrt(),
        points: x.into_iter().zip(logs).collect(),
    })
}

impl LongMemory {
    /// The ends of the line of slope −2d through the points' mean.
    pub fn line(&self) -> Vec<(f64, f64)> {
        let (x, logs): (Vec<f64>, Vec<f64>) = self.points.iter().copied().unzip();
        [x[0], x[x.len() - 1]]
            .map(|end| (end, mean(&logs) - 2.0 * self.d * (end - mean(&x))))
            .to_vec()
    }
}
