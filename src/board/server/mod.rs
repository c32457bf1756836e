//! The board's side of the [`protocol`](super::protocol): between the UART's bytes and the layer's beats.
//!
//! ```text
//! received -> request -> input queue  -> bytes to beats -> in0_data
//!                |
//!     send <-  reply  <- output queue <- beats to bytes <- out0_data
//! ```
//!
//! Each further input and output has a queue of its own beside these.

mod queue;
mod reply;
mod request;

use super::protocol::{Command, QUEUE, Status};
use crate::hdl::{Builder, Circuit, Counter, Expr, Next, Outputs};
use crate::layers::Layer;
use crate::model::StreamFormat;
use anyhow::Result;
use reply::COUNT_BITS;

/// The inputs of the server.
struct Inputs {
    reset: Expr,
    /// While high, a request waits for its reply.
    hold: Expr,
    received: Expr,
    received_valid: Expr,
    send_ready: Expr,
}

/// What the last request comes to.
struct Decision {
    /// High for one cycle, in which the reply starts.
    answers: Expr,
    /// A bit for each channel: whether the request is an `Exchange` with it that is carried out.
    exchanges: Expr,
    status: Expr,
    sequence_number: Expr,
    /// Empties the queues.
    clear: Expr,
}

/// Answers the host's requests. The output `restart` resets the layer for the host, and `retest` starts the self-test.
pub(super) fn circuit(layer: &Layer, design_id: u32, clock_hz: f64) -> Result<Circuit> {
    let mut b = Builder::new("server", "clk");
    b.note(&format!("The host's way to the layer. The design's id is {design_id:08x}."));
    let inputs = Inputs {
        reset: b.input("reset", 1),
        hold: b.input("hold", 1),
        received: b.input("received", 8),
        received_valid: b.input("received_valid", 1),
        send_ready: b.input("send_ready", 1),
    };
    let request_inputs =
        [("reset", inputs.reset.clone()), ("data", inputs.received.clone()), ("valid", inputs.received_valid.clone())];
    let request = b.instance("request", &request::circuit(clock_hz)?, request_inputs);
    let replying = b.forward("replying", 1);
    let pop_output = b.forward("pop_output", 1);

    let channels = layer.inputs.len().max(layer.outputs.len());
    let Decision { answers, exchanges, status, sequence_number, clear } =
        decide(&mut b, &inputs, &request, channels, &replying);
    let replying_for = b.register("reply_channel", Next::to(&exchanges).when(&answers));
    let mut input_queues = Vec::new();
    for (channel, format) in layer.inputs.iter().enumerate() {
        // A received byte stands for many cycles, so it can be pushed in the next one.
        let is_data = request.get("push") & is_asked(&request, Command::Exchange, channel);
        let push = b.reg(&format!("in{channel}_push"), &is_data);
        input_queues.push(bytes_to_beats(&mut b, &format!("in{channel}"), format, &inputs.received, &push, &clear)?);
    }
    let mut output_queues = Vec::new();
    for (channel, format) in (0..).zip(&layer.outputs) {
        let pop = &pop_output & replying_for.bit(channel);
        output_queues.push(beats_to_bytes(&mut b, &format!("out{channel}"), format, &pop, &clear)?);
    }

    b.heading("The reply.");
    let queued = |queues: &[Outputs]| chosen(&exchanges, queues, "count", COUNT_BITS);
    let room = Expr::constant(COUNT_BITS, QUEUE as i128) - queued(&input_queues);
    let mut held = |name: &str, value: Expr| b.register(name, Next::to(&value).when(&answers));
    let reply_inputs = [
        ("status", held("reply_status", status)),
        ("number", held("reply_number", sequence_number)),
        ("room", held("reply_room", room)),
        ("length", held("reply_length", queued(&output_queues))),
        ("reset", inputs.reset),
        ("start", answers),
        ("ready", inputs.send_ready),
        ("head", chosen(&replying_for, &output_queues, "head", 8)),
    ];
    let reply = b.instance("reply", &reply::circuit(design_id)?, reply_inputs);
    b.drive(&replying, &reply.get("busy"));
    b.drive(&pop_output, &reply.get("pop"));
    b.output("send", &reply.get("data"));
    b.output("send_valid", &reply.get("valid"));
    b.finish()
}

fn is_asked(request: &Outputs, command: Command, channel: usize) -> Expr {
    request.get("command").is(command.byte(channel).into())
}

/// The output `port`, in so many `bits`, of the queue whose bit in `channels` is set. Zero if there is none.
fn chosen(channels: &Expr, queues: &[Outputs], port: &str, bits: u32) -> Expr {
    let none = Expr::zeros(bits);
    let of_queue = |(is_chosen, queue): (Expr, &Outputs)| is_chosen.mux(&queue.get(port).extend(bits, false), &none);
    channels.fields(1).into_iter().zip(queues).map(of_queue).fold(none.clone(), |all, one| all | one)
}

