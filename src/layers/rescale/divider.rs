//! A linear requantisation whose scale, offset and clamp a load replaces.
//!
//! Its thresholds are evenly spaced, so a division by their pitch counts those that a value has passed. The runtime's
//! roundings put each threshold a few values behind that grid, and a narrow table holds those delays.
//!
//! ```text
//! threshold[j] = ((origin + j * pitch) >> fraction_bits) + delay[j]
//!
//! value --> - origin --> / pitch --+-- quotient j ------------------+--> first code +- count --> code
//!                                  +-- remainder >= delay[j]? -- +1 +
//! ```
//!
//! A multiplier by the scale would need a shifter for the scale's exponent, and still could not follow a float32
//! product. With 2 fraction bits for each bit of the count, the grid strays from any true pitch by less than half a
//! code and half a value. So this holds every staircase of its [`Course`], and it takes no DSP.
//!
//! The division has a round for each bit of the count. At a longer period, one subtractor does as many rounds.

use super::corridor::{Corner, Corridor};
use super::division::{Divided, Division};
use super::form::{Arrival, Form, Method, Setting};
use super::list::List;
use super::pace::Pace;
use super::pipeline::{delay, delay_resources};
use super::requantisation::Requantisation;
use super::search::{Addressed, Pieces};
use crate::hdl::{Builder, Expr, Next, Num, index_bits};
use crate::model::Range;
use crate::model::network::{Course, Staircase, Step};
use crate::stream::Tables;
use crate::target::Resources;
use anyhow::Result;

/// Fewer thresholds than this are cheaper in a list.
const MIN_THRESHOLDS: u128 = 7;
/// The widest value with its fraction bits.
const MAX_BITS: u32 = 60;
/// The longest delay in exact arithmetic: 2 values for LiteRT's second rounding, and 1 for the grid's.
const EXACT_DELAY: i128 = 3;
/// The cycles beside the division's: the dividend, the remainder, the comparison with the delay, and the code.
const OTHER_CYCLES: u32 = 4;

pub(super) struct Divider {
    sizes: Sizes,
    /// The linear pieces of each channel, in rising order of their values.
    lines: Vec<Vec<Line>>,
}

/// What the hardware is built for.
#[derive(Clone, Copy)]
struct Sizes {
    values: Range,
    codes: Range,
    pieces: Pieces,
    count_bits: u32,
    fraction_bits: u32,
    delays: Range,
}

/// One linear piece of a staircase.
struct Line {
    /// Its least value.
    from: i64,
    first_code: i64,
    falls: bool,
    /// What is added to the shifted value to make the dividend: the origin, negated and rounded.
    offset: i64,
    pitch: i64,
    /// One for each threshold.
    delays: Vec<i64>,
}

impl Divider {
    /// The divider for any staircases of this course, if there is one and it gives both sides of every step its code.
    pub fn new(function: &Requantisation, course: Course) -> Option<Self> {
        let sizes = Sizes::new(function, course)?;
        let lines = function.staircases.iter().map(|staircase| sizes.fit(staircase)).collect::<Option<_>>()?;
        let divider = Self { sizes, lines };
        function.is_given_by(|channel, value| Some(divider.code(channel, value).into())).then_some(divider)
    }

    /// What the hardware computes.
    fn code(&self, channel: usize, value: i64) -> i64 {
        let lines = &self.lines[channel];
        let line = lines.iter().rfind(|line| line.from <= value).unwrap_or(&lines[0]);
        let dividend = (value << self.sizes.fraction_bits) + line.offset;
        let quotient = dividend.max(0) / line.pitch;
        let distance = (dividend - quotient * line.pitch) >> self.sizes.fraction_bits;
        let count = match line.delays.get(quotient as usize) {
            Some(&delay) => quotient + i64::from(distance >= delay),
            None => line.delays.len() as i64,
        };
        line.first_code + if line.falls { -count } else { count }
    }

