//! The DSP's ports, listed once.

use crate::hdl::{Direction, Port};
use rust_hdl::prelude::{Bit, Bits, Clock, Synth};

/// From one list: the names of the pins, their widths, and the block with typed signals.
macro_rules! ports {
    (inputs { $($input:ident: $input_type:ty),* } outputs { $($output:ident: $output_type:ty),* }) => {
        /// An input of the DSP other than `CLK`, by the vendor's name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(clippy::upper_case_acronyms)]
        pub enum Pin {
            $(#[doc = concat!("`", stringify!($input), "`")] $input),*
        }

        /// The outputs, in the order of the ports.
        #[allow(clippy::upper_case_acronyms)]
        pub(super) enum Out {
            $($output),*
        }

        /// The name and the width of each [`Pin`].
        pub(super) const INPUTS: &[(&str, u32)] = &[$((stringify!($input), <$input_type>::BITS as u32)),*];
        const OUTPUTS: &[(&str, u32)] = &[$((stringify!($output), <$output_type>::BITS as u32)),*];

        crate::component! {
            /// The whole DSP with typed signals, by the vendor's names. Every input must be driven.
            /// [`with_attributes`](Self::with_attributes) builds one, and `default` has the vendor's defaults.
            #[allow(non_snake_case)]
            pub struct Dsp48e2 {
                inputs { CLK: Clock, $($input: $input_type),* }
                outputs { $($output: $output_type),* }
            }
        }
    };
}

ports! {
    inputs {
        A: Bits<30>, B: Bits<18>, C: Bits<48>, D: Bits<27>, CARRYIN: Bit,
        INMODE: Bits<5>, OPMODE: Bits<9>, ALUMODE: Bits<4>, CARRYINSEL: Bits<3>,
        ACIN: Bits<30>, BCIN: Bits<18>, PCIN: Bits<48>, CARRYCASCIN: Bit, MULTSIGNIN: Bit,
        CEA1: Bit, CEA2: Bit, CEB1: Bit, CEB2: Bit, CEC: Bit, CED: Bit, CEAD: Bit, CEM: Bit, CEP: Bit,
        CEINMODE: Bit, CECTRL: Bit, CEALUMODE: Bit, CECARRYIN: Bit,
        RSTA: Bit, RSTB: Bit, RSTC: Bit, RSTD: Bit, RSTM: Bit, RSTP: Bit,
        RSTINMODE: Bit, RSTCTRL: Bit, RSTALUMODE: Bit, RSTALLCARRYIN: Bit
    }
    outputs {
        P: Bits<48>, CARRYOUT: Bits<4>, XOROUT: Bits<8>,
        PATTERNDETECT: Bit, PATTERNBDETECT: Bit, OVERFLOW: Bit, UNDERFLOW: Bit,
        ACOUT: Bits<30>, BCOUT: Bits<18>, PCOUT: Bits<48>, CARRYCASCOUT: Bit, MULTSIGNOUT: Bit
    }
}

/// The ports, inputs first.
pub(super) fn all() -> Vec<Port> {
    let inputs = [("CLK", 1)].iter().chain(INPUTS).map(|&(name, width)| Port::new(name, Direction::In, width));
    inputs.chain(OUTPUTS.iter().map(|&(name, width)| Port::new(name, Direction::Out, width))).collect()
}
