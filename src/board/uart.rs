//! A UART, 8N1. `step` is the baud rate over the clock rate, times 2^32.

use crate::hdl::{Builder, Circuit, Expr, Next};
use anyhow::Result;

/// `step` for a baud rate that is a Verilog parameter. Synthesis folds it to a constant.
pub(super) fn step(baud: &Expr, clock_hz: f64) -> Expr {
    let scale = (2f64.powi(56) / clock_hz).ceil() as i128;
    (baud.extend(64, false) * Expr::constant(64, scale)).slice(24, 32)
}

/// High once in each bit. While `idle`, it waits at the phase `start`.
fn bit_timer(b: &mut Builder, step: &Expr, idle: &Expr, start: i128) -> Expr {
    let phase = b.state("phase", 33, start);
    b.update(&phase, Next::to(&(phase.slice(0, 32).extend(33, false) + step.extend(33, false))).reset(idle, start));
    b.wire("tick", &phase.msb())
}

/// `line` must be synchronised. `valid` is high for one cycle with each byte in `data`.
pub(super) fn receiver() -> Result<Circuit> {
    let mut b = Builder::new("uart_receiver", "clk");
    b.note("Samples each bit in its middle. A byte with a wrong start or stop bit is dropped.");
    let [reset, step, line] = [("reset", 1), ("step", 32), ("line", 1)].map(|(name, width)| b.input(name, width));
    let (busy, bit) = (b.state("busy", 1, 0), b.state("bit_number", 4, 0));
    let tick = bit_timer(&mut b, &step, &!&busy, 0x7000_0000);
    let before = b.reg("line_before", &line);
    let stop = b.wire("stop", &(&tick & bit.is(9)));
    let ends = &stop | (&tick & bit.is(0) & &line);
    b.update(&busy, Next::to(&busy.mux(&!ends, &(before & !&line))).reset(&reset, 0));
    b.update(&bit, Next::to(&(&bit + Expr::constant(4, 1))).when(&tick).reset(&!&busy, 0));
    let shift = b.state("shift", 8, 0);
    b.update(&shift, Next::to(&Expr::concat([shift.slice(1, 7), line.clone()])).when(&(tick & !&stop)));
    let whole = b.reg("whole", &(stop & line));
    b.output("data", &shift);
    b.output("valid", &whole);
    b.finish()
}

/// Takes `data` when `valid` and `ready` are both high.
pub(super) fn transmitter() -> Result<Circuit> {
    let mut b = Builder::new("uart_transmitter", "clk");
    b.note("Sends a byte between a start and a stop bit, lowest bit first.");
    let [reset, step, data, valid] =
        [("reset", 1), ("step", 32), ("data", 8), ("valid", 1)].map(|(name, width)| b.input(name, width));
    let (left, shift) = (b.state("bits_left", 4, 0), b.state("shift", 9, -1));
    let idle = b.wire("idle", &left.is(0));
    let tick = bit_timer(&mut b, &step, &idle, 0);
    let moves = idle.mux(&valid, &tick);
    b.update(
        &left,
        Next::to(&idle.mux(&Expr::constant(4, 10), &(&left - Expr::constant(4, 1)))).when(&moves).reset(&reset, 0),
    );
    let next = idle.mux(&data.shifted(1), &Expr::concat([shift.slice(1, 8), Expr::flag(true)]));
    b.update(&shift, Next::to(&next).when(&moves).reset(&reset, -1));
    b.output("ready", &idle);
    b.output("line", &shift.bit(0));
    b.finish()
}
