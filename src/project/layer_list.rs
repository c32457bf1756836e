//! A model's layers, each as it would be built alone.

use super::{Options, Source};
use crate::input::models::Format;
use crate::input::onnx::{Candidate, Model};
use crate::input::{OnnxLayer, tflite};
use crate::model::network::{NetworkOptions, Operation};
use crate::{Hardware, report};
use anyhow::{Context, Result};
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::HashSet;
use std::fmt;
use std::path::Path;

/// One layer, as `--json` gives it. What is not known is null.
#[derive(Default, Serialize)]
struct Row {
    name: String,
    op: String,
    buildable: bool,
    reason: Option<String>,
    a: Option<String>,
    w: Option<String>,
    weights: Option<Vec<usize>>,
    input: Option<[usize; 2]>,
    /// `codes` or `sums`.
    gives: Option<&'static str>,
    output_type: Option<String>,
    nodes: Vec<String>,
    packing: Vec<String>,
    dsps: Option<usize>,
    macs: Option<u64>,
    cycles: Option<u64>,
    macs_per_dsp: Option<f64>,
    sum_scale: Option<Vec<f64>>,
    /// This and the next three are one number, or a list with one for each channel.
    input_scale: Value,
    input_zero_point: Value,
    output_scale: Value,
    output_zero_point: Value,
    notes: Vec<String>,
}

/// A model's layers, each planned as it would be built alone. It prints as the table of `dsppack inspect --layers`.
pub struct LayerList {
    rows: Vec<Row>,
    /// The nodes that lie in no layer, unless one layer was asked for.
    others: Option<Vec<Other>>,
}

impl LayerList {
    /// Every layer of a model, or the one that the options name. One that cannot be built is listed with the reason.
    pub fn of(model: impl Into<Source>, options: &Options) -> Result<Self> {
        let model = model.into();
        let list = || {
            options.check_alone()?;
            match model.format().context("--layers applies only to an .onnx or .tflite file")? {
                Format::Onnx => list_onnx(model.path(), options),
                Format::Tflite => list_tflite(model.path(), options),
            }
        };
        list().with_context(|| model.to_string())
    }

    /// What `dsppack inspect --layers --json` prints.
    pub fn json(&self) -> Value {
        let mut json = json!({ "layers": self.rows });
        if let Some(others) = &self.others {
            json["other_nodes"] = json!(others);
        }
        json
    }
}

impl fmt::Display for LayerList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header =
            ["Layer", "Operator", "Types", "Weights", "Frame", "Gives", "DSPs", "MACs/DSP/cycle", "Cycles/frame"];
        match &self.rows[..] {
            [] => writeln!(f, "The model has no convolution and no dense layer.")?,
            rows => writeln!(f, "{}", report::table(&header, rows.iter().map(Row::cells)))?,
        }
        self.rows.iter().try_for_each(|row| f.write_str(&row.details()))?;
        let others: Vec<String> = self.others.iter().flatten().map(|other| report::printable(&other.shown)).collect();
        if others.is_empty() { Ok(()) } else { writeln!(f, "\nIn no layer that can be built: {}", others.join(", ")) }
    }
}

fn list_onnx(path: &Path, flags: &Options) -> Result<LayerList> {
    let model = Model::read(path)?;
    let named = flags.layer.clone();
    let candidates = match &named {
        Some(name) => vec![model.find(Some(name))?],
        None => model.layers().collect(),
    };
    let bar = report::progress(candidates.len() as u64, "layers");
    let rows: Vec<Row> = bar.wrap_iter(candidates.into_iter()).map(|layer| Row::of_onnx(layer, flags)).collect();
    if named.is_some() {
        return Ok(LayerList { rows, others: None });
    }
    let done: HashSet<&str> = rows.iter().flat_map(|row| &row.nodes).map(String::as_str).collect();
    let others: Vec<Other> = model
        .others(&done)
        .map(|node| Other { name: node.name().into(), op: node.op().into(), shown: node.to_string() })
        .collect();
    Ok(LayerList { rows, others: Some(others) })
}

fn list_tflite(path: &Path, flags: &Options) -> Result<LayerList> {
    let model = tflite::Model::read(path)?;
    let operators = model.operators()?;
    let options = flags.for_layers().for_reader();
    if options.layer.is_some() {
        let layer = model.layer(&options)?;
        let name = layer.design.name.clone();
        let kind = operators.iter().find(|operator| operator.name == name).map_or("", |operator| &operator.kind);
        return Ok(LayerList { rows: vec![Row::new(&name, kind, Ok(layer), flags)], others: None });
    }
    let row = |operator: &&tflite::Listed| {
        let options = NetworkOptions { layer: Some(operator.name.clone()), ..options.clone() };
        Row::new(&operator.name, &operator.kind, model.layer(&options), flags)
    };
    let (layers, rest): (Vec<_>, Vec<_>) = operators.iter().partition(|operator| operator.is_layer);
    let bar = report::progress(layers.len() as u64, "layers");
    let rows: Vec<Row> = bar.wrap_iter(layers.iter()).map(row).collect();
    let others = rest.iter().map(|operator| Other {
        name: operator.name.clone(),
        op: operator.kind.clone(),
        shown: operator.name.clone(),
    });
    Ok(LayerList { rows, others: Some(others.collect()) })
}

