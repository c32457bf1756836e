//! Products with run-time weights that a table rounds, after Kalali and van Leuken, "Near-Precise Parameter
//! Approximation for Multiple Multiplications on a Single DSP Block".
//!
//! The lanes are those of [constants](super::constants::split), with multiplexers where constants have wiring.

mod circuit;
mod entries;
pub(super) mod measure;
mod plan;

use super::constants::single_products;
use super::{Operand, Pipeline};
use crate::model::{MultiplierSpec, OperandType, Operands, Product, Range, Spec};
use anyhow::{Result, ensure};
use circuit::LATENCY;
use entries::nearest;
use measure::{Outer, measure};
use plan::Plan;

pub(crate) fn build(spec: &MultiplierSpec) -> Result<Pipeline> {
    single_products(spec, "correction = \"table\"")?;
    ensure!(spec.offsets.is_none(), "a_offsets, w_offsets: correction = \"table\" places its own lanes, so give none");
    let plan = Plan::new(&spec.a, &spec.w)?;
    let circuit = circuit::build(&plan)?;
    let w: Vec<OperandType> = plan.tables.iter().map(|table| table.ty).collect();
    let ranges = |types: &[OperandType]| types.iter().map(|ty| ty.range()).collect::<Vec<Range>>();
    let outer = Outer::ports(ranges(&plan.a), ranges(&w), true);
    let operands = outer.a.iter().chain(&outer.w).map(|&range| Operand::from(range)).collect();
    let (measured, activations) = (circuit.clone(), plan.a.len());
    let statistics = move || {
        let mut statistics = measure(&measured, LATENCY, std::slice::from_ref(&outer), 1)?;
        // The weights of narrower types are among those of the widest, so that one is counted.
        let widest = outer.w.iter().max_by_key(|range| range.span()).into_iter().flat_map(|range| range.lo..=range.hi);
        let errors: Vec<u64> = widest.map(|weight| nearest(weight).abs_diff(weight) as u64).collect();
        statistics.extra.extend([
            ("exact_weights".into(), errors.iter().filter(|&&error| error == 0).count().into()),
            ("all_weights".into(), errors.len().into()),
            ("worst_weight_error".into(), errors.into_iter().max().into()),
        ]);
        Ok(statistics)
    };
    let reference = move |operands: &[i128], _: &[i128]| {
        let (a, w) = operands.split_at(activations);
        Product::Outer.results(a, &w.iter().map(|&weight| nearest(weight)).collect::<Vec<_>>())
    };
    let a: Vec<_> = plan.a.iter().enumerate().map(|(i, ty)| (format!("a{i}"), ty.bits())).collect();
    let m: Vec<_> = plan.m.iter().enumerate().map(|(j, range)| (format!("m{j}"), range.bits())).collect();
    let results: Vec<_> = (0..a.len() * m.len()).map(|k| format!("r{k}")).collect();
    let title = "weights through a table: w = 2^t * (m + 2^-n), r = (m * a + (a >> n)) << t".into();
    Ok(Pipeline {
        circuit,
        diagrams: vec![plan.layout.diagram(title, &a, &m, &results)],
        spec: Spec::Multiplier(MultiplierSpec { a: Operands::List(plan.a), w: Operands::List(w), ..spec.clone() }),
        latency: LATENCY,
        operands,
        reference: Box::new(reference),
        statistics: Some(Box::new(statistics)),
    })
}
