//! The one description of a packed multiplication.

use super::heap::{Heap, weighted};
use super::lanes::{Lane, Term};
use super::layout::Layout;
use super::side::{Feed, Side};
use super::{CustomCorrection, Ports, cost, planner, proof};
use crate::model::{Correction, MultiplierSpec, Offsets, OperandType, Operands, Product};
use anyhow::{Result, anyhow, ensure};

/// Several products in one multiplier, or their sums over a cascade: every offset, range and constant.
///
/// ```
/// use dsp_packing::model::{MultiplierSpec, Operands};
/// use dsp_packing::packing::Packing;
///
/// let packing = Packing::new(&MultiplierSpec::new(Operands::Any("u4".parse()?), Operands::Any("s4".parse()?)))?;
/// assert_eq!(packing.products(), 9);
/// # anyhow::Ok(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packing {
    pub(crate) a: Side,
    pub(crate) w: Side,
    pub(crate) product: Product,
    pub(crate) correction: Correction,
    pub(crate) custom: CustomCorrection,
    /// The results that are summed.
    pub(crate) cascade: usize,
    pub(crate) ports: Ports,
    /// Lowest offset first.
    pub(crate) lanes: Vec<Lane>,
    pub(crate) heap: Heap,
}

impl Packing {
    /// The widest result.
    pub(crate) const MAX_WIDTH: u32 = 60;
    /// The highest offset.
    pub(super) const MAX_OFFSET: u32 = 10_000;
    /// The widest P that is followed as one number.
    pub(crate) const MAX_TRACED: u32 = 120;

    /// The packing for a DSP48E2. The planner finds the counts and offsets that the spec leaves open.
    pub fn new(spec: &MultiplierSpec) -> Result<Self> {
        Self::with_ports(spec, Ports::DSP48E2)
    }

    /// The same for other port widths. Such a packing can be analysed, but not built.
    pub fn with_ports(spec: &MultiplierSpec, ports: Ports) -> Result<Self> {
        spec.validate()?;
        ensure!(spec.correction != Correction::Table, "correction = \"table\" has no layout of plain operands");
        let packing = match &spec.offsets {
            None => planner::choose(spec, ports)?,
            Some(offsets) => {
                let types = |side: &Operands, count: usize| match side {
                    Operands::Any(kind) => Ok(vec![*kind; count]),
                    Operands::List(types) => Ok(types.clone()),
                    Operands::Constants(_) => Err(anyhow!("constants have no layout of plain operands")),
                };
                let (a, w) = (types(&spec.a, offsets.a.len())?, types(&spec.w, offsets.w.len())?);
                let &MultiplierSpec { product, correction, cascade, .. } = spec;
                Layout { a, w, offsets: offsets.clone(), product, correction, cascade, ports }.pack()?
            }
        };
        proof::check(&packing)?;
        Ok(packing)
    }

    /// This packing with a correction of your own. It must be one slice with `correction = "none"`.
    pub fn corrected(mut self, correction: CustomCorrection) -> Result<Self> {
        ensure!(
            self.correction == Correction::None && self.cascade == 1 && self.custom.is_empty(),
            "a custom correction starts from correction = \"none\" and cascade = 1"
        );
        correction.validate(&self)?;
        self.custom = correction;
        Ok(self.with_cheaper_heap())
    }

    pub(super) fn with_cheaper_heap(mut self) -> Self {
        self.heap = Heap::new(&self, false);
        // In a cascade Z is taken by PCIN, and only Z can be subtracted.
        if self.cascade == 1 && self.heap.addends.iter().any(|addend| addend.inverted) {
            let other = Heap::new(&self, true);
            if cost::heap(&other) < cost::heap(&self.heap) {
                self.heap = other;
            }
        }
        self
    }

    /// The spec with its operands and offsets written out. It leaves out a custom correction and the ports.
    pub fn spec(&self) -> MultiplierSpec {
        let (a, w) = (Operands::List(self.a_types()), Operands::List(self.w_types()));
        let offsets = Some(Offsets { a: self.a.each(|slot| slot.offset), w: self.w.each(|slot| slot.offset) });
        MultiplierSpec { a, w, offsets, product: self.product, correction: self.correction, cascade: self.cascade }
    }

    /// The multiplications in one slice.
    pub fn products(&self) -> usize {
        self.a.slots.len() * self.w.slots.len()
    }

    /// The lowest bit of each result in P.
    pub fn result_offsets(&self) -> Vec<u32> {
        self.by_result().map(|lane| lane.offset).collect()
    }

    /// What the hardware gives for these operands, errors included. A cascade's run on from slice to slice.
    pub fn results(&self, a: &[i64], w: &[i64]) -> Result<Vec<i64>> {
        for (key, values, types) in [("a", a, self.a_types()), ("w", w, self.w_types())] {
            let count = types.len() * self.cascade;
            ensure!(values.len() == count, "{key} has {} values, and the packing takes {count}", values.len());
            for (k, (&value, kind)) in values.iter().zip(types.iter().cycle()).enumerate() {
                ensure!(kind.range().contains(value.into()), "{key}{k} = {value} is no {kind}");
            }
        }
        Ok(self.one_input(a.iter().chain(w).copied()).1)
    }

