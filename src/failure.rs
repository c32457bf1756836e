//! The one kind of error that is not a refusal.

/// The input was fine, and the hardware did not do what it must. Commands exit with status 1.
#[derive(Debug)]
pub(crate) struct CheckFailed(pub String);

impl std::fmt::Display for CheckFailed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for CheckFailed {}
