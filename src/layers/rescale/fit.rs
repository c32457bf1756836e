//! Finds the narrowest straight lines that give a requantisation's codes.

use super::corridor::Corridor;
use super::requantisation::{Bin, Requantisation};
use crate::interrupt;
use crate::model::Range;

/// The greatest shift, and with it the finest slope.
const MAX_SHIFT: u32 = 48;
/// The widest values and codes that lines are fitted to. The search cannot overflow with these.
const MAX_VALUE_BITS: u32 = 48;
const MAX_CODE_BITS: u32 = 24;
/// The widest slope and the widest product.
const MAX_PRODUCT_BITS: u32 = 60;
/// The counts of lines for a channel that are tried.
const LINE_COUNTS: [usize; 4] = [1, 2, 4, 8];
/// The channels by which it is judged whether a delay of the odd codes is worth a search.
const SAMPLED_CHANNELS: usize = 8;
/// The bits of the slopes that such a delay must save.
const LEAST_SAVED_BITS: u32 = 2;

/// `slope * value + offset`, for the values from `from` up to the next line's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub from: i64,
    pub slope: i64,
    pub offset: i64,
}

/// Lines whose products, shifted down and clamped, are a function's codes.
#[derive(Clone, Debug)]
pub(super) struct Fit {
    /// For each channel, in rising order of their values.
    pub lines: Vec<Vec<Line>>,
    pub shift: u32,
    /// How much later than a plain shift the odd codes begin. Rounding ties to even makes it -1 or 1.
    pub odd_delay: i64,
    /// The values of `slope * value + offset`.
    pub products: Range,
}

impl Fit {
    /// The fits with the fewest lines for a channel. Each is checked on both sides of every step.
    pub fn all(function: &Requantisation) -> Vec<Self> {
        if function.values.signed_bits() > MAX_VALUE_BITS || function.codes.signed_bits() > MAX_CODE_BITS {
            return Vec::new();
        }
        let with_lines = |most_lines: usize| -> Vec<Self> {
            let plain = Fitter { function, channels: function.staircases.len(), alternates: false, most_lines };
            let alternating = Fitter { alternates: true, ..plain };
            let mut fits = plain.fits();
            if fits.is_empty() || alternating.is_much_coarser_than(plain) {
                fits.extend(alternating.fits());
            }
            fits.retain(|fit| fit.agrees_with(function));
            fits
        };
        LINE_COUNTS.into_iter().map(with_lines).find(|fits| !fits.is_empty()).unwrap_or_default()
    }

    /// The same lines for `whole`, if they still give its codes. They were fitted to its
    /// [narrowed](Requantisation::narrowed) form, which has the same steps, so only the ends are checked.
    pub fn widened(&self, whole: &Requantisation) -> Option<Self> {
        if whole.values.signed_bits() > MAX_VALUE_BITS {
            return None;
        }
        let mut fit = self.clone();
        for ((lines, staircase), values) in fit.lines.iter_mut().zip(whole.staircases.iter()).zip(&whole.ranges) {
            lines[0].from = values.lo as i64;
            for (line, end) in [(lines.first()?, values.lo as i64), (lines.last()?, values.hi as i64)] {
                if self.unclamped(line.at(end)).clamp(whole.codes.lo, whole.codes.hi) != i128::from(staircase.code(end))
                {
                    return None;
                }
                fit.products = fit.products.union(Range::point(line.at(end)));
            }
        }
        (fit.products.signed_bits() <= MAX_PRODUCT_BITS).then_some(fit)
    }

    /// The code for a product, before the clamp.
    pub fn unclamped(&self, product: i128) -> i128 {
        let pair = product >> (self.shift + 1);
        let in_pair = product - (pair << (self.shift + 1));
        2 * pair + i128::from(in_pair >= self.odd_from())
    }

    /// Where the odd code begins among the products of a pair of codes.
    pub fn odd_from(&self) -> i128 {
        (1 << self.shift) + i128::from(self.odd_delay)
    }

    fn agrees_with(&self, function: &Requantisation) -> bool {
        function.is_given_by(|channel, value| {
            let line = self.lines[channel].iter().rfind(|line| line.from <= value)?;
            Some(self.unclamped(line.at(value)).clamp(function.codes.lo, function.codes.hi))
        })
    }
}

