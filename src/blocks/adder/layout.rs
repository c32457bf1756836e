//! Where the lanes lie in the slice's adder, and what stops each one's carry.

use crate::model::{AdderSpec, Carries};
use crate::packing::Diagram;
use crate::packing::diagram::{Field, Role, Row};

const BITS: u32 = AdderSpec::BITS;

/// The distances between carry cuts that `USE_SIMD` offers.
const SEGMENTS: [u32; 3] = [48, 24, 12];

/// What becomes of the carry out of a lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Carry {
    /// It ends at a SIMD cut, or at the top of the adder.
    Cut,
    /// It ends in a guard bit.
    Guarded,
    /// There is none: the lane's top bit is added in fabric, and its place in the slice is the guard bit.
    TopInFabric,
    /// It enters the next lane.
    Crosses,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lane {
    pub offset: u32,
    pub width: u32,
    pub carry: Carry,
}

impl Lane {
    /// The bits that the slice adds.
    pub fn inside(&self) -> u32 {
        self.width - u32::from(self.carry == Carry::TopInFabric)
    }

    fn end(&self) -> u32 {
        self.offset + self.width
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub lanes: Vec<Lane>,
    /// The distance between carry cuts.
    pub segment: u32,
}

/// The chance of a carry out of the sum of two uniform numbers of `bits` bits.
pub(super) fn carry_chance(bits: u32) -> f64 {
    0.5 - 0.5f64.powi(bits as i32 + 1)
}

/// The price of a border with neither guard bit nor cut, above `bits` bits that share one carry chain:
/// a LUT if it is to be exact, else the chance of an error.
fn price(correction: Carries, bits: u32) -> f64 {
    if correction == Carries::Exact { 1.0 } else { carry_chance(bits) }
}

impl Layout {
    /// The cheapest layout of a valid spec.
    pub fn of(spec: &AdderSpec) -> Self {
        let mut candidates: Vec<(Vec<u32>, u32)> = Vec::new();
        if let Some(guards) = &spec.guards {
            let steps = spec.widths.iter().zip(guards).scan(0, |at, (width, guard)| {
                *at += width + guard;
                Some(*at)
            });
            let offsets: Vec<u32> = [0].into_iter().chain(steps).collect();
            // Where the user leaves out a guard bit and lets carries cross, no cut may stop them.
            let segments =
                if spec.correction == Carries::Cross && guards.contains(&0) { &[BITS][..] } else { &SEGMENTS };
            candidates.extend(segments.iter().map(|&segment| (offsets.clone(), segment)));
        } else {
            for segment in SEGMENTS {
                candidates.extend(cheapest_offsets(spec, segment).map(|offsets| (offsets, segment)));
                candidates.push(((0..spec.widths.len() as u32).map(|lane| lane * segment).collect(), segment));
            }
        }
        let rank = |layout: &Self| (layout.cost(spec.correction), spec.accumulate && layout.has_guards());
        candidates
            .iter()
            .filter_map(|(offsets, segment)| Self::at(spec, offsets, *segment))
            .reduce(|best, next| if rank(&next) < rank(&best) { next } else { best })
            .expect("the lanes of a valid spec fit one uncut adder")
    }

    /// The lanes at these offsets, unless one lies across a cut or past the top.
    fn at(spec: &AdderSpec, offsets: &[u32], segment: u32) -> Option<Self> {
        let lane = |(k, (&offset, &width)): (usize, (&u32, &u32))| {
            let carry = match offsets.get(k + 1) {
                Some(next) if next / segment != offset / segment => Carry::Cut,
                Some(&next) if next > offset + width => Carry::Guarded,
                Some(_) if spec.correction == Carries::Exact => Carry::TopInFabric,
                Some(_) => Carry::Crosses,
                None => Carry::Cut,
            };
            (offset < BITS && offset % segment + width <= segment).then_some(Lane { offset, width, carry })
        };
        Some(Self { lanes: offsets.iter().zip(&spec.widths).enumerate().map(lane).collect::<Option<_>>()?, segment })
    }

    fn cost(&self, correction: Carries) -> f64 {
        let open = |(lane, _): &(&Lane, u32)| matches!(lane.carry, Carry::TopInFabric | Carry::Crosses);
        let lanes = self.lanes.iter().zip(self.bits_below());
        lanes.filter(open).map(|(lane, below)| price(correction, below + lane.width)).sum()
    }

    /// For each lane, the bits below it whose carry reaches it.
    pub fn bits_below(&self) -> impl Iterator<Item = u32> {
        self.lanes.iter().scan(0, |chain, lane| {
            let next = if lane.carry == Carry::Crosses { *chain + lane.width } else { 0 };
            Some(std::mem::replace(chain, next))
        })
    }