/// A node that lies in no layer.
#[derive(Serialize)]
struct Other {
    name: String,
    op: String,
    #[serde(skip)]
    shown: String,
}

/// One number alone, and several as a list.
fn by_channel(numbers: &[f64]) -> Value {
    match numbers {
        [only] => json!(only),
        _ => json!(numbers),
    }
}

impl Row {
    fn of_onnx(candidate: Candidate, flags: &Options) -> Self {
        let mut options = flags.for_layers().for_reader();
        // One frame for a whole model's layers is meant for its convolutions.
        if options.layer.is_none() && !candidate.is_convolution() {
            options.input_size = None;
        }
        let mut row = Self::new(candidate.name(), candidate.op(), candidate.import(&options), flags);
        if row.weights.is_none() {
            let operands = candidate.operands();
            row.a = operands.a.map(|a| a.to_string());
            row.w = operands.w.map(|w| w.to_string());
            row.weights = operands.weights;
        }
        row
    }

    fn new(name: &str, op: &str, imported: Result<OnnxLayer>, flags: &Options) -> Self {
        let mut row = Self { name: name.into(), op: op.into(), ..Self::default() };
        match imported.and_then(|layer| row.fill(layer, flags)) {
            Ok(()) => row.buildable = true,
            Err(error) => row.reason = Some(format!("{error:#}")),
        }
        row
    }

    /// Builds the layer. What is known before that fails stays filled in.
    fn fill(&mut self, imported: OnnxLayer, flags: &Options) -> Result<()> {
        let OnnxLayer { mut design, notes, sum_scale, nodes, .. } = imported;
        let network = design.spec.network().context("it is not a conv layer")?;
        for node in network.graph.nodes() {
            if let Operation::Conv(conv) = &node.operation {
                self.w = Some(conv.w.to_string());
                self.weights = Some(conv.weights.shape().into());
            }
        }
        self.a = Some(network.input_fact(0).ty.to_string());
        self.input = Some(network.input_fact(0).shape.size());
        if let Some(input) = &network.inputs[0].boundary.quantisation {
            self.input_scale = by_channel(&input.scale);
            self.input_zero_point = by_channel(&input.zero_point);
        }
        if let Some(output) = &network.outputs[0].boundary.quantisation {
            self.output_scale = by_channel(&output.scale);
            self.output_zero_point = by_channel(&output.zero_point);
        }
        flags.for_layers().apply_to_model(&mut design.spec)?;

        let hardware = Hardware::build(&design)?;
        let layer = hardware.layer().context("it is not a layer")?;
        let dsps = hardware.circuit().dsps();
        self.gives = Some(if sum_scale.is_some() { "sums" } else { "codes" });
        self.output_type = Some(layer.outputs[0].ty.to_string());
        self.packing = layer.summary.clone();
        self.dsps = Some(dsps);
        self.macs = Some(layer.operations);
        self.cycles = Some(layer.cycles);
        self.macs_per_dsp = Some(layer.operations as f64 / layer.cycles as f64 / dsps.max(1) as f64);
        self.nodes = nodes;
        self.sum_scale = sum_scale;
        self.notes = notes;
        Ok(())
    }

    fn cells(&self) -> Vec<String> {
        let sizes = |sizes: &[usize]| sizes.iter().map(usize::to_string).collect::<Vec<_>>().join("x");
        let ty = |ty: &Option<String>| ty.clone().unwrap_or("?".into());
        let cells = [
            Some(report::printable(&self.name)),
            Some(report::printable(&self.op)),
            Some(format!("{} x {}", ty(&self.a), ty(&self.w))),
            self.weights.as_deref().map(sizes),
            self.input.map(|input| sizes(&input)),
            self.output_type.as_ref().zip(self.gives).map(|(ty, gives)| format!("{ty} {gives}")),
            self.dsps.map(|dsps| dsps.to_string()),
            self.macs_per_dsp.map(|rate| format!("{rate:.2}")),
            self.cycles.map(|cycles| cycles.to_string()),
        ];
        cells.map(|cell| cell.unwrap_or("-".into())).into()
    }

    fn details(&self) -> String {
        let mut lines = self.packing.clone();
        if self.nodes.len() > 1 {
            lines.push(format!("does the work of {}", self.nodes.join(", ")));
        }
        lines.extend(self.notes.iter().cloned());
        lines.extend(self.reason.iter().map(|reason| format!("cannot be built: {reason}")));
        let indented: String = lines.iter().map(|line| format!("  {}\n", report::printable(line))).collect();
        format!("\n{}\n{indented}", report::printable(&self.name))
    }
}
