//! Typed rust-hdl signals around a component: what [`component!`](crate::component) expands to.

use super::circuit::{Circuit, Direction, Port};
use super::component::{Component, PortId};
pub use anyhow::Result;
use anyhow::ensure;
pub use rust_hdl::core::{ast::Verilog, probe::Probe};
use rust_hdl::prelude::{Bits, Clock, Signed, Synth, signed_cast};
pub use rust_hdl::prelude::{Block, In, Logic, Out, Signal};

/// A rust-hdl value that can be put on a port.
pub trait Value: Synth {
    /// The low 128 bits.
    fn to_raw(self) -> i128;

    /// The value with these low 128 bits.
    fn from_raw(raw: i128) -> Self;

    /// Puts the value on an input.
    fn drive(self, component: &mut Component, port: PortId) {
        component.set(port, self.to_raw());
    }

    /// The value on a port.
    fn sample(component: &mut Component, port: PortId) -> Self {
        Self::from_raw(component.get(port))
    }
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

/// The 64 bits from bit `64 * limb` up.
fn limb_of<const N: usize>(bits: &Bits<N>, limb: usize) -> u64 {
    match bits {
        Bits::Short(_) if limb == 0 => bits.to_u64(),
        _ => (64 * limb..N.min(64 * limb + 64)).rev().fold(0, |word, bit| word << 1 | u64::from(bits.get_bit(bit))),
    }
}

/// The value that has `limb(0)` in its lowest 64 bits, and so on.
fn from_limbs<const N: usize>(limb: impl Fn(usize) -> u64) -> Bits<N> {
    match Bits::<N>::mask() {
        Bits::Long(_) => Bits::Long(std::array::from_fn(|k| limb(k / 64) >> (k % 64) & 1 == 1).into()),
        short => (limb(0) & short.to_u64()).into(),
    }
}

impl<const N: usize> Value for Bits<N> {
    fn to_raw(self) -> i128 {
        i128::from(limb_of(&self, 1)) << 64 | i128::from(limb_of(&self, 0))
    }
    fn from_raw(raw: i128) -> Self {
        from_limbs(|limb| (raw >> (64 * limb).min(127)) as u64)
    }
    fn drive(self, component: &mut Component, port: PortId) {
        component.set_limbs(port, |limb| limb_of(&self, limb));
    }
    fn sample(component: &mut Component, port: PortId) -> Self {
        let low = component.get(port) as u64;
        from_limbs(|limb| if limb == 0 { low } else { component.limb(port, limb) })
    }
}

impl<const N: usize> Value for Signed<N> {
    fn to_raw(self) -> i128 {
        self.inner().to_raw()
    }
    fn from_raw(raw: i128) -> Self {
        signed_cast(Bits::from_raw(raw))
    }
    fn drive(self, component: &mut Component, port: PortId) {
        self.inner().drive(component, port);
    }
    fn sample(component: &mut Component, port: PortId) -> Self {
        signed_cast(Bits::sample(component, port))
    }
}

/// The width of a value.
pub fn bits_of<T: Value>() -> usize {
    T::BITS
}

/// The ports that are left for a block's later fields.
pub type Remaining<'a> = std::slice::Iter<'a, PortId>;

/// A field of a block: one signal, or an array of them. Each signal takes the next of the `ports`.
pub trait Wires {
    /// Passes the inputs that have changed on to the component.
    fn drive(&self, component: &mut Component, ports: &mut Remaining);

    /// Takes outputs from the component.
    fn sample(&mut self, component: &mut Component, ports: &mut Remaining);

