//! The export folder.
