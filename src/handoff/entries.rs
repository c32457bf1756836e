//! The parts of a manifest.

use crate::layers::BuiltStage;
use crate::model::network::{Boundary, Quantisation, Softmax};
use crate::model::{Side, StreamFormat};
use crate::target::Resources;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;

/// An input or an output.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StreamEntry {
    #[serde(flatten)]
    pub format: StreamFormat,
    /// Its `tensor` and `port`, and for a design from a model what the codes stand for. No command reads these back.
    #[serde(flatten)]
    meaning: Map<String, Value>,
}

impl StreamEntry {
    /// The streams of one side. Without `boundaries`, the tensor is named after the side.
    pub(super) fn of_side(side: Side, formats: &[StreamFormat], boundaries: &[&Boundary]) -> Vec<Self> {
        let entry = |(number, port): (usize, String)| {
            let mut meaning = boundaries.get(number).copied().map(meaning).unwrap_or_default();
            meaning.entry("tensor").or_insert(json!(if side == Side::Input { "input" } else { "output" }));
            meaning.insert("port".into(), json!(port));
            Self { format: formats[number].clone(), meaning }
        };
        side.ports(formats.len()).into_iter().enumerate().map(entry).collect()
    }
}

/// A boundary's own keys. A list that holds one number for all channels becomes that number.
fn meaning(boundary: &Boundary) -> Map<String, Value> {
    let number_or_list = |numbers: &[f64]| if let [number] = numbers { json!(number) } else { json!(numbers) };
    let mut keys = json!(boundary).as_object().cloned().unwrap_or_default();
    keys.insert("scale".into(), number_or_list(&boundary.scale));
    keys.insert("offset".into(), number_or_list(&boundary.offset));
    if let Some(Quantisation { scale, zero_point }) = &boundary.quantisation {
        keys.insert("zero_point".into(), number_or_list(zero_point));
        keys["quantisation"] = json!({ "scale": number_or_list(scale), "zero_point": number_or_list(zero_point) });
    }
    if let Some(softmax) = &boundary.softmax {
        let Softmax { tensor, element, shape, classes, stride, .. } = softmax;
        keys["softmax"] = json!({
            "tensor": tensor,
            "element": element,
            "shape": shape,
            "classes": classes,
            "stride": stride,
            "log": softmax.is_log(),
        });
    }
    keys
}

/// What a stage or a network is estimated to take.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct EstimateEntry {
    pub dsps: usize,
    pub luts: u64,
    pub ffs: u64,
    /// In RAMB36.
    pub brams: f64,
    pub urams: u64,
}

impl From<Resources> for EstimateEntry {
    fn from(resources: Resources) -> Self {
        Self {
            dsps: resources.dsps,
            luts: resources.luts.round() as u64,
            ffs: resources.ffs.round() as u64,
            brams: resources.brams,
            urams: resources.urams.ceil() as u64,
        }
    }
}

/// A stage of a network.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StageEntry {
    /// Of its instance in the top. A single layer's instances have `_stage` behind it.
    pub name: String,
    pub kind: String,
    /// Its node's place in the stored graph.
    pub node: usize,
    /// From frame to frame, if nothing held it up.
    pub cycles: u64,
    /// With its links.
    #[serde(flatten)]
    pub estimate: EstimateEntry,
}

impl From<&BuiltStage> for StageEntry {
    fn from(stage: &BuiltStage) -> Self {
        Self {
            name: stage.name.clone(),
            kind: stage.kind.into(),
            node: stage.node,
            cycles: stage.cycles,
            estimate: (stage.resources + stage.link_resources).into(),
        }
    }
}

/// The stream of loads of a design that takes any.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WeightsEntry {
    #[serde(flatten)]
    pub format: StreamFormat,
    /// What decides where a value goes in a load, in words.
    pub layout: String,
    /// The first word of every load.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layout_id: Option<u32>,
    /// The file with the load that must come before the first frame, if weights lie in UltraRAM.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_load: Option<String>,
}

/// The wrapper for Vivado's IP catalogue.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct IpEntry {
    pub top: String,
    /// On top of the design's own Verilog.
    pub rtl: Vec<String>,
    pub tcl: String,
    /// What the register `id` holds.
    pub design_id: u32,
    /// The address of each register.
    pub registers: BTreeMap<String, u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct BoardEntry {
    pub name: String,
    pub top: String,
    /// On top of the design's own Verilog.
    pub rtl: Vec<String>,
    pub xdc: Vec<String>,
    pub tcl: String,
    pub clock_mhz: f64,
    /// The UART's rate, where there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baud: Option<u32>,
    /// What the design answers on the UART when it is asked who it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub design_id: Option<u32>,
}
