use crate::support::{Scratch, json, refused};
use crate::{conv_of, fails};
use anyhow::Result;
use dsp_packing::input::{load, parse_toml, preset};
use dsp_packing::model::{Correction, Design, OperandType, Operands, Product, Spec};

pub const CONV: &str = "kind = 'conv'\na = 'u4'\nw = 's4'\nweights = 'w.npy'\ninput = [6, 7]\ndsps = 4\n";

/// `CONV` with these lines in the place of its own, beside weights of this shape.
fn conv(shape: &[usize], lines: &str) -> Result<Design> {
    let scratch = Scratch::new();
    scratch.npy("w.npy", shape, &vec![1; shape.iter().product()]);
    scratch.npy("wide.npy", &[1, 1, 1, 2], &[7, 8]);
    scratch.write("pair.toml", "kind = 'multiplier'\na = ['u4']\nw = ['s4', 's4']");
    let key = |line: &str| line.split(' ').next().map(String::from);
    let kept = CONV.lines().filter(|&line| lines.lines().all(|own| key(own) != key(line)));
    let lines: Vec<&str> = kept.chain(lines.lines().filter(|line| line.contains('='))).collect();
    load(scratch.write("layer.toml", lines.join("\n")))
}

#[test]
fn a_file_is_read_as_windows_saves_it() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("my data")).unwrap();
    scratch.npy("my data/w.npy", &[2, 1, 1, 1], &[-8, 7]);
    let text = CONV.replace("w.npy", "my data/w.npy") + "# café\n";
    let expected = load(scratch.write("layer.toml", &text)).unwrap();
    assert_eq!((expected.name.as_str(), conv_of(expected.clone()).weights.values()), ("layer", &[-8, 7][..]));

    let text = text.replace('\n', "\r\n").replace('/', "\\").replace("'u4'", "'U4'").replace("'conv'", "'Conv'");
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let latin = text.chars().map(|c| c as u8).collect();
    let wide = [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes)];
    for bytes in wide.into_iter().chain([marked.into(), latin, text.replace('\n', "").into()]) {
        assert_eq!(load(scratch.write("layer.toml", bytes)).unwrap(), expected);
    }
}

#[test]
fn words_are_read_in_either_case() {
    let text = "kind = 'MULTIPLIER'\nname = 'mine'\na = 'U4'\nconstants = [89, -75]\nproduct = 'Polynomial'\ncorrection = 'MR'";
    let Design { name, spec: Spec::Multiplier(spec), .. } = parse_toml(text, "other", ".").unwrap() else { panic!() };
    assert_eq!((name.as_str(), spec.product, spec.correction), ("mine", Product::Polynomial, Correction::Mr));
    assert_eq!(spec.a, Operands::Any(OperandType::new(4, false).unwrap()));
    assert_eq!(spec.w, Operands::Constants(vec![89, -75]));
    assert_eq!(preset("INT4").unwrap(), load("int4").unwrap());
}

#[test]
fn shorthands_mean_what_they_mean_in_pytorch() {
    let geometry = |shape: &[usize], lines| {
        let spec = conv_of(conv(shape, lines).unwrap());
        (spec.weights.shape().to_vec(), spec.input, spec.stride, spec.dilation, spec.padding)
    };
    let square = [2, 1, 3, 3];
    let line = [2, 1, 3];
    assert_eq!(geometry(&square, "stride = 2\npadding = 1"), (square.into(), [6, 7], [2, 2], [1, 1], [1; 4]));
    assert_eq!(geometry(&square, "dilation = [1, 2]\npadding = [1, 2]").4, [1, 2, 1, 2]);
    assert_eq!(
        geometry(&line, "input = [9]\nstride = 2\ndilation = [3]\npadding = [2, 0]"),
        (vec![2, 1, 1, 3], [1, 9], [1, 2], [1, 3], [0, 2, 0, 0])
    );
    assert_eq!(geometry(&line, "input = [9]\npadding = 1").4, [0, 1, 0, 1]);
    assert_eq!(geometry(&[2, 5], "input"), (vec![2, 5, 1, 1], [1, 1], [1, 1], [1, 1], [0; 4]));
}

