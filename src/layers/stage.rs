//! What a network needs of a kind of layer: plans as data, and a circuit built from one of them.

use crate::model::OperandType;
use crate::model::network::Fact;
use crate::stream::{WithTables, Words};
use crate::target::{DspFamily, Resources, UltraUse};
use anyhow::Result;

/// One node of a graph, as its stage sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job<'a> {
    /// The name of the stage's module.
    pub name: &'a str,
    pub inputs: &'a [&'a Fact],
    pub output: &'a Fact,
    pub dsp: DspFamily,
    /// The DSPs of the whole network. No plan needs more.
    pub dsps: usize,
    /// The network will not be faster than this. It bounds the foldings and the [bundles](super::bundle) of its plans.
    pub least_cycles: u64,
    /// The most that a plan may put into UltraRAM.
    pub ultra_use: UltraUse,
}

/// The hardware of one node. Each kind has a `new(operation, job)`, which does what all its plans share.
///
/// The circuit is clocked by `clk`, and has these other ports:
///
/// | Ports | Are |
/// | --- | --- |
/// | `reset` | Active high. It may last one cycle, and clears all that is in flight. |
/// | `in0_data`, `in0_valid`, `in0_ready`, `in1_data`… | One flow for each input of the node. |
/// | `out_data`, `out_valid`, `out_ready` | The flow of its output. |
/// | `load_word`, `load_valid`, `load_restart` | Its part of a load, if it has tables that a load writes. |
///
/// A word moves where valid and ready are both high, and valid never waits for ready. Frames follow each other without
/// a mark or a gap. `out_valid`, `out_data` and each ready are at most one LUT from the stage's own registers, and the
/// other side may use two LUTs on them. A frame's output completes without any input of the next frame.
pub(crate) trait Stage {
    /// Every choice that the circuit is built from. Exports store it.
    type Plan: Clone + std::fmt::Debug + serde::Serialize + serde::de::DeserializeOwned;

    /// The plans to choose among, from the smallest to the fastest. There are at most some thousands.
    fn plans(&self) -> Vec<Self::Plan>;

    /// What a plan takes and gives. This is quick, and refuses a stored plan that does not suit the node.
    fn terms(&self, plan: &Self::Plan) -> Result<Terms>;

    /// Each of the [`plans`](Self::plans) with its terms. A stage that has thousands need not check its own.
    fn candidates(&self) -> Result<Vec<(Self::Plan, Terms)>> {
        self.plans().into_iter().map(|plan| self.terms(&plan).map(|terms| (plan, terms))).collect()
    }

    /// Whether the plan has tables in UltraRAM, so that the network needs a load before its first frame.
    fn starts_empty(&self, _plan: &Self::Plan) -> bool {
        false
    }

    /// The chosen plan, completed with what is too slow to work out for every plan. Its cycles, DSPs and flows stay
    /// as they are.
    fn settle(&self, plan: Self::Plan, _room: Room) -> Result<Self::Plan> {
        Ok(plan)
    }

    /// The DSPs in each cascade of a settled plan.
    fn cascades(&self, _plan: &Self::Plan) -> Result<Vec<usize>> {
        Ok(Vec::new())
    }

    /// What the circuit of a settled plan promises about when it takes and gives pixels.
    fn timing(&self, plan: &Self::Plan) -> Timing;

    /// A settled plan in one line, for people.
    fn summary(&self, plan: &Self::Plan) -> String;

    /// The same at length, in lines that each start with their subject.
    fn details(&self, _plan: &Self::Plan) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    fn build(&self, plan: &Self::Plan) -> Result<WithTables>;
}

/// What the device has for a plan that is settled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Room {
    /// No cascade has more DSPs, if this is 2 or more.
    pub longest_cascade: usize,
    /// The block RAMs that the stage may fill to save LUTs, since nothing else needs them.
    pub spare_brams: f64,
}

/// What a plan takes and gives.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Terms {
    /// The cycles from frame to frame when no flow waits.
    pub cycles: u64,
    /// The DSPs exactly, and an estimate of the rest.
    pub resources: Resources,
    pub inputs: Vec<FlowFormat>,
    pub output: FlowFormat,
}

/// How the values of a frame lie in a flow. The network repacks and resizes between stages whose formats differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FlowFormat {
    /// Its run divides the channels of a pixel, or each word is a [bundle](super::bundle) of pixels.
    /// Fields past the end of a run may hold anything but X.
    pub words: Words,
    /// Each field's type. It holds every value of the fact.
    pub ty: OperandType,
}

