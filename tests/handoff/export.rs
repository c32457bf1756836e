//! The export folder.

use crate::layer;
use crate::support::{Scratch, check_export_in, dsppack, json, refused, strings};
use serde_json::json;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// Every file below a folder.
fn contents(root: impl AsRef<Path>) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(root).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.file_type().unwrap().is_dir() {
            files.extend(contents(entry.path()).into_iter().map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
        } else {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

#[test]
fn without_an_argument_export_hands_off_the_demo_for_the_board() {
    let scratch = Scratch::new();
    let assert = assert_cmd::Command::new(env!("CARGO_BIN_EXE_export")).current_dir(scratch.dir()).assert().success();
    assert!(
        String::from_utf8_lossy(&assert.get_output().stdout)
            .contains("vivado -mode batch -source export/demo/build.tcl")
    );
    let files = contents(scratch.path("export/demo"));
    let manifest: serde_json::Value = serde_json::from_slice(&files["manifest.json"]).unwrap();
    assert_eq!(
        (&manifest["format"], &manifest["kind"], &manifest["board"]["top"]),
        (&json!(2), &json!("conv"), &json!("zcu104_top"))
    );
    assert_eq!((&manifest["input"]["shape"], &manifest["input"]["type"]), (&json!([64, 96, 3]), &json!("u4")));
    assert_eq!(manifest["ports"][0], json!({"name": "aclk", "direction": "in", "width": 1, "signed": false}));
    let lists =
        [&manifest["rtl"], &manifest["sim"], &manifest["xdc"], &manifest["board"]["rtl"], &manifest["board"]["xdc"]];
    for path in lists.map(strings).concat().iter().map(String::as_str).chain([
        "build.tcl",
        "program.tcl",
        "ooc.tcl",
        "tb/demo_tb.v",
    ]) {
        assert!(files.contains_key(path), "{path}");
    }
    json(&["export", "--out", &scratch.path("again")]);
    assert!(files == contents(scratch.path("again")), "two exports differ");
}

#[test]
fn the_design_in_an_export_gives_the_same_verilog() {
    let scratch = Scratch::new();
    for preset in json(&["presets"])["presets"].as_array().unwrap() {
        let name = preset["name"].as_str().unwrap();
        let first = scratch.path(&format!("{name}-1"));
        let second = scratch.path(&format!("{name}-2"));
        json(&["export", name, "--out", &first]);
        json(&["export", &format!("{first}/design/design.toml"), "--out", &second]);
        assert!(contents(format!("{first}/rtl")) == contents(format!("{second}/rtl")), "{name}");
    }
}

#[test]
fn an_export_replaces_its_own_files_and_keeps_all_others() {
    for from_inside in [false, true] {
        let scratch = Scratch::new();
        let out = scratch.path("out");
        json(&["export", "int4", "--out", &out]);
        fs::create_dir_all(scratch.path("out/runs/empty")).unwrap();
        for path in ["out/notes.txt", "out/rtl/mine.v", "out/runs/log", "out/ooc.tcl"] {
            scratch.write(path, path);
        }
        let (folder, to) = if from_inside { (out.as_str(), ".") } else { (env!("CARGO_MANIFEST_DIR"), out.as_str()) };
        dsppack().current_dir(folder).args(["export", "add-4x12", "--out", to]).assert().success();

        json(&["export", "add-4x12", "--out", &scratch.path("fresh")]);
        let mut expected = contents(scratch.path("fresh"));
        expected
            .extend(["notes.txt", "rtl/mine.v", "runs/log"].map(|path| (path.into(), format!("out/{path}").into())));
        expected.insert("ooc.tcl.edited-1".into(), b"out/ooc.tcl".into());
        assert_eq!(contents(&out).keys().collect::<Vec<_>>(), expected.keys().collect::<Vec<_>>());
        assert!(contents(&out) == expected && Path::new(&scratch.path("out/runs/empty")).is_dir());
        assert_eq!(fs::read_dir(scratch.dir()).unwrap().count(), 2, "something is left beside the export");
    }
}

#[test]
fn a_refused_export_changes_nothing() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    let theirs = scratch.path("theirs");
    json(&["export", "int4", "--out", &out]);
    fs::create_dir(&theirs).unwrap();
    scratch.write("theirs/ooc.tcl", "mine");
    let unknown = scratch.write("bad.toml", "kind = 'adder'\nwidths = [9]\ncolour = 1");
    let file = scratch.write("file", "");
    let before = contents(scratch.dir());
    refused(&["export", &unknown, "--out", &out], &["bad.toml", "colour"]);
    refused(&["export", "int4", "--board", "zcu104", "--out", &out], &["conv or snn", "multiplier"]);
    refused(&["export", "int4", "--baud", "9600", "--out", &out], &["--baud"]);
    refused(&["export", "--clock-mhz", "nan", "--out", &out], &["--clock-mhz"]);
    refused(&["export", "int4", "--out", &theirs], &["ooc.tcl", "in the way"]);
    refused(&["export", "int4", "--out", &file], &["not a folder"]);
    assert!(contents(scratch.dir()) == before);
}

/// A limit on the size of files stands for a full disk. It lets the first files through, and stops the DSP's model.
#[test]
#[cfg(unix)]
fn an_export_that_cannot_be_written_leaves_the_earlier_one_whole() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    json(&["export", "int4", "--out", &out]);
    scratch.write("out/ooc.tcl", "edited");
    let before = contents(scratch.dir());
    let limited = r#"trap '' XFSZ; ulimit -f 16; exec "$0" export add-4x12 --out "$1""#;
    for (folder, to) in [(scratch.path(""), "out"), (out, "."), (scratch.path(""), "first")] {
        let mut shell = assert_cmd::Command::new("sh");
        let assert =
            shell.current_dir(folder).args(["-c", limited, env!("CARGO_BIN_EXE_dsppack"), to]).assert().code(2);
        assert!(String::from_utf8_lossy(&assert.get_output().stderr).contains("cannot write"), "{to}");
        assert!(contents(scratch.dir()) == before, "{to}");
    }
}

