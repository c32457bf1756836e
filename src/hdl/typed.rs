//! What [`component!`](crate::component) expands to.

use super::{Circuit, Component, Direction, PortId};
pub use anyhow::Result;
use anyhow::ensure;
pub use rust_hdl::core::{ast::Verilog, probe::Probe};
use rust_hdl::prelude::{Bits, Clock, Signed, Synth};
pub use rust_hdl::prelude::{Block, In, Logic, Out, Signal};

/// A rust-hdl value that can be put on a port of up to 128 bits.
pub trait Value: Synth {
    fn to_raw(self) -> i128;
    fn from_raw(raw: i128) -> Self;
}

impl Value for bool {
    fn to_raw(self) -> i128 {
        self.into()
    }
    fn from_raw(raw: i128) -> Self {
        raw != 0
    }
}

impl Value for Clock {
    fn to_raw(self) -> i128 {
        self.clk.into()
    }
    fn from_raw(raw: i128) -> Self {
        Self { clk: raw != 0 }
    }
}

impl<const N: usize> Value for Bits<N> {
    fn to_raw(self) -> i128 {
        (0..N).fold(0, |raw, k| raw | i128::from(self.get_bit(k)) << k)
    }
    fn from_raw(raw: i128) -> Self {
        (0..N).fold(Self::default(), |bits, k| bits.replace_bit(k, raw >> k & 1 == 1))
    }
}

impl<const N: usize> Value for Signed<N> {
    fn to_raw(self) -> i128 {
        self.inner().to_raw()
    }
    fn from_raw(raw: i128) -> Self {
        rust_hdl::prelude::signed_cast(Bits::from_raw(raw))
    }
}

/// The component for `circuit`, and its ports in the order of `declared`, which must list them all.
pub fn bind(circuit: &Circuit, declared: &[(&str, Direction, usize)]) -> Result<(Component, Vec<PortId>)> {
    for port in circuit.ports() {
        let (name, direction, width) = (port.name.as_str(), port.direction, port.width as usize);
        ensure!(width <= 128, "the port {name} has {width} bits, past the limit of 128 for a typed signal");
        ensure!(
            declared.contains(&(name, direction, width)),
            "{} has the port {name} ({direction:?}, {width} bits): declare it so",
            circuit.name()
        );
    }
    let component = Component::new(circuit)?;
    let ports = declared.iter().map(|(name, ..)| component.port(name)).collect::<Result<_>>()?;
    Ok((component, ports))
}

/// Declares a rust-hdl block with typed signals around a [`Circuit`](crate::hdl::Circuit), so that it can be
/// a field of a `#[derive(LogicBlock)]` design and be wired in `#[hdl_gen]`. `new(&circuit)` checks the
/// signals' names and widths against the circuit's ports.
///
/// ```
/// use dsp_packing::hdl::Builder;
/// use rust_hdl::prelude::*;
///
/// dsp_packing::component! {
///     /// A register.
///     pub struct Stage {
///         inputs { clk: Clock, d: Bits<4> }
///         outputs { q: Bits<4> }
///     }
/// }
///
/// let mut b = Builder::new("stage", "clk");
/// let d = b.input("d", 4);
/// let held = b.reg("held", &d);
/// b.output("q", &held);
/// let mut stage = Stage::new(&b.finish()?)?;
/// stage.d.next = 9.into();
/// stage.clk.next = true.into();
/// assert!(simulate(&mut stage, 10));
/// assert_eq!(stage.q.val(), 9);
/// # anyhow::Ok(())
/// ```
#[macro_export]
macro_rules! component {
    ($(#[$meta:meta])* $vis:vis struct $name:ident {
        inputs { $($input:ident: $input_type:ty),* $(,)? }
        outputs { $($output:ident: $output_type:ty),* $(,)? }
    }) => {
        $(#[$meta])*
        $vis struct $name {
            $(#[doc = "An input port."] pub $input: $crate::hdl::typed::Signal<$crate::hdl::typed::In, $input_type>,)*
            $(#[doc = "An output port."] pub $output: $crate::hdl::typed::Signal<$crate::hdl::typed::Out, $output_type>,)*
            bound: ($crate::hdl::Component, Vec<$crate::hdl::PortId>),
        }

        const _: () = {
            use $crate::hdl::Direction;
            use $crate::hdl::typed::{Block, Logic, Probe, Result, Value, Verilog, bind, bits_of};

            impl $name {
                /// The block around `circuit`, whose ports must be the declared ones.
                pub fn new(circuit: &$crate::hdl::Circuit) -> Result<Self> {
                    let declared = [
                        $((stringify!($input), Direction::In, bits_of::<$input_type>()),)*
                        $((stringify!($output), Direction::Out, bits_of::<$output_type>()),)*
                    ];
                    Ok(Self { $($input: Default::default(),)* $($output: Default::default(),)* bound: bind(circuit, &declared)? })
                }
            }

            impl Logic for $name {
                fn update(&mut self) {
                    let (component, ports) = &mut self.bound;
                    let values = [$(self.$input.val().to_raw()),*];
                    for (&port, value) in ports.iter().zip(values) {
                        component.set(port, value);
                    }
                    component.update();
                    let mut outputs = ports[values.len()..].iter().map(|&port| component.get(port));
                    $(self.$output.next = Value::from_raw(outputs.next().unwrap_or(0));)*
                }

                fn connect(&mut self) {
                    $(self.$output.connect();)*
                }

                fn hdl(&self) -> Verilog {
                    self.bound.0.hdl()
                }
            }

            impl Block for $name {
                fn connect_all(&mut self) {
                    self.connect();
                }

                fn update_all(&mut self) {
                    self.update();
                    $(self.$input.update_all();)*
                    $(self.$output.update_all();)*
                }

                fn has_changed(&self) -> bool {
                    [$(self.$input.has_changed(),)* $(self.$output.has_changed(),)*].contains(&true)
                }

                fn accept(&self, name: &str, probe: &mut dyn Probe) {
                    probe.visit_start_scope(name, self);
                    $(self.$input.accept(stringify!($input), probe);)*
                    $(self.$output.accept(stringify!($output), probe);)*
                    probe.visit_end_scope(name, self);
                }
            }
        };
    };
}

pub fn bits_of<T: Value>() -> usize {
    T::BITS
}
