//! The slice's attributes, as types.

use super::behaviour::Model;
use crate::hdl::{Behaviour, Circuit, Primitive};
use anyhow::{Context, Result, anyhow, bail, ensure};

/// A value with a Verilog literal.
trait Literal: Sized {
    /// `bits` is the width of a vector, or 0.
    fn literal(&self, bits: u32) -> String;
    fn parse(text: &str) -> Option<Self>;
}

impl Literal for u64 {
    fn literal(&self, bits: u32) -> String {
        if bits == 0 { self.to_string() } else { format!("{bits}'h{self:x}") }
    }

    fn parse(text: &str) -> Option<Self> {
        let digits = text.split_once('\'').map_or(text, |(_, digits)| digits);
        let (radix, digits) = [(2, 'b'), (16, 'h')]
            .iter()
            .find_map(|&(radix, mark)| Some((radix, digits.strip_prefix(mark)?)))
            .unwrap_or((10, digits));
        Self::from_str_radix(digits, radix).ok()
    }
}

macro_rules! numbers {
    ($($type:ty: $from:expr),*) => {$(
        impl Literal for $type {
            fn literal(&self, bits: u32) -> String {
                u64::from(*self).literal(bits)
            }
            fn parse(text: &str) -> Option<Self> {
                <u64 as Literal>::parse(text).and_then($from)
            }
        }
    )*};
}
numbers!(u8: |n| n.try_into().ok(), u16: |n| n.try_into().ok(), bool: |n| (n < 2).then_some(n == 1));