#[test]
fn a_packing_is_a_preset_a_file_or_a_table() {
    let packing = |line| conv_of(conv(&[1; 4], line).unwrap()).packing.unwrap();
    assert_eq!(Spec::Multiplier(packing("packing = 'int4'")), preset("int4").unwrap().spec);
    assert_eq!(packing("packing = 'pair.toml'"), packing("packing = { a = ['u4'], w = ['s4', 's4'] }"));
}

#[test]
fn a_refusal_names_the_file_the_key_the_value_and_the_rule() {
    let cases: &[(&str, &[&str])] = &[
        ("pading = 1", &["unknown key pading", "did you mean padding?"]),
        ("weights\nweigths = 'w.npy'", &["unknown key weigths", "did you mean weights?"]),
        ("dsps", &["dsps is missing"]),
        ("kind", &["kind is missing", "multiplier, adder"]),
        ("kind = 'conv2d'", &["kind = \"conv2d\"", "did you mean conv?"]),
        ("a = 'int4'", &["a = \"int4\"", "as in u4"]),
        ("dsps = -1", &["dsps = -1", "negative"]),
        ("dsps = 1.5", &["dsps = 1.5", "whole number"]),
        ("dsps = '96'", &["dsps = \"96\"", "without quotes"]),
        ("dsps = 99999999", &["dsps = 99999999", "16384"]),
        ("input = [6]", &["input = [6]", "[height, width]"]),
        ("stride = [1, 0]", &["stride = [1, 0]", "each is 1 to"]),
        ("padding = [1, 1, 1]", &["padding = [1, 1, 1]", "top, left, bottom, right"]),
        ("prefer = 'speed'", &["prefer = \"speed\"", "\"fabric\"", "\"dsp\""]),
        ("reloadable = 1", &["reloadable = 1", "true or false"]),
        ("weights = 'wide.npy'", &["weights = \"wide.npy\"", "8 at index [0, 0, 0, 1]", "s4"]),
        ("weights = 'absent.npy'", &["weights = \"absent.npy\"", "cannot read"]),
        ("weights = \"data\\w.npy\"", &["line 6", "single quotes"]),
        ("weights = \"data\\test.npy\"", &["weights = ", "single quotes"]),
        ("dsps =\u{a0}4", &["line 6", "no-break spaces"]),
        ("a = “u4”", &["line 6", "curly quotes"]),
        ("bias = 'wide.npy'", &["bias = \"wide.npy\"", "[1, 1, 1, 2], not [2]"]),
        ("thresholds = 'wide.npy'", &["thresholds", "[2, levels]"]),
        ("falling = [0]", &["falling = [0]", "only with thresholds"]),
        ("input_stream = { field_bit = 4 }", &["input_stream", "did you mean field_bits?"]),
        ("packing = 'layer.toml'", &["packing = \"layer.toml\"", "must be a multiplier"]),
        ("packing = 'int44'", &["packing = \"int44\"", "did you mean int4?"]),
    ];
    for (lines, words) in cases {
        fails(conv(&[2, 1, 3, 3], lines), &[&["layer.toml"], *words].concat());
    }
    fails(conv(&[2, 1, 3], ""), &["input = [6, 7]", "[2, 1, 3]", "1-D"]);
    fails(conv(&[2], ""), &["weights = \"w.npy\"", "the shape is [2]"]);
}

#[test]
fn keys_that_go_together_are_checked() {
    let multiplier = |lines: &str| parse_toml(&format!("kind = 'multiplier'\na = ['u4']\n{lines}"), "m", ".");
    fails(multiplier("w = 's4'\nconstants = [1]"), &["constants = [1]", "only one"]);
    fails(multiplier("w = ['s4']\na_offsets = [0]"), &["a_offsets = [0]", "w_offsets"]);
    fails(multiplier("w = ['s4', 4]"), &["w = [\"s4\", 4]", "index 1"]);
    fails(parse_toml("kind = 'switchable'\nmodes = [{ a = ['u4'] }]", "m", "."), &["modes[0]", "w is missing"]);
}

