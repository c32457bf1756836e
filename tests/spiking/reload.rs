//! Resets and loads at the spiking layer's pins.

use crate::software::{build, file, frames, layer, spikes};
use crate::support::{Scratch, json, refused};
use dsp_packing::hdl::Component;
use dsp_packing::model::{SnnSpec, StreamFormat};

/// A layer whose output is always taken.
struct Pins {
    layer: Component,
    input: StreamFormat,
    output: StreamFormat,
    received: Vec<u8>,
}

impl Pins {
    fn new(spec: &SnnSpec) -> Self {
        let hardware = build(spec);
        let (input, output) = hardware.streams().unwrap();
        let layer = hardware.component().unwrap();
        let mut pins = Self { layer, input: input.clone(), output: output.clone(), received: Vec::new() };
        pins.set("m_axis_tready", 1);
        pins.reset();
        pins
    }

    fn set(&mut self, port: &str, value: i128) {
        self.layer.set(self.layer.port(port).unwrap(), value);
    }

    fn high(&mut self, port: &str) -> bool {
        self.layer.get(self.layer.port(port).unwrap()) == 1
    }

    fn wait(&mut self, cycles: usize) {
        for _ in 0..cycles {
            if self.high("m_axis_tvalid") {
                self.received.extend(self.layer.get_bytes(self.layer.port("m_axis_tdata").unwrap()));
            }
            self.layer.tick();
        }
    }

    /// The shortest reset.
    fn reset(&mut self) {
        self.set("aresetn", 0);
        self.wait(1);
        self.set("aresetn", 1);
        self.received.clear();
    }

    /// Sends beats of `size` bytes, and returns whether the layer took them all.
    fn send(&mut self, stream: &str, bytes: &[u8], size: usize) -> bool {
        let ready = format!("{stream}_tready");
        self.set(&format!("{stream}_tvalid"), 1);
        let taken = bytes.chunks(size).enumerate().all(|(index, beat)| {
            self.layer.set_bytes(self.layer.port(&format!("{stream}_tdata")).unwrap(), beat);
            self.set(&format!("{stream}_tlast"), ((index + 1) * size == bytes.len()).into());
            (0..1000).any(|_| {
                let taken = self.high(&ready);
                self.wait(1);
                taken
            })
        });
        self.set(&format!("{stream}_tvalid"), 0);
        taken
    }

    fn send_frame(&mut self, frame: &[i64]) -> bool {
        self.send("s_axis", &self.input.pack(frame), self.input.beat_bytes())
    }

    /// The frames that have come out since the last call, once all is quiet.
    fn drain(&mut self) -> Vec<Vec<i64>> {
        self.wait(400);
        let bytes = std::mem::take(&mut self.received);
        bytes.chunks(self.output.beats() * self.output.beat_bytes()).map(|frame| self.output.unpack(frame)).collect()
    }
}

#[test]
fn a_reset_in_any_cycle_of_a_frame_leaves_a_clean_layer() {
    for (shape, dsps) in [([13, 21], 4), ([3, 4], 2), ([20, 6], 6)] {
        let spec = layer("s4", shape, 7, dsps, 1);
        let frames = frames(&spec);
        let mut pins = Pins::new(&spec);
        for cycles in 0..90 {
            pins.set("s_axis_tdata", -1);
            pins.set("s_axis_tvalid", 1);
            pins.wait(cycles);
            pins.set("s_axis_tvalid", 0);
            pins.reset();
            assert!(pins.send_frame(&frames[0]));
            assert_eq!(pins.drain(), [spikes(&spec, &frames[0])], "reset after {cycles} cycles");
        }
    }
}

#[test]
fn a_load_waits_for_the_frame_and_a_wrong_length_is_flagged() {
    let scratch = Scratch::new();
    let [mut old, mut new] = [1, 2].map(|seed| layer("s4", [13, 21], 5, 4, seed));
    old.reloadable = true;
    new.threshold = old.threshold + 3;
    let words = scratch.path("words.bin");
    let export = scratch.path("export");
    json(&["export", &file(&scratch, "old", &old, "reloadable = true"), "--out", &export]);
    json(&["weights", &file(&scratch, "new", &new, ""), "--for", &export, "--output", &words]);
    let words = std::fs::read(words).unwrap();
    let frame = &frames(&old)[0];
    assert_ne!(spikes(&old, frame), spikes(&new, frame));

    let mut pins = Pins::new(&old);
    assert!(pins.send_frame(frame) && pins.send("s_axis_weights", &words, 4) && pins.send_frame(frame));
    assert_eq!(pins.drain(), [spikes(&old, frame), spikes(&new, frame)]);
    assert!(!pins.high("load_error"));
    for wrong in [&words[4..], &[&words[..4], &words].concat()] {
        assert!(pins.send("s_axis_weights", wrong, 4));
        assert!(!pins.send_frame(frame), "a frame entered after a bad load");
        assert!(pins.high("load_error"));
        assert!(pins.send("s_axis_weights", &words, 4) && pins.send_frame(frame));
        assert_eq!(pins.drain(), [spikes(&new, frame)]);
        assert!(!pins.high("load_error"));
    }
}

#[test]
fn a_layer_built_with_zeros_takes_the_extremes_of_its_type() {
    let scratch = Scratch::new();
    let zeros = crate::software::with_weights("s4", 16, vec![0; 12 * 16], 6, 4);
    let built = file(&scratch, "zeros", &zeros, "reloadable = true");
    let words = scratch.path("words.bin");
    let export = scratch.path("export");
    json(&["export", &built, "--out", &export]);
    let mut pins = Pins::new(&{
        let mut spec = zeros.clone();
        spec.reloadable = true;
        spec
    });
    let weights: Vec<i64> = [-8, -8, 7, 7].repeat(3).into_iter().flat_map(|weight| [weight; 16]).collect();
    let mut new = crate::software::with_weights("s4", 16, weights, 6, 4);
    for threshold in [1, 7 * 16 * 6] {
        new.threshold = threshold;
        json(&["weights", &file(&scratch, "new", &new, ""), "--for", &export, "--output", &words]);
        let frames = frames(&new);
        assert!(pins.send("s_axis_weights", &std::fs::read(&words).unwrap(), 4) && pins.send_frame(&frames[1]));
        assert_eq!(pins.drain(), [spikes(&new, &frames[1])]);
    }
    let leaky = file(&scratch, "leaky", &layer("s4", [12, 16], 6, 4, 1), "leak_shift = 2");
    refused(&["weights", &leaky, "--for", &export, "--output", &words], &["does not suit", "leak"]);
}