    /// The true results and the model's, for a value of each of [`operands`](Self::operands).
    fn one_input(&self, values: impl Iterator<Item = i64>) -> (Vec<i64>, Vec<i64>) {
        let operands: Vec<[i64; 1]> = values.map(|value| [value]).collect();
        let (mut exact, mut actual) = (vec![[0]; self.lanes.len()], vec![[0]; self.lanes.len()]);
        self.model().run(&operands, &mut exact, &mut actual);
        (exact.concat(), actual.concat())
    }

    /// What the hardware must give: plain sums of products if it is exact, else what its scheme makes of them.
    pub(crate) fn expected(&self, operands: &[i128]) -> Vec<i128> {
        let (exact, actual) = self.one_input(operands.iter().map(|&value| value as i64));
        if self.correction == Correction::Exact { exact } else { actual }.into_iter().map(i128::from).collect()
    }

    /// One slice's activations.
    pub(crate) fn a_types(&self) -> Vec<OperandType> {
        self.a.each(|slot| slot.kind)
    }

    /// One slice's weights.
    pub(crate) fn w_types(&self) -> Vec<OperandType> {
        self.w.each(|slot| slot.kind)
    }

    /// The block's operand ports: every slice's activations, then every slice's weights.
    pub(crate) fn operands(&self) -> Vec<(String, OperandType)> {
        let side = |key: &'static str, types: Vec<OperandType>| {
            types.repeat(self.cascade).into_iter().enumerate().map(move |(k, kind)| (format!("{key}{k}"), kind))
        };
        side("a", self.a_types()).chain(side("w", self.w_types())).collect()
    }

    /// The lanes in the order of the results.
    pub(crate) fn by_result(&self) -> impl Iterator<Item = &Lane> {
        let mut lanes: Vec<&Lane> = self.lanes.iter().collect();
        lanes.sort_by_key(|lane| lane.index);
        lanes.into_iter()
    }

    /// The bit above the highest result.
    pub(crate) fn end(&self) -> u32 {
        self.lanes.iter().map(|lane| lane.offset + lane.width).max().unwrap_or(0)
    }

    /// The bits of P. Of unlimited ports, those that are used.
    pub(crate) fn p_bits(&self) -> u32 {
        if self.ports == Ports::UNLIMITED { self.end() } else { self.ports.p }
    }

    /// The results' bits over the bits of P.
    pub(crate) fn density(&self) -> f64 {
        f64::from(self.lanes.iter().map(|lane| lane.width).sum::<u32>()) / f64::from(self.p_bits())
    }

    /// The paper's δ: the fewest bits between one slice's results, negative where they overlap.
    pub(crate) fn padding(&self) -> Option<i64> {
        let gap =
            |pair: &[Lane]| i64::from(pair[1].offset - pair[0].offset) - i64::from(paper_width(&pair[0].terms, 1));
        self.lanes.windows(2).map(gap).min()
    }

    pub(crate) fn is_traceable(&self) -> bool {
        self.end() <= Self::MAX_TRACED
    }

    pub(crate) fn pre_adds(&self) -> bool {
        [&self.a, &self.w].iter().any(|side| side.feed == Feed::PreAdder)
    }

    /// The edges from one slice's operands to its P: the input registers, the pre-adder's if it is used, M and P.
    pub(crate) fn stages(&self) -> u32 {
        3 + u32::from(self.pre_adds())
    }

    /// What is added once to the whole cascade, modulo 2^128: the biases, and the constants of every slice's C.
    pub(crate) fn constant(&self) -> i128 {
        let heaps = self.heap.constant.wrapping_mul(self.cascade as i128);
        self.lanes.iter().fold(heaps, |sum, lane| sum.wrapping_add(weighted(lane.bias, lane.start())))
    }

    /// As in `3 u4 × 2 s4, exact`.
    pub(crate) fn title(&self) -> String {
        let mut title = format!("{} × {}", list(&self.a_types()), list(&self.w_types()));
        if self.product == Product::Polynomial {
            title += ", polynomial";
        }
        title += &match (self.correction, self.custom.is_empty()) {
            (_, false) => ", custom correction".into(),
            (Correction::Exact, _) => ", exact".into(),
            (correction, _) => format!(", correction {correction}"),
        };
        if self.cascade > 1 { format!("{title}, sums of {}", self.cascade) } else { title }
    }
}

/// As in `3 u4` or `[u4, s8]`.
pub(crate) fn list(types: &[OperandType]) -> String {
    match types {
        [first, rest @ ..] if rest.iter().all(|kind| kind == first) => format!("{} {first}", types.len()),
        _ => format!("[{}]", types.iter().map(OperandType::to_string).collect::<Vec<_>>().join(", ")),
    }
}

/// The paper sizes a result by its operands' bits, and not by its range.
pub(super) fn paper_width(terms: &[Term], cascade: usize) -> u32 {
    let widest = terms.iter().map(|term| term.a.bits() + term.w.bits()).max().unwrap_or(0);
    widest + (terms.len() * cascade).next_power_of_two().ilog2()
}
