//! `implied_arma`.

use super::process_of;
use crate::base::error::{Error, Result};
use crate::methods::core::process::Process;
use crate::methods::models::periodic::{
    ImpliedArma, ParOptions, ParmaOptions, PiarOptions, implied_arma,
};
use crate::methods::models::treated::Treated;
use crate::natives::Arguments;
use crate::numeric::Matrix;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// A longer table of lags shows only its ends.
const MOST_ROWS: usize = 40;

pub fn adapter(args: &Arguments) -> Result<Value> {
    if let Ok(Treated { inner, .. }) = args.subject::<&Treated<ParmaOptions>>() {
        return Ok(
            implied_arma(&inner.model.dynamics, &inner.model.ma, inner.shock_sizes())?.into()
        );
    }
    let par = args.subject::<&Treated<ParOptions>>().map(|par| par.inner.model.process());
    let piar = args.subject::<&Treated<PiarOptions>>().map(|piar| piar.inner.model.process());
    let process = par.or(piar).ok().or_else(|| process_of(&args.values[0]).cloned());
    let Process { dynamics, sigma, .. } =
        process.ok_or_else(|| Error::internal("a periodic model was expected"))?;
    Ok(implied_arma(&dynamics, &Matrix::zeros(0, sigma.len()), &sigma)?.into())
}

impl Outcome for ImpliedArma {
    fn type_name(&self) -> &'static str {
        "ImpliedArma"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            seasonal_ar: self.seasonal_ar.clone(),
            ma: self.ma.clone(),
            sigma: self.sigma,
            variance_ratio: self.variance_ratio,
        ]
    }

    fn document(&self) -> Document {
        let mut table = Table::new(["lag", "of the series", "of the shocks"]);
        table.rows_or_ends(
            (self.seasons * self.seasonal_ar.len()).max(self.ma.len()),
            MOST_ROWS,
            |place| {
                let lag = place + 1;
                let ar = self
                    .seasonal_ar
                    .get(place / self.seasons)
                    .filter(|_| lag.is_multiple_of(self.seasons));
                (
                    lag.to_string(),
                    [ar, self.ma.get(place)]
                        .map(|coefficient| {
                            coefficient
                                .map_or(Cell::blank(), |&coefficient| Cell::ratio(coefficient))
                        })
                        .to_vec(),
                )
            },
        );
        Document::titled("The ARMA model that is implied if periodicity is ignored")
            .fact(
                "Model",
                format!(
                    "ARMA(0, {})({}, 0) with {} seasons; common factors may remain",
                    self.ma.len(),
                    self.seasonal_ar.len(),
                    self.seasons
                ),
            )
            .fact("Shocks", format!("standard deviation {}", significant(self.sigma, 4)))
            .table(table)
            .conclusion(format!(
                "With known coefficients, ignoring the periodicity multiplies the variance of \
                 the errors one period ahead by {}.",
                fixed(self.variance_ratio, 3)
            ))
    }

    fn summary(&self) -> Summary {
        Summary::new("Implied ARMA models")
            .cell("seasonal AR lags", Cell::count(self.seasonal_ar.len()))
            .cell("MA lags", Cell::count(self.ma.len()))
            .cell("variance ratio", Cell::ratio(self.variance_ratio))
    }

    fn figure(&self) -> Result<Figure> {
        let weights = [1.0].into_iter().chain(self.ma.iter().copied());
        let chart = Chart::new(Axis::Counts("lag".into()))
            .draw(Mark::Stems(numbered(0, weights)), Ink::MAIN);
        Ok(Figure::single("The implied moving average", "implied moving average", chart))
    }
}
