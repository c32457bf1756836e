//! From operands and offsets to the cheapest packing that has them, or to the rule that they break.

use super::description::{list, paper_width};
use super::lanes::{self, Help, Lane, MAX_LOW, Term};
use super::side::Side;
use super::{Packing, Ports, proof};
use crate::model::{Correction, Offsets, OperandType, Product, Range};
use anyhow::{Result, anyhow, bail, ensure};

/// Operands at their offsets, not yet known to fit.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub a: Vec<OperandType>,
    pub w: Vec<OperandType>,
    pub offsets: Offsets,
    pub product: Product,
    pub correction: Correction,
    pub cascade: usize,
    pub ports: Ports,
}

impl Layout {
    /// The cheapest packing with these offsets, or the rule that they break.
    pub fn pack(&self) -> Result<Packing> {
        self.check_correction()?;
        let (lanes, sides) = (self.lanes()?, self.sides()?);
        if self.correction == Correction::Exact {
            self.cheapest(&sides, &self.exact(&lanes)).ok_or_else(|| self.crowded(sides[0].clone(), lanes))
        } else {
            let lanes = self.approximate(lanes)?;
            self.cheapest(&sides, &[lanes]).ok_or_else(|| anyhow!("the operands have no place"))
        }
    }

    /// The same without the reason, for the planner.
    pub fn try_pack(&self) -> Option<Packing> {
        self.check_correction().ok()?;
        let (sides, lanes) = (self.sides().ok()?, self.lanes().ok()?);
        let lanes =
            if self.correction == Correction::Exact { self.exact(&lanes) } else { vec![self.approximate(lanes).ok()?] };
        self.cheapest(&sides, &lanes)
    }

    fn packing(&self, (a, w): (Side, Side), lanes: Vec<Lane>) -> Packing {
        let &Self { product, correction, cascade, ports, .. } = self;
        let (custom, heap) = Default::default();
        Packing { a, w, product, correction, custom, cascade, ports, lanes, heap }.with_cheaper_heap()
    }

    fn cheapest(&self, sides: &[(Side, Side)], lanes: &[Vec<Lane>]) -> Option<Packing> {
        let all = sides.iter().flat_map(|sides| lanes.iter().map(|lanes| self.packing(sides.clone(), lanes.clone())));
        all.min_by_key(Packing::cost_in_step)
    }

    /// Refuses a correction that cannot apply to these operands, and names one that can.
    pub fn check_correction(&self) -> Result<()> {
        if self.correction != Correction::Approx {
            return Ok(());
        }
        let rule = "correction = \"approx\" takes a weight's sign for its product's";
        let instead = "use \"exact\", or the paper's \"full\" (\"mr\" where results overlap)";
        if let Some(kind) = self.a.iter().find(|kind| kind.is_signed()) {
            bail!("{rule}, so it needs unsigned activations, not a = {kind}: {instead}");
        }
        if let Some(kind) = self.w.iter().find(|kind| !kind.is_signed()) {
            bail!("{rule}, and w = {kind} has none: use \"exact\", or \"none\", as unsigned results never borrow");
        }
        let sums = self.product == Product::Polynomial && self.a.len().min(self.w.len()) > 1;
        ensure!(!sums, "{rule}, and with product = \"polynomial\" a result has several weights: {instead}");
        Ok(())
    }

    /// Every way to put the two sides on the two ports, the weights on the wide one first.
    fn sides(&self) -> Result<Vec<(Side, Side)>> {
        let fit =
            |types: &[OperandType], offsets: &[u32], wide| Side::fit(types, offsets, wide, self.ports.operand(wide).1);
        let ways =
            [false, true].map(|wide| (wide, fit(&self.a, &self.offsets.a, wide), fit(&self.w, &self.offsets.w, !wide)));
        let mut found = Vec::new();
        for (_, a, w) in &ways {
            let (Ok(a), Ok(w)) = (a, w) else { continue };
            let added = |side: &Side| side.pre_added().filter(|side| self.ports.pre_adds(side.wide));
            let before = found.len();
            found.extend(added(w).map(|w| (a.clone(), w)).into_iter().chain(added(a).map(|a| (a, w.clone()))));
            if found.len() == before {
                found.push((a.clone(), w.clone()));
            }
        }
        if !found.is_empty() {
            return Ok(found);
        }
        let lack = |side: &Result<Side, u32>| side.as_ref().err().copied().unwrap_or(0);
        let (wide, a, w) = ways.iter().min_by_key(|(_, a, w)| lack(a) + lack(w)).unwrap_or(&ways[0]);
        let sides = [("a", &self.a, &self.offsets.a, *wide, lack(a)), ("w", &self.w, &self.offsets.w, !wide, lack(w))];
        let faults = sides.iter().filter(|side| side.4 > 0).map(|&(key, types, offsets, wide, lack)| {
            let ((port, bits), by) = (self.ports.operand(wide), count_bits(lack));
            format!("{key}_offsets = {offsets:?}: {} overflow port {port} by {by} (it has {bits})", list(types))
        });
        bail!("{}", faults.collect::<Vec<_>>().join("; "))
    }

