//! Loads and frames stay apart on several streams that pause on their own.

use crate::hdl::{Builder, Circuit, Component, Expr};
use crate::model::{OperandType, StreamFormat, StreamWidth};
use crate::stream::{AxiStream, Fifo, Opened, Shell, Table, Words};
use fastrand::Rng;

/// The beats in a frame of each input, and of the output with the same number.
const BEATS: [usize; 3] = [1, 2, 5];
const FRAMES: usize = 60;
/// A load has the id, and then a word for each lane.
const LOAD_WORDS: i128 = 4;

/// A design of lanes that have nothing in common but the load: each gives its own table's value for each beat.
/// Beside it, the id of its loads.
fn lanes() -> (Circuit, i128) {
    let stream = |beats: usize| {
        let width = StreamWidth { values_per_beat: Some(1), field_bits: Some(8) };
        let format = StreamFormat::new(vec![beats], OperandType::new(8, false).unwrap(), width, 1).unwrap();
        AxiStream { format, words: Words { fields: 1, run: 1 } }
    };
    let streams = BEATS.map(stream);
    let mut b = Builder::new("lanes", "aclk");
    let Opened { mut shell, inputs } = Shell::open(&mut b, &streams, true).unwrap();
    let mut outputs = Vec::new();
    for (lane, input) in inputs.into_iter().enumerate() {
        let row = shell.tables.read(&mut b, &format!("table{lane}"), &Table::new(&[8], 1, |_, _| 0), &Expr::zeros(1));
        let fifo =
            Fifo { latency: 1, spare: 8 }.build(&mut b, &format!("rows{lane}"), &input.moves(), &row, &shell.reset);
        input.take(&mut b, &fifo.has_room);
        outputs.push(fifo.output);
    }
    let load = shell.close(&mut b, outputs, &streams, "").unwrap().unwrap();
    (b.finish().unwrap(), load.values[0].into())
}

/// Offers a beat on `port` if it `wants` to or already does. Returns whether the beat moves.
fn offer(design: &mut Component, port: &str, is_offering: &mut bool, wants: bool) -> bool {
    *is_offering |= wants;
    design.set(design.port(&format!("{port}_tvalid")).unwrap(), (*is_offering).into());
    let moves = *is_offering && design.get(design.port(&format!("{port}_tready")).unwrap()) == 1;
    *is_offering &= !moves;
    moves
}

/// For each output, the set of numbers that each of its beats met. Load n writes n into every table.
fn sets_met(circuit: &Circuit, id: i128, rng: &mut Rng) -> [Vec<i128>; 3] {
    let design = &mut Component::new(circuit).unwrap();
    let set = |design: &mut Component, port: &str, value: i128| design.set(design.port(port).unwrap(), value);
    let get = |design: &mut Component, port: &str| design.get(design.port(port).unwrap());
    let [sending, taking] = [(); 2].map(|()| BEATS.map(|_| 0.1 + 0.9 * rng.f64()));
    let mut sent = [0; 3];
    let mut offering = [false; 3];
    let mut met = [const { Vec::new() }; 3];
    let mut words = 0;
    let mut offers_word = false;
    set(design, "aresetn", 1);
    for _ in 0..20_000 {
        let place = words % LOAD_WORDS;
        set(design, "s_axis_weights_tdata", if place == 0 { id } else { 1 + words / LOAD_WORDS });
        set(design, "s_axis_weights_tlast", (place + 1 == LOAD_WORDS).into());
        let wants_word = words < LOAD_WORDS * 200 && rng.f64() < if place == 0 { 0.03 } else { 0.5 };
        words += i128::from(offer(design, "s_axis_weights", &mut offers_word, wants_word));
        for lane in 0..3 {
            let wants = sent[lane] < FRAMES * BEATS[lane] && rng.f64() < sending[lane];
            sent[lane] += usize::from(offer(design, &format!("s{lane}_axis"), &mut offering[lane], wants));
            let takes = rng.f64() < taking[lane];
            set(design, &format!("m{lane}_axis_tready"), takes.into());
            if takes && get(design, &format!("m{lane}_axis_tvalid")) == 1 {
                met[lane].push(get(design, &format!("m{lane}_axis_tdata")));
            }
        }
        design.tick();
        if (0..3).all(|lane| met[lane].len() == FRAMES * BEATS[lane]) {
            return met;
        }
    }
    panic!("it hangs after {sent:?} beats");
}

#[test]
fn a_frame_meets_one_set_of_numbers_on_all_its_streams() {
    let (circuit, id) = lanes();
    for seed in 0..12 {
        let met = sets_met(&circuit, id, &mut Rng::with_seed(seed));
        for (lane, beats) in BEATS.into_iter().enumerate() {
            let expected: Vec<i128> = met[0].iter().flat_map(|&set| std::iter::repeat_n(set, beats)).collect();
            assert_eq!(met[lane], expected, "seed {seed}");
        }
        assert!(met[0].is_sorted() && met[0][FRAMES - 1] > met[0][0], "seed {seed}: {:?}", met[0]);
    }
}
