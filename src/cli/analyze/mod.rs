//! `dsppack analyze`.

pub(super) mod flags;
mod text;

use super::Outcome;
use super::design::{self, DesignOrExport};
use crate::files;
use crate::model::{Design, Spec};
use crate::report::merged;
use crate::report::pictures::{Distribution, distributions_svg, layout_svg, layout_text};
use crate::run::analysis::{self, Errors, Findings, Settings};
use anyhow::{Context, Result, ensure};
use flags::AnalysisFlags;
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
    design: DesignOrExport,
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    files::check_distinct([("--svg", args.svg.as_deref()), ("--histogram", args.histogram.as_deref())])?;
    let project = design::open(&args.design.path, &args.design.flags.options())?;
    let mut read = project.read_files().clone();
    let settings = read.record(|| args.analysis.read())?;
    args.svg.iter().chain(&args.histogram).try_for_each(|path| read.check_output(path))?;
    analyze(args, project.design(), settings)
        .with_context(|| format!("{}{}", args.design.path.display(), args.analysis.files()))
}

fn analyze(args: &Args, design: &Design, settings: Settings) -> Result<Outcome> {
    if analysis::packing_of(&design.spec).is_none() {
        args.analysis.refuse(match &design.spec {
            Spec::Multiplier(_) => "one with constants or a table, or one that accumulates",
            Spec::Conv(_) => "an exact layer",
            Spec::Adder(_) | Spec::Switchable(_) | Spec::Snn(_) | Spec::Network(_) => design.spec.kind(),
        })?;
    }
    match analysis::errors(design, settings)? {
        Errors::Measured(findings) => present(args, design, &findings),
        Errors::Exact { summary } => present_exact(args, design, &summary),
    }
}

fn present_exact(args: &Args, design: &Design, summary: &[String]) -> Result<Outcome> {
    const METHOD: &str = "exact by construction";
    let noun = if design.spec.network().is_some() { "network" } else { "layer" };
    ensure!(
        args.svg.is_none() && args.histogram.is_none(),
        "an exact {noun} has no error and no single layout to draw: analyze a multiplier or an adder"
    );
    let mut lines = vec![format!("{}: this {noun} is {METHOD}, so MAE, EP and WCE are 0.", design.name)];
    lines.extend(summary.iter().map(|line| format!("  {line}")));
    lines.push("`dsppack verify` checks its Verilog against plain integer arithmetic.".into());
    if matches!(design.spec, Spec::Conv(_)) {
        lines.push("To see what an approximate multiplier would cost, name one, as in --packing mr-2.".into());
    }
    let json = json!({
        "name": design.name,
        "kind": design.spec.kind(),
        "mae": 0.0,
        "ep": 0.0,
        "wce": 0,
        "mean_error": 0.0,
        "density": null,
        "lanes": [],
        "method": METHOD,
        "notes": summary,
    });
    Ok(Outcome::new(lines.join("\n"), json))
}

fn present(args: &Args, design: &Design, findings: &Findings) -> Result<Outcome> {
    let Findings { statistics, diagrams, notes, .. } = findings;
    // Both pictures are drawn first, so that nothing is written if one fails.
    let mut pictures = Vec::new();
    if let Some(path) = &args.svg {
        pictures.push((path, layout_svg(diagrams)?));
    }
    if let Some(path) = &args.histogram {
        ensure!(!statistics.histogram.is_empty(), "--histogram: the distribution of this design's errors is not known");
        let title = format!("{}: distribution of errors", design.name);
        pictures.push((path, distributions_svg(&[Distribution { title, bins: &statistics.histogram }])?));
    }
    let mut paragraphs: Vec<String> = diagrams.iter().map(layout_text).collect();
    paragraphs.push(text::findings(findings));
    for (path, picture) in pictures {
        files::write(path, picture)?;
        paragraphs.push(format!("Wrote {}", path.display()));
    }
    let mut json = merged(json!({ "name": design.name, "kind": design.spec.kind() }), statistics);
    json["notes"] = json!(notes);
    Ok(Outcome::new(paragraphs.join("\n\n"), json))
}
