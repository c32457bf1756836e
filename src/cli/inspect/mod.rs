//! `dsppack inspect`.

mod layers;
mod network;

use super::Outcome;
use super::board::PlannedFor;
use super::design::DesignFlags;
use super::outcome::merged;
use super::source::{Source, export_at};
use crate::input::models::Format;
use crate::report::pictures::graph_svg;
use crate::{Hardware, files};
use anyhow::{Context, Result, ensure};
use network::NetworkView;
use serde_json::json;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "Examples:
  dsppack inspect model.tflite --dsps 400 --svg graph.svg
  dsppack inspect model.onnx --layers --dsps 192";

/// Show a network's stages with their DSPs, cycles and estimated area, or a model's layers one by one
///
/// The estimates need no yosys. Where an ONNX model cannot be built as a whole, its layers are listed with the reason.
#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// List what each layer of a model would get if it were built alone, with --layer
    #[arg(long, conflicts_with_all = ["svg", "network", "cycles", "until", "input_type", "board"])]
    layers: bool,
    /// Draw the network's graph
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    board: PlannedFor,
}

/// Only JSON has both a network's stages and its model's layers, which take a plan each.
pub(super) fn run(args: &Args, as_json: bool) -> Result<Outcome> {
    let Source { path, flags } = &args.source;
    args.svg.as_deref().map_or(Ok(()), files::check_writable)?;
    let Some(format) = model_format(path) else {
        ensure!(!args.layers, "{}: --layers applies only to an .onnx or .tflite file", path.display());
        let hardware = match export_at(path, flags)? {
            Some(stored) => args.board.refuse("an export folder").map(|()| stored.hardware)?,
            None => args.board.build(&flags.load(path)?).with_context(|| path.display().to_string())?,
        };
        return args.show_network(&hardware, &[]);
    };
    flags.check_alone().with_context(|| path.display().to_string())?;
    let list_layers = || layers::list(path, format, flags).with_context(|| path.display().to_string());
    let insists_on_network = flags.ask_for_network() || args.svg.is_some() || args.board.is_named();
    let shows_network = !args.layers && Format::of(path).is_some() && flags.request().means_network(path, format)?;
    if !shows_network && !insists_on_network {
        return list_layers();
    }
    match args.show_model(path, flags) {
        Ok(network) if as_json => Ok(Outcome::new(network.text, merged(network.json, list_layers()?.json))),
        Ok(network) => Ok(network),
        Err(error) if insists_on_network || format != Format::Onnx => Err(error),
        Err(error) => {
            let layers = list_layers()?;
            let text = format!("{}\nThe whole network cannot be built: {error:#}", layers.text);
            Ok(Outcome::new(text, merged(json!({ "buildable": false, "reason": format!("{error:#}") }), layers.json)))
        }
    }
}

/// A file that is not named as a design file is taken for an ONNX model.
fn model_format(path: &Path) -> Option<Format> {
    let is_design_file = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
    Format::of(path).or((path.is_file() && !is_design_file).then_some(Format::Onnx))
}

impl Args {
    fn show_model(&self, path: &Path, flags: &DesignFlags) -> Result<Outcome> {
        let imported = flags.import(path)?;
        let hardware = self.board.build(&imported.design).with_context(|| path.display().to_string())?;
        self.show_network(&hardware, &imported.notes)
    }

    fn show_network(&self, hardware: &Hardware, notes: &[String]) -> Result<Outcome> {
        let view = NetworkView::new(hardware).with_context(|| {
            let source = self.source.path.display();
            let kind = hardware.spec().kind();
            format!("{source}: its kind is {kind}, and only a network has stages; --network makes one of any model")
        })?;
        let mut text = view.text();
        text.extend(notes.iter().map(|note| format!("Note: {note}\n")));
        if let Some(path) = &self.svg {
            files::write(path, graph_svg(&view.picture())?)?;
            text += &format!("Wrote {}.\n", path.display());
        }
        Ok(Outcome::new(text, merged(view.json(), json!({ "buildable": true, "reason": null, "notes": notes }))))
    }
}
