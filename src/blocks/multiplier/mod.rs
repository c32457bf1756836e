//! The one multiplier block: any [`Packing`] as a slice, or a cascade of slices, with the fabric around it.

pub(super) mod logic;
pub(super) mod results;
pub(super) mod slice;

use super::Pipeline;
use crate::hdl::{Builder, Circuit, Expr};
use crate::model::{MultiplierSpec, Spec};
use crate::packing::{Packing, Ports};
use anyhow::{Result, ensure};
use slice::Link;

pub(crate) fn build(spec: &MultiplierSpec) -> Result<Pipeline> {
    pipeline(Packing::new(spec)?)
}

/// The block of a packing that is already chosen.
pub(crate) fn pipeline(packing: Packing) -> Result<Pipeline> {
    Ok(Pipeline {
        circuit: packing.circuit()?,
        spec: Spec::Multiplier(packing.spec()),
        latency: packing.latency(),
        operands: packing.operands().into_iter().map(|(_, kind)| kind.range().into()).collect(),
        diagrams: vec![packing.diagram()],
        statistics: None,
        reference: Box::new(move |operands, _| packing.expected(operands)),
    })
}

impl Packing {
    /// The rising edges with `ce` high from operands to results.
    pub fn latency(&self) -> u32 {
        self.stages() + self.cascade as u32 - 1
    }

    /// The hardware, with the ports `clk`, `ce`, `a0`…, `w0`… and `r0`….
    pub fn circuit(&self) -> Result<Circuit> {
        ensure!(self.ports == Ports::DSP48E2, "hardware is built for the DSP48E2 alone, not for {} ports", self.ports);
        let mut b = Builder::new("multiplier", "clk");
        b.note(&self.header());
        let ce = b.input("ce", 1);
        let inputs: Vec<Expr> =
            self.operands().iter().map(|(name, kind)| b.number_input(name, kind.bits(), kind.is_signed())).collect();
        let (a, w) = inputs.split_at(self.a.slots.len() * self.cascade);
        let mut placed = None;
        for (k, (a, w)) in a.chunks(self.a.slots.len()).zip(w.chunks(self.w.slots.len())).enumerate() {
            let name = if self.cascade == 1 { "dsp".into() } else { format!("dsp{k}") };
            if k > 0 {
                b.heading(&format!("Slice {k} waits for the sums of the slices below it."));
            }
            let mut skew = |key: &str, operands: &[Expr]| -> Vec<Expr> {
                let late = |(n, operand)| b.delay(&format!("{key}{}", k * operands.len() + n), operand, k as u32, &ce);
                operands.iter().enumerate().map(late).collect()
            };
            let (a, w) = (skew("a", a), skew("w", w));
            let link = placed.map_or(Link::First, |below: slice::Placed| Link::After(below.pcout));
            placed = Some(slice::place(&mut b, &name, self, (&a, &w), link, &ce)?);
        }
        for (lane, result) in
            self.by_result().zip(placed.map_or(Vec::new(), |last| results::extract(&mut b, self, &last, &ce)))
        {
            b.number_output(&format!("r{}", lane.index), &result, lane.range.is_signed());
        }
        b.finish()
    }

    /// The lane map.
    fn header(&self) -> String {
        let mut lines = vec![format!("{}. Latency {}.", self.title().replace('×', "x"), self.latency())];
        for (key, side) in [("a", &self.a), ("w", &self.w)] {
            let (port, offsets) = (self.ports.operand(side.wide).0, side.each(|slot| slot.offset));
            lines.push(format!("{key} at bits {offsets:?} of port {port}"));
        }
        for lane in self.by_result() {
            let terms: Vec<String> = lane.terms.iter().map(|term| format!("a{}*w{}", term.i, term.j)).collect();
            let sums = if self.cascade > 1 { " and the same of each later slice" } else { "" };
            lines.push(format!(
                "r{} = {}{sums}, in {}, at bit {} of P",
                lane.index,
                terms.join(" + "),
                lane.range,
                lane.offset
            ));
        }
        lines.join("\n")
    }
}
