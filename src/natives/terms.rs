//! The terms that follow `with`.

use super::Native;
use crate::methods::terms::Presence::{Absent, BySeason, Common};
use crate::methods::terms::{Event, Terms};

pub const NATIVES: &[Native] = &[
    ("none", |_| Ok(Terms::new(Absent, Absent).into())),
    ("constant", |_| Ok(Terms::new(Common, Absent).into())),
    ("trend", |_| Ok(Terms::new(Common, Common).into())),
    ("seasonal", |_| Ok(Terms::new(BySeason, Absent).into())),
    ("seasonal_trend", |_| Ok(Terms::new(BySeason, BySeason).into())),
    ("outlier", |args| Ok(Terms::event(Event::Outlier, args.subject()?).into())),
    ("shift", |args| Ok(Terms::event(Event::Shift, args.subject()?).into())),
    ("seasonal_shift", |args| Ok(Terms::event(Event::SeasonalShift, args.subject()?).into())),
    ("_differenced_terms", |args| {
        Ok(args.get::<&Terms>("terms")?.differenced(args.series()?)?.into())
    }),
    ("regressor", |args| Ok(Terms::regressors(vec![args.series()?.clone()]).into())),
];