    /// Whether a bit of P catches a carry, and so must not be fed back.
    pub fn has_guards(&self) -> bool {
        self.lanes.iter().any(|lane| matches!(lane.carry, Carry::Guarded | Carry::TopInFabric))
    }

    /// The unused bits between each lane and the next.
    pub fn guards(&self) -> Vec<u32> {
        self.lanes.windows(2).map(|pair| pair[1].offset - pair[0].end()).collect()
    }

    /// The layout in a few words.
    pub fn title(&self, accumulate: bool) -> String {
        let widths: Vec<String> = self.lanes.iter().map(|lane| lane.width.to_string()).collect();
        let cuts =
            if self.segment < BITS { format!(", carries cut every {} bits", self.segment) } else { String::new() };
        format!("{} of {} bits{cuts}", if accumulate { "Accumulators" } else { "Adders" }, widths.join(", "))
    }

    pub fn diagram(&self, accumulate: bool) -> Diagram {
        let row = |name: &str, letter: char| {
            let fields = self.lanes.iter().enumerate().flat_map(|(k, lane)| {
                let above = match lane.carry {
                    Carry::Guarded => Some(Role::Guard),
                    Carry::TopInFabric => Some(if name == "P" { Role::Correction } else { Role::Guard }),
                    Carry::Cut | Carry::Crosses => None,
                };
                let value = Field::new(format!("{letter}{k}"), lane.offset, lane.inside(), Role::Value);
                [value].into_iter().chain(above.map(|role| Field::new("", lane.offset + lane.inside(), 1, role)))
            });
            Row::new(name, BITS, fields)
        };
        let second = if accumulate { self.has_guards().then(|| row("C", 's')) } else { Some(row("C", 'y')) };
        let rows = [Some(row("A:B", 'x')), second, Some(row("P", 's'))];
        Diagram { title: self.title(accumulate), rows: rows.into_iter().flatten().collect() }
    }
}

/// The offsets of least total price, if the lanes fit between these cuts.
///
/// A layout is a series of runs of touching lanes, parted by a guard bit or a cut, each as low as it can lie.
/// `best[lane][bit]` is the cheapest way to place the lanes from `lane` on, with a run that starts at `bit` or above.
fn cheapest_offsets(spec: &AdderSpec, segment: u32) -> Option<Vec<u32>> {
    let count = spec.widths.len();
    let mut best = vec![vec![None; BITS as usize + 1]; count];
    best.push(vec![Some((0.0, Vec::<u32>::new())); BITS as usize + 1]);
    for first in (0..count).rev() {
        for free in 0..BITS {
            let (mut bits, mut paid, mut run) = (0, 0.0, Vec::new());
            for last in first..count {
                run.push(bits);
                bits += spec.widths[last];
                let start = if free % segment + bits <= segment { free } else { free.next_multiple_of(segment) };
                let end = start + bits;
                if bits > segment || end > BITS {
                    break;
                }
                if let Some((rest, above)) = &best[last + 1][(end + u32::from(end % segment != 0)) as usize]
                    && best[first][free as usize].as_ref().is_none_or(|(least, _)| paid + rest < *least)
                {
                    let offsets = run.iter().map(|at| start + at).chain(above.iter().copied()).collect();
                    best[first][free as usize] = Some((paid + rest, offsets));
                }
                paid += price(spec.correction, bits);
            }
        }
    }
    best[0][0].take().map(|(_, offsets)| offsets)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_given_guards_beat_the_search() {
        let mut rng = fastrand::Rng::with_seed(5);
        for correction in [Carries::Exact, Carries::Cross].repeat(100) {
            let (mut widths, spare) = (vec![1; rng.usize(2..7)], rng.u32(0..4));
            while widths.iter().sum::<u32>() + spare < BITS {
                let lane = rng.usize(..widths.len());
                widths[rng.usize(..=lane)] += 1;
            }
            let (borders, free) = (widths.len() as u32 - 1, AdderSpec { correction, ..AdderSpec::new(widths) });
            let least = Layout::of(&free).cost(correction);
            for digits in 0..4u32.pow(borders) {
                let guards = (0..borders).map(|border| digits >> (2 * border) & 3).collect();
                let given = AdderSpec { guards: Some(guards), ..free.clone() };
                assert!(given.validate().is_err() || least <= Layout::of(&given).cost(correction) + 1e-12, "{given:?}");
            }
        }
    }
}
