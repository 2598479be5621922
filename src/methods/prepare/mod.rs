//! Takes effects and outliers out of a series.

pub mod cleaning;