#[test]
fn a_manifest_cannot_make_export_delete_outside_its_folder() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    let outside = scratch.write("outside.txt", "kept");
    let mut manifest = json(&["export", "int4", "--out", &out]);
    for path in ["../outside.txt", &outside] {
        manifest["files"][path] = json!("00000000");
    }
    scratch.write("out/manifest.json", manifest.to_string());
    dsppack().current_dir(&out).args(["export", "int4", "--out", "."]).assert().success();
    assert_eq!(
        contents(scratch.dir()).keys().filter(|path| path.contains("outside")).collect::<Vec<_>>(),
        ["outside.txt"]
    );
    manifest["format"] = json!(3);
    scratch.write("out/manifest.json", manifest.to_string());
    refused(&["verify", &out], &["format = 3"]);
}

#[test]
fn a_huge_frame_is_exported_without_vectors() {
    let scratch = Scratch::new();
    let manifest = json(&["export", "demo", "--input-size", "2160x3840", "--out", &scratch.path("out")]);
    assert!(manifest["testbench"].is_null() && contents(scratch.dir()).values().all(|bytes| bytes.len() < 1 << 20));
}

const NAMES: [(&str, &str); 8] = [
    ("module", "module_0"),
    ("3x3 [exec] $x", "m_3x3_exec_x"),
    ("aclk", "aclk_top"),
    ("DSP48E2", "DSP48E2_0"),
    ("zcu104_top", "zcu104_top"),
    ("Aux", "Aux_0"),
    ("com1", "com1_0"),
    ("größe", "gr_e"),
];

#[test]
fn any_file_name_gives_a_legal_top() {
    let scratch = Scratch::new();
    for (name, top) in NAMES {
        let manifest = json(&[
            "export",
            &layer::design(&scratch, name, 1, "").0,
            "--board",
            "zcu104",
            "--out",
            &scratch.path(top),
        ]);
        assert_eq!(manifest["top"], top);
        assert_ne!(manifest["board"]["top"], top);
    }
}

/// A network named `s` whose nodes are named after other modules of its export, or make a keyword with that name.
fn awkward_network(scratch: &Scratch) -> String {
    let names = ["tb", "IP", "axi", "Array", "Stream_In", "always", "conv", "CONV", "registers", "con"];
    let conv = |(input, name): (usize, &&str)| {
        let weights = [[[[input as i64 % 2 - 2]]]];
        format!("{{ name = '{name}', operation = 'conv', inputs = [{input}], w = 's2', weights = {weights:?} }},\n")
    };
    let nodes: String = names.iter().enumerate().map(conv).collect();
    let end = "element = 'int32', layout = { axes = [0], shape = [2], view = [2] }, preprocessing = [], \
               offset = [0.0], scale = [1.0]";
    let input = "{ name = 'x', operation = 'input', shape = [1, 2, 1], codes = [0, 3] }";
    let graph =
        format!("input = {{ tensor = 'x', {end} }}\noutput = {{ tensor = 'y', {end} }}\nnodes = [{input},\n{nodes}]");
    scratch.write("graph.toml", graph);
    scratch.write("s.toml", "kind = 'network'\ngraph = 'graph.toml'\ndsps = 10")
}

