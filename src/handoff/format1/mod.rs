//! Exports of format 1, which the releases 30b91c6 and ed40666 wrote. **Their bitstreams are deployed: tune nothing.**
//!
//! This folder is a frozen description of where each value goes in their loads. It uses no planner and no stage, and
//! only [`Stored`](super::Stored) uses it. A block needs nothing of it, since its design file holds every choice.
//!
//! | Kind | Its load follows from |
//! | --- | --- |
//! | conv | `design/plan.json`, or the manifest's `layout` text where there is no plan |
//! | snn | the `layout` text |
//! | network | `design/plan.json` |
//!
//! `tests/handoff/stored/format-1` holds such exports, with the loads that their releases wrote.

mod conv;
mod graph;
mod layer;
mod moves;
mod network;
mod outside;
mod passes;
mod plan;
mod snn;
mod tables;

use super::Manifest;
use super::entries::WeightsEntry;
use super::folder::checksum;
use super::stored::REMEDY;
use crate::model::{Design, Spec};
use crate::stream::Load;
use crate::{Hardware, input};
use anyhow::{Context, Result, bail, ensure};
use plan::{Datapath, Plan, Text};
use serde::Serialize;
use serde_json::json;
use std::path::Path;
use tables::Tables;

/// The Verilog of a layer or a network, as far as its manifest and its plan describe it.
pub(super) struct Exported {
    manifest: Manifest,
    design: Design,
    plan: Option<Plan>,
    /// What a network that is not reloadable needs before its first frame, if weights lie in UltraRAM.
    first_load: Option<Vec<i64>>,
}

impl Exported {
    /// `plan` is the text of `design/plan.json`. What it says of the arithmetic is written into `design`.
    pub fn open(root: &Path, manifest: &Manifest, design: &mut Design, plan: Option<&str>) -> Result<Self> {
        let plan = plan.map(serde_json::from_str).transpose().context("the plan is not one of format 1")?;
        if let (Spec::Conv(spec), Some(Plan::Conv { datapath })) = (&mut design.spec, &plan) {
            layer::fix_packing(spec, &datapath.packing);
            design.spec.validate()?;
        }
        let first_load = manifest.weights.as_ref().filter(|_| !is_reloadable(&design.spec));
        let first_load = first_load.map(|entry| read_first_load(root, manifest, entry)).transpose()?;
        let exported = Self { manifest: manifest.clone(), design: design.clone(), plan, first_load };
        ensure!(exported.is_as_exported(), "the design is not the one that was exported: {REMEDY}");
        Ok(exported)
    }

    fn is_as_exported(&self) -> bool {
        let spec = &self.design.spec;
        let is_described = match (spec, &self.manifest.weights) {
            (_, None) => !is_reloadable(spec),
            (Spec::Conv(spec), Some(entry)) => entry.layout.starts_with(&layer::description(spec)),
            (Spec::Snn(spec), Some(entry)) => entry.layout.starts_with(&snn::description(spec)),
            _ => true,
        };
        is_described && outside::has_streams(spec, &self.manifest)
    }

    /// The Verilog's ports, streams and arithmetic, with its own numbers or with those of a `retrained` design.
    pub fn hardware(&self, retrained: Option<&Spec>) -> Result<Hardware> {
        let spec = retrained.map_or_else(|| Ok(self.design.spec.clone()), |new| self.with_numbers_of(new))?;
        let load = self.manifest.weights.as_ref().map(|entry| self.load_of(&spec, entry)).transpose()?;
        outside::hardware(&self.manifest, self.plan.as_ref(), self.design.with_spec(spec), load)
    }

    /// The load that brings the numbers of `retrained`, byte for byte as the export's release wrote it.
    pub fn load(&self, retrained: &Spec) -> Result<Load> {
        let spec = self.with_numbers_of(retrained)?;
        self.load_of(&spec, self.manifest.weights.as_ref().context("it takes no load")?)
    }

    /// The exported design with the numbers of `new`, unless they differ in what a load cannot replace.
    pub fn with_numbers_of(&self, new: &Spec) -> Result<Spec> {
        let top = &self.manifest.top;
        ensure!(is_reloadable(&self.design.spec), "{top} was not built with reloadable = true");
        let spec = match (&self.design.spec, new) {
            (Spec::Conv(built), _) => layer::retrained(built, new).map(|spec| Spec::Conv(spec.into())),
            (Spec::Snn(built), _) => snn::retrained(built, new).map(|spec| Spec::Snn(spec.into())),
            (Spec::Network(built), Spec::Network(new)) => graph::retrained(&built.network, &new.network)
                .map(|network| Spec::Network(built.with_network(network).into())),
            _ => Err(anyhow::anyhow!("its kind is {}, not network", new.kind())),
        };
        spec.with_context(|| format!("it does not suit {top}"))
    }

    fn load_of(&self, spec: &Spec, entry: &WeightsEntry) -> Result<Load> {
        let values = match &self.first_load {
            Some(values) => values.clone(),
            None => {
                self.words(spec, &entry.layout).with_context(|| format!("it does not suit {}", self.manifest.top))?
            }
        };
        let expected = entry.format.values();
        ensure!(values.len() == expected, "the export's design gives {} words, not {expected}: {REMEDY}", values.len());
        let is_required = entry.first_load.is_some();
        Ok(Load { format: entry.format.clone(), values, layout: entry.layout.clone(), layout_id: None, is_required })
    }

    fn words(&self, spec: &Spec, layout: &str) -> Result<Vec<i64>> {
        let mut tables = Tables::default();
        match (spec, &self.plan) {
            (Spec::Conv(spec), Some(Plan::Conv { datapath })) => layer::write(spec, datapath, &mut tables)?,
            (Spec::Conv(spec), None) => layer::write(spec, &Datapath::of_text(layout, spec)?, &mut tables)?,
            (Spec::Snn(spec), Some(Plan::Snn {}) | None) => snn::write(spec, Text(layout), &mut tables)?,
            (Spec::Network(spec), Some(Plan::Network(plan))) => network::write(&spec.network.graph, plan, &mut tables)?,
            _ => bail!("the export has no plan for a design of the kind {}: {REMEDY}", spec.kind()),
        }
        Ok(tables.words.into_iter().map(i64::from).collect())
    }
}

fn is_reloadable(spec: &Spec) -> bool {
    match spec {
        Spec::Conv(spec) => spec.reloadable,
        Spec::Snn(spec) => spec.reloadable,
        Spec::Network(spec) => spec.reloadable,
        _ => false,
    }
}

fn read_first_load(root: &Path, manifest: &Manifest, entry: &WeightsEntry) -> Result<Vec<i64>> {
    let path = entry.first_load.as_ref().with_context(|| format!("the design takes no load: {REMEDY}"))?;
    let place = root.join(path);
    let bytes = input::read_limited(&place, entry.format.values().saturating_mul(size_of::<u32>()) as u64);
    let bytes = bytes.ok().filter(|bytes| manifest.files.get(path) == Some(&checksum(bytes)));
    let bytes = bytes.with_context(|| format!("{} is lost or damaged: {REMEDY}", place.display()))?;
    Ok(entry.format.unpack(&bytes))
}

/// Refuses a value of the new design that is not the one that was built.
fn same<T: PartialEq + Serialize>(what: &str, new: T, built: T) -> Result<()> {
    let shown = |value: &T| json!(value).to_string().replace("null", "none");
    ensure!(
        new == built,
        "{what} is {}, and the hardware was built for {}: make them agree, or export the new design",
        shown(&new),
        shown(&built)
    );
    Ok(())
}
