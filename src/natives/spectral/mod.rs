//! The frequency domain.

mod band_regress;
mod cross_spectrum;
mod filters;
mod fractional;
mod hodrick_prescott;
mod long_memory;
mod robinson;

use super::Native;
use crate::methods::models::spectral::hodrick_prescott;

pub const NATIVES: &[Native] = &[
    ("bandpass", |args| Ok(filters::pass(args)?.apply(args.series()?)?.into())),
    ("bandstop", |args| Ok(filters::stop(args)?.apply(args.series()?)?.into())),
    ("bandpass_response", |args| filters::response(filters::pass(args)?, args)),
    ("bandstop_response", |args| filters::response(filters::stop(args)?, args)),
    ("frequency_response", filters::of_coefficients),
    ("hp_filter", |args| Ok(hodrick_prescott(args.series()?, args.get("lambda")?)?.into())),
    ("band_regress", band_regress::adapter),
    ("cross_spectrum", cross_spectrum::adapter),
    ("long_memory", long_memory::at_one),
    ("seasonal_memory", long_memory::at_all),
    ("seasonal_fractional", fractional::adapter),
    ("test robinson", robinson::adapter),
];
