//! The public series that ship inside the program.

use super::Panel;
use super::read::{self, Place, ReadOptions};
use crate::base::error::{Error, Result};
use crate::base::words::suggestion;

pub struct Dataset {
    pub name: &'static str,
    pub description: &'static str,
    pub source: &'static str,
    pub distributed_in: &'static str,
    csv: &'static str,
}

macro_rules! dataset {
    ($name:literal, $description:literal, $source:literal, $distributed_in:literal) => {
        Dataset {
            name: $name,
            description: $description,
            source: $source,
            distributed_in: $distributed_in,
            csv: include_str!(concat!("../../stdlib/data/", $name, ".csv")),
        }
    };
}

pub const DATASETS: [Dataset; 9] = [
    dataset!("airline", "airline passengers", "Box and Jenkins", "R package datasets"),
    dataset!("bike_rentals", "Washington bicycle rentals", "Fanaee-T and Gama (2014)", "gretl"),
    dataset!(
        "finland_money",
        "Finnish money demand; money and income in logs",
        "Johansen and Juselius (1990)",
        "R package urca"
    ),
    dataset!("german_unemployment", "German unemployment rate", "Franses (1998)", "R package AER"),
    dataset!(
        "uk_consumption_income",
        "UK real consumption and income, in logs",
        "Hylleberg, Engle, Granger and Yoo (1990)",
        "R package urca"
    ),
    dataset!("uk_gas", "UK gas consumption", "Durbin and Koopman (2001)", "R package datasets"),
    dataset!(
        "uk_nondurables",
        "UK consumption of non-durables",
        "Osborn; Franses (1998)",
        "R package AER"
    ),
    dataset!(
        "us_macro",
        "28 unadjusted US series",
        "Barsky and Miron (1989); Canova and Hansen (1995)",
        "R package uroot"
    ),
    dataset!("us_production", "US industrial production", "OECD; Franses (1998)", "R package AER"),
];

impl Dataset {
    pub fn find(name: &str) -> Result<&'static Self> {
        DATASETS.iter().find(|dataset| dataset.name == name).ok_or_else(|| {
            Error::new(format!("there is no bundled dataset `{name}`")).hint(suggestion(
                name,
                "datasets",
                &DATASETS.map(|dataset| dataset.name),
            ))
        })
    }

    pub fn credit(&self) -> String {
        format!("{}; distributed in {}", self.source, self.distributed_in)
    }

    pub fn panel(&self) -> Result<Panel> {
        let note = format!("{}: {}. Source: {}.", self.name, self.description, self.credit());
        let options = ReadOptions {
            separator: Some(b','),
            time: vec![Place::Numbered(1)],
            ..Default::default()
        };
        Ok(read::read(self.csv.as_bytes(), &options)?.0.with_notes(vec![note]))
    }
}