#[test]
fn no_two_modules_or_files_have_one_name_in_any_case() {
    let scratch = Scratch::new();
    let manifest =
        json(&["export", &awkward_network(&scratch), "--board", "zcu104-pynq", "--out", &scratch.path("out")]);
    let top = manifest["top"].as_str().unwrap();
    assert_eq!([&manifest["ip"]["top"], &manifest["board"]["top"]], [&format!("{top}_ip"), &format!("{top}_axi")]);
    let files = contents(scratch.path("out"));
    let mut names: Vec<String> =
        files.keys().filter_map(|path| path.rsplit('/').next()).map(str::to_lowercase).collect();
    names.sort();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{names:?}");
    assert!(!names.contains(&"s_always.v".into()));
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn a_network_of_awkward_names_lints_and_runs() {
    let scratch = Scratch::new();
    check_export_in(&awkward_network(&scratch), &["icarus"]);
}

#[test]
#[ignore = "needs Icarus and Verilator"]
fn exports_of_awkward_names_lint_and_run() {
    let scratch = Scratch::new();
    NAMES.iter().for_each(|(name, _)| check_export_in(&layer::design(&scratch, name, 1, "").0, &["icarus"]));
}

#[test]
#[ignore = "needs Icarus"]
fn the_exported_testbench_passes_and_can_fail() {
    let scratch = Scratch::new();
    for design in ["int4".into(), layer::design(&scratch, "small", 1, "reloadable = true").0] {
        let out = scratch.path("out");
        let manifest = json(&["export", &design, "--out", &out]);
        let run = || {
            let files = [
                strings(&manifest["rtl"]),
                strings(&manifest["sim"]),
                vec![manifest["testbench"].as_str().unwrap().into()],
            ];
            assert_cmd::Command::new("iverilog").current_dir(&out).args(files.concat()).assert().success();
            String::from_utf8(assert_cmd::Command::new("vvp").current_dir(&out).arg("a.out").output().unwrap().stdout)
                .unwrap()
        };
        assert!(run().starts_with("PASS: "), "{design}");
        layer::damage(&out, ".CARRYIN(1'b0)", ".CARRYIN(1'b1)");
        assert!(run().starts_with("FAIL: "), "{design}");
    }
}

#[test]
#[cfg(unix)]
fn a_killed_exports_hidden_folder_is_cleared_and_a_running_ones_is_not() {
    for is_first_export in [true, false] {
        let scratch = Scratch::new();
        let out = scratch.path("out");
        if !is_first_export {
            json(&["export", "int4", "--out", &out]);
        }
        for folder in [".dsppack-killed", ".dsppack-active", ".dsppack-of-the-user"] {
            fs::create_dir_all(scratch.path(&format!("{folder}/export/rtl"))).unwrap();
            scratch.write(&format!("{folder}/export/rtl/half.v"), "module");
        }
        let running_export = fs::File::open(scratch.path(".dsppack-active")).unwrap();
        running_export.lock().unwrap();
        json(&["export", "int4", "--out", &out]);
        let mut left: Vec<_> = fs::read_dir(scratch.dir()).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        left.sort();
        assert_eq!(left, [".dsppack-active", ".dsppack-of-the-user", "out"]);
    }
}

#[test]
fn a_write_protected_export_is_not_replaced() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    json(&["export", "int4", "--out", &out]);
    let before = contents(scratch.dir());
    for part in ["out", "out/rtl", "out/rtl/int4.v", "out/manifest.json"] {
        let path = scratch.path(part);
        let writable = fs::metadata(&path).unwrap().permissions();
        let mut protected = writable.clone();
        protected.set_readonly(true);
        fs::set_permissions(&path, protected).unwrap();
        refused(&["export", "add-4x12", "--out", &out], &[part, "write-protected"]);
        fs::set_permissions(&path, writable).unwrap();
        assert!(contents(scratch.dir()) == before, "{part}");
    }
}
