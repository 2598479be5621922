//! Seasonal random effects, by iterated GLS (section 3.2; Breusch 1987).
//!
//! Let the lags' coefficients move from the fixed-effects fit by its factor times z. Then the sum
//! of squares within members is RSS + |z|², and that between them is |b + Cz|² for one small
//! triangle [C b], so an iteration costs nothing that grows with the panel.

use nalgebra::DVector;

use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::numeric::Matrix;
use crate::numeric::dense::triangularise;
use crate::numeric::least_squares::{Fit, SeasonFit};

const MOST_ITERATIONS: usize = 10_000;

struct Step {
    theta: f64,
    z: DVector<f64>,
    /// This is a triangular factor of (I + θC′C)⁻¹.
    factor: Matrix,
    /// Within, plus θ times between.
    sum_of_squares: f64,
}

/// A member's intercepts beside how they move with z.
fn effects(member: &SeasonFit) -> Matrix {
    let lags = member.shared_factor.ncols();
    let mut both = member.shared_factor.clone().insert_column(lags, 0.0);
    both.column_mut(lags).copy_from_slice(&member.coefficients);
    both
}

/// Turns the fixed-effects fit of members of one span into the maximum-likelihood one, whose
/// intercepts are the best predictions. Gives θ and the variance of the shocks.
pub fn reweight(fit: &mut Fit) -> Result<(f64, f64)> {
    let singular = || {
        Error::new("the random effects cannot be estimated").advise(Advice::set("effects", "fixed"))
    };
    let members = fit.seasons.len();
    let lags = fit.common.len();
    let waves = fit.seasons[0].coefficients.len();
    let mean = fit.seasons.iter().map(effects).sum::<Matrix>() / members as f64;
    let weights = fit.seasons[0].own_factor.clone().try_inverse().ok_or_else(singular)?;
    let mut between = Matrix::zeros((members * waves).max(lags + 1), lags + 1);
    for (k, member) in fit.seasons.iter().enumerate() {
        between.rows_mut(k * waves, waves).copy_from(&(&weights * (effects(member) - &mean)));
    }
    let height = between.nrows();
    triangularise(between.as_mut_slice(), height);
    let c = between.view((0, 0), (lags + 1, lags));
    let b = between.view((0, lags), (lags + 1, 1)).column(0).into_owned();

    let cells = (members * waves) as f64;
    let rows = fit.rows as f64;
    let iterate = |mut theta: f64| -> Result<Step> {
        for _ in 0..MOST_ITERATIONS {
            let cholesky = (Matrix::identity(lags, lags) + c.transpose() * c * theta)
                .cholesky()
                .ok_or_else(singular)?;
            let z = cholesky.solve(&(c.transpose() * &b * -theta));
            let within = fit.rss + z.norm_squared();
            let between = (&b + c * &z).norm_squared();
            let next = (cells * within / ((rows - cells) * between)).min(1.0);
            if (next - theta).abs() <= 1e-13 * next {
                let factor = cholesky.l().transpose().try_inverse().ok_or_else(singular)?;
                return Ok(Step { theta, z, factor, sum_of_squares: within + theta * between });
            }
            theta = next;
        }
        Err(Error::numerics("the weight of the random effects did not converge")
            .advise(Advice::set("effects", "fixed")))
    };
    // From the two ends the iterations rise and fall, so they find both maxima if there are two.
    let low = iterate(0.0)?;
    let high = iterate(1.0)?;
    let deviance = |step: &Step| rows * step.sum_of_squares.ln() - cells * step.theta.ln();
    let Step { theta, z, factor, sum_of_squares } =
        if deviance(&high) < deviance(&low) { high } else { low };

    let moved = z.clone().push(1.0);
    for member in &mut fit.seasons {
        let shrunk = (effects(member) * (1.0 - theta) + &mean * theta) * &moved;
        member.coefficients.copy_from_slice(shrunk.as_slice());
    }
    fit.common.iter_mut().zip(&(&fit.common_factor * z)).for_each(|(phi, step)| *phi += step);
    fit.common_factor *= factor;
    Ok((theta, sum_of_squares / (fit.rows - lags - waves) as f64))
}
