//! From a pixel's level to the value that a model takes, and from there to a code.

use super::{End, Signature, numbers};
use crate::model::Range;
use crate::model::network::{Boundary, Quantisation};
use crate::report::counted;
use anyhow::{Context, Result, bail, ensure};

/// The values of black and white that models commonly take.
const USUAL_WHITES: [f64; 2] = [1.0, 255.0];
/// The real values of the least and the greatest code of an integer input that is made for a picture's own levels.
const USUAL_SPANS: [[f64; 2]; 4] = [[0.0, 1.0], [-1.0, 1.0], [0.0, 255.0], [-128.0, 127.0]];
/// The share of such a span by which a calibrated quantiser may miss either end.
const SPAN_TOLERANCE: f64 = 0.02;

/// How pictures become frames.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PictureOptions {
    /// Whether to scale a picture to the frame.
    pub fit: bool,
    /// Without one, the design's input decides, and pictures are refused if it leaves a doubt.
    pub range: Option<PixelRange>,
    /// Taken from each value: none, one, or one for each channel.
    pub mean: Vec<f64>,
    /// What each value is then divided by. Each is above 0.
    pub std: Vec<f64>,
    /// Whether the channels are blue, green and red.
    pub bgr: bool,
}

/// What black and white stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PixelRange {
    /// The levels are spread evenly over the input's codes.
    Codes,
    /// Values that go through the model's preprocessing. Without a model, they are rounded to codes.
    Values {
        /// The value of black.
        black: f64,
        /// The value of white.
        white: f64,
    },
}

impl PictureOptions {
    pub(super) fn refuse_for_tensor(&self) -> Result<()> {
        let flags = [
            ("--fit", self.fit),
            ("--pixel-range", self.range.is_some()),
            ("--pixel-mean", !self.mean.is_empty()),
            ("--pixel-std", !self.std.is_empty()),
            ("--bgr", self.bgr),
        ];
        match flags.iter().find(|(_, is_given)| *is_given) {
            Some((flag, _)) => bail!("{flag} applies only to pictures, and this is a tensor"),
            None => Ok(()),
        }
    }

    fn normalises(&self) -> bool {
        !self.mean.is_empty() || !self.std.is_empty()
    }
}

/// One colour of one pixel.
pub(super) struct Sample {
    pub level: u32,
    /// The level of white.
    pub white: u32,
    pub colour: usize,
    /// Its place in the stream.
    pub position: usize,
}

/// From real values to codes.
#[derive(Clone, Copy)]
enum Quantiser<'a> {
    /// The model's own steps before its first layer.
    Preprocessing(&'a Boundary),
    /// The scale and zero point of a model that takes integers.
    Scale(&'a Quantisation),
    /// Nothing says what the codes stand for, so a value is its own code.
    Rounding,
}

impl<'a> Quantiser<'a> {
    fn of(model: Option<&'a Boundary>) -> Self {
        match model {
            Some(model) if !model.preprocessing.is_empty() => Self::Preprocessing(model),
            Some(Boundary { quantisation: Some(quantisation), .. }) => Self::Scale(quantisation),
            _ => Self::Rounding,
        }
    }

    fn code(self, channel: usize, value: f64, codes: Range) -> i64 {
        let of_channel = |list: &[f64]| list[channel % list.len()];
        let code = match self {
            Self::Preprocessing(model) => return model.code(channel, value, codes),
            Self::Scale(Quantisation { scale, zero_point }) => {
                (value / of_channel(scale)).round_ties_even() + of_channel(zero_point)
            }
            Self::Rounding => value.round_ties_even(),
        };
        (code as i64).clamp(codes.lo as i64, codes.hi as i64)
    }

    /// The range of a picture's values, where the quantiser leaves no doubt about it.
    fn evident_range(self, input: &End) -> Option<PixelRange> {
        let channels = || 0..input.channels().min(3);
        let spreads_levels = match self {
            Self::Preprocessing(_) => false,
            Self::Scale(quantisation) => channels().all(|channel| has_usual_span(quantisation, channel, input.codes)),
            Self::Rounding => true,
        };
        let suits = |&white: &f64| channels().all(|channel| self.suits(white, channel, input.codes));
        let values = || USUAL_WHITES.into_iter().find(suits).map(|white| PixelRange::Values { black: 0.0, white });
        spreads_levels.then_some(PixelRange::Codes).or_else(values)
    }

    /// Whether the quantiser is made for values from 0 to `white`. One that is made for normalised pixels is not: it
    /// keeps a good part of its codes for values below 0.
    fn suits(self, white: f64, channel: usize, codes: Range) -> bool {
        let share_below =
            |value| (i128::from(self.code(channel, value, codes)) - codes.lo) as f64 / codes.span() as f64;
        let starts_at_black = share_below(0.0) <= 0.2;
        let uses_most_codes = share_below(white) - share_below(0.0) >= 0.5;
        let tells_light_greys_apart = share_below(0.75 * white) < 1.0;
        starts_at_black && uses_most_codes && tells_light_greys_apart
    }

    fn describe(self, codes: Range) -> String {
        match self {
            Self::Preprocessing(_) => "through the model's own preprocessing and quantiser".into(),
            Self::Scale(Quantisation { scale, zero_point }) => {
                format!("quantised with the scale {} and the zero point {}", numbers(scale), numbers(zero_point))
            }
            Self::Rounding => format!("rounded to the codes {codes}"),
        }
    }
}

fn has_usual_span(Quantisation { scale, zero_point }: &Quantisation, channel: usize, codes: Range) -> bool {
    let real = |code: i128| scale[channel % scale.len()] * (code as f64 - zero_point[channel % zero_point.len()]);
    USUAL_SPANS.into_iter().any(|[least, greatest]| {
        let is_near = |one: f64, other: f64| (one - other).abs() <= SPAN_TOLERANCE * (greatest - least);
        is_near(real(codes.lo), least) && is_near(real(codes.hi), greatest)
    })
}

/// The refusal of pictures whose range nothing settles.
fn doubt(model: Option<&Boundary>, codes: Range) -> String {
    let stands_for = |model: &Boundary| [codes.lo, codes.hi].map(|code| model.real(0, code as i64) as f32);
    let span = model.map(stands_for).map_or(String::new(), |[lo, hi]| format!(" (its codes stand for {lo} to {hi})"));
    format!(
        "the model's input{span} does not tell how pixels were scaled in training. Say so with --pixel-range, as in \
         0..1, -1..1 or 0..255, or with --pixel-mean and --pixel-std, as in --pixel-mean 0.485,0.456,0.406 \
         --pixel-std 0.229,0.224,0.225"
    )
}

/// From levels to codes.
pub(super) struct Mapping<'a> {
    input: &'a End,
    quantiser: Quantiser<'a>,
    pub options: &'a PictureOptions,
    range: PixelRange,
}