impl Line {
    fn at(&self, value: i64) -> i128 {
        i128::from(self.slope) * i128::from(value) + i128::from(self.offset)
    }
}

/// The bins that one line passes through.
#[derive(Clone)]
struct Stretch {
    channel: usize,
    values: [i64; 2],
    corridor: Corridor,
}

#[derive(Clone, Copy)]
struct Fitter<'a> {
    function: &'a Requantisation,
    /// The first channels, which are fitted.
    channels: usize,
    /// Whether odd codes may begin early or late.
    alternates: bool,
    most_lines: usize,
}

impl Fitter<'_> {
    /// The fit with the least shift, and the one with the least shift at which all lines have one slope.
    fn fits(&self) -> Vec<Fit> {
        interrupt::checkpoint();
        let Some((least_shift, stretches)) = self.least_shift() else { return Vec::new() };
        let shared_at = |shift: u32| overlap(stretches.iter().map(|stretch| stretch.corridor.slopes(shift)));
        let shared_shift =
            shared_at(MAX_SHIFT).and_then(|_| (least_shift..=MAX_SHIFT).find(|&at| shared_at(at).is_some()));
        let mut fits = Vec::new();
        if let Some(shift) = shared_shift {
            let slope: Vec<i128> = narrowest(shared_at(shift).as_slice()).map(roundest).collect();
            fits.extend(self.with_slopes(&stretches, shift, &slope.repeat(stretches.len())));
        }
        if shared_shift != Some(least_shift) || fits.is_empty() {
            let slopes: Vec<Range> =
                stretches.iter().filter_map(|stretch| stretch.corridor.slopes(least_shift)).collect();
            let slopes: Vec<i128> = narrowest(&slopes).map(central).collect();
            fits.extend(self.with_slopes(&stretches, least_shift, &slopes));
        }
        fits
    }

    /// Whether it needs a far smaller shift than `other` for the first few channels.
    fn is_much_coarser_than(self, other: Self) -> bool {
        let shift = |fitter: Self| {
            let sample = Self { channels: fitter.channels.min(SAMPLED_CHANNELS), ..fitter };
            sample.least_shift().map_or(MAX_SHIFT, |(shift, _)| shift)
        };
        shift(self) + LEAST_SAVED_BITS <= shift(other)
    }

    /// The least shift at which every channel can be cut into few enough stretches, and those stretches.
    fn least_shift(&self) -> Option<(u32, Vec<Stretch>)> {
        let mut shift = 0;
        let mut stretches = Vec::new();
        for channel in 0..self.channels {
            let bins = self.function.bins(channel);
            let whole = self.stretch(channel, &bins)?;
            let cut = |shift: u32| match whole.corridor.slopes(shift) {
                Some(_) => Some(vec![whole.clone()]),
                None if self.most_lines == 1 => None,
                None => self.cut(channel, &bins, shift),
            };
            let mut found = cut(shift);
            if found.is_none() {
                cut(MAX_SHIFT)?;
                let finer: Vec<u32> = (shift + 1..=MAX_SHIFT).collect();
                shift = *finer.get(finer.partition_point(|&shift| cut(shift).is_none()))?;
                found = cut(shift);
            }
            stretches.extend(found?);
        }
        Some((shift, stretches))
    }

    /// The stretch of these bins, unless there are none.
    fn stretch(&self, channel: usize, bins: &[Bin]) -> Option<Stretch> {
        let corridor = Corridor::new(bins, self.function.codes, self.alternates);
        Some(Stretch { channel, values: [bins.first()?.first, bins.last()?.last], corridor })
    }

    /// Cuts a channel's bins into stretches that are each as long as a line of this shift allows.
    fn cut(&self, channel: usize, mut bins: &[Bin], shift: u32) -> Option<Vec<Stretch>> {
        let stretch = |bins: &[Bin]| self.stretch(channel, bins).filter(|own| own.corridor.slopes(shift).is_some());
        let mut stretches = Vec::new();
        while !bins.is_empty() {
            let is_last = stretches.len() + 1 == self.most_lines;
            let fits = |length: usize| stretch(&bins[..length]).is_some();
            let (fitting, rest) = bins.split_at(if is_last { bins.len() } else { longest(bins.len(), fits) });
            stretches.push(stretch(fitting)?);
            bins = rest;
        }
        Some(stretches)
    }

    /// The fit with one of these slopes for each stretch, unless no delay of the odd codes suits them all.
    fn with_slopes(&self, stretches: &[Stretch], shift: u32, slopes: &[i128]) -> Option<Fit> {
        if slopes.iter().any(|&slope| Range::point(slope).signed_bits() > MAX_PRODUCT_BITS) {
            return None;
        }
        let offsets: Vec<[Range; 2]> =
            stretches.iter().zip(slopes).map(|(stretch, &slope)| stretch.corridor.offsets(shift, slope)).collect();
        let delays = offsets.iter().map(|&[even, odd]| Some(even - odd)).chain([Some(Range::signed(shift + 1))]);
        let odd_delay = nearest_zero(overlap(delays)?);

        let mut lines = vec![Vec::new(); self.function.staircases.len()];
        let mut products: Option<Range> = None;
        for ((stretch, &slope), [even, odd]) in stretches.iter().zip(slopes).zip(offsets) {
            let fitting = overlap([Some(even), Some(odd + Range::point(odd_delay))])?;
            let near = Range::point(nearest_zero(fitting)) + Range::signed(shift + 1);
            let offset = roundest(overlap([Some(fitting), Some(near)])?).try_into().ok()?;
            let line = Line { from: stretch.values[0], slope: slope as i64, offset };
            let reached = Range::new(line.at(stretch.values[0]), line.at(stretch.values[1]));
            products = Some(products.unwrap_or(reached).union(reached));
            lines[stretch.channel].push(line);
        }
        let products = products.filter(|products| products.signed_bits() <= MAX_PRODUCT_BITS)?;
        Some(Fit { lines, shift, odd_delay: odd_delay as i64, products })
    }
}

