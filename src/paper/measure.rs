//! The figures of the presets that the tables name.

use super::published::{EXAMPLE_ACTIVATIONS, EXAMPLE_WEIGHTS, Metric, PLANNED, Row, Scope, TABLES, Table};
use crate::hardware::Form;
use crate::model::{Design, Spec};
use crate::packing::{Analysis, Packing, Statistics};
use crate::run::synth::Area;
use crate::{Hardware, input};
use anyhow::{Context, Result, anyhow, bail};
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use std::thread::ScopedJoinHandle;

/// One preset's figures.
pub(crate) struct Measured {
    /// An adder has none.
    pub packing: Option<Packing>,
    pub statistics: Statistics,
    pub area: Option<Area>,
}

/// By preset.
pub(crate) type Measurements = BTreeMap<&'static str, Measured>;

fn presets<'a>(tables: impl Iterator<Item = &'a Table>) -> BTreeSet<&'static str> {
    tables.flat_map(|table| table.rows).map(|row| row.preset).collect()
}

fn design(preset: &str) -> Result<Design> {
    match preset {
        PLANNED => input::parse_toml("kind = 'multiplier'\na = 'u4'\nw = 's4'", preset, ""),
        _ => input::preset(preset),
    }
}

fn analyze(preset: &str) -> Result<Measured> {
    let design = design(preset)?;
    if let Spec::Multiplier(spec) = &design.spec {
        let packing = Packing::new(spec)?;
        return Ok(Measured { statistics: Analysis::new().run(&packing)?, packing: Some(packing), area: None });
    }
    let measure = match Hardware::build(&design)?.form {
        Form::Block(block) => block.statistics.with_context(|| format!("{preset} has no error statistics"))?,
        Form::Layer(_) => bail!("{preset} is not a block"),
    };
    Ok(Measured { packing: None, statistics: measure()?, area: None })
}

/// The areas of the presets whose table shows LUTs, from two runs of yosys side by side.
fn synthesise() -> Result<BTreeMap<&'static str, Area>> {
    let presets = presets(TABLES.iter().filter(|table| table.columns.contains(&Metric::Luts)));
    let built: Vec<Hardware> = presets.iter().map(|name| Hardware::build(&design(name)?)).collect::<Result<_>>()?;
    let circuits: Vec<_> = built.iter().map(Hardware::circuit).collect();
    let (first_half, second_half) = circuits.split_at(circuits.len() / 2);
    // These threads only wait for yosys, so they are none of rayon's, which the analysis needs.
    let areas = std::thread::scope(|scope| {
        let second = scope.spawn(|| Area::of(second_half));
        anyhow::Ok([Area::of(first_half)?, result_of(second)?].concat())
    })?;
    Ok(presets.into_iter().zip(areas).collect())
}

fn result_of<T>(synthesis: ScopedJoinHandle<Result<T>>) -> Result<T> {
    synthesis.join().map_err(|_| anyhow!("the synthesis stopped"))?
}

/// Analyses every preset, while yosys counts their areas if it is asked to.
pub(crate) fn all(counts_area: bool) -> Result<Measurements> {
    std::thread::scope(|scope| {
        let synthesis = scope.spawn(|| if counts_area { synthesise() } else { Ok(BTreeMap::new()) });
        let mut all = Measurements::new();
        for preset in presets(TABLES.iter()) {
            all.insert(preset, analyze(preset)?);
        }
        let mut areas = result_of(synthesis)?;
        for (preset, measured) in &mut all {
            measured.area = areas.remove(preset);
        }
        Ok(all)
    })
}

impl Measured {
    /// The figure in a row and column, unless it was not measured.
    pub fn figure(&self, row: &Row, metric: Metric) -> Option<f64> {
        let Self { packing, statistics, area } = self;
        match metric {
            Metric::Mae | Metric::Ep | Metric::Wce => match row.scope {
                Scope::All => json!(statistics.overall)[metric.key()].as_f64(),
                Scope::Lane(lane) => json!(statistics.lanes.get(lane)?)[metric.key()].as_f64(),
                Scope::Plain(lane) => statistics.extra.get("plain")?["lanes"][lane][metric.key()].as_f64(),
            },
            Metric::Density => Some(statistics.density),
            Metric::Products => packing.as_ref().map(|packing| packing.products() as f64),
            Metric::Luts => area.as_ref().map(|area| area.luts as f64),
            Metric::Ffs => area.as_ref().map(|area| area.ffs as f64),
            Metric::Example => {
                let results = packing.as_ref()?.results(&EXAMPLE_ACTIVATIONS, &EXAMPLE_WEIGHTS).ok()?;
                Some(results[0] as f64)
            }
        }
    }
}