    pub fn lanes(&self) -> Result<Vec<Lane>> {
        let Offsets { a: at_a, w: at_w } = &self.offsets;
        for (key, offsets) in [("a", at_a), ("w", at_w)] {
            let most = Packing::MAX_OFFSET;
            ensure!(
                offsets.iter().all(|&at| at <= most),
                "{key}_offsets = {offsets:?}: no port reaches past bit {most}"
            );
        }
        let mut lanes = Vec::new();
        for (index, pairs) in self.product.terms(self.a.len(), self.w.len()).into_iter().enumerate() {
            let terms: Vec<Term> = pairs.into_iter().map(|(i, j)| Term { i, j, a: self.a[i], w: self.w[j] }).collect();
            let offset = at_a[terms[0].i] + at_w[terms[0].j];
            ensure!(
                terms.iter().all(|term| at_a[term.i] + at_w[term.j] == offset),
                "a_offsets = {at_a:?}, w_offsets = {at_w:?}: a polynomial product needs one even spacing on both \
                 sides, so that the products of r{index} meet"
            );
            let range =
                terms.iter().fold(Range::point(0), |sum, t| sum + t.a.range() * t.w.range()).times(self.cascade);
            let width =
                if self.correction == Correction::Exact { range.bits() } else { paper_width(&terms, self.cascade) };
            lanes.push(Lane { index, terms, offset, range, width, low: 0, sign: false, field: width, bias: 0 });
        }
        lanes.sort_by_key(|lane| lane.offset);
        if let Some([x, y]) = lanes.windows(2).find(|pair| pair[0].offset == pair[1].offset) {
            let (x, y, at) = (x.index, y.index, x.offset);
            bail!("a_offsets = {at_a:?}, w_offsets = {at_w:?}: r{x} and r{y} both lie at bit {at} of P");
        }
        Ok(lanes)
    }

    /// The ways worth trying to make the lanes exact. None if they cannot be.
    fn exact(&self, lanes: &[Lane]) -> Vec<Vec<Lane>> {
        let helps: &[Help] = if self.cascade == 1 { &[Help::Subtracted, Help::Added] } else { &[Help::None] };
        let mut ways: Vec<Vec<Lane>> = Vec::new();
        for &help in helps.iter().filter(|_| lanes.iter().all(|lane| lane.width <= Packing::MAX_WIDTH)) {
            let mut lanes = lanes.to_vec();
            if lanes::separate(&mut lanes, self.ports.p, help).is_ok() && !ways.contains(&lanes) {
                ways.push(lanes);
            }
        }
        ways
    }

    /// Why the lanes cannot be exact.
    fn crowded(&self, sides: (Side, Side), mut lanes: Vec<Lane>) -> anyhow::Error {
        if let Err(error) = self.check_widths(&lanes) {
            return error;
        }
        let fits = |cascade: &usize| Self { cascade: *cascade, ..self.clone() }.try_pack().is_some();
        let Offsets { a, w } = &self.offsets;
        let overlapping = lanes::separate(&mut lanes, self.ports.p, Help::Added).is_err_and(|k| k + 1 < lanes.len());
        let advice = match (1..self.cascade).collect::<Vec<_>>().partition_point(fits) {
            0 if overlapping => format!(
                "a_offsets = {a:?}, w_offsets = {w:?}: the results overlap by more than the {MAX_LOW} low bits and the \
                 sign that can be cancelled. Spread them, leave the offsets out, or use correction = \"mr\""
            ),
            0 => format!("a_offsets = {a:?}, w_offsets = {w:?}: the results do not fit"),
            most => format!("cascade = {}: these offsets hold sums of at most {most}", self.cascade),
        };
        lanes::crowd(&mut lanes, self.ports.p);
        match proof::check(&self.packing(sides, lanes)) {
            Err(flaw) => anyhow!("{advice}: {flaw}"),
            Ok(_) => anyhow!(advice),
        }
    }

    fn check_widths(&self, lanes: &[Lane]) -> Result<()> {
        let most = Packing::MAX_WIDTH;
        match lanes.iter().find(|lane| lane.width > most) {
            Some(lane) => bail!("r{} has {} bits, past the limit of {most}", lane.index, lane.width),
            None => Ok(()),
        }
    }

    fn approximate(&self, mut lanes: Vec<Lane>) -> Result<Vec<Lane>> {
        let (cascade, p) = (self.cascade, self.ports.p);
        self.check_widths(&lanes)?;
        let touching = lanes.windows(2).filter(|pair| cascade > 1 && pair[0].offset + pair[0].width > pair[1].offset);
        let room = |pair: &[Lane]| {
            let gap = pair[1].offset - pair[0].offset;
            (2..cascade).take_while(|&count| paper_width(&pair[0].terms, count) <= gap).last().unwrap_or(1)
        };
        if let Some(most) = touching.map(room).min() {
            bail!(
                "cascade = {cascade}: with correction = \"{}\", δ bits of padding hold sums of 2^δ results, and these \
                 offsets hold at most {most}. Spread them, or use \"exact\", which sizes lanes by their ranges",
                self.correction
            );
        }
        if let Some(lane) = lanes.iter().find(|lane| lane.offset + lane.width > p) {
            let by = count_bits(lane.offset + lane.width - p);
            bail!("r{}, at bit {}, overflows port P by {by} (it has {p})", lane.index, lane.offset);
        }
        if self.correction == Correction::Mr {
            lanes::overlap(&mut lanes);
        }
        Ok(lanes)
    }
}

/// As in `1 bit` and `3 bits`.
pub(crate) fn count_bits(count: u32) -> String {
    format!("{count} bit{}", if count == 1 { "" } else { "s" })
}
