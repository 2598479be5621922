//! The frequency domain: filters, band spectrum regression and long memory (Brendstrup and others
//! 2001, sections 2.1.2 and 2.1.3).

mod band_regress;
mod filters;
mod hodrick_prescott;
mod long_memory;

pub use band_regress::{BandRegression, Bands, band_regress};
pub use filters::{BandFilter, gain};
pub use hodrick_prescott::{HodrickPrescott, hodrick_prescott, periods_a_year};
pub use long_memory::{LongMemory, MemoryMethod, long_memory};
