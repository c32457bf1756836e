//! New weights between frames, and resets at any time.

use crate::drawn::{draw, draw_dense};
use crate::layers::{build, ends, frames, padded, with_thresholds, write};
use crate::plain::{convolve, hard_frames};
use crate::support::{Scratch, json, random};
use crate::wires::Wires;
use dsp_packing::model::{ConvSpec, Tensor};

/// The same shapes and types with other numbers: the extremes of the weights' type, and biases of 32 bits.
pub fn retrained(spec: &ConvSpec) -> ConvSpec {
    let mut new = spec.clone();
    let outputs = spec.weights.shape()[0];
    let weights = random(9, spec.weights.values().len(), 0, 3).iter().map(|&k| ends(spec.w)[k as usize / 3]).collect();
    new.weights = Tensor::new(spec.weights.shape().into(), weights).unwrap();
    let reach = if spec.thresholds.is_some() { 50 } else { i32::MAX.into() };
    new.bias = spec.bias.as_ref().map(|_| random(9, outputs, -reach, reach));
    if let Some(old) = &spec.thresholds {
        new = with_thresholds(new, old.levels.shape()[1], 4 << (spec.a.bits() + spec.w.bits()));
        let thresholds = new.thresholds.as_mut().unwrap();
        thresholds.offset = old.offset;
        thresholds.falling = (0..outputs).step_by(2).collect();
    }
    new
}

/// The words that load a design, and its layout.
fn words(spec: &ConvSpec) -> (Vec<u8>, String) {
    let scratch = Scratch::new();
    json(&["export", &write(spec, &scratch, "layer", ""), "--out", &scratch.path("out")]);
    let answer = json(&["weights", &scratch.path("out"), "--output", &scratch.path("words.bin")]);
    (std::fs::read(scratch.path("words.bin")).unwrap(), answer["layout"].as_str().unwrap().into())
}

fn small() -> ConvSpec {
    let mut spec = padded(["u4", "s4"], [5, 6, 3, 3], [3, 4], 6);
    (spec.reloadable, spec.bias) = (true, Some(vec![0; 5]));
    spec
}

#[test]
fn a_frame_that_has_begun_keeps_its_weights_and_the_next_gets_the_new() {
    for (seed, mut old) in (0..40).map(draw).chain((0..8).map(draw_dense)).enumerate() {
        old.reloadable = true;
        let new = retrained(&old);
        let frames = hard_frames(&old);
        let (old_words, layout) = words(&old);
        let (new_words, new_layout) = words(&new);
        assert_eq!(layout, new_layout);

        let mut wires = Wires::new(&build(&old));
        frames.iter().for_each(|frame| wires.send(frame));
        let beats = wires.waiting()[0] / 4;
        for (frames_left, words) in [(4, new_words), (2, old_words)] {
            wires.run_until(|wires| wires.waiting()[0] < frames_left * beats);
            wires.load(&words);
        }
        wires.run_until(|wires| wires.frames.len() == 4);
        let expected: Vec<_> =
            [&old, &new, &new, &old].iter().zip(&frames).map(|(spec, f)| convolve(spec, f)).collect();
        assert_eq!(wires.frames, expected, "seed {seed}");
        assert!(!wires.get("load_error"));
    }
}

#[test]
fn a_bad_load_is_flagged_and_holds_frames_until_a_good_one() {
    let old = small();
    let new = retrained(&small());
    let good = words(&new).0;
    let frame = frames(&old, 1).remove(0);
    let longer = |more: usize| [&good[..], &good[..more]].concat();
    let mut on_one_dsp = new.clone();
    on_one_dsp.dsps = 1;
    let of_another_plan: Vec<u8> = words(&on_one_dsp).0.into_iter().cycle().take(good.len()).collect();
    let mut wires = Wires::new(&build(&old));
    for bad in [of_another_plan, good[..4].to_vec(), good[4..].to_vec(), longer(4), longer(good.len())] {
        wires.load(&bad);
        wires.send(&frame);
        let beats = wires.waiting()[0];
        wires.run(bad.len() + 100);
        assert_eq!((wires.get("load_error"), wires.waiting()), (true, [beats, 0]));

        wires.load(&good);
        wires.run_until(|wires| !wires.frames.is_empty());
        assert_eq!((wires.get("load_error"), wires.frames.pop()), (false, Some(convolve(&new, &frame))));
    }
}

#[test]
fn loads_may_follow_each_other_without_a_gap() {
    let old = small();
    let new = retrained(&small());
    let frame = frames(&old, 1).remove(0);
    let mut wires = Wires::new(&build(&old));
    [&new, &old, &new].into_iter().for_each(|spec| wires.load(&words(spec).0));
    wires.send(&frame);
    for _ in 0..2000 {
        wires.run(1);
        assert!(!wires.get("load_error"));
    }
    assert_eq!(wires.frames, [convolve(&new, &frame)]);
}

#[test]
fn a_reset_keeps_a_whole_load_and_flags_one_that_it_cuts_short() {
    let old = small();
    let new = retrained(&small());
    let good = words(&new).0;
    let frame = frames(&old, 1).remove(0);
    for left in [good.len() / 4 - 1, 7, 1, 0] {
        let mut wires = Wires::new(&build(&old));
        wires.load(&good);
        wires.run_until(|wires| wires.waiting()[1] == left);
        wires.reset();
        wires.send(&frame);
        wires.run(1000);
        let expected = if left == 0 { vec![convolve(&new, &frame)] } else { Vec::new() };
        assert_eq!((wires.get("load_error"), &wires.frames), (left > 0, &expected), "{left} beats left");
    }
}

#[test]
fn a_reset_of_one_cycle_at_any_time_gives_a_clean_layer() {
    for (seed, spec) in (0..).zip((0..60).map(draw).chain((0..12).map(draw_dense))) {
        let frames = hard_frames(&spec);
        let mut wires = Wires::new(&build(&spec));
        for cycles in random(seed, 3, 1, 400) {
            frames.iter().for_each(|frame| wires.send(frame));
            wires.run(cycles as usize);
            wires.reset();
            wires.send(&frames[3]);
            wires.run_until(|wires| !wires.frames.is_empty() && wires.waiting()[0] == 0);
            wires.run(100);
            assert_eq!(wires.frames, [convolve(&spec, &frames[3])], "seed {seed}");
        }
    }
}
