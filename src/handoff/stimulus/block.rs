//! Operands for a block.

use crate::blocks::{Operand, Sums};
use fastrand::Rng;

/// Past this many combinations of corners, only the ends of each range are combined.
const MAX_CORNERS: u64 = 1 << 20;
/// The longest period, in operands, of a repeated pattern of extremes.
const MAX_PERIOD: usize = 8;

/// A block's inputs: all of them if they are few, else corners and then random ones.
pub(crate) struct Inputs<'a> {
    operands: &'a [Operand],
    listing: Listing,
    /// The leading inputs, which are the combinations of the listing.
    listed: u64,
    /// The random inputs that follow.
    random: u64,
    /// There for an accumulator, whose inputs mean something only one after another.
    sums: Option<Sums>,
    given: u64,
    rng: Rng,
}

/// The values of each operand whose combinations are listed.
enum Listing {
    Every,
    Chosen(Vec<Vec<i128>>),
    /// Even the ends of the ranges have too many combinations.
    Nothing,
}

/// How a random input is drawn.
#[derive(Clone, Copy)]
enum Style {
    /// The ends of the ranges in a pattern, as a cascade's limits need.
    Ends,
    Corners,
    /// Each operand is a corner or uniform, at random.
    Mixed,
    Uniform,
}

const STYLES: [Style; 4] = [Style::Ends, Style::Corners, Style::Mixed, Style::Uniform];

/// The product of the counts, or the greatest `u64`.
fn combinations(counts: impl Iterator<Item = u128>) -> u64 {
    counts.fold(1u128, u128::saturating_mul).try_into().unwrap_or(u64::MAX)
}

impl Listing {
    /// All corners if they have at most `room` combinations, and else the ends of the ranges.
    fn within(operands: &[Operand], room: u64) -> Self {
        let corners = Self::Chosen(operands.iter().map(|operand| operand.corners.clone()).collect());
        let ends = Self::Chosen(operands.iter().map(|operand| vec![operand.range.lo, operand.range.hi]).collect());
        [corners, ends].into_iter().find(|listing| listing.count(operands) <= room).unwrap_or(Self::Nothing)
    }

    fn count(&self, operands: &[Operand]) -> u64 {
        match self {
            Self::Every => combinations(operands.iter().map(|operand| operand.range.span().saturating_add(1))),
            Self::Chosen(choices) => combinations(choices.iter().map(|values| values.len() as u128)),
            Self::Nothing => 0,
        }
    }
}

impl<'a> Inputs<'a> {
    /// Every input if there are at most `most`. Otherwise at most `most` corners, and `random` more inputs.
    pub fn new(operands: &'a [Operand], most: u64, random: u64, seed: u64) -> Self {
        if let Some(sums) = Sums::new(operands, random.saturating_mul(2), seed) {
            let random = sums.total();
            let rng = Rng::with_seed(seed);
            return Self { operands, listing: Listing::Nothing, listed: 0, random, sums: Some(sums), given: 0, rng };
        }
        let lists_every = Listing::Every.count(operands) <= most;
        let room_for_corners = most.saturating_sub(random).max(most / 2).min(MAX_CORNERS);
        let listing = if lists_every { Listing::Every } else { Listing::within(operands, room_for_corners) };
        Self {
            operands,
            listed: listing.count(operands),
            listing,
            random: if lists_every { 0 } else { random },
            sums: None,
            given: 0,
            rng: Rng::with_seed(seed),
        }
    }

    pub fn is_exhaustive(&self) -> bool {
        matches!(self.listing, Listing::Every)
    }

    pub fn total(&self) -> u64 {
        self.listed + self.random
    }

    /// How the inputs are chosen, in words.
    pub fn method(&self) -> String {
        let Self { listed, random, .. } = self;
        match self.listing {
            _ if let Some(sums) = &self.sums => sums.method(),
            Listing::Every => format!("every input ({listed})"),
            Listing::Chosen(_) => format!("all {listed} corners and {random} random inputs"),
            Listing::Nothing => {
                format!("{random} random inputs, most of them drawn from corners, which are too many to list")
            }
        }
    }

    /// The combination whose choices are the digits of `index`, with the first operand's as the lowest.
    fn listed_input(&self, mut index: u64) -> Vec<i128> {
        let mut next_digit = |base: u64| {
            let digit = index % base;
            index /= base;
            digit
        };
        match &self.listing {
            Listing::Chosen(choices) => {
                choices.iter().map(|values| values[next_digit(values.len() as u64) as usize]).collect()
            }
            Listing::Every | Listing::Nothing => {
                let ranges = self.operands.iter().map(|operand| operand.range);
                ranges.map(|range| range.lo + i128::from(next_digit(range.span() as u64 + 1))).collect()
            }
        }
    }

    fn random_input(&mut self) -> Vec<i128> {
        let rng = &mut self.rng;
        let style = STYLES[usize::from(rng.u8(..STYLES.len() as u8))];
        let ends = Ends::draw(rng, self.operands.len());
        let value = |(place, operand): (usize, &Operand)| {
            let corners = &operand.corners;
            match style {
                Style::Ends => ends.of(place, operand),
                Style::Corners => corners[rng.usize(..corners.len())],
                Style::Mixed if rng.bool() => corners[rng.usize(..corners.len())],
                Style::Mixed | Style::Uniform => rng.i128(operand.range.lo..=operand.range.hi),
            }
        };
        self.operands.iter().enumerate().map(value).collect()
    }
}

/// A pattern of least and greatest values: one that repeats, or one end before some operand and one from it on.
struct Ends {
    period: usize,
    /// A set bit asks for the greatest value.
    bits: u64,
    split_at: usize,
    is_split: bool,
}

impl Ends {
    fn draw(rng: &mut Rng, operands: usize) -> Self {
        Self {
            period: rng.usize(1..=MAX_PERIOD),
            bits: rng.u64(..),
            split_at: rng.usize(..=operands),
            is_split: rng.bool(),
        }
    }

    fn of(&self, place: usize, operand: &Operand) -> i128 {
        // Signed operands repeat a pattern of their own, in the bits above that of the unsigned ones.
        let first_bit = if operand.range.is_signed() { MAX_PERIOD } else { 0 };
        let bit = if self.is_split { usize::from(place < self.split_at) } else { first_bit + place % self.period };
        if self.bits >> bit & 1 == 1 { operand.range.hi } else { operand.range.lo }
    }
}

impl Iterator for Inputs<'_> {
    type Item = Vec<i128>;

    fn next(&mut self) -> Option<Vec<i128>> {
        if let Some(sums) = &mut self.sums {
            return sums.next();
        }
        let index = self.given;
        self.given += 1;
        match index {
            _ if index < self.listed => Some(self.listed_input(index)),
            _ if index < self.total() => Some(self.random_input()),
            _ => None,
        }
    }
}
