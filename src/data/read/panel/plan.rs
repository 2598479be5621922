//! What the steps that fill and check a panel need to know.

use super::columns::Profile;
use super::keys::Groups;
use super::sources::Source;
use crate::data::read::layout::Table;
use crate::data::read::timeline::Timeline;
use crate::data::read::values::clock::Clock;
use crate::data::read::{Mark, ReadOptions};

/// All that is decided about a table before its values are read.
pub struct Plan<'a> {
    pub table: &'a Table<'a>,
    pub options: &'a ReadOptions,
    pub timeline: Timeline,
    pub groups: Groups,
    /// The columns of values.
    pub values: Vec<usize>,
    /// The time of day of each row, or of none.
    pub clocks: Vec<Clock>,
    pub profiles: Vec<Profile>,
    pub sources: Vec<Source>,
    pub mark: Mark,
}
