//! The checker. It takes a finished packing as a claim, and shares no reasoning with the code that made it.
//!
//! It shows that the ports hold their operands ([`claims`]), that C and RND turn the product into the sum of the lanes'
//! fields and nothing else ([`identity`]), and that each field holds its values, or else that no wrap of it can be
//! missed ([`counted`]). Ports and results are linear in each operand, so their extremes lie where every operand is at
//! an end of its range ([`operands`]). Those inputs are also followed through the DSPs bit for bit ([`trace`]), which
//! gives a wrong packing its counterexample.

mod claims;
mod counted;
mod identity;
mod operands;
mod trace;

pub(crate) use claims::Claim;
pub(crate) use operands::Witness;
pub(crate) use trace::trace;

use super::description::Packing;
use std::fmt;

/// The random inputs that are tried for a fault that the extremes do not show.
const SCATTERED_WITNESSES: usize = 1000;

/// Why a packing is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    pub reason: String,
    /// An input with a wrong result, if one was found.
    pub input: Option<Witness>,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Flaw {}

/// The proof of a packing: that its operands fit their ports, and for an exact one that every result is right.
pub(crate) fn check(packing: &Packing) -> Result<Vec<Claim>, Flaw> {
    let mut claims = claims::of_ports(packing);
    if !packing.is_exact() {
        return match claims.iter().find_map(Claim::overflow) {
            Some(reason) => Err(Flaw { reason, input: None }),
            None => Ok(claims),
        };
    }
    let fault = match &packing.counting {
        None => {
            claims.extend(claims::of_lanes(packing));
            identity::fault(packing)
        }
        Some(counting) => {
            claims.extend(counted::claims(packing, counting));
            counted::fault(packing, counting)
        }
    };
    let fault = claims.iter().find_map(Claim::overflow).or(fault.or_else(|| operands::fault(packing)).map(Into::into));

    let scattered = operands::scattered(packing).take(if fault.is_some() { SCATTERED_WITNESSES } else { 0 });
    let mut witnesses = operands::extremes(packing).into_iter().chain(scattered).filter(|_| packing.is_traceable());
    let counterexample = witnesses.find_map(|witness| trace::counterexample(packing, witness));
    match (fault, counterexample) {
        (None, None) => Ok(claims),
        (Some(reason), None) => Err(Flaw { reason, input: None }),
        (None, Some(found)) => Err(Flaw { reason: found.text, input: Some(found.input) }),
        (Some(reason), Some(found)) => {
            Err(Flaw { reason: format!("{reason}; {}", found.text), input: Some(found.input) })
        }
    }
}
