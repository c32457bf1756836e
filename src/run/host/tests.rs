//! The host against the board's whole top in the project's own engine, over a line that can fail.

use super::*;
use crate::Hardware;
use crate::board::{Settings, Top, self_test_cycles};
use crate::hdl::Component;
use crate::layers::{Layer, patience};
use crate::model::network::{Graph, Network, Operation, Shape, Term};
use crate::model::{ConvSpec, Design, NetworkSpec, Range, Spec, StreamWidth, Tensor};
use std::collections::VecDeque;
use std::io::ErrorKind;

const ID: u32 = 0x1234_abcd;
const CYCLES_PER_BIT: usize = 12;
const WEIGHTS: [i64; 6] = [-8, 7, 3, 1, -2, 5];
const PIXELS: usize = 900;

/// A 1×1 convolution from two channels to three, with beats that a frame does not fill.
fn hardware(weights: [i64; 6]) -> Hardware {
    let weights = Tensor::new(vec![3, 2, 1, 1], weights.into()).unwrap();
    let spec = ConvSpec::new("s4n".parse().unwrap(), "s4".parse().unwrap(), weights, [30, 30], 1);
    let stream = |values, bits| StreamWidth { values_per_beat: Some(values), field_bits: Some(bits) };
    let spec = ConvSpec { input_stream: stream(7, 5), output_stream: stream(7, 9), ..spec };
    Hardware::build(&Design::new("small", Spec::Conv(Box::new(spec)))).unwrap()
}

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    Lose,
    Flip,
    Unplug,
    PressReset,
}

/// A fault at one byte, counted on the way to the board or on the way back.
#[derive(Clone, Copy, PartialEq)]
struct Strike {
    fault: Fault,
    back: bool,
    byte: usize,
}

impl Fault {
    const fn sending(self, byte: usize) -> Strike {
        Strike { fault: self, back: false, byte }
    }

    const fn receiving(self, byte: usize) -> Strike {
        Strike { fault: self, back: true, byte }
    }
}

/// The board behind its UART.
struct Wire {
    top: Component,
    levels: VecDeque<bool>,
    strike: Strike,
    counts: [usize; 2],
}

impl Wire {
    fn new(layer: &Layer, strike: Strike) -> Self {
        let top = Top::new(layer, ID, Settings::new(12.0, 1_000_000).unwrap()).unwrap();
        Self { top: Component::new(&top.circuit).unwrap(), levels: vec![true; 50].into(), strike, counts: [0; 2] }
    }

    fn set(&mut self, name: &str, level: bool) {
        self.top.set(self.top.port(name).unwrap(), level.into());
    }

    /// Runs some cycles and returns the level of the board's output.
    fn run(&mut self, cycles: usize) -> bool {
        for _ in 0..cycles {
            let level = self.levels.pop_front().unwrap_or(true);
            self.set("uart_rx", level);
            self.top.tick();
        }
        self.top.get(self.top.port("uart_tx").unwrap()) == 1
    }

    fn carry(&mut self, back: bool, byte: u8) -> std::io::Result<Option<u8>> {
        self.counts[usize::from(back)] += 1;
        let is_struck = self.strike.back == back && self.strike.byte == self.counts[usize::from(back)];
        let fault = if is_struck { self.strike.fault } else { Fault::None };
        match fault {
            Fault::None => Ok(Some(byte)),
            Fault::Lose => Ok(None),
            Fault::Flip => Ok(Some(byte ^ 0x10)),
            Fault::Unplug => Err(ErrorKind::BrokenPipe.into()),
            Fault::PressReset => {
                for level in [true, false, true, false] {
                    self.set("cpu_reset", level);
                    self.run(100);
                }
                self.run(25_000);
                Ok(Some(byte))
            }
        }
    }
}

