//! Which designs a reloadable layer or network can take the numbers of.
//!
//! A load replaces the numbers. All else is in the circuit, so a retrained design must
//! compute the same function of those numbers. How that design asks to be built does not matter: the plan decides.

use super::Hardware;
use crate::layers::Layer;
use crate::model::{ConvSpec, SnnSpec, Spec};
use crate::network::{self, same};
use anyhow::{Context, Result, bail};

impl Hardware {
    /// This reloadable hardware with the numbers of `retrained`. The result's load fits this hardware's circuit.
    pub(crate) fn retrained(&self, retrained: &Spec) -> Result<Self> {
        let top = self.top();
        // A fixed network takes a load too, if weights lie in UltraRAM, but only that of its own weights.
        let is_fixed_network = matches!(self.spec(), Spec::Network(spec) if !spec.reloadable);
        let reloadable = self.layer().filter(|layer| layer.load.is_some() && !is_fixed_network);
        let built = reloadable.with_context(|| format!("{top} was not built with reloadable = true"))?;
        let rebuild = || {
            let spec = with_numbers_of(self.spec(), retrained)?;
            spec.validate()?;
            let hardware = Self::from_plan(&self.design.with_spec(spec), self.plan.clone())?;
            let loaded = hardware.layer().context("it has no streams")?;
            for (new, own) in loaded.outputs.iter().zip(&built.outputs) {
                same("the output's type", new.ty, own.ty)?;
            }
            let words = |layer: &Layer| layer.load.as_ref().map(|load| load.values.len());
            same("the number of words in a load", words(loaded), words(built))?;
            anyhow::Ok(hardware)
        };
        rebuild().with_context(|| format!("it does not suit {top}"))
    }
}

/// `built` with the numbers of `new`. Whether they fit its types is seen when it is built from the plan.
fn with_numbers_of(built: &Spec, new: &Spec) -> Result<Spec> {
    match (built, new) {
        (Spec::Snn(built), Spec::Snn(new)) => Ok(Spec::Snn(Box::new(snn(built, new)?))),
        (Spec::Conv(built), Spec::Conv(new)) => {
            let reloadable = ConvSpec { reloadable: true, ..*new.clone() };
            network::same_structure(&network::lowered(built)?.network, &network::lowered(&reloadable)?.network)?;
            let ConvSpec { weights, bias, thresholds, pad_value, .. } = reloadable;
            Ok(Spec::Conv(Box::new(ConvSpec { weights, bias, thresholds, pad_value, ..*built.clone() })))
        }
        (Spec::Conv(_) | Spec::Network(_), Spec::Conv(_) | Spec::Network(_)) => {
            let built = network::of(built)?;
            let new = network::of(new)?.into_owned().network;
            network::same_structure(&built.network, &new)?;
            Ok(Spec::Network(Box::new(built.with_network(new))))
        }
        _ => bail!("its kind is {}, not {}", new.kind(), built.kind()),
    }
}

fn snn(built: &SnnSpec, new: &SnnSpec) -> Result<SnnSpec> {
    same("w", new.w, built.w)?;
    same("the shape of the weights", new.weights.shape(), built.weights.shape())?;
    same("steps", new.steps, built.steps)?;
    same("leak_shift", new.leak_shift, built.leak_shift)?;
    same("reset", new.reset, built.reset)?;
    let mut spec = built.clone();
    spec.weights = new.weights.clone();
    spec.threshold = new.threshold;
    Ok(spec)
}
