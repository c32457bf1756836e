//! The flags that `analyze` and `sweep` share.

use crate::input::read_npy;
use crate::packing::Ports;
use crate::run::analysis::Settings;
use anyhow::{Context, Result, bail};
use std::path::PathBuf;

const HEADING: &str = "Analysis options";

#[derive(clap::Args, Debug)]
pub(in crate::cli) struct AnalysisFlags {
    /// The multiplier's ports: dsp48e2 (the default), dsp48e1, dsp58, unlimited, or widths as in 27x18x48
    #[arg(long, help_heading = HEADING)]
    ports: Option<Ports>,
    /// Give each activation the values in this .npy file, as often as they occur there
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    activations: Option<PathBuf>,
    /// The same for the weights
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    weights: Option<PathBuf>,
    /// Try at most N inputs: all if there are no more, else a random sample
    #[arg(long, value_name = "N", help_heading = HEADING)]
    samples: Option<u64>,
    /// Chooses the sample [default: 0]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    seed: Option<u64>,
}

impl AnalysisFlags {
    /// The flags with their files read.
    pub fn read(&self) -> Result<Settings> {
        let settings = Settings {
            ports: self.ports,
            activations: self.activations.as_ref().map(read_npy).transpose().context("--activations")?,
            weights: self.weights.as_ref().map(read_npy).transpose().context("--weights")?,
            samples: self.samples,
            seed: self.seed.unwrap_or(0),
        };
        settings.analysis().validate()?;
        Ok(settings)
    }

    /// The flags that name files, as they were given, each after a space.
    pub fn files(&self) -> String {
        let given = |flag: &str, path: &Option<PathBuf>| {
            path.as_ref().map_or(String::new(), |path| format!(" {flag} {}", path.display()))
        };
        given("--activations", &self.activations) + &given("--weights", &self.weights)
    }

    /// Refuses every flag, where the design is not a packing of operands that are inputs.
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
