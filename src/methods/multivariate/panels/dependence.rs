//! Whether the members' shocks move together, which the panel tests assume away.

use super::PanelModel;
use crate::numeric::dense::{dot, sum_of_squares};
use crate::numeric::summary::standardised;

/// In a larger panel only the first members are compared.
const MOST_COMPARED: usize = 100;
const FEWEST_SHARED_ROWS: usize = 10;
/// For the scaled Breusch–Pagan statistic, which is about standard normal, but skewed for few members.
const CRITICAL: f64 = 3.5;
/// A smaller typical correlation moves no p-value much.
const HARMLESS: f64 = 0.1;

impl PanelModel {
    /// The root mean square of the correlations between the members' residuals, beyond what chance gives.
    /// `None` if they pass for independent.
    pub fn residual_correlation(&self) -> Option<f64> {
        let residuals: Vec<(i64, Vec<f64>)> = self
            .members
            .iter()
            .take(MOST_COMPARED)
            .map(|member| (member.series.indices().end, standardised(&member.errors())))
            .collect();
        let mut pairs = 0.0;
        let mut excess = 0.0;
        let mut excess_squares = 0.0;
        for (position, first) in residuals.iter().enumerate() {
            for second in &residuals[..position] {
                let end = first.0.min(second.0);
                let [a, b] = [first, second].map(|(own_end, errors)| {
                    &errors[..errors.len().saturating_sub((own_end - end) as usize)]
                });
                let rows = a.len().min(b.len());
                if rows >= FEWEST_SHARED_ROWS {
                    let a = &a[a.len() - rows..];
                    let b = &b[b.len() - rows..];
                    let square = dot(a, b).powi(2) / (sum_of_squares(a) * sum_of_squares(b));
                    // The seasonal intercepts have used up rows.
                    let free_rows =
                        rows.saturating_sub(self.members[0].series.frequency()).max(1) as f64;
                    pairs += 1.0;
                    excess += free_rows * square - 1.0;
                    excess_squares += square - free_rows.recip();
                }
            }
        }
        let typical = (excess_squares / pairs).sqrt();
        (excess / (2.0 * pairs).sqrt() > CRITICAL && typical > HARMLESS).then_some(typical)
    }
}
