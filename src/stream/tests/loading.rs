//! A load's way to a table in UltraRAM, three modules down.

use crate::hdl::{Builder, Circuit, Component, Expr, MemoryStyle};
use crate::model::{OperandType, StreamFormat, StreamWidth};
use crate::stream::{AxiStream, Fifo, Load, Opened, Shell, Table, Tables, Wiring, WithTables, Words};

const ROWS: usize = 4;
const ADDRESS_BITS: u32 = 2;
/// A row takes two words of a load.
const DEEP_BITS: u32 = 40;
const TOP_BITS: u32 = 8;

/// The tables' values in one row. `set` tells one set of contents from another.
fn deep_value(set: i64, row: usize) -> i64 {
    (set << 33) + row as i64
}

fn top_value(set: i64, row: usize) -> i64 {
    10 * set + row as i64
}

/// A module that gives `row` for `address`, from a table `levels` modules further down.
fn nested(set: i64, levels: usize) -> WithTables {
    let mut b = Builder::new(&format!("level{levels}"), "clk");
    let address = b.input("address", ADDRESS_BITS);
    let mut tables = Tables::new(false);
    let row = if levels == 0 {
        let table = Table::new(&[DEEP_BITS], ROWS, |row, _| deep_value(set, row));
        tables.read_in(&mut b, "deep", &table, &address, MemoryStyle::Ultra)
    } else {
        instance(&mut b, &mut tables, nested(set, levels - 1), &address)
    };
    b.output("row", &row);
    let tables = tables.finish(&mut b).unwrap();
    WithTables { circuit: b.finish().unwrap(), tables }
}

fn instance(b: &mut Builder, tables: &mut Tables, inner: WithTables, address: &Expr) -> Expr {
    let bus = tables.include(b, "inner", &inner.tables);
    Wiring::new("inner", &inner.circuit).input("address", address).inputs(bus).place(b).get("row")
}

/// A design whose frame is one address, for which it gives the rows of both tables.
fn design(set: i64) -> (Circuit, Load) {
    let format = |bits| StreamFormat::new(vec![1], OperandType::new(bits, false).unwrap(), StreamWidth::default(), 1);
    let words = Words { fields: 1, run: 1 };
    let mut builder = Builder::new("lookup", "aclk");
    let b = &mut builder;
    let stream = |bits| [AxiStream { format: format(bits).unwrap(), words }];
    let Opened { mut shell, mut inputs } = Shell::open(b, &stream(ADDRESS_BITS), true).unwrap();
    let input = inputs.remove(0);
    let top = shell.tables.read(b, "top", &Table::new(&[TOP_BITS], ROWS, |row, _| top_value(set, row)), &input.data);
    let deep = instance(b, &mut shell.tables, nested(set, 2), &input.data);
    let fifo = Fifo { latency: 1, spare: 0 }.build(b, "rows", &input.moves(), &Expr::concat([top, deep]), &shell.reset);
    input.take(b, &fifo.has_room);
    let load = shell.close(b, vec![fifo.output], &stream(TOP_BITS + DEEP_BITS), "").unwrap();
    (builder.finish().unwrap(), load.unwrap())
}

/// Offers the last row's address all the time, and `load` from the start. Returns the outputs of 60 cycles.
fn outputs(design: &mut Component, load: &[i64]) -> Vec<i64> {
    let set = |design: &mut Component, port: &str, value: i128| design.set(design.port(port).unwrap(), value);
    let get = |design: &mut Component, port: &str| design.get(design.port(port).unwrap());
    for (port, value) in
        [("aresetn", 1), ("m_axis_tready", 1), ("s_axis_tvalid", 1), ("s_axis_tdata", ROWS as i128 - 1)]
    {
        set(design, port, value);
    }
    let mut sent = 0;
    let mut outputs = Vec::new();
    for _ in 0..60 {
        set(design, "s_axis_weights_tvalid", (sent < load.len()).into());
        set(design, "s_axis_weights_tdata", load.get(sent).copied().unwrap_or(0).into());
        set(design, "s_axis_weights_tlast", (sent + 1 == load.len()).into());
        sent += usize::from(sent < load.len() && get(design, "s_axis_weights_tready") == 1);
        if get(design, "m_axis_tvalid") == 1 {
            outputs.push(get(design, "m_axis_tdata") as i64);
        }
        design.tick();
    }
    assert_eq!(get(design, "load_error"), 0);
    outputs.dedup();
    outputs
}

#[test]
fn no_frame_enters_before_the_first_load_and_none_meets_two_sets() {
    let expected = |set| deep_value(set, ROWS - 1) << TOP_BITS | top_value(set, ROWS - 1);
    let (circuit, first) = design(1);
    let (_, second) = design(2);
    assert_eq!(first.values[1..], [10, 11, 12, 13, 0, 2, 1, 2, 2, 2, 3, 2]);
    let design = &mut Component::new(&circuit).unwrap();
    assert!(outputs(design, &[]).is_empty());
    assert_eq!(outputs(design, &first.values), [expected(1)]);
    assert_eq!(outputs(design, &second.values), [expected(1), expected(2)]);
}
