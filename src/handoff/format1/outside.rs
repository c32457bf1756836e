//! What the commands that run an export's own Verilog need to know of it. All but the arithmetic is in the manifest.

use super::plan::Plan;
use crate::handoff::Manifest;
use crate::handoff::entries::{EstimateEntry, StageEntry};
use crate::hdl::Circuit;
use crate::layers::{BuiltStage, Layer, Reference, Stages};
use crate::model::network::{Graph, Operation};
use crate::model::{Design, Spec, StreamFormat};
use crate::stream::Load;
use crate::target::Resources;
use crate::{Hardware, network};
use anyhow::{Context, Result};

/// The one input and the one output.
fn streams(manifest: &Manifest) -> Option<(&StreamFormat, &StreamFormat)> {
    Some((&manifest.input.as_ref()?.format, &manifest.output.as_ref()?.format))
}

/// Whether the design takes and gives the frames that the manifest lists.
pub(super) fn has_streams(spec: &Spec, manifest: &Manifest) -> bool {
    let Some((input, output)) = streams(manifest) else { return false };
    let has_shapes = |first: &[usize], last: &[usize]| input.shape == first && output.shape == last;
    match spec {
        Spec::Conv(spec) => {
            let conv = spec.conv();
            let [height, width] = conv.output(spec.input);
            input.ty == spec.a
                && has_shapes(&[spec.input[0], spec.input[1], conv.inputs()], &[height, width, conv.outputs()])
        }
        Spec::Snn(spec) => has_shapes(&[spec.steps, spec.inputs()], &[spec.steps, spec.neurons()]),
        Spec::Network(spec) => {
            let first = spec.network.input_fact(0);
            input.ty == first.ty && has_shapes(&first.shape.axes(), &spec.network.output_fact(0).shape.axes())
        }
        _ => false,
    }
}

pub(super) fn hardware(
    manifest: &Manifest,
    plan: Option<&Plan>,
    design: Design,
    load: Option<Load>,
) -> Result<Hardware> {
    let (input, output) = streams(manifest).context("the manifest lists no streams")?;
    let operations = match &design.spec {
        Spec::Conv(spec) => (output.shape[0] * output.shape[1]) as u64 * spec.weights.values().len() as u64,
        Spec::Snn(spec) => spec.steps as u64 * spec.weights.values().len() as u64,
        other => other.network().map_or(0, |network| network.graph.macs()),
    };
    let layer = Layer {
        circuit: Circuit::black_box(&manifest.top, manifest.ports.clone(), manifest.dsps),
        spec: design.spec.clone(),
        inputs: vec![input.clone()],
        outputs: vec![output.clone()],
        operations,
        cycles: manifest.cycles_per_frame.context("the manifest has no cycles_per_frame")?,
        summary: Vec::new(),
        reference: reference(&design)?,
        load,
        stages: design.spec.network().map(|network| stages(manifest, plan, &network.graph)).transpose()?,
    };
    Ok(Hardware::of_black_box(Design { name: manifest.top.clone(), ..design }, layer))
}

fn reference(design: &Design) -> Result<Reference> {
    if let Spec::Snn(_) = design.spec {
        // The design file fixes the lanes, and so the errors, whatever the plan is.
        return Ok(Hardware::build(design)?.into_layer().context("it is not a layer")?.reference);
    }
    let evaluator = network::evaluator(&*network::of(&design.spec)?)?;
    Ok(Box::new(move |frames, visit| evaluator.compute(frames, visit)))
}

fn stages(manifest: &Manifest, plan: Option<&Plan>, graph: &Graph) -> Result<Stages> {
    let buffers = if let Some(Plan::Network(plan)) = plan { &plan.buffers[..] } else { &[] };
    let mut depths = buffers.iter().map(|buffer| buffer.as_ref().map_or(0, |buffer| buffer.depth));
    // A reshape has no stage.
    let producer = |&input: &usize| {
        let earlier = |&node: &usize| match &graph.nodes()[node] {
            reshape if matches!(reshape.operation, Operation::Reshape(_)) => Some(reshape.inputs[0]),
            _ => None,
        };
        std::iter::successors(Some(input), earlier).last().unwrap_or(input)
    };
    let stage = |entry: &StageEntry| {
        let node = graph.nodes().get(entry.node).context("the manifest's stages are not those of the design")?;
        Ok(BuiltStage {
            name: entry.name.clone(),
            node: entry.node,
            kind: node.operation.kind(),
            producers: node.inputs.iter().map(producer).collect(),
            buffers: depths.by_ref().take(node.inputs.len()).collect(),
            cycles: entry.cycles,
            resources: resources(entry.estimate),
            link_resources: Resources::default(),
            summary: "as it was exported".into(),
            probe: None,
        })
    };
    Ok(Stages {
        all: manifest.stages.iter().flatten().map(stage).collect::<Result<_>>()?,
        latency: manifest.latency_cycles.unwrap_or(0),
        estimate: manifest.estimate.map(resources).unwrap_or_default(),
    })
}

fn resources(estimate: EstimateEntry) -> Resources {
    let EstimateEntry { dsps, luts, ffs, brams, urams } = estimate;
    Resources { dsps, luts: luts as f64, ffs: ffs as f64, brams, urams: urams as f64 }
}