    /// Tells rust-hdl that the outputs are driven.
    fn claim_outputs(&mut self);
}

impl<T: Value> Wires for Signal<In, T> {
    fn drive(&self, component: &mut Component, ports: &mut Remaining) {
        if let Some(&port) = ports.next().filter(|_| self.changed) {
            self.val().drive(component, port);
        }
    }
    fn sample(&mut self, _: &mut Component, ports: &mut Remaining) {
        ports.next();
    }
    fn claim_outputs(&mut self) {}
}

impl<T: Value> Wires for Signal<Out, T> {
    fn drive(&self, _: &mut Component, ports: &mut Remaining) {
        ports.next();
    }
    fn sample(&mut self, component: &mut Component, ports: &mut Remaining) {
        if let Some(&port) = ports.next() {
            self.next = T::sample(component, port);
        }
    }
    fn claim_outputs(&mut self) {
        self.connect();
    }
}

impl<S: Wires, const N: usize> Wires for [S; N] {
    fn drive(&self, component: &mut Component, ports: &mut Remaining) {
        self.iter().for_each(|signal| signal.drive(component, ports));
    }
    fn sample(&mut self, component: &mut Component, ports: &mut Remaining) {
        self.iter_mut().for_each(|signal| signal.sample(component, ports));
    }
    fn claim_outputs(&mut self) {
        self.iter_mut().for_each(S::claim_outputs);
    }
}

/// The component for `circuit`, and its ports in the order of `declared`, which must list them all.
pub fn bind(circuit: &Circuit, declared: &[(&str, Direction, usize)]) -> Result<(Component, Vec<PortId>)> {
    for port in circuit.ports() {
        let Port { name, direction, width, .. } = port;
        ensure!(
            declared.contains(&(name, *direction, *width as usize)),
            "{} has the port {name} ({direction:?}, {width} bits): declare it so",
            circuit.name()
        );
    }
    let component = Component::new(circuit)?;
    let ports = declared.iter().map(|(name, ..)| component.port(name)).collect::<Result<_>>()?;
    Ok((component, ports))
}

/// Makes a struct a rust-hdl block. It has these fields of [`Wires`], and a field `bound` with what [`bind`] returns.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_block {
    ([$($generics:tt)*] $block:ty { $($field:ident),* $(,)? }) => {
        const _: () = {
            use $crate::hdl::typed::{Block, Logic, Probe, Verilog, Wires};

            impl<$($generics)*> Logic for $block {
                fn update(&mut self) {
                    let (component, ports) = &mut self.bound;
                    let mut remaining = ports.iter();
                    $(Wires::drive(&self.$field, component, &mut remaining);)*
                    if !component.take_activity() {
                        return;
                    }
                    component.update();
                    let mut remaining = ports.iter();
                    $(Wires::sample(&mut self.$field, component, &mut remaining);)*
                }

                fn connect(&mut self) {
                    $(Wires::claim_outputs(&mut self.$field);)*
                }

                fn hdl(&self) -> Verilog {
                    self.bound.0.hdl()
                }
            }

            impl<$($generics)*> Block for $block {
                fn connect_all(&mut self) {
                    Logic::connect(self);
                }

                fn update_all(&mut self) {
                    Logic::update(self);
                    $(self.$field.update_all();)*
                }

                fn has_changed(&self) -> bool {
                    [$(self.$field.has_changed()),*].contains(&true)
                }

                fn accept(&self, name: &str, probe: &mut dyn Probe) {
                    probe.visit_start_scope(name, self);
                    $(self.$field.accept(stringify!($field), probe);)*
                    probe.visit_end_scope(name, self);
                }
            }
        };
    };
}

/// Declares a rust-hdl block with typed signals around a [`Circuit`](crate::hdl::Circuit), so that it can be
/// a field of a `#[derive(LogicBlock)]` design and be wired in `#[hdl_gen]`. `new(&circuit)` checks the
/// signals' names and widths against the circuit's ports. A signal carries a port's bits whether it is declared
/// signed or not; the types in [`components`](crate::components) check that too.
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
            use $crate::hdl::typed::{Result, bind, bits_of};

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
        };

        $crate::impl_block!([] $name { $($input,)* $($output,)* });
    };
}
