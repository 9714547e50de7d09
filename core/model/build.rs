//! Tells the `sondeo` program where these sources are, which it writes beside each new plugin.

fn main() {
    println!("cargo::metadata=folder={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rerun-if-changed=build.rs");
}