    /// One field's list of a constant of each line.
    fn list(&self, setting: Setting, field: usize, constant: Constant) -> List<impl Fn(usize) -> i64> {
        let Sizes { pieces, count_bits, .. } = self.sizes;
        let index_bits = if constant == Constant::Delay { count_bits } else { 0 };
        setting.list(field, pieces.bits + index_bits, self.sizes.range(constant), move |channel, row| {
            let lines = &self.lines[channel];
            let line = &lines[(row >> index_bits).min(lines.len() - 1)];
            match constant {
                Constant::Offset => line.offset,
                Constant::Pitch => line.pitch,
                Constant::Thresholds => line.delays.len() as i64,
                Constant::Delay => line.delays.get(row % (1 << index_bits)).copied().unwrap_or(0),
                Constant::Start => 2 * line.first_code + i64::from(line.falls),
            }
        })
    }

    /// One field's code.
    fn field(&self, b: &mut Builder, tables: &mut Tables, setting: Setting, input: Input) -> Num {
        let Input { field, addressed: input, pace } = input;
        let Sizes { codes, count_bits, fraction_bits, .. } = self.sizes;
        let name = |part: &str| format!("field_{field}_{part}");
        let mut read = |b: &mut Builder, part: &str, constant: Constant, address: &Expr| {
            self.list(setting, field, constant).read(b, tables, &name(part), address)
        };
        let offset = read(b, "offsets", Constant::Offset, &input.address);
        let shifted = Num::new(&input.value.bits().shifted(fraction_bits), input.value.range() << fraction_bits);
        let dividend = (&shifted + &offset).map(|dividend| b.reg(&name("dividend"), dividend));
        let pitch = read(b, "pitches", Constant::Pitch, &input.address);
        let division = Division { bits: self.sizes.remainder_bits(), rounds: count_bits, period: setting.period };
        let Divided { quotient, remainder } = division.build(b, &name("round"), &dividend, &pitch, pace);

        let address = delay(b, &name("line_for_count"), &input.address, 1 + count_bits);
        let thresholds = read(b, "counts", Constant::Thresholds, &address).resize(count_bits);
        let is_within = quotient.less(&thresholds);
        let passed = delay(b, &name("passed"), &is_within.mux(&quotient, &thresholds), 2);
        let is_within = b.reg(&name("is_within"), &is_within);

        let address = delay(b, &name("line_for_delay"), &address, 1);
        let threshold_delay = read(b, "delays", Constant::Delay, &Expr::concat([quotient, address.clone()]));
        let distance = b.reg(&name("distance"), &remainder.slice(fraction_bits, remainder.width() - fraction_bits));
        let passes_next = reaches(b, &name("passes_next"), &distance, threshold_delay.bits(), &is_within);

        // Taking the count away is adding its inverse and 1.
        let address = delay(b, &name("line_for_start"), &address, 1);
        let start = read(b, "starts", Constant::Start, &address).resize(codes.bits() + 1);
        let falls = start.bit(0);
        let carry = passes_next ^ &falls;
        let first_code = Expr::concat([Expr::flag(true), start.slice(1, codes.bits())]);
        let count = Expr::concat([carry, passed.resize(codes.bits(), false) ^ falls.fill(codes.bits())]);
        Num::new(&b.reg(&name("code"), &(first_code + count).slice(1, codes.bits())), codes)
    }
}

/// The constants of a line. Each has a list of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Constant {
    Offset,
    Pitch,
    /// How many there are.
    Thresholds,
    /// One for each threshold.
    Delay,
    /// The first code, above a bit that says whether the codes fall.
    Start,
}

impl Constant {
    const ALL: [Self; 5] = [Self::Offset, Self::Pitch, Self::Thresholds, Self::Delay, Self::Start];
}

/// What one field works on.
struct Input<'a> {
    field: usize,
    addressed: Addressed,
    /// The value is there in its cycle 0.
    pace: &'a Pace,
}

