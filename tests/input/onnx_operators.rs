//! Operators on several tensors, and those that are written for one size or one runtime.
