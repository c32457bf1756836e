//! The ZCU104 top.
