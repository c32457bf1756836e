//! The bare DSP.

use crate::dsp::dsp48e2::{Attributes, Dsp48e2};
use anyhow::Result;

impl Dsp48e2 {
    /// The DSP with these attributes. An illegal combination is an error.
    pub fn with_attributes(attributes: &Attributes) -> Result<Self> {
        Self::new(&attributes.circuit()?)
    }
}

impl Default for Dsp48e2 {
    fn default() -> Self {
        Self::with_attributes(&Attributes::default()).expect("the vendor's defaults are legal")
    }
}