/// The greatest length up to `most` that `fits`, by exponential search: a short one is found by short tries.
fn longest(most: usize, fits: impl Fn(usize) -> bool) -> usize {
    let mut fitting = 0;
    let mut too_long = most + 1;
    while fitting + 1 < too_long {
        let tried = if too_long > most { (4 * fitting).max(8).min(most) } else { fitting.midpoint(too_long) };
        if fits(tried) {
            fitting = tried;
        } else {
            too_long = tried;
        }
    }
    fitting
}

/// What lies in all of `ranges`, unless nothing does.
fn overlap(ranges: impl IntoIterator<Item = Option<Range>>) -> Option<Range> {
    ranges.into_iter().try_fold(Range::signed(i128::BITS), |all, range| {
        let both = range.map(|range| Range { lo: all.lo.max(range.lo), hi: all.hi.min(range.hi) });
        both.filter(|both| both.lo <= both.hi)
    })
}

fn nearest_zero(range: Range) -> i128 {
    0.clamp(range.lo, range.hi)
}

/// The number in `range` that ends in the most zero bits.
fn roundest(range: Range) -> i128 {
    match range {
        _ if range.contains(0) => 0,
        Range { hi: ..0, .. } => -roundest(-range),
        Range { lo, hi } => {
            let free_bits = ((lo - 1) ^ hi).ilog2();
            hi >> free_bits << free_bits
        }
    }
}

/// A round slope from the middle of `slopes`. It leaves the offset most room, and so lets that end in many zeros.
fn central(slopes: Range) -> i128 {
    let margin = if slopes.contains(0) { 0 } else { (slopes.span() as i128 + 1) / 3 };
    roundest(Range::new(slopes.lo + margin, slopes.hi - margin))
}

/// The part of each of `ranges` that is no wider than one of the others has to be.
fn narrowest(ranges: &[Range]) -> impl Iterator<Item = Range> {
    let widest = ranges.iter().map(|&range| nearest_zero(range).abs()).max().unwrap_or(0);
    let most = Range::unsigned(Range::point(widest).bits()).hi;
    ranges.iter().map(move |range| Range::new(range.lo.max(-most), range.hi.min(most)))
}
