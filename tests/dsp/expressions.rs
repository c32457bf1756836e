//! Random expressions: the simulation against plain integers, and the Verilog against the simulation.

use crate::support::{Scratch, lint};
use crate::verilog::{Case, assert_verilog_equals_rust, in_rust};
use dsp_packing::hdl::{Builder, Expr};
use fastrand::Rng;

const ROWS: usize = 24;

/// An expression, and its value in each row of inputs.
#[derive(Clone)]
struct Known(Expr, Vec<u128>);

fn cut(value: u128, width: u32) -> u128 {
    value & u128::MAX >> (128 - width)
}

fn known(expr: Expr, value: impl Fn(usize) -> u128) -> Known {
    let values = (0..ROWS).map(|row| cut(value(row), expr.width())).collect();
    Known(expr, values)
}

/// One from the pool, brought to `width` by a slice or an extension.
fn operand(rng: &mut Rng, pool: &[Known], width: u32) -> Known {
    if rng.u8(..8) == 0 {
        let value = [0, u128::MAX, rng.u128(..)][rng.usize(..3)];
        return known(Expr::wrapped(width, value as i128), |_| value);
    }
    let Known(expr, values) = rng.choice(pool).unwrap();
    if let Some(spare) = expr.width().checked_sub(width) {
        let lo = rng.u32(..=spare);
        return known(expr.slice(lo, width), |row| values[row] >> lo);
    }
    let signed = rng.bool();
    let unused = 128 - expr.width();
    known(expr.extend(width, signed), |row| {
        if signed { ((values[row] << unused) as i128 >> unused) as u128 } else { values[row] }
    })
}

fn operation(rng: &mut Rng, pool: &[Known]) -> Known {
    let kind = rng.u8(..15);
    let width = if kind < 5 { rng.u32(1..=64) } else { [1, rng.u32(1..9), rng.u32(1..=120)][rng.usize(..3)] };
    let Known(a, x) = operand(rng, pool, width);
    let Known(b, y) = operand(rng, pool, width);
    let Known(small, s) = operand(rng, pool, 8);
    match kind {
        0 => known(a + b, |r| x[r] + y[r]),
        1 => known(a - b, |r| x[r].wrapping_sub(y[r])),
        2 => known(a * b, |r| x[r] * y[r]),
        3 => known(a.less(&b), |r| (x[r] < y[r]).into()),
        4 => known(-&a, |r| x[r].wrapping_neg()),
        5 => known(a & b, |r| x[r] & y[r]),
        6 => known(a | !b, |r| x[r] | !y[r]),
        7 => known(a ^ b, |r| x[r] ^ y[r]),
        8 => known(a.equals(&b), |r| (x[r] == y[r]).into()),
        9 => known(a.parity(), |r| x[r].count_ones().into()),
        10 => known(small.bit(0).mux(&a, &b), |r| if s[r] & 1 == 1 { x[r] } else { y[r] }),
        11 => known(Expr::concat([a, small]), |r| x[r] | s[r] << width),
        12 => known(small.lookup(5, |k| (k * k / 3).into()), |r| s[r] * s[r] / 3),
        13 => known(small.slice(0, 2).select(&[a.clone(), b.clone(), !a, !b]), |r| {
            [x[r], y[r], !x[r], !y[r]][s[r] as usize & 3]
        }),
        _ => known(Expr::concat([a.any(), b.all()]), |r| {
            u128::from(x[r] != 0) | u128::from(y[r] == cut(u128::MAX, width)) << 1
        }),
    }
}

/// A circuit of random operations, some behind registers, and what each output shows before each edge.
fn random_case(seed: u64) -> (Case, Vec<Vec<u128>>) {
    let rng = &mut Rng::with_seed(seed);
    let mut builder = Builder::new("random", "clk");
    let mut pool = Vec::new();
    for (k, width) in [1, 5, 33, 64, 100].into_iter().enumerate() {
        let values: Vec<u128> = (0..ROWS).map(|_| [0, u128::MAX, rng.u128(..), rng.u128(..)][rng.usize(..4)]).collect();
        pool.push(known(builder.number_input(&format!("in{k}"), width, rng.bool()), |row| values[row]));
    }
    let rows = (0..ROWS).map(|row| pool.iter().map(|input| input.1[row]).collect()).collect();
    let mut expected = Vec::new();
    for k in 0..40 {
        let Known(expr, values) = operation(rng, &pool);
        let result = match rng.u8(..4) {
            0 => known(builder.reg("held", &expr), |row| row.checked_sub(1).map_or(0, |last| values[last])),
            1 => Known(builder.wire("named", &expr), values),
            _ => Known(expr, values),
        };
        builder.output(&format!("out{k}"), &result.0);
        expected.push(result.1.clone());
        pool.push(result);
    }
    (Case { circuit: builder.finish().unwrap(), idle: 0, rows }, expected)
}

#[test]
fn the_simulation_gives_what_plain_integers_give() {
    for seed in 0..200 {
        let (case, expected) = random_case(seed);
        for (row, sample) in in_rust(&case).iter().enumerate() {
            for (output, values) in expected.iter().enumerate() {
                assert_eq!(sample[output], values[row], "seed {seed}, row {row}, out{output}");
            }
        }
    }
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn the_verilog_gives_what_the_simulation_gives() {
    let cases: Vec<Case> = (0..60).map(|seed| random_case(seed).0).collect();
    assert_verilog_equals_rust(&cases, "icarus");
    assert_verilog_equals_rust(&cases[..4], "verilator");
    let scratch = Scratch::new();
    let file = scratch.write("random.v", cases[0].circuit.verilog("random").unwrap());
    lint(&scratch.path(""), "random", &[file]);
}
