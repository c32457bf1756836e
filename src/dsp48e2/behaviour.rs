//! The slice's registers, pre-adder and multiplier, cycle by cycle. `DSP48E2.v` is its twin.

use super::alu::{self, ONES, Operands, Outcome, signed};
use super::ports::{INPUTS, Out};
use super::{Attributes, AutoReset, AutoResetPriority, Input, NarrowOperand, Pin, PreAdderInput, WideOperand};
use crate::hdl::Behaviour;

type Pins = [u64; INPUTS.len()];

/// The registers ahead of P: either what they hold, or what stands at their inputs or outputs.
#[derive(Clone, Copy, Default)]
struct Stages {
    a1: u64,
    a2: u64,
    b1: u64,
    b2: u64,
    c: u64,
    d: u64,
    ad: u64,
    m: u64,
    rounding: u64,
    inmode: u64,
    opmode: u64,
    alumode: u64,
    carryinsel: u64,
    carryin: u64,
}

pub(super) struct Model {
    attributes: Attributes,
    held: Stages,
    result: Outcome,
    /// The pattern detector's outputs one cycle earlier.
    past: (bool, bool),
}

impl Model {
    pub fn new(attributes: Attributes) -> Self {
        Self { attributes, held: Stages::default(), result: Outcome::default(), past: (false, false) }
    }

    /// What stands at the input of each register, P included. A register that is off is a wire.
    #[inline(always)]
    fn settle(&self, pins: &Pins) -> (Stages, Outcome) {
        let (at, held, pin) = (&self.attributes, &self.held, |pin: Pin| pins[pin as usize]);
        let through = |on: bool, held: u64, input: u64| if on { held } else { input };
        let mut next = Stages {
            a1: pin(if at.a_input == Input::Cascade { Pin::ACIN } else { Pin::A }),
            b1: pin(if at.b_input == Input::Cascade { Pin::BCIN } else { Pin::B }),
            c: pin(Pin::C),
            d: pin(Pin::D),
            inmode: pin(Pin::INMODE) ^ u64::from(at.inverted.inmode),
            opmode: pin(Pin::OPMODE) ^ u64::from(at.inverted.opmode),
            alumode: pin(Pin::ALUMODE) ^ u64::from(at.inverted.alumode),
            carryinsel: pin(Pin::CARRYINSEL),
            carryin: pin(Pin::CARRYIN) ^ u64::from(at.inverted.carryin),
            ..Stages::default()
        };
        next.a2 = through(at.areg == 2, held.a1, next.a1);
        next.b2 = through(at.breg == 2, held.b1, next.b1);
        let (a2, b2) = (through(at.areg > 0, held.a2, next.a2), through(at.breg > 0, held.b2, next.b2));

        let inmode = through(at.inmodereg, held.inmode, next.inmode);
        let (bit, adds_b) = (|k: u32| inmode >> k & 1 == 1, at.preaddinsel == PreAdderInput::B);
        let a =
            if bit(1) && !adds_b { 0 } else { signed(if bit(0) { through(at.areg > 0, held.a1, 0) } else { a2 }, 27) };
        let b =
            if bit(1) && adds_b { 0 } else { signed(if bit(4) { through(at.breg > 0, held.b1, 0) } else { b2 }, 18) };
        let (d, q) = (if bit(2) { through(at.dreg, held.d, next.d) as i64 } else { 0 }, if adds_b { b } else { a });
        next.ad = (if bit(3) { d - q } else { d + q }) as u64;
        let ad = through(at.adreg, held.ad, next.ad);
        let wide = if at.amultsel == WideOperand::PreAdder { signed(ad, 27) } else { a };
        let narrow = if at.bmultsel == NarrowOperand::PreAdder { signed(ad, 18) } else { b };
        next.m = (wide * narrow) as u64 & ONES;
        next.rounding = ((wide < 0) == (narrow < 0)).into();

        let (p, pcin) = (self.result.p, pin(Pin::PCIN));
        let cin = match through(at.carryinselreg, held.carryinsel, next.carryinsel) {
            0 => through(at.carryinreg, held.carryin, next.carryin),
            1 => pcin >> 47 ^ 1,
            2 => pin(Pin::CARRYCASCIN),
            3 => pcin >> 47,
            4 => self.result.carrycascout.into(),
            5 => p >> 47 ^ 1,
            6 => through(at.mreg, held.rounding, next.rounding),
            _ => p >> 47,
        };
        let operands = Operands {
            opmode: through(at.opmodereg, held.opmode, next.opmode),
            alumode: through(at.alumodereg, held.alumode, next.alumode),
            m: through(at.mreg, held.m, next.m),
            ab: a2 << 18 | b2,
            c: through(at.creg, held.c, next.c),
            p,
            pcin,
            cin,
            multsignin: pin(Pin::MULTSIGNIN),
        };
        (next, alu::evaluate(at, &operands))
    }

