//! A network's stages, for the terminal, as JSON and as a picture.

use crate::Hardware;
use crate::cli::export::stream_in_words;
use crate::cli::outcome::merged;
use crate::handoff::Manifest;
use crate::layers::{BuiltStage, Layer, Stages};
use crate::model::StreamFormat;
use crate::model::network::{Boundary, Graph, Network, NodeId};
use crate::report::pictures::{GraphLink, GraphPicture, GraphRow};
use crate::report::{printable, table};
use crate::target::Resources;
use serde_json::{Value, json};

pub(super) struct NetworkView<'a> {
    manifest: Manifest,
    network: &'a Network,
    layer: &'a Layer,
    stages: &'a Stages,
}

/// A stage with the buffers and repacking before it.
fn with_links(stage: &BuiltStage) -> Resources {
    stage.resources + stage.link_resources
}

/// As in `2.5`, or `2.5 + 1 URAM`.
fn rams(resources: Resources) -> String {
    let Resources { brams, urams, .. } = resources;
    if urams > 0.0 { format!("{brams} + {urams} URAM") } else { brams.to_string() }
}

impl<'a> NetworkView<'a> {
    /// There is none for a design that is no network.
    pub fn new(hardware: &'a Hardware) -> Option<Self> {
        let layer = hardware.layer()?;
        Some(Self {
            manifest: Manifest::new(hardware),
            network: layer.spec.network()?,
            layer,
            stages: layer.stages.as_ref()?,
        })
    }

    fn graph(&self) -> &Graph {
        &self.network.graph
    }

    /// The place among the stages of the one that gives a node's output. The network's input has none.
    fn place_of(&self, node: NodeId) -> Option<usize> {
        self.stages.all.iter().position(|stage| stage.node == node)
    }

    /// As in `32x32x16 u8`.
    fn gives(&self, node: NodeId) -> String {
        let fact = self.graph().fact(node);
        format!("{} {}", fact.shape, fact.ty)
    }

    fn macs(&self, stage: &BuiltStage) -> u64 {
        self.graph().nodes()[stage.node].macs()
    }

    fn macs_per_dsp(&self) -> Option<f64> {
        let dsps = self.layer.circuit.dsps();
        (dsps > 0).then(|| self.layer.operations as f64 / self.layer.cycles as f64 / dsps as f64)
    }

    pub fn text(&self) -> String {
        let Stages { all, latency, estimate } = self.stages;
        let cycles = self.layer.cycles;
        let row = |first: [String; 3], cycles: u64, resources: Resources| {
            let figures = [resources.dsps.to_string(), cycles.to_string(), format!("{:.0}", resources.luts)];
            first.into_iter().chain(figures).chain([rams(resources)]).collect::<Vec<_>>()
        };
        let stage_row = |stage: &BuiltStage| {
            row([stage.name.clone(), stage.kind.into(), self.gives(stage.node)], stage.cycles, with_links(stage))
        };
        let total = row(["Total".into(), String::new(), String::new()], cycles, *estimate);
        let header = ["Stage", "Kind", "Gives", "DSPs", "Cycles/frame", "LUTs", "Block RAMs"];
        let mut lines = vec![table(&header, all.iter().map(stage_row).chain([total])), String::new()];
        let density =
            self.macs_per_dsp().map_or(String::new(), |rate| format!(", at {rate:.2} MACs per DSP and cycle"));
        lines.push(format!("A frame every {cycles} cycles{density}. The latency is about {latency} cycles."));
        if let Some(slowest) = self.stages.slowest() {
            lines.push(format!("The slowest stage is {}: {}", slowest.name, slowest.summary));
        }
        lines
            .push("LUTs and block RAMs are estimates. A row includes its links, and the total the two streams.".into());
        lines.push(stream_line("In: ", &self.network.inputs[0].boundary, &self.layer.inputs[0]));
        lines.push(stream_line("Out:", &self.network.outputs[0].boundary, &self.layer.outputs[0]));
        lines.join("\n") + "\n"
    }

    /// The keys that an export's manifest has too mean the same there.
    pub fn json(&self) -> Value {
        let entries = self.stages.all.iter().zip(self.manifest.stages.iter().flatten());
        let stages: Vec<Value> = entries.map(|(stage, entry)| merged(entry, self.stage_details(stage))).collect();
        json!({
            "kind": "network",
            "top": self.manifest.top,
            "dsps": self.layer.circuit.dsps(),
            "macs": self.layer.operations,
            "macs_per_dsp": self.macs_per_dsp(),
            "cycles_per_frame": self.layer.cycles,
            "latency_cycles": self.stages.latency,
            "slowest_stage": self.stages.slowest().map(|stage| &stage.name),
            "estimate": self.manifest.estimate,
            "input": self.manifest.input,
            "output": self.manifest.output,
            "stages": stages,
        })
    }

    fn stage_details(&self, stage: &BuiltStage) -> Value {
        let node = &self.graph().nodes()[stage.node];
        let name_of = |&producer: &NodeId| self.place_of(producer).map(|place| &self.stages.all[place].name);
        let inputs: Vec<Option<&String>> = stage.producers.iter().map(name_of).collect();
        json!({
            "node_name": node.name,
            "inputs": inputs,
            "buffers": stage.buffers,
            "shape": node.fact.shape.axes(),
            "type": node.fact.ty,
            "macs": self.macs(stage),
            "plan": stage.summary,
        })
    }

    pub fn picture(&self) -> GraphPicture {
        let input = GraphRow {
            name: self.network.inputs[0].boundary.tensor.clone(),
            detail: format!("input, {}", self.gives(Graph::INPUT)),
            links: Vec::new(),
            cycles: None,
            dsps: 0,
            figures: Vec::new(),
        };
        // The input has the first row.
        let link = |(&producer, &words): (&NodeId, &usize)| GraphLink {
            from: self.place_of(producer).map_or(0, |place| place + 1),
            buffer_words: words,
        };
        let row = |stage: &BuiltStage| {
            let resources = with_links(stage);
            GraphRow {
                name: stage.name.clone(),
                detail: format!("{}, {}", stage.kind, self.gives(stage.node)),
                links: stage.producers.iter().zip(&stage.buffers).map(link).collect(),
                cycles: Some(stage.cycles),
                dsps: resources.dsps,
                figures: vec![resources.dsps.to_string(), format!("{:.0}", resources.luts), rams(resources)],
            }
        };
        let dsps = self.layer.circuit.dsps();
        GraphPicture {
            title: format!("{}: {dsps} DSPs, a frame every {} cycles", self.manifest.top, self.layer.cycles),
            headings: vec!["DSPs", "LUTs", "block RAMs"],
            rows: [input].into_iter().chain(self.stages.all.iter().map(row)).collect(),
        }
    }
}

fn stream_line(label: &str, boundary: &Boundary, stream: &StreamFormat) -> String {
    format!("{label} {} as {}", printable(&boundary.tensor), stream_in_words(stream))
}
