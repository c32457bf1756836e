//! All of the stand-alone design that runs on its one clock.
//!
//! ```text
//!  rx -> receiver ----> server <----+
//!                         |         +----> layer
//!  tx <- transmitter <----+         |
//!                         |         |
//!                      self-test <--+
//! ```
//!
//! The layer, which may be a whole network, belongs to the self-test or to the server, and is reset when it changes hands.

use super::{self_test, server, uart};
use crate::hdl::{Builder, Circuit, Counter, Expr, Next, Outputs};
use crate::layers::Layer;
use crate::model::Side;
use crate::stream::{Buffer, Flow};
use anyhow::Result;
use std::collections::BTreeMap;

/// The cycles for which the layer is reset when it changes hands.
const HANDOVER_CYCLES: u32 = 8;

/// Who has the layer.
struct Turn {
    /// High while the layer is the self-test's, from the start of the handover.
    testing: Expr,
    /// A replica of `testing`, for the choice of each input bit.
    sends_pattern: Expr,
    layer_reset: Expr,
    test_reset: Expr,
    /// High while the self-test's beats may move.
    for_test: Expr,
    /// High while the server's beats may move.
    for_host: Expr,
}

/// The layer's side of its streams, as forward wires.
///
/// | Wire | Is |
/// | --- | --- |
/// | `in0_ready`… | An input's `tready`. |
/// | `in0_last`… | Whether that input's next beat ends a frame. |
/// | `out0_data`, `out0_valid`, `out0_last`… | An output's `tdata`, `tvalid` and `tlast`. |
struct Streams(BTreeMap<String, Expr>);

impl Streams {
    fn new(b: &mut Builder, layer: &Layer) -> Self {
        let mut wires = BTreeMap::new();
        let mut add = |name: String, bits: u32| wires.insert(name.clone(), b.forward(&name, bits));
        for input in 0..layer.inputs.len() {
            add(format!("in{input}_ready"), 1);
            add(format!("in{input}_last"), 1);
        }
        for (output, format) in layer.outputs.iter().enumerate() {
            add(format!("out{output}_data"), format.tdata_bits());
            add(format!("out{output}_valid"), 1);
            add(format!("out{output}_last"), 1);
        }
        Self(wires)
    }

    /// The `others` inputs of a user of the layer, and these `signals` of each stream. It sees a handshake only on its
    /// `turn`.
    fn beside<const N: usize>(&self, others: [(&str, Expr); N], turn: &Expr, signals: &[&str]) -> Vec<(String, Expr)> {
        let mut inputs: Vec<_> = others.map(|(port, value)| (port.to_owned(), value)).into();
        for (name, wire) in self.0.iter().filter(|(name, _)| signals.iter().any(|signal| name.ends_with(signal))) {
            let is_handshake = name.ends_with("ready") || name.ends_with("valid");
            inputs.push((name.clone(), if is_handshake { wire & turn } else { wire.clone() }));
        }
        inputs
    }
}

pub(super) fn circuit(layer: &Layer, design_id: u32, clock_hz: f64) -> Result<Circuit> {
    let mut b = Builder::new("system", "clk");
    b.note("The layer belongs to the self-test after a reset, and to the host once it asks.");
    let reset = b.input("reset", 1);
    let baud_step = b.input("baud_step", uart::STEP_BITS);
    let rx = b.input("rx", 1);
    let [restart, retest, send_ready] = ["restart", "retest", "send_ready"].map(|name| b.forward(name, 1));
    let streams = Streams::new(&mut b, layer);
    let turn = take_turns(&mut b, &restart, &retest, &reset);

    let test_inputs = [("reset", turn.test_reset.clone()), ("text_ready", send_ready.clone())];
    let test_inputs = streams.beside(test_inputs, &turn.for_test, &["ready", "data", "valid", "last"]);
    let test = b.instance("test", &self_test::circuit(layer)?, test_inputs);

    let receiver_inputs = [("reset", reset.clone()), ("step", baud_step.clone()), ("line", rx)];
    let receiver = b.instance("receiver", &uart::receiver()?, receiver_inputs);
    let server_inputs = [
        ("reset", reset.clone()),
        ("hold", test.get("busy") | &turn.layer_reset),
        ("received", receiver.get("data")),
        ("received_valid", receiver.get("valid")),
        ("send_ready", send_ready.clone()),
    ];
    let server_inputs = streams.beside(server_inputs, &turn.for_host, &["ready", "data", "valid"]);
    let server = b.instance("server", &server::circuit(layer, design_id, clock_hz)?, server_inputs);
    b.drive(&restart, &server.get("restart"));
    b.drive(&retest, &server.get("retest"));

    let transmitter_inputs = [
        ("reset", reset),
        ("step", baud_step),
        ("data", test.get("text_valid").mux(&test.get("text"), &server.get("send"))),
        ("valid", test.get("text_valid") | server.get("send_valid")),
    ];
    let transmitter = b.instance("transmitter", &uart::transmitter()?, transmitter_inputs);
    b.drive(&send_ready, &transmitter.get("ready"));

    place_layer(&mut b, layer, &turn, &test, &server, &streams);
    let busy = test.get("busy") | !send_ready | server.get("send_valid");
    let lights = lights(&mut b, clock_hz, &busy, &test);
    b.output("tx", &transmitter.get("line"));
    b.output("led", &lights);
    b.finish()
}

