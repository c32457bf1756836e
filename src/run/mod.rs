//! Running designs.
