//! The estimates of small circuits beside what yosys counts. They share one run of yosys, which is slow to start.

use crate::Area;
use crate::hdl::{Builder, Choice, Circuit, Counter, WideRam, index_bits};
use crate::layers::rescale::rom::{Rom, Storage};
use crate::layers::{add, combine, concat, interpolate, pool, rearrange, rescale, snn, top};
use crate::stream::{self, Buffer, Fork, Repack, Words};
use crate::target::{BLOCK_RAMS_PER_ULTRA_RAM, MemoryShape, MemoryStyle, Resources};

/// How far an estimate may be from yosys, as a share of what yosys counts.
const TOLERANCE: f64 = 0.25;
/// The deepest logic, in LUTs.
const MAX_DEPTH: usize = 4;
/// The slowest path, in estimated nanoseconds at speed grade -2.
const MAX_NS: f64 = 2.1;

/// A circuit with its estimate.
pub(in crate::layers) struct Estimated {
    /// Says which case failed.
    pub label: String,
    pub circuit: Circuit,
    pub estimate: Resources,
}

/// Each estimate is near what yosys counts, and the logic is shallow and fast.
pub(in crate::layers) fn assert_estimates(cases: impl IntoIterator<Item = impl Into<Estimated>>) {
    let cases: Vec<Estimated> = cases.into_iter().map(Into::into).collect();
    let areas = Area::of(&cases.iter().map(|case| &case.circuit).collect::<Vec<_>>()).unwrap();
    let mut faults = Vec::new();
    for (Estimated { label, estimate, .. }, area) in cases.iter().zip(areas) {
        let rams = estimate.brams + BLOCK_RAMS_PER_ULTRA_RAM * estimate.urams;
        let figures = [(estimate.luts, area.luts as f64), (estimate.ffs, area.ffs as f64), (rams, area.brams)];
        let is_near = figures.iter().all(|(estimated, counted)| (estimated - counted).abs() <= TOLERANCE * counted);
        let line = format!("{label}: LUTs, FFs and BRAMs (estimated, counted) {figures:.1?}, depth {}", area.depth);
        println!("{line}");
        if let Some(path) = area.clock.as_ref().and_then(|clock| clock.slowest_paths.first()) {
            println!("  {} ns from {} to {}", path.ns, path.from, path.to);
            faults.extend((path.ns > MAX_NS).then(|| format!("{label}: {path:?}")));
        }
        if !is_near || area.depth > MAX_DEPTH || area.dsps != estimate.dsps {
            faults.push(line);
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

fn link_parts() -> Vec<Estimated> {
    let repack = |from, to| {
        let repack = Repack { from: Words { fields: from, run: 16 }, to: Words { fields: to, run: 16 }, value_bits: 4 };
        Estimated { label: format!("{repack:?}"), circuit: repack.circuit().unwrap(), estimate: repack.resources() }
    };
    let buffer = |width, depth| {
        let buffer = Buffer::new(width, depth);
        Estimated { label: format!("{buffer:?}"), circuit: buffer.circuit().unwrap(), estimate: buffer.resources() }
    };
    let fork = Fork { width: 8, branches: 3 };
    let fork = Estimated { label: format!("{fork:?}"), circuit: fork.circuit().unwrap(), estimate: fork.resources() };
    vec![repack(16, 2), repack(5, 3), buffer(8, 200), buffer(20, 1500), fork]
}

#[test]
#[ignore = "needs yosys"]
fn parts_are_as_small_as_estimated() {
    let stages = [
        pool::tests::estimated(),
        concat::tests::estimated(),
        rearrange::tests::estimated(),
        rescale::tests::estimated(),
        add::tests::estimated(),
        combine::tests::estimated(),
        interpolate::tests::estimated(),
        top::tests::estimated(),
    ];
    let stages = stages.into_iter().flatten().map(Estimated::from);
    assert_estimates(stages.chain(link_parts()).chain([snn::tests::estimated()]));
}

#[test]
#[ignore = "needs yosys"]
fn ultra_ram_is_inferred_as_counted() {
    let tables = stream::tests::stored_table::estimated().into_iter();
    let tables = tables.map(|(circuit, estimate)| Estimated { label: "A table".into(), circuit, estimate });
    let buffer = |(depth, urams)| {
        let buffer = Buffer { width: 8, depth, style: MemoryStyle::Ultra };
        assert_eq!(buffer.resources().urams, urams);
        Estimated { label: format!("{buffer:?}"), circuit: buffer.circuit().unwrap(), estimate: buffer.resources() }
    };
    assert_estimates(tables.chain([(36_000, 1.0), (100_000, 3.0)].map(buffer)));
}

/// Left to itself, yosys would put a ROM of this size into block RAM.
#[test]
#[ignore = "needs yosys"]
fn a_deep_rom_that_is_planned_for_luts_lies_there() {
    const ROWS: usize = 480;
    let rom = Rom::new((0..ROWS as i64).map(|row| ((row * row * 2_654_435_761) >> 19) & 0xfffff));
    let mut b = Builder::new("constants", "clk");
    let address = b.input("address", index_bits(ROWS));
    let address = b.reg("address_1", &address);
    let row = rom.look_up(&mut b, "constants", &address, Storage::Luts);
    b.output("row", row.bits());
    let estimate = rom.resources(Storage::Luts) + Resources::ffs(2.0 * f64::from(index_bits(ROWS)));
    assert_estimates([Estimated { label: "A ROM".into(), circuit: b.finish().unwrap(), estimate }]);
}

/// It is built as a ring of results is.
#[test]
#[ignore = "needs yosys"]
fn a_choice_among_the_columns_of_a_wide_ram_is_fast() {
    const COLUMNS: usize = 4;
    const COLUMN_BITS: u32 = 1_400;
    let shape = MemoryShape::ram(COLUMNS * COLUMN_BITS as usize, 16);
    let mut b = Builder::new("columns", "clk");
    let [reset, coming, column] = [("reset", 1), ("coming", 1), ("column", 2)].map(|(name, bits)| b.input(name, bits));
    let [address, data] = [("address", 4), ("data", shape.width as u32)].map(|(name, bits)| b.input(name, bits));
    let ram = WideRam::new(&mut b, "columns", data.width(), shape.depth, MemoryStyle::Distributed);
    let write = b.reg("write", &coming);
    let head = Counter::new(&mut b, "head", shape.depth, &write, &reset);
    ram.write(&mut b, &head.value, &data, &write);
    let columns = ram.read_pipelined(&mut b, &address).fields(COLUMN_BITS);
    let chosen = Choice::unregistered(&mut b, "column", &column, &columns);
    let chosen = b.reg("chosen", &chosen);
    b.output("word", &chosen);
    let estimate = shape.resources_in(MemoryStyle::Distributed) + Choice::new(COLUMNS).resources(COLUMN_BITS);
    assert_estimates([Estimated { label: "A wide RAM".into(), circuit: b.finish().unwrap(), estimate }]);
}