/// When a stage takes and gives pixels. The network's buffers follow from this, so each number must be safe:
/// `needs`, `latency` and the cycles may be too high, and `takes` too low. That only costs a larger buffer.
///
/// Where a flow's words are [bundles](super::bundle), each counts as one pixel, here and in [`InputTiming`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Timing {
    pub inputs: Vec<InputTiming>,
    /// The cycles for a frame's output if all the input that it needs were there. At most [`Terms::cycles`].
    pub writing: u64,
    /// The cycles from the last word that an output pixel needs until all of that pixel has left, in an idle stage.
    pub latency: u64,
    /// The output pixels by which the circuit runs ahead of an even pace without having room for them.
    /// The links behind the stage hold them.
    pub surplus: usize,
}

/// The most groups that a frame's pixels are timed in. So planning takes no more memory for a larger frame.
const MAX_GROUPS: usize = 1 << 16;

/// A frame's pixels in the groups that they are timed in. In all but large frames, each pixel is a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Groups {
    pub pixels: usize,
    /// The pixels in each group but the last.
    pub size: usize,
}

impl Groups {
    pub fn of(pixels: usize) -> Self {
        Self { pixels, size: pixels.div_ceil(MAX_GROUPS) }
    }

    /// The group that holds a pixel. Schedules ask this so often that a division would be most of their time.
    pub fn holding(self, pixel: usize) -> usize {
        if self.size > 1 { pixel / self.size } else { pixel }
    }

    /// The whole frames before a pixel that may lie in another frame, and its place in its own.
    pub fn frames_and_rest(self, pixel: i64) -> (i64, usize) {
        let pixels = self.pixels as i64;
        if (0..pixels).contains(&pixel) {
            (0, pixel as usize)
        } else {
            (pixel.div_euclid(pixels), pixel.rem_euclid(pixels) as usize)
        }
    }

    /// The last pixel of each group.
    pub fn ends(self) -> impl Iterator<Item = usize> {
        (1..=self.pixels.div_ceil(self.size)).map(move |groups| (groups * self.size).min(self.pixels) - 1)
    }
}

/// How far one input has got at an output pixel, in pixels from the start of the frame. Neither count ever falls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Progress {
    /// The input pixels that must have come before this output pixel can leave. At least 1.
    pub needs: usize,
    /// The whole input pixels that the stage is sure to take while this output pixel is held back and all earlier
    /// ones have left, even if its other inputs stay idle. The count may reach into later frames.
    pub takes: usize,
}

/// When a stage takes the pixels of one input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct InputTiming {
    pub output: Groups,
    /// For each group of the output: what its last pixel needs, and what its first takes.
    of_groups: Vec<Progress>,
    /// Whether the stage holds a whole output pixel's input. If not, values flow through it word by word.
    pub is_held: bool,
    /// The cycles for a frame's input if the stage always had room. At most [`Terms::cycles`].
    pub reading: u64,
}

impl InputTiming {
    /// The timing of a stage with `pixels` pixels in a frame of its output, and this `progress` at each.
    pub fn new(pixels: usize, reading: u64, progress: impl Fn(usize) -> Progress) -> Self {
        let output = Groups::of(pixels);
        let mut is_held = true;
        let of_group = |last: usize| {
            let at_last = progress(last);
            is_held &= at_last.takes >= at_last.needs;
            let first = last / output.size * output.size;
            if first == last { at_last } else { Progress { takes: progress(first).takes, ..at_last } }
        };
        let of_groups: Vec<Progress> = output.ends().map(of_group).collect();
        assert!(of_groups.is_sorted_by(|one, next| one.needs <= next.needs && one.takes <= next.takes));
        Self { output, of_groups, is_held, reading }
    }

    /// The timing of a stage that turns each of `pixels` pixels into one, and may hold less than a pixel.
    pub fn pixel_by_pixel(pixels: usize, reading: u64) -> Self {
        Self::new(pixels, reading, |pixel| Progress { needs: pixel + 1, takes: pixel })
    }

    pub fn at(&self, pixel: usize) -> Progress {
        self.of_groups[self.output.holding(pixel)]
    }

    /// The output pixels for which `arrived` input pixels are enough.
    pub fn supplied_by(&self, arrived: usize) -> usize {
        let groups = self.of_groups.partition_point(|progress| progress.needs <= arrived);
        self.output.pixels.min(groups * self.output.size)
    }
}
