//! Tables of any shape in each kind of memory.

use crate::hdl::{Builder, Component, MemoryStyle, index_bits};
use crate::stream::{StoredTable, Table, Tables, WithTables};
use crate::target::{MemoryShape, Paging, Resources, Scarcity};
use fastrand::Rng;

/// The bits of a row are these fields, and one for the rest.
const FIELD_BITS: u32 = 50;

fn widths(stored: StoredTable) -> Vec<u32> {
    let width = stored.shape.width as u32;
    (0..width).step_by(FIELD_BITS as usize).map(|first| FIELD_BITS.min(width - first)).collect()
}

fn value(row: usize, field: usize) -> i64 {
    Rng::with_seed((row * 100 + field) as u64).i64(0..)
}

/// A module that gives `field_0`… for `address`.
fn lookup(stored: StoredTable) -> WithTables {
    let mut b = Builder::new("lookup", "clk");
    let address = b.input("address", index_bits(stored.shape.depth));
    let mut tables = Tables::new(stored.shape.written);
    let table = Table::new(&widths(stored), stored.shape.depth, value);
    let row = stored.read(&mut b, &mut tables, "rows", &table, &address);
    for (field, bits) in widths(stored).into_iter().enumerate() {
        b.output(&format!("field_{field}"), &row.slice(field as u32 * FIELD_BITS, bits));
    }
    tables.close(b).unwrap()
}

fn in_ultra_ram(width: usize, depth: usize, paging: Paging) -> StoredTable {
    StoredTable { shape: MemoryShape::rom(width, depth), style: MemoryStyle::Ultra, paging }
}

fn in_block_ram(shape: MemoryShape) -> StoredTable {
    StoredTable { shape, style: MemoryStyle::Block, paging: Paging::default() }
}

/// Loads the table, where it has a load. It must then give its rows, and take the RAM that was counted.
fn check(stored: StoredTable, rng: &mut Rng) {
    let WithTables { circuit, tables } = lookup(stored);
    let built: Resources = circuit.memories().iter().map(|memory| memory.shape.resources_in(memory.style)).sum();
    assert_eq!([built.brams, built.urams], [stored.resources().brams, stored.resources().urams], "{stored:?}");

    let mut component = Component::new(&circuit).unwrap();
    if !tables.words.is_empty() {
        let [word, valid] = ["load_word", "load_valid"].map(|name| component.port(name).unwrap());
        let waiting = std::iter::repeat_n(None, tables.latency as usize);
        for offered in tables.words.iter().map(Some).chain(waiting) {
            component.set(word, offered.copied().unwrap_or(0).into());
            component.set(valid, offered.is_some().into());
            component.tick();
        }
    }
    let port = |name: &str| component.port(name).unwrap();
    let address = port("address");
    let fields: Vec<_> = (0..widths(stored).len()).map(|field| port(&format!("field_{field}"))).collect();
    let depth = stored.shape.depth;
    let rows: Vec<usize> = [depth - 1, 0].into_iter().chain((0..200).map(|_| rng.usize(..depth))).collect();
    for (cycle, &row) in rows.iter().enumerate() {
        component.set(address, row as i128);
        component.tick();
        let Some(asked) = (cycle + 1).checked_sub(stored.latency() as usize) else { continue };
        for (field, bits) in widths(stored).into_iter().enumerate() {
            let expected = value(rows[asked], field) & ((1 << bits) - 1);
            assert_eq!(component.get(fields[field]), i128::from(expected), "{stored:?}, row {}", rows[asked]);
        }
    }
}

#[test]
fn a_table_in_ultra_ram_gives_its_rows_and_takes_the_ram_that_was_counted() {
    for (seed, paging) in (0..).zip(Paging::all().chain(Paging::all()).chain(Paging::all())) {
        let rng = &mut Rng::with_seed(seed);
        let [width, depth] = [[400, 2600], [60, 9000], [7, 80_000]][seed as usize / 8].map(|most| rng.usize(1..most));
        let mut stored = in_ultra_ram(width, depth, paging);
        stored.shape.written = rng.bool();
        check(stored, rng);
    }
}

#[test]
fn a_deep_table_in_block_ram_gives_its_rows_and_takes_the_ram_that_was_counted() {
    for [width, depth] in [[9, 16_384], [9, 16_385], [300, 17_000], [5, 90_000]] {
        for written in [false, true] {
            check(in_block_ram(MemoryShape { width, depth, written }), &mut Rng::with_seed(1));
        }
    }
}

/// It has so many LUTs that each of its memories has its own address.
fn in_many_luts() -> StoredTable {
    StoredTable { shape: MemoryShape::ram(2880, 64), style: MemoryStyle::Distributed, paging: Paging::default() }
}

#[test]
fn a_table_in_many_luts_gives_the_rows_that_were_loaded() {
    check(in_many_luts(), &mut Rng::with_seed(1));
}

#[test]
fn pages_of_block_ram_load_in_the_order_of_the_whole_table() {
    let stored = in_block_ram(MemoryShape::ram(300, 17_000));
    let mut b = Builder::new("whole", "clk");
    let address = b.input("address", index_bits(stored.shape.depth));
    let mut tables = Tables::new(true);
    let table = Table::new(&widths(stored), stored.shape.depth, value);
    tables.read_in(&mut b, "rows", &table, &address, MemoryStyle::Block);
    assert!(tables.finish(&mut b).unwrap().words == lookup(stored).tables.words);
}

#[test]
fn tables_of_awkward_shapes_fill_their_ram() {
    for [width, depth] in [[16, 41_472], [576, 2048], [600, 2100], [100, 9000], [8, 200_000]] {
        let cost = |paging| {
            Scarcity::USUAL.cost(Resources { luts: 0.0, ffs: 0.0, ..in_ultra_ram(width, depth, paging).resources() })
        };
        let data = Resources { urams: (width * depth) as f64 / (72.0 * 4096.0), ..Resources::default() };
        let least = Paging::all().map(cost).fold(f64::MAX, f64::min);
        assert!(least <= 1.2 * data.cost(), "{width} x {depth}: {least} for {}", data.cost());
    }
}

/// Cases for yosys.
pub(crate) fn estimated() -> Vec<(crate::hdl::Circuit, Resources)> {
    let spilling = Paging { both_ports: false, spills_page: true, spills_columns: true };
    let both_ports = Paging { both_ports: true, ..Paging::default() };
    let cases = [in_ultra_ram(140, 2000, both_ports), in_ultra_ram(19, 16_900, spilling), in_many_luts()];
    let estimate = |stored: StoredTable| stored.resources() + Tables::writer_resources(&stored.loaded_memories());
    cases.map(|stored| (lookup(stored).circuit, estimate(stored))).into()
}
