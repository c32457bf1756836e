//! `manifest.json`: what an export holds.

use crate::Hardware;
use crate::hdl::{Port, identifier};
use crate::model::StreamFormat;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Component, Path};

/// Paths are relative to the folder, with forward slashes. Readers ignore keys that they do not know.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub format: u32,
    pub kind: String,
    pub top: String,
    pub dsps: usize,
    pub rtl: Vec<String>,
    pub sim: Vec<String>,
    pub ports: Vec<Port>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latency: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<StreamFormat>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub output: Option<StreamFormat>,
    /// A layer's planned cycles from one frame to the next.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycles_per_frame: Option<u64>,
    /// The third stream of a reloadable layer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weights: Option<Weights>,
    pub design: Option<String>,
    pub testbench: Option<String>,
    #[serde(default)]
    pub xdc: Vec<String>,
    pub tcl: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub board: Option<Board>,
    /// The CRC-32 of every other file that the export wrote.
    #[serde(default)]
    pub files: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Weights {
    #[serde(flatten)]
    pub format: StreamFormat,
    pub layout: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Board {
    pub name: String,
    pub top: String,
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

impl Manifest {
    pub const FILE: &str = "manifest.json";
    const FORMAT: u32 = 1;

    pub fn new(hardware: &Hardware) -> Self {
        let layer = hardware.layer();
        let load = layer.and_then(|layer| layer.load.as_ref());
        Self {
            format: Self::FORMAT,
            kind: hardware.spec().kind().into(),
            top: hardware.top(),
            dsps: hardware.circuit().dsps(),
            rtl: Vec::new(),
            sim: Vec::new(),
            ports: hardware.circuit().ports().to_vec(),
            latency: hardware.latency(),
            input: layer.map(|layer| layer.input.clone()),
            output: layer.map(|layer| layer.output.clone()),
            cycles_per_frame: layer.map(|layer| layer.cycles),
            weights: load.map(|load| Weights { format: load.format.clone(), layout: load.layout.clone() }),
            design: None,
            testbench: None,
            xdc: Vec::new(),
            tcl: None,
            board: None,
            files: BTreeMap::new(),
        }
    }

    /// The manifest of the export in `folder`.
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(Self::FILE);
        let text = std::fs::read_to_string(&path)
            .with_context(|| format!("{} is no export: cannot read {}", folder.display(), path.display()))?;
        Self::parse(text.trim_start_matches('\u{feff}')).with_context(|| path.display().to_string())
    }

    fn parse(text: &str) -> Result<Self> {
        let json: serde_json::Value = serde_json::from_str(text)?;
        let format = json["format"].as_u64().context("it has no format number")?;
        ensure!(format == u64::from(Self::FORMAT), "format = {format}: this dsppack reads format {}", Self::FORMAT);
        let manifest: Self = serde_json::from_value(json)?;
        let board = manifest.board.iter();
        for path in manifest
            .rtl
            .iter()
            .chain(&manifest.sim)
            .chain(&manifest.design)
            .chain(board.clone().flat_map(|board| &board.rtl))
        {
            let inside = Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
            ensure!(inside && !path.is_empty(), "the path {path:?} leads out of the folder");
        }
        for name in [&manifest.top]
            .into_iter()
            .chain(board.map(|board| &board.top))
            .chain(manifest.ports.iter().map(|port| &port.name))
        {
            let plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            ensure!(plain && name.bytes().next() == identifier(name).bytes().next(), "{name:?} is no Verilog name");
        }
        ensure!(manifest.latency.is_none_or(|latency| (1..=4096).contains(&latency)), "latency is 1 to 4096");
        let streams =
            manifest.input.iter().chain(&manifest.output).chain(manifest.weights.iter().map(|weights| &weights.format));
        streams.into_iter().try_for_each(StreamFormat::validate)?;
        ensure!(
            manifest.board.iter().all(|board| (1.0..=1000.0).contains(&board.clock_mhz) && board.baud != Some(0)),
            "the board's clock or baud rate is impossible"
        );
        Ok(manifest)
    }

    /// The top and the files to synthesise: of the design alone, or with this board.
    pub fn sources<'a>(&'a self, board: Option<&'a Board>) -> (&'a str, Vec<String>) {
        board.map_or((&self.top, self.rtl.clone()), |board| (&board.top, [&self.rtl[..], &board.rtl].concat()))
    }

    /// The hardware of the design that the export in `folder` stores: its arithmetic is what the Verilog must do.
    pub fn hardware(&self, folder: &Path) -> Result<Hardware> {
        let path = folder.join(self.design.as_ref().with_context(|| format!("{} names no design", Self::FILE))?);
        let hardware = Hardware::build(&crate::input::load(&path)?).with_context(|| path.display().to_string())?;
        let (stored, own) = (Self::new(&hardware), self);
        let agree = stored.ports == own.ports
            && stored.latency.is_some() == own.latency.is_some()
            && stored.weights.is_some() == own.weights.is_some()
            && (&stored.input, &stored.output) == (&own.input, &own.output);
        ensure!(agree, "{} and {} describe different ports or frames", path.display(), Self::FILE);
        Ok(hardware)
    }
}
