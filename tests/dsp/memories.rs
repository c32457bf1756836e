//! Large memories: their banks, their initial contents, and UltraRAM.

use crate::verilog::{Case, assert_verilog_equals_rust};
use dsp_packing::Area;
use dsp_packing::hdl::{Builder, Circuit, MemoryStyle, Next};
use fastrand::Rng;

/// Each array that `text` declares, as its width and its depth.
fn arrays(text: &str) -> Vec<(usize, usize)> {
    let size = |line: &str| {
        let (top_bit, rest) = line.split_once("reg [")?.1.split_once(":0] ")?;
        let last_row = rest.split_once(" [0:")?.1.strip_suffix("];")?;
        Some((top_bit.parse::<usize>().ok()? + 1, last_row.parse::<usize>().ok()? + 1))
    };
    text.lines().filter_map(size).collect()
}

/// A RAM of rows of 50-bit fields, with a write across the last two fields. It shows those fields and the first.
fn ram(fields: usize, depth: usize) -> Circuit {
    let mut b = Builder::new("store", "clk");
    let content = |row: usize, field: usize| (row as i64 * 1021 + field as i64).wrapping_mul(0x0123_4567_89ab_cdef);
    let ram = b.rom("ram", &vec![50; fields], depth, MemoryStyle::Block, content);
    let address = b.input("address", ram.address_bits());
    let data = b.input("data", 70);
    let [write, read, clear] = ["write", "read", "clear"].map(|name| b.input(name, 1));
    let last_two = 50 * (fields as u32 - 2);
    b.write(&ram, &address, last_two + 5, &data, &write);
    let row = b.register("row", Next::to(&ram.read(&address)).when(&read).reset(&clear, 7));
    b.output("first", &row.slice(0, 50));
    b.output("last", &row.slice(last_two, 100));
    b.finish().unwrap()
}

#[test]
fn no_array_is_past_a_million_bits_and_each_is_filled_by_one_block() {
    let text = ram(6, 4608).verilog("store").unwrap();
    assert_eq!(arrays(&text), [(216, 4096), (84, 4096), (300, 512)]);
    assert_eq!(text.matches("initial").count(), 3);
    assert!(!text.contains("$readmemh"));
}

#[test]
fn a_memory_whose_read_feeds_logic_is_one_bank() {
    let mut b = Builder::new("store", "clk");
    let ram = b.memory("ram", 64, 4608, MemoryStyle::Block);
    let address = b.input("address", ram.address_bits());
    let low = b.reg("low", &ram.read(&address).slice(0, 8));
    b.output("q", &low);
    assert_eq!(arrays(&b.finish().unwrap().verilog("store").unwrap()), [(64, 8192)]);
}

#[test]
fn an_ultra_ram_refuses_initial_contents() {
    let mut b = Builder::new("store", "clk");
    b.rom("weights", &[8], 4096, MemoryStyle::Ultra, |_, _| 1);
    assert!(b.finish().unwrap_err().to_string().contains("weights is an UltraRAM, which has no initial contents"));
}

#[test]
#[ignore = "needs Icarus"]
fn banks_behave_as_the_one_memory_that_they_stand_for() {
    let case = |(fields, depth): (usize, usize)| {
        let rng = &mut Rng::with_seed(depth as u64);
        let ends = (0..=depth).step_by(512).flat_map(|row| [row.max(1) - 1, row.min(depth - 1)]);
        let addresses: Vec<usize> = ends.chain([depth - 1]).collect();
        let mut row = |_| {
            let controls = [rng.bool(), rng.u8(..4) != 0, rng.u8(..20) == 0].map(u128::from);
            [&[*rng.choice(&addresses).unwrap() as u128, rng.u128(..1 << 70)], &controls[..]].concat()
        };
        Case { circuit: ram(fields, depth), idle: 0, rows: (0..400).map(&mut row).collect() }
    };
    assert_verilog_equals_rust(&[(6, 4608), (5, 3500), (2, 700)].map(case), "icarus");
}

#[test]
#[ignore = "needs yosys"]
fn banks_become_the_rams_of_their_style() {
    let circuit = |style, depth| {
        let mut b = Builder::new("store", "clk");
        let ram = b.memory("ram", 72, depth, style);
        let [from, to] = ["from", "to"].map(|name| b.input(name, ram.address_bits()));
        let data = b.input("data", 72);
        let [write, read] = ["write", "read"].map(|name| b.input(name, 1));
        b.write(&ram, &to, 0, &data, &write);
        let row = b.register("row", Next::to(&ram.read(&from)).when(&read));
        b.output("q", &row);
        b.finish().unwrap()
    };
    let areas = Area::of(&[&circuit(MemoryStyle::Block, 2500), &circuit(MemoryStyle::Ultra, 12_000)]).unwrap();
    assert_eq!(areas[0].brams, 5.0);
    assert_eq!(areas[1].cells["URAM288"], 3);
    assert!(areas.iter().all(|area| area.depth <= 2), "{areas:?}");
}
