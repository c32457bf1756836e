//! An export keeps its plan, and loads are made from it.

use crate::layer;
use crate::support::{Scratch, dsppack, json, refused};
use assert_cmd::Command;
use serde_json::{Value, json};
use std::fs;

/// Exports the small layer as a reloadable one, and returns the folder.
fn exported(scratch: &Scratch) -> String {
    let out = scratch.path("out");
    let manifest = json(&["export", &layer::design(scratch, "small", 1, "reloadable = true").0, "--out", &out]);
    assert_eq!(manifest["plan"], "design/plan.json");
    out
}

fn words_for(scratch: &Scratch, export: &str) -> Vec<u8> {
    let words = scratch.path("words.bin");
    json(&["weights", &layer::design(scratch, "new", 2, "").0, "--for", export, "--output", &words]);
    fs::read(words).unwrap()
}

fn edit(path: &str, change: impl Fn(String) -> String) {
    let before = fs::read_to_string(path).unwrap();
    let after = change(before.clone());
    assert_ne!(before, after, "{path}");
    fs::write(path, after).unwrap();
}

#[test]
fn the_stored_plan_decides_the_words_and_not_a_new_search() {
    let scratch = Scratch::new();
    let out = exported(&scratch);
    let words = words_for(&scratch, &out);

    // With this budget a search would choose another plan, as a retuned planner might.
    let design = format!("{out}/design/design.toml");
    edit(&design, |text| text.replace("dsps = 3", "dsps = 18"));
    let searched = json(&["export", &design, "--out", &scratch.path("searched")]);
    assert!(searched["dsps"].as_u64().unwrap() > 3);
    assert_eq!(words_for(&scratch, &out), words);

    edit(&format!("{out}/manifest.json"), |text| text.replace("A network of", "Reworded:"));
    edit(&format!("{out}/design/plan.json"), |text| format!("\u{feff}{}", text.replace('\n', "\r\n")));
    assert_eq!(words_for(&scratch, &out), words);
}

#[test]
fn a_damaged_edited_or_lost_plan_is_refused() {
    let scratch = Scratch::new();
    let out = exported(&scratch);
    let retrained = layer::design(&scratch, "new", 2, "").0;
    let words = scratch.path("words.bin");
    let is_refused = |why: &str| {
        refused(&["weights", &retrained, "--for", &out, "--output", &words], &["plan.json", why]);
        refused(&["verify", &out], &["plan.json", why]);
    };
    let path = format!("{out}/design/plan.json");
    let plan = fs::read_to_string(&path).unwrap();
    for damaged in [&plan[..plan.len() / 2], "", &plan.replacen('1', "2", 1)] {
        fs::write(&path, damaged).unwrap();
        is_refused("damaged or edited");
    }

    // A plan that another version wrote has the right checksum.
    let foreign = r#"{"conv": {"novelty": 1}}"#;
    fs::write(&path, foreign).unwrap();
    edit(&format!("{out}/manifest.json"), |text| {
        let mut manifest: Value = serde_json::from_str(&text).unwrap();
        let checksum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(foreign.as_bytes());
        manifest["files"]["design/plan.json"] = json!(format!("{checksum:08x}"));
        manifest.to_string()
    });
    is_refused("cannot read the plan");
    fs::remove_file(&path).unwrap();
    is_refused("export the design again");
    assert!(!fs::exists(&words).unwrap());
}

#[test]
fn a_design_that_computes_something_else_is_refused_by_its_key() {
    let scratch = Scratch::new();
    let out = exported(&scratch);
    scratch.npy("bias.npy", &[2], &[1, 2]);
    scratch.npy("thresholds.npy", &[2, 1], &[1, 2]);
    let cases = [
        ("stride = 2", "stride is [2,2], and the hardware was built for [1,1]"),
        ("dilation = 2", "dilation is [2,2]"),
        ("pad_value = 3", "pad_value is 3"),
        ("bias = 'bias.npy'", "it has the node bias, and the hardware does not"),
        ("thresholds = 'thresholds.npy'", "it has the node thresholds"),
    ];
    let words = scratch.path("words.bin");
    for (key, why) in cases {
        let other = layer::design(&scratch, "other", 2, key).0;
        refused(&["weights", &other, "--for", &out, "--output", &words], &["other.toml", "does not suit", why]);
    }
    refused(&["weights", "snn", "--for", &out, "--output", &words], &["its kind is snn, not conv"]);

    let built_otherwise = layer::design(&scratch, "other", 2, "prefer = 'dsp'\nalgorithm = 'auto'").0;
    json(&["weights", &built_otherwise, "--dsps", "40", "--for", &out, "--output", &words]);
    assert_eq!(fs::read(&words).unwrap(), words_for(&scratch, &out));
}

