//! Counts the frames inside a design, so that a load can wait for them.
//!
//! A frame is inside from its first beat on any input until it has entered on every input and left on every output.
//! An input that lags is *behind* by the frames that have begun on another input and not on itself. A load holds up
//! only an input that would begin a new frame, so the lagging ones catch up and the design drains.
//!
//! ```text
//! s0_axis   [ frame 0 ][ frame 1 ]                        [ frame 2 ]
//! s1_axis          [ frame 0 ]      [ frame 1 ]           [ frame 2 ]
//! load                    offered ...............[ load ]
//! ```

use crate::hdl::{Builder, Counter, Expr, Level, Next, delayed};
use crate::model::numbered;
use crate::target::Resources;

/// No frame begins while `2^(FRAME_BITS - 1)` are inside, so that no count can overflow.
const FRAME_BITS: u32 = 10;
/// A count of frames is held less one, so that its sign says that there are none.
const LEVEL_BITS: u32 = FRAME_BITS + 1;

/// What is known of the frames.
pub(super) struct Census {
    /// For each input, whether its next beat would be the first of a frame on any input.
    pub would_begin: Vec<Expr>,
    pub none_inside: Expr,
    pub too_many_inside: Expr,
}

impl Census {
    /// Adds the ports `beat_enters`, with a bit for each input, and `frame_leaves`, with a bit for each output.
    /// The inputs' frames have `frame_beats` beats.
    pub fn new(b: &mut Builder, frame_beats: &[usize], outputs: usize, reset: &Expr) -> Self {
        let inputs = frame_beats.len();
        let enters = b.input("beat_enters", inputs as u32).fields(1);
        let leaves = b.input("frame_leaves", outputs as u32).fields(1);
        let begins = b.forward("frame_begins", 1);
        let mut would_begin = Vec::new();
        let mut levels = Vec::new();
        for (input, (enters, &beats)) in enters.iter().zip(frame_beats).enumerate() {
            let own = |name: &str| numbered(name, input, inputs);
            let beat = Counter::new(b, &own("frame_beat"), beats, enters, reset);
            let is_entering =
                b.register(&own("frame_is_entering"), Next::to(&!&beat.last).when(enters).reset(reset, 0));
            let mut is_level = Expr::flag(true);
            if inputs > 1 {
                let behind = frames_between(b, &own("frames_behind"), &begins, &(enters & !&is_entering), reset);
                is_level = behind.msb();
                levels.push(behind);
            }
            would_begin.push(!is_entering & is_level);
        }
        let would_all_begin = Expr::concat(would_begin.clone());
        b.drive(&begins, &(Expr::concat(enters) & &would_all_begin).any());

        let begun = delayed(b, "frame_begins", &begins, 1, reset);
        for (output, leaves) in leaves.iter().enumerate() {
            let own = |name: &str| numbered(name, output, outputs);
            let left = delayed(b, &own("frame_leaves"), leaves, 1, reset);
            levels.push(frames_between(b, &own("frames_inside"), &begun, &left, reset));
        }
        let are_none = Expr::concat(levels.iter().map(Expr::msb)).all();
        let are_too_many = Expr::concat(levels.iter().map(|level| !level.msb() & level.bit(FRAME_BITS - 1))).any();
        let too_many_inside = b.reg("too_many_inside", &are_too_many);
        Self { none_inside: are_none & !begun & would_all_begin.all(), would_begin, too_many_inside }
    }
}

/// One less than the frames that have `come` and not `gone`.
fn frames_between(b: &mut Builder, name: &str, come: &Expr, gone: &Expr, reset: &Expr) -> Expr {
    Level::new(name, LEVEL_BITS).start(-1).add(come, 1).add(gone, -1).build(b, reset)
}

/// What the counts of a [`Census`] take.
pub(super) fn resources(frame_beats: &[usize], outputs: usize) -> Resources {
    let may_lag = if frame_beats.len() > 1 { frame_beats.len() } else { 0 };
    let beats: Resources = frame_beats.iter().map(|&beats| Counter::resources(beats)).sum();
    beats + Level::resources(LEVEL_BITS) * (may_lag + outputs)
}
