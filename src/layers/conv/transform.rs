//! Fast convolution along one axis, as three small matrices.
//!
//! A *patch* of neighbouring pixels and the three taps are each turned into *points*. Points are multiplied one by
//! one, and the products are turned into several neighbouring outputs:
//!
//! ```text
//! outputs * ((pixels * x) . (taps * w))  =  2^shift * (x convolved with w)
//! ```

use serde::{Deserialize, Serialize};

/// The taps along an axis that a transform takes.
pub(super) const TAPS: usize = 3;

/// Rows of small integers.
pub(super) type Matrix = &'static [&'static [i64]];

/// What is done along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Transform {
    /// Nothing: the DSPs convolve along this axis.
    None,
    /// Two outputs from four products: Winograd's F(2, 3).
    TwoInFour,
    /// Three outputs from six products. Its points are hardly wider than its operands.
    ThreeInSix,
}

/// The matrices of a transform. `pixels` and `outputs` hold only 1, 0 and -1, as adders compute with them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Matrices {
    /// A row for each point, and a column for each pixel of a patch.
    pub pixels: Matrix,
    /// A row for each point, and a column for each tap.
    pub taps: Matrix,
    /// A row for each output, and a column for each point.
    pub outputs: Matrix,
    /// The outputs come with this many zero bits below them.
    pub shift: u32,
}

const NONE: Matrices = Matrices { pixels: &[&[1]], taps: &[&[1]], outputs: &[&[1]], shift: 0 };

const TWO_IN_FOUR: Matrices = Matrices {
    pixels: &[&[1, 0, -1, 0], &[0, 1, 1, 0], &[0, -1, 1, 0], &[0, -1, 0, 1]],
    taps: &[&[2, 0, 0], &[1, 1, 1], &[1, -1, 1], &[0, 0, 2]],
    outputs: &[&[1, 1, 1, 0], &[0, 1, -1, 1]],
    shift: 1,
};

const THREE_IN_SIX: Matrices = Matrices {
    pixels: &[
        &[1, 1, 1, 0, 0],
        &[0, 1, 1, 1, 0],
        &[0, 0, 1, 1, 1],
        &[0, 1, 0, 0, 0],
        &[0, 0, 1, 0, 0],
        &[0, 0, 0, 1, 0],
    ],
    taps: &[&[1, 0, 0], &[0, 1, 0], &[0, 0, 1], &[-1, 1, 0], &[-1, 0, 1], &[0, -1, 1]],
    outputs: &[&[1, 0, 0, 1, 1, 0], &[0, 1, 0, -1, 0, 1], &[0, 0, 1, 0, -1, -1]],
    shift: 0,
};

impl Transform {
    pub fn matrices(self) -> Matrices {
        match self {
            Self::None => NONE,
            Self::TwoInFour => TWO_IN_FOUR,
            Self::ThreeInSix => THREE_IN_SIX,
        }
    }

    pub fn points(self) -> usize {
        self.matrices().pixels.len()
    }

    /// The pixels of a patch.
    pub fn inputs(self) -> usize {
        self.matrices().pixels[0].len()
    }

    /// The outputs of a patch, which is also the stride from one patch to the next.
    pub fn outputs(self) -> usize {
        self.matrices().outputs.len()
    }

    /// Whether the matrices convolve, for all pixels and taps.
    ///
    /// Both sides are linear in the pixels and in the taps, so it is enough to try each pixel with each tap.
    pub fn is_exact(self) -> bool {
        let Matrices { pixels, taps, outputs, shift } = self.matrices();
        let convolves = |output: usize, pixel: usize, tap: usize| {
            let through = |point: usize| outputs[output][point] * pixels[point][pixel] * taps[point][tap];
            (0..self.points()).map(through).sum::<i64>() == i64::from(pixel == output + tap) << shift
        };
        let mut pairs = (0..self.inputs()).flat_map(|pixel| (0..taps[0].len()).map(move |tap| (pixel, tap)));
        pairs.all(|(pixel, tap)| (0..self.outputs()).all(|output| convolves(output, pixel, tap)))
    }
}
