//! Several pixels a cycle. A *bundle* is the neighbouring pixels of a row that share one word, with all their channels.
//!
//! ```text
//! rows of 7 pixels, in bundles of 3:    [0 1 2] [3 4 5] [6 - -]    [7 8 9] [10 11 12] [13 - -]
//! ```
//!
//! Values keep their order. So a frame of `H x W x C` in bundles of `P` is a frame of `H x ceil(W / P) x (P * C)`, and
//! all that treats each column alike works on it unchanged. Where a word holds at most a pixel, a bundle is a pixel.

use crate::model::network::Shape;
use crate::stream::Words;

/// The pixels that a bundle may have. Few sizes that divide each other keep the repacking between stages small.
const SIZES: [usize; 10] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];
/// The largest bundle passes a frame in this share of the cycles that the network will not beat.
const SHARE_OF_CYCLES: f64 = 0.625;
/// The most values in a bundle.
pub(crate) const MAX_FIELDS: usize = 1024;

/// The sizes of bundle above 1 for `frame`, up to the first that passes the frame well within `least_cycles` or holds a
/// row. One that is larger than the rate needs may spare a repacking.
pub(crate) fn sizes(frame: Shape, least_cycles: u64) -> impl Iterator<Item = usize> + Clone {
    let cycles = (least_cycles as f64 * SHARE_OF_CYCLES) as u64;
    let is_too_small = move |pixels: usize| pixels < frame.width && shape(frame, pixels).pixels() as u64 > cycles;
    SIZES.windows(2).take_while(move |pair| is_too_small(pair[0])).map(|pair| pair[1])
}

/// The values in a word of each of those bundles.
pub(crate) fn field_choices(frame: Shape, least_cycles: u64) -> impl Iterator<Item = usize> {
    sizes(frame, least_cycles).map(move |pixels| pixels * frame.channels).take_while(|&fields| fields <= MAX_FIELDS)
}

/// The smallest bundle that cuts a row of `width` pixels into at most `words` words, or else the largest.
pub(crate) fn smallest(width: usize, words: usize) -> usize {
    SIZES.into_iter().find(|&pixels| width.div_ceil(pixels) <= words).unwrap_or(SIZES[SIZES.len() - 1])
}

/// The bundles that enter and leave a stage whose rows change their width. Each side keeps up with the other.
pub(crate) fn pairs(input: Shape, output: Shape, least_cycles: u64) -> Vec<[usize; 2]> {
    let row_words = |frame: Shape| sizes(frame, least_cycles).map(move |pixels| frame.width.div_ceil(pixels));
    let pair = |words: usize| [input, output].map(|frame| smallest(frame.width, words));
    let mut pairs: Vec<[usize; 2]> = row_words(input).chain(row_words(output)).map(pair).collect();
    pairs.retain(|&[entering, leaving]| {
        entering.max(leaving) > 1 && (entering * input.channels).max(leaving * output.channels) <= MAX_FIELDS
    });
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// Deals `count` positions to `lanes` lanes in turn. Returns each lane's `source` in each word, and none past the end.
pub(crate) fn deal<T>(count: usize, lanes: usize, source: impl Fn(usize) -> Option<T>) -> Vec<Vec<Option<T>>> {
    let of_position = |position: usize| (position < count).then(|| source(position)).flatten();
    let of_lane = |lane: usize| (0..count.div_ceil(lanes)).map(|word| of_position(word * lanes + lane)).collect();
    (0..lanes).map(of_lane).collect()
}

/// Whether a stored plan may have words of so many values: at most a pixel, or a bundle.
pub(crate) fn suits(frame: Shape, fields: usize) -> bool {
    (1..=frame.channels).contains(&fields) || field_choices(frame, 0).any(|choice| choice == fields)
}

/// The frame whose pixels are the bundles of `frame`.
pub(crate) fn shape(frame: Shape, pixels: usize) -> Shape {
    Shape::new(frame.height, frame.width.div_ceil(pixels), pixels * frame.channels)
}

/// The pixels of a bundle, where a word has `fields` values: a part of a pixel, or whole pixels.
pub(crate) fn pixels(frame: Shape, fields: usize) -> usize {
    (fields / frame.channels).max(1)
}

/// How `frame` lies in such words.
pub(crate) fn words(frame: Shape, fields: usize) -> Words {
    let pixels = pixels(frame, fields);
    let run_pixels = if frame.width.is_multiple_of(pixels) { pixels } else { frame.width };
    Words { fields, run: run_pixels * frame.channels }
}

/// The bundles of a flow. [`Timing`](super::stage::Timing) counts them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bundles {
    /// Each of these words is a bundle.
    cut: Words,
    frame_values: usize,
}

impl Bundles {
    pub fn new(frame: Shape, words: Words) -> Self {
        let pixel = Words { fields: frame.channels, run: frame.channels };
        Self { cut: if words.full() > frame.channels { words } else { pixel }, frame_values: frame.values() }
    }

    /// The bundles in a frame.
    pub fn count(self) -> usize {
        self.holding(self.frame_values)
    }

    /// The values in a bundle that does not end a row.
    pub fn size(self) -> usize {
        self.cut.full()
    }

    /// The values in the first `bundles` bundles. Earlier frames count below zero.
    pub fn values_in(self, bundles: i64) -> i64 {
        if self.cut.fields == self.cut.run {
            return bundles * self.cut.fields as i64;
        }
        let in_run = self.cut.count() as i64;
        bundles.div_euclid(in_run) * self.cut.run as i64 + bundles.rem_euclid(in_run) * self.cut.fields as i64
    }

    /// The bundles that hold the first `values` values.
    pub fn holding(self, values: usize) -> usize {
        self.cut.holding(values)
    }

    /// The whole bundles among the first `values` values.
    pub fn whole_in(self, values: usize) -> usize {
        self.holding(values + 1) - 1
    }
}
