//! `dsppack analyze`.

pub(super) mod flags;
mod text;

use super::Outcome;
use super::design::DesignArgs;
use crate::hardware::Form;
use crate::model::{Carries, ConvSpec, Correction, Design, MultiplierSpec, Operands, Spec, Tensor};
use crate::packing::{Diagram, Packing, Statistics};
use crate::report::pictures::{Distribution, distributions_svg, layout_svg, layout_text};
use crate::{Hardware, files, report};
use anyhow::{Context, Result, bail, ensure};
use flags::{AnalysisFlags, Settings};
use serde_json::json;
use std::path::PathBuf;

/// Error statistics and density, with the bit layout
///
/// Gives the mean absolute error (MAE), the error probability (EP), the worst-case error (WCE) and the mean signed
/// error of each result, and an input that reaches the worst case. A multiplier is tried on every input up to 2^32;
/// past that it is sampled, and the figures come with confidence intervals.
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  dsppack analyze mr-2 --svg layout.svg --histogram errors.svg
  dsppack analyze int4-approx --activations x.npy --weights w.npy
  dsppack analyze my-layout.toml --ports unlimited")]
pub(super) struct Args {
    /// Save the bit layout as SVG
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Save a chart of the error distribution as SVG
    #[arg(long, value_name = "FILE")]
    histogram: Option<PathBuf>,
    #[command(flatten)]
    analysis: AnalysisFlags,
    #[command(flatten)]
    design: DesignArgs,
}

/// What there is to say of a block.
struct Findings {
    statistics: Statistics,
    diagrams: Vec<Diagram>,
    /// The results' names, where they are known.
    lanes: Vec<String>,
    notes: Vec<String>,
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    [&args.svg, &args.histogram].into_iter().flatten().try_for_each(|path| files::check_writable(path))?;
    ensure!(args.svg.is_none() || args.svg != args.histogram, "--svg and --histogram name the same file");
    let (design, settings) = (args.design.load()?, args.analysis.read()?);
    let outcome = || match &design.spec {
        Spec::Multiplier(spec) if is_packing(spec) => present(args, &design, of_packing(args, spec, &settings)?),
        Spec::Conv(conv) if let Some(packing) = &conv.packing => {
            Hardware::build(&design)?;
            present(args, &design, of_conv(args, conv, packing, settings)?)
        }
        _ => of_hardware(args, &design),
    };
    outcome().with_context(|| format!("{}{}", args.design.design.display(), args.analysis.files()))
}

fn is_packing(spec: &MultiplierSpec) -> bool {
    spec.correction != Correction::Table && !matches!(spec.w, Operands::Constants(_))
}

fn of_packing(args: &Args, spec: &MultiplierSpec, settings: &Settings) -> Result<Findings> {
    let packing = Packing::with_ports(spec, args.analysis.ports.unwrap_or_default())?;
    let bar = report::progress(0, "inputs");
    let advance = |done: u64, all: u64| {
        bar.set_length(all);
        bar.set_position(done.max(bar.position()));
    };
    let statistics = settings.analysis().progress(&advance).run(&packing)?;
    let name = |lane: &crate::packing::lanes::Lane| {
        let terms: Vec<String> = lane.terms.iter().map(|term| format!("a{}·w{}", term.i, term.j)).collect();
        format!("r{} = {}{}", lane.index, if packing.cascade > 1 { "Σ " } else { "" }, terms.join(" + "))
    };
    let mut notes = Vec::from_iter(args.analysis.ports.map(|ports| format!("Ports: {ports}.")));
    notes.extend(packing.padding().map(|padding| format!("Padding: δ = {padding}.")));
    if statistics.confidence.is_some() && packing.correction == Correction::Exact {
        notes.push("The packing's value ranges prove it exact on every input, sampled or not.".into());
    }
    Ok(Findings {
        statistics,
        diagrams: vec![packing.diagram()],
        lanes: packing.by_result().map(name).collect(),
        notes,
    })
}

