//! The planner, through design files and through `dsppack plan`.

use crate::bench::{Built, build, operand_type, refused, spec};
use crate::support::{self, Scratch, dsppack, json, seeded};
use dsp_packing::model::{MultiplierSpec, Operands, Product};
use proptest::prelude::*;
use serde_json::Value;

/// Exact products that are known to be buildable, by the signed weight's bits and the unsigned activation's.
const KNOWN: [[usize; 7]; 7] = [
    [18, 12, 8, 6, 6, 4, 4],
    [12, 8, 6, 6, 4, 4, 4],
    [8, 8, 6, 6, 4, 4, 4],
    [8, 6, 6, 4, 4, 4, 3],
    [6, 6, 4, 4, 4, 2, 2],
    [4, 4, 4, 4, 2, 2, 2],
    [4, 4, 4, 3, 2, 2, 2],
];

/// The bits of the activation and of the weight.
pub fn cells() -> impl Iterator<Item = (usize, usize)> {
    (2..=8).flat_map(|w| (2..=8).map(move |a| (a, w)))
}

pub fn plan(arguments: &str) -> Value {
    json(&["plan"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>())
}

/// The hardware of a plan's design file.
pub fn built(plan: &Value) -> Built {
    Built::new(&spec(&plan["design"].as_str().unwrap().replace("kind = \"multiplier\"", ""))).unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[test]
fn every_cell_reaches_the_known_density_and_is_exact() {
    let compared = plan("--compare");
    for ((a, w), listed) in cells().zip(compared["cells"].as_array().unwrap()) {
        let built = Built::new(&spec(&format!("a = 'u{a}'; w = 's{w}'"))).unwrap();
        assert!(built.products() >= KNOWN[w - 2][a - 2], "u{a} by s{w} has {}", built.products());
        assert_eq!(listed["products"], built.products(), "`plan` and a design file differ for u{a} by s{w}");
        assert!(number(&listed["products"]) >= number(&listed["mixq"]));
        assert_eq!(built.hardware.circuit().dsps(), 1);
        built.assert_exact(1000);
    }
}

#[test]
fn four_bits_of_any_signedness_give_at_least_six_products() {
    for (a, w) in [("u4", "u4"), ("s4", "u4"), ("s4", "s4")] {
        let built = Built::new(&spec(&format!("a = '{a}'; w = '{w}'"))).unwrap();
        assert!(built.products() >= 6, "{a} by {w}");
        built.assert_exact(3000);
    }
}

#[test]
fn the_front_trades_products_for_luts_and_every_row_builds() {
    let answer = plan("u4 s4");
    let front = answer["front"].as_array().unwrap();
    for pair in front.windows(2) {
        assert!(number(&pair[0]["products"]) > number(&pair[1]["products"]));
        assert!(number(&pair[0]["luts"]) > number(&pair[1]["luts"]));
    }
    assert_eq!((&front[front.len() - 1]["products"], &front[front.len() - 1]["luts"]), (&4.into(), &0.into()));
    for row in front {
        assert!(number(&row["luts"]) < number(&row["fabric_luts"]));
        assert_eq!(row["proof"].as_array().unwrap().len(), 2 + built(row).products());
        assert!(row["proof"].as_array().unwrap().iter().all(|claim| number(&claim["room"]) >= 0.0));
        built(row).assert_exact(500);
    }
    assert_eq!(plan("u4 s4 --pick 2")["design"], front[1]["design"]);
}

#[test]
fn a_lut_budget_replaces_the_rule() {
    assert_eq!(plan("u4 s4 --luts 0")["products"], 4);
    assert_eq!(plan("u4 s4 --luts 18")["products"], 6);
    support::refused(&["plan", "3xu4", "2xs4", "--luts", "1"], &["budget of 1 LUTs", "nearest request"]);
}

#[test]
fn lanes_are_sized_for_the_sums_asked_for() {
    let nine = plan("u4 s4 --accumulate 9");
    assert_eq!((&nine["products"], &nine["dsps"]), (&4.into(), &9.into()));
    built(&nine).assert_exact(200);
    // 1000 times -8 * 15, and 1000 times 7 * 15.
    let lane = &plan("u4 s4 --accumulate 1000")["proof"][2]["range"];
    assert_eq!(number(&lane["hi"]) - number(&lane["lo"]), 225_000.0);
}

#[test]
fn a_kernel_counts_only_the_products_that_it_can_use() {
    let three = plan("u4 s4 --kernel 3 --luts 0");
    assert_eq!((&three["product"], number(&three["macs_per_dsp"])), (&"polynomial".into(), 6.0));
    // Five taps take two passes of three.
    assert_eq!(number(&plan("2xu4 3xs4 --kernel 5 --polynomial")["macs_per_dsp"]), 5.0);
    assert_eq!(plan("u4 s4 --kernel 1 --luts 0")["product"], "outer");
}

#[test]
fn an_error_budget_admits_the_papers_schemes_and_holds() {
    assert!(plan("u3 s3")["front"].as_array().unwrap().iter().all(|row| row["correction"] == "exact"));
    let cheap = plan("u2 s2 --wce 1 --luts 0");
    assert!(cheap["correction"] != "exact" && number(&cheap["products"]) > number(&plan("u2 s2 --luts 0")["products"]));
    for (budget, key, most) in [("--wce 1", "wce", 1.0), ("--mae 0.3", "mae", 0.3)] {
        for row in plan(&format!("u2 s2 {budget}"))["front"].as_array().unwrap() {
            let built = built(row);
            let inputs = built.inputs(300);
            let errors = inputs.iter().zip(built.run(&inputs)).flat_map(|(input, results)| {
                results.into_iter().zip(built.sums(input)).map(|(got, right)| got.abs_diff(right))
            });
            assert!(errors.max().unwrap() as f64 <= number(&row["wce"]) && number(&row[key]) <= most, "{row}");
        }
    }
}

#[test]
fn other_dsps_are_planned_by_their_ports() {
    let free = |ports: &str| number(&plan(&format!("u8 s8 --luts 0 --ports {ports}"))["products"]);
    assert_eq!([free("dsp48e2"), free("16x16x32"), free("43x26x72")], [2.0, 1.0, 4.0]);
    assert!(number(&plan("u5 s5 --ports dsp58")["products"]) > number(&plan("u5 s5 --ports dsp48e1")["products"]));
    assert_eq!(plan("u30 s30 --ports 60x60x120")["luts"], 0);
    support::refused(&["plan", "u4", "s4", "--ports", "8x8x4"], &["port P by 4 bits", "nearest request"]);
    assert_eq!(plan("u4 s4 --ports dsp58")["ports"]["narrow"], 24);
}

#[test]
fn when_nothing_fits_it_names_the_limit_and_the_nearest_request() {
    refused("a = 'u20'; w = 's20'", &["port B by 2 bits", "a = u20 by w = s18"]);
    refused("a = 'u30'; w = 's2'", &["port A by 3 bits", "a = u27 by w = s2"]);
    refused("a = ['u8', 'u8', 'u8']; w = ['s8', 's8']", &["overflow port", "nearest request that works is a = "]);
    refused("a = ['u4', 'u4']; w = ['s4', 's4']; cascade = 100", &["sums of 100", "works is sums of 9"]);
}

#[test]
fn bad_arguments_are_refused() {
    let cases: [(&[&str], &str); 9] = [
        (&["u4"], "weights"),
        (&["u4", "q4"], "\"q4\""),
        (&["99xu4", "s4"], "1 to 32"),
        (&["u4", "s4", "--accumulate", "0"], "sums of 0"),
        (&["u4", "s4", "--kernel", "0"], "kernel of 0"),
        (&["u4", "s4", "--mae", "NaN"], "NaN"),
        (&["u4", "s4", "--ports", "unlimited"], "offsets"),
        (&["u4", "s4", "--pick", "99"], "--pick 99"),
        (&["u4", "s4", "--svg", "no/such/folder.svg"], "no folder"),
    ];
    for (arguments, words) in cases {
        support::refused(&[&["plan"], arguments].concat(), &[words]);
    }
}

#[test]
fn plan_saves_a_design_and_shows_any_block() {
    let scratch = Scratch::new();
    let design = scratch.path("mine.toml");
    let picture = scratch.path("mine.svg");
    let planned = json(&["plan", "u5", "s3", "--out", &design, "--svg", &picture]);
    assert!(std::fs::read_to_string(&picture).unwrap().contains("<svg"));
    let shown = json(&["plan", &design]);
    assert!(["design", "luts", "proof", "diagrams"].iter().all(|key| shown[key] == planned[key]));

    let text = String::from_utf8(dsppack().args(["plan", "int4"]).output().unwrap().stdout).unwrap();
    assert!(
        ["Proof", "r0 + 256", "[136, 361]", "a_offsets = [0, 11]"].iter().all(|words| text.contains(words)),
        "{text}"
    );
    let adder =
        json(&["plan", &scratch.write("adder.toml", "kind = 'adder'\nwidths = [9, 9, 9, 9, 9]\ncorrection = 'none'")]);
    assert!(adder["kind"] == "adder" && number(&adder["statistics"]["ep"]) > 0.0);
}

fn side() -> impl Strategy<Value = Operands> {
    prop_oneof![
        operand_type(27).prop_map(Operands::Any),
        operand_type(8).prop_map(Operands::Any),
        prop::collection::vec(operand_type(7), 1..4).prop_map(Operands::List),
    ]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_plan_is_exact_and_its_spec_builds_it_again(
        a in side(),
        w in side(),
        polynomial: bool,
        cascade in prop::sample::select(&[1, 1, 1, 3, 20][..]),
    ) {
        let mut spec = MultiplierSpec::new(a, w);
        spec.product = if polynomial { Product::Polynomial } else { Product::Outer };
        spec.cascade = cascade;
        match Built::new(&spec) {
            Ok(built) => {
                built.assert_exact(60);
                let verilog = |hardware: &dsp_packing::Hardware| hardware.circuit().verilog("top").unwrap();
                prop_assert_eq!(verilog(&build(&built.spec).unwrap()), verilog(&built.hardware));
            }
            Err(error) => {
                let message = error.to_string();
                prop_assert!(message.contains("port") && message.contains("nearest request"), "{message}");
            }
        }
    }
}
