//! Sums of tensors with any scales, and other arithmetic on two tensors.

use super::builder::{Builder, Integers};
use super::site::Site;
use super::value::Value;
use crate::input::lowering;
use crate::input::onnx::function::{Affine, Binary, Function};
use crate::model::network::{Operation, Term};
use anyhow::{Context, Result, ensure};

/// The bits of the smallest factor, which keep every 32-bit float scale exact.
const FACTOR_BITS: i32 = f32::MANTISSA_DIGITS as i32;
/// The most bits of a sum, which a double holds with room to spare.
const SUM_BITS: i32 = 47;

/// An operator on two tensors.
pub fn combine(site: &mut Site, operation: Binary, first: Value, second: Value) -> Result<Value> {
    let shapes = [&first.view.shape, &second.view.shape];
    ensure!(shapes[0] == shapes[1], "it broadcasts {:?} with {:?}: give both one shape", shapes[0], shapes[1]);
    let dtype = first.meaning.dtype;
    let is_safe = dtype.is_float() || dtype.bits() >= 32 && operation != Binary::Div;
    ensure!(is_safe, "it works on integers, which wrap or truncate: cast them to floats before it");
    let adds = matches!(operation, Binary::Add | Binary::Sub);
    let has_one_source = first.source == second.source && first.view == second.view;
    if has_one_source && !(adds && is_linear(&first) && is_linear(&second)) {
        ensure!(!matches!(operation, Binary::Pow | Binary::Leak), "its second input is not a constant: make it one");
        let joined = Function::joined(operation, &first.meaning.whole(), &second.meaning.whole());
        return Ok(Value { meaning: first.meaning.rebased(joined.held(first.meaning.precision)), ..first });
    }
    ensure!(adds, "two different tensors can only be added or subtracted: make one a constant");

    let [first, second] = lowering::aligned(site, [first, second])?;
    let mut terms = [site.builder.integers(&first)?, site.builder.integers(&second)?];
    if operation == Binary::Sub {
        terms[1].affines.iter_mut().for_each(|term| *term = Affine { scale: -term.scale, offset: -term.offset });
    }
    let sums = weighted_sum(site.builder, &site.node.name, &terms)?;
    Ok(site.accumulated(&sums, dtype, first.view))
}

/// Whether a tensor is integers times a scale, plus an offset.
fn is_linear(value: &Value) -> bool {
    let function = &value.meaning.function;
    function.split_at_codes().map_or(function.is_affine(), |split| split.rest.is_affine())
}

/// The sum of the real values of `terms`, as integers on a scale that all their scales are whole multiples of.
pub fn weighted_sum(builder: &mut Builder, name: &str, terms: &[Integers]) -> Result<Integers> {
    let mut factors = vec![Vec::new(); terms.len()];
    let mut affines = Vec::new();
    for channel in 0..terms[0].affines.len() {
        let scales: Vec<f64> = terms.iter().map(|term| term.affines[channel].scale).collect();
        let reach = |term: &Integers| {
            let values = builder.graph.fact(term.node).ranges[channel];
            term.affines[channel].scale.abs() * values.lo.abs().max(values.hi.abs()).max(1) as f64
        };
        let whole = whole_factors(&scales, terms.iter().map(reach).sum()).context("its scales are too large to add")?;
        let largest = (0..terms.len()).max_by_key(|&term| whole[term].abs()).filter(|&term| whole[term] != 0);
        let scale = largest.map_or(1.0, |term| scales[term] / whole[term] as f64);
        affines.push(Affine { scale, offset: terms.iter().map(|term| term.affines[channel].offset).sum() });
        factors.iter_mut().zip(whole).for_each(|(of_term, factor)| of_term.push(factor));
    }
    let inputs: Vec<_> = terms.iter().map(|term| term.node).collect();
    let node = builder.push(name, Operation::Add(factors.into_iter().map(Term::Scaled).collect()), &inputs)?;
    Ok(Integers { node, affines })
}

/// The smallest integers in the ratio of `scales`, as precisely as floats hold that. No sum's real value is past `reach`.
fn whole_factors(scales: &[f64], reach: f64) -> Option<Vec<i64>> {
    let Some(smallest) = scales.iter().map(|scale| scale.abs()).filter(|scale| scale.is_normal()).reduce(f64::min)
    else {
        return Some(vec![0; scales.len()]);
    };
    let exponent = |value: f64| libm::frexp(value).1;
    let unit =
        (exponent(smallest) - FACTOR_BITS).max(exponent(Some(reach).filter(|reach| reach.is_finite())?) - SUM_BITS);
    let factors: Vec<i64> = scales.iter().map(|&scale| libm::ldexp(scale, -unit).round() as i64).collect();
    let common = factors.iter().fold(0, |common, factor| greatest_common_divisor(common, factor.abs()));
    Some(factors.iter().map(|factor| factor / common.max(1)).collect())
}

fn greatest_common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