#[test]
fn a_load_starts_with_an_id_that_follows_the_layout_and_not_the_numbers() {
    let scratch = Scratch::new();
    let id = |seed: u64, keys: &str, dsps: &str| {
        let design = layer::design(&scratch, &format!("layer{seed}"), seed, keys).0;
        let manifest = json(&["export", &design, "--reloadable", "--dsps", dsps, "--out", &scratch.path("out")]);
        json(&["weights", &scratch.path("out"), "--output", &scratch.path("words.bin")]);
        let first_word = u32::from_le_bytes(*fs::read(scratch.path("words.bin")).unwrap().first_chunk().unwrap());
        assert_eq!(manifest["weights"]["layout_id"], first_word);
        first_word
    };
    let own = id(1, "", "3");
    assert_eq!(id(2, "", "3"), own);
    assert_ne!(id(1, "", "18"), own);
    assert_ne!(id(1, "dilation = [2, 1]", "3"), own);
}

#[test]
#[ignore = "needs Icarus"]
fn a_load_of_the_right_length_for_another_plan_raises_load_error() {
    let scratch = Scratch::new();
    let out = exported(&scratch);
    let other = scratch.path("other");
    json(&["export", &format!("{out}/design/design.toml"), "--dsps", "18", "--out", &other]);
    Command::new("sh").current_dir(&out).args(["-c", "iverilog tb/*.v rtl/*.v sim/*.v"]).assert().success();
    let verdict = || String::from_utf8(Command::new("vvp").current_dir(&out).arg("a.out").output().unwrap().stdout);
    assert!(verdict().unwrap().starts_with("PASS: "));

    // Each line is tlast and a word. The other plan's words take the place of this one's, as far as they reach.
    let foreign = fs::read_to_string(format!("{other}/tb/weights.hex")).unwrap();
    edit(&format!("{out}/tb/weights.hex"), |own| {
        own.lines()
            .zip(foreign.lines().cycle())
            .map(|(own, foreign)| format!("{}{}\n", &own[..2], &foreign[2..]))
            .collect()
    });
    assert!(verdict().unwrap().starts_with("FAIL: load_error is set"));
}

#[test]
fn two_designs_of_one_name_do_not_replace_each_other_by_default() {
    let scratch = Scratch::new();
    let write = |folder: &str, threshold: u32| {
        fs::create_dir_all(scratch.path(folder)).unwrap();
        scratch.npy(&format!("{folder}/w.npy"), &[1, 2], &[3, 4]);
        let keys = format!("kind = 'snn'\nw = 's4'\nweights = 'w.npy'\nsteps = 2\ndsps = 1\nthreshold = {threshold}");
        scratch.write(&format!("{folder}/model.toml"), keys)
    };
    let export = |arguments: &[&str], status: i32, threshold: u32| {
        let assert = dsppack().current_dir(scratch.dir()).arg("export").args(arguments).assert().code(status);
        let stored = fs::read_to_string(scratch.path("export/model/design/design.toml")).unwrap();
        assert!(stored.contains(&format!("threshold = {threshold}")), "{arguments:?}");
        String::from_utf8_lossy(&assert.get_output().stderr).into_owned()
    };
    write("a", 1);
    write("b", 2);
    export(&["a/model.toml"], 0, 1);
    assert!(export(&["b/model.toml"], 2, 1).contains("holds the export of a/model.toml"));
    export(&[&write("a", 3)], 0, 3);
    export(&["export/model", "--clock-mhz", "100"], 0, 3);
    export(&["b/model.toml"], 2, 3);
    export(&[&write("copy", 3)], 0, 3);
    export(&["b/model.toml", "--out", "export/model"], 0, 2);
    export(&["a/model.toml"], 2, 2);
}
