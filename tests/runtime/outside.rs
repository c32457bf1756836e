//! The exported blocks, in the outside tools.

use crate::drive::toml;
use crate::support::{Scratch, check_export, check_export_in, json};

#[test]
#[ignore = "needs Icarus and Verilator"]
fn each_kind_runs_in_both_simulators() {
    ["switchable-4", "constants-3", "table-8"].into_iter().for_each(check_export);
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn no_result_is_ever_x() {
    let scratch = Scratch::new();
    let designs = [
        scratch.write("unused.toml", crate::switchable::design(&["u8 x s8 s8", "s8 x s8", "u4 u4 x s4 s4"])),
        scratch.write("wiring.toml", toml("multiplier", "a = ['s8']; constants = [0, 1, -4]")),
        scratch.write("mirrored.toml", toml("multiplier", "a = ['s4', 'u4']; constants = [89, -89, 7, -7, -1, 0]")),
        scratch.write("outer.toml", toml("multiplier", "a = 's4'; w = 's4'; correction = 'table'")),
    ];
    for design in designs.iter().map(String::as_str).chain(["switchable-2", "constants-2", "table-6"]) {
        check_export_in(design, &["icarus"]);
    }
}

#[test]
#[ignore = "needs yosys"]
fn the_presets_keep_to_their_luts() {
    for (name, most) in
        [("switchable-2", 20), ("switchable-4", 70), ("constants-2", 8), ("constants-3", 8), ("table-8", 250)]
    {
        let area = json(&["synth", name]);
        assert_eq!((&area["dsps"], &area["registered"]), (&1.into(), &true.into()), "{name}");
        assert!(area["luts"].as_u64().unwrap() <= most, "{name}: {area}");
    }
}
