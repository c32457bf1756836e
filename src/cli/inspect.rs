//! `dsppack inspect`.

use super::Outcome;
use super::design::DesignFlags;
use crate::input::onnx::{Candidate, Model};
use crate::input::{self, OnnxLayer};
use crate::model::Spec;
use crate::{Hardware, report};
use anyhow::{Context, Result, bail, ensure};
use serde::Serialize;
use serde_json::json;
use std::collections::HashSet;
use std::path::PathBuf;

/// List an ONNX model's layers: their types, the packing and rate that each would get, or why it cannot be built
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  dsppack inspect model.onnx --dsps 192")]
pub(super) struct Args {
    /// An ONNX or QONNX file
    model: PathBuf,
    #[command(flatten)]
    flags: DesignFlags,
}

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
    notes: Vec<String>,
}

impl Row {
    fn new(candidate: Candidate, flags: &DesignFlags) -> Self {
        let mut row = Self { name: candidate.name().into(), op: candidate.op().into(), ..Self::default() };
        let mut options = flags.onnx_options();
        // One frame for a whole model's layers is meant for its convolutions.
        options.input = options.input.filter(|_| options.layer.is_some() || candidate.is_convolution());
        row.reason =
            candidate.import(&options).and_then(|layer| row.build(layer, flags)).err().map(|e| format!("{e:#}"));
        row.buildable = row.reason.is_none();
        if row.weights.is_none() {
            let (a, weights) = candidate.operands();
            row.a = a.map(|a| a.to_string());
            (row.w, row.weights) = weights.map(|(w, shape)| (w.to_string(), shape)).unzip();
        }
        row
    }

    fn build(&mut self, layer: OnnxLayer, flags: &DesignFlags) -> Result<()> {
        let OnnxLayer { mut design, notes, sum_scale, nodes } = layer;
        let Spec::Conv(spec) = &design.spec else { bail!("it is no conv layer") };
        let input = spec.input;
        (self.a, self.w) = (Some(spec.a.to_string()), Some(spec.w.to_string()));
        (self.weights, self.input) = (Some(spec.weights.shape().into()), Some(input));
        flags.with_frame(input).apply(&mut design.spec)?;
        let hardware = Hardware::build(&design)?;
        let (layer, dsps) = (hardware.layer().context("it is no layer")?, hardware.circuit().dsps());
        self.gives = Some(if sum_scale.is_some() { "sums" } else { "codes" });
        (self.output_type, self.packing) = (Some(layer.output.ty.to_string()), layer.summary.clone());
        (self.dsps, self.macs, self.cycles) = (Some(dsps), Some(layer.operations), Some(layer.cycles));
        self.macs_per_dsp = Some(layer.operations as f64 / layer.cycles as f64 / dsps.max(1) as f64);
        (self.nodes, self.sum_scale, self.notes) = (nodes, sum_scale, notes);
        Ok(())
    }

    fn cells(&self) -> Vec<String> {
        let sizes = |sizes: &[usize]| sizes.iter().map(usize::to_string).collect::<Vec<_>>().join("x");
        let ty = |ty: &Option<String>| ty.clone().unwrap_or("?".into());
        let cells = [
            Some(self.name.clone()),
            Some(self.op.clone()),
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
        let lines: Vec<String> = match &self.reason {
            Some(reason) => vec![format!("cannot be built: {reason}")],
            None => {
                let nodes = (self.nodes.len() > 1).then(|| format!("does the work of {}", self.nodes.join(", ")));
                self.packing.iter().cloned().chain(nodes).chain(self.notes.iter().cloned()).collect()
            }
        };
        format!("\n{}\n  {}\n", self.name, lines.join("\n  "))
    }
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    inspect(args).with_context(|| args.model.display().to_string())
}

fn inspect(Args { model: path, flags }: &Args) -> Result<Outcome> {
    ensure!(path.exists() || input::preset(&path.to_string_lossy()).is_err(), "it is a preset, not an ONNX model");
    flags.check_alone()?;
    let (model, only) = (Model::read(path)?, flags.onnx_options().layer);
    let layers = match &only {
        Some(name) => vec![model.find(Some(name))?],
        None => model.layers().collect(),
    };
    let bar = report::progress(layers.len() as u64, "layers");
    let rows: Vec<Row> = bar.wrap_iter(layers.into_iter()).map(|layer| Row::new(layer, flags)).collect();

    let header = ["Layer", "Operator", "Types", "Weights", "Frame", "Gives", "DSPs", "MACs/DSP/cycle", "Cycles/frame"];
    let mut text = match rows.len() {
        0 => "The model has no convolution and no dense layer.".into(),
        _ => report::table(&header, rows.iter().map(Row::cells)),
    } + "\n";
    text.extend(rows.iter().map(Row::details));
    let mut json = json!({ "layers": rows });
    if only.is_none() {
        let done: HashSet<&str> = rows.iter().flat_map(|row| &row.nodes).map(String::as_str).collect();
        let others: Vec<(&str, &str, String)> = model.others(&done).collect();
        if !others.is_empty() {
            let names: Vec<&str> = others.iter().map(|(.., shown)| shown.as_str()).collect();
            text += &format!("\nIn no layer that can be built: {}\n", names.join(", "));
        }
        json["other_nodes"] = others.iter().map(|(name, op, _)| json!({ "name": name, "op": op })).collect();
    }
    Ok(Outcome::new(text, json))
}
