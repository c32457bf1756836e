//! The DSP48E2's arithmetic and timing as its guide states them, and what it refuses.

use crate::support::seeded;
use dsp_packing::dsp48e2::*;
use dsp_packing::hdl::{Builder, Component, Expr};
use proptest::prelude::*;
use rust_hdl::prelude::{Bits, ToBits, simulate};

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_pipelined_product_takes_four_edges(a in -(1i128 << 25)..1 << 25, d in -(1i128 << 25)..1 << 25, b in -(1i128 << 17)..1 << 17) {
        let mut builder = Builder::new("product", "clk");
        let attributes = Attributes { amultsel: WideOperand::PreAdder, breg: 2, bcascreg: 2, rnd: 5, ..Attributes::default() };
        let inmode = InMode { d: true, subtract: true, ..InMode::default() };
        let operation = Operation { inmode, ..OpMode::product(W::Rnd, Z::Zero).into() };
        let mut dsp = Slice::fixed(attributes, operation, &Expr::flag(true));
        for (pin, name, width) in [(Pin::A, "a", 30), (Pin::B, "b", 18), (Pin::D, "d", 27)] {
            dsp = dsp.drive(pin, &builder.input(name, width));
        }
        let p = dsp.place(&mut builder, "dsp").unwrap().get("P");
        builder.number_output("p", &p, true);
        let mut component = Component::new(&builder.finish().unwrap()).unwrap();
        let mut seen = Vec::new();
        for first in [1, 0, 0, 0, 0] {
            for (name, value) in [("a", a), ("b", b), ("d", d)] {
                component.set(component.port(name).unwrap(), value * first);
            }
            component.tick();
            seen.push(component.get(component.port("p").unwrap()));
        }
        prop_assert_eq!(seen, [5, 5, 5, (d - a) * b + 5, 5]);
    }
}

#[test]
fn the_typed_dsp_cuts_carries_between_simd_lanes() {
    let attributes =
        Attributes { use_mult: UseMult::None, mreg: false, use_simd: Simd::Four12, ..Attributes::default() };
    let mut dsp = Dsp48e2::new(&attributes.circuit().unwrap()).unwrap();
    let ab: Bits<48> = 0xfff_800_001_fff_u64.to_bits();
    (dsp.A.next, dsp.B.next, dsp.C.next) = (ab.get_bits(18), ab.get_bits(0), 0x002_800_001_001_u64.to_bits());
    dsp.OPMODE.next = OpMode { x: X::AB, z: Z::C, ..OpMode::default() }.bits().to_bits();
    for enable in [&mut dsp.CEA2, &mut dsp.CEB2, &mut dsp.CEC, &mut dsp.CECTRL, &mut dsp.CEP] {
        enable.next = true;
    }
    for level in [false, true, false, true] {
        dsp.CLK.next = level.into();
        assert!(simulate(&mut dsp, 10));
    }
    assert_eq!((dsp.P.val().to_u64(), dsp.CARRYOUT.val().to_u64()), (0x001_000_002_000, 0b1101));
}

#[test]
fn illegal_attributes_are_refused_by_name() {
    let cases: [(&[(&str, &str)], &str); 8] = [
        (&[("AREG", "3")], "AREG = 3"),
        (&[("BREG", "0")], "BCASCREG"),
        (&[("USE_MULT", "NONE")], "MREG"),
        (&[("USE_SIMD", "TWO24")], "USE_MULT"),
        (&[("OPMODEREG", "0")], "CARRYINSELREG"),
        (&[("RND", "49'h1000000000000")], "RND"),
        (&[("IS_OPMODE_INVERTED", "512")], "9 bits"),
        (&[("AUTORESET_PATDET", "RESET_MATCH")], "PATDET"),
    ];
    for (settings, word) in cases {
        let mut attributes = Attributes::default();
        settings.iter().for_each(|(key, value)| attributes.set(key, value).unwrap());
        let message = attributes.circuit().unwrap_err().to_string();
        assert!(message.contains(word), "{message}");
    }
    assert!(Attributes::default().set("MREG", "2").is_err());
    assert!(Attributes::default().set("QREG", "1").is_err());
}

#[test]
fn illegal_operations_are_refused_by_name() {
    let plain = Attributes::default();
    let product = Operation::from(OpMode::product(W::Zero, Z::Zero));
    let only = |x, y, z| Operation::from(OpMode { w: W::Zero, x, y, z });
    let cases = [
        (plain, only(X::M, Y::Zero, Z::Zero), "together"),
        (Attributes { use_mult: UseMult::None, mreg: false, ..plain }, product, "USE_MULT"),
        (plain, only(X::AB, Y::Zero, Z::C), "A:B"),
        (plain, only(X::Zero, Y::Zero, Z::MaccExtend), "048"),
        (Attributes { preg: false, ..plain }, only(X::P, Y::Zero, Z::C), "PREG"),
        (plain, Operation { alumode: AluMode::And, ..product }, "logic"),
        (plain, Operation { alumode: AluMode::And, ..only(X::P, Y::C, Z::Pcin) }, "Y = C"),
        (plain, Operation { carryinsel: CarryInSel::CarryCascIn, ..product }, "CARRYINSEL"),
    ];
    for (attributes, operation, word) in cases {
        let placed =
            Slice::fixed(attributes, operation, &Expr::flag(true)).place(&mut Builder::new("top", "clk"), "dsp");
        let message = placed.unwrap_err().to_string();
        assert!(message.contains(word), "{message}");
    }
}
