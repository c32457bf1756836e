//! Registers.

use super::signals::Builder;
use crate::hdl::circuit::{Driver, Reset, Update};
use crate::hdl::expr::{Expr, Kind};

/// What a register loads on a clock edge.
#[derive(Clone, Debug)]
pub struct Next(Update);

impl Next {
    /// `value`, on every edge.
    pub fn to(value: &Expr) -> Self {
        Self(Update { value: value.clone(), enable: Expr::flag(true), reset: None, is_replica: false })
    }

    /// Only where `enable` is high.
    pub fn when(self, enable: &Expr) -> Self {
        Self(Update { enable: enable.clone(), ..self.0 })
    }

    /// With a synchronous reset to `value`, which wins over the enable.
    #[track_caller]
    pub fn reset(self, condition: &Expr, value: i128) -> Self {
        let value = Expr::constant(self.0.value.width(), value);
        let never = condition.value() == Some(0);
        let reset = (!never).then(|| Reset { condition: condition.clone(), value });
        Self(Update { reset, ..self.0 })
    }

    pub(crate) fn width(&self) -> u32 {
        self.0.value.width()
    }

    /// For a register that is to be a [replica](Builder::replica).
    pub(crate) fn replicated(self) -> Self {
        Self(Update { is_replica: true, ..self.0 })
    }
}

impl Builder {
    /// A register to be used now and given its next value later by [`update`](Self::update).
    #[track_caller]
    pub fn state(&mut self, name: &str, width: u32, init: i128) -> Expr {
        self.signal(name, width, Driver::Register { init: Expr::constant(width, init), next: None })
    }

    /// Says what a [`state`](Self::state) register loads.
    #[track_caller]
    pub fn update(&mut self, register: &Expr, Next(update): Next) {
        let reset_is_a_bit = update.reset.as_ref().is_none_or(|reset| reset.condition.width() == 1);
        self.require(update.enable.width() == 1 && reset_is_a_bit, || "an enable or reset is not one bit".into());
        let have = update.value.width();
        let need = register.width();
        self.require(have == need, || format!("{have} bits go into a register of {need}"));
        let Some(index) = self.index_of(register) else { return };
        match &mut self.netlist.signals[index].driver {
            Driver::Register { next: slot @ None, .. } => *slot = Some(update),
            _ => self.require(false, || "not a register that waits for its next value".into()),
        }
    }

    /// A register that starts at zero and loads `next`.
    #[track_caller]
    pub fn register(&mut self, name: &str, next: Next) -> Expr {
        let register = self.state(name, next.width(), 0);
        self.update(&register, next);
        register
    }

    /// A register that synthesis neither merges with its equals nor moves into a shift register. A signal with
    /// hundreds of loads is slow, so each group of its loads gets one of these. A plain register that equals a replica
    /// is merged into it.
    #[track_caller]
    pub(crate) fn replica(&mut self, name: &str, next: Next) -> Expr {
        self.register(name, next.replicated())
    }

    /// A [replica](Self::replica) of bits of registers that have their next values.
    #[track_caller]
    pub(crate) fn replica_of(&mut self, name: &str, register: &Expr) -> Expr {
        match register.kind() {
            Kind::Constant(_) => return register.clone(),
            Kind::Slice { of, lo } => return self.replica_of(name, of).slice(*lo, register.width()),
            Kind::Concat(parts) => return Expr::concat(parts.iter().map(|part| self.replica_of(name, part))),
            _ => {}
        }
        let driver = self.index_of(register).map(|index| &mut self.netlist.signals[index].driver);
        let Some(Driver::Register { init, next: Some(next) }) = driver else {
            self.require(false, || format!("{name} does not copy a register that has its next value"));
            return register.clone();
        };
        next.is_replica = true;
        let driver = Driver::Register { init: init.clone(), next: Some(next.clone()) };
        self.signal(name, register.width(), driver)
    }

    /// `value` one edge later.
    #[track_caller]
    pub fn reg(&mut self, name: &str, value: &Expr) -> Expr {
        self.register(name, Next::to(value))
    }

    /// What `value` will be in the next cycle, if it is only bits of registers that have their next values.
    ///
    /// This retimes a read of block RAM: started a cycle sooner, it passes the RAM's output register on the way.
    pub(crate) fn upcoming(&self, value: &Expr) -> Option<Expr> {
        match value.kind() {
            Kind::Constant(_) => Some(value.clone()),
            Kind::Slice { of, lo } => Some(self.upcoming(of)?.slice(*lo, value.width())),
            Kind::Concat(parts) => {
                parts.iter().map(|part| self.upcoming(part)).collect::<Option<Vec<_>>>().map(Expr::concat)
            }
            &Kind::Signal { owner, index } if owner == self.id => match &self.netlist.signals[index].driver {
                Driver::Register { next: Some(next), .. } => {
                    let loaded = next.enable.mux(&next.value, value);
                    Some(next.reset.as_ref().map_or(loaded.clone(), |reset| reset.condition.mux(&reset.value, &loaded)))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// `value` after `stages` edges with `enable` high, in registers `name_1` and up. A constant stays a constant.
    #[track_caller]
    pub fn delay(&mut self, name: &str, value: &Expr, stages: u32, enable: &Expr) -> Expr {
        let mut value = value.clone();
        if value.value().is_none() {
            for stage in 1..=stages {
                value = self.register(&format!("{name}_{stage}"), Next::to(&value).when(enable));
            }
        }
        value
    }
}