#[test]
fn what_is_no_design_file_is_named() {
    let scratch = Scratch::new();
    fails(load(scratch.npy("w.npy", &[1], &[1])), &["w.npy", "not text"]);
    fails(load(scratch.write("big.toml", "#".repeat(2 << 20))), &["big.toml", "past the limit"]);
    fails(load(scratch.write("deep.toml", format!("a = {}", "[".repeat(100_000)))), &["deep.toml", "line 1"]);
    fails(load(scratch.path("absent.toml")), &["absent.toml", "cannot read"]);
    fails(load("itn4"), &["itn4", "did you mean int4?"]);
}

#[test]
fn every_preset_can_be_saved_and_read_back() {
    let list = json(&["presets"]);
    assert!(list["presets"].as_array().unwrap().iter().any(|preset| preset["name"] == "int4"));
    for entry in list["presets"].as_array().unwrap() {
        let name = entry["name"].as_str().unwrap();
        let scratch = Scratch::new();
        let saved = json(&["presets", name, "--out", &scratch.path("copy")]);
        assert_eq!(load(saved["files"][0].as_str().unwrap()).unwrap(), preset(name).unwrap());
    }
}

#[test]
fn an_export_stores_every_key_of_its_layer() {
    let scratch = Scratch::new();
    scratch.npy("w.npy", &[2, 1, 2, 2], &[-8, 7, 0, 1, 2, 3, 4, 5]);
    scratch.npy("b.npy", &[2], &[-40_000, 1 << 33]);
    scratch.npy("t.npy", &[2, 2], &[-40_010, -39_990, 0, 300]);
    scratch.npy("n.npy", &[2, 2], &[-8, 7, 5, 1]);
    let both = "name = 'a \"quoted\" name'\nprefer = 'dsp'\nreloadable = true
        input_stream = { values_per_beat = 2, field_bits = 5 }\noutput_stream = { values_per_beat = 1, field_bits = 7 }";
    let conv = "bias = 'b.npy'\nstride = [1, 2]\npadding = [0, 1, 2, 3]\npad_value = 3\ndilation = [2, 1]\ngroups = 2
        thresholds = 't.npy'\nfalling = [1]\noutput_offset = -1\nchannels_last = true";
    let snn =
        "kind = 'snn'\nw = 's4'\nweights = 'n.npy'\nsteps = 3\nthreshold = 6\nleak_shift = 2\nreset = 'zero'\ndsps = 1
        lanes = 1\ncascade = 1";
    for text in [format!("{CONV}{conv}\n{both}"), format!("{snn}\n{both}")] {
        let path = scratch.write("layer.toml", text);
        json(&["export", &path, "--out", &scratch.path("out")]);
        assert_eq!(load(scratch.path("out/design/design.toml")).unwrap(), load(path).unwrap());
    }
}

#[test]
fn saving_a_preset_replaces_no_file() {
    let scratch = Scratch::new();
    let mine = scratch.write("int4.toml", "mine");
    refused(&["presets", "int4", "--out", &scratch.path("")], &["int4.toml", "there already"]);
    assert_eq!(std::fs::read_to_string(mine).unwrap(), "mine");
}

#[test]
fn a_binary_file_is_refused_and_not_quoted() {
    let scratch = Scratch::new();
    for length in [100, 2 << 20] {
        let noise: Vec<u8> = crate::support::random(7, length, 0, 255).into_iter().map(|byte| byte as u8).collect();
        let message = format!("{:#}", load(scratch.write("mystery.dat", noise)).unwrap_err());
        assert!(message.contains("ends in .onnx") && message.is_ascii() && !message.contains("TOML"), "{message}");
    }
}
