//! Joins a component's typed signals to a circuit's ports, and refuses any that do not suit them.
//!
//! The array `a` stands for the ports `a0`, `a1` and so on, and `m_axis_tdata` for `m0_axis_tdata`, `m1_axis_tdata`
//! and so on, or for that one port. An array's signals have one type: the narrowest that holds every one of its ports.

use crate::hdl::typed::{Value, bind};
use crate::hdl::{Circuit, Component, Direction, Port, PortId, adapted};
use anyhow::{Context, Result, bail, ensure};
use rust_hdl::core::atom::AtomKind;
use rust_hdl::core::type_descriptor::TypeKind;
use rust_hdl::prelude::Signal;
use std::fmt;

/// A component, with its ports in the order of a component's signals.
pub(super) type Bound = (Component, Vec<PortId>);

/// The type of a signal.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Type {
    width: u32,
    signed: bool,
}

impl Type {
    /// The narrowest type that holds the values of all `ports`.
    fn holding(ports: &[&Port]) -> Option<Self> {
        let signed = ports.iter().any(|port| port.signed);
        let width = ports.iter().map(|port| port.width + u32::from(signed && !port.signed)).max()?;
        Some(Self { width, signed })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}<{}>", if self.signed { "Signed" } else { "Bits" }, self.width)
    }
}

/// A field of a component, as it is declared.
pub(super) struct Declared {
    name: &'static str,
    direction: Direction,
    ty: Type,
    /// The signals in an array. A single signal has none.
    length: Option<usize>,
}

/// One signal, or an array of them.
pub(super) trait Signals {
    fn fresh() -> Self;

    fn declared(name: &'static str) -> Declared;
}

impl<D: rust_hdl::prelude::Direction, T: Value> Signals for Signal<D, T> {
    fn fresh() -> Self {
        Self::default()
    }

    fn declared(name: &'static str) -> Declared {
        let direction = if D::KIND == AtomKind::InputParameter { Direction::In } else { Direction::Out };
        let signed = matches!(T::descriptor().kind, TypeKind::Signed(_));
        Declared { name, direction, ty: Type { width: T::BITS as u32, signed }, length: None }
    }
}

impl<S: Signals, const N: usize> Signals for [S; N] {
    fn fresh() -> Self {
        std::array::from_fn(|_| S::fresh())
    }

    fn declared(name: &'static str) -> Declared {
        Declared { length: Some(N), ..S::declared(name) }
    }
}

/// The declaration of a field, from its value.
pub(super) fn declared<S: Signals>(_field: &S, name: &'static str) -> Declared {
    S::declared(name)
}

impl Declared {
    /// The ports of `circuit` that the field stands for.
    fn ports<'a>(&self, circuit: &'a Circuit) -> Result<Vec<&'a Port>> {
        let Self { name, direction, ty, length } = *self;
        let find = |name: &str| circuit.ports().iter().find(|port| port.name == name && port.direction == direction);
        let ports: Vec<&Port> = match length {
            None => {
                vec![
                    find(name)
                        .with_context(|| format!("the design has no port {name}: use a component of its kind"))?,
                ]
            }
            Some(_) => {
                let (head, tail) = name.split_at(name.find("_axis_").unwrap_or(name.len()));
                let only_stream = find(name).filter(|_| !tail.is_empty());
                only_stream.into_iter().chain((0..).map_while(|k| find(&format!("{head}{k}{tail}")))).collect()
            }
        };
        if let Some(length) = length {
            let needed = ports.len();
            ensure!(length == needed, "`{name}` has {length} signals, and the design needs {needed}");
        }
        if let Some(needed) = Type::holding(&ports) {
            ensure!(ty == needed, "`{name}` is declared {ty}, and the design needs {needed}");
        }
        Ok(ports)
    }

    /// The name that rust-hdl gives the signal with this index.
    fn signal_name(&self, index: usize) -> String {
        if self.length.is_some() { format!("{}${index}", self.name) } else { self.name.into() }
    }
}

/// The component for a component with these `fields`. Its ports have the signals' names and widths.
pub(super) fn bound(circuit: &Circuit, fields: &[Declared]) -> Result<Bound> {
    // Each signal as a port of the shell, beside the name of the circuit's port behind it.
    let mut signals: Vec<(&str, Port)> = Vec::new();
    for field in fields {
        for (index, port) in field.ports(circuit)?.into_iter().enumerate() {
            signals.push((&port.name, Port::new(&field.signal_name(index), field.direction, field.ty.width)));
        }
    }
    let mut outer_ports = Vec::new();
    for port in circuit.ports() {
        let Some((_, signal)) = signals.iter().find(|(inner, _)| *inner == port.name) else {
            bail!(
                "the design has a port {}, and this component has no such signal: use a component of its kind",
                port.name
            );
        };
        outer_ports.push(signal.clone());
    }
    let in_order = signals.iter().map(|(_, signal)| (signal.name.as_str(), signal.direction, signal.width as usize));
    bind(&adapted(circuit, "inner", &outer_ports)?, &in_order.collect::<Vec<_>>())
}

/// Makes a struct with these fields of [`Signals`] a rust-hdl block, which `around(circuit)` builds.
/// The struct also has the field `bound`, and may have a marker.
macro_rules! shell {
    ([$($generics:tt)*] $component:ty { $($field:ident),* } $($marker:ident)?) => {
        impl<$($generics)*> $component {
            fn around(circuit: &$crate::hdl::Circuit) -> anyhow::Result<Self> {
                use $crate::components::shell::{Signals, bound, declared};
                $(let $field = Signals::fresh();)*
                let bound = bound(circuit, &[$(declared(&$field, stringify!($field))),*])?;
                Ok(Self { $($field,)* bound, $($marker: std::marker::PhantomData)? })
            }
        }

        $crate::impl_block!([$($generics)*] $component { $($field),* });
    };
}
pub(super) use shell;
