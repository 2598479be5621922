//! From a column of stamps to a calendar, and the place of each row in it. What a single stamp leaves
//! open, the whole column settles first.

mod column;
mod days;
mod midnights;
mod place;
mod seasons;
mod weeks;
mod years;

pub use column::Column;
pub use place::Timeline;
pub use years::FiscalYear;
