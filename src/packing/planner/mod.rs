//! Finds a block's counts and offsets: the Pareto front of products, LUTs and error, and the best plan on it.

mod accumulator;
mod advice;
mod error;
mod front;
mod gaps;
mod port;
mod request;
mod search;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use error::Budget;
pub(super) use front::choose;
pub(crate) use front::{Front, Plan};
pub(crate) use request::Request;
