//! Error analysis of packed multipliers.
