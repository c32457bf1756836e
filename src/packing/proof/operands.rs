//! The operands that a packing admits, and the ranges that its results reach with them.

use crate::model::Range;
use crate::packing::description::Packing;
use crate::packing::form::Case;
use crate::packing::lanes::{Lane, Term};
use crate::packing::side::Side;

/// One DSP's activations and weights, which every DSP of a cascade and every term of an accumulator repeats.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    pub a: Vec<i128>,
    pub w: Vec<i128>,
}

impl Case {
    /// What the packing is made for at `place`.
    pub(super) fn at(packing: &Packing, place: usize) -> Self {
        match packing.form.bare().and_then(|bare| bare.turn(place)) {
            None => Self { a: packing.a.ranges(), w: packing.w.ranges() },
            Some(turn) => Self {
                a: (0..turn.a.len()).map(|i| turn.multiplied_a(i)).collect(),
                w: (0..turn.w.len()).map(|j| turn.multiplied_w(j)).collect(),
            },
        }
    }

    /// The operands of one product that make it least or greatest, as `direction` is -1 or 1.
    fn corner(&self, term: &Term, direction: i128) -> [i128; 2] {
        let a = self.a[term.i];
        let w = self.w[term.j];
        let corners = [[a.lo, w.lo], [a.lo, w.hi], [a.hi, w.lo], [a.hi, w.hi]];
        corners.into_iter().max_by_key(|[a, w]| a * w * direction).unwrap_or_default()
    }

    /// What the DSP adds to a lane. No operand is in two of its products, so all reach their ends together.
    fn addition(&self, lane: &Lane) -> Range {
        let end = |direction| lane.terms.iter().map(|term| self.corner(term, direction)).map(|[a, w]| a * w).sum();
        Range::new(end(-1), end(1))
    }

    /// The input that makes a lane least or greatest.
    fn extreme(&self, lane: &Lane, direction: i128) -> Witness {
        let mut witness = Witness { a: vec![0; self.a.len()], w: vec![0; self.w.len()] };
        for term in &lane.terms {
            [witness.a[term.i], witness.w[term.j]] = self.corner(term, direction);
        }
        witness
    }

    fn covers(&self, other: &Self) -> bool {
        let covers = |own: &[Range], other: &[Range]| {
            own.len() == other.len() && own.iter().zip(other).all(|(own, &other)| own.covers(other))
        };
        covers(&self.a, &other.a) && covers(&self.w, &other.w)
    }

    /// The input in these ranges that is nearest to `witness`.
    pub(super) fn nearest(&self, witness: &Witness) -> Witness {
        let clamped = |values: &[i128], ranges: &[Range]| {
            values.iter().zip(ranges).map(|(&value, range)| value.clamp(range.lo, range.hi)).collect()
        };
        Witness { a: clamped(&witness.a, &self.a), w: clamped(&witness.w, &self.w) }
    }
}

/// The kinds of DSP that a cascade repeats.
pub(super) fn turns(packing: &Packing) -> usize {
    packing.form.bare().map_or(1, |bare| bare.turns.len().max(1))
}

/// What the DSP at `place` adds to a lane.
pub(super) fn addition(packing: &Packing, lane: &Lane, place: usize) -> Range {
    match packing.form.bare() {
        Some(bare) if !bare.cases.is_empty() => {
            bare.cases.iter().map(|case| case.addition(lane)).fold(Range::point(0), Range::union)
        }
        _ => Case::at(packing, place).addition(lane),
    }
}

/// The additions that are summed: a cascade's DSPs, or an accumulator's terms.
pub(super) fn additions_in_sum(packing: &Packing) -> usize {
    packing.form.terms().unwrap_or(packing.cascade)
}

/// The values of a lane's result.
pub(super) fn sums(packing: &Packing, lane: &Lane) -> Range {
    if let Some(known) = packing.form.bare().and_then(|bare| bare.sums.as_ref()) {
        return known[lane.index];
    }
    let turns = turns(packing);
    let dsps_in_turn = |turn: usize| additions_in_sum(packing).saturating_sub(turn).div_ceil(turns);
    (0..turns).map(|turn| addition(packing, lane, turn).times(dsps_in_turn(turn))).sum()
}

/// What is wrong with the ranges that the ports and the results are sized by, if anything is.
pub(super) fn fault(packing: &Packing) -> Option<&'static str> {
    let on_ports = Case { a: packing.a.ranges(), w: packing.w.ranges() };
    let cases = packing.form.bare().into_iter().flat_map(|bare| bare.cases.clone());
    if !(0..turns(packing)).map(|turn| Case::at(packing, turn)).chain(cases).all(|case| on_ports.covers(&case)) {
        Some("the operands of a turn or a case lie outside those of the ports")
    } else if !packing.lanes.iter().all(|lane| lane.range.covers(sums(packing, lane))) {
        Some("a result lies outside the range that it is sized by")
    } else {
        None
    }
}

/// Every operand of a side at the low end of its range, and every one at the high end.
pub(super) fn ends(side: &Side) -> [Vec<i128>; 2] {
    [side.each(|slot| slot.range.lo), side.each(|slot| slot.range.hi)]
}

/// The inputs that make each lane least and greatest, and then those that do so for the ports.
pub(super) fn extremes(packing: &Packing) -> Vec<Witness> {
    let on_ports = Case { a: packing.a.ranges(), w: packing.w.ranges() };
    let cases = packing.form.bare().into_iter().flat_map(|bare| &bare.cases);
    let mut witnesses = Vec::new();
    for case in [&on_ports].into_iter().chain(cases) {
        for lane in &packing.lanes {
            witnesses.extend([-1, 1].map(|direction| case.extreme(lane, direction)));
        }
    }
    for a in ends(&packing.a) {
        witnesses.extend(ends(&packing.w).map(|w| Witness { a: a.clone(), w }));
    }
    witnesses
}

/// Seeded random inputs, without end.
pub(super) fn scattered(packing: &Packing) -> impl Iterator<Item = Witness> {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut draw = move |side: &Side| side.ranges().into_iter().map(|range| rng.i128(range.lo..=range.hi)).collect();
    std::iter::repeat_with(move || Witness { a: draw(&packing.a), w: draw(&packing.w) })
}

/// Whether these inputs, one for each DSP, keep to the cases and the known sums that a bare cascade is made for.
pub(super) fn are_admitted(packing: &Packing, inputs: &[Witness]) -> bool {
    let Some(bare) = packing.form.bare() else { return true };
    let is_in_a_case = |input: &Witness| bare.cases.iter().any(|case| case.nearest(input) == *input);
    let keeps_to = |known: &Vec<Range>| {
        let sum = |lane: &Lane| inputs.iter().map(|input| lane.addition(&input.a, &input.w)).sum();
        packing.lanes.iter().all(|lane| known[lane.index].contains(sum(lane)))
    };
    (bare.cases.is_empty() || inputs.iter().all(is_in_a_case)) && bare.sums.as_ref().is_none_or(keeps_to)
}