impl Write for Wire {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        for &byte in bytes {
            if let Some(byte) = self.carry(false, byte)? {
                let framed = 1 << 9 | u16::from(byte) << 1;
                self.levels.extend((0..10 * CYCLES_PER_BIT).map(|cycle| framed >> (cycle / CYCLES_PER_BIT) & 1 == 1));
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl Read for Wire {
    fn read(&mut self, bytes: &mut [u8]) -> std::io::Result<usize> {
        if (0..1000).all(|_| self.run(1)) {
            return Err(ErrorKind::TimedOut.into());
        }
        self.run(CYCLES_PER_BIT / 2);
        let byte = (0..8).fold(0, |byte, bit| byte | u8::from(self.run(CYCLES_PER_BIT)) << bit);
        assert!(self.run(CYCLES_PER_BIT), "the stop bit is missing");
        bytes[0] = self.carry(true, byte)?.ok_or(ErrorKind::TimedOut)?;
        Ok(1)
    }
}

fn host(layer: &Layer, id: u32, strike: Strike) -> Host<Wire> {
    // Only a lost byte makes the host wait for its time limit.
    let slack = Duration::from_secs(if strike.fault == Fault::Lose { 3 } else { 120 });
    let test_cycles = self_test_cycles(layer.cycles, 0);
    let pace =
        Pace { slack, cycles_per_second: 12e6, cycles_per_bit: 12.0, test_cycles, patience: patience(layer.cycles) };
    Host::new(Wire::new(layer, strike), id, pace)
}

fn send(host: &mut Host<Wire>, layer: &Layer) -> Result<()> {
    let frames: Vec<Vec<i64>> =
        (0..2).map(|frame| (0..2 * PIXELS as i64).map(|at| (at * at + frame) % 15 - 7).collect()).collect();
    let outputs = host.stream(&layer.inputs, &layer.outputs, std::slice::from_ref(&frames), &ProgressBar::hidden())?;
    let sums = |frame: &Vec<i64>| {
        frame.chunks(2).flat_map(|x| WEIGHTS.chunks(2).map(|w| x[0] * w[0] + x[1] * w[1])).collect::<Vec<_>>()
    };
    assert_eq!(outputs, [frames.iter().map(sums).collect::<Vec<_>>()]);
    Ok(())
}

const SOUND: Strike = Fault::None.sending(0);

#[test]
fn the_board_tests_itself_and_then_serves_the_host() {
    let hardware = hardware(WEIGHTS);
    let layer = hardware.layer().unwrap();
    let mut host = host(layer, ID, SOUND);
    send(&mut host, layer).unwrap();
    let first = host.test_line().unwrap().to_owned();
    let words: Vec<&str> = first.split(' ').collect();
    assert_eq!(words[..3], ["PASS:", "0", "mismatches"], "{first}");
    let cycles: f64 = words[6].parse().unwrap();
    assert!((cycles / (2 * layer.cycles) as f64 - 1.0).abs() < 0.02, "{first}");
    assert_eq!(words[8], format!("{:.2}", (2 * 6 * PIXELS) as f64 / cycles), "{first}");
    assert_eq!(host.self_test().unwrap(), first);
    assert_eq!(host.line.port.top.get(host.line.port.top.port("led").unwrap()) >> 2, 0b01);
}

/// Two inputs, of which one has many times the other's bytes. The outputs are `a + 3 b`, `a`, and `3 b` alone.
fn with_several_streams() -> Hardware {
    let shape = Shape::new(20, 30, 1);
    let mut graph = Graph::new("a", shape, Range::unsigned(16)).unwrap();
    let b = graph.push("b", Operation::Input { shape, codes: Range::signed(2) }, &[]).unwrap();
    let scaled = graph.push("scaled", Operation::Add(vec![Term::Scaled(vec![3])]), &[b]).unwrap();
    let sum = graph.push("sum", Operation::Add(vec![Term::Scaled(vec![1]); 2]), &[Graph::INPUT, scaled]).unwrap();
    let spec = NetworkSpec::new(Network::of_codes(graph, &[sum, Graph::INPUT, scaled]));
    Hardware::build(&Design::new("several", Spec::Network(spec.into()))).unwrap()
}

#[test]
fn streams_that_wait_for_each_other_share_the_line_and_each_is_tested() {
    let mut hardware = with_several_streams();
    let layer = hardware.layer().unwrap();
    let frames = |value: fn(i64) -> i64| (0..3).map(|frame| (0..600).map(|at| value(at + frame)).collect()).collect();
    let inputs: [Vec<Vec<i64>>; 2] = [frames(|at| at * 101), frames(|at| at % 4 - 2)];
    let mut board = host(layer, ID, SOUND);
    let outputs = board.stream(&layer.inputs, &layer.outputs, &inputs, &ProgressBar::hidden()).unwrap();
    assert!(outputs == [frames(|at| at * 101 + 3 * (at % 4 - 2)), inputs[0].clone(), frames(|at| 3 * (at % 4 - 2))]);
    assert!(board.test_line().unwrap().starts_with("PASS: 0 mismatches"), "{:?}", board.test_line());

    // Only the last output is expected to be another.
    let right = with_several_streams();
    let crate::hardware::Form::Layer(layer) = &mut hardware.form else { unreachable!() };
    layer.reference = Box::new(move |frames, visit| {
        let mut spoiled = |output: usize, start, values: &[i64]| {
            visit(output, start, &values.iter().map(|value| value ^ i64::from(output == 2)).collect::<Vec<_>>());
        };
        (right.layer().unwrap().reference)(frames, &mut spoiled)
    });
    let line = host(layer, ID, SOUND).self_test().unwrap();
    assert!(line.starts_with("FAIL: ") && !line.contains("hung"), "{line}");
}

#[test]
fn the_self_test_fails_on_a_wrong_weight_and_on_a_layer_that_is_too_slow() {
    let right = hardware(WEIGHTS);
    let mut wrong = hardware([-8, 7, 3, 1, -2, 4]);
    let crate::hardware::Form::Layer(layer) = &mut wrong.form else { unreachable!() };
    layer.reference = Box::new(move |frame, visit| (right.layer().unwrap().reference)(frame, visit));
    let mut board = host(layer, ID, SOUND);
    let line = board.self_test().unwrap();
    assert!(line.starts_with("FAIL: ") && !line.contains(" 0 mismatches") && !line.contains("hung"), "{line}");
    assert_eq!(board.line.port.top.get(board.line.port.top.port("led").unwrap()) >> 2, 0b10);

    let mut idle = crate::hdl::Builder::new("idle", "aclk");
    for port in &layer.circuit.ports()[1..] {
        match port.direction {
            crate::hdl::Direction::In => idle.input(&port.name, port.width),
            crate::hdl::Direction::Out => idle.output(&port.name, &crate::hdl::Expr::zeros(port.width)),
        };
    }
    layer.circuit = idle.finish().unwrap();
    assert!(host(layer, ID, SOUND).self_test().unwrap().starts_with("FAIL: hung"));
}

#[test]
fn every_fault_on_the_line_is_an_error() {
    let hardware = hardware(WEIGHTS);
    let layer = hardware.layer().unwrap();
    let cases = [
        (Fault::Flip.sending(100), ID, "reached the board damaged"),
        (Fault::Flip.receiving(300), ID, "reply from the board was damaged"),
        (Fault::Lose.sending(100), ID, "a byte was lost"),
        (Fault::Lose.receiving(300), ID, "a byte was lost"),
        (Fault::Unplug.receiving(300), ID, "is the cable in"),
        (Fault::PressReset.sending(10), ID, "reset during the transfer"),
        (SOUND, 7, "another design's bitstream: its id is 1234abcd"),
    ];
    for (fault, id, words) in cases {
        let mut host = host(layer, id, fault);
        let error = send(&mut host, layer).unwrap_err();
        assert!(error.is::<CheckFailed>() && error.to_string().contains(words), "{words}: {error}");
        if fault == Fault::Flip.sending(100) {
            send(&mut host, layer).expect("the next run starts afresh");
        }
    }
}
