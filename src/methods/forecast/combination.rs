//! The mean or the median of several forecasts of one series.

use std::sync::Arc;

use super::compare::shared_series;
use crate::base::error::Result;
use crate::base::words::{joined, shortened};
use crate::data::Series;
use crate::methods::core::model::Forecaster;
use crate::methods::core::prediction::{Average, Prediction};
use crate::numeric::monte_carlo::Engine;

#[derive(Clone)]
pub struct Combination {
    pub members: Vec<Arc<dyn Forecaster>>,
    pub average: Average,
    /// Over the dates that the members share.
    series: Series,
}

impl Combination {
    pub fn new(members: &[&dyn Forecaster], average: Average) -> Result<Self> {
        Ok(Self {
            series: shared_series(members)?,
            members: members.iter().map(|member| member.shared()).collect(),
            average,
        })
    }

    pub fn average_in_words(&self) -> &'static str {
        match self.average {
            Average::Mean => "mean",
            Average::Median => "median",
        }
    }

    /// Does the same with each member, and says which one a failure is of.
    fn each<T>(&self, job: impl Fn(&dyn Forecaster) -> Result<T>) -> Result<Vec<T>> {
        let numbered = (1..).zip(&self.members);
        numbered
            .map(|(number, member)| {
                job(&**member).map_err(|error| error.within(format!("member {number}")))
            })
            .collect()
    }
}

impl Forecaster for Combination {
    fn series(&self) -> &Series {
        &self.series
    }

    fn description(&self) -> String {
        let members = joined(self.members.iter().map(|member| member.description()), "; ");
        format!("the {} of {}", self.average_in_words(), shortened(&members, 240))
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Prediction> {
        Ok(Prediction::averaged(self.each(|member| member.predict(y, horizon))?, self.average))
    }

    fn refit(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>> {
        let members = self.each(|member| member.refit(y, engine))?;
        Ok(Arc::new(Self { members, average: self.average, series: y.clone() }))
    }

    fn regressors(&self) -> Vec<Series> {
        self.members.iter().flat_map(|member| member.regressors()).collect()
    }

    fn warnings(&self, y: &Series, horizon: usize) -> Vec<String> {
        let mut warnings: Vec<String> =
            self.members.iter().flat_map(|member| member.warnings(y, horizon)).collect();
        warnings.sort();
        warnings.dedup();
        warnings
    }

    fn intervals_in_words(&self) -> Option<&'static str> {
        Some("the average of the members' own, which ignore parameter uncertainty")
    }

    fn shared(&self) -> Arc<dyn Forecaster> {
        Arc::new(self.clone())
    }
}
