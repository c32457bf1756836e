//! What a command has to say.

use serde_json::Value;

/// A command's answer, for people and as a JSON object.
pub(super) struct Outcome {
    pub text: String,
    pub json: Value,
    pub passed: bool,
}

impl Outcome {
    pub fn new(text: impl Into<String>, json: Value) -> Self {
        Self { text: text.into(), json, passed: true }
    }

    /// Exits with status 1 unless `passed`.
    pub fn passing(self, passed: bool) -> Self {
        Self { passed, ..self }
    }
}
