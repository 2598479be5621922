//! Terms of the series itself: y = effects·β + z, where z follows the model.

use super::regressors::Regressors;
use super::terms::{Extra, NamedTerm, Presence, Term, Terms};
use crate::base::error::Result;
use crate::data::{Calendar, Series};
use crate::numeric::Matrix;
use crate::numeric::polynomial::{difference, product};

/// One column, with one coefficient.
#[derive(Debug, Clone)]
pub struct Effect {
    pub name: String,
    term: Term,
    /// The only season in which it is not zero.
    season: Option<usize>,
    /// It belongs to a date, so a few observations estimate it however long the sample is.
    pub is_dated: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Effects {
    /// In the order given.
    pub list: Vec<Effect>,
    /// What was asked for, but lies outside the sample or follows from the rest.
    pub left_out: Vec<String>,
}

#[derive(Debug, Clone, Default)]
pub struct FittedEffects {
    pub effects: Effects,
    pub estimates: Vec<f64>,
    pub covariance: Matrix,
}

impl Effect {
    pub fn at(&self, calendar: Calendar, index: i64) -> Result<f64> {
        match self.season.is_none_or(|season| season == calendar.season(index)) {
            true => self.term.required_at(calendar, index),
            false => Ok(0.0),
        }
    }

    /// At the dates of `y`.
    pub fn column(&self, y: &Series) -> Result<Vec<f64>> {
        y.indices().map(|index| self.at(y.calendar(), index)).collect()
    }
}

impl Effects {
    pub fn of(terms: &Terms, y: &Series) -> Result<Self> {
        Regressors::new(y.calendar(), y.indices())
            .require_room_for(4 * terms.count(y.frequency()))?;
        let mut effects = Self::default();
        let base = [
            ("intercept", Term::Intercept, terms.intercept),
            ("trend", Term::Trend(y.indices().start), terms.trend),
        ];
        for (name, term, presence) in base {
            effects.add(NamedTerm { name: name.into(), term, presence }, false, y.calendar());
        }
        for extra in &terms.extras {
            let named = extra.terms(y.calendar())?;
            if extra.misses(y)? {
                if !extra.is_national_holiday() {
                    effects.left_out.extend(named.into_iter().map(|named| named.name));
                }
                continue;
            }
            named.into_iter().for_each(|named| effects.add(named, extra.is_dated(), y.calendar()));
        }
        Ok(effects)
    }

    fn add(
        &mut self,
        NamedTerm { name, term, presence }: NamedTerm,
        is_dated: bool,
        calendar: Calendar,
    ) {
        match presence {
            Presence::Absent => {}
            Presence::Common => self.list.push(Effect { name, term, season: None, is_dated }),
            Presence::BySeason => {
                self.list.extend((0..calendar.frequency()).map(|season| Effect {
                    name: format!("{name} {}", calendar.season_name(season)),
                    term: term.clone(),
                    season: Some(season),
                    is_dated,
                }))
            }
        }
    }

    pub fn columns(&self, y: &Series) -> Result<Vec<Vec<f64>>> {
        self.list.iter().map(|effect| effect.column(y)).collect()
    }

    pub fn leave_out(&mut self, position: usize) {
        self.left_out.push(self.list.remove(position).name);
    }
}

impl FittedEffects {
    pub fn estimate_of(&self, name: &str) -> Option<f64> {
        Some(self.estimates[self.effects.list.iter().position(|effect| effect.name == name)?])
    }

    pub fn se(&self, position: usize) -> f64 {
        self.covariance[(position, position)].sqrt()
    }

    /// effects·β.
    pub fn total_at(&self, calendar: Calendar, index: i64) -> Result<f64> {
        self.effects
            .list
            .iter()
            .zip(&self.estimates)
            .map(|(effect, estimate)| Ok(estimate * effect.at(calendar, index)?))
            .sum()
    }

    /// The estimates of those of `terms` that it has, without the rest.
    pub fn only(&self, terms: &Terms, y: &Series) -> Result<Self> {
        let wanted = Effects::of(terms, y)?.list;
        let is_wanted = |position: &usize| {
            wanted.iter().any(|effect| effect.name == self.effects.list[*position].name)
        };
        let kept: Vec<usize> = (0..self.estimates.len()).filter(is_wanted).collect();
        Ok(Self {
            effects: Effects {
                list: kept.iter().map(|&position| self.effects.list[position].clone()).collect(),
                left_out: Vec::new(),
            },
            estimates: kept.iter().map(|&position| self.estimates[position]).collect(),
            covariance: self.covariance.select_rows(&kept).select_columns(&kept),
        })
    }

    /// The magnitude of the largest t among the columns of a term; zero if it was left out.
    pub fn largest_t(&self, extra: &Extra, y: &Series) -> Result<f64> {
        let own = self.only(&extra.clone().into(), y)?;
        Ok(own
            .estimates
            .iter()
            .enumerate()
            .map(|(position, estimate)| (estimate / own.se(position)).abs())
            .fold(0.0, f64::max))
    }

    pub fn removed_from(&self, y: &Series) -> Result<Series> {
        self.moved(y, -1.0)
    }

    pub fn added_to(&self, z: &Series) -> Result<Series> {
        self.moved(z, 1.0)
    }

    fn moved(&self, y: &Series, sign: f64) -> Result<Series> {
        if self.estimates.is_empty() {
            return Ok(y.clone());
        }
        let moved = |index| Ok(y.at(index) + sign * self.total_at(y.calendar(), index)?);
        y.sibling(y.label().clone(), 0, &y.indices().map(moved).collect::<Result<Vec<_>>>()?)
    }
}

/// Effects parted by whether a model with a first and a seasonal difference can estimate them.
pub struct Parted {
    pub visible: Terms,
    /// Trends and fixed seasonal patterns. They pass through any lag polynomial as terms of their own
    /// kind, so they can stand among the terms of an equation.
    pub hidden: Terms,
}

impl Parted {
    pub fn new(effects: &Terms, y: &Series) -> Result<Self> {
        let differences = product(&[1.0, -1.0], &difference(y.frequency()));
        let rows = y.indices().start + differences.len() as i64 - 1..y.indices().end;
        let is_hidden = |extra: &Extra| -> Result<bool> {
            let vanishes = |NamedTerm { term, .. }: NamedTerm| {
                let is_present = y.indices().any(|index| term.at(index) != 0.0);
                let differenced = Term::Filtered(Box::new(term), differences[..].into());
                is_present && rows.clone().all(|index| differenced.at(index) == 0.0)
            };
            Ok(!extra.is_dated()
                && !rows.is_empty()
                && extra.terms(y.calendar())?.into_iter().any(vanishes))
        };
        let mut parted = Self { visible: Terms::default(), hidden: effects.base() };
        for extra in &effects.extras {
            let side = if is_hidden(extra)? { &mut parted.hidden } else { &mut parted.visible };
            side.extras.push(extra.clone());
        }
        Ok(parted)
    }
}
