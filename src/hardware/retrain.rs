//! Which designs a reloadable layer or network can take the numbers of.
//!
//! A load replaces the weights, the biases and the thresholds. All else is in the circuit, so a retrained design must
//! compute the same function of those numbers. How that design asks to be built does not matter: the plan decides.

use super::Hardware;
use crate::layers::Layer;
use crate::model::network::{Conv, Node, Operation, Terminal};
use crate::model::{ConvSpec, NetworkSpec, SnnSpec, Spec};
use anyhow::{Context, Result, bail, ensure};
use serde::Serialize;
use serde_json::json;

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

/// `built` with the numbers of `new`.
fn with_numbers_of(built: &Spec, new: &Spec) -> Result<Spec> {
    match (built, new) {
        (Spec::Conv(built), Spec::Conv(new)) => Ok(Spec::Conv(Box::new(conv(built, new)?))),
        (Spec::Snn(built), Spec::Snn(new)) => Ok(Spec::Snn(Box::new(snn(built, new)?))),
        (Spec::Network(built), Spec::Network(new)) => Ok(Spec::Network(Box::new(network(built, new)?))),
        (
            Spec::Conv(_)
            | Spec::Snn(_)
            | Spec::Multiplier(_)
            | Spec::Adder(_)
            | Spec::Switchable(_)
            | Spec::Network(_),
            _,
        ) => {
            bail!("its kind is {}, not {}", new.kind(), built.kind())
        }
    }
}

/// Refuses a value of the new design that is not the one that was built.
fn same<T: PartialEq + Serialize>(what: &str, new: T, built: T) -> Result<()> {
    let shown = |value: &T| json!(value).to_string().replace("null", "none");
    ensure!(
        new == built,
        "{what} is {}, and the hardware was built for {}: make them agree, or export the new design",
        shown(&new),
        shown(&built)
    );
    Ok(())
}

fn conv(built: &ConvSpec, new: &ConvSpec) -> Result<ConvSpec> {
    same("a", new.a, built.a)?;
    same("w", new.w, built.w)?;
    same("input", new.input, built.input)?;
    same_geometry(&built.conv(), &new.conv())?;
    let levels = |spec: &ConvSpec| spec.thresholds.as_ref().map(|thresholds| thresholds.count());
    let offset = |spec: &ConvSpec| spec.thresholds.as_ref().map(|thresholds| thresholds.offset);
    same("the number of thresholds", levels(new), levels(built))?;
    same("output_offset", offset(new), offset(built))?;
    // With thresholds there is no table of biases: a bias is folded into the thresholds.
    if built.thresholds.is_none() {
        let biases = |spec: &ConvSpec| spec.bias.as_ref().map(Vec::len);
        same("the length of bias", biases(new), biases(built))?;
    }
    let mut spec = built.clone();
    spec.weights = new.weights.clone();
    spec.bias = new.bias.clone();
    spec.thresholds = new.thresholds.clone();
    Ok(spec)
}

fn same_geometry(built: &Conv, new: &Conv) -> Result<()> {
    same("the shape of the weights", new.weights.shape(), built.weights.shape())?;
    same("stride", new.stride, built.stride)?;
    same("padding", new.padding, built.padding)?;
    same("pad_value", new.pad_value, built.pad_value)?;
    same("dilation", new.dilation, built.dilation)?;
    same("groups", new.groups, built.groups)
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

/// Whether the new numbers fit the types of the hardware is seen when it is built from the plan.
fn network(built: &NetworkSpec, new: &NetworkSpec) -> Result<NetworkSpec> {
    let built_nodes = built.network.graph.nodes();
    let new_nodes = new.network.graph.nodes();
    for (built, new) in built_nodes.iter().zip(new_nodes) {
        same_structure(built, new).with_context(|| format!("node {}", new.name))?;
    }
    same("the number of nodes", new_nodes.len(), built_nodes.len())?;
    let nodes = |terminals: &[Terminal]| terminals.iter().map(|terminal| terminal.node).collect::<Vec<_>>();
    same("the list of nodes that are inputs", nodes(&new.network.inputs), nodes(&built.network.inputs))?;
    same("the list of nodes that are outputs", nodes(&new.network.outputs), nodes(&built.network.outputs))?;
    Ok(built.with_network(new.network.clone()))
}

/// Refuses a node that differs in more than what a load replaces.
fn same_structure(built: &Node, new: &Node) -> Result<()> {
    same("its kind", new.operation.kind(), built.operation.kind())?;
    same("the list of nodes that feed it", &new.inputs, &built.inputs)?;
    same("its shape", new.fact.shape.axes(), built.fact.shape.axes())?;
    match (&built.operation, &new.operation) {
        (Operation::Conv(built), Operation::Conv(new)) => same_geometry(built, new),
        (Operation::Pool(built), Operation::Pool(new)) => same("its window", new, built),
        (Operation::Top1(built), Operation::Top1(new)) => same("what it gives", new, built),
        (Operation::Interpolate(built), Operation::Interpolate(new)) => same("its interpolation", new, built),
        (Operation::Rearrange(built), Operation::Rearrange(new)) => same("what it moves", new, built),
        _ => Ok(()),
    }
}
