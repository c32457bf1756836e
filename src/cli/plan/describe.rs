//! `dsppack plan DESIGN`: the layout of a block.

use super::{Args, show};
use crate::blocks::Pipeline;
use crate::cli::Outcome;
use crate::hardware::Form;
use crate::model::{Correction, OperandType, Spec};
use crate::packing::{Packing, Statistics};
use crate::report::{counted, merged, pictures};
use crate::run::analysis::packing_of;
use crate::{Hardware, Options, Project, input};
use anyhow::{Context, Result, bail, ensure};
use serde_json::json;
use std::path::Path;

pub(super) fn run(args: &Args, source: &str) -> Result<Outcome> {
    let block = build(args, source)?;
    let design = input::block_toml(&block.spec)?;
    let dsps = block.circuit.dsps();
    let size = format!("{}, latency {}", counted(dsps, "DSP"), block.latency);
    let mut paragraphs: Vec<String> = block.diagrams.iter().map(pictures::layout_text).collect();
    let mut json = json!({ "kind": block.spec.kind(), "dsps": dsps, "latency": block.latency, "design": design });
    let packing = match &block.spec {
        Spec::Multiplier(spec) if spec.accumulate.is_some() => Some(spec),
        other => packing_of(other),
    };
    match (&block.statistics, packing) {
        (Some(measure), None) => {
            let statistics = measure()?;
            paragraphs.push(format!("{size}, {}.", error_in_words(&statistics)));
            json["statistics"] = json!(statistics);
        }
        (_, Some(spec)) => {
            let packing = Packing::new(spec)?;
            let proof = show::Proof::of(&packing)?;
            paragraphs.push(proof.text);
            paragraphs.push(format!("{size}, {}", cost_in_words(&packing)));
            json = merged(show::figures(&packing)?, json!({ "proof": proof.json }));
        }
        (None, None) => paragraphs.push(format!("{size}.")),
    }
    json["diagrams"] = json!(block.diagrams);
    Ok(Outcome::new(show::page(&paragraphs, &design) + &args.save(&design, &block.diagrams)?, json))
}

fn build(args: &Args, source: &str) -> Result<Pipeline> {
    let is_type = source.parse::<OperandType>().is_ok() && !Path::new(source).exists();
    ensure!(!is_type, "{source} is one operand type: give the weights' too, as in `dsppack plan {source} s4`");
    let project = Project::open(source, &Options::default())?;
    args.out.iter().chain(&args.svg).try_for_each(|path| project.read_files().check_output(path))?;
    let design = project.design();
    let kind = design.spec.kind();
    let shown = "plan shows multipliers, adders and switchable DSPs";
    match design.spec {
        Spec::Conv(_) | Spec::Snn(_) => bail!("{source}: kind = {kind:?} is a layer, and {shown}"),
        Spec::Network(_) => bail!("{source} is a network, and {shown}: `dsppack inspect` shows its stages"),
        Spec::Multiplier(_) | Spec::Adder(_) | Spec::Switchable(_) => {}
    }
    match Hardware::build(design).with_context(|| source.to_string())?.form {
        Form::Block(block) => Ok(block),
        Form::Layer(_) => bail!("{source} is not a block, and {shown}"),
    }
}

fn error_in_words(statistics: &Statistics) -> String {
    match statistics.overall.wce {
        0 => "exact".into(),
        wce => format!("MAE {:.4}, WCE {wce} ({})", statistics.overall.mae, statistics.method),
    }
}

fn cost_in_words(packing: &Packing) -> String {
    let cost = packing.cost();
    let hint = if packing.correction == Correction::Exact { "" } else { "\n`dsppack analyze` gives its error." };
    format!(
        "about {} LUTs and {} flip-flops. With no DSP, about {} LUTs.{hint}",
        cost.luts,
        cost.ffs,
        packing.fabric_luts()
    )
}