impl Sizes {
    fn new(function: &Requantisation, course: Course) -> Option<Self> {
        let Requantisation { values, codes, .. } = *function;
        if !(MIN_THRESHOLDS..Staircase::MAX_STEPS as u128).contains(&codes.span()) {
            return None;
        }
        let count_bits = index_bits(codes.span() as usize + 1);
        let fraction_bits = 2 * count_bits;
        if values.signed_bits() + fraction_bits > MAX_BITS {
            return None;
        }
        let longest_delay = if course == Course::LinearInFloats { float_delay(values, codes) } else { 0 };
        let delays = Range::unsigned(Range::point(longest_delay.max(EXACT_DELAY)).bits());
        Some(Self { values, codes, pieces: Pieces::up_to(course.pieces()?), count_bits, fraction_bits, delays })
    }

    fn range(self, constant: Constant) -> Range {
        match constant {
            Constant::Offset => (self.delays + Range::new(0, 1) - self.values) << self.fraction_bits,
            Constant::Pitch => Range::new(1, (self.values.span() as i128 + 1) << self.fraction_bits),
            Constant::Thresholds => Range::unsigned(self.count_bits),
            Constant::Delay => self.delays,
            Constant::Start => (self.codes << 1) + Range::new(0, 1),
        }
    }

    /// The width of a partial remainder, with its sign.
    fn remainder_bits(self) -> u32 {
        let dividends = (self.values << self.fraction_bits) + self.range(Constant::Offset);
        (dividends - self.range(Constant::Pitch)).union(dividends).signed_bits()
    }

    /// Cuts a staircase into pieces that are each as long as one line allows.
    fn fit(self, staircase: &Staircase) -> Option<Vec<Line>> {
        let mut start = Step { from: self.values.lo as i64, code: staircase.first() };
        let mut steps = staircase.steps();
        let mut lines = Vec::new();
        loop {
            if let Some(last) = self.line(start, steps) {
                lines.push(last);
                return Some(lines);
            }
            if lines.len() + 1 == self.pieces.count() {
                return None;
            }
            let lengths: Vec<usize> = (1..steps.len()).collect();
            let length = lengths.partition_point(|&length| self.line(start, &steps[..length]).is_some());
            lines.push(self.line(start, &steps[..length])?);
            start = *steps.get(length)?;
            steps = &steps[length + 1..];
        }
    }

    /// The line from `start` through `steps`, if there is one. A step of several codes is as many thresholds.
    fn line(self, start: Step, steps: &[Step]) -> Option<Line> {
        let falls = steps.first().is_some_and(|step| step.code < start.code);
        let mut thresholds: Vec<i128> = Vec::new();
        for step in steps {
            let count = if falls { start.code - step.code } else { step.code - start.code };
            let count = usize::try_from(count).ok().filter(|&count| count > thresholds.len())?;
            thresholds.resize(count, step.from.into());
        }
        let [origin, pitch] = self.grid(&thresholds)?;
        let on_grid = |index: usize| (origin + index as i128 * pitch) >> self.fraction_bits;
        let delays = thresholds.iter().enumerate().map(|(index, threshold)| (threshold - on_grid(index)) as i64);
        let offset = (1 << self.fraction_bits) - 1 - origin;
        let fits = self.range(Constant::Offset).contains(offset) && self.range(Constant::Pitch).contains(pitch);
        fits.then(|| Line {
            from: start.from,
            first_code: start.code,
            falls,
            offset: offset as i64,
            pitch: pitch as i64,
            delays: delays.collect(),
        })
    }

    /// The origin and the pitch of a grid for these thresholds. Each point lies at or before its threshold, by at most
    /// the longest delay, and not before the threshold before.
    fn grid(self, thresholds: &[i128]) -> Option<[i128; 2]> {
        let Some(&last) = thresholds.last() else { return Some([self.values.hi << self.fraction_bits, 1]) };
        let corner = |index: usize, level: i128| Corner { value: index as i64, level: level as i64 };
        let earliest = |index: usize| {
            let before = index.checked_sub(1).map_or(i128::MIN, |before| thresholds[before]);
            before.max(thresholds[index] - self.delays.hi)
        };
        let indices = 0..thresholds.len();
        let floors = indices.clone().map(|index| corner(index, earliest(index))).chain([corner(indices.end, last)]);
        let ceilings = indices.map(|index| corner(index, thresholds[index] + 1));
        let corridor = Corridor::between(floors, ceilings);
        let pitches = corridor.slopes(self.fraction_bits).filter(|pitches| pitches.hi >= 1)?;
        let pitch = pitches.lo.max(1);
        let [origins, _] = corridor.offsets(self.fraction_bits, pitch);
        Some([origins.lo, pitch])
    }
}

