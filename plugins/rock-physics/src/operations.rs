//! Each operation's declaration and wiring.

pub(crate) mod backus;
pub(crate) mod bounds;
pub(crate) mod calibrate;
pub(crate) mod elastic;
pub(crate) mod gardner;
pub(crate) mod materials;
pub(crate) mod model;
pub(crate) mod rank;
pub(crate) mod shear;
pub(crate) mod substitute;
pub(crate) mod template;
