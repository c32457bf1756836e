//! Cuts a model into a network and a *tail*, which the model's own runtime runs on the network's outputs.
//!
//! ```text
//! conv --> conv --+                                     |
//!                 +--> concat --> softmax --> decoding  |  the softmax is refused, and takes the decoding with it
//! conv --> conv --+                                     |  the concat only moves values, so it goes too
//!  network     |  tail
//! ```
//!
//! The tail has:
//!
//! 1. each operator that is refused, and each softmax;
//! 2. each move that leads to the tail and to no layer or pool of the network, since it would only cost a buffer;
//! 3. all that depends on those.

use super::models::{Format, Imported, Model};
use super::refusal::Refusals;
use crate::model::Spec;
use crate::model::network::{NetworkOptions, Tail};
use anyhow::{Context, Error, Result, bail, ensure};
use std::collections::HashSet;
use std::path::Path;

/// The most cuts that are tried. Each lies ahead of the one before.
const MAX_CUTS: usize = 32;

/// What an operator is to the cut.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A layer or a pool, which the hardware is for.
    Work,
    /// It rearranges values, or says what codes mean.
    Move,
    /// It follows from shapes, and not from values. Both sides may have it.
    Measure,
    Softmax,
    Other,
}

/// An operator of either format that depends on the model's inputs.
pub(super) struct Step {
    pub name: String,
    pub role: Role,
    /// Those of its inputs that are not stored constants.
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
}

/// A model's data flow, by the names of its tensors.
pub(super) struct Outline {
    /// Each follows those whose outputs it takes.
    pub steps: Vec<Step>,
    pub outputs: Vec<String>,
}

impl Outline {
    /// The steps that are `chosen`, and all that depend on them.
    fn with_descendants(&self, chosen: impl Fn(usize, &Step) -> bool) -> Vec<bool> {
        let mut tensors = HashSet::<&String>::new();
        let mut reached = Vec::new();
        for (place, step) in self.steps.iter().enumerate() {
            reached.push(chosen(place, step) || step.inputs.iter().any(|input| tensors.contains(input)));
            if reached[place] {
                tensors.extend(&step.outputs);
            }
        }
        reached
    }

    /// The steps that are `chosen`, and all whose values they depend on.
    fn with_ancestors(&self, chosen: impl Fn(usize, &Step) -> bool) -> Vec<bool> {
        let mut tensors = HashSet::<&String>::new();
        let mut reached = vec![false; self.steps.len()];
        for (place, step) in self.steps.iter().enumerate().rev() {
            reached[place] = chosen(place, step) || step.outputs.iter().any(|output| tensors.contains(output));
            if reached[place] && step.role != Role::Measure {
                tensors.extend(&step.inputs);
            }
        }
        reached
    }

    /// For each step, whether it is in the tail.
    fn tail(&self, refused: &HashSet<String>) -> Vec<bool> {
        let forced = self.with_descendants(|_, step| step.role == Role::Softmax || refused.contains(&step.name));
        let leads_to_tail = self.with_ancestors(|place, _| forced[place]);
        let leads_to_work = self.with_ancestors(|place, step| step.role == Role::Work && !forced[place]);
        self.with_descendants(|place, step| {
            forced[place] || step.role == Role::Move && leads_to_tail[place] && !leads_to_work[place]
        })
    }

    /// The tensors of the network that the tail takes or that the model gives, in the model's order.
    fn cut(&self, refused: &HashSet<String>) -> Result<Vec<String>> {
        let in_tail = self.tail(refused);
        let mut needed: HashSet<&String> = self.outputs.iter().collect();
        let mut cut = Vec::new();
        for (step, is_in_tail) in self.steps.iter().zip(in_tail).rev() {
            let own: Vec<&String> = step.outputs.iter().filter(|output| needed.remove(output)).collect();
            if !is_in_tail && step.role != Role::Measure {
                cut.extend(own.into_iter().rev().cloned());
            } else if !own.is_empty() || step.outputs.is_empty() {
                needed.extend(&step.inputs);
            }
        }
        if let Some(input) = needed.into_iter().min() {
            bail!("--host-tail: the tail would take the model's input {input:?} itself, and not the network's outputs");
        }
        cut.reverse();
        Ok(cut)
    }
}

/// The same error. If it is a list of refusals that `--host-tail` gets around, it says so.
pub(super) fn with_advice(mut error: Error, outline: Option<Outline>) -> Error {
    if let Some((refusals, outline)) = error.downcast_mut::<Refusals>().zip(outline) {
        refusals.suggests_tail = outline.cut(&refusals.names().map(String::from).collect()).is_ok();
    }
    error
}

/// All of a model that can be built, with the rest as its tail. A model that can be built whole gets none.
pub(super) fn import(path: &Path, format: Format, name: &str, options: &NetworkOptions) -> Result<Imported> {
    let is_whole = options.layer.is_none() && options.until.is_empty() && !options.is_one_layer();
    ensure!(is_whole, "--host-tail chooses where the network ends: leave out --until, --layer and --sums");
    ensure!(options.input_size.is_none(), "--host-tail cannot resize the tail: convert the model for that size");
    let model = Model::read(path, format)?;
    let outline = model.outline()?;
    let mut options = options.clone();
    let mut refused = HashSet::new();
    for _ in 0..MAX_CUTS {
        let error = match Model::read(path, format)?.import(name, &options) {
            Ok(imported) if options.until.is_empty() => return Ok(imported),
            Ok(imported) => return with_tail(imported, model.tail(path, &options.until)?, &options.until),
            Err(error) => error,
        };
        let known = refused.len();
        refused.extend(error.downcast_ref::<Refusals>().into_iter().flat_map(Refusals::names).map(String::from));
        if refused.len() == known {
            return Err(error);
        }
        options.until = outline.cut(&refused).map_err(|why| error.context(why.to_string()))?;
    }
    bail!("--host-tail: no end was found in {MAX_CUTS} tries: name one with --until")
}

fn with_tail(mut imported: Imported, tail: Tail, cut: &[String]) -> Result<Imported> {
    let Spec::Network(spec) = &mut imported.design.spec else { bail!("it holds no network") };
    let is_named_alike = spec.network.outputs.iter().map(|output| &output.boundary.tensor).eq(cut);
    is_named_alike.then_some(()).context("--host-tail: the tensors at the cut need names of their own")?;
    let note =
        format!("the network ends at {cut:?}, and the model's runtime runs the rest, the export's {}", tail.file());
    spec.network.notes.retain(|note| !note.starts_with("left out"));
    spec.network.notes.push(note);
    spec.tail = Some(tail);
    imported.notes.clone_from(&spec.network.notes);
    Ok(imported)
}
