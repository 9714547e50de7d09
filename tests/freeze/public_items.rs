//! Code written against each release's library crates still compiles. Compiling is the whole test.
#![allow(
    warnings,
    unsafe_code,
    clippy::all,
    reason = "generated, and it may use what is deprecated"
)]

mod v0_1_0 {
    include!("../frozen/0.1.0/public_items.rs");
}

fn main() {}