/// Keeps a request until it can be answered, and adds the outputs `restart` and `retest`.
fn decide(b: &mut Builder, inputs: &Inputs, request: &Outputs, channels: usize, replying: &Expr) -> Decision {
    b.heading("A request waits until the self-test and the last reply are over.");
    let reset = &inputs.reset;
    let arrives = request.get("done");
    let waiting = b.state("waiting", 1, 0);
    let answers = b.wire("answers", &(&waiting & !&inputs.hold & !replying));
    b.update(&waiting, Next::to(&(&arrives | (&waiting & !&answers))).reset(reset, 0));

    let mut kept = |name: &str, value: Expr| b.register(name, Next::to(&value).when(&arrives));
    let asks = |command: Command, channel: usize| request.get("intact") & is_asked(request, command, channel);
    let intact = kept("intact", request.get("intact"));
    let sequence_number = kept("number", request.get("number"));
    let asks_start = kept("asks_start", asks(Command::Start, 0));
    let asks_exchange =
        kept("asks_exchange", Expr::concat((0..channels).map(|channel| asks(Command::Exchange, channel))));
    let asks_test = kept("asks_test", asks(Command::SelfTest, 0));

    let started = b.state("started", 1, 0);
    let exchanges = b.wire("exchanges", &started.mux(&asks_exchange, &Expr::zeros(channels as u32)));
    b.update(&started, Next::to(&(&asks_start | exchanges.any())).when(&answers).reset(reset, 0));
    let restart = b.output("restart", &(&answers & &asks_start));
    let clear = b.reg("clear", &(restart | !&started));

    let test_is_due = b.state("test_is_due", 1, 0);
    let still_due = &test_is_due & replying;
    b.update(&test_is_due, Next::to(&answers.mux(&asks_test, &still_due)).reset(reset, 0));
    b.output("retest", &(test_is_due & !replying));

    let byte = |status: Status| Expr::constant(8, status as i128);
    let accepted = asks_start | asks_test | exchanges.any();
    let refusal = intact.mux(&byte(Status::NotStarted), &byte(Status::Damaged));
    let status = accepted.mux(&byte(Status::Ok), &refusal);
    Decision { answers, exchanges, status, sequence_number, clear }
}

/// Queues the `received` bytes that `push` marks, and adds the ports `name_data`, `name_valid` and `name_ready`.
/// Returns the queue.
fn bytes_to_beats(
    b: &mut Builder,
    name: &str,
    format: &StreamFormat,
    received: &Expr,
    push: &Expr,
    clear: &Expr,
) -> Result<Outputs> {
    let own = |what: &str| format!("{name}_{what}");
    b.heading(&format!("{name}: bytes are gathered into beats."));
    let beat_is_full = b.state(&own("is_full"), 1, 0);
    let pop = b.forward(&own("pop"), 1);
    let queue_inputs = [("reset", clear), ("data", received), ("push", push), ("pop", &pop)];
    let queue = b.instance(&own("queue"), &queue::circuit()?, queue_inputs.map(|(port, value)| (port, value.clone())));
    b.drive(&pop, &(queue.get("ready") & !&beat_is_full));

    let beat = b.state(&own("beat"), format.tdata_bits(), 0);
    let with_next_byte = Expr::concat([beat.slice(8, beat.width() - 8), queue.get("head")]);
    b.update(&beat, Next::to(&with_next_byte).when(&pop));
    let gathered = Counter::new(b, &own("gathered"), format.beat_bytes(), &pop, clear);
    let fills = pop & &gathered.last;
    let waits = !b.input(&own("ready"), 1);
    b.update(&beat_is_full, Next::to(&beat_is_full.mux(&waits, &fills)).reset(clear, 0));
    b.output(&own("data"), &beat);
    b.output(&own("valid"), &beat_is_full);
    Ok(queue)
}

/// Queues the bytes of the beats on the new ports `name_data`, `name_valid` and `name_ready`. Returns the queue.
fn beats_to_bytes(b: &mut Builder, name: &str, format: &StreamFormat, pop: &Expr, clear: &Expr) -> Result<Outputs> {
    let own = |what: &str| format!("{name}_{what}");
    b.heading(&format!("{name}: beats are cut into bytes."));
    let data = b.input(&own("data"), format.tdata_bits());
    let valid = b.input(&own("valid"), 1);
    let holding = b.state(&own("holding"), 1, 0);
    let beat = b.state(&own("beat"), format.tdata_bits(), 0);
    let push = b.forward(&own("push"), 1);
    let queue_inputs =
        [("reset", clear.clone()), ("data", beat.slice(0, 8)), ("push", push.clone()), ("pop", pop.clone())];
    let queue = b.instance(&own("queue"), &queue::circuit()?, queue_inputs);

    let later_bytes = beat.slice(8, beat.width() - 8).extend(beat.width(), false);
    b.update(&beat, Next::to(&holding.mux(&later_bytes, &data)).when(&!(&holding & queue.get("is_full"))));
    let cut = Counter::new(b, &own("cut"), format.beat_bytes(), &push, clear);
    let empties = &push & &cut.last;
    b.update(&holding, Next::to(&holding.mux(&!empties, &valid)).reset(clear, 0));
    // The layer's `ready` and the queue have their own copies, since `holding` has a load for each bit.
    let refuses = b.replica_of(&own("refuses"), &holding);
    b.output(&own("ready"), &!refuses);
    let offers = b.replica_of(&own("offers"), &holding);
    b.drive(&push, &(offers & !queue.get("count").msb()));
    Ok(queue)
}
