//! Layouts, corrections, the planner and error statistics: plain data, with no hardware in it.

pub(crate) mod analysis;
pub(crate) mod diagram;
mod statistics;

pub(crate) use diagram::Diagram;
pub use statistics::{LaneStatistics, Statistics};
