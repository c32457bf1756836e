//! Layers and networks, with AXI4-Stream signals.

use super::shell::{Bound, shell};
use crate::hardware::Hardware;
use anyhow::Result;
use rust_hdl::prelude::{Bit, Bits, Clock, In, Out, Signal};

/// One signal, or an array with one for each of so many streams.
macro_rules! signals {
    ($direction:ty, $value:ty) => { Signal<$direction, $value> };
    ($direction:ty, $value:ty, $streams:ident) => { [Signal<$direction, $value>; $streams] };
}

/// A component with the signals that every layer has, and with some more. It may have counts of inputs and outputs.
macro_rules! layer {
    (
        $(#[$meta:meta])* $component:ident $(<$inputs:ident, $outputs:ident>)?
        { $($(#[$field_meta:meta])* pub $field:ident: $type:ty,)* }
    ) => {
        $(#[$meta])*
        pub struct $component<const INPUT: usize, const OUTPUT: usize $(, const $inputs: usize, const $outputs: usize)?> {
            /// The clock.
            pub aclk: Signal<In, Clock>,
            /// The synchronous reset, active low.
            pub aresetn: Signal<In, Bit>,
            /// A beat of an input.
            pub s_axis_tdata: signals!(In, Bits<INPUT> $(, $inputs)?),
            /// Whether there is a beat.
            pub s_axis_tvalid: signals!(In, Bit $(, $inputs)?),
            /// Whether the beat is taken.
            pub s_axis_tready: signals!(Out, Bit $(, $inputs)?),
            /// Whether the beat is the last of a frame.
            pub s_axis_tlast: signals!(In, Bit $(, $inputs)?),
            /// A beat of an output.
            pub m_axis_tdata: signals!(Out, Bits<OUTPUT> $(, $outputs)?),
            /// Whether there is a beat.
            pub m_axis_tvalid: signals!(Out, Bit $(, $outputs)?),
            /// Whether the beat is taken.
            pub m_axis_tready: signals!(In, Bit $(, $outputs)?),
            /// Whether the beat is the last of a frame.
            pub m_axis_tlast: signals!(Out, Bit $(, $outputs)?),
            $($(#[$field_meta])* pub $field: $type,)*
            bound: Bound,
        }

        shell! {
            [const INPUT: usize, const OUTPUT: usize $(, const $inputs: usize, const $outputs: usize)?]
            $component<INPUT, OUTPUT $(, $inputs, $outputs)?> {
                aclk, aresetn,
                s_axis_tdata, s_axis_tvalid, s_axis_tready, s_axis_tlast,
                m_axis_tdata, m_axis_tvalid, m_axis_tready, m_axis_tlast
                $(, $field)*
            }
        }

        impl<const INPUT: usize, const OUTPUT: usize $(, const $inputs: usize, const $outputs: usize)?>
            $component<INPUT, OUTPUT $(, $inputs, $outputs)?>
        {
            /// The component of this hardware. A wrong width or count is an error that names the right one.
            pub fn new(hardware: &Hardware) -> Result<Self> {
                Self::around(hardware.circuit())
            }
        }
    };
}

/// A [`layer`] with the stream of loads.
macro_rules! reloadable {
    ($($head:tt)*) => {
        layer! {
            $($head)* {
                /// A beat of a load.
                pub s_axis_weights_tdata: Signal<In, Bits<32>>,
                /// Whether there is a beat.
                pub s_axis_weights_tvalid: Signal<In, Bit>,
                /// Whether the beat is taken.
                pub s_axis_weights_tready: Signal<Out, Bit>,
                /// Whether the beat is the last of a load.
                pub s_axis_weights_tlast: Signal<In, Bit>,
                /// Whether the last load was refused.
                pub load_error: Signal<Out, Bit>,
            }
        }
    };
}

layer! {
    /// A conv layer, a spiking layer or a network, whose streams have `INPUT` and `OUTPUT` bits of `tdata`.
    /// [`Hardware::streams`] says how values lie in the beats, and a design's `input_stream` and `output_stream`
    /// fix that.
    StreamLayer {}
}

reloadable! {
    /// A [`StreamLayer`] whose weights can be loaded, in words of 32 bits.
    ReloadableLayer
}

layer! {
    /// A network with `INPUTS` inputs and `OUTPUTS` outputs: `m_axis_tdata[1]` is the port `m1_axis_tdata`.
    /// `INPUT` and `OUTPUT` are the bits of the widest `tdata` on each side, and a narrower one has the low bits.
    StreamNetwork<INPUTS, OUTPUTS> {}
}

reloadable! {
    /// A [`StreamNetwork`] whose weights can be loaded, in words of 32 bits.
    ReloadableNetwork<INPUTS, OUTPUTS>
}
