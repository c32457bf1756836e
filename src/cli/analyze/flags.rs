//! The flags that `analyze` and `sweep` share.

use crate::input::read_npy;
use crate::model::Tensor;
use crate::packing::{Analysis, Ports};
use anyhow::{Context, Result, bail};
use std::path::PathBuf;

const HEADING: &str = "Analysis options";

#[derive(clap::Args, Debug)]
pub(in crate::cli) struct AnalysisFlags {
    /// The multiplier's ports: dsp48e2 (the default), dsp48e1, dsp58, unlimited, or widths as in 27x18x48
    #[arg(long, help_heading = HEADING)]
    pub ports: Option<Ports>,
    /// Give each activation the values in this .npy file, as often as they occur there
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    activations: Option<PathBuf>,
    /// The same for the weights
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    weights: Option<PathBuf>,
    /// Try at most N inputs: all if there are no more, else a random sample
    #[arg(long, value_name = "N", help_heading = HEADING)]
    pub samples: Option<u64>,
    /// Chooses the sample [default: 0]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    seed: Option<u64>,
}

/// The flags with their files read.
pub(in crate::cli) struct Settings<'a> {
    flags: &'a AnalysisFlags,
    pub activations: Option<Tensor>,
    pub weights: Option<Tensor>,
}

impl AnalysisFlags {
    pub fn read(&self) -> Result<Settings<'_>> {
        let read = |flag: &'static str, path: &Option<PathBuf>| path.as_ref().map(read_npy).transpose().context(flag);
        let (activations, weights) = (read("--activations", &self.activations)?, read("--weights", &self.weights)?);
        let settings = Settings { flags: self, activations, weights };
        settings.analysis().validate()?;
        Ok(settings)
    }

    /// The flags that name files, as they were given.
    pub fn files(&self) -> String {
        let files = [("--activations", &self.activations), ("--weights", &self.weights)];
        files.iter().filter_map(|(flag, path)| Some(format!(" {flag} {}", path.as_ref()?.display()))).collect()
    }

    /// Refuses every flag, where the design is no packing of operands that are inputs.
    pub fn refuse(&self, what: &str) -> Result<()> {
        let flags = [
            ("--ports", self.ports.is_some()),
            ("--activations", self.activations.is_some()),
            ("--weights", self.weights.is_some()),
            ("--samples", self.samples.is_some()),
            ("--seed", self.seed.is_some()),
        ];
        match flags.iter().find(|(_, given)| *given) {
            Some((flag, _)) => bail!(
                "{flag} applies to a packed multiplier, or to a conv layer that names one as its packing, not to {what}"
            ),
            None => Ok(()),
        }
    }
}

impl Settings<'_> {
    pub fn analysis(&self) -> Analysis<'_> {
        let mut analysis = Analysis::new().seed(self.flags.seed.unwrap_or(0));
        analysis = self.flags.samples.map_or(analysis, |count| analysis.samples(count));
        analysis = self.activations.as_ref().map_or(analysis, |tensor| analysis.activations(tensor.values()));
        self.weights.as_ref().map_or(analysis, |tensor| analysis.weights(tensor.values()))
    }
}
