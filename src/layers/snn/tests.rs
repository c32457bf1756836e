use super::{Plan, build, plan};
use crate::layers::bench::Estimated;
use crate::model::{Adders, Design, OperandType, Prefer, SnnSpec, Spec, Tensor};
use crate::target::{Columns, Device, Target};
use crate::{Hardware, Traffic};
use serde_json::json;

/// A layer of 6 steps, whose weights are spread over their type by a fixed formula.
fn layer(w: &str, neurons: usize, inputs: usize, dsps: usize) -> SnnSpec {
    let w: OperandType = w.parse().unwrap();
    let span = 1 << w.bits();
    let weight = |k: i64| w.range().lo as i64 + (span - 1 + 7 * k * k + 3 * k + k / 5) % span;
    let weights = Tensor::new(vec![neurons, inputs], (0..(neurons * inputs) as i64).map(weight).collect()).unwrap();
    SnnSpec::new(w, weights, 6, 1, dsps)
}

#[test]
fn a_stored_plan_is_read_back_whole_and_a_damaged_one_is_refused() {
    let spec = layer("s4", 40, 64, 12);
    let chosen = plan(&spec, Target::DEFAULT).unwrap();
    let stored: serde_json::Value = serde_json::from_str(&serde_json::to_string(&chosen).unwrap()).unwrap();
    assert_eq!(serde_json::from_value::<Plan>(stored.clone()).unwrap(), chosen);
    for key in ["lanes", "cascade", "columns", "rows"] {
        for value in [0, 49, usize::MAX] {
            let mut damaged = stored.clone();
            damaged[key] = json!(value);
            let refusal = build(&spec, &serde_json::from_value(damaged).unwrap()).err().unwrap().to_string();
            assert!(refusal.contains(&format!("{key} = {value}")), "{refusal}");
        }
    }
    let refusal = build(&SnnSpec { dsps: 2, ..spec }, &chosen).err().unwrap().to_string();
    assert!(refusal.contains("dsps = 2"), "{refusal}");
}

#[test]
fn a_plan_knows_its_cycles_and_its_latency() {
    let layers = [
        SnnSpec { leak_shift: Some(3), threshold: 99, ..layer("s8", 16, 64, 8) },
        SnnSpec { reloadable: true, ..layer("s4", 40, 30, 6) },
        SnnSpec { adders: Adders::Fabric, ..layer("s4", 9, 20, 3) },
        SnnSpec { prefer: Prefer::Dsp, threshold: 20, ..layer("s4", 50, 90, 4) },
    ];
    for spec in layers {
        let estimate = plan(&spec, Target::DEFAULT).unwrap().estimate;
        let frames = vec![vec![1; spec.steps * spec.inputs()]; 3];
        let hardware = Hardware::build(&Design::new("snn", Spec::Snn(spec.into()))).unwrap();
        let ends = hardware.stream(&frames, &Traffic::default()).unwrap().frame_cycles;
        assert_eq!(ends[2] - ends[1], estimate.cycles);
        assert!(ends[0].abs_diff(estimate.latency) <= 4, "{} cycles, and {estimate:?}", ends[0]);
    }
}

#[test]
fn the_cascades_fit_into_the_devices_columns() {
    let spec = SnnSpec { cascade: Some(5), ..layer("s4", 60, 50, 24) };
    let dsps = |target| build(&spec, &plan(&spec, target).unwrap()).unwrap().circuit.dsps();
    const SHORT_COLUMNS: Device = Device { columns: &[Columns { count: 3, height: 8 }], ..Device::XCZU7EV };
    assert_eq!(dsps(Target::DEFAULT), 20);
    assert_eq!(dsps(Target { device: &SHORT_COLUMNS, ..Target::DEFAULT }), 15);
}

/// A case for yosys.
pub(in crate::layers) fn estimated() -> Estimated {
    let spec = SnnSpec { reloadable: true, leak_shift: Some(3), ..layer("s4", 16, 30, 2) };
    let plan = plan(&spec, Target::DEFAULT).unwrap();
    let layer = build(&spec, &plan).unwrap();
    Estimated { label: layer.summary[0].clone(), circuit: layer.circuit, estimate: plan.estimate.resources }
}
