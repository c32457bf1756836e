//! From P to the results.

use super::logic;
use super::slice::{Placed, edges_to_c};
use crate::hdl::{Builder, Expr};
use crate::model::Correction;
use crate::packing::cost::LUT_INPUTS;
use crate::packing::lanes::Lane;
use crate::packing::{Bit, Packing};

/// `value`, which has passed `from` edges, after two more. Yosys would make a longer chain a LUT.
fn catch_up(b: &mut Builder, name: &str, value: &Expr, from: u32, ce: &Expr) -> Expr {
    let stage = |value: Expr, stage| match value.value() {
        Some(_) => value,
        None => b.register(&format!("{name}_{stage}"), crate::hdl::Next::to(&value).when(ce)),
    };
    (from + 1..=from + 2).fold(value.clone(), stage)
}

/// A lane's bits between its low bits and its sign: its field less its bias.
pub(crate) fn unbiased(lane: &Lane, p: &Expr) -> Expr {
    let bits = lane.upper_bits();
    let (field, zeros) = (p.slice(lane.start(), lane.field.min(bits)), lane.bias.trailing_zeros());
    if zeros >= bits {
        return field;
    }
    let (high, bias) = (field.slice(zeros, field.width() - zeros), lane.bias >> zeros);
    let high = if high.width() <= LUT_INPUTS {
        high.lookup(bits - zeros, |value| i128::from(value) - bias)
    } else {
        high.extend(bits - zeros, false) + Expr::wrapped(bits - zeros, -bias)
    };
    Expr::concat([field.slice(0, zeros), high])
}

/// The results, in their order, from the cascade's last slice.
pub(super) fn extract(b: &mut Builder, packing: &Packing, slice: &Placed, ce: &Expr) -> Vec<Expr> {
    let (lanes, p, early) = (&packing.lanes, &slice.p, edges_to_c(packing));
    let cut = |lane: &Lane| p.slice(lane.offset, lane.width);
    let mut results: Vec<Expr> = match packing.correction {
        Correction::Exact => {
            let whole = |(lane, (low, sign)): (&Lane, &(Expr, Expr))| {
                let mut late = |what: &str, bits| catch_up(b, &format!("r{}_{what}", lane.index), bits, early, ce);
                Expr::concat([late("low", low), unbiased(lane, p), late("sign", sign)])
            };
            lanes.iter().zip(&slice.cancelled).map(whole).collect()
        }
        Correction::Full => {
            let rounded = |lane: &Lane| cut(lane) + p.bit(lane.offset - 1).extend(lane.width, false);
            [cut(&lanes[0])].into_iter().chain(lanes[1..].iter().map(rounded)).collect()
        }
        Correction::Mr => restored(b, packing, slice, ce),
        _ => lanes.iter().map(cut).collect(),
    };
    for (k, table) in packing.custom.after.iter().enumerate() {
        let input = |&bit: &Bit| match bit {
            Bit::A(i, n) => b.delay(&format!("a{i}_bit{n}"), &slice.operands.0[i].bit(n), packing.stages(), ce),
            Bit::W(j, n) => b.delay(&format!("w{j}_bit{n}"), &slice.operands.1[j].bit(n), packing.stages(), ce),
            Bit::P(n) => p.bit(n),
        };
        let term = logic::lookup(table, table.inputs.iter().map(input)).map(|term| b.wire(&format!("after{k}"), term));
        for (lane, result) in lanes.iter().zip(&mut results).filter(|(lane, _)| lane.index == table.at) {
            *result = &*result + term.resize(lane.width);
        }
    }
    let mut numbered: Vec<(usize, Expr)> = lanes.iter().map(|lane| lane.index).zip(results).collect();
    numbered.sort_by_key(|&(index, _)| index);
    numbered.into_iter().map(|(_, result)| result).collect()
}

/// MR-Overpacking: each lane less the low bits of every lane that reaches into it.
fn restored(b: &mut Builder, packing: &Packing, slice: &Placed, ce: &Expr) -> Vec<Expr> {
    let (lanes, early) = (&packing.lanes, edges_to_c(packing));
    let deepest = lanes.iter().map(|lane| lane.low).max().unwrap_or(0);
    let mut held = |key: &str, operands: &[Expr]| -> Vec<Expr> {
        let low = |(k, operand): (usize, &Expr)| {
            let bits = operand.width().min(deepest);
            b.delay(&format!("{key}{k}_low"), &operand.slice(0, bits), early, ce).extend(operand.width(), false)
        };
        operands.iter().enumerate().map(low).collect()
    };
    let (a, w) = (held("a", &slice.operands.0), held("w", &slice.operands.1));
    let low = |lane: &Lane| catch_up(b, &format!("r{}_low", lane.index), &logic::low_bits(lane, &a, &w), early, ce);
    let lows: Vec<Expr> = lanes.iter().map(low).collect();
    let restore = |(k, lane): (usize, &Lane)| {
        let mut result = slice.p.slice(lane.offset, lane.width);
        for (above, low) in lanes.iter().zip(&lows).skip(k + 1) {
            let bits = (lane.offset + lane.width).saturating_sub(above.offset);
            let (kept, spoilt) = (result.slice(0, lane.width - bits), result.slice(lane.width - bits, bits));
            let low = low.slice(0, bits);
            let top = if 2 * bits <= LUT_INPUTS { !logic::ripple(&!spoilt, &low) } else { spoilt - low };
            result = Expr::concat([kept, top]);
        }
        result
    };
    lanes.iter().enumerate().map(restore).collect()
}
