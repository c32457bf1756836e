//! The DSPs of a packing, each of which adds its products to those of the DSP below.
//!
//! ```text
//!               place 0            place 1            place 2
//! operands      cycle skew(0)      cycle skew(1)      cycle skew(2)
//! P             cycle stages  -->  stages + 1    -->  stages + 2
//! ```

use crate::dsp::dsp48e2::{
    AluMode, Attributes, InMode, NarrowOperand, OpMode, Operation, Pin, PreAdderInput, Slice, W, WideOperand, Z,
};
use crate::hdl::{Builder, Expr, Outputs};
use crate::model::Range;
use crate::packing::Packing;
use crate::target::dsp::P_BITS;
use anyhow::Result;

/// What drives one DSP's data ports, each as wide as its port.
pub(super) struct Feeds {
    pub a: Expr,
    pub b: Expr,
    /// In step with the product, if the DSP uses C.
    pub c: Option<Expr>,
    pub pre_adder: Option<PreAdder>,
}

/// What the pre-adder does.
pub(super) struct PreAdder {
    pub d: Expr,
    /// Whether it works on port A, or else on port B.
    pub on_wide_port: bool,
    /// Whether it gives D minus that port, or else D plus it.
    pub subtracts: bool,
}

impl Feeds {
    /// The attributes that suit these feeds, with `waits` more registers on A and B than the least.
    pub fn attributes(&self, constant: i128, waits: u8) -> Attributes {
        let mut attributes = Attributes {
            rnd: (constant & Range::unsigned(P_BITS).hi) as u64,
            areg: 1 + waits,
            breg: 1 + waits,
            creg: self.c.is_some(),
            dreg: self.pre_adder.is_some(),
            adreg: self.pre_adder.is_some(),
            ..Attributes::default()
        };
        // The other port's second register keeps it in step with the pre-adder's.
        match &self.pre_adder {
            Some(pre_adder) if pre_adder.on_wide_port => {
                attributes.amultsel = WideOperand::PreAdder;
                attributes.breg = 2;
            }
            Some(_) => {
                attributes.bmultsel = NarrowOperand::PreAdder;
                attributes.preaddinsel = PreAdderInput::B;
                attributes.areg = 2;
            }
            None => {}
        }
        Attributes { acascreg: attributes.areg, bcascreg: attributes.breg, ..attributes }
    }

    /// The product of these feeds, plus `w` and `z`.
    pub fn operation(&self, w: W, z: Z) -> Operation {
        let subtract = self.pre_adder.as_ref().is_some_and(|pre_adder| pre_adder.subtracts);
        let inmode = InMode { d: self.pre_adder.is_some(), subtract, ..InMode::default() };
        Operation { inmode, opmode: OpMode::product(w, z), ..Operation::default() }
    }

    pub fn drive(&self, mut dsp: Slice) -> Slice {
        if let Some(c) = &self.c {
            dsp = dsp.drive(Pin::C, c);
        }
        if let Some(pre_adder) = &self.pre_adder {
            dsp = dsp.drive(Pin::D, &pre_adder.d);
        }
        dsp.drive(Pin::A, &self.a).drive(Pin::B, &self.b)
    }
}

/// The name of the DSP at `place`.
pub(super) fn dsp_name(packing: &Packing, place: usize) -> String {
    if packing.cascade == 1 { "dsp".into() } else { format!("dsp{place}") }
}

/// Places the DSPs from `first` to the last, each with the feeds that `feed` builds for its place.
///
/// Returns the P of every place. Those below `first` are constants: what DSPs with no operands would give.
pub(super) fn place(
    b: &mut Builder,
    packing: &Packing,
    first: usize,
    ce: &Expr,
    mut feed: impl FnMut(&mut Builder, usize) -> Feeds,
) -> Result<Vec<Expr>> {
    let idle_addition = |place| packing.counting.as_ref().map_or(0, |counting| counting.added(place, 0));
    let mut all_p = Vec::new();
    // The DSP subtracts C as `N - C - 1`.
    let mut start = packing.constant().wrapping_add(packing.heap.subtracted.into());
    for place in 0..first {
        start += idle_addition(place);
        all_p.push(Expr::wrapped(P_BITS, start));
    }
    let mut below: Option<Outputs> = None;
    for place in first..packing.cascade {
        let feeds = feed(b, place);
        // A DSP that uses C gets its own biases through it.
        let biases = if feeds.c.is_some() { 0 } else { idle_addition(place) };
        let constant = if below.is_none() { start + biases } else { biases };
        let attributes = feeds.attributes(constant, (place as u32 - packing.skew(place)) as u8);
        let rnd = if attributes.rnd == 0 { W::Zero } else { W::Rnd };
        let mut operation = match (&below, &feeds.c) {
            (None, None) => feeds.operation(rnd, Z::Zero),
            (None, Some(_)) => feeds.operation(rnd, Z::C),
            (Some(_), None) => feeds.operation(rnd, Z::Pcin),
            (Some(_), Some(_)) => feeds.operation(W::C, Z::Pcin),
        };
        if packing.heap.subtracted {
            operation.alumode = AluMode::NotZAdd;
        }
        let mut dsp = feeds.drive(Slice::fixed(attributes, operation, ce));
        if let Some(below) = &below {
            dsp = dsp.drive(Pin::PCIN, &below.get("PCOUT"));
        }
        let outputs = dsp.place(b, &dsp_name(packing, place))?;
        all_p.push(outputs.get("P"));
        below = Some(outputs);
    }
    Ok(all_p)
}