impl<'a> Mapping<'a> {
    pub fn new(signature: &'a Signature, options: &'a PictureOptions, colours: usize) -> Result<Self> {
        for (flag, list) in [("--pixel-mean", &options.mean), ("--pixel-std", &options.std)] {
            let given = list.len();
            ensure!([0, 1, colours].contains(&given), "{flag} has {given} numbers for {}", counted(colours, "channel"));
        }
        ensure!(options.std.iter().all(|&std| std > 0.0), "--pixel-std {}: each is above 0", numbers(&options.std));
        ensure!(!options.bgr || colours == 3, "--bgr applies only to an input of 3 channels");
        let input = &signature.inputs[0];
        let quantiser = Quantiser::of(signature.picture_input.as_ref());
        let of_normalising = options.normalises().then_some(PixelRange::Values { black: 0.0, white: 1.0 });
        let range = options.range.or(of_normalising).or_else(|| quantiser.evident_range(input));
        let range = range.with_context(|| doubt(signature.picture_input.as_ref(), input.codes))?;
        ensure!(
            range != PixelRange::Codes || !options.normalises(),
            "--pixel-mean and --pixel-std apply to values, not to --pixel-range codes"
        );
        Ok(Self { input, quantiser, options, range })
    }

    pub fn code(&self, sample: Sample) -> i64 {
        let codes = self.input.codes;
        let PixelRange::Values { black, white } = self.range else {
            let steps = i128::from(sample.level) * (codes.span() as i128 + 1) / (i128::from(sample.white) + 1);
            return (codes.lo + steps) as i64;
        };
        let of_colour = |list: &[f64]| list.get(sample.colour).or(list.first()).copied();
        let value = black + f64::from(sample.level) * (white - black) / f64::from(sample.white);
        let centred = value - of_colour(&self.options.mean).unwrap_or(0.0);
        let normalised = centred / of_colour(&self.options.std).unwrap_or(1.0);
        self.quantiser.code(sample.position % self.input.channels(), normalised, codes)
    }

    pub fn describe(&self, colours: usize) -> String {
        let PictureOptions { mean, std, bgr, .. } = self.options;
        let channels = match (colours, bgr) {
            (1, _) => "grey",
            (_, false) => "RGB",
            (_, true) => "BGR",
        };
        let codes = self.input.codes;
        let mut steps = vec![match self.range {
            PixelRange::Codes => format!("spread evenly over the codes {codes}"),
            PixelRange::Values { black, white } => format!("as {black} (black) to {white} (white)"),
        }];
        if !mean.is_empty() {
            steps.push(format!("less {}", numbers(mean)));
        }
        if !std.is_empty() {
            steps.push(format!("divided by {}", numbers(std)));
        }
        if self.range != PixelRange::Codes {
            steps.push(format!("then {}", self.quantiser.describe(codes)));
        }
        format!(
            "pixels are taken in {channels}, {}; --pixel-range, --pixel-mean, --pixel-std and --bgr change that",
            steps.join(", ")
        )
    }
}