macro_rules! choices {
    ($(#[doc = $doc:literal] $name:ident { $($variant:ident = $text:literal),* })*) => {$(
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`")] $variant),*
        }

        impl Literal for $name {
            fn literal(&self, _: u32) -> String {
                format!("{:?}", match self { $(Self::$variant => $text),* })
            }
            fn parse(text: &str) -> Option<Self> {
                match text.trim_matches('"') { $($text => Some(Self::$variant),)* _ => None }
            }
        }
    )*};
}

choices! {
    /// Whether A or B comes from the fabric or from the slice below.
    Input { Direct = "DIRECT", Cascade = "CASCADE" }
    /// The multiplier's 27-bit operand.
    WideOperand { A = "A", PreAdder = "AD" }
    /// The multiplier's 18-bit operand.
    NarrowOperand { B = "B", PreAdder = "AD" }
    /// What the pre-adder adds to D.
    PreAdderInput { A = "A", B = "B" }
    /// Whether the multiplier is used.
    UseMult { Multiply = "MULTIPLY", Dynamic = "DYNAMIC", None = "NONE" }
    /// Where the adder's carries are cut.
    Simd { One48 = "ONE48", Two24 = "TWO24", Four12 = "FOUR12" }
    /// Whether `XOROUT` is used.
    WideXor { Off = "FALSE", On = "TRUE" }
    /// The widths that `XOROUT` covers.
    XorSimd { Wide = "XOR24_48_96", Xor12 = "XOR12" }
    /// Whether the pattern detector is used.
    PatternDetect { Off = "NO_PATDET", On = "PATDET" }
    /// Where the pattern comes from.
    PatternSource { Pattern = "PATTERN", C = "C" }
    /// Where the mask comes from.
    MaskSource { Mask = "MASK", C = "C", Rounding1 = "ROUNDING_MODE1", Rounding2 = "ROUNDING_MODE2" }
    /// When the pattern detector resets P.
    AutoReset { Never = "NO_RESET", Match = "RESET_MATCH", NotMatch = "RESET_NOT_MATCH" }
    /// Whether that reset waits for `CEP`.
    AutoResetPriority { Reset = "RESET", Cep = "CEP" }
}

macro_rules! attributes {
    (#[doc = $doc:literal] $name:ident { $($field:ident: $type:ty = $default:expr, $key:literal $($bits:literal)?;)* } $($rest:ident: $rest_type:ty)?) => {
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name {
            $(#[doc = concat!("`", $key, "`")] pub $field: $type,)*
            $(#[doc = "The `IS_*_INVERTED` attributes."] pub $rest: $rest_type,)?
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* $($rest: Default::default(),)? }
            }
        }

        impl $name {
            fn literals(&self) -> Vec<(&'static str, String)> {
                [vec![$(($key, self.$field.literal([$($bits,)? 0][0]))),*], $(self.$rest.literals())?].concat()
            }

            /// `None` if there is no such attribute, else whether the text is one of its values.
            fn assign(&mut self, key: &str, text: &str) -> Option<bool> {
                let own = match key {
                    $($key => Some(<$type as Literal>::parse(text).map(|value| self.$field = value).is_some()),)*
                    _ => None,
                };
                own$(.or_else(|| self.$rest.assign(key, text)))?
            }
        }
    };
}

attributes! {
    /// The pins that are inverted on their way in.
    Inverted {
        clk: bool = false, "IS_CLK_INVERTED" 1;
        carryin: bool = false, "IS_CARRYIN_INVERTED" 1;
        inmode: u8 = 0, "IS_INMODE_INVERTED" 5;
        opmode: u16 = 0, "IS_OPMODE_INVERTED" 9;
        alumode: u8 = 0, "IS_ALUMODE_INVERTED" 4;
        rsta: bool = false, "IS_RSTA_INVERTED" 1;
        rstb: bool = false, "IS_RSTB_INVERTED" 1;
        rstc: bool = false, "IS_RSTC_INVERTED" 1;
        rstd: bool = false, "IS_RSTD_INVERTED" 1;
        rstm: bool = false, "IS_RSTM_INVERTED" 1;
        rstp: bool = false, "IS_RSTP_INVERTED" 1;
        rstinmode: bool = false, "IS_RSTINMODE_INVERTED" 1;
        rstctrl: bool = false, "IS_RSTCTRL_INVERTED" 1;
        rstalumode: bool = false, "IS_RSTALUMODE_INVERTED" 1;
        rstallcarryin: bool = false, "IS_RSTALLCARRYIN_INVERTED" 1;
    }
}

attributes! {
    /// Every attribute of the slice. The defaults are the vendor's.
    Attributes {
        areg: u8 = 1, "AREG";
        breg: u8 = 1, "BREG";
        acascreg: u8 = 1, "ACASCREG";
        bcascreg: u8 = 1, "BCASCREG";
        creg: bool = true, "CREG";
        dreg: bool = true, "DREG";
        adreg: bool = true, "ADREG";
        mreg: bool = true, "MREG";
        preg: bool = true, "PREG";
        inmodereg: bool = true, "INMODEREG";
        opmodereg: bool = true, "OPMODEREG";
        alumodereg: bool = true, "ALUMODEREG";
        carryinreg: bool = true, "CARRYINREG";
        carryinselreg: bool = true, "CARRYINSELREG";
        a_input: Input = Input::Direct, "A_INPUT";
        b_input: Input = Input::Direct, "B_INPUT";
        amultsel: WideOperand = WideOperand::A, "AMULTSEL";
        bmultsel: NarrowOperand = NarrowOperand::B, "BMULTSEL";
        preaddinsel: PreAdderInput = PreAdderInput::A, "PREADDINSEL";
        use_mult: UseMult = UseMult::Multiply, "USE_MULT";
        use_simd: Simd = Simd::One48, "USE_SIMD";
        use_widexor: WideXor = WideXor::Off, "USE_WIDEXOR";
        xorsimd: XorSimd = XorSimd::Wide, "XORSIMD";
        use_pattern_detect: PatternDetect = PatternDetect::Off, "USE_PATTERN_DETECT";
        sel_pattern: PatternSource = PatternSource::Pattern, "SEL_PATTERN";
        sel_mask: MaskSource = MaskSource::Mask, "SEL_MASK";
        autoreset_patdet: AutoReset = AutoReset::Never, "AUTORESET_PATDET";
        autoreset_priority: AutoResetPriority = AutoResetPriority::Reset, "AUTORESET_PRIORITY";
        rnd: u64 = 0, "RND" 48;
        pattern: u64 = 0, "PATTERN" 48;
        mask: u64 = 0x3fff_ffff_ffff, "MASK" 48;
    }
    inverted: Inverted
}

impl Attributes {
    /// Sets an attribute by the vendor's name, from a Verilog literal or a string.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let valid = self.assign(key, value).with_context(|| format!("the DSP48E2 has no attribute {key}"))?;
        valid.then_some(()).ok_or_else(|| anyhow!("{value} is no value of {key}"))
    }

    /// Refuses what the device does not allow.
    pub fn validate(&self) -> Result<()> {
        for (port, depth, cascade) in [("A", self.areg, self.acascreg), ("B", self.breg, self.bcascreg)] {
            ensure!(depth <= 2, "{port}REG = {depth}: it is 0, 1 or 2");
            ensure!(
                cascade == depth || (depth, cascade) == (2, 1),
                "{port}CASCREG = {cascade} with {port}REG = {depth}: they are equal, or 1 and 2"
            );
        }
        let inverted = &self.inverted;
        let vectors = [
            ("RND", self.rnd, 48),
            ("PATTERN", self.pattern, 48),
            ("MASK", self.mask, 48),
            ("IS_INMODE_INVERTED", inverted.inmode.into(), 5),
            ("IS_OPMODE_INVERTED", inverted.opmode.into(), 9),
            ("IS_ALUMODE_INVERTED", inverted.alumode.into(), 4),
        ];
        if let Some((key, value, bits)) = vectors.iter().find(|(_, value, bits)| value >> bits != 0) {
            bail!("{key} = {value:#x} does not fit its {bits} bits");
        }
        let multiplies = self.use_mult != UseMult::None;
        ensure!(multiplies || !self.mreg, "USE_MULT = NONE needs MREG = 0");
        ensure!(!multiplies || self.use_simd == Simd::One48, "USE_SIMD = TWO24 or FOUR12 needs USE_MULT = NONE");
        ensure!(self.opmodereg == self.carryinselreg, "OPMODEREG and CARRYINSELREG must be equal");
        let detects = self.use_pattern_detect == PatternDetect::On && self.preg;
        ensure!(
            detects || self.autoreset_patdet == AutoReset::Never,
            "AUTORESET_PATDET needs USE_PATTERN_DETECT = PATDET and PREG = 1"
        );
        Ok(())
    }

    /// The bare primitive with these attributes.
    pub fn circuit(&self) -> Result<Circuit> {
        self.validate()?;
        Ok(Circuit::primitive("DSP48E2", super::ports::all(), Some("CLK"), *self))
    }
}

impl Primitive for Attributes {
    /// Those that are not at their defaults, and the registers that decide timing and the clock rate.
    fn parameters(&self) -> Vec<(String, String)> {
        let always = ["AREG", "BREG", "MREG", "PREG", "USE_MULT"];
        let all = self.literals().into_iter().zip(Self::default().literals());
        all.filter(|(own, default)| own != default || always.contains(&own.0))
            .map(|((key, value), _)| (key.into(), value))
            .collect()
    }

    fn model(&self) -> &'static str {
        include_str!("DSP48E2.v")
    }

    fn behaviour(&self) -> Box<dyn Behaviour> {
        Box::new(Model::new(*self))
    }
}