/// `restart` gives the layer to the host. `retest` and `reset` give it to the self-test.
fn take_turns(b: &mut Builder, restart: &Expr, retest: &Expr, reset: &Expr) -> Turn {
    let changes_hands = restart | retest;
    let testing = b.state("testing", 1, 1);
    b.update(&testing, Next::to(&!restart).when(&changes_hands).reset(reset, 1));
    let sends_pattern = b.replica_of("sends_pattern", &testing);

    // All ones at first. A zero enters at the bottom in each cycle.
    let handover = b.state("handover", HANDOVER_CYCLES, -1);
    let one_cycle_on = handover.slice(0, HANDOVER_CYCLES - 1).shifted(1);
    b.update(&handover, Next::to(&one_cycle_on).reset(&(reset | changes_hands), -1));
    let layer_reset = b.wire("layer_reset", &handover.msb());

    let test_reset = b.reg("test_reset", &(&layer_reset & &testing));
    let open = b.reg("open", &!&layer_reset);
    let for_test = b.wire("for_test", &(&open & &testing));
    let for_host = b.wire("for_host", &(&open & !&testing & !&layer_reset));
    Turn { testing, sends_pattern, layer_reset, test_reset, for_test, for_host }
}

/// Adds the layer, fed by whoever has it, and drives `streams`.
fn place_layer(b: &mut Builder, layer: &Layer, turn: &Turn, test: &Outputs, server: &Outputs, streams: &Streams) {
    b.heading("The layer. A reloadable one keeps the weights that it was exported with.");
    let input_ports = Side::Input.ports(layer.inputs.len());
    let output_ports = Side::Output.ports(layer.outputs.len());
    let mut inputs = vec![("aresetn".to_owned(), !&turn.layer_reset)];
    let mut entering = Vec::new();
    for (input, (format, port)) in layer.inputs.iter().zip(&input_ports).enumerate() {
        let own = |signal: &str| format!("in{input}_{signal}");
        let test_offers = test.get(&own("valid")) & &turn.for_test;
        let host_offers = server.get(&own("valid")) & &turn.for_host;
        let valid = b.wire(&own("valid"), &(test_offers | host_offers));
        let moves = b.wire(&own("moves"), &(&valid & &streams.0[&own("ready")]));
        let beat = Counter::new(b, &own("beat"), format.beats(), &moves, &turn.layer_reset);
        b.drive(&streams.0[&own("last")], &beat.last);
        let data = turn.sends_pattern.mux(&test.get(&own("data")), &server.get(&own("data")));
        let offered = Flow::new(b, &own("offered"), &Expr::concat([data, beat.last]), &valid);
        b.drive(&streams.0[&own("ready")], &offered.ready());
        // The layer's own logic fills the cycle on both sides of its ports.
        let buffered = Buffer::registers(offered.data.width()).build(b, &own("buffer"), offered, &turn.layer_reset);
        inputs.push((format!("{port}_tdata"), buffered.data.slice(0, format.tdata_bits())));
        inputs.push((format!("{port}_tvalid"), buffered.valid.clone()));
        inputs.push((format!("{port}_tlast"), buffered.data.msb()));
        entering.push(buffered);
    }
    for (output, port) in output_ports.iter().enumerate() {
        inputs.push((format!("{port}_tready"), &turn.testing | server.get(&format!("out{output}_ready"))));
    }
    if let Some(load) = &layer.load {
        inputs.push(("s_axis_weights_tdata".into(), Expr::zeros(load.format.tdata_bits())));
        inputs.push(("s_axis_weights_tvalid".into(), Expr::flag(false)));
        inputs.push(("s_axis_weights_tlast".into(), Expr::flag(false)));
    }

    let placed = b.instance("layer", &layer.circuit, inputs);
    for (flow, port) in entering.into_iter().zip(&input_ports) {
        flow.take(b, &placed.get(&format!("{port}_tready")));
    }
    for (output, port) in output_ports.iter().enumerate() {
        for signal in ["data", "valid", "last"] {
            b.drive(&streams.0[&format!("out{output}_{signal}")], &placed.get(&format!("{port}_t{signal}")));
        }
    }
}

fn lights(b: &mut Builder, clock_hz: f64, busy: &Expr, test: &Outputs) -> Expr {
    b.heading("The lights: heartbeat, busy, pass, fail.");
    let about_a_second = (clock_hz as usize).next_power_of_two();
    let always = Expr::flag(true);
    let never = Expr::flag(false);
    let heartbeat = Counter::new(b, "heart", about_a_second, &always, &never).value.msb();
    b.reg("lights", &Expr::concat([heartbeat, busy.clone(), test.get("passed"), test.get("failed")]))
}