/// The layer's multiplier, on the operands that the layer gives it unless files say otherwise.
fn of_conv(args: &Args, conv: &ConvSpec, packing: &MultiplierSpec, mut settings: Settings) -> Result<Findings> {
    let mut notes = vec!["These are the errors of the layer's multiplier; an output sums many of them.".to_string()];
    if settings.weights.is_none() {
        notes.push("The weights are the layer's own.".into());
        settings.weights = Some(conv.weights.clone());
    }
    let packs_only = |kind| match &packing.a {
        Operands::List(types) => types.iter().all(|packed| *packed == kind),
        other => *other == Operands::Any(kind),
    };
    if settings.activations.is_none() && !packs_only(conv.a) {
        let range = conv.a.range();
        let count = Tensor::count(&[range.span() as usize + 1])?;
        settings.activations = Some(Tensor::new(vec![count], (range.lo as i64..=range.hi as i64).collect())?);
        notes.push(format!("The activations are every {}.", conv.a));
    }
    let mut findings = of_packing(args, packing, &settings).context("packing")?;
    findings.notes.extend(notes);
    Ok(findings)
}

/// A block that knows its own error, or a layer without a named packing.
fn of_hardware(args: &Args, design: &Design) -> Result<Outcome> {
    args.analysis.refuse(match &design.spec {
        Spec::Multiplier(_) => "one with constants or a table",
        Spec::Conv(_) => "an exact layer",
        _ => design.spec.kind(),
    })?;
    let layer = match Hardware::build(design)?.form {
        Form::Block(block) => {
            let statistics = block.statistics.context("this block has no error statistics")?()?;
            return present(
                args,
                design,
                Findings { statistics, diagrams: block.diagrams, lanes: vec![], notes: vec![] },
            );
        }
        Form::Layer(layer) => layer,
    };
    if matches!(&design.spec, Spec::Snn(snn) if snn.correction == Carries::Cross) {
        bail!(
            "correction = \"none\": a spiking layer's error depends on its spikes. Run `dsppack simulate` on yours \
             with this correction and with \"exact\", and compare; `dsppack analyze add-5x9-none` gives the error of \
             one addition whose carries cross"
        );
    }
    let instead = "an exact layer has no error and no single layout to draw: analyze a multiplier or an adder";
    ensure!(args.svg.is_none() && args.histogram.is_none(), instead);
    let method = "exact by construction";
    let mut lines = vec![format!("{}: this layer is {method}, so MAE, EP and WCE are 0.", design.name)];
    lines.extend(layer.summary.iter().map(|line| format!("  {line}")));
    lines.push("`dsppack verify` checks its Verilog against plain integer arithmetic.".into());
    if matches!(design.spec, Spec::Conv(_)) {
        lines.push("To see what an approximate multiplier would cost, name one, as in --packing mr-2.".into());
    }
    let json = json!({
        "name": design.name, "kind": design.spec.kind(), "mae": 0.0, "ep": 0.0, "wce": 0, "mean_error": 0.0,
        "density": null, "lanes": [], "method": method, "notes": layer.summary,
    });
    Ok(Outcome::new(lines.join("\n"), json))
}

fn present(args: &Args, design: &Design, findings: Findings) -> Result<Outcome> {
    let Findings { statistics, diagrams, notes, .. } = &findings;
    let mut pictures = Vec::new();
    if let Some(path) = &args.svg {
        pictures.push((path, layout_svg(diagrams)?));
    }
    if let Some(path) = &args.histogram {
        ensure!(!statistics.histogram.is_empty(), "--histogram: the distribution of this design's errors is not known");
        let title = format!("{}: distribution of errors", design.name);
        pictures.push((path, distributions_svg(&[Distribution { title, bins: &statistics.histogram }])?));
    }
    let mut parts: Vec<String> = diagrams.iter().map(layout_text).collect();
    parts.push(text::findings(&findings));
    for (path, picture) in pictures {
        files::write(path, picture)?;
        parts.push(format!("Wrote {}", path.display()));
    }
    let mut json = json!({ "name": design.name, "kind": design.spec.kind() });
    for (key, value) in json!(statistics).as_object().into_iter().flatten() {
        json[key] = value.clone();
    }
    json["notes"] = json!(notes);
    Ok(Outcome::new(parts.join("\n\n"), json))
}
