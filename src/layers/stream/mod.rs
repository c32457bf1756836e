//! The stream parts that layers share.