/// The longest delay that two roundings to float32 can need.
///
/// Each moves a threshold by up to 2^-24 of its distance from the zero point, either way, and that distance is at most
/// a pitch for each code. Two thresholds lie on a grid anyway, and the pitch of three is at most half of `values`.
fn float_delay(values: Range, codes: Range) -> i128 {
    const GRID_ERROR: f64 = 0.125;
    let rounding = f64::from(f32::EPSILON) / 2.0;
    let distance = codes.span() as f64 * values.span() as f64 / 2.0;
    (4.0 * rounding * distance + GRID_ERROR).ceil() as i128
}

/// Whether a signed `distance` is at least the unsigned `delay` where it `counts`, one cycle later.
///
/// The delay may come from block RAM, so its comparison has a register to itself.
fn reaches(b: &mut Builder, name: &str, distance: &Expr, delay: &Expr, counts: &Expr) -> Expr {
    let low_bits = delay.width().min(distance.width() - 1);
    let is_far = distance.slice(low_bits, distance.width() - low_bits).any();
    let by_low_bits = !distance.slice(0, low_bits).resize(delay.width(), false).less(delay);
    let fails = distance.msb() | !counts;
    let mut register = |how: &str, flag: &Expr| b.register(&format!("{name}_{how}"), Next::to(flag).reset(&fails, 0));
    register("by_far", &is_far) | register("by_low_bits", &by_low_bits)
}

impl Form for Divider {
    fn method(&self) -> Method {
        Method::Divider
    }

    fn periods(&self) -> Vec<u32> {
        Pace::periods(self.sizes.count_bits).collect()
    }

    fn latency(&self, setting: Setting) -> u32 {
        self.sizes.pieces.latency(setting) + self.sizes.count_bits + OTHER_CYCLES
    }

    fn resources(&self, setting: Setting) -> Resources {
        let Sizes { values, codes, pieces, count_bits, fraction_bits, .. } = self.sizes;
        let remainder_bits = self.sizes.remainder_bits();
        let distance_bits = remainder_bits - fraction_bits;
        let address_bits = index_bits(setting.deal.words()) + pieces.bits;
        let adder = |bits: u32| Resources::luts(bits.into()) + Resources::ffs(bits.into());
        let rounds = Division { bits: remainder_bits, rounds: count_bits, period: setting.period };
        let division = adder(values.bits()) + rounds.resources(self.sizes.range(Constant::Pitch).bits());
        let distance = Resources::luts(remainder_bits.into()) + Resources::ffs(distance_bits.into());
        let code = adder(2 * count_bits) + adder(codes.bits());
        let waiting = delay_resources(address_bits, count_bits) + delay_resources(3 * address_bits + fraction_bits, 1);
        let lists: Resources =
            Constant::ALL.map(|constant| self.list(setting, 0, constant).resources()).into_iter().sum();
        (pieces.resources(setting) + division + distance + code + waiting + lists) * setting.deal.fields
    }

    fn summary(&self) -> String {
        format!("a {}-bit divider{}", self.sizes.range(Constant::Pitch).bits(), self.sizes.pieces.summary())
    }

    fn build(&self, b: &mut Builder, tables: &mut Tables, setting: Setting, arrival: Arrival) -> Result<Vec<Num>> {
        let start = |channel: usize, piece: usize| self.lines[channel].get(piece).map(|line| line.from);
        let mut codes = Vec::new();
        let pace = &arrival.pace.after(arrival.cycle + self.sizes.pieces.latency(setting));
        for (field, addressed) in self.sizes.pieces.choose(b, tables, setting, arrival, start).into_iter().enumerate() {
            b.heading(&format!("Field {field}: the thresholds that a value has passed, as (value - origin) / pitch."));
            codes.push(self.field(b, tables, setting, Input { field, addressed, pace }));
        }
        Ok(codes)
    }
}