    fn resets_itself(&self, enabled: bool) -> bool {
        let due = match self.attributes.autoreset_patdet {
            AutoReset::Never => false,
            AutoReset::Match => self.result.pattern,
            AutoReset::NotMatch => self.past.0 && !self.result.pattern,
        };
        due && (enabled || self.attributes.autoreset_priority == AutoResetPriority::Reset)
    }
}

fn pins(inputs: &[u64]) -> &Pins {
    inputs.try_into().expect("one word for each input port")
}

impl Behaviour for Model {
    fn is_combinational(&self) -> bool {
        !self.attributes.preg || self.attributes.areg == 0 || self.attributes.breg == 0
    }

    fn on_falling_edge(&self) -> bool {
        self.attributes.inverted.clk
    }

    fn outputs(&self, inputs: &[u64], outputs: &mut [u64]) {
        let (at, held) = (&self.attributes, &self.held);
        let (bare, unregistered) = if self.is_combinational() { self.settle(pins(inputs)) } else { Default::default() };
        let result = if at.preg { &self.result } else { &unregistered };
        let cascade = |depth: u8, tap: u8, [bare, first, second]: [u64; 3]| match (depth, tap) {
            (0, _) => bare,
            (2, 1) => first,
            _ => second,
        };
        let neither = at.preg && !result.pattern && !result.pattern_bar;
        let outputs = &mut outputs[..=Out::MULTSIGNOUT as usize];
        outputs[Out::P as usize] = result.p;
        outputs[Out::CARRYOUT as usize] = result.carryout.into();
        outputs[Out::XOROUT as usize] = result.xorout.into();
        outputs[Out::PATTERNDETECT as usize] = result.pattern.into();
        outputs[Out::PATTERNBDETECT as usize] = result.pattern_bar.into();
        outputs[Out::OVERFLOW as usize] = (self.past.0 && neither).into();
        outputs[Out::UNDERFLOW as usize] = (self.past.1 && neither).into();
        outputs[Out::ACOUT as usize] = cascade(at.areg, at.acascreg, [bare.a1, held.a1, held.a2]);
        outputs[Out::BCOUT as usize] = cascade(at.breg, at.bcascreg, [bare.b1, held.b1, held.b2]);
        outputs[Out::PCOUT as usize] = result.p;
        outputs[Out::CARRYCASCOUT as usize] = result.carrycascout.into();
        outputs[Out::MULTSIGNOUT as usize] = result.multsignout.into();
    }

    fn edge(&mut self, inputs: &[u64]) {
        let pins = pins(inputs);
        let (next, result) = self.settle(pins);
        let (high, inverted) = (|pin: Pin| pins[pin as usize] != 0, &self.attributes.inverted);
        macro_rules! load {
            ($($reset:ident $flip:ident: $($register:ident $enable:ident),*;)*) => {$(
                if high(Pin::$reset) != inverted.$flip {
                    $(self.held.$register = 0;)*
                } else {
                    $(if high(Pin::$enable) {
                        self.held.$register = next.$register;
                    })*
                }
            )*};
        }
        load! {
            RSTA rsta: a1 CEA1, a2 CEA2;
            RSTB rstb: b1 CEB1, b2 CEB2;
            RSTC rstc: c CEC;
            RSTD rstd: d CED, ad CEAD;
            RSTM rstm: m CEM;
            RSTINMODE rstinmode: inmode CEINMODE;
            RSTCTRL rstctrl: opmode CECTRL, carryinsel CECTRL;
            RSTALUMODE rstalumode: alumode CEALUMODE;
            RSTALLCARRYIN rstallcarryin: carryin CECARRYIN, rounding CEM;
        }
        if high(Pin::RSTP) != inverted.rstp || self.resets_itself(high(Pin::CEP)) {
            (self.result, self.past) = Default::default();
        } else if high(Pin::CEP) && self.attributes.preg {
            (self.result, self.past) = (result, (self.result.pattern, self.result.pattern_bar));
        }
    }
}
